"""The host's end of the line: send, replay and explain."""
