import os
from datetime import datetime
from itertools import count

import pytest

from fiscalemu.emulator import VirtualPrinter
from fiscalemu.emulator.transcripts.cases import literal_pattern, parse_transcript, reply_matches
from support.program import eventually, invoke, sale
from support.served import PtyHost
from support.tills import ONE_PER_BRAND, till_for
from support.wire import frame

HASAR = till_for("hasar-715f")
WHOLE_FORMAT = """# Un día de ventas
@ model hasar-715f --strict
> 40|T|T
< C080|3?00|=1
@ corrupt 42|Yerba|1.0|121.00|21.00|M|0.0|0|T
> 42|Ñoquis \\x82|1.0|121.00|21.00|M|0.0|0|T
@ resend
< C080|3600
@ restart 2024-03-02T09:00:00
> 43|N|x|0
< *|3600|=1|121.00|...
> 45
> 59
< C080|0600|240302|090000
~ ^ñoquisé
~ ^total121[.,]00$
!~ yerba
@ width 40

@ model SMH/P-441F --setup=training
> ESC 2A
"""


@pytest.fixture
def replay(tmp_path):
    def play(content, *options):
        file = tmp_path / "case.txt"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return invoke("replay", file, *options)

    return play


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_the_whole_format_however_it_was_saved(replay, encoding):
    result = replay(WHOLE_FORMAT.replace("\n", "\r\n").encode(encoding))
    assert (result.exit_code, result.output) == (0, "2 of 2 cases hold.\n")


def test_every_difference_is_shown(replay):
    result = replay(
        "@ MODEL Hasar-715F\n> 45\n> 40|T|T\n< C080|3600\n> 98\n~ nowhere\n!~ CANCELA\n@ width 9\n"
    )
    assert result.exit_code == 1
    assert [line.split(":")[1] for line in result.stdout.splitlines() if ".txt:" in line] == list("23678")
    assert "  expected  C080|3600\n  got       C080|3600|00000001\n" in result.stdout
    assert "not allowed while no document is open" in result.stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "case.txt:1: there is no command"),
        ("> 2A", "Add that line, or give --model"),
        ("@ model hasar-715f\n40|T|T", "case.txt:2: '40|T|T' is not a transcript line"),
        ("@ model hasar-715f\n< C080|0600", "a reply must follow a command"),
        ("@ model hasar-715f\n@ resend", "no command to send again"),
        ("@ model hasar-715f\n> 2A\n< *|=1,5", "with a decimal point"),
        ("@ model hasar-715f\n~ (", "not a regular expression"),
        ("@ model hasar-715f\n@ restart 01/03/2024", "Expected an ISO time"),
        ("@ model hasar-715f\n@ set paper=on", "Did you mean paper_out?"),
        ("@ model hasar-715f --out here", "out: there is no such key"),
    ],
)
def test_a_wrong_line_is_named(replay, text, message):
    result = replay(text)
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_space_that_cannot_be_seen_is_pointed_out(replay):
    assert "Line 3 ends in a space" in replay("@ model hasar-715f\n> 7B\n< C080|0600 \n").stdout


def test_on_a_port_only_the_conversation_is_played(replay, fiscal_printer):
    result = replay("> 7B\n< C080|0600\n~ TOTAL\n", "--port", fiscal_printer.port)
    assert (result.exit_code, fiscal_printer.drawer_pulses) == (0, 1)
    assert "need the emulator (paper, clock, conditions): 1." in result.stdout
    fiscal_printer.set_conditions(drawer_open=True)
    assert "got       0080|0600" in replay("> 7B\n< C080|0600\n", "--port", fiscal_printer.port).stdout


@pytest.mark.parametrize("model", ONE_PER_BRAND)
def test_an_eventful_session_on_a_running_clock_replays_cleanly(model, tmp_path, monkeypatch):
    ticks = count()
    start = datetime(2025, 5, 5, 23, 59).timestamp()
    monkeypatch.setattr(
        "fiscalemu.emulator.core.clock.seconds_since_epoch", lambda: start + 0.7 * next(ticks)
    )
    till, file = till_for(model), tmp_path / "session.txt"
    config = {"owner": {"name": "PEÑA S.A."}, "first_numbers": {"z": 40}}
    with (
        VirtualPrinter(model, record=file, config=config) as printer,
        PtyHost(printer.port, model.startswith("hasar")) as host,
    ):
        host.send(*sale(till), "59", till.status, till.close, "5D|1|=*[a]?\xa4 ", "5E|1")
        printer.advance_clock(90000)
        host.send(till.open, till.cancel, till.z, "58|250507|120000", "59", till.open)
        printer.set_conditions(drawer_open=True)
        printer.power_cycle()
        printer.fault("paper_out_after")
        host.send(till.status, till.status)
        printer.reset()
        host.send(*sale(till))
        printer.block()
        host.send(till.open)
    monkeypatch.undo()
    assert invoke("replay", file).output == "2 of 2 cases hold.\n"
    file.write_text(file.read_text().replace('"z":40', '"z":41'))
    assert invoke("replay", file).exit_code == 1


def test_a_frame_without_its_separator_is_recorded_as_it_came(tmp_path):
    with VirtualPrinter(record=tmp_path / "session.txt") as printer, PtyHost(printer.port) as host:
        os.write(host.fd, frame("2A54"))
        eventually(lambda: printer.rejections)
    assert "> 2A\\x54\n< C080|8610\n" in (tmp_path / "session.txt").read_text()
    assert invoke("replay", tmp_path / "session.txt").exit_code == 0


def test_a_recording_goes_on_across_starts_and_spares_other_files(tmp_path):
    file = tmp_path / "session.txt"
    for _ in range(2):
        with VirtualPrinter(state=tmp_path / "state", record=file) as printer:
            printer.send(*sale(HASAR))
    assert "< C080|0600|00000002" in file.read_text()
    assert invoke("replay", file).output == "1 of 1 cases hold.\n"
    file.write_text("my notes")
    with pytest.raises(ValueError, match="is not a recording"):
        VirtualPrinter(record=file)
    assert file.read_text() == "my notes"


@pytest.mark.parametrize("field", ["*", "a?", "[ab]", "=1", "...", "a|b", "\\x41", "ñ ", ""])
def test_a_recorded_reply_matches_itself_alone(field, tmp_path):
    (case,) = parse_transcript(f"> 2A\n< {literal_pattern(['0600', field])}", tmp_path)
    pattern = case.steps[1].argument
    assert reply_matches(["0600", field], pattern)
    assert not any(reply_matches(["0600", other], pattern) for other in ("a", "ab", "1", "A", "ñ", "[*]"))
