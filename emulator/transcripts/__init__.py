"""The text forms of a conversation."""
