import json
import os
import shutil
import subprocess
import sys
import threading
import time
import tracemalloc
from contextlib import closing

import pytest

from fiscalemu.emulator.output.backlog import IN_MEMORY, Backlog
from fiscalemu.emulator.output.out_folder import OutFolder
from fiscalemu.render import image
from support.served import PtyHost, Served

MODEL = "hasar-715f"


def sale(text="Pan"):
    return ["40|T|T", f"42|{text}|1.0|121.00|21.00|M|0.0|0|T", "45"]


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def files_of(*stems):
    return [f"{stem}.{suffix}" for stem in stems for suffix in ("json", "png", "txt")]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def run(wire, folder, *commands):
    with closing(OutFolder(wire.controller, folder)):
        for command in commands:
            wire.ok(command)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "new" / "out"


@pytest.fixture
def state(tmp_path):
    return tmp_path / "state"


def test_each_document_is_text_image_and_json_in_print_order(connect, out):
    wire = connect(MODEL)
    run(wire, out, *sale("Caf\x82"), "39|Z", "40|T|T")
    assert names(out) == files_of("000001-ticket", "000002-z-report")
    ticket = wire.documents[0]
    assert (out / "000001-ticket.txt").read_bytes().decode() == ticket.text
    assert (out / "000001-ticket.png").read_bytes() == ticket.png()
    written = json.loads((out / "000001-ticket.json").read_bytes())
    assert (written["total"], written["vat"]) == ("121.00", "21.00")
    assert written["items"][0]["description"] == "Café"


def test_further_pages_get_their_own_files(connect, out):
    wire = connect(MODEL)
    run(wire, out, "48", *["49|linea|0"] * 400, "4A")
    assert names(out) == ["000001-non-fiscal-page002.png", *files_of("000001-non-fiscal")]
    assert (out / "000001-non-fiscal-page002.png").read_bytes() == wire.documents[0].png(2)


def test_replies_and_text_do_not_wait_for_images(connect, out, monkeypatch):
    drawing, allowed, seen = threading.Event(), threading.Event(), []

    def slow_pages(*_):
        drawing.set()
        assert allowed.wait(30)
        yield b"first"
        seen.append(names(out))
        yield b"second"

    monkeypatch.setattr(image, "each_png", slow_pages)
    wire = connect(MODEL)
    with closing(OutFolder(wire.controller, out)):
        wire.ok(*sale())
        assert drawing.wait(30)
        wire.ok(*sale(), *sale())
        assert names(out) == ["000001-ticket.json", "000001-ticket.txt"]
        allowed.set()
    assert "000003-ticket.txt" in seen[0]
    assert len(names(out)) == 12


def test_a_backlog_keeps_its_order_in_bounded_memory():
    with closing(Backlog(tuple[int, str])) as backlog:
        tracemalloc.start()
        for number in range(1000):
            backlog.put((number, "x" * 20_000))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 3 * IN_MEMORY
        assert [backlog.take()[0] for _ in range(1000)] == list(range(1000))
        assert not backlog
        backlog.put((7, "again"))
        assert backlog.take() == (7, "again")


def test_numbering_goes_on_after_an_earlier_run_and_a_reset(connect, out):
    run(connect(MODEL), out, *sale("Uno"))
    (out / "20240301-notes.txt").write_text("not a document")
    earlier = contents(out)
    wire = connect(MODEL)
    with closing(OutFolder(wire.controller, out)):
        wire.ok(*sale("Dos"))
        wire.controller.reset()
        wire.ok(*sale("Tres"))
    assert earlier.items() <= contents(out).items()
    assert "Dos" in (out / "000002-ticket.txt").read_text("utf-8")
    assert "Tres" in (out / "000003-ticket.txt").read_text("utf-8")


@pytest.mark.parametrize("has_links", [True, False])
def test_two_printers_in_one_folder_overwrite_nothing(connect, out, monkeypatch, has_links):
    def refuse(*_):
        raise PermissionError

    if not has_links:
        monkeypatch.setattr(os, "link", refuse)
    first, second = connect(MODEL), connect(MODEL)
    with closing(OutFolder(second.controller, out)):
        run(first, out, *sale("Uno"))
        second.ok(*sale("Dos"))
    assert names(out) == files_of("000001-ticket", "000002-ticket")
    assert "Uno" in (out / "000001-ticket.txt").read_text("utf-8")


