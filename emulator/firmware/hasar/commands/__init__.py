"""Hasar commands, by chapter of the manual."""
