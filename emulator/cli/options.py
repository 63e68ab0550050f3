"""The options that `serve`, `run` and `sweep` share, and the start of the printers that they describe."""

import inspect
import logging
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fiscalemu.emulator.cli.errors import clear_errors

if TYPE_CHECKING:
    from fiscalemu.emulator.config.address import Address
    from fiscalemu.emulator.config.plan import Plan
    from fiscalemu.emulator.serving.served_printer import ServedPrinter
    from fiscalemu.emulator.serving.server import Server

Command = Annotated[list[str], typer.Argument(metavar="COMMAND", help="What to run, after --.")]
As = Annotated[
    list[str] | None,
    typer.Option(
        "--as",
        metavar="PATH",
        help="The command finds the printer as this serial port, such as /dev/ttyS0 or COM1, with modem "
        "lines. Repeat it for each printer.",
    ),
]

_PRINTER, _FILES, _PORTS = "The printer", "Files", "Ways in, beside the pty"
_ADDRESS = "[HOST:]PORT"
_TEXT_OPTIONS = {
    "model": (_PRINTER, "ID", "One of `fiscalemu models`. Default: hasar-715f."),
    "clock": (_PRINTER, "ISO", "Set the clock and hold it still. Without it, it follows local time."),
    "setup": (
        _PRINTER,
        "NAME",
        "How a new printer starts: ready, training, z-overdue, memory-almost-full, memory-full, blocked or "
        "retired.",
    ),
    "timing": (_PRINTER, "instant|real", "real paces bytes, takes printing time and sends DC2."),
    "config": (_FILES, "FILE", "TOML: owner, limits, first numbers, header lines; or several printers."),
    "state": (_FILES, "DIR", "Keep the printer between runs. Starting on it is a power-on."),
    "out": (_FILES, "DIR", "Write each finished document as .txt, .png and .json."),
    "record": (_FILES, "FILE", "Write the session as a transcript for `fiscalemu replay`."),
    "link": (_FILES, "PATH", "A stable symlink to the pty."),
    "tcp": (_PORTS, _ADDRESS, "Raw TCP. The host defaults to 127.0.0.1, and port 0 picks a free one."),
    "rfc2217": (_PORTS, _ADDRESS, "RFC 2217, for a driver that sets DTR or RTS."),
    "ethernet": (_PORTS, _ADDRESS, "The printer's own web service, on a model that has one."),
    "spooler": (_PORTS, _ADDRESS, "Hasar's spooler, over TCP. Its usual port is 1600."),
    "spool_dir": (_PORTS, "DIR", "Hasar's spooler, by files. Each file put here is run and deleted."),
    "device": (_PORTS, "PORT", "A real serial port."),
    "http": (_PORTS, _ADDRESS, "The control API and the inspector."),
    "token": (_PORTS, "TEXT", "The control API's token. Required on any address but loopback."),
}
_SWITCHES = {
    "strict": "Reject what would only get a warning.",
    "no_limits": "Lift a new printer's factory limits on amounts, such as $1,000 for a ticket.",
}


def _shared_parameters() -> Iterator[inspect.Parameter]:
    keyword = inspect.Parameter.KEYWORD_ONLY
    for name, (panel, metavar, text) in _TEXT_OPTIONS.items():
        envvar = "FISCALEMU_TOKEN" if name == "token" else None
        option = typer.Option(
            f"--{name.replace('_', '-')}", metavar=metavar, help=text, rich_help_panel=panel, envvar=envvar
        )
        yield inspect.Parameter(name, keyword, default=None, annotation=Annotated[str | None, option])
    for name, text in _SWITCHES.items():
        option = typer.Option(f"--{name.replace('_', '-')}", help=text, rich_help_panel=_PRINTER)
        yield inspect.Parameter(name, keyword, default=False, annotation=Annotated[bool, option])


def with_printer_options(command: Callable[..., None]) -> Callable[..., None]:
    """Declares the shared options to Typer in place of the command's `**options`, which gets them."""
    *own, _ = inspect.signature(command).parameters.values()
    parameters = [*own, *_shared_parameters()]

    @wraps(command)
    def declared(**arguments: Any) -> None:
        command(**arguments)

    declared.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    declared.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return declared


def read_options(options: dict[str, Any]) -> tuple[list["Plan"], "Address | None"]:
    """The printers that they describe, and the control API's address. Raises `ValueError`."""
    from fiscalemu.emulator.config.plan import SERVING_OPTIONS, Plan
    from fiscalemu.emulator.config.values import read_table

    options = options | {name: options[name] or None for name in _SWITCHES}
    config, _ = options.pop("config"), options.pop("token")
    try:
        given = read_table(options, SERVING_OPTIONS)
    except ValueError as error:
        key, colon, why = str(error).partition(":")
        raise ValueError(f"--{key.replace('_', '-')}{colon}{why}") from None
    http = given.pop("http", None)
    if config is None:
        return [Plan(**given)], http
    from fiscalemu.emulator.config.files import read_plans

    return read_plans(Path(config), given), http


def spell_options(options: dict[str, Any]) -> list[str]:
    """As words of a command line. The token is left out."""
    words: list[str] = []
    for name, value in options.items():
        if value and name != "token":
            words += [f"--{name.replace('_', '-')}", *([] if value is True else [value])]
    return words


@contextmanager
def opened_server(
    options: dict[str, Any], watch: Callable[["ServedPrinter"], None] | None, *, on_demand: bool = False
) -> Iterator["Server"]:
    from fiscalemu.emulator.cli.streams import logging_to_stderr
    from fiscalemu.emulator.serving.server import Server

    with clear_errors():
        plans, http = read_options(options)
        _allow_descriptors(len(plans))
        token = options["token"] or None
        with (
            logging_to_stderr(),
            closing(Server(plans, watch, http=http, token=token, on_demand=on_demand)) as server,
        ):
            for served in server.printers:
                for remark in served.remarks:
                    typer.echo(f"fiscalemu: {remark}", err=True)
            yield server


def stop_server(server: "Server") -> bool:
    """Whether any of its output was lost, which is then told."""
    server.stop()
    for loss in (losses := server.losses):
        logging.getLogger("fiscalemu").error("%s", loss)
    return bool(losses)


def port_names(names: list[str] | None) -> list[str]:
    """Those of `--as`, checked. Raises `ValueError`, also on a system that cannot give a port."""
    if not names:
        return []
    from fiscalemu.emulator.transports.named_port.launcher import check_system, port_name

    check_system()
    return [port_name(name) for name in names]


def _allow_descriptors(printers: int) -> None:
    """The usual limit of 1024 is too low for a shop of 200 stored printers."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 128 + 16 * printers
        if 0 <= soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted if hard < 0 else min(wanted, hard), hard))
