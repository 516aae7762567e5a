"""When a rib's answer may not be what was meant, or not be true."""

from collections.abc import Iterator

import numpy as np

from stuessi.core.arrays import Array, running_sum
from stuessi.model.governing import STABLE
from stuessi.model.gravity import gravities, mass_in_other_units
from stuessi.model.places import into_supports
from stuessi.model.wording import Caution, LoadName
from stuessi.structures.arch_rib.mesh import SAME_PLACE, Mesh
from stuessi.structures.arch_rib.plane import EARLY

LARGE_ROTATION = 0.07
"""In a rib far from buckling, the theory is good to 1 % up to this slope, twist or tilt."""
FEW_BAYS = 9.5
FEW_BAYS_BETWEEN_SUPPORTS = 2.5
"""Twin ribs with fewer bays than these are no beam that deforms in shear."""
BENT = 0.005
"""A moment in the plane matters if it is this share of the largest axial force times the rise."""
TOO_HEAVY = 8
"""A weight that is entered as a mass gives 9.81."""
TOO_LIGHT = 0.5
"""Masses that weigh less than this share of the loads probably lack those of a deck."""
FLAT = 0.02
"""A rise, as a share of the chord, below which axial strain decides the thrust."""


def notes(mesh: Mesh, lateral: Array, in_plane: Array | None) -> Iterator[Caution]:
    """From the critical factors out of the plane and in it: which governs, and what is left out."""
    model = mesh.model
    if in_plane is None:
        yield Caution(
            "in-plane-unchecked",
            "only buckling out of the arch's plane is checked; the rib may buckle earlier in its "
            "own plane, for which give EI_in_plane",
        )
    elif in_plane.min(initial=np.inf) < lateral.min(initial=np.inf):
        yield Caution("governing-plane", "buckling in the arch's plane governs")
    elif lateral.size:
        yield Caution("governing-plane", "buckling out of the arch's plane governs")
    every = lateral if in_plane is None else np.append(lateral, in_plane)
    if (every < STABLE).any():
        yield Caution(
            "perfect-rib",
            "the load is over a tenth of a critical one, but the rib is taken as perfect, with its "
            "loads on its axis and without warping stiffness; add loads that stand for its "
            "imperfections",
        )
    if in_plane is not None and not model.EA and not mesh.straight:
        yield Caution(
            "rigid-axis",
            "the rib keeps its length, which leaves out much of the deflection and of the moments "
            "under an even load; give EA",
        )
    if mesh.mass.any() and in_plane is None:
        yield Caution(
            "lateral-modes-only",
            "the frequencies are those of lateral vibration; one in the arch's plane may be lower, "
            "for which give EI_in_plane",
        )
    mass_vias = [mass.via for mass in model.masses] + [m.via for m in model.distributed_masses]
    if mesh.lean.any() and mass_vias and not any(mass_vias):
        yield Caution(
            "masses-on-rib",
            "all masses move with the rib, laterally too; give those of the restrained deck "
            'via = "deck"',
        )
    weight_over_load = _weight_over_load(mesh)
    is_too_light = weight_over_load is not None and weight_over_load < TOO_LIGHT
    if mass_vias and in_plane is not None and is_too_light:
        yield Caution(
            "loads-without-mass",
            "the masses weigh less than half of the vertical loads, and loads add no mass; if the "
            "rib carries a deck whose mass is not given, its frequencies in the plane are too high",
        )
    is_bent = np.abs(mesh.Z).max() > BENT * np.abs(mesh.N).max() * np.ptp(mesh.y)
    if mesh.lean.any() and (is_bent or model.EI_in_plane):
        yield Caution(
            "rib-without-girder",
            "the deck only brings loads, so the rib alone bends and buckles in its plane; if the "
            'deck has a stiffening girder, check that plane with kind = "stiffened-arch", and here '
            "leave out EI_in_plane and any limit on in_plane_moment",
        )
    if model.twin_ribs:
        yield Caution(
            "twin-ribs-as-one",
            "the twin ribs are taken as one that deforms in shear; the forces in their battens, "
            "and the buckling of one rib alone in its plane, are not checked",
        )


