name: Book

on: [push, pull_request]

permissions:
  contents: read

jobs:
  book:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # Stuessi is not on PyPI. The repository variable STUESSI says where it is: a git+https
      # address with a tag, or the address of a wheel.
      - run: pip install "stuessi[book] @ ${STUESSI:?set the repository variable STUESSI}"
        env:
          STUESSI: ${{ vars.STUESSI }}
      - run: stuessi check
      - run: stuessi book
      - uses: actions/upload-artifact@v4
        with:
          name: book
          path: _build
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _build/html

  # To publish, choose "GitHub Actions" under Settings > Pages, and set the repository variable
  # PUBLISH to true.
  publish:
    if: >-
      vars.PUBLISH == 'true' && github.event_name == 'push' &&
      github.ref_name == github.event.repository.default_branch
    needs: book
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
