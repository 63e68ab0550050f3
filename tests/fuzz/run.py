"""Fuzzes our parsers with atheris. `run.py` does them all; `run.py TARGET [RUNS]` one.

An input that crashes or hangs is left in build/fuzz/.
"""

import subprocess
import sys
from pathlib import Path

TESTS = Path(__file__).parents[1]
RUNS = {"frames": 200_000, "fields": 200_000, "transcripts": 300_000, "packets": 300_000, "bodies": 200_000}


def fuzz(name, runs):
    import atheris

    sys.path.insert(0, str(TESTS))
    from support.fuzz_targets import TARGETS, seeds

    work = TESTS.parent / "build" / "fuzz" / name
    work.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds(TARGETS[name])):
        TARGETS[name](seed)  # which imports the brands
        (work / f"seed-{number}").write_bytes(seed)
    _instrument(atheris)
    options = [f"-runs={runs}", "-seed=1", "-timeout=10", "-max_len=4096", f"-artifact_prefix={work}-"]
    atheris.Setup([sys.argv[0], str(work), *options], TARGETS[name])
    atheris.Fuzz()


def _instrument(atheris):
    """Our own functions only: following SQLAlchemy's would be slow, and lead nowhere."""
    import gc
    import types

    for function in gc.get_objects():
        if isinstance(function, types.FunctionType) and str(function.__module__).startswith("fiscalemu."):
            atheris.instrument_func(function)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        fuzz(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else RUNS[sys.argv[1]])
    else:
        for name in RUNS:
            subprocess.run([sys.executable, __file__, name], check=True)
        print(f"{sum(RUNS.values()):,} inputs: no crash and no hang")
