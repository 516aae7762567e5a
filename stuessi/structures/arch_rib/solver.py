"""From any mesh to the converged rib: halve the panels until two meshes agree, and extrapolate."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np

from stuessi.core.arrays import TINY, Array, Indices, normalised, peak, to_nodes
from stuessi.core.errors import BucklingError
from stuessi.core.modes import largest_ratios
from stuessi.core.refinement import TooCoarse, agree, extrapolate, refined
from stuessi.model.reactions import Reaction, imbalance
from stuessi.model.wording import Caution, Name
from stuessi.structures.arch_rib import cautions
from stuessi.structures.arch_rib.deflected import deflected, share_of_linear
from stuessi.structures.arch_rib.lateral import DEFLECTION, MOVEMENTS, TWIST, Lateral, Response
from stuessi.structures.arch_rib.mesh import Mesh, Rib
from stuessi.structures.arch_rib.plane import Added, Plane
from stuessi.structures.arch_rib.results import RibResult

if TYPE_CHECKING:
    from stuessi.structures.arch_rib.model import ArchRib

T = TypeVar("T")

MAX_PANELS = 70_000
PANELS_OF_A_MODE = 64
PANELS_FOR_THE_FACTOR_ALONE = 24
EIGENVALUES_AGREE = 1e-2
"""How closely those of two meshes must, to be extrapolated."""
FIELDS_AGREE = 1e-3
LEAST_MODULUS = 1e-4
"""As a share of the elastic one."""
TOO_LONG = 1.03
"""A twin rib's buckling length is warned of if it raises the critical factor by this ratio."""


class Buckling(NamedTuple):
    """Out of the plane, on one mesh."""

    system: Lateral
    factors: Array
    shapes: Array
    elastic: Array
    """The factors without the inelastic range."""


class Loaded(NamedTuple):
    """On one mesh, which is as near to its own critical load as the rib is to the true one."""

    share: float
    """The factor on the loads in the plane that makes it so."""
    tangents: Array
    """Those of the rib as it has deflected in its plane."""
    omega_squared: Array
    vibration_shapes: Array
    response: Response


def critical_factor(model: "ArchRib") -> tuple[float, list[Caution]]:
    """The lowest, or infinity; and the warnings that go with it."""

    def from_pair(coarse: Buckling, fine: Buckling) -> tuple[float, list[Caution]] | None:
        if not _settled(coarse.factors, fine.factors):
            return None
        mesh = fine.system.mesh
        lowest = float(extrapolate(coarse.factors, fine.factors).min(initial=np.inf))
        warnings = [*cautions.of_model(mesh), *_of_factors(fine, lowest)]
        if model.EI_in_plane:
            plane = Plane(mesh, 1)
            if (plane.factors < lowest).any():
                text = f"the rib buckles first in its plane, at {plane.factors[0]:.4g}"
                warnings.append(Caution("in-plane-first", text))
            elif plane.has_deflected_shape and (share := share_of_linear(plane, _lowest_factor)):
                warnings += cautions.of_deflection(lowest, share * lowest)
        return lowest, warnings

    return _converged(model, from_pair, "the critical factor", 1, PANELS_FOR_THE_FACTOR_ALONE, 3e-3)


def solve(model: "ArchRib", count: int) -> RibResult:
    """Refine until `count` critical factors and frequencies, and the fields, have all settled."""

    def from_pair(coarse: Buckling, fine: Buckling) -> RibResult | None:
        if not (_settled(coarse.factors, fine.factors) and _settled(coarse.elastic, fine.elastic)):
            return None
        factors = np.sort(extrapolate(coarse.factors, fine.factors))
        if (factors <= 1).any():
            raise _failure(fine, float(factors[0]))
        elastic = extrapolate(coarse.elastic, fine.elastic)
        plane = Plane(fine.system.mesh, count) if model.EI_in_plane else None
        deflecting = plane if plane and plane.has_deflected_shape else None
        real = _real_factor(deflecting, factors) if deflecting else None
        rough = _loaded(coarse, elastic, count, deflecting)
        loaded = _loaded(fine, elastic, count, deflecting)
        if not _settled(rough.omega_squared, loaded.omega_squared):
            return None
        if not _responses_agree(rough.response, loaded.response, fine.system):
            return None
        omega_squared = np.sort(extrapolate(rough.omega_squared, loaded.omega_squared))
        at_left = extrapolate(_left_reaction(coarse.system.mesh), _left_reaction(fine.system.mesh))
        loaded = loaded._replace(omega_squared=omega_squared)
        return _result(fine, factors, real, loaded, at_left, plane)

    return _converged(
        model, from_pair, "the rib's modes", count, PANELS_OF_A_MODE * (count + 1), 1e-5
    )


