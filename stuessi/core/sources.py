"""Where the package's own files are."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]

SOURCES = PACKAGE / "_sources" if (PACKAGE / "_sources").is_dir() else PACKAGE.parent
"""The folder with the book and the examples: inside an installed wheel, or the checkout."""
