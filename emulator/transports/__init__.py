"""The ways by which a host reaches a printer."""
