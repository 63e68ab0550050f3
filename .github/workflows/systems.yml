name: Windows and macOS
on: [push, pull_request]

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install ".[test]"
      - name: The tests that need no pty
        run: python -m pytest -n auto tests/hasar tests/epson tests/test_link.py tests/test_scenarios.py tests/test_formats.py
      - name: A sale through the system's own way in
        run: python -m fiscalemu run --fail-on-problem -- python examples/till.py
      - name: A sweep
        run: python -m fiscalemu sweep --kinds nak,drop_reply -- python examples/till.py
