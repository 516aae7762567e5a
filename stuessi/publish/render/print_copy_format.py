"""The names that `print_copy` and the readers of its files share. This imports no Sphinx."""

import re

FOLDER = "print"
"""Beside ``html``. It holds ``pages/NAME.json``, ``stills/`` and ``book.json``."""
PLACE = re.compile(r"stuessi-place-(\d+)")
"""The mark of a block, as a class or a comment, with its number among the page's places."""
STILL = re.compile(r"stuessi-still-(\w+)")
"""The mark of an output that a script draws, with the name of the picture that it also holds."""
