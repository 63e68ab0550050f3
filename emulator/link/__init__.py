"""The serial protocol: bytes in, bytes out, no I/O."""
