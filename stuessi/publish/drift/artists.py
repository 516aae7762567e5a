"""The data that each kind of matplotlib artist carries.

Only what the author gave is taken. Where matplotlib places a thing by the size of its type, as it
does with legends, ticks and arrowheads, the place would differ between machines.
"""

from functools import singledispatch
from typing import Any

import numpy as np
from matplotlib import collections, colors, image, lines, offsetbox, patches, quiver, table, text
from matplotlib.artist import Artist
from matplotlib.contour import ContourSet
from matplotlib.legend import Legend
from mpl_toolkits.mplot3d import art3d

Data = dict[str, Any]
"""Values by name. The names x, y and z stand for coordinates along those axes."""

LOOKS = "colours and widths"


class UnknownArtistError(Exception):
    """There is no way to get at an artist's data."""


@singledispatch
def data_of(artist: Artist) -> Data:
    """Raises `UnknownArtistError` for a kind that is not registered below."""
    raise UnknownArtistError


def _private(artist: Artist, *names: str) -> Any:
    """The first of these attributes, for data to which matplotlib has no public way."""
    for name in names:
        if hasattr(artist, name):
            return getattr(artist, name)
    raise UnknownArtistError


def _coordinates(*groups: Any, axes: str = "xy") -> Data:
    """From groups of points, each shaped (..., axis)."""
    arrays: list[Any] = [np.ma.asarray(group, float).reshape(-1, len(axes)) for group in groups]
    return dict(zip(axes, np.ma.concatenate(arrays).T)) if arrays else {}


def _flat(*parts: Any) -> Any:
    return np.concatenate([np.ravel(part) for part in parts])


def _mapped(artist: Any) -> Data:
    """The values that a colour map turns into colours, which would round them to 256 steps."""
    limits = [limit for limit in artist.get_clim() if limit is not None]
    colour_map = [artist.get_cmap().name, type(artist.norm).__name__]
    return {"values": artist.get_array(), "colour range": limits, "colour map": colour_map}


def _words(artist: Artist) -> list[str]:
    return [label.get_text() for label in artist.findobj(text.Text) if label.get_text()]


# Lines


@data_of.register
def _line(line: lines.Line2D) -> Data:
    if isinstance(line, art3d.Line3D):
        data = dict(zip("xyz", line.get_data_3d()))
    elif isinstance(line, lines.AxLine):
        second = line.get_slope() if line.get_xy2() is None else line.get_xy2()
        data = {"through": _flat(line.get_xy1(), second)}
    else:
        data = _coordinates(line.get_xydata())
    colours = [line.get_color(), line.get_markerfacecolor(), line.get_markeredgecolor()]
    rgba = [colors.to_rgba(colour, line.get_alpha()) for colour in colours]
    return data | {LOOKS: _flat(rgba, line.get_linewidth(), line.get_markersize())}


# Patches


@data_of.register
def _patch(patch: patches.Patch) -> Data:
    if isinstance(patch, art3d.Patch3D):
        data = _coordinates(_private(patch, "_segment3d"), axes="xyz")
    elif isinstance(patch, patches.ConnectionPatch):
        data = _coordinates(patch.xy1, patch.xy2)
    elif isinstance(patch, patches.FancyArrowPatch):
        data = _coordinates(
            _private(patch, "_posA_posB") or _private(patch, "_path_original").vertices
        )
    else:
        data = _coordinates(patch.get_patch_transform().transform(patch.get_path().vertices))
    return data | {
        LOOKS: _flat(patch.get_facecolor(), patch.get_edgecolor(), patch.get_linewidth())
    }


# Collections


@data_of.register
def _collection(collection: collections.Collection) -> Data:
    # In three dimensions the collection's own methods give these sorted by depth.
    widths = getattr(collection, "_linewidths3d", collection.get_linewidth())
    data = _geometry(collection)
    if collection.get_array() is not None:
        return data | _mapped(collection) | {LOOKS: _flat(widths, collection.get_alpha() or 1)}
    faces = collections.Collection.get_facecolor(collection)
    edges = _private(collection, "_edgecolors")
    return data | {LOOKS: _flat(faces, [] if isinstance(edges, str) else edges, widths)}


