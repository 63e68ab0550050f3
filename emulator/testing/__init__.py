"""The test double."""
