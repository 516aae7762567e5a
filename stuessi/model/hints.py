"""What an unknown key may have been meant to be: by its meaning first, and then by its spelling."""

from collections.abc import Mapping, Sequence

from stuessi.model.faults import suggestion

_SYNONYMS = {
    "l span length": ("length", "span"),
    "f sag dip rise": ("sag", "rise"),
    "h height": ("height", "shortest_hanger", "length"),
    "n bays spacing hanger_spacing elements": ("panels", "batten_spacing"),
    "g dl dead self_weight permanent_load": ("dead_load", "on_cable"),
    "p q w udl load line_load live_load": ("intensity", "force", "lateral", "vertical"),
    "point_load force weight": ("force", "point_load", "lateral", "vertical"),
    "x a position location distance": ("at",),
    "from begin x1": ("start",),
    "to stop until x2": ("end",),
    "m couple": ("moment", "mass"),
    "density rho": ("mass",),
    "k spring stiffness": ("spring", "stiffness", "rotation_spring"),
    "t dt delta_t temperature_change": ("temperature",),
    "alpha alpha_t": ("thermal_expansion",),
    "name": ("title",),
    "method analysis": ("theory",),
    "load_case group": ("case",),
    "hanger_ea hangers_ea posts_ea": ("post_EA",),
    "tie_ea deck_ea": ("girder_EA",),
    "bracing braces": ("inner_supports", "springs"),
}
"""Words that engineers use, and the keys that may stand for them."""

_PRODUCTS = {
    "e modulus youngs_modulus": ("EA", "EI"),
    "a area": ("EA",),
    "i iy iz inertia j": ("EI", "GJ"),
    "g it": ("GJ", "GA"),
}
"""The properties that are given only as a product."""


def hint(word: str, keys: Sequence[str], tables: Mapping[str, Sequence[str]]) -> str:
    """Advice for a `word` that is none of a table's `keys`. `tables` are those within it."""
    word = word.strip().lower()
    meanings = [key for words, meant in _SYNONYMS.items() if word in words.split() for key in meant]
    products = [one for words, some in _PRODUCTS.items() if word in words.split() for one in some]

    for key in meanings:
        if key in keys:
            return f"did you mean {key}?"
    stiffnesses = [key for key in keys if set(key.split("_")) & set(products)]
    if stiffnesses:
        return f"give {' or '.join(stiffnesses)}, the product"
    for wanted in [word, *meanings, *products]:
        for table, inner_keys in tables.items():
            for key in inner_keys:
                if key.lower() == wanted.lower():
                    return f"did you mean {key} under {table}?"
    return suggestion(word, keys)
