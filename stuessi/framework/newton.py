"""Follow a framework from its dead-load state to the loaded one, for many cases at once."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.linalg import lapack

from stuessi.core.arrays import Array, Indices, Mask
from stuessi.core.errors import BucklingError, ConvergenceError, SolveError
from stuessi.framework.corotational import Framework

MAX_ITERATIONS = 20
SMALLEST_STEP = 1e-5
MAX_STEPS = 400


def equilibrium(
    frame: Framework,
    load: Array,
    imposed: Array,
    tolerance: float,
    check: Callable[[Array], None],
    near: Array | None = None,
    start: tuple[Array, Array] | None = None,
    resting: Array | float = 0.0,
) -> tuple[Array, Array]:
    """Displacements and axial forces under `load`, which is shaped (freedom, case).

    The whole load is tried at once, from `near` if that gives a row of displacements and forces
    for each case. A case that fails goes on in smaller steps. Only stable states are accepted, and
    `check` sees the axial forces of each. `start` is a state other than the drawn one, in
    equilibrium with the `resting` load.
    """
    u0, N0 = start or (np.zeros((frame.size, 1)), frame.initial)
    u, N = (np.repeat(values, load.shape[1], axis=1) for values in (u0, N0))
    path = _Path(load.shape[1])
    for number, (todo, aim) in enumerate(path.steps()):
        trial_u, trial_N = u[:, todo], N[:, todo]
        if near is not None and not number:
            trial_u, trial_N = np.split(near.T.copy(), [frame.size])
        total, strains = frame.dead_load + resting + aim * load[:, todo], aim * imposed[:, todo]
        with np.errstate(all="ignore"):
            done, stable = _newton(frame, trial_u, trial_N, total, strains, tolerance, u0)
        check(trial_N[:, done])
        u[:, todo[done]], N[:, todo[done]] = trial_u[:, done], trial_N[:, done]
        if (stuck := path.advance(todo, aim, done, stable)) is not None:
            case, reached = todo[[stuck]], float(path.reached[todo[stuck]])
            last = u[:, case], N[:, case], reached * imposed[:, case]
            beyond = frame.linearised(last[0], 1.05 * last[1], last[2])  # a snap has no state there
            if (
                abs(path.unstable[case[0]] - reached) > 1e-3
                and _solve(beyond.stiffness, 0 * last[0])[1][0]
            ):
                raise path.lost()
            raise _unstable(frame, *last, reached)
    return u, N


class _Path:
    """The share of its load that each case has reached, and the step that it tries next."""

    def __init__(self, count: int) -> None:
        self.reached, self.step = np.zeros(count), np.ones(count)
        self.unstable = np.full(count, np.inf)
        """The last share that it aimed at, and found unstable."""

    def steps(self) -> Iterator[tuple[Indices, Array]]:
        """The cases that are under way, and the share that each aims at."""
        for _ in range(MAX_STEPS):
            todo = np.flatnonzero(self.reached < 1)
            if not todo.size:
                return
            yield todo, np.minimum(self.reached[todo] + self.step[todo], 1)
        raise self.lost()

    def advance(self, todo: Indices, aim: Array, done: Mask, stable: Mask) -> int | None:
        """Lengthen the steps that succeeded, shorten the others, and say if one is stuck."""
        self.reached[todo[done]] = aim[done]
        self.unstable[todo[~stable]] = aim[~stable]
        self.step[todo] *= np.where(done, 1.5, 0.25)
        stuck = self.step[todo] < SMALLEST_STEP
        return int(stuck.argmax()) if stuck.any() else None

    def lost(self) -> ConvergenceError:
        """The error for a path that ends without a loss of stability."""
        return ConvergenceError(
            f"no equilibrium was found beyond {self.reached.min():.4g} times the loads; check the "
            "input for wrong magnitudes"
        )


def _unstable(frame: Framework, u: Array, N: Array, imposed: Array, factor: float) -> SolveError:
    """It is buckling only if the structure would be stable without its compressive forces."""
    pulled = frame.linearised(0 * u, np.abs(N), 0 * imposed)
    if not _solve(pulled.stiffness, 0 * u)[1][0]:
        return ConvergenceError(
            "the stiffnesses differ by too many orders of magnitude for so many panels; give the "
            "members that are meant to be rigid smaller ones"
        )
    return BucklingError(
        f"the bridge buckles: the critical factor on its loads is {factor:.4g}", factor
    )


def adjoint(
    frame: Framework,
    unknowns: Array,
    imposed: Array,
    of_moments: Array,
    of_forces: Array,
    of_freedoms: Array,
) -> Array:
    """The influence line of a weighted sum of start moments, axial forces and displacements.

    It is the tangent system's displacement under the matching loads (Müller-Breslau).
    """
    own = slice(1) if (unknowns == unknowns[0]).all() else slice(None)
    u, N = np.split(unknowns[own].T.copy(), [frame.size])
    state = frame.linearised(u, N, imposed[:, own])
    return _solve(state.stiffness, of_freedoms + frame.dual_load(state, of_moments, of_forces))[0]


def _newton(
    frame: Framework,
    u: Array,
    N: Array,
    load: Array,
    imposed: Array,
    tolerance: float,
    origin: Array,
) -> tuple[Mask, Mask]:
    """Newton's method on `u` and `N`, in place. It says which cases converged and were stable."""
    count = u.shape[1]
    done, stable = np.zeros(count, dtype=bool), np.ones(count, dtype=bool)
    active, last, moves = np.arange(count), np.zeros(count), frame.freedom[:, :2]
    moves = moves[moves >= 0]
    alike = (imposed == imposed[:, :1]).all() and (u == u[:, :1]).all()
    for iteration in range(MAX_ITERATIONS):
        live = slice(None) if len(active) == count else active
        own = slice(1) if alike and not iteration else live  # one tangent then serves all
        state = frame.linearised(u[:, own], N[:, own], imposed[:, own])
        step, stable[live] = _solve(state.stiffness, load[:, live] - state.resistance)
        u[:, live] += step
        N[:, live] = frame.predicted_forces(state, step)

        size, scale = (np.abs(v[moves]).max(axis=0) for v in (step, u[:, live] - origin))
        # What is left falls as the square of the step, at the rate that the last two steps show.
        error = size * np.fmin((size / last[live]) ** 2 if iteration else size / scale, 1)
        sound = stable[live] & (size < frame.reach)
        still = (size <= frame.rounding) & (iteration > 0)  # the first may change N alone
        done[live] = sound & ((error <= tolerance * scale) | still)
        last[live] = size
        active = active[sound & ~done[live]]
        if not active.size:
            break
    return done, stable


def _solve(band: Array, residual: Array) -> tuple[Array, Mask]:
    """Cholesky's method on all cases laid end to end. It stops at an unstable one, and resumes.

    `band` is shaped (case, freedom, diagonal), and is replaced by its factors.
    """
    count, size, width = band.shape
    step = np.ascontiguousarray(residual.T)
    stable = np.ones(count, dtype=bool)
    first = 0
    while first < count:
        factors, failed = lapack.dpbtrf(band[first:].reshape(-1, width).T, lower=1, overwrite_ab=1)
        band[first:] = factors.T.reshape(-1, size, width)  # NumPy skips a copy onto itself
        if not failed:
            break
        first += (failed - 1) // size
        stable[first], band[first], step[first] = False, np.eye(1, width), 0
        first += 1
    columns = step.reshape(-1, count * size).T
    solution, _ = lapack.dpbtrs(band.reshape(-1, width).T, columns, lower=1, overwrite_b=1)
    return np.ascontiguousarray(solution.T.reshape(-1, size).T), stable
