"""Switches off each refusal of the firmware (`if ...: raise`) in turn, and lists those that no test notices.

The families' and the scenario tests run once, which tells which of them reach each refusal. Then those run
again without it, until one fails. `mutants.py [FAMILY ...]` picks some folders of `firmware/`.
"""

import ast
import signal
import sys
from collections import defaultdict
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any

import pytest
from _pytest.runner import runtestprotocol

ROOT = Path(__file__).resolve().parents[1]
FIRMWARE = ROOT / "emulator" / "firmware"
MOST_UNNOTICED = 0.03
_PATIENCE = 60  # seconds; without a refusal, a test may never end

Place = tuple[str, int]  # a file under `firmware/`, and a line


def refusals_in(tree: ast.AST) -> list[ast.If]:
    return [
        node for node in ast.walk(tree) if isinstance(node, ast.If) and isinstance(node.body[-1], ast.Raise)
    ]


class Mutants:
    """A pytest plugin."""

    def __init__(self, places: list[Place]) -> None:
        self.places = places
        self.unnoticed: list[Place] = []
        self.failing: list[str] = []
        self._off: Place | None = None
        self._reached: set[Place] = set()

    def refuses(self, place: Place) -> bool:
        self._reached.add(place)
        return place != self._off

    def rewire_imports(self) -> None:
        """Each refusal's condition gains `and refuses(place)`, in memory alone."""
        get_code = SourceFileLoader.get_code

        def rewired(loader: SourceFileLoader, name: str) -> CodeType | None:
            path = Path(loader.path).resolve()
            if not path.is_relative_to(FIRMWARE):
                return get_code(loader, name)
            tree = ast.parse(path.read_text("utf-8"))
            for node in refusals_in(tree):
                switch = f"_refuses({(path.relative_to(FIRMWARE).as_posix(), node.lineno)!r})"
                node.test = ast.BoolOp(ast.And(), [node.test, ast.parse(switch, mode="eval").body])
            vars(sys.modules[name])["_refuses"] = self.refuses
            return compile(ast.fix_missing_locations(tree), path, "exec")

        SourceFileLoader.get_code = rewired  # type: ignore[method-assign, assignment]

    def _passes(self, item: pytest.Item) -> tuple[bool, float]:
        signal.alarm(_PATIENCE)
        reports = runtestprotocol(item, log=False, nextitem=None)
        signal.alarm(0)
        return not any(report.failed for report in reports), sum(report.duration for report in reports)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        signal.signal(signal.SIGALRM, _give_up)
        reaching: dict[Place, list[tuple[float, pytest.Item]]] = defaultdict(list)
        for item in session.items:
            self._reached = set()
            passed, seconds = self._passes(item)
            if not passed:
                self.failing.append(item.nodeid)
            for place in self._reached if passed else ():
                reaching[place].append((seconds, item))
        for place in self.places:
            self._off = place
            quickest_first = sorted(reaching[place], key=lambda pair: pair[0])
            if all(self._passes(item)[0] for _, item in quickest_first):
                self.unnoticed.append(place)
        return True


def _give_up(*_: Any) -> None:
    pytest.fail("It does not end.")


def main() -> int:
    folders = sys.argv[1:] or sorted(path.parent.name for path in FIRMWARE.glob("*/__init__.py"))
    files = sorted(file for folder in folders for file in (FIRMWARE / folder).rglob("*.py"))
    mutants = Mutants(
        [
            (file.relative_to(FIRMWARE).as_posix(), node.lineno)
            for file in files
            for node in refusals_in(ast.parse(file.read_text("utf-8")))
        ]
    )
    mutants.rewire_imports()
    tests = [ROOT / "tests" / name for name in (*folders, "test_scenarios.py")]
    code = pytest.main(["-qq", "--no-summary", *(str(path) for path in tests if path.exists())], [mutants])
    for name in mutants.failing:
        print(f"fails with every refusal in place: {name}")
    for file, line in mutants.unnoticed:
        text = (FIRMWARE / file).read_text("utf-8").splitlines()[line - 1].strip()
        print(f"emulator/firmware/{file}:{line}: {text}")
    share = len(mutants.unnoticed) / len(mutants.places)
    print(f"{len(mutants.unnoticed)} of {len(mutants.places)} refusals went unnoticed ({share:.1%}).")
    return int(bool(code or mutants.failing) or share >= MOST_UNNOTICED)


if __name__ == "__main__":
    sys.exit(main())
