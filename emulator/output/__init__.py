"""What a printer leaves outside its store: --out, --record and the live narration."""
