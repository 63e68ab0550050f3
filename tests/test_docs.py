"""The README and the docs are true: their links lead somewhere, and their commands run."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from fiscalemu.emulator.cli import app
from support.program import eventually
from support.served import PATIENCE, PROGRAM

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
ENVIRONMENT = os.environ | {"PATH": f"{Path(PROGRAM).parent}{os.pathsep}{os.environ['PATH']}"}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def shell(script, folder):
    options = {
        "cwd": folder,
        "env": ENVIRONMENT,
        "capture_output": True,
        "text": True,
        "timeout": 2 * PATIENCE,
    }
    return subprocess.run(["sh", "-ec", script], **options)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@each_page
def test_links_lead_somewhere(page):
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', page.read_text("utf-8")):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@each_page
def test_commands_and_make_targets_exist(page):
    text = page.read_text("utf-8")
    for target in re.findall(r"(?:`|^)make (\w+)", text, re.MULTILINE):
        assert f"\n{target}:" in (ROOT / "Makefile").read_text()
    for line in re.findall(
        r"(?:`|^|\$ )fiscalemu ([a-z][^`\n]*)", "\n".join(re.findall(r"`[^`]+`", text)), re.MULTILINE
    ):
        command, words = typer.main.get_command(app), shlex.split(line.split(" -- ")[0], comments=True)
        while words and hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        options = {name for parameter in command.params for name in parameter.opts}
        assert {word for word in words if word.startswith("--")} <= options, line


def test_the_readme_s_test_passes(tmp_path):
    (tmp_path / "test_readme.py").write_text(*blocks(ROOT / "README.md", "python"))
    assert "1 passed" in shell(f"{shlex.quote(sys.executable)} -m pytest", tmp_path).stdout


def test_getting_started(tmp_path):
    page = ROOT / "docs" / "getting-started.md"
    serve, sell, reject, close = blocks(page, "sh")
    with subprocess.Popen(
        shlex.split(serve), cwd=tmp_path, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            eventually((tmp_path / "printer").exists)
            sold, rejected, closed = (shell(script, tmp_path) for script in (sell, reject, close))
        finally:
            server.terminate()
        shown = " ".join(server.stdout.read().split())
    assert (sold.returncode, rejected.returncode, closed.returncode) == (0, 1, 0)
    assert "CAMBIO79.00" in sold.stdout.replace(" ", "")
    assert "8610" in rejected.stdout
    assert blocks(page, "text")[0].strip() in shown
    assert "121.00" in closed.stdout
    assert (tmp_path / "paper" / "000002-z-report.png").exists()


def test_a_technician_s_work(tmp_path):
    done = shell(*blocks(ROOT / "docs" / "state.md", "sh"), tmp_path)
    assert done.returncode == 0, done.stderr
    assert "MAC EN PROCESO" in done.stdout
