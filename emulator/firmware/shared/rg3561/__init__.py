"""What the second generation has in common, since one regulation, RG 3561, lays it down."""
