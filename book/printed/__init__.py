"""What the five papers print, and our values for it. ``docs/authors.md`` gives the format."""

from pathlib import Path

PAPERS = sorted(Path(__file__).parent.glob("*.toml"), key=lambda path: path.stem[-4:])
"""The ledgers, by year."""
