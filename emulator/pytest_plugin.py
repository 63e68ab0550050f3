"""The pytest plugin. Every run of pytest imports it, so it imports the emulator only inside the fixtures.

It is loaded by any pytest that the user has, so its annotations are not evaluated, and it uses no stash.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from fiscalemu.emulator import Sweep, VirtualPrinter

_HELD_AT = "2024-03-01T10:00:00"
_FIXTURES = ("fiscal_printer", "fiscal_sweep")
_MOST_REPORTS = 4
_NO_MODEL = re.compile(r"\w+(-\dg)?", re.IGNORECASE)  # it may be a family, so the profiles must be read


class _Watched:
    """The printers that a failing test tells of, with how many of each one's own faults have been told."""

    def __init__(self) -> None:
        self.own: dict[VirtualPrinter, int] = {}
        self.shared: dict[VirtualPrinter, int] = {}


def _watched(config: pytest.Config) -> _Watched:
    watched: _Watched = vars(config).setdefault("_fiscalemu", _Watched())
    return watched


def pytest_addoption(parser: pytest.Parser) -> None:
    text = "the models for tests that name none, with commas: ids, families such as hasar, or all"
    parser.getgroup("fiscalemu").addoption("--fiscal-model", metavar="ID", action="append", help=text)
    parser.addini("fiscal_model", text)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "fiscal_printer(model, **options): start the fixture with these options of VirtualPrinter"
    )


def _models(config: pytest.Config) -> list[str]:
    words = (
        " ".join(config.getoption("fiscal_model") or [config.getini("fiscal_model")])
        .replace(",", " ")
        .split()
    )
    if not any(map(_NO_MODEL.fullmatch, words)):
        return list(dict.fromkeys(words))
    from fiscalemu.models import all_profiles

    def meant(word: str) -> list[str]:
        name = word.lower().replace("-", "_")
        return [each.id for each in all_profiles() if name in (each.family, "all")] or [word]

    return list(dict.fromkeys(model for word in words for model in meant(word)))


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    used = [name for name in _FIXTURES if name in metafunc.fixturenames]
    if not used or len(models := _models(metafunc.config)) < 2:
        return
    node = metafunc.definition
    named = any(mark.args or "model" in mark.kwargs for mark in node.iter_markers("fiscal_printer"))
    for mark in node.iter_markers("parametrize"):
        names = mark.args[0] if mark.args else mark.kwargs["argnames"]
        values = mark.args[1] if len(mark.args) > 1 else mark.kwargs["argvalues"]
        if set(names.replace(",", " ").split() if isinstance(names, str) else names) & set(used):
            only_options = isinstance(values, list | tuple) and all(
                isinstance(each, Mapping) and "model" not in each for each in values
            )
            named |= not only_options
    if not named:
        metafunc.parametrize("_fiscal_model", models, indirect=True)


@pytest.fixture
def _fiscal_model(request: pytest.FixtureRequest) -> str | None:
    return getattr(request, "param", None) or next(iter(_models(request.config)), None)


def _options(request: pytest.FixtureRequest, model: str | None) -> dict[str, Any]:
    """The nearer to the test, the stronger: ini file, command line, module, class, function, parameter."""
    options: dict[str, Any] = {"model": model, "clock": _HELD_AT}
    for marker in reversed(list(request.node.iter_markers("fiscal_printer"))):
        if len(marker.args) > 1:
            raise TypeError("The marker takes the model, and every other option by name.")
        options |= dict(zip(["model"], marker.args, strict=False)) | dict(marker.kwargs)
    parameter = getattr(request, "param", {})
    return options | (dict(parameter) if isinstance(parameter, Mapping) else {"model": parameter})


@pytest.fixture
def fiscal_printer(request: pytest.FixtureRequest, _fiscal_model: str | None) -> Iterator[VirtualPrinter]:
    """A new VirtualPrinter, with its clock held still. The marker of the same name sets its options."""
    from fiscalemu.emulator import StoreError, VirtualPrinter

    try:
        printer = VirtualPrinter(**_options(request, _fiscal_model))
    except (ValueError, TypeError, OSError, StoreError) as error:
        raise pytest.fail.Exception(f"fiscal_printer: {error}", pytrace=False) from None
    _watched(request.config).own[printer] = 0
    yield printer
    if losses := printer._stop():
        pytest.fail(f"fiscal_printer: {' '.join(losses)}", pytrace=False)


@pytest.fixture(scope="session")
def fiscal_printers(request: pytest.FixtureRequest) -> Iterator[Callable[..., VirtualPrinter]]:
    """Makes printers for any scope: `fiscal_printers(model, **options)`. They close with the session."""
    from fiscalemu.emulator import VirtualPrinter

    shared = _watched(request.config).shared

    def make(model: str | None = None, **options: Any) -> VirtualPrinter:
        model = model or next(iter(_models(request.config)), None)
        printer = VirtualPrinter(model, **{"clock": _HELD_AT, **options})
        shared[printer] = 0
        return printer

    yield make
    with ExitStack() as stack:
        for printer in shared:
            stack.callback(printer.close)


@pytest.fixture
def fiscal_sweep(request: pytest.FixtureRequest, _fiscal_model: str | None) -> Callable[..., Sweep]:
    """`fiscal_sweep(function, **options)` sweeps it on the test's model, and fails on a bad trial.

    With `check=False` it only returns what it found.
    """
    from fiscalemu.emulator import sweep

    def run(
        function: Callable[[VirtualPrinter], object],
        model: str | None = None,
        *,
        check: bool = True,
        **options: Any,
    ) -> Sweep:
        __tracebackhide__ = True
        options = _options(request, _fiscal_model) | options
        options["model"] = model or options["model"]
        found = sweep(function, **options)
        if check:
            found.check()
        return found

    return run


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item, call: pytest.CallInfo[None]) -> Generator[None, Any, None]:
    outcome = yield
    watched, report = _watched(item.config), outcome.get_result()
    groups = [watched.own, *[watched.shared] * ("fiscal_printers" in getattr(item, "fixturenames", ()))]
    for printers in groups:
        for printer, told in printers.items():
            faults = printer.emulator_faults[told:]
            printers[printer] += len(faults) * (not report.skipped)
            if faults and report.passed:
                reasons = "\n".join(f"  {fault.reason}" for fault in faults[:10])
                report.outcome = "failed"
                report.longrepr = f"The emulator itself failed, so this test proves nothing:\n{reasons}"
    for printers in groups if report.failed else ():
        for printer in list(printers)[-_MOST_REPORTS:]:
            report.sections.append((f"fiscal_printer {printer.model}", _report_of(printer)))
    if call.when == "teardown":
        watched.own.clear()
        for printer in [each for each in watched.shared if each._closed]:
            del watched.shared[printer]


def _report_of(printer: VirtualPrinter) -> str:
    try:
        return printer.report()
    except Exception as error:  # or the whole run would end
        return f"The printer cannot be read: {error}"
