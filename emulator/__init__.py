"""What the printer does."""
