"""Release 0.1, taken from the repository's history, to be measured beside the present code."""

import compileall
import io
import subprocess
import sys
import tarfile
from pathlib import Path

COMMIT = "cdab1ec"
ROOT = Path(__file__).parents[1]
_FOLDERS = ("emulator", "fiscal_memory", "models", "render")


def serve_release(*options: object) -> list[str]:
    home = ROOT / "build" / f"release-{COMMIT}"
    package = home / "fiscalemu"
    if not (package / "__init__.py").exists():
        archive = subprocess.check_output(["git", "archive", COMMIT, *_FOLDERS], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(package, filter="data")
        compileall.compile_dir(package, quiet=1)
        (package / "__init__.py").touch()  # a regular package, which hides the installed one
    program = (
        f"import sys; sys.path.insert(0, {str(home)!r}); from fiscalemu.emulator.cli import main; main()"
    )
    return [sys.executable, "-c", program, "serve", "--json", *map(str, options)]
