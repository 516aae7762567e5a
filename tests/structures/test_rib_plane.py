"""The rib in its own plane, against plane frames and tables; and the balance of its reactions."""

import numpy as np
import pytest
from pytest import approx

import stuessi
from tests import opensees
from tests.models import error
from tests.opensees.rib_plane import Outline, PlaneRib

WITHIN = 5e-3
UNIT = stuessi.ArchRib(
    span=1, rise=0.2, EI_lateral=1e4, GJ=1e4, EI_in_plane=1, distributed_loads=[{"vertical": 1}]
)
PARABOLA = UNIT.replace(
    distributed_loads=[{"vertical": 8, "per": "arc"}, {"vertical": 4, "end": 0.4}],
    loads=[{"at": 0.7, "vertical": 1, "horizontal": -0.5, "moment": 0.05}],
)
CORNERS = [[0, 0], [0.1, 0.15], [0.3, 0.28], [0.55, 0.3], [0.8, 0.22], [1, 0.05]]
SHAPES = {
    "parabola": PARABOLA,
    "secant law": PARABOLA.replace(rise=0.35, section_law="secant"),
    "axial strain": PARABOLA.replace(rise=0.12, EA=8e3),
    "secant law and strain": PARABOLA.replace(section_law="secant", EA=3e3),
    "circle": PARABOLA.replace(shape="circle", rise=0.3),
    "half circle": PARABOLA.replace(shape="circle", rise=0.5, distributed_loads=[{"radial": 6}]),
    "polygon": PARABOLA.replace(
        span=None, rise=None, points=CORNERS, EI_in_plane=[2, 1, 0.7, 1, 3], EA=[4e4] * 4 + [1e4]
    ),
}
SUPPORTS = "fixed", "hinged", "three-hinged", "sliding"
EVERY_RIB = pytest.mark.parametrize(
    ("shape", "in_plane"), [(shape, held) for shape in SHAPES for held in SUPPORTS]
)


def limit_of(value):
    coarse, fine = value(1), value(2)
    return fine + (fine - coarse) / 3


def scaled(rib, factor):
    def times(load):
        keys = "vertical", "horizontal", "moment", "radial"
        return load.replace(**{key: factor * value for key, value in load if key in keys})

    lists = "loads", "distributed_loads"
    return rib.replace(**{name: [*map(times, getattr(rib, name))] for name in lists})


def supported(shape, in_plane):
    """A sliding rib is a beam, and carries far less."""
    return scaled(SHAPES[shape].replace(in_plane=in_plane), 0.2 if in_plane == "sliding" else 1)


@pytest.mark.parametrize(
    ("in_plane", "factor"), [("fixed", 103.1), ("hinged", 46.10), ("three-hinged", 40.24)]
)
def test_the_reference_parabola(in_plane, factor):
    rib = UNIT.replace(in_plane=in_plane)
    assert rib.solve().in_plane_critical_factors[0] == approx(factor, rel=1e-3)
    assert limit_of(lambda n: Outline(rib, 24, n).critical_factors()[0]) == approx(factor, rel=1e-3)


@pytest.mark.parametrize(
    ("in_plane", "table"),
    [("hinged", [28.5, 45.4, 46.5, 43.9, 38.4]), ("fixed", [60.7, 101, 115, 111, 97.4])],
)
def test_dinniks_table(in_plane, table):
    """It is good to a few per cent up to a rise of l/5. Beyond, frames are up to 8 % above it."""
    ribs = [UNIT.replace(in_plane=in_plane, rise=f / 10) for f in range(1, 6)]
    ours = [rib.solve().in_plane_critical_factors[0] for rib in ribs]
    frames = [Outline(rib, 64).critical_factors()[0] for rib in ribs]
    assert ours == approx(frames, rel=WITHIN)
    assert ours[:2] == approx(table[:2], rel=0.03)


@EVERY_RIB
def test_critical_factors_against_a_frame_of_cubic_beams(shape, in_plane):
    rib = supported(shape, in_plane)
    peer = limit_of(lambda n: Outline(rib, 40, n).critical_factors())
    assert rib.solve().in_plane_critical_factors == approx(peer, rel=WITHIN)


def deviations(rib):
    result, x = rib.solve(), Outline(rib, 48).x
    coarse, fine = (PlaneRib(Outline(rib, 48, n)).solve() for n in (1, 2))
    ours = {}
    for key in ("moment", "deflection", "movement"):
        fine[key] = fine[key][::2]
        ours[key] = np.interp(x + 1e-12, result.x, getattr(result, f"in_plane_{key}"))
    fine["axial"] = fine["axial"].reshape(-1, 2).mean(axis=1)
    ours["axial"] = np.interp((x[1:] + x[:-1]) / 2, result.x, result.axial_force)
    ends = [result.reactions[f"{side}_springing"] for side in ("left", "right")]
    ours |= {"forces": [[r.horizontal, r.vertical] for r in ends]}
    if rib.in_plane == "fixed":
        ours["couples"] = [r.moment for r in ends]
    return {key: error(ours[key], fine[key] + (fine[key] - coarse[key]) / 3) for key in ours}


