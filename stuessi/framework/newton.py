"""Follow a framework from its dead-load state to the loaded one, for many cases at once."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from stuessi.core.arrays import Array, Indices, Mask
from stuessi.core.errors import BucklingError, ConvergenceError, SolveError
from stuessi.framework.corotational import RESTRAINED, Framework, X, Y

MAX_ITERATIONS = 20
MAX_INCREMENTS = 400
SMALLEST_INCREMENT = 1e-5
"""As a share of the load. A case that fails even that has reached the end of its path."""
AFTER_SUCCESS = 1.5
AFTER_FAILURE = 0.25
"""The factors on the next increment."""
NEARLY_CRITICAL = 1.05
"""A path has ended by buckling if so many times its last axial forces are unstable."""
SHARP_TURN = 2e-3
"""A nearly critical path turns sharply where an increment of this share of the load fails."""


class Equilibrium(NamedTuple):
    """A state of a framework, with a column for each case."""

    u: Array
    """The displacement of each freedom."""
    N: Array
    """The tension in each element."""

    @classmethod
    def from_rows(cls, frame: Framework, unknowns: Array) -> "Equilibrium":
        """A copy of what `rows` gave."""
        return cls(*np.split(unknowns.T.copy(), [frame.size]))

    def rows(self) -> Array:
        """Both together, shaped (case, unknown)."""
        return np.concatenate(self).T

    def of_cases(self, cases: Indices | slice) -> "Equilibrium":
        """Some of the columns."""
        return Equilibrium(self.u[:, cases], self.N[:, cases])


class Preload(NamedTuple):
    """A load that stays as it is while others rise, and the one state that it causes."""

    load: Array
    state: Equilibrium
    imposed: Array | float = 0.0


def equilibrium(
    frame: Framework,
    load: Array,
    imposed: Array,
    tolerance: float,
    check: Callable[[Array], None] = lambda _: None,
    near: Array | None = None,
    preload: Preload | None = None,
    ends_at_turn: bool = False,
) -> Equilibrium:
    """Load control with adaptive increments, and Newton-Raphson iteration in each.

    `load` is shaped (freedom, case). The whole of it is tried at once, from `near` if that gives
    `Equilibrium.rows` to start from. A case that fails goes on in smaller increments. Only stable
    states are accepted, so the path ends at the first limit or bifurcation point, with a
    `BucklingError`. `check` sees the axial forces of each accepted state, and may raise.

    A very slight imperfection rounds a bifurcation into a sharp turn, beyond which the buckled
    structure may be stable. With `ends_at_turn`, the path of a single case ends there too.
    """
    if preload is None:
        drawn = Equilibrium(np.zeros((frame.size, 1)), frame.initial_force)
        preload = Preload(np.zeros((frame.size, 1)), drawn)
    cases = load.shape[1]
    state = Equilibrium(*(np.repeat(values, cases, axis=1) for values in preload.state))
    path = _Path(cases)
    turn: float | None = None  # the share of the load at which the path has turned
    for todo, share in path.increments():
        if near is None:
            trial = state.of_cases(todo)
        else:
            trial = Equilibrium.from_rows(frame, near)
            near = None
        total = frame.dead_load + preload.load + share * load[:, todo]
        strains = preload.imposed + share * imposed[:, todo]
        with np.errstate(all="ignore"):
            done = _newton(frame, trial, total, strains, tolerance, preload.state.u)
        check(trial.N[:, done])
        state.u[:, todo[done]] = trial.u[:, done]
        state.N[:, todo[done]] = trial.N[:, done]
        stuck = path.advance(todo, share, done)
        if stuck.size:
            case = stuck[:1]
            strains = preload.imposed + path.reached[case] * imposed[:, case]
            raise _why_stuck(frame, state.of_cases(case), strains, path, case[0])
        if not ends_at_turn:
            continue
        if turn is None:
            turn = _sharp_turn(frame, state, strains, path)
        elif path.reached[0] > turn + SHARP_TURN:  # it has gone on, so that was no limit point
            raise _buckles(turn)
    return state


class _Path:
    """The share of its load that each case has reached, and the increment that it tries next."""

    def __init__(self, cases: int) -> None:
        self.reached = np.zeros(cases)
        self.increment = np.ones(cases)

    def increments(self) -> Iterator[tuple[Indices, Array]]:
        """The cases that are under way, and the share that each aims at."""
        for _ in range(MAX_INCREMENTS):
            todo = np.flatnonzero(self.reached < 1)
            if not todo.size:
                return
            yield todo, np.minimum(self.reached[todo] + self.increment[todo], 1)
        raise self.lost()

    def advance(self, todo: Indices, share: Array, done: Mask) -> Indices:
        """Lengthen the increments that succeeded, shorten the others; return the stuck cases."""
        self.reached[todo[done]] = share[done]
        self.increment[todo] *= np.where(done, AFTER_SUCCESS, AFTER_FAILURE)
        return todo[self.increment[todo] < SMALLEST_INCREMENT]

    def lost(self) -> ConvergenceError:
        """The error for a path that ends without a loss of stability."""
        return ConvergenceError(
            f"no equilibrium was found beyond {self.reached.min():.4g} times the loads; check the "
            "input for wrong magnitudes"
        )


def _why_stuck(
    frame: Framework, last: Equilibrium, imposed: Array, path: _Path, case: int
) -> SolveError:
    """It is buckling if the structure loses its stability there, and only through compression."""
    # An unstable iterate proves nothing: very stiff beams have those far from any critical load.
    if not _is_nearly_critical(frame, last, imposed):
        return path.lost()
    if not _is_stable(frame, 0 * last.u, np.abs(last.N), 0 * imposed):
        return ConvergenceError(
            "the stiffnesses differ by too many orders of magnitude for so many panels; give the "
            "members that are meant to be rigid smaller ones"
        )
    return _buckles(float(path.reached[case]))


def _sharp_turn(frame: Framework, state: Equilibrium, imposed: Array, path: _Path) -> float | None:
    """The share of its load that a single case has reached, if its path turns sharply there."""
    small_increment_failed = path.increment[0] < AFTER_FAILURE * SHARP_TURN
    if small_increment_failed and _is_nearly_critical(frame, state, imposed):
        return float(path.reached[0])
    return None


def _is_nearly_critical(frame: Framework, state: Equilibrium, imposed: Array) -> bool:
    return not _is_stable(frame, state.u, NEARLY_CRITICAL * state.N, imposed)


def _buckles(factor: float) -> BucklingError:
    return BucklingError(
        f"the bridge buckles: the critical load factor on its loads is {factor:.4g}", factor
    )


def _is_stable(frame: Framework, u: Array, N: Array, imposed: Array) -> bool:
    _, stable = _solve(frame.linearised(u, N, imposed).stiffness, np.zeros_like(u))
    return bool(stable.all())


def adjoint(
    frame: Framework,
    unknowns: Array,
    imposed: Array,
    of_moments: Array,
    of_forces: Array,
    of_freedoms: Array,
) -> Array:
    """The influence line of a weighted sum of start moments, axial forces and displacements.

    By Müller-Breslau's principle (the adjoint method) it is the tangent system's displacement under
    the matching loads, so that one solution gives the whole line. `unknowns` are
    `Equilibrium.rows`. The weights and the answer have a column for each case.
    """
    if (unknowns == unknowns[0]).all():  # one tangent serves all
        unknowns = unknowns[:1]
        imposed = imposed[:, :1]
    state = frame.linearised(*Equilibrium.from_rows(frame, unknowns), imposed)
    line, _ = _solve(state.stiffness, of_freedoms + frame.dual_load(state, of_moments, of_forces))
    return line


def _newton(
    frame: Framework,
    state: Equilibrium,
    load: Array,
    imposed: Array,
    tolerance: float,
    origin: Array,
) -> Mask:
    """Newton-Raphson iteration on `state`, in place. Says which cases converged, and are stable.

    The `tolerance` is a share of the largest movement from the displacements `origin`.
    """
    u, N = state
    count = u.shape[1]
    done = np.zeros(count, dtype=bool)
    last_size = np.zeros(count)
    active = np.arange(count)
    translations = frame.freedom[:, [X, Y]]
    translations = translations[translations != RESTRAINED]
    start_alike = (imposed == imposed[:, :1]).all() and (u == u[:, :1]).all()

    for iteration in range(MAX_ITERATIONS):
        live = slice(None) if len(active) == count else active  # a slice copies nothing
        distinct = slice(1) if start_alike and iteration == 0 else live
        tangent = frame.linearised(u[:, distinct], N[:, distinct], imposed[:, distinct])
        step, stable = _solve(tangent.stiffness, load[:, live] - tangent.resistance)
        u[:, live] += step
        N[:, live] = frame.predicted_forces(tangent, step)

        # What is left falls as the square of the step, at the rate that the last two steps show.
        size = np.abs(step[translations]).max(axis=0)
        movement = np.abs((u[:, live] - origin)[translations]).max(axis=0)
        if iteration == 0:
            # The rate is taken as the step's share of the movement, which is small from a good
            # start. `least_step` does not count yet, since the step may have changed N alone.
            converged = size * np.fmin(size / movement, 1) <= tolerance * movement
        else:
            error = size * np.fmin((size / last_size[live]) ** 2, 1)
            converged = (error <= tolerance * movement) | (size <= frame.least_step)
        sound = stable & (size < frame.longest_step)
        done[live] = sound & converged
        last_size[live] = size
        active = active[sound & ~converged]
        if not active.size:
            break
    return done


def _solve(band: Array, residual: Array) -> tuple[Array, Mask]:
    """Banded Cholesky factorisation of all cases laid end to end, which also tests their stability.

    LAPACK stops at a case that is not positive definite. That gets no step, and the work resumes
    after it. `band` is shaped (case, freedom, diagonal), and is replaced by its factors. With one
    case in it, that serves all columns of `residual`.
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
        unstable = first + (failed - 1) // size
        stable[unstable] = False
        band[unstable] = np.eye(1, width)
        step[unstable] = 0
        first = unstable + 1
    columns = step.reshape(-1, count * size).T
    solution, _ = lapack.dpbtrs(band.reshape(-1, width).T, columns, lower=1, overwrite_b=1)
    return np.ascontiguousarray(solution.T.reshape(-1, size).T), stable
