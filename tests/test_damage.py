"""Damage anywhere in a store is found, and is never served as if it were data."""

import random
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest

from fiscalemu.emulator.core import service
from fiscalemu.fiscal_memory.database import uri_of
from fiscalemu.fiscal_memory.rows import StoreError
from support.control import client, serving
from support.hasar import SALE, SELLING
from support.program import invoke
from support.wire import ACK, reply_in

MODEL = "hasar-715f"
UNLOCK = "DROP TRIGGER fiscal_memory_refuses_delete;"
FORMAT_1 = Path(__file__).with_name("fixtures") / "format-1" / "hasar-715f-4.03.sql"


@pytest.fixture
def state(connect, tmp_path):
    """Two days, and a ticket left open."""
    wire = connect(MODEL, state=tmp_path / "state")
    wire.ok(*SALE, "39|Z", *SALE, "39|Z", *SELLING)
    wire.close()
    return tmp_path / "state"


def edit(state, script):
    with closing(sqlite3.connect(state / "printer.sqlite3")) as database:
        database.executescript(script)


def swap(table, old, new):
    return f"UPDATE {table} SET body = CAST(replace(body, '{old}', '{new}') AS BLOB)"


def verify(state):
    result = invoke("memory", "verify", "--state", state)
    return result.exit_code, result.output


@pytest.mark.parametrize(
    "script",
    [
        swap("documents", "Yerba", "Hierb"),
        swap("exchanges", "Yerba", "Hierb"),
        "UPDATE documents SET number = 7 WHERE id = 1",
        "DELETE FROM documents WHERE id = 2",
        "DELETE FROM documents WHERE id = 4",
        "DELETE FROM exchanges WHERE id = 3",
        "INSERT INTO files VALUES ('extra', x'00', 0)",
    ],
)
def test_a_damaged_journal_is_found_and_not_served(connect, state, script):
    edit(state, script)
    code, said = verify(state)
    assert (code, "journal is DAMAGED" in said) == (1, True)
    with pytest.raises(StoreError, match="is damaged"):
        connect(MODEL, state=state)


@pytest.mark.parametrize(
    "script",
    [
        swap("open_document", "Yerba", "Hierb"),
        "DELETE FROM open_document WHERE id = (SELECT max(id) FROM open_document)",
        "UPDATE working_memory SET reply = x'00'",
        "UPDATE working_memory SET head = 'x'",
    ],
)
def test_damaged_working_memory_blocks_until_a_mac(connect, state, script):
    edit(state, script)
    code, said = verify(state)
    assert (code, "Working memory is DAMAGED" in said) == (1, True)
    blocked = connect(MODEL, state=state)
    blocked.refused(SALE[0], "blocked")
    blocked.close()
    assert invoke("service", "mac", "--state", state).exit_code == 0
    assert verify(state)[0] == 0
    wire = connect(MODEL, state=state)
    assert wire.ok(*SALE) == "00000003"
    assert len(wire.documents[-1].items) == 1


def test_a_mac_does_not_hide_a_removed_z(connect, state):
    edit(state, f"{UNLOCK} DELETE FROM fiscal_memory WHERE id = 3; DELETE FROM working_memory")
    with pytest.raises(service.ServiceError, match="cannot mend"):
        service.mac(connect(MODEL, state=state, repairing=True).controller)
    assert "BROKEN" in verify(state)[1]


def test_an_overwritten_document_of_format_1_is_found(connect, tmp_path):
    edit(tmp_path, FORMAT_1.read_text() + swap("documents", '"issued_at"', "Z" * 11))
    assert verify(tmp_path)[0] == 1
    with pytest.raises(StoreError, match="is damaged"):
        connect(MODEL, state=tmp_path)


def test_overwritten_bytes_are_found_or_change_nothing(connect, state):
    file, chance = state / "printer.sqlite3", random.Random(1)
    sound = file.read_bytes()
    readings = (["documents", "--json"], ["memory", "list", "--json"], ["show", "open"])
    before = [invoke(*words, "--state", state).stdout for words in readings]
    for place in chance.sample([place for place, byte in enumerate(sound) if byte], 40):
        file.write_bytes(sound[:place] + chance.randbytes(3) + sound[place + 3 :])
        code, _ = verify(state)
        for words, expected in zip(readings, before, strict=True):
            result = invoke(*words, "--state", state)
            assert isinstance(result.exception, SystemExit | None), place
            if code == 0:
                assert result.stdout == expected, place
            elif result.exit_code:
                assert result.stdout == "", place


