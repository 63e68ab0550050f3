"""What Epson documents look like."""
