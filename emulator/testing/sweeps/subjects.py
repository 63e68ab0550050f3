"""What a sweep runs: a program or a function, on a new printer each time."""

from abc import ABC, abstractmethod
from contextlib import AbstractContextManager
from typing import NamedTuple, Protocol

from fiscalemu.emulator.core.controller import Controller


class Ending(NamedTuple):
    succeeded: bool
    how: str  # completes "the program ..."
    hung: bool = False


class Attempt(Protocol):
    """A new printer, and the program that has yet to run on it."""

    @property
    def controller(self) -> Controller: ...

    def run(self, *, recovery: bool) -> Ending: ...


class Subject(ABC):
    recovers: bool  # it has something to run after a failure
    timeout: float

    @abstractmethod
    def attempt(self, label: str) -> AbstractContextManager[Attempt]:
        """From any thread. `label` is fit for a file's name."""

    @abstractmethod
    def repeat(self, kind: str, at: int, seconds: float) -> str: ...

    def hung(self) -> Ending:
        return Ending(False, f"had not ended after {self.timeout:g} s", hung=True)
