# Copy to .github/workflows/. requirements-test.txt names pytest and fiscalemu (a wheel or a git URL).
name: Fiscal printer tests
on: [push, pull_request]

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v4
        with:
          node-version: "20"
      - run: pip install -r requirements-test.txt
      - name: Python, with a new printer for each test
        run: pytest
      - name: Node, with one printer for the run
        run: fiscalemu run --tcp 0 --fail-on-problem --out paper --record paper/session.txt -- node sale.mjs
      - name: Keep the paper and the conversation of a failed run
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: paper
          path: paper
