"""What Hasar documents look like."""
