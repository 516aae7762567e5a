"""The palette, the type and the size of every figure.

The colours are Okabe and Ito's, which colour-blind readers can tell apart. Each theory also has
its own dashes, for print.
"""

from contextlib import AbstractContextManager, suppress
from functools import cache
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib import font_manager
from matplotlib.axes import Axes

INK = "#1a1a1a"
GREY = "#737373"
PALE = "#d9d9d9"
BLUE = "#0072b2"
RED = "#d55e00"
GREEN = "#009e73"
PURPLE = "#cc79a7"
ORANGE = "#e69f00"
SKY = "#56b4e9"

WIDTH = 6.2
"""The width of the PDF's text, in inches. Figures are drawn at the size at which they print."""

_FIRST_ORDER = {"color": GREY, "linestyle": ":"}
_DEFLECTION_THEORY = {"color": BLUE, "linestyle": "--"}
THEORIES: dict[str, dict[str, Any]] = {
    "elastic": _FIRST_ORDER,
    "classical": _DEFLECTION_THEORY,
    "melan": _DEFLECTION_THEORY,
    "deflection": _DEFLECTION_THEORY,
    "hawranek": {"color": PURPLE, "linestyle": (0, (4, 1, 1, 1, 1, 1))},
    "rode": {"color": GREEN, "linestyle": "-."},
    "improved": {"color": RED, "linestyle": (0, (7, 1.2))},
    "exact": {"color": INK, "linestyle": "-"},
}
"""How each theory is drawn. The three names of the deflection theory share one line."""

PRINTED: dict[str, Any] = {
    "linestyle": "none",
    "marker": "o",
    "color": INK,
    "markerfacecolor": "white",
    "zorder": 5,
}
"""How a number from a paper is drawn."""

SERIES = cycler(color=[INK, ORANGE, SKY, PURPLE, GREY]) + cycler(
    linestyle=["-", "--", "-.", ":", "-"]
)
"""Lines that are no theories."""

_FURTHER_DASHES = [(0, (7, 1.2)), (0, (4, 1, 1, 1, 1, 1)), ":"]
COMBINATIONS = [
    *SERIES,
    *({"color": c, "linestyle": d} for d in _FURTHER_DASHES for c in (BLUE, RED, GREEN)),
]
"""The lines of so many load combinations."""

SETTINGS: dict[Any, Any] = {
    "figure.figsize": (WIDTH, 3.0),
    "figure.constrained_layout.use": True,
    "figure.facecolor": "white",
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "font.size": 9.5,
    "mathtext.fontset": "stix",
    "axes.prop_cycle": SERIES,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#ececec",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "legend.fontsize": 9,
    "xtick.labelsize": 8.5,
    "ytick.labelsize": 8.5,
    "savefig.dpi": 200,
    "svg.hashsalt": "stuessi",
}


def styled(text: str = "") -> AbstractContextManager[None]:
    """The style, for one drawing, leaving the user's own settings as they were.

    If the usual fonts lack a part of the user's `text`, one of the system's stands in.
    """
    fonts = [*SETTINGS["font.family"], *_stand_ins(text)]
    return mpl.rc_context(SETTINGS | {"font.family": fonts, "text.usetex": False})


@cache
def _stand_ins(text: str) -> list[str]:
    lacking = {ord(letter) for letter in text if not letter.isascii()}
    names = []
    fonts = font_manager.fontManager.ttflist
    for font in sorted(fonts, key=lambda font: font.name not in SETTINGS["font.family"]):
        if lacking and font.style == "normal" and not font.name.startswith("Last Resort"):
            with suppress(OSError, RuntimeError):
                found = lacking & font_manager.get_font(font.fname).get_charmap().keys()
                if found:
                    lacking -= found
                    names.append(font.name)
    return names


def zero_line(ax: Axes) -> None:
    """The axis of the member under a diagram."""
    ax.axhline(0, color=GREY, linewidth=0.6, linestyle="-", zorder=1)


def downwards(ax: Axes) -> None:
    """Draw positive values below the axis, which puts moments on the tension side."""
    ax.yaxis.set_inverted(True)