def test_a_stored_printer_writes_each_document_once(connect, out, state):
    wire = connect(MODEL, state=state)
    run(wire, out, *sale())
    shutil.rmtree(out)
    wire.restart()
    run(wire, out, *sale())
    assert names(out) == files_of("000002-ticket")


def test_what_was_printed_before_there_was_an_out_folder_is_left_out(connect, out, state):
    wire = connect(MODEL, state=state)
    wire.ok(*sale())
    wire.restart()
    run(wire, out)
    assert names(out) == []


def test_what_power_on_prints_is_written(connect, out, state):
    wire = connect(MODEL, state=state)
    wire.ok(*sale()[:2])
    wire.restart()
    run(wire, out)
    assert json.loads((out / "000001-ticket.json").read_bytes())["status"] == "cancelled"
    assert len(names(out)) == 3 * len(wire.documents)


def test_what_a_kill_kept_from_being_written_comes_at_the_next_start(out, state):
    with Served(MODEL, "--state", state, "--out", out) as served, PtyHost(served.port) as host:
        host.send(*sale() * 20)
        served.process.kill()
    with Served(MODEL, "--state", state, "--out", out):
        pass
    assert names(out) == files_of(*(f"{number:06}-ticket" for number in range(1, 21)))
    assert [json.loads(path.read_bytes())["number"] for path in sorted(out.glob("*.json"))] == [*range(1, 21)]


def test_a_half_written_document_is_completed_though_others_took_the_next_numbers(connect, out, state):
    wire = connect(MODEL, state=state)
    run(wire, out)
    bookmark = (state / "out.json").read_bytes()
    run(wire, out, *sale("Uno"), *sale("Dos"))
    # As a kill would leave them: one document begun, and one not.
    (state / "out.json").write_bytes(bookmark)
    for name in names(out)[1:]:
        (out / name).unlink()
    (out / ".fiscalemu-0.part").touch()
    run(connect(MODEL), out, *sale("Ajeno"))
    wire.restart()
    run(wire, out)
    assert names(out) == files_of("000001-ticket", "000002-ticket", "000003-ticket")
    for path, text in zip(sorted(out.glob("*.txt")), ["Uno", "Ajeno", "Dos"], strict=True):
        assert text in path.read_text("utf-8")


@pytest.mark.parametrize(("path", "cause"), [("file", "it is a file"), ("file/out", "Not a directory")])
def test_a_folder_that_cannot_be_written_is_refused_at_the_start(connect, tmp_path, path, cause):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(OSError, match=f"The output folder .* cannot be written: {cause}"):
        OutFolder(connect(MODEL).controller, tmp_path / path)


def test_a_later_error_is_logged_and_the_next_start_fills_the_gap(connect, out, state, caplog):
    wire = connect(MODEL, state=state)
    with closing(OutFolder(wire.controller, out)):
        out.rmdir()
        out.touch()
        wire.ok(*sale("Uno"))
        wait_for(lambda: "Document 1 could not be written" in caplog.text)
        out.unlink()
        wire.ok(*sale("Dos"))
    assert names(out) == files_of("000002-ticket")
    wire.restart()
    run(wire, out)
    assert names(out) == files_of("000002-ticket", "000003-ticket")
    assert "Uno" in (out / "000003-ticket.txt").read_text("utf-8")


def test_closing_twice_is_harmless_and_ends_the_writing(connect, out):
    wire = connect(MODEL)
    folder = OutFolder(wire.controller, out)
    folder.close()
    folder.close()
    wire.ok(*sale())
    assert names(out) == wire.controller.listeners == []


def test_pillow_is_not_imported_until_a_document_is_printed(out):
    code = (
        "import sys, pathlib; from fiscalemu.emulator.firmware import switch_on;"
        "from fiscalemu.emulator.output.out_folder import OutFolder;"
        f"OutFolder(switch_on({MODEL!r}), pathlib.Path(sys.argv[1])).close(); print('PIL' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code, out], text=True) == "False\n"