def _geometry(collection: Any) -> Data:
    if isinstance(collection, art3d.Poly3DCollection):
        if hasattr(collection, "_vec"):  # before matplotlib 3.11
            return dict(zip("xyz", collection._vec))
        faces = _private(collection, "_faces")
        padding = np.broadcast_to(_private(collection, "_invalid_vertices"), faces.shape[:-1])
        return _coordinates(faces[~padding], axes="xyz")
    if isinstance(collection, art3d.Line3DCollection):
        return _coordinates(*_private(collection, "_segments3d"), axes="xyz")
    if isinstance(collection, art3d.Collection3D):
        parts = _private(collection, "_3dverts_codes")
        return _coordinates(*(vertices for vertices, _ in parts), axes="xyz")
    if isinstance(collection, art3d.Path3DCollection | art3d.Patch3DCollection):
        sizes = getattr(collection, "_sizes3d", [])
        return dict(zip("xyz", _private(collection, "_offsets3d"))) | {"sizes": sizes}
    if isinstance(collection, collections.QuadMesh):
        return _coordinates(collection.get_coordinates())

    places = _coordinates(collection.get_offsets())
    if isinstance(collection, quiver.Quiver):
        scale = [collection.scale] if collection.scale_units in ("x", "y", "xy") else []
        return places | {"u": collection.U, "v": collection.V, "scale": scale}
    if isinstance(collection, quiver.Barbs):
        return places | {"u": collection.u, "v": collection.v}
    if isinstance(collection, collections.EllipseCollection):
        sizes = _flat(collection.get_widths(), collection.get_heights())
        return places | {"sizes": sizes, "angles": collection.get_angles()}

    outlines = _coordinates(*(path.vertices for path in collection.get_paths()))
    if isinstance(collection, ContourSet):
        return outlines | {"levels": collection.levels}
    sizes = collection.get_sizes() if hasattr(collection, "get_sizes") else []
    if np.array_equal(collection.get_offsets(), [[0, 0]]) and not len(sizes):
        return outlines  # they stand where they are drawn, and are no markers
    return places | {"sizes": sizes, "markers": _flat([], *outlines.values())}


# Images


@data_of.register(image.AxesImage)
@data_of.register(image.FigureImage)
@data_of.register(image.BboxImage)
def _image(picture: Any) -> Data:
    data = _mapped(picture) | {"shape": picture.get_array().shape}
    if picture.get_alpha() is not None:
        data["opacity"] = np.ravel(picture.get_alpha())
    if isinstance(picture, image.NonUniformImage | image.PcolorImage):
        return data | {"x": _private(picture, "_Ax"), "y": _private(picture, "_Ay")}
    if isinstance(picture, image.BboxImage):
        return data
    return data | {"x": picture.get_extent()[:2], "y": picture.get_extent()[2:]}


# Texts, and boxes of them


@data_of.register
def _text(label: text.Text) -> Data:
    if isinstance(label, art3d.Text3D):
        data = _coordinates(label.get_position_3d(), axes="xyz")
    elif isinstance(label, text.Annotation):
        points = [label.xy, label.xyann]
        data = {
            "x": [label.convert_xunits(x) for x, _ in points],
            "y": [label.convert_yunits(y) for _, y in points],
        }
    else:
        data = _coordinates(label.get_unitless_position())
    rgba = colors.to_rgba(label.get_color(), label.get_alpha())
    return data | {"words": [label.get_text()], LOOKS: _flat(rgba, label.get_fontsize())}


@data_of.register
def _legend(legend: Legend) -> Data:
    return {"words": _words(legend)}


@data_of.register
def _table(grid: table.Table) -> Data:
    cells = [cell for _, cell in sorted(grid.get_celld().items())]
    words = [cell.get_text().get_text() for cell in cells]
    return {"words": words, LOOKS: _flat([], *(cell.get_facecolor() for cell in cells))}


@data_of.register(offsetbox.OffsetBox)
@data_of.register(offsetbox.AnnotationBbox)
def _box(box: Any) -> Data:
    data: Data = {"words": _words(box)}
    if isinstance(box, offsetbox.AnnotationBbox):
        data |= _coordinates(box.xy, box.xybox)
    pictures = [np.ravel(picture.get_array()) for picture in box.findobj(image.BboxImage)]
    drawn = []
    for area in [*box.findobj(offsetbox.DrawingArea), *box.findobj(offsetbox.AuxTransformBox)]:
        for child in area.get_children():
            drawn += [values for name, values in data_of(child).items() if name != "words"]
    return data | {"contents": _flat([], *pictures, *drawn)}


@data_of.register
def _quiver_key(key: quiver.QuiverKey) -> Data:
    return {"words": [key.label], "length and place": [key.U, key.X, key.Y]}
