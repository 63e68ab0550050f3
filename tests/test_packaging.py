import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from support.hasar import SALE
from support.served import PtyHost, Served

ROOT = Path(__file__).parents[1]
FOLDERS = ("emulator", "fiscal_memory", "models", "render")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from a copy, so that nothing left over from another build gets in."""
    source = tmp_path_factory.mktemp("source")
    for folder in (*FOLDERS, "launcher"):
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "setup.py", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation"]
    subprocess.run(build, cwd=source, check=True, capture_output=True)
    return next((source / "dist").glob("*.whl"))


def test_the_wheel_holds_every_file_under_one_namespace(wheel):
    source = wheel.parents[1]
    files = {file for folder in FOLDERS for file in (source / folder).rglob("*") if file.is_file()}
    with zipfile.ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert packed == {f"fiscalemu/{file.relative_to(source).as_posix()}" for file in files} | {
        "fiscalemu/__main__.py"
    }


@pytest.mark.installed
@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_it_serves_and_prints_beside_a_project_s_own_models(request, tmp_path, origin):
    requirement = request.getfixturevalue("wheel") if origin == "wheel" else f"git+{ROOT.as_uri()}"
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    subprocess.run([tmp_path / "venv/bin/pip", "install", "--quiet", requirement], check=True, cwd=tmp_path)
    (tmp_path / "models.py").write_text("raise SystemExit('the wrong models were imported')")

    options = {
        "program": tmp_path / "venv/bin/fiscalemu",
        "cwd": tmp_path,
        "env": {"PYTHONPATH": str(tmp_path)},
    }
    with Served("hasar-715f", "--out", "out", **options) as served, PtyHost(served.port) as host:
        assert host.send(*SALE) == "C080|0600|00000001"
    assert "Yerba" in (tmp_path / "out/000001-ticket.txt").read_text("utf-8")
    assert (tmp_path / "out/000001-ticket.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.installed
def test_an_old_pytest_runs_other_tests_and_reports_on_the_printer(wheel, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    subprocess.run([tmp_path / "venv/bin/pip", "install", "--quiet", wheel, "pytest==6.2.5"], check=True)
    (tmp_path / "test_till.py").write_text(
        "def test_unrelated(): pass\n"
        f"def test_sale(fiscal_printer): assert all(fiscal_printer.send(each).accepted for each in {SALE})\n"
        "def test_mistake(fiscal_printer): assert fiscal_printer.send('45').accepted\n"
    )
    # anyio comes with the web server, and its own plugin needs pytest 7.
    command = [tmp_path / "venv/bin/pytest", "-q", "-p", "no:anyio"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "1 failed, 2 passed" in report
    assert "CloseFiscalReceipt (0x45): not allowed while no document is open" in report
