"""Speed and memory, as ratios of things measured side by side. `run.py [--long | NAME ...]`."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from statistics import median

from figures import Figure, connected, ratio, side_by_side, timed_tickets
from host import CLOSE, ECHO, ITEM, OPEN, TICKET, Host, resident_megabytes, serve, started
from release import serve_release
from tools import json_ticket, long_log, long_sweep, named_port, sweep, trace

from fiscalemu.emulator import VirtualPrinter


def ticket(folder: Path) -> Iterator[Figure]:
    def fixture() -> float:
        start = time.perf_counter()
        VirtualPrinter(clock="2024-03-01T10:00:00").close()
        return time.perf_counter() - start

    def servers(copy: int) -> tuple[list[str], ...]:
        now, then = (("--state", folder / f"{name}-{copy}") for name in ("now", "then"))
        return ECHO, serve(), serve_release(), serve(*now), serve_release(*then)

    # Three of each, because two processes of the same code can differ by 5 %.
    with ExitStack() as stack:
        tickets = [timed_tickets(connected(stack, each)) for copy in range(3) for each in servers(copy)]
        *times, fresh = side_by_side(17, *tickets, fixture)
    echo, memory, memory_then, stored, stored_then = (median(times[kind::5]) for kind in range(5))
    yield ratio("10-item ticket in memory / release 0.1", memory, memory_then, 0.8)
    yield ratio("10-item ticket with --state / release 0.1", stored, stored_then, 0.8)
    yield ratio("10-item ticket in memory / echo", memory, echo, None)
    yield ratio("10-item ticket with --state / echo", stored, echo, None)
    yield ratio("fresh fiscal_printer / ticket", fresh, memory, 3)


def start(folder: Path) -> Iterator[Figure]:
    def imports() -> float:
        began = time.perf_counter()
        subprocess.run([sys.executable, "-c", "import sqlalchemy, typer"], check=True)
        return time.perf_counter() - began

    def ready(*options: object) -> Callable[[], float]:
        def measure() -> float:
            began = time.perf_counter()
            with started(serve(*options)):
                return time.perf_counter() - began

        return measure

    ready("--state", folder / "full", "--setup", "memory-full")()
    stored = ready("--state", folder / "empty"), ready("--state", folder / "full")
    brands = (ready("--model", model) for model in ("hasar-715f", "epson-tm-2000af+", "sam4s-ellix40f"))
    bare, empty, full, *plain = side_by_side(7, imports, *stored, *brands)
    yield ratio("slowest brand ready / bare imports", max(plain), bare, 1.5)
    yield ratio("start with 3,800 Z records / empty", full, empty, 1.3)


def long_ticket(folder: Path) -> Iterator[Figure]:
    with ExitStack() as stack:
        short, long = (connected(stack, serve("--state", folder / name)) for name in ("short", "long"))
        firsts, lasts = [], []
        for _ in range(10):
            long.time([OPEN, *[ITEM] * 494])
            short.time([OPEN])
            first, last = side_by_side(10, lambda: short.time([ITEM]), lambda: long.time([ITEM]))
            firsts.append(first)
            lasts.append(last)
            short.time([CLOSE])
            long.time([CLOSE])
    yield ratio("item 500 / item 1", median(lasts), median(firsts), 1.2)


def long_life(folder: Path) -> Iterator[Figure]:
    with ExitStack() as stack:
        process, ready = stack.enter_context(started(serve("--state", folder / "old")))
        old = stack.enter_context(closing(Host(ready["port"])))
        sizes = []
        for count in (10_000, 90_000):
            for _ in range(count):
                old.time([OPEN, ITEM, CLOSE])
            sizes.append(resident_megabytes(process))
        new = connected(stack, serve("--state", folder / "new"))
        first, last = side_by_side(20, timed_tickets(new), timed_tickets(old))
    yield ratio("ticket after 100,000 documents / first", last, first, 1.2)
    basis = f"{sizes[1]:.1f} MB / {sizes[0]:.1f} MB"
    yield Figure("memory at 100,000 tickets / at 10,000", sizes[1] / sizes[0], 1.05, basis)


def shop(folder: Path) -> Iterator[Figure]:
    sizes = []
    for count in (1, 200):
        config = folder / "shop.toml"
        config.write_text("".join(f'[[printer]]\nname = "lane{number}"\n' for number in range(count)))
        with ExitStack() as stack:
            process, ready = stack.enter_context(started(serve("--config", config)))
            lanes = ready.get("printers", {"default": ready}).values()
            hosts = [stack.enter_context(closing(Host(lane["port"]))) for lane in lanes]
            assert len(hosts) == count
            for number in range(1, 11):
                _sell_at_once(hosts, number)
            sizes.append(resident_megabytes(process))
    yield Figure(
        "MB a printer, 200 selling at once", (sizes[1] - sizes[0]) / 199, 2, f"{sizes[1]:.0f} MB in all"
    )


def _sell_at_once(hosts: list[Host], number: int) -> None:
    """Each lane pays another amount, so that a reply meant for another would show."""
    for command in TICKET:
        paying = command.startswith("44")
        for lane, host in enumerate(hosts):
            host.write(f"44|Efectivo|{13 + lane}.10|T|0" if paying else command)
        for lane, host in enumerate(hosts):
            expected = [f"-{1 + lane}.00"] if paying else [] if command.startswith("42") else [f"{number:08}"]
            assert host.read()[2:] == expected


def main() -> int:
    quick, long = (
        (ticket, start, long_ticket, trace, json_ticket, sweep, named_port),
        (long_life, shop, long_log, long_sweep),
    )
    named = {each.__name__: each for each in (*quick, *long)}
    chosen = long if sys.argv[1:] == ["--long"] else [named[name] for name in sys.argv[1:]] or quick
    missed = 0
    for benchmark in chosen:
        with tempfile.TemporaryDirectory() as folder:
            for what, value, most, basis in benchmark(Path(folder)):
                misses = most is not None and value > most
                missed += misses
                verdict = "" if most is None else f"{'MISSES' if misses else 'within'} {most}"
                print(f"{what:<48}{value:6.2f}  {verdict:<12} {basis}", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
