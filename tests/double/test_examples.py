"""The examples, and the snippets of the pages about testing, run as their readers would run them."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from fiscalemu.emulator.config.files import read_plans
from fiscalemu.emulator.serving.server import Server
from support.program import ON_PATH, execute, invoke

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
PAGES = ("pytest", "other-languages", "cli", "configuration", "faults", "sweeps", "nothing-happens")


def snippets(language, *pages):
    text = "".join((ROOT / "docs" / f"{page}.md").read_text("utf-8") for page in pages or PAGES)
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def test_the_python_example_and_snippets_pass(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    for number, snippet in enumerate(snippets("python")):
        (tmp_path / f"test_snippet_{number}.py").write_text(snippet, "utf-8")
    command = [sys.executable, "-m", "pytest", "-v", "--strict-markers"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stdout
    assert "not_charged_twice PASSED" in result.stdout
    assert "test_snippet_0.py::test_a_sale PASSED" in result.stdout


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node")
def test_the_node_example_passes():
    result = execute("run", "--tcp", "0", "--fail-on-rejection", "--", "node", EXAMPLES / "sale.mjs")
    assert result.returncode == 0, result.stderr
    assert "Ticket 00000001 was charged once." in result.stdout


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
def test_the_shell_snippet_passes():
    (script,) = (each for each in snippets("sh", "other-languages") if "curl" in each)
    result = execute("run", "--fail-on-rejection", "--", "sh", "-ec", script, env=os.environ | ON_PATH)
    assert result.returncode == 0, result.stderr
    assert "the reply is damaged" in result.stderr


def test_every_config_starts(tmp_path):
    started = []
    for text in (*snippets("toml"), (EXAMPLES / "shop.toml").read_text("utf-8")):
        (tmp_path / "shop.toml").write_text(text, "utf-8")
        with closing(Server(read_plans(tmp_path / "shop.toml", {}))) as server:
            started.append([served.controller.printer.owner.point_of_sale for served in server.printers])
    assert started == [[12], [1, 2], [1, 2, 3]]


def test_the_transcript_holds(tmp_path):
    (tmp_path / "case.txt").write_text(*snippets("text", "cli"), "utf-8")
    assert invoke("replay", tmp_path / "case.txt").output == "1 of 1 cases hold.\n"
