"""Requests that wait, and what must not wait for them."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import httpx
import pytest

from fiscalemu.emulator.control.watch import Watch
from fiscalemu.emulator.core.document import Document
from support.control import PATIENCE, client, sell, serving


@pytest.fixture
def pool():
    with ThreadPoolExecutor(1) as executor:
        yield executor


@pytest.fixture
def ask(pool, monkeypatch):
    """Makes a request on another thread, and returns its future once it has looked and found nothing."""
    looked, until = threading.Event(), Watch.until

    def telling(self, look, *rest):
        async def look_and_tell():
            found = await look()
            looked.set()
            return found

        return until(self, look_and_tell, *rest)

    def start(api, path, **query):
        monkeypatch.setattr(Watch, "until", telling)
        answer = pool.submit(api.get, path, params={"wait": 300, **query})
        assert looked.wait(PATIENCE)
        return answer

    return start


def test_waiting_for_the_next_document_of_a_kind(api, wire, ask):
    sell(wire)
    answer = ask(api, "/documents", after=1, kind="ticket")
    wire.ok("39|X")
    sell(wire)
    assert [document["id"] for document in answer.result().json()] == [3]


def test_waiting_for_one_document(api, wire, ask):
    answer = ask(api, "/documents/latest.txt")
    sell(wire, "Harina")
    assert "Harina" in answer.result().text


def test_waiting_for_a_rejection(api, wire, ask):
    answer = ask(api, "/exchanges", accepted=False)
    wire.send("2A")
    wire.send("45")
    assert [exchange["opcode"] for exchange in answer.result().json()] == ["45"]


def test_a_wait_that_runs_out(api):
    assert api.get("/documents", params={"wait": 0.05}).json() == []
    assert api.get("/documents/latest", params={"wait": 0.05}).status_code == 404


def test_changes_tell_of_a_command_and_of_a_reset(api, wire, ask):
    first = api.get("/changes").json()
    assert api.get("/changes", params={"since": first["revision"], "wait": 0.05}).json() == first
    answer = ask(api, "/changes", since=first["revision"])
    wire.ok("2A")
    second = answer.result().json()
    assert second["revision"] != first["revision"] and second["run"] == first["run"]
    api.post("/reset")
    assert api.get("/changes").json()["run"] != first["run"]


def test_a_waiting_client_does_not_hold_up_the_servers_end(connect, ask, caplog):
    with serving({"default": connect("hasar-715f")}) as url:
        api = client(url)
        answer = ask(api, "/documents")
    with closing(api), pytest.raises(httpx.TransportError):
        answer.result()
    assert not caplog.records  # uvicorn logs a request that it had to cancel


@pytest.mark.parametrize(("path", "slow"), [("/documents/1.png", "png"), ("/documents", "to_json")])
def test_the_line_is_answered_during_a_slow_read(api, wire, pool, monkeypatch, path, slow):
    sell(wire)
    started, may_end, work = threading.Event(), threading.Event(), getattr(Document, slow)

    def held_up(*arguments):
        started.set()
        assert may_end.wait(PATIENCE), "the command waited for this read"
        return work(*arguments)

    monkeypatch.setattr(Document, slow, held_up)
    answer = pool.submit(api.get, path)
    assert started.wait(PATIENCE)
    wire.ok("2A")
    assert api.get("/clock").status_code == 200
    may_end.set()
    assert answer.result().status_code == 200
