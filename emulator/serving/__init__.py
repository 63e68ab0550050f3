"""Printers at work, with their transports and outputs."""
