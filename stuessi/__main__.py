"""``python -m stuessi`` is the ``stuessi`` command."""

from stuessi.cli import app

app(prog_name="stuessi")
