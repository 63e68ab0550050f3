"""Where a listener listens."""

import re
import socket
from typing import NamedTuple

LOOPBACK = "127.0.0.1"


class Address(NamedTuple):
    host: str
    port: int

    @staticmethod
    def parse(value: object) -> "Address":
        """`[HOST:]PORT`, with an IPv6 host in brackets."""
        found = re.fullmatch(r"(?:(?:\[(.+)\]|([^:\s]*)):)?([0-9]{1,5})", str(value).strip())
        if not found or int(found[3]) > 65535:
            raise ValueError(f"expected [HOST:]PORT with a port from 0 to 65535, not {value!r}.")
        return Address(found[1] or found[2] or LOOPBACK, int(found[3]))

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    def listen(self) -> socket.socket:
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        try:
            listener = socket.create_server(self, family=family)
        except (OSError, OverflowError, TypeError) as error:
            number = getattr(error, "errno", None) or 0
            # The error's own text, since `os.strerror` does not know Windows' socket errors.
            cause = str(getattr(error, "strerror", "")).partition(" (while")[0].rstrip(". ")
            cause = cause if number > 0 else "no such address"
            raise OSError(number, f"Cannot listen on {self}: {cause}. Port 0 picks a free one.") from None
        # Accepted sockets inherit it. Without it, a reply that follows an ACK waits for 40 ms.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return listener

    def reached_at(self, listener: socket.socket) -> "Address":
        """What a client on this machine connects to."""
        host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(self.host, self.host)
        return Address(host, listener.getsockname()[1])
