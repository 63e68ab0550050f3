"""The pytest plugin. Every run of pytest imports it, so it imports the emulator only inside the fixture."""

from collections.abc import Generator, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from fiscalemu.emulator import VirtualPrinter

_HELD_AT = "2024-03-01T10:00:00"
_PRINTER = pytest.StashKey["VirtualPrinter"]()
_FAULTS_TOLD = pytest.StashKey[int]()


def pytest_addoption(parser: pytest.Parser) -> None:
    text = "the model of fiscal_printer in tests that name none"
    parser.getgroup("fiscalemu").addoption("--fiscal-model", metavar="ID", help=text)
    parser.addini("fiscal_model", text)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "fiscal_printer(model, **options): start the fixture with these options of VirtualPrinter"
    )


def _options(request: pytest.FixtureRequest) -> dict[str, Any]:
    """The nearer to the test, the stronger: ini file, command line, module, class, function, parameter."""
    model = request.config.getoption("fiscal_model") or request.config.getini("fiscal_model")
    options: dict[str, Any] = {"model": model or None, "clock": _HELD_AT}
    for marker in reversed(list(request.node.iter_markers("fiscal_printer"))):
        if len(marker.args) > 1:
            raise TypeError("The marker takes the model, and every other option by name.")
        options |= dict(zip(["model"], marker.args, strict=False)) | dict(marker.kwargs)
    parameter = getattr(request, "param", {})
    return options | (dict(parameter) if isinstance(parameter, Mapping) else {"model": parameter})


@pytest.fixture
def fiscal_printer(request: pytest.FixtureRequest) -> Iterator["VirtualPrinter"]:
    """A new VirtualPrinter, with its clock held still. The marker of the same name sets its options."""
    from fiscalemu.emulator import StoreError, VirtualPrinter

    try:
        printer = VirtualPrinter(**_options(request))
    except (ValueError, TypeError, OSError, StoreError) as error:
        raise pytest.fail.Exception(f"fiscal_printer: {error}", pytrace=False) from None
    with printer:
        request.node.stash[_PRINTER] = printer
        yield printer


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item, call: "pytest.CallInfo[None]") -> Generator[None, Any, None]:
    outcome = yield
    printer = item.stash.get(_PRINTER, None)
    if printer is None:
        return
    report: pytest.TestReport = outcome.get_result()
    faults = printer.emulator_faults[item.stash.get(_FAULTS_TOLD, 0) :]
    if faults and (report.passed or report.failed):
        item.stash[_FAULTS_TOLD] = len(printer.emulator_faults)
        if report.passed:
            reasons = "\n".join(f"  {fault.reason}" for fault in faults)
            report.outcome = "failed"
            report.longrepr = f"The emulator itself failed, so this test proves nothing:\n{reasons}"
    if report.failed:
        report.sections.append((f"fiscal_printer {printer.model}", printer.report()))
    if call.when == "teardown":
        del item.stash[_PRINTER]  # items live until the end of the run
