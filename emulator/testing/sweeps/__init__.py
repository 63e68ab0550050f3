"""Sweeps: a program is run once for each of its commands and each kind of trouble."""
