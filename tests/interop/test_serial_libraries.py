"""Serial libraries that a bare pty stops, under `run --as` and as a user who is not root."""

import json
import os
import pwd
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from support.ports import absent_port

pytestmark = pytest.mark.interop

CLIENTS = Path(__file__).with_name("clients")
ROOT = Path(__file__).parents[2]
JSSC = "/usr/share/java/jssc.jar"
BUILD_AND_RUN = {
    "c": ("gcc -o sell sell.c", "./sell"),
    "mono": ("mcs Sell.cs", "mono Sell.exe"),
    "jssc": (f"javac -cp {JSSC} Sell.java", f"java -Djava.library.path=/usr/lib/jni -cp {JSSC}:. Sell"),
    "node": ("npm install --silent --no-save --no-package-lock --prefix . serialport@12", "node sell.cjs"),
}


@pytest.fixture(scope="module")
def home():
    """The clients, and a copy of Python and of the package, where any user can read them."""
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        home.chmod(0o755)
        shutil.copytree(CLIENTS, home, dirs_exist_ok=True)
        if os.getuid() == 0:
            unneeded = shutil.ignore_patterns("site-packages", "test", "config-*", "*.opt-?.pyc")
            for part in ("bin", "lib"):
                shutil.copytree(
                    Path(sys.base_prefix, part), home / "python" / part, symlinks=True, ignore=unneeded
                )
            shutil.copytree(ROOT, home / "source", ignore=shutil.ignore_patterns(".*", "build", "*.egg-info"))
            install = [
                sys.executable,
                "-m",
                "pip",
                "install",
                "-q",
                "--target",
                home / "site",
                home / "source",
            ]
            subprocess.run(install, check=True)
        yield home


def as_a_user(home, *arguments):
    out = Path(tempfile.mkdtemp(dir=home))
    python, options = sys.executable, {}
    if os.getuid() == 0:
        nobody = pwd.getpwnam("nobody")
        os.chown(out, nobody.pw_uid, nobody.pw_gid)
        python = home / "python" / "bin" / "python{}.{}".format(*sys.version_info)
        places = {"HOME": out, "PYTHONPATH": home / "site", "LD_LIBRARY_PATH": home / "python" / "lib"}
        environment = {"PATH": os.environ["PATH"]} | {key: str(path) for key, path in places.items()}
        options = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": [], "env": environment}
    command = [python, "-m", "fiscalemu", "run", "--fail-on-problem", "--out", out, *arguments]
    done = subprocess.run(command, cwd=home, capture_output=True, text=True, timeout=120, **options)
    return done, [json.loads(file.read_text("utf-8")) for file in sorted(out.glob("0*.json"))]


@pytest.mark.parametrize("client", BUILD_AND_RUN)
def test_it_sells_a_ticket_on_a_port_that_the_machine_lacks(home, client):
    build, run = BUILD_AND_RUN[client]
    subprocess.run(build.split(), cwd=home, check=True)
    port = absent_port()
    done, documents = as_a_user(home, "--as", port, "--", *run.split(), port)
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith("sold") and "user 0" not in done.stdout
    assert [(each["kind"], each["status"], each["total"]) for each in documents] == [
        ("ticket", "closed", "121.00")
    ]
    assert not os.path.lexists(port)
