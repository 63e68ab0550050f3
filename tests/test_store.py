"""What is kept, and what is refused untouched."""

import os
import random
import shutil
import sqlite3
from contextlib import closing

import pytest

from fiscalemu.emulator.core import service
from fiscalemu.fiscal_memory.checks import journal_damage
from fiscalemu.fiscal_memory.rows import StoreError
from fiscalemu.fiscal_memory.schema import EXCHANGES_KEPT
from support.hasar import SALE, SELLING, SUBTOTAL, TICKET, item
from support.program import invoke
from support.repertoire import repertoire
from support.tills import ONE_PER_FAMILY
from support.wire import ACK, reply_in

UNLOCK = "DROP TRIGGER fiscal_memory_refuses_update; DROP TRIGGER fiscal_memory_refuses_delete;"


@pytest.fixture
def file(connect, tmp_path):
    """The store of a stopped printer that has closed two days."""
    wire = connect("hasar-715f", state=tmp_path)
    wire.ok(*SALE, "39|Z", *SALE, "39|Z")
    wire.close()
    return tmp_path / "printer.sqlite3"


def edit(file, script):
    with closing(sqlite3.connect(file)) as database:
        database.executescript(script)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def overwrite(file, old, new):
    assert old in file.read_bytes()
    file.write_bytes(file.read_bytes().replace(old, new))


def spoil_a_page_of_documents(file):
    data = bytearray(file.read_bytes())
    start = data.index(b"COMERCIO DE PRUEBA S.A.", data.index(b'"kind":"ticket"')) // 4096 * 4096
    data[start : start + 4096] = b"Z" * 4096
    file.write_bytes(data)


@pytest.fixture
def killed(connect, tmp_path):
    """A store as `kill -9` leaves it: a day in the file, and one more ticket in the write-ahead log."""
    wire = connect("hasar-715f", state=tmp_path / "running")
    wire.ok(*SALE * 30, "39|Z")
    wire.restart()
    wire.ok(*SALE)
    return shutil.copytree(tmp_path / "running", tmp_path / "killed") / "printer.sqlite3"


def kept(folder):
    """All but SQLite's index of the log, which any reader builds again."""
    return {name: data for name, data in contents(folder).items() if not name.endswith("-shm")}


@pytest.mark.parametrize("statement", ["UPDATE fiscal_memory SET number = 9", "DELETE FROM fiscal_memory"])
def test_fiscal_memory_is_append_only(file, statement):
    with pytest.raises(sqlite3.IntegrityError, match="append-only"):
        edit(file, statement)


@pytest.mark.parametrize(
    ("script", "word", "named"),
    [
        (
            "UPDATE fiscal_memory SET body = CAST(replace(body, '121', '12') AS BLOB) WHERE id = 2",
            "8681",
            "record 2",
        ),
        ("UPDATE fiscal_memory SET body = 'x' WHERE id = 1", "8081", "record 1"),
        ("DELETE FROM fiscal_memory WHERE id = 2", "8681", "record 3"),
        ("DELETE FROM fiscal_memory WHERE id = 3", "8681", "after record 2"),
        ("UPDATE working_memory SET body = CAST(replace(body, '2', '1') AS BLOB)", "8682", "working memory"),
        ("DELETE FROM working_memory", "8682", "working memory"),
    ],
)
def test_an_edited_store_blocks_the_printer_and_is_not_written(connect, file, script, word, named):
    edit(file, UNLOCK + script)
    before = contents(file.parent)
    wire = connect("hasar-715f", state=file.parent)
    assert named in wire.controller.damage
    assert wire.send("2A").split("|")[1] == word
    wire.refused(TICKET, "blocked")
    wire.close()
    assert contents(file.parent) == before


def test_a_mac_mends_working_memory_but_not_the_chain(connect, file):
    edit(file, "UPDATE working_memory SET checksum = 0")
    wire = connect("hasar-715f", state=file.parent, repairing=True)
    service.mac(wire.controller)
    wire.restart(repairing=False)
    assert wire.ok(*SALE) == "00000003"
    wire.close()
    edit(file, UNLOCK + "DELETE FROM fiscal_memory WHERE id = 2")
    with pytest.raises(service.ServiceError, match="cannot mend"):
        service.mac(connect("hasar-715f", state=file.parent, repairing=True).controller)


@pytest.mark.parametrize(
    ("spoil", "model", "message"),
    [
        (lambda file: None, "hasar-615f", "holds a hasar-715f-4.03"),
        (
            lambda file: edit(file, "UPDATE meta SET value = 3 WHERE key = 'format'"),
            "hasar-715f",
            "has format 3",
        ),
        (lambda file: edit(file, "DROP TABLE documents"), "hasar-715f", "not a fiscalemu store"),
        (lambda file: file.write_bytes(file.read_bytes()[:-5000]), "hasar-715f", "truncated"),
        (lambda file: file.write_bytes(file.read_bytes()[:-100]), "hasar-715f", "truncated"),
        (spoil_a_page_of_documents, "hasar-715f", "is damaged"),
        (lambda file: file.write_bytes(b""), "hasar-715f", "truncated"),
        (lambda file: file.write_text("a shopping list" * 99), "hasar-715f", "not a fiscalemu store"),
    ],
)
def test_a_folder_that_cannot_be_used_is_left_untouched(connect, file, spoil, model, message):
    spoil(file)
    before = contents(file.parent)
    with pytest.raises(StoreError, match=message):
        connect(model, state=file.parent)
    assert contents(file.parent) == before


