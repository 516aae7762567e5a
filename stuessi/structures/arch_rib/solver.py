"""From any mesh to the converged rib."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, Indices, normalised, peak
from stuessi.core.errors import BucklingError
from stuessi.core.modes import largest_ratios
from stuessi.core.refinement import agree, extrapolate, unsettled
from stuessi.model.reactions import imbalance
from stuessi.structures.arch_rib import cautions
from stuessi.structures.arch_rib.lateral import Lateral
from stuessi.structures.arch_rib.mesh import Mesh, Rib
from stuessi.structures.arch_rib.results import RibResult
from stuessi.structures.arch_rib.supports import left_springing, reactions

if TYPE_CHECKING:
    from stuessi.structures.arch_rib.model import ArchRib
    from stuessi.structures.arch_rib.plane import Plane

MAX_PANELS = 70_000
STEP = 1e-2
"""How closely the eigenvalues of two meshes must agree to be extrapolated."""


class Buckling(NamedTuple):
    """On one mesh."""

    system: Lateral
    factors: Array
    shapes: Array
    elastic: Array
    """The factors without the inelastic range."""


def critical_factor(model: "ArchRib") -> tuple[float, list[str]]:
    """The lowest, or infinity; and the warnings that go with it."""
    for coarse, fine in _refinements(model, 1, 24, 3e-3):
        if _settled(coarse.factors, fine.factors):
            factors = np.sort(extrapolate(coarse.factors, fine.factors))
            messages = [*cautions.of_model(fine.system.mesh), *_of_factors(fine, factors)]
            lowest = float(factors.min(initial=np.inf))
            if (plane := _in_plane(fine.system.mesh, 1)) and (plane.factors < lowest).any():
                messages.append(f"the rib buckles first in its plane, at {plane.factors[0]:.4g}")
            return lowest, messages
    raise unsettled("the critical factor")


def solve(model: "ArchRib", count: int) -> RibResult:
    """Refine until critical factors, frequencies and fields have all settled."""
    for pair in _refinements(model, count, 64 * (count + 1), 1e-5):
        coarse, fine = pair
        if not (_settled(coarse.factors, fine.factors) and _settled(coarse.elastic, fine.elastic)):
            continue
        factors = np.sort(extrapolate(coarse.factors, fine.factors))
        if (factors <= 1).any():
            if (plane := _in_plane(fine.system.mesh, 1)) and (plane.factors < factors[0]).any():
                plane.added()  # raises, since the rib fails in its plane first
            cause = (
                "the rib's stress is beyond the last row of inelastic.modulus"
                if _table_ends_first(fine)
                else "the rib buckles sideways"
            )
            raise BucklingError(
                f"{cause}: the critical factor on its loads is {factors[0]:.4g}", float(factors[0])
            )
        # Each mesh is loaded as near to its own critical load as the rib is to the true one.
        limit = extrapolate(coarse.elastic, fine.elastic)
        shares = [one.elastic[0] / limit[0] if limit.size else 1.0 for one in pair]
        (rough, _), (squares, shapes) = (
            _vibration(b.system, s, count) for b, s in zip(pair, shares)
        )
        (z0, ends0), (z, ends) = (b.system.under_wind(s) for b, s in zip(pair, shares))
        moments = np.array([ends[2:, 0, ::2], ends0[2:, 0]]).reshape(2, -1)
        noise = 1e-8 * np.abs(fine.system.mesh.Pz).sum()  # as when a stiff spring takes the load
        if (
            _settled(rough, squares)
            and agree(z0, z[::2], 1e-3, noise * fine.system.per_stiffness / 1000)
            and agree(moments[0], moments[1], 1e-3, noise * fine.system.l)
        ):
            frequencies = np.sqrt(np.sort(extrapolate(rough, squares))) / (2 * np.pi)
            left = extrapolate(*(left_springing(one.system.mesh) for one in pair))
            return _result(fine, left, factors, frequencies, shapes, z, ends, shares[1], count)
    raise unsettled("the rib's modes")


def _refinements(
    model: "ArchRib", count: int, panels: int, tolerance: float
) -> Iterator[tuple[Buckling, Buckling]]:
    """Pairs of meshes in the ratio 2 : 1, ever finer."""
    rib, parts = Rib(model), 1
    coarse = _buckling(Lateral(rib.mesh(panels)), count, tolerance)
    while 2 * len(coarse.system.s) <= MAX_PANELS:
        parts *= 2
        fine = _buckling(Lateral(rib.mesh(panels, parts)), count, tolerance)
        yield coarse, fine
        coarse = fine


def _in_plane(mesh: Mesh, count: int) -> "Plane | None":
    if not mesh.model.EI_in_plane:
        return None
    from stuessi.structures.arch_rib.plane import Plane  # slow to import

    return Plane(mesh, count)


def _settled(coarse: Array, fine: Array) -> bool:
    return len(coarse) == len(fine) and bool((np.abs(coarse - fine) <= STEP * fine).all())


def _buckling(system: Lateral, count: int, tolerance: float) -> Buckling:
    ratios, shapes = largest_ratios(
        system.geometric, system.flexibility(), system.free.size, count, tolerance
    )
    elastic = Buckling(system, 1 / ratios, shapes, 1 / ratios)
    return _inelastic(elastic) if system.mesh.model.inelastic and ratios.size else elastic


def _inelastic(elastic: Buckling) -> Buckling:
    """For each mode, the factor at which the rib buckles with the moduli of that same factor."""
    from scipy.optimize import brentq

    system, mesh = elastic.system, elastic.system.mesh
    assert mesh.model.inelastic
    stresses, moduli = np.transpose(mesh.model.inelastic.modulus)
    stress = mesh.N / mesh.section(mesh.model.inelastic.area)
    table_ends = stresses[-1] / stress.max() if stress.max() > 0 else np.inf

    def mode(factor: float, number: int) -> tuple[float, Array]:
        reduction = np.interp(factor * stress, stresses, moduli / moduli[0]).clip(1e-4)
        ratios, shapes = largest_ratios(
            system.geometric, system.flexibility(0, reduction), system.free.size, number + 1
        )
        return 1 / ratios[-1] - factor, shapes[:, -1]

    factors: list[float] = []
    for number, factor in enumerate(np.minimum(elastic.factors, table_ends)):
        if mode(factor, number)[0] < -1e-9 * factor:
            factor = brentq(lambda f, n=number: mode(f, n)[0], 0, factor, xtol=1e-8 * factor)
        if factors and factor >= table_ends:
            break
        factors.append(factor)
    shapes = np.transpose([mode(factor, number)[1] for number, factor in enumerate(factors)])
    return elastic._replace(factors=np.array(factors), shapes=shapes)


def _vibration(system: Lateral, share: float, count: int) -> tuple[Array, Array]:
    """The squares of the circular frequencies, and the shapes."""
    ratios, shapes = largest_ratios(
        system.inertia, system.flexibility(share), system.free.size, count
    )
    return 1 / ratios, shapes


def _result(
    buckling: Buckling,
    left: Array,
    factors: Array,
    frequencies: Array,
    vibrations: Array,
    z: Array,
    ends: Array,
    share: float,
    count: int,
) -> RibResult:
    mesh, (twist, _, torsion, moment) = buckling.system.mesh, ends
    panel, side = mesh.stations()
    node = panel + side
    modes, mode_twists = _scaled(buckling.shapes, node, buckling.system.l)
    Z, plane, in_plane = mesh.Z, _in_plane(mesh, count), dict[str, Any]()
    N, remarks, limits = mesh.axial_at_ends()[side, panel], list[str](), None
    if plane:
        added = plane.added()
        remarks += plane.warnings(added)
        Z, left = Z + np.array([added.moment[:-1], added.moment[1:]]), left + added.reaction
        N = N + added.compression[node]
        limits = np.fmin(plane.factors, plane.snap_through or np.inf)
        moved = plane.modes()[..., node]
        sizes = [mode.flat[np.abs(mode).argmax()] for mode in moved.swapaxes(0, 1)]
        in_plane = {
            "in_plane_critical_factors": plane.factors,
            "snap_through_factor": plane.snap_through,
            "in_plane_modes": moved[1] / np.reshape(sizes, (-1, 1)),
            "in_plane_mode_movements": moved[0] / np.reshape(sizes, (-1, 1)),
            "in_plane_moment_first_order": mesh.Z[side, panel],
            "in_plane_deflection": added.deflection[node],
            "in_plane_movement": added.movement[node],
        }
    held = reactions(mesh, left, Z, z, ends, share)
    scale = float(peak(mesh.Pz))
    lateral = imbalance(mesh.Pz.sum(), *(r.lateral or 0.0 for r in held.values()), scale, -scale)
    return RibResult(
        model=mesh.model,
        thrust=float(left[0]),
        reactions=held,
        **in_plane,
        critical_factors=factors,
        modes=modes,
        mode_twists=mode_twists,
        frequencies=frequencies,
        vibration_modes=_scaled(vibrations, node, buckling.system.l)[0],
        x=mesh.x[node],
        y=mesh.y[node],
        axial_force=N,
        in_plane_moment=Z[side, panel],
        deflection=z[node],
        twist=twist[side, panel],
        moment=moment[side, panel],
        torsion=torsion[side, panel],
        warnings=(
            *cautions.of_model(mesh),
            *cautions.of_movement(mesh, z, twist, 1 / factors.min(initial=np.inf)),
            *_of_factors(buckling, factors),
            *remarks,
        ),
        notes=tuple(cautions.notes(mesh.model, factors, limits)),
        _residuals={
            "lateral forces on the rib": lateral,
            "first mode against the deflection that it causes": _mode_residual(buckling),
        },
    )


def _scaled(shapes: Array, nodes: Indices, l: float) -> tuple[Array, Array]:
    """The shapes' deflections at some nodes, with a peak of 1, and the twists that go with them."""
    z, phi = (shapes[i::3].T[:, nodes] for i in (0, 1))
    modes = np.array([normalised(row) for row in z]).reshape(z.shape)
    scale = np.vecdot(modes, z) / np.maximum(np.vecdot(z, z), 1e-300)
    return modes, phi * scale[:, None] / l


