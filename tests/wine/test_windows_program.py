"""A Win32 program on COM1, under Wine."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from support.program import execute

pytestmark = pytest.mark.wine


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """A new prefix, whose COM1 is no device of the machine."""
    folder = tmp_path_factory.mktemp("wine")
    environment = os.environ | {"WINEPREFIX": str(folder / "prefix"), "WINEDEBUG": "-all"}
    subprocess.run(
        ["x86_64-w64-mingw32-gcc", "-o", folder / "sell.exe", Path(__file__).with_name("sell.c")], check=True
    )
    nowhere = ["reg", "add", r"HKLM\Software\Wine\Ports", "/v", "COM1", "/d", str(folder / "nowhere"), "/f"]
    for command in (["wine", *nowhere], ["wineserver", "-w"]):
        subprocess.run(command, env=environment, check=True, capture_output=True, timeout=300)
    yield folder, environment
    subprocess.run(["wineserver", "-k"], env=environment)


def ports_of(prefix):
    links = {link.name: os.readlink(link) for link in (prefix / "dosdevices").iterdir()}
    return links, [line for line in (prefix / "system.reg").read_text().splitlines() if "COM1" in line]


@pytest.mark.parametrize("name", ["COM1", r"\\.\COM1"])
def test_it_sells_and_the_prefix_keeps_its_ports(prefix, tmp_path, name):
    folder, environment = prefix
    subprocess.run(["wine", "cmd", "/c", "exit"], env=environment, check=True, capture_output=True)
    subprocess.run(["wineserver", "-w"], env=environment)
    before = ports_of(folder / "prefix")
    options = ("--as", "COM1", "--fail-on-problem", "--out", tmp_path)
    done = execute("run", *options, "--", "wine", folder / "sell.exe", name, env=environment)
    assert (done.returncode, done.stdout.strip()) == (0, "sold"), done.stderr
    assert json.loads((tmp_path / "000001-ticket.json").read_text())["total"] == "121.00"
    subprocess.run(["wineserver", "-w"], env=environment)
    assert ports_of(folder / "prefix") == before
