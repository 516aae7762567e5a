"""Published results for real bridges, and the tables that hold ours against them.

The book's references name the sources.
"""

from typing import Any

import numpy as np
import pandas as pd
from stuessi.publish.tables import Table

WASHINGTON = {
    "horizontal cable force": 221_442,
    "tension at the tower, main side": 236_224,
    "load on a tower": 82_250 + 143_712,
    "uplift at an anchor": 113_162,
}
LANGENUEN = {
    "A1": 0.10989,
    "S1": 0.14810,
    "S2": 0.20424,
    "A2": 0.23198,
    "S3": 0.31132,
    "S4": 0.49366,
}
LANGENUEN_FORCES = {
    "horizontal cable force": 157_242,
    "tension at the tower, main side": 168_759,
    "tension in the backstay": 182_666,
    "hanger at midspan": 828,
    "hanger at the quarter point": 821,
}
HARDANGER = np.array(
    [0.119, 0.142, 0.206, 0.212, 0.276, 0.333, 0.401, 0.471, 0.547, 0.628, 0.715, 0.808, 0.905]
)  # fmt: skip
OPENSEES_1940 = {
    "$M$ at $l/4$ (t·m)": 487.57,
    "$M$ at $3l/4$ (t·m)": -472.64,
    r"$\eta$ at $l/4$ (m)": 0.7886,
    r"$\eta$ at $3l/4$ (m)": -0.6995,
}
"""The bridge of 1940 with cross-beams. A test builds that model, and confirms these."""

_STAY = {"length": 300, "drop": 165}
_CHANGES: dict[str, dict[str, Any]] = {
    "as assumed": {},
    "girder floats": {"main": {"held": "free"}},
    "shortest hanger 1.5 m": {"cable": {"shortest_hanger": 1.5}},
    "shortest hanger 6 m": {"cable": {"shortest_hanger": 6}},
    "cables weigh a quarter": {"cable": {"weight": 12.82 * 9.81 / 4}},
    "sag 5 % less": {"cable": {"sag": 115}},
    "girder 20 % stiffer": {"main": {"EI": 1.2 * 1.9048e8}},
    "cables 20 % stiffer": {"cable": {"EA": 1.2 * 8.8e7}},
    "backstays 50 % longer": {"left": _STAY, "right": _STAY},
    "44 panels": {"main": {"panels": 44}},
    "camber 8 m": {"main": {"camber": 8}},
}


def mode_names(vibration: Any) -> list[str]:
    """A1, S1, S2 and so on."""
    letters = [kind[0].upper() for kind in vibration.symmetries]
    return [
        f"{letter}{letters[: i + 1].count(letter)}" for i, letter in enumerate(letters)
    ]


def main_side(result: Any) -> float:
    """The cable's tension where it leaves the left tower for the main span, under dead load."""
    model, side = result.model, result.model.left
    held = sum(
        result.reactions[f"left_{part}"].vertical for part in ("tower", "anchor")
    )
    behind = model.dead_load * side.length * side.suspended
    return float(np.hypot(result.cable_pull, held - behind))


def washington_forces(result: Any) -> list[float]:
    """Ours, in the order of `WASHINGTON`."""
    tower, anchor = (
        result.reactions[f"left_{part}"].vertical for part in ("tower", "anchor")
    )
    return [result.cable_pull, main_side(result), tower, -anchor]


def washington(result: Any) -> Table:
    """Published against ours."""
    columns = {
        "published (kip)": WASHINGTON.values(),
        "ours (kip)": washington_forces(result),
    }
    return Table(pd.DataFrame(columns, list(WASHINGTON)).rename_axis("force"), ".0f")


def misses(vibration: Any) -> Any:
    """Against `LANGENUEN`, each by the nearest of our modes of the same symmetry."""
    letters = np.array([name[0] for name in mode_names(vibration)])
    ratios = (
        vibration.frequencies[letters == name[0]] / f - 1
        for name, f in LANGENUEN.items()
    )
    return np.array([min(candidates, key=abs) for candidates in ratios])


def langenuen_modes(found: dict[str, Any]) -> Table:
    """A row for each mode."""
    columns = {"Abaqus": LANGENUEN} | {
        n: dict(zip(LANGENUEN, misses(v))) for n, v in found.items()
    }
    return Table(
        pd.DataFrame(columns).rename_axis("mode"), [".4f", *["+.1%"] * len(found)]
    )


def one_plane(result: Any) -> Any:
    """Half of our forces, in the order of `LANGENUEN_FORCES`."""
    hangers = result.spans["main"].hanger_forces[[51, 25]]
    return (
        np.array([result.cable_pull, main_side(result), result.cable_tension, *hangers])
        / 2
    )


def langenuen_forces(result: Any) -> Table:
    """Published against ours."""
    frame = pd.DataFrame({"Abaqus": LANGENUEN_FORCES}).assign(ours=one_plane(result))
    frame["difference"] = frame["ours"] / frame["Abaqus"] - 1
    return Table(frame.rename_axis("force"), [".0f", ".0f", "+.1%"])


def influences(hardanger: Any) -> Table:
    """The errors in the first antisymmetric mode and the first two symmetric ones."""

    def errors(changes: dict[str, Any]) -> list[float]:
        found = [hardanger.replace(**changes).vibration(t) for t in ("melan", "exact")]
        melan, exact = (dict(zip(mode_names(v), v.frequencies)) for v in found)
        ours = melan["A1"], exact["A1"], exact["S1"], exact["S2"]
        return list(ours / HARDANGER[[0, 0, 1, 2]] - 1)

    rows = {name: errors(changes) for name, changes in _CHANGES.items()}
    heads = ["A1, Melan", "A1, nonlinear", "S1, nonlinear", "S2, nonlinear"]
    return Table(pd.DataFrame(rows, heads).T.rename_axis("input"), "+.1%")
