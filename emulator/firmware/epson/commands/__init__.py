"""Epson commands, by chapter of the manual."""
