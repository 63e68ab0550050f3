PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
READY := .venv/.ready
FOLDERS := emulator fiscal_memory models render

.PHONY: run test lint interop wine browser installed lowest newest mutants soak fuzz bench bench-long docs pictures

run: $(INSTALLED)
	$(BIN)/fiscalemu serve --out out --http 0

test: $(READY)
	$(BIN)/pytest -n auto

# mypy needs the folders in the shape in which they are installed.
lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	mkdir -p build/types/fiscalemu
	for folder in $(FOLDERS); do ln -sfn ../../../$$folder build/types/fiscalemu/$$folder; done
	MYPYPATH=build/types $(BIN)/mypy -p fiscalemu

# pyfiscalprinter runs on Python 2.7 only.
PYTHON2 ?= env PYENV_VERSION=2.7.18 python2.7
build/interop/.ready:
	$(PYTHON2) -m pip install --quiet --no-warn-conflicts --target build/interop pyfiscalprinter==1.0 pyserial==3.5
	touch $@

interop: $(READY) build/interop/.ready
	PYTHON2="$(PYTHON2)" $(BIN)/pytest -m interop tests/interop

wine: $(READY)
	$(BIN)/pytest -m wine tests/wine

browser: $(READY)
	$(BIN)/pytest -m browser tests/browser

# Installs the last commit in new virtual environments.
installed: $(READY)
	$(BIN)/pytest -m installed tests/test_packaging.py

lowest:
	$(PYTHON) scripts/compatibility.py lowest

newest:
	$(PYTHON) scripts/compatibility.py newest

mutants: $(READY)
	$(BIN)/python scripts/mutants.py

soak: $(READY)
	SOAK_KILLS=500 $(BIN)/pytest -n auto tests/test_soak.py

fuzz: $(READY)
	$(BIN)/pip install --quiet --editable '.[fuzz]'
	$(BIN)/python tests/fuzz/run.py

# Compiled first, as pip does when it installs a wheel.
bench: $(READY)
	$(BIN)/python -m compileall -q $(FOLDERS)
	$(BIN)/python benchmarks/run.py

bench-long: $(READY)
	$(BIN)/python benchmarks/run.py --long

docs: $(READY)
	$(BIN)/python scripts/command_reference.py

pictures: $(READY)
	$(BIN)/python scripts/pictures.py
	$(BIN)/python scripts/inspector_picture.py

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	$(BIN)/python -m compileall -q $(FOLDERS)
	touch $@

$(READY): $(INSTALLED)
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
