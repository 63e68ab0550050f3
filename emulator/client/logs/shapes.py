"""Telling a file's shape, and reading it."""

from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from fiscalemu.emulator.client.logs import hex_dumps, python_drivers, spooler, xml_log
from fiscalemu.emulator.client.logs.entries import Logged, Shape
from fiscalemu.emulator.client.logs.lines import MOST_MEGABYTES, read_lines
from fiscalemu.emulator.config.text_file import MEGABYTE

SHAPES = (spooler.LOG, python_drivers.LOG, xml_log.LOG, hex_dumps.DUMP, spooler.ANSWERS, spooler.COMMANDS)
_BATCH, _BATCH_SIZE = 2000, MEGABYTE  # lines, and characters

Progress = Callable[[int], None]


class Log:
    """Raises `ValueError` for a file that cannot be read, or is of no known shape."""

    def __init__(
        self, path: Path, answers: Path | None = None, progress: Progress = lambda position: None
    ) -> None:
        self.path, self.answers = path, answers
        self.shape = _shape_of(path, progress)
        if answers is None:
            self._find_its_pair()
        elif self.shape is not spooler.COMMANDS or _shape_of(answers, progress) is not spooler.ANSWERS:
            raise ValueError(
                f"--answers takes a spooler's answers to a command file, and {path} is {self.shape.name}."
            )
        self.size = self.path.stat().st_size

    def _find_its_pair(self) -> None:
        """A job and its answers share a name."""
        wanted = {spooler.COMMANDS: spooler.ANSWERS, spooler.ANSWERS: spooler.COMMANDS}.get(self.shape)
        for other in sorted(self.path.parent.iterdir()) if wanted else ():
            named_alike = other.stem == self.path.stem and other.name != self.path.name
            if (
                named_alike
                and ".ans" in (other.suffix.lower(), self.path.suffix.lower())
                and _is(other, wanted)
            ):
                self.path, self.answers = (
                    (self.path, other) if wanted is spooler.ANSWERS else (other, self.path)
                )
                self.shape = spooler.COMMANDS
                return

    @property
    def has_commands(self) -> bool:
        return self.shape is not spooler.ANSWERS

    def entries(self, progress: Progress = lambda position: None) -> Iterator[Logged]:
        answers = spooler.ANSWERS.read(read_lines(self.answers)) if self.answers else iter(())
        for entry in self.shape.read(read_lines(self.path, progress)):
            if answer := next(answers, None):
                entry.reply = answer.reply
            yield entry


def _is(path: Path, shape: Shape | None) -> bool:
    try:
        return _shape_of(path, lambda position: None) is shape
    except ValueError:
        return False


def _shape_of(path: Path, progress: Progress) -> Shape:
    try:
        if not path.is_file():
            path.stat()
            raise ValueError(f"{path} is not a file. A log is read more than once, so save it to one.")
        if path.stat().st_size > MOST_MEGABYTES * MEGABYTE:
            raise ValueError(
                f"{path} is larger than the limit of {MOST_MEGABYTES} MB. Split it, by day for instance."
            )
        for place, batch in enumerate(_batches(read_lines(path, progress))):
            counts = {shape: sum(1 for _ in shape.read(batch)) for shape in SHAPES}
            # Any text has some line that reads as a bare command.
            written = sum(line.strip()[:1] not in "#<~!;" and not line.startswith("@ ") for _, line in batch)
            counts[spooler.COMMANDS] *= not place and 2 * counts[spooler.COMMANDS] >= written
            if counts[best := max(SHAPES, key=counts.__getitem__)]:
                return best
    except OSError as error:
        raise ValueError(f"{path} cannot be read: {error.strerror}.") from None
    known = "".join(f"\n  - {shape.name}: {shape.example}" for shape in SHAPES)
    raise ValueError(f"{path} has no command in a shape that is known. The shapes are:{known}")


def _batches(lines: Iterator[tuple[int, str]]) -> Iterator[list[tuple[int, str]]]:
    while True:
        batch, size = [], 0
        for number, line in islice(lines, _BATCH):
            batch.append((number, line))
            if (size := size + len(line)) > _BATCH_SIZE:
                break
        if not batch:
            return
        yield batch
