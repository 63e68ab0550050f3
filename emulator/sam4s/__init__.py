"""SAM4S printers."""
