"""Twin ribs by several short cuts, against a space frame. The span and one rib's EI are 1."""

import numpy as np
import pandas as pd
from stuessi import ArchRib
from stuessi.publish.tables import Table

from book.independent.battened import critical_load

BAYS = 10
WIDTH = 0.1
PAIR_EI = 200
RIGID = 1e6


def comparison() -> Table:
    """The critical thrust of two struts and an arch."""
    rows = {
        "strut, rigid battens": _row(RIGID, rise=0),
        "strut, $EI_b = EI_1$": _row(1, rise=0),
        "arch on hangers, rigid battens": _row(RIGID, rise=0.2),
    }
    heads = [
        "space frame",
        r"$EI_\mathrm{id}$, $L_b = L$",
        r"$EI_\mathrm{id}$, $L_b = L/2$",
        "the better rule",
        "the solver",
    ]
    return Table(pd.DataFrame(rows, heads).T.rename_axis("structure"), ".0f")


def _row(batten_EI: float, rise: float) -> list[float]:
    pair = _pair(rise)
    arc = pair.axis.length()
    a = arc / BAYS
    ribs = {"rib_EI": 1, "batten_spacing": a}
    frame = critical_load(
        BAYS, PAIR_EI, width=WIDTH, batten_EI=batten_EI, rise=rise, hung=rise > 0
    )
    ideal = [
        pair.replace(twin_ribs=ribs | {"buckling_length": length}).critical_factor()
        for length in (arc, arc / 2)
    ]
    shear_flexibility = a**2 / (2 * np.pi**2) + a * WIDTH / (12 * batten_EI)
    sec = np.hypot(1, 4 * rise)
    by_rule = 1 / (1 / pair.critical_factor() + sec * shear_flexibility)
    solver = pair.replace(twin_ribs=ribs | {"width": WIDTH, "batten_EI": batten_EI})
    return [frame, *ideal, by_rule, solver.critical_factor()]


def _pair(rise: float) -> ArchRib:
    """As one rib, under loads that give a thrust of 1."""
    pair = ArchRib(span=1, rise=0.2, EI_lateral=PAIR_EI, GJ=PAIR_EI)
    if rise:
        loads = [{"vertical": 8 * rise}]
        return pair.replace(rise=rise, deck_level=0, distributed_loads=loads)
    return pair.replace(rise=0, in_plane="sliding", loads=[{"at": 0, "horizontal": 1}])
