"""What its documents look like. No source draws them, so they follow the SAM4S's."""
