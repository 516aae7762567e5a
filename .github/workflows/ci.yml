name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: bash .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: book
          path: |
            _build/html
            _build/stuessi.pdf
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _build/html

  # To publish, choose "GitHub Actions" under Settings > Pages, and set the repository variable
  # PUBLISH to true.
  publish:
    if: >-
      vars.PUBLISH == 'true' && github.event_name == 'push' &&
      github.ref_name == github.event.repository.default_branch
    needs: check
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    concurrency: pages
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4

  elsewhere:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, python: "3.11", pins: -c constraints.txt }
          - { os: macos-latest, python: "3.11", pins: -c constraints.txt }
          - { os: ubuntu-latest, python: "3.x" } # the newest Python, with the newest libraries
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: pip install ${{ matrix.pins }} -e ".[book,test]"
      - run: pytest -n auto --dist loadfile
      - run: stuessi check
      - run: stuessi book