def _converged(
    model: "ArchRib",
    from_pair: Callable[[Buckling, Buckling], T | None],
    what: str,
    count: int,
    panels: int,
    tolerance: float,
) -> T:
    """The first answer that two meshes in the ratio 2 : 1 give, beginning with so many `panels`."""
    rib = Rib(model)

    @cache
    def on_mesh(parts: int) -> Buckling:
        return _buckling(Lateral(rib.mesh(panels, parts)), count, tolerance)

    def attempt(parts: int) -> T:
        answer = from_pair(on_mesh(parts // 2), on_mesh(parts))
        if answer is None:
            raise TooCoarse(2 * parts)
        return answer

    return refined(attempt, what, 2, most=MAX_PANELS / len(on_mesh(1).system.s))


def _settled(coarse: Array, fine: Array) -> bool:
    if len(coarse) != len(fine):
        return False
    return bool((np.abs(coarse - fine) <= EIGENVALUES_AGREE * fine).all())


def _responses_agree(coarse: Response, fine: Response, system: Lateral) -> bool:
    noise = 1e-8 * np.abs(system.mesh.Pz).sum()  # as when a stiff spring takes the load
    of_coarse = np.append(coarse.torsion[0], coarse.moment[0])
    of_fine = np.append(fine.torsion[0, ::2], fine.moment[0, ::2])
    deflections_agree = agree(
        coarse.z, fine.z[::2], FIELDS_AGREE, noise * system.per_stiffness / 1000
    )
    return deflections_agree and agree(of_fine, of_coarse, FIELDS_AGREE, noise * system.l)


# One mesh


def _buckling(system: Lateral, count: int, tolerance: float) -> Buckling:
    ratios, shapes = largest_ratios(
        system.geometric, system.flexibility(), system.free.size, count, tolerance
    )
    elastic = Buckling(system, 1 / ratios, shapes, 1 / ratios)
    return _inelastic(elastic) if system.mesh.model.inelastic and ratios.size else elastic


def _inelastic(elastic: Buckling) -> Buckling:
    """For each mode, the factor at which the rib buckles with the moduli of that same factor.

    This is Engesser's tangent-modulus theory, with Brent's method for the root.
    """
    from scipy.optimize import brentq

    system = elastic.system
    mesh = system.mesh
    assert mesh.model.inelastic
    stresses, moduli = np.transpose(mesh.model.inelastic.modulus)
    stress = mesh.N / mesh.section(mesh.model.inelastic.area)
    end_of_table = stresses[-1] / stress.max() if stress.max() > 0 else np.inf

    def mode_at(factor: float, number: int) -> tuple[float, Array]:
        """The critical factor and the shape of a mode, with the moduli under `factor`."""
        modulus = np.interp(factor * stress, stresses, moduli / moduli[0]).clip(LEAST_MODULUS)
        flexibility = system.flexibility(0, modulus)
        ratios, shapes = largest_ratios(system.geometric, flexibility, system.free.size, number)
        return 1 / ratios[-1], shapes[:, -1]

    def reserve(factor: float, number: int) -> float:
        return mode_at(factor, number)[0] - factor

    factors: list[float] = []
    for number, factor in enumerate(np.minimum(elastic.factors, end_of_table), start=1):
        if reserve(factor, number) < -1e-9 * factor:
            factor = brentq(reserve, 0, factor, args=(number,), xtol=1e-8 * factor)
        if factors and factor >= end_of_table:
            break
        factors.append(factor)
    shapes = [mode_at(factor, number)[1] for number, factor in enumerate(factors, start=1)]
    return elastic._replace(factors=np.array(factors), shapes=np.transpose(shapes))


def _lowest_factor(mesh: Mesh) -> float:
    return float(_buckling(Lateral(mesh), 1, 1e-3).factors.min(initial=np.inf))


def _real_factor(plane: Plane, linear: Array) -> float | None:
    """That of the rib as it has deflected in its plane. Raises if the loads exceed it."""
    plane.added()  # raises, if the rib fails in its plane
    if not linear.size:
        return None
    share = share_of_linear(plane, _lowest_factor)
    if share is None:
        return None
    factor = share * float(linear[0])
    if factor <= 1:
        raise BucklingError(
            "the rib deflects in its plane, and then buckles out of it (lateral-torsional "
            f"buckling): the critical load factor on its loads is {factor:.4g}",
            factor,
        )
    return factor


def _loaded(buckling: Buckling, true_factors: Array, count: int, plane: Plane | None) -> Loaded:
    system = buckling.system
    if plane:
        system = Lateral(deflected(system.mesh, plane, 1.0))
    share = buckling.elastic[0] / true_factors[0] if true_factors.size else 1.0
    flexibility = system.flexibility(share)
    ratios, shapes = largest_ratios(system.inertia, flexibility, system.free.size, count)
    return Loaded(
        share, system.mesh.tangents, 1 / ratios, shapes, system.under_lateral_loads(share)
    )


def _left_reaction(mesh: Mesh) -> Array:
    """By first-order theory, to the right and upwards."""
    return np.array([mesh.Qx[0] - mesh.Px[0], mesh.Qy[0] + mesh.P[0]])


def _failure(buckling: Buckling, factor: float) -> BucklingError:
    """For a rib that is past its lateral critical load."""
    mesh = buckling.system.mesh
    if mesh.model.EI_in_plane:
        plane = Plane(mesh, 1)
        if (plane.factors < factor).any():
            plane.added()  # raises, since the rib fails in its plane first
    if _table_ends_first(buckling):
        cause = "the rib's stress is beyond the last row of inelastic.modulus"
    else:
        cause = "the rib buckles out of its plane (lateral-torsional buckling)"
    return BucklingError(f"{cause}: the critical load factor on its loads is {factor:.4g}", factor)


# The result


def _result(
    finest: Buckling,
    factors: Array,
    real_factor: float | None,
    loaded: Loaded,
    at_left: Array,
    plane: Plane | None,
) -> RibResult:
    """The `factors`, the frequencies and the left reaction are extrapolated, and the rest not."""
    mesh = finest.system.mesh
    model = mesh.model
    response = loaded.response
    panel, side = mesh.stations()
    node = panel + side
    lowest = float(factors.min(initial=np.inf))

    Z = mesh.Z
    N = mesh.axial_at_ends()[side, panel]
    added = plane.added() if plane else None
    if added:
        Z = Z + np.array([added.moment[:-1], added.moment[1:]])
        N = N + added.compression[node]
        at_left = at_left + added.reaction

    reactions = _reactions(mesh, at_left, Z, loaded)
    lateral = [reaction.lateral or 0.0 for reaction in reactions.values()]
    modes, mode_twists = _scaled(finest.shapes, node, finest.system.l)
    vibration_modes, _ = _scaled(loaded.vibration_shapes, node, finest.system.l)
    in_plane_limits = np.fmin(plane.factors, plane.snap_through or np.inf) if plane else None
    result = RibResult(
        model=model,
        thrust=float(at_left[0]),
        reactions=reactions,
        critical_factors=factors,
        deflected_critical_factor=real_factor,
        modes=modes,
        mode_twists=mode_twists,
        frequencies=np.sqrt(loaded.omega_squared) / (2 * np.pi),
        vibration_modes=vibration_modes,
        x=mesh.x[node],
        y=mesh.y[node],
        axial_force=N,
        in_plane_moment=Z[side, panel],
        deflection=response.z[node],
        twist=response.twist[side, panel],
        moment=response.moment[side, panel],
        torsion=response.torsion[side, panel],
        warnings=(
            *cautions.of_model(mesh),
            *cautions.of_movement(mesh, response.z, response.twist, 1 / (real_factor or lowest)),
            *cautions.of_deflection(lowest, real_factor),
            *cautions.of_mass(mesh),
            *_of_factors(finest, lowest),
        ),
        notes=tuple(cautions.notes(mesh, np.fmin(factors, real_factor or np.inf), in_plane_limits)),
        _residuals={
            Name("lateral forces on the rib"): imbalance(
                mesh.Pz.sum(), *lateral, scale=float(peak(mesh.Pz))
            ),
            **_mode_residual(finest),
        },
    )
    return _with_plane(result, plane, added) if plane and added else result


def _with_plane(result: RibResult, plane: Plane, added: Added) -> RibResult:
    panel, side = plane.mesh.stations()
    node = panel + side
    right, down = (movements[:, node] for movements in plane.modes())
    frequencies = None
    if plane.mesh.mass_with_deck.any():
        frequencies = plane.frequencies(max(len(result.frequencies), 1))
    both = np.hstack([right, down])
    largest = np.take_along_axis(both, np.abs(both).argmax(axis=1, keepdims=True), axis=1)
    return replace(
        result,
        in_plane_critical_factors=plane.factors,
        snap_through_factor=plane.snap_through,
        in_plane_frequencies=frequencies,
        in_plane_modes=down / largest,
        in_plane_mode_movements=right / largest,
        in_plane_moment_first_order=plane.mesh.Z[side, panel],
        in_plane_deflection=added.deflection[node],
        in_plane_movement=added.movement[node],
        warnings=(*result.warnings, *plane.warnings(added)),
    )


def _reactions(mesh: Mesh, at_left: Array, Z: Array, loaded: Loaded) -> dict[str, Reaction[float]]:
    """From the left reaction and the moments `Z` in the plane, and the response out of it."""
    model = mesh.model
    z, _, (shear_at_starts, shear_at_ends), U, V = loaded.response
    from_deck = loaded.share * mesh.lean * z
    lateral = to_nodes(-shear_at_starts, shear_at_ends) - mesh.Pz + mesh.springs * z + from_deck
    at_right = np.array([-mesh.Px.sum(), mesh.P.sum()]) - at_left

    reactions = {}
    for key, end, outwards, (horizontal, vertical) in (
        ("left_springing", 0, -1, at_left),
        ("right_springing", -1, 1, at_right),
    ):
        at = (end, end)  # the first panel's start, or the last one's end
        cos = np.cos(loaded.tangents[at])
        sin = np.sin(loaded.tangents[at])
        moment = mesh.couples[end] + outwards * Z[at] if model.in_plane == "fixed" else 0.0
        reactions[key] = Reaction(  # adding zero turns −0 into 0
            horizontal=float(horizontal),
            vertical=float(vertical),
            moment=float(moment),
            lateral=float(lateral[end]) + 0.0,
            moment_x=float(outwards * (U[at] * cos - V[at] * sin)) + 0.0,
            moment_y=float(outwards * (U[at] * sin + V[at] * cos)) + 0.0,
        )

    def only_lateral(force: float) -> Reaction[float]:
        return Reaction(horizontal=0.0, vertical=0.0, lateral=float(force) + 0.0)

    for number, (spring, node) in enumerate(zip(model.springs, mesh.spring_nodes), start=1):
        reactions[f"spring_{number}"] = only_lateral(-spring.stiffness * z[node])
    if model.deck_level is not None:
        where_it_meets = lateral[1:-1][mesh.is_restrained[1:-1]]
        reactions["deck"] = only_lateral(where_it_meets.sum() - from_deck.sum())
    return reactions


def _scaled(shapes: Array, nodes: Indices, l: float) -> tuple[Array, Array]:
    """The shapes' deflections at some nodes, with a peak of 1, and the twists that go with them."""
    z = shapes[DEFLECTION::MOVEMENTS].T[:, nodes]
    twist = shapes[TWIST::MOVEMENTS].T[:, nodes]
    modes = np.array([normalised(row) for row in z]).reshape(z.shape)
    scale = np.vecdot(modes, z) / np.maximum(np.vecdot(z, z), TINY)
    return modes, twist * scale[:, None] / l


def _mode_residual(buckling: Buckling) -> dict[Name, float]:
    """Only for an elastic rib that has a mode."""
    system = buckling.system
    if not buckling.factors.size or system.mesh.model.inelastic:
        return {}
    mode = buckling.shapes[:, :1]
    caused = buckling.factors[0] * system.flexibility()(system.geometric(mode))
    residual = float(np.abs(caused - mode).max() / np.abs(mode).max())
    return {Name("first mode against the deflection that it causes"): residual}


def _of_factors(buckling: Buckling, lowest: float) -> Iterator[Caution]:
    model = buckling.system.mesh.model
    if _table_ends_first(buckling):
        yield Caution(
            "modulus-table-ends",
            "the critical load factor is where the table of moduli ends, before the rib buckles",
        )
    if model.twin_ribs and model.twin_ribs.buckling_length and np.isfinite(lowest):
        in_shear, _ = critical_factor(model.replace(twin_ribs={"buckling_length": None}))
        if lowest > TOO_LONG * in_shear:
            yield Caution(
                "buckling-length-too-long",
                "twin_ribs.buckling_length is too long for this rib: without that key the "
                f"critical load factor is {in_shear:.4g}",
            )


def _table_ends_first(buckling: Buckling) -> bool:
    mesh = buckling.system.mesh
    inelastic = mesh.model.inelastic
    if not (inelastic and buckling.factors.size):
        return False
    stress = buckling.factors[0] * (mesh.N / mesh.section(inelastic.area)).max()
    last_stress, _ = inelastic.modulus[-1]
    return bool(stress >= last_stress * (1 - 1e-9))
