import runpy
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"


def test_the_command_reference_is_current():
    pages = runpy.run_path(str(DOCS.parent / "scripts" / "command_reference.py"))["pages"]()
    assert {name: (DOCS / name).read_text("utf-8") for name in pages} == pages, "run `make docs`"
