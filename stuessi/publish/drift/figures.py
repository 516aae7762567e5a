"""A matplotlib figure as series: every visible artist of every axes, or else its name."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib import category, ticker
from matplotlib.artist import Artist
from matplotlib.axes._base import _AxesBase
from matplotlib.axis import Axis
from matplotlib.collections import Collection
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.spines import Spine
from matplotlib.text import Text

from stuessi.publish.drift.artists import LOOKS, Data, UnknownArtistError, data_of
from stuessi.publish.drift.series import (
    GREAT_DEPTH,
    LONGEST_DRAWN,
    LONGEST_SHOWN,
    USUAL_DEPTH,
    Reading,
    Series,
    series_of,
)

MOST_APART = 12
"""More lines than these in one axes are taken together, as shapes and texts always are."""

_FAMILIES = {Line2D: "line", Patch: "shape", Collection: "collection", Text: "text"}


def read_figure(figure: FigureBase) -> Reading:
    """If an artist is of an unknown kind, the figure's picture is to be compared as well."""
    reading = Reading("figure")
    count = 0
    for holder in _holders(figure):
        name = "figure"
        if isinstance(holder, _AxesBase):
            count += 1
            name = f"axes {count}"
        for part, data in _contents(holder, reading).items():
            for key, values in data.items():
                if np.size(values):
                    reading.series.append(_series(f"{name}, {part}, {key}", key, values, holder))
    reading.partial = bool(reading.omitted)
    return reading


def _children(holder: Any) -> list[Any]:
    children = [*holder.get_children(), *getattr(holder, "parasites", [])]
    return [child for child in dict.fromkeys(children) if child.get_visible()]


def _holders(holder: Any) -> Iterator[Any]:
    """The figure, its subfigures, their axes and the insets of those."""
    yield holder
    for child in _children(holder):
        if isinstance(child, FigureBase | _AxesBase):
            yield from _holders(child)


def _contents(holder: Any, reading: Reading) -> dict[str, Data]:
    """The data of the artists directly in a figure or axes, one by one or by family."""
    families: dict[str, list[tuple[Artist, Data]]] = defaultdict(list)
    for artist in _children(holder):
        if _is_frame(artist, holder):
            continue
        try:
            families[_family(artist)].append((artist, data_of(artist)))
            known = type(artist).draw.__module__.startswith(("matplotlib", "mpl_toolkits"))
        except (UnknownArtistError, TypeError, ValueError):
            known = False
        if not known:
            reading.omitted.append(f"the data of a {type(artist).__name__}, but for its picture")

    contents = {"frame": _frame(holder)}
    sketch = isinstance(holder, _AxesBase) and not _shows_axes(holder)
    for family, members in families.items():
        all_data = [data for _, data in members]
        if family in ("shape", "text") or sketch or len(members) > MOST_APART:
            contents[f"{family}s"] = _joined(all_data)
            continue
        looks = [{LOOKS: data.pop(LOOKS, [])} for data in all_data]
        for number, (artist, data) in enumerate(members, start=1):
            label = str(artist.get_label())
            named = label and not label.startswith("_")
            contents[f"{family} {number} ({label})" if named else f"{family} {number}"] = data
        contents[f"{family}s"] = _joined(looks)
    return contents


def _family(artist: Artist) -> str:
    for kind, name in _FAMILIES.items():
        if isinstance(artist, kind):
            return name
    return type(artist).__name__


def _joined(all_data: list[Data]) -> Data:
    joined: dict[str, list[Any]] = defaultdict(list)
    for data in all_data:
        for key, values in data.items():
            joined[key].append(np.ma.ravel(values))
    return {key: np.ma.concatenate(parts) for key, parts in joined.items()}


def _titles(holder: Any) -> list[str]:
    if isinstance(holder, FigureBase):
        return [holder.get_suptitle(), holder.get_supxlabel(), holder.get_supylabel()]
    return [child.get_text() for child in _children(holder) if _is_title(child, holder)]


def _is_title(artist: Artist, holder: Any) -> bool:
    if not isinstance(artist, Text):
        return False
    if isinstance(holder, FigureBase):
        return artist.get_text() in _titles(holder)
    return artist not in holder.texts


def _is_frame(artist: Artist, holder: Any) -> bool:
    """Whether `_frame` or a holder of its own covers it. The layout places all these."""
    if artist is holder.patch or isinstance(artist, FigureBase | _AxesBase | Axis | Spine):
        return True
    return _is_title(artist, holder) or type(artist).__name__ == "InsetIndicator"


def _frame(holder: Any) -> Data:
    """Titles and labels, and the limits and ticks that are not matplotlib's own choice."""
    words = _titles(holder)
    data: Data = {}
    if getattr(holder, "name", "") == "3d":
        data["view"] = [holder.elev, holder.azim, *holder.get_box_aspect()]
    for name, axis in _axes_of(holder).items():
        automatic = getattr(holder, f"get_autoscale{name}_on")()
        if not automatic and holder.get_adjustable() != "datalim":
            data[f"limits of {name}"] = getattr(holder, f"get_{name}lim")()
        if not (_shows_axes(holder) and axis.get_visible()):
            continue
        words.append(axis.get_label_text())
        if axis.get_scale() not in ("linear", "function"):
            words.append(axis.get_scale())
        formatter = axis.get_major_formatter()
        locator = axis.get_major_locator()
        if holder.name == "polar":
            locator = getattr(locator, "base", locator)
        if isinstance(locator, ticker.FixedLocator | category.StrCategoryLocator):
            data[f"ticks of {name}"] = axis.get_majorticklocs()
            words.append("; ".join(label.get_text() for label in axis.get_majorticklabels()))
        elif isinstance(formatter, ticker.FuncFormatter):  # it may convert the values
            words += [label.get_text() for label in axis.get_majorticklabels()]
    return {"words": [word for word in words if word], **data}


def _shows_axes(holder: Any) -> bool:
    """Three-dimensional axes draw their own, and have the flat ones switched off."""
    return bool(holder.axison or holder.name == "3d")


def _axes_of(holder: Any) -> dict[str, Any]:
    return {
        name: getattr(holder, f"{name}axis") for name in "xyz" if hasattr(holder, f"{name}axis")
    }


def _series(name: str, key: str, values: Any, holder: Any) -> Series:
    array = np.ma.ravel(values)
    if array.dtype.kind not in "fiub":
        return series_of(name, array.tolist(), LONGEST_SHOWN, mixed=True)
    numbers = np.ma.filled(array.astype(float), np.nan)
    scale = np.abs(numbers[np.isfinite(numbers)]).max(initial=0)
    depth = USUAL_DEPTH
    if axis := _axes_of(holder).get(key):
        if axis.get_scale() == "linear":
            scale = max(scale, *np.abs(axis.get_view_interval()))
        else:
            depth = GREAT_DEPTH
    return series_of(name, numbers, LONGEST_DRAWN, depth, scale=float(f"{scale:.1g}"))
