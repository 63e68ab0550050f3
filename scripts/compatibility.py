"""Runs the tests in an environment of its own: `lowest` dependencies, or the `newest` Python at hand."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return [requirement.replace(">=", "==") for requirement in project["dependencies"]]


def newest_python() -> str:
    """On the path, or among pyenv's."""
    folders = [Path(folder) for folder in os.get_exec_path()]
    if shutil.which("pyenv"):
        folders += Path(subprocess.check_output(["pyenv", "root"], text=True).strip()).glob("versions/*/bin")
    found = [
        (int(named[1]), str(file))
        for folder in folders
        for file in folder.glob("python3.*")
        if (named := re.fullmatch(r"python3\.(\d+)", file.name)) and folder.name != "shims"
    ]
    return max([*found, (sys.version_info.minor, sys.executable)])[1]


def main() -> int:
    which, *arguments = sys.argv[1:]
    python, pins = {"lowest": (sys.executable, lowest_versions()), "newest": (newest_python(), [])}[which]
    home = ROOT / "build" / which
    subprocess.run([python, "-m", "venv", home], check=True)
    install = [home / "bin" / "pip", "install", "--quiet", "--editable", ".[test]", *pins]
    subprocess.run(install, cwd=ROOT, check=True)
    subprocess.run([home / "bin" / "python", "-m", "compileall", "-q", "emulator"], cwd=ROOT, check=True)
    return subprocess.run([home / "bin" / "pytest", "-n", "auto", *arguments], cwd=ROOT).returncode


if __name__ == "__main__":
    sys.exit(main())
