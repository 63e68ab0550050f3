"""SAM4S commands, by chapter of the manual."""
