"""How an answer stands against the peer's."""

from typing import NamedTuple

import numpy as np

import stuessi

ACCURATE, UNSAFE = 0.01, 0.1
OUTCOMES = ("sound", "false alarm", "safe", "warned", "refused", "no peer", "silent")
RIGID = 1e20
OF_THE_STRUCTURE = {"dead-load-bending", "backstays-sag", "imperfection-relieves", "deflects-first"}
OF_THE_STRUCTURE |= {"deflects-in-plane-first"}
"""These warn of what the real structure does, and give its value. They excuse no error here, and
are no false alarms; ``test_misleading_answers.py`` holds them against values of their own."""


class Verdict(NamedTuple):
    theory: str
    outcome: str
    """ "safe" is an older theory that is too high, and "warned" an answer that is off."""
    error: float = 0.0
    message: str = ""


def spread(rng, low, high):
    """Evenly on a logarithmic scale."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def limit(coarse, fine, floor=0.0):
    """From meshes in the ratio 2 : 1; None if they are too far apart to trust that."""
    coarse, fine = np.asarray(coarse), np.asarray(fine)
    if np.abs(fine - coarse).max() <= 0.03 * max(np.abs(fine).max(), floor):
        return fine + (fine - coarse) / 3
    return None


def verdict(model, theory, peer, read, floors=None, older=False, refusable=False, beside=()):
    """`peer` holds arrays by name, and `read` takes the same from a result.

    It is None if the peer finds no stable equilibrium, and holds a None if it has not converged.
    A default theory is judged at every point, against the field's peak. An older one is judged by
    each field's two extremes, of which a minor one counts as half the peak. Warnings with a key in
    `beside` are about something else than what is judged.
    """
    label, floors = theory or "default", floors or {}
    try:
        result = model.solve(theory)
    except stuessi.InputError as error:
        if not (older and "does not cover" in str(error)):
            raise
        return Verdict(label, "refused", 0.0, str(error))
    except stuessi.SolveError as error:
        needless = peer is not None and not (older or refusable)
        return Verdict(label, "false alarm" if needless else "refused", 0.0, str(error))
    unrelated = {*OF_THE_STRUCTURE, *beside}
    message = "; ".join(text for text in result.warnings if text.key not in unrelated)
    if peer is None:
        return Verdict(label, "warned" if message else "silent", np.inf, message)
    if any(values is None for values in peer.values()):
        return Verdict(label, "no peer")
    ours = read(result)
    sizes = {name: max(np.abs(v).max(), floors.get(name, 1e-300)) for name, v in peer.items()}
    if older:
        ratios = {
            (name, sign): (_top(sign * ours[name]) - true) / max(true, sizes[name] / 2)
            for name in peer
            for sign in (1, -1)
            for true in [_top(sign * peer[name])]
        }
        error, worst, allowed = -min(ratios.values()), min(ratios, key=ratios.get)[0], UNSAFE
        if error <= allowed < max(ratios.values()):
            return Verdict(label, "safe", error, message)
    else:
        error, worst = max((np.abs(ours[n] - peer[n]).max() / sizes[n], n) for n in peer)
        allowed = ACCURATE
    outcomes = ("sound", "false alarm") if error <= allowed else ("silent", "warned")
    return Verdict(label, outcomes[bool(message)], error, message or worst)


def _top(values):
    return max(np.max(values), 0.0)


def along(member, x, side="right"):
    """Moment and deflection at `x`, and the shear midway between."""

    def at(field, places, side):
        nudge = (1e-11 if side == "right" else -1e-11) * member.x[-1]
        return np.interp(places + nudge, member.x, getattr(member, field))

    middle = (x[1:] + x[:-1]) / 2
    return at("moment", x, side), at("shear", middle, side), at("deflection", x, side)