def of_model(mesh: Mesh) -> Iterator[Caution]:
    """Loads that do nothing, and shapes or supports that the model takes otherwise than given."""
    model = mesh.model
    idle = list(_idle_loads(mesh))
    advice = ""
    if model.in_plane != "sliding" and any(load.part == "horizontal" for load in idle):
        advice = 'in_plane = "sliding" lets the left end move'
    yield from into_supports(idle, advice)

    for number, load in enumerate(model.distributed_loads, start=1):
        start, end = load.extent(mesh.x[0], mesh.x[-1])
        if end - start < 2 * SAME_PLACE * mesh.s.sum():
            text = "is too short to be seen; give it as a point load"
            yield Caution("load-too-short", text, [LoadName("distributed_loads", number)])

    if any(limit.moment for limit in model.limits) and not any(
        limit.in_plane_moment for limit in model.limits
    ):
        yield Caution(
            "in-plane-moment-unchecked",
            "a rib's limit on moment is for its lateral moment; to check the moment in its plane, "
            "give in_plane_moment",
        )
    if mesh.is_restrained[1:-1].any():
        text = "the deck meets the rib, and is taken to restrain it laterally there"
        yield Caution("deck-restrains-rib", text)

    if model.twin_ribs and not model.twin_ribs.buckling_length:
        bays = running_sum(mesh.s) / model.twin_ribs.batten_spacing
        at_supports = np.union1d(bays[mesh.springs > 0], bays[[0, -1]])
        if bays[-1] < FEW_BAYS or np.diff(at_supports).min() < FEW_BAYS_BETWEEN_SUPPORTS:
            yield Caution(
                "few-battens",
                "so few battens lie between the rib's supports that twin ribs are stiffer than one "
                "that deforms in shear; the critical load factor may be much too low",
            )

    if model.in_plane != "sliding" and 1e-14 < mesh.rise < FLAT:
        if mesh.straight:
            text = "the points lie so nearly on a line that the rib is taken as a straight bar"
            yield Caution("taken-as-straight", text)
        elif not model.EA:
            text = "so flat an arch loses much or all of its thrust to axial strain; give EA"
            yield Caution("flat-arch", text)


def of_deflection(linear: float, real: float | None) -> Iterator[Caution]:
    """From the two critical factors out of the plane."""
    if real is not None and real < EARLY * linear:
        yield Caution(
            "deflects-in-plane-first",
            f"the rib deflects in its plane, and so buckles out of it at {real:.4g} times its "
            f"loads, before the {linear:.4g} of linear buckling",
        )


def of_mass(mesh: Mesh) -> Iterator[Caution]:
    """Masses and loads need not match. But masses that weigh far more are in other units."""
    weight_over_load = _weight_over_load(mesh)
    if weight_over_load is not None and weight_over_load > TOO_HEAVY:
        ratio = np.abs(mesh.P).sum() / mesh.mass_with_deck.sum()
        yield mass_in_other_units("the vertical load over the mass", ratio, mesh.model.units.length)


def of_movement(mesh: Mesh, z: Array, twist: Array, share_of_critical: float) -> Iterator[Caution]:
    """The theory's error grows with the square of the rotations, and is amplified near buckling."""
    apart = mesh.s > SAME_PLACE * mesh.s.sum()
    leaning = mesh.lean != 0
    rotations = {
        "lateral slope": np.abs(np.diff(z)[apart] / mesh.s[apart]).max(),
        "twist": np.abs(twist).max(),
        "hangers' or posts' tilt": np.abs(z[leaning] / mesh.h[leaning]).max(initial=0),
    }
    name = max(rotations, key=lambda name: float(rotations[name]))
    if rotations[name] > LARGE_ROTATION / np.sqrt(
        1 + share_of_critical / (1 - share_of_critical) / 2
    ):
        yield Caution(
            "large-slope",
            f"the rib's {name} reaches {rotations[name]:.2g}, which is not small as this theory "
            "needs it to be; the effects of the lateral loads may be far from the true ones",
        )


def _weight_over_load(mesh: Mesh) -> float | None:
    """The masses' weight over the vertical loads; None without loads or a known unit of length."""
    load = np.abs(mesh.P).sum()
    known = gravities(mesh.model.units.length)
    if len(known) > 1 or not load:
        return None
    return float(mesh.mass_with_deck.sum() * known[0] / load)


def _idle_loads(mesh: Mesh) -> Iterator[LoadName]:
    model = mesh.model
    axis = model.axis
    shares = axis.where(np.array([load.at for load in model.loads], dtype=float)) / axis.corners[-1]
    for number, (load, share) in enumerate(zip(model.loads, shares), start=1):
        if min(share, 1 - share) > SAME_PLACE:
            continue
        slides = model.in_plane == "sliding" and share < 0.5
        if load.vertical:
            yield LoadName("loads", number, "vertical")
        if load.horizontal and not slides:
            yield LoadName("loads", number, "horizontal")
        if load.lateral:
            yield LoadName("loads", number, "lateral")
        if load.moment and model.in_plane == "fixed":
            yield LoadName("loads", number, "moment")
