import os


def absent_port():
    """The name of a serial port that this machine does not have."""
    return next(name for number in range(70, 256) if not os.path.lexists(name := f"/dev/ttyS{number}"))
