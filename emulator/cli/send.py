"""`fiscalemu send`."""

import json
import random
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fiscalemu.emulator.cli.errors import clear_errors

if TYPE_CHECKING:
    from fiscalemu.emulator.client.host import Host
    from fiscalemu.emulator.core.messages import Request
    from fiscalemu.emulator.firmware import Family

Baud = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="The port's speed. Default: a pty's own, or 9600.")
]
Timeout = Annotated[
    float, typer.Option(metavar="SECONDS", min=0.01, max=3600, help="Silence before a frame is sent again.")
]


def send(
    port: Annotated[
        str,
        typer.Option(
            "--port",
            "-p",
            metavar="PORT",
            envvar="FISCALEMU_PORT",
            help="A serial port, or a pyserial URL such as socket://HOST:PORT.",
        ),
    ],
    commands: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="COMMAND",
            help="Such as '40|T|T' or '@|T|T', or - for standard input. Without any, a status request.",
        ),
    ] = None,
    file: Annotated[
        str | None,
        typer.Option("--file", "-f", metavar="FILE", help="Commands, one on each line; - is standard input."),
    ] = None,
    model: Annotated[
        str | None, typer.Option(metavar="ID", help="Whose status bits to spell. Default: a guess.")
    ] = None,
    status: Annotated[
        bool, typer.Option(help="Ask for the status first, so that no command passes for a retransmission.")
    ] = True,
    sequence: Annotated[
        str | None, typer.Option(metavar="HEX", help="The first command's sequence number, 20 to 7F.")
    ] = None,
    keep_going: Annotated[bool, typer.Option("--keep-going", help="Go on after a rejection.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON line for each command.")] = False,
    baud: Baud = None,
    timeout: Timeout = 3.0,
    wait: Annotated[float, typer.Option(metavar="SECONDS", min=0, help="How long to wait for paper.")] = 60.0,
) -> None:
    """Send commands to a printer, emulated or real. Exits with 1 on a rejection, and 3 without an answer."""
    from fiscalemu.emulator.client.command_file import read_commands
    from fiscalemu.emulator.client.host import SEQUENCES
    from fiscalemu.emulator.firmware import firmware_of
    from fiscalemu.models import load_profile

    rejected = False
    with clear_errors():
        requests = read_commands(commands or [], file)
        family = firmware_of(load_profile(model)) if model else None
        first = _sequence(sequence) if sequence else SEQUENCES[0] if status else random.choice(SEQUENCES)
        with opened_host(port, baud, timeout, wait) as host:
            host.sequence = first
            if family:
                host.family = family
            if status:
                host.open_conversation()
            for request in requests:
                reply = host.send(request)
                result = _describe(family or host.family, request, reply)
                typer.echo(json.dumps(result) if as_json else _spell(request, result))
                rejected |= not result["accepted"]
                if rejected and not keep_going:
                    break
    raise typer.Exit(1 if rejected else 0)


@contextmanager
def opened_host(port: str, baud: int | None, timeout: float, patience: float = 60.0) -> Iterator["Host"]:
    from fiscalemu.emulator.client.host import Host, NoAnswerError

    def tell(message: str) -> None:
        typer.echo(f"fiscalemu: {port}: {message}.", err=True)

    with closing(Host(port, baud=baud, timeout=timeout, patience=patience, tell=tell)) as host:
        try:
            yield host
        except NoAnswerError as error:
            tell(str(error))
            raise typer.Exit(3) from None


def _sequence(text: str) -> int:
    known = {f"{number:02x}": number for number in range(0x20, 0x80)}
    if (number := known.get(text.lower().removeprefix("0x"))) is None:
        raise ValueError(f"--sequence: expected two hex digits from 20 to 7F, not {text!r}.")
    return number


def _describe(family: "Family", request: "Request", reply: Sequence[str]) -> dict[str, Any]:
    command = family.table.find(request.opcode, request.name)
    opcode = command.opcode if command else request.opcode
    printer_bits, fiscal_bits = family.spell_status(reply)
    return {
        "opcode": f"{opcode:02X}",
        "command": command.name if command else "Unknown",
        "fields": request.fields,
        "reply": reply,
        "accepted": not family.is_rejection(opcode, reply),
        "printer_status": printer_bits,
        "fiscal_status": fiscal_bits,
    }


def _spell(request: "Request", result: dict[str, Any]) -> str:
    from fiscalemu.emulator.transcripts.notation import spell_command, spell_fields

    reply = result["reply"]
    lines = [
        f"> {spell_command(request):<50}  {result['command']}",
        f"< {spell_fields(reply)}",
        f"  printer {reply[0]}: {', '.join(result['printer_status']) or 'no bit is set'}",
        f"  fiscal  {reply[1]}: {', '.join(result['fiscal_status']) or 'no bit is set'}",
    ]
    return "\n".join(lines if result["accepted"] else [*lines, "  REJECTED"])
