"""What SAM4S documents look like."""
