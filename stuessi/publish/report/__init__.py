"""Calculation reports."""

from stuessi.core.helper import HELPER


def prepare_to_draw() -> None:
    """Call it before the slow imports of a report, so that the helper makes its own meanwhile."""
    HELPER.start("stuessi.plots", "stuessi.publish.report.figures", "matplotlib.pyplot")