def test_a_killed_printer_goes_on_from_its_log(connect, killed):
    assert connect("hasar-715f", state=killed.parent).ok(*SALE) == "00000032"


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda file: os.truncate(file, 65536), "its end is missing"),
        (lambda file: os.truncate(file, 0), "it is empty"),
        (lambda file: file.unlink(), "is missing, but its log is there"),
        (spoil_a_page_of_documents, "is damaged"),
    ],
)
def test_a_log_hides_no_damage_and_is_left_untouched(connect, killed, spoil, message):
    spoil(killed)
    before = kept(killed.parent)
    with pytest.raises(StoreError, match=message):
        connect("hasar-715f", state=killed.parent)
    assert kept(killed.parent) == before


def test_a_log_is_not_written_into_an_edited_store(connect, killed):
    overwrite(killed, b'"3630', b'"3631')
    before = kept(killed.parent)
    wire = connect("hasar-715f", state=killed.parent)
    assert "record 2" in wire.controller.damage
    wire.close()
    assert kept(killed.parent) == before


def test_verify_reads_the_whole_file(file):
    spoil_a_page_of_documents(file)
    result = invoke("memory", "verify", "--state", file.parent)
    assert (result.exit_code, "file is DAMAGED" in result.output) == (1, True)


def test_a_file_or_a_read_only_folder_is_named_as_such(connect, file, monkeypatch):
    with pytest.raises(StoreError, match=r"as a state folder: it is a file\.$"):
        connect("hasar-715f", state=file)
    monkeypatch.setattr(os, "access", lambda *_: False)  # permissions do not stop root
    with pytest.raises(StoreError, match="it is read-only"):
        connect("hasar-715f", state=file.parent)


def test_one_printer_at_a_time(connect, file):
    first = connect("hasar-715f", state=file.parent)
    with pytest.raises(StoreError, match="in use"):
        connect("hasar-715f", state=file.parent)
    assert first.ok(*SALE) == "00000003"
    with pytest.raises(StoreError, match="would erase"):
        first.controller.reset()


def test_a_full_disk_gives_an_error_status_and_no_damage(connect, file):
    wire = connect("hasar-715f", state=file.parent)
    wire.ok(*SELLING)
    database = wire.controller.store._database
    database.execute("PRAGMA max_page_count = 1")  # SQLite keeps it at the present size
    sold = 1
    while (reply := reply_in(wire.write(wire.frame(item("1.00")) + ACK))) == "C080|3600":
        sold += 1
    assert reply == "C080|B602"
    database.execute("PRAGMA max_page_count = 100000")
    assert wire.resend() == "C080|3600"
    wire.restart()
    assert wire.controller.damage is None
    assert wire.ok(SUBTOTAL).startswith(f"{sold + 1}.000|")


def test_only_recent_exchanges_are_kept(connect):
    wire = connect("hasar-715f")
    for _ in range(EXCHANGES_KEPT + 200):
        wire.write(wire.frame("59") + ACK)
    assert wire.controller.journal.exchanges(limit=1)[0].id == 201


def test_old_exchanges_go_whether_or_not_they_were_read(connect):
    wire = connect("hasar-715f")
    wire.ok(*SALE)
    assert len(wire.controller.journal.exchanges()) == 3
    for _ in range(EXCHANGES_KEPT + 247):
        wire.write(wire.frame("59") + ACK)
    assert [each.id for each in wire.controller.journal.exchanges()] == list(range(201, EXCHANGES_KEPT + 251))
    assert journal_damage(wire.controller.store) is None


@pytest.mark.parametrize("model", ONE_PER_FAMILY)
@pytest.mark.parametrize("share_read", [0, 0.05])
def test_a_store_in_memory_reads_as_one_in_a_folder_whenever_it_is_read(connect, tmp_path, model, share_read):
    def everything(wire):
        journal = wire.controller.journal
        working = journal.reader.working()
        last = working.body, working.request, working.reply
        return last, journal.open_document(), journal.documents(), journal.exchanges(), journal.records()

    chance, (usual, rest) = random.Random(1), repertoire(model)
    # Not the signed download: each printer has a key of its own.
    others = [each for each in usual + rest if not each.startswith("76|")]
    lazy, stored = connect(model), connect(model, state=tmp_path)
    sale = lazy.controller.family.sample_sale(lazy.controller.profile)
    for _ in range(80):
        for command in [*sale, *chance.choices(others, k=2)]:
            for wire in (lazy, stored):
                wire.write(wire.frame(command) + ACK)
            if chance.random() < share_read:
                assert everything(lazy) == everything(stored)
    assert everything(lazy) == everything(stored)
    assert journal_damage(lazy.controller.store) is None
