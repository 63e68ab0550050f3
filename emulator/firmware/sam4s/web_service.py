"""The Ethernet port (1.05): packets posted to /ifcmd.xml or /ifcmd.json."""

from collections.abc import Callable

from fiscalemu.emulator.core.web_service import BodyError, Dispatcher, Page, WebService
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.packets import (
    parse_json_packets,
    parse_packets,
    render_json_replies,
    render_replies,
)
from fiscalemu.emulator.firmware.sam4s.printer import Sam4sPrinter


class PacketService(WebService):
    paths = ("/ifcmd.xml", "/ifcmd.json")
    realm = "ifcmd"
    password_advice = "Send the password of option 261 (0x27) by HTTP Basic, with any user name."
    not_found = Error.PAGE_NOT_FOUND.message

    def __init__(self, printer: Callable[[], Sam4sPrinter]) -> None:
        self._printer = printer

    @property
    def password(self) -> str:
        return self._printer().memory.password

    def serve(self, path: str, body: bytes, dispatcher: Dispatcher) -> Page:
        """A rejected packet does not stop those after it."""
        is_json = path.endswith(".json")
        try:
            packets = parse_json_packets(body) if is_json else parse_packets(body)
        except BodyError as error:
            raise BodyError(f"{error} No packet ran.") from None
        exchanges = [dispatcher.run(request, warnings).exchange for request, warnings in packets]
        if is_json:
            return Page(render_json_replies(exchanges), "application/json")
        return Page(render_replies(exchanges), "text/xml; charset=utf-8")
