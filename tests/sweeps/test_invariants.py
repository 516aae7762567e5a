"""Checks that need no peer: how a structure is entered must not change its answer."""

import numpy as np
import pytest
from pytest import approx

import stuessi
from tests.sweeps.kinds import KINDS, structure
from tests.sweeps.transforms import in_other_units, mirrored, with_loads_split

WHOLE_KINDS = [k for k in KINDS if k not in ("uneven-stiffness", "combinations", "envelope-peaks")]
REFUSALS = [stuessi.BucklingError, stuessi.SlackError]
CASES = pytest.mark.parametrize(
    ("kind", "seed"), [(k, s) for k in WHOLE_KINDS for s in range(100, 108)]
)


def answer(model, force=1.0, length=1.0):
    """The peaks and the critical values in the first units, or the kind of refusal."""
    try:
        result = model.solve()
    except stuessi.SolveError as error:
        return [-1 - REFUSALS.index(type(error))]
    columns, scales = result.columns(), {"moment": force * length, "deflection": length}
    scales |= {f"in_plane_{name}": scale for name, scale in scales.items()}
    peaks = [np.abs(columns[name]).max() / scales[name] for name in scales if name in columns]
    thrusts = getattr(result, "critical_thrusts", np.empty(0)) / force
    factors = [] if model.kind == "frame-bridge" else getattr(result, "critical_factors", [])
    if getattr(model, "EI_in_plane", None):
        factors = [*factors, *result.in_plane_critical_factors]
    reactions = [np.hypot(r.horizontal, r.vertical) for r in (result.reactions or {}).values()]
    forces = [sum(reactions), getattr(result, "cable_tension", 0)]
    lengths = [getattr(result, name, 0) or 0 for name in ("cable_length_unstressed", "free_sag")]
    totals = *np.divide(forces, force), *np.divide(lengths, length), len(result.warnings)
    return [*peaks, *thrusts, *factors, *getattr(result, "frequencies", []), *totals]


@CASES
def test_from_the_other_end(kind, seed):
    model = structure(kind, seed)
    if (
        model.kind == "suspension-bridge"
        and model.main.held == "middle"
        and (model.main.panels or 0) % 2
    ):
        model = model.replace(main={"held": "left"})  # it has no hanger in the middle
    if model.kind == "stiffened-arch" and model.dead_load is not None and model.girder == "held":
        model = model.replace(girder="sliding", crown_tie=True)
    if model.kind == "arch-rib" and model.in_plane == "sliding":
        model = model.replace(in_plane="hinged")
    assert answer(mirrored(model)) == approx(answer(model), rel=1e-3)


@CASES
def test_in_other_units(kind, seed):
    model, (force, length) = (
        structure(kind, seed),
        10 ** np.random.default_rng(seed).uniform(-3, 3, 2),
    )
    assert answer(in_other_units(model, force, length), force, length) == approx(
        answer(model), rel=1e-3
    )


@CASES
def test_with_each_load_split_in_two(kind, seed):
    model = structure(kind, seed)
    assert answer(with_loads_split(model)) == approx(answer(model), rel=1e-3)
