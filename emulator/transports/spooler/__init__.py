"""A vendor's spooler in front of the printer: bare commands in, by TCP or in files."""
