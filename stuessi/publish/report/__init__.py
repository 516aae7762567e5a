"""Calculation reports."""

import tomllib
from pathlib import Path

METHODS = tomllib.loads(Path(__file__).with_name("methods.toml").read_text("utf-8"))
"""For each kind of structure, its signs and its method in words."""
