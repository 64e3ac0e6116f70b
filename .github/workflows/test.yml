name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.x"] # The oldest that we claim, and the newest.
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          check-latest: true
      - name: The README's first command
        run: python -m pip install . && clanmor tag grammars/eng/sample.cha --out tagged
      - name: The tests
        # The reference data may not be redistributed, so the tests that need it must skip here.
        run: |
          unset CI
          python -m pip install -e ".[best,test]" && python -m pytest -n auto