def test_damage_under_a_running_printer_is_an_error_and_not_half_a_list(connect, tmp_path):
    wire = connect(MODEL, state=tmp_path)
    wire.ok(*SALE * 60)
    edit(tmp_path, swap("documents", "Yerba", "Hierb") + " WHERE id = 59")
    with serving({"default": wire}) as url, client(url) as api:
        for path in ("/documents", "/audit-tape"):
            response = api.get(path)
            assert (response.status_code, "document 59 is damaged" in response.text) == (500, True)


def test_a_copy_does_not_drop_the_lock(connect, state, tmp_path):
    wire = connect(MODEL, state=state)
    shutil.copytree(state, tmp_path / "copy")
    other = (
        "import sqlite3, sys, pathlib; from fiscalemu.fiscal_memory.folder_lock import FolderLock;"
        "look = sqlite3.connect(sys.argv[1] + '/printer.sqlite3');"
        "look.execute('SELECT * FROM meta').fetchall();"
        "look.close(); FolderLock(pathlib.Path(sys.argv[1]))"
    )
    second = subprocess.run([sys.executable, "-c", other, state], capture_output=True, text=True)
    assert "is in use by another printer" in second.stderr
    assert wire.ok("45") == "00000004"
    wire.close()
    assert [path.name for path in sorted(state.iterdir())] == ["lock", "printer.sqlite3"]


@pytest.mark.parametrize("remove", [shutil.rmtree, lambda state: (state / "printer.sqlite3-wal").unlink()])
def test_a_folder_that_vanishes_is_reported(connect, state, remove, caplog):
    wire = connect(MODEL, state=state)
    remove(state)
    assert reply_in(wire.write(wire.frame("45") + ACK)) == "C080|B602"
    assert "was removed or replaced while in use" in caplog.text


def test_a_unc_folder_has_a_uri_that_sqlite_takes():
    assert uri_of(PureWindowsPath(r"\\server\share\a b")) == "file:////server/share/a%20b"
    assert uri_of(PureWindowsPath(r"C:\state")) == "file:///C:/state"


@pytest.fixture
def killed(connect, tmp_path):
    """A copy of a folder in mid-sale, as a kill leaves it."""
    wire = connect(MODEL, state=tmp_path / "live")
    wire.ok(*SALE, *SELLING, *SELLING[1:])
    return shutil.copytree(tmp_path / "live", tmp_path / "killed")


def test_the_commands_that_a_kill_left_pending_are_read_and_go_on(connect, killed):
    assert invoke("show", "open", "--state", killed).stdout.count("Yerba") == 2
    wire = connect(MODEL, state=killed)
    assert [each.opcode for each in wire.controller.journal.exchanges(after=3)] == ["40", "42", "42"]
    wire.ok("45")
    assert [(each.status, len(each.items)) for each in wire.documents[1:]] == [
        ("cancelled", 2),
        ("closed", 2),
    ]


def test_a_pending_command_that_was_cut_short_did_not_happen(killed):
    file = killed / "printer.pending"
    file.write_bytes(file.read_bytes()[:-5])
    assert invoke("memory", "verify", "--state", killed).exit_code == 0
    assert invoke("show", "open", "--state", killed).stdout.count("Yerba") == 1


@pytest.mark.parametrize("place", [1, 5, 9, 200, -1])
def test_a_damaged_pending_command_is_found_and_blocks_until_a_mac(connect, killed, place):
    data = bytearray((file := killed / "printer.pending").read_bytes())
    data[place] ^= 0x40
    file.write_bytes(data)
    assert invoke("memory", "verify", "--state", killed).exit_code == 1
    wire = connect(MODEL, state=killed)
    wire.refused(SALE[0], "blocked")
    wire.close()
    assert file.read_bytes() == data
    assert invoke("service", "mac", "--state", killed).exit_code == 0
    assert invoke("memory", "verify", "--state", killed).exit_code == 0