def _mode_residual(buckling: Buckling) -> float:
    if not buckling.factors.size or buckling.system.mesh.model.inelastic:
        return 0.0
    mode, system = buckling.shapes[:, :1], buckling.system
    caused = buckling.factors[0] * system.flexibility()(system.geometric(mode))
    return float(peak((caused - mode)[:, 0]) / peak(mode[:, 0]))


def _of_factors(buckling: Buckling, factors: Array) -> Iterator[str]:
    model = buckling.system.mesh.model
    if _table_ends_first(buckling):
        yield "the critical factor is where the table of moduli ends, before the rib buckles"
    if model.twin_ribs and model.twin_ribs.buckling_length and factors.size:
        sheared, _ = critical_factor(model.replace(twin_ribs={"buckling_length": None}))
        if factors[0] > 1.03 * sheared:
            yield (
                "twin_ribs.buckling_length is too long for this rib: without that key the "
                f"critical factor is {sheared:.4g}"
            )


def _table_ends_first(buckling: Buckling) -> bool:
    mesh, inelastic = buckling.system.mesh, buckling.system.mesh.model.inelastic
    if not (inelastic and buckling.factors.size):
        return False
    stress = buckling.factors[0] * (mesh.N / mesh.section(inelastic.area)).max()
    return bool(stress >= inelastic.modulus[-1][0] * (1 - 1e-9))