@opensees.needed
@EVERY_RIB
def test_moments_movements_and_reactions_in_exact_geometry(shape, in_plane):
    errors = deviations(supported(shape, in_plane))
    assert {key: off for key, off in errors.items() if not off < WITHIN} == {}


SNAPPING = {
    "flat": UNIT.replace(in_plane="hinged", rise=0.03, EA=1e4),
    "flat and fixed": UNIT.replace(rise=0.06, EA=1e4),
    "flat, three hinges": UNIT.replace(in_plane="three-hinged", rise=0.05, EA=2e4),
    "half loaded": UNIT.replace(in_plane="hinged", distributed_loads=[{"vertical": 1, "end": 0.5}]),
}


@opensees.needed
@pytest.mark.parametrize("name", SNAPPING)
def test_a_rib_that_snaps_through_early_warns_and_is_refused_beyond(name):
    rib = SNAPPING[name]
    linear = Outline(rib, 32).critical_factors()[0]
    snap = limit_of(lambda n: PlaneRib(Outline(rib, 32, n)).loss_of_stability(linear))
    with pytest.warns(stuessi.StuessiWarning, match="snaps through"):
        result = rib.solve()
    assert result.snap_through_factor == approx(snap, rel=WITHIN)
    least = min(row.min.value for row in result.governing() if row.member == "stability")
    assert least == result.snap_through_factor
    for excess in (1.02, 1.2, 5):
        with pytest.raises(stuessi.BucklingError) as caught:
            scaled(rib, excess * snap).solve()
        assert caught.value.critical_factor == approx(1 / excess, rel=WITHIN)


def test_a_rib_that_bifurcates_does_not_warn():
    assert UNIT.replace(in_plane="hinged", EA=1e6).solve().warnings == ()


def windy(shape, **keys):
    rib = SHAPES[shape].replace(EI_lateral=3, GJ=2, **keys)
    return rib.replace(
        loads=[*rib.loads, {"at": 0.25, "lateral": 0.3}],
        distributed_loads=[*rib.distributed_loads, {"lateral": -0.8, "start": 0.5}],
        springs=[{"at": 0.35, "stiffness": 200}, {"at": 0.8, "stiffness": 1e20}],
    )


@pytest.mark.parametrize("deck_level", [None, -0.1, 0.1, 0.6])
@pytest.mark.parametrize("in_plane", SUPPORTS[:3])
@pytest.mark.parametrize("shape", ["parabola", "circle", "polygon"])
def test_the_reactions_balance_the_forces(shape, in_plane, deck_level):
    rib = scaled(windy(shape, in_plane=in_plane, deck_level=deck_level), 0.3)
    reactions = rib.solve().reactions.values()
    sums = np.sum([[r.horizontal, r.vertical, r.lateral] for r in reactions], axis=0)
    loads = [*Outline(rib, 400).loads().sum(axis=0)[:2], 0.3 - 0.8 / 2]
    assert sums == approx(-np.array(loads), rel=1e-4)


@pytest.mark.parametrize("ends", ["clamped", "fork"])
@pytest.mark.parametrize("shape", ["parabola", "circle", "polygon"])
def test_the_reactions_balance_the_moments_of_the_wind(shape, ends):
    rib = scaled(windy(shape, ends=ends), 0)
    reactions, outline = rib.solve().reactions, Outline(rib, 2000)
    places = {"left_springing": 0, "right_springing": 1, "spring_1": 0.35, "spring_2": 0.8}
    forces = [(places[name], r.lateral) for name, r in reactions.items()]
    forces += [(0.25, 0.3), *((x, -0.8 / 1000) for x in (np.arange(500) + 500.5) / 1000)]
    x, Z = np.transpose(forces)
    about_x = Z @ np.interp(x, outline.x, outline.y)
    assert about_x + sum(r.moment_x or 0 for r in reactions.values()) == approx(0, abs=1e-5)
    assert -Z @ x + sum(r.moment_y or 0 for r in reactions.values()) == approx(0, abs=1e-5)


@pytest.mark.parametrize("in_plane", SUPPORTS)
@pytest.mark.parametrize("shape", ["parabola", "circle", "polygon"])
def test_first_order_reactions_balance_the_moments_in_the_plane(shape, in_plane):
    rib = supported(shape, in_plane)
    outline = Outline(rib, 400)
    forces, reactions = outline.loads(), rib.replace(EI_in_plane=None, EA=None).solve().reactions
    forces[[0, -1]] += [[r.horizontal, r.vertical, r.moment] for r in reactions.values()]
    moments = forces[:, 2] + outline.x * forces[:, 1] - outline.y * forces[:, 0]
    assert moments.sum() == approx(0, abs=1e-4 * np.abs(moments).max())
