"""The arch's geometry, and how it moves when the girder deflects."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, running_sum, to_nodes
from stuessi.core.polygon import close, funicular_polygon
from stuessi.core.three_term import ThreeTerm

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch

SLIGHT_TENSION = 0.01
"""Below this Δx √(H/EI) the stability functions are taken from their series."""


class Response(NamedTuple):
    """What some forces do to the arch, by first-order theory."""

    moment: Array
    """At the nodes."""
    d_eta: Array
    """The change of η in each panel."""
    d_xi: Array
    """The change of ξ."""
    thrust: Array
    """The horizontal force that each bar takes along its axis as drawn."""


class Arch:
    """Arrays over nodes and panels. y is up, η down and ξ to the right; forces are for H = 1.

    A tied arch's hangers count as posts of negative height.
    """

    h: Array
    """The height of each post."""
    own_EI: float
    """That with which the arch itself bends; 0 if its joints are pinned."""
    lean: Array
    """V/h: how hard a post pushes longitudinally for each unit of its offset (eq. 14)."""
    redundants: Array
    """For the thrust, and for the force on a restrained crown: the panels that carry it."""

    def __init__(self, model: "StiffenedArch", theory: str, tension: float = 0.0) -> None:
        """A `tension` in the girder stiffens it between the posts."""
        self.model = model
        self.is_improved = theory != "classical"
        self.is_tied = model.girder == "tie"
        self.x = np.linspace(0, model.span, model.panels + 1)
        self.dx = np.diff(self.x)
        self.crown = model.panels // 2
        below_crown = model.rise * (2 * np.arange(model.panels + 1) / model.panels - 1) ** 2
        self.y = model.rise - below_crown
        self.h = -self.y if self.is_tied else (model.crown_post or 0.0) + below_crown
        self.tan = -np.diff(below_crown) / self.dx
        self.length = self.dx * np.hypot(1, self.tan)
        self.widening_per_force = self.length**3 / self.dx**2 / (model.arch_EA or np.inf)
        self.dead_thrust = (model.dead_load or 0.0) * model.span**2 / (8 * model.rise)
        self.own_EI = (model.arch_EI or 0.0) if model.arch_joints == "rigid" else 0.0
        self.EI = np.broadcast_to(model.EI, self.dx.shape)
        self.K = _elastic_weights(self.dx / self.EI, self.dx * np.sqrt(tension / self.EI))

        # The classical theory leaves out all that comes from the joints' horizontal movement.
        self.second_order_tan = self.tan if self.is_improved else np.zeros_like(self.tan)
        self.sec2 = 1 + self.second_order_tan**2
        kink = to_nodes(-self.second_order_tan, self.second_order_tan)
        self.lean = kink / np.where(self.h != 0, self.h, np.inf)
        self.lean[[0, -1]] = 0
        if model.joined:
            self.lean[self.crown] = 0

        self.crown_is_restrained = self.is_improved and model.joined and model.girder == "held"
        self.redundants = np.ones((1, model.panels))
        if self.crown_is_restrained:
            self.redundants = np.vstack([self.redundants, np.arange(model.panels) < self.crown])
        self._unit = self._released(0.0, -self.redundants)
        self._stiffness = np.linalg.inv(-self._unit.d_xi @ self.redundants.T)

    def deflection(self, moment: Array) -> Array:
        """η of the girder under its moments."""
        return funicular_polygon(self.dx, self.K @ moment)

    def movement(self, eta: Array) -> Array:
        """ξ of the joints, whose bars keep their length (eq. 12)."""
        return running_sum(self.tan * np.diff(eta))

    def post_forces(self, xi: Array) -> Array:
        """W, the longitudinal forces of the leaning posts on the joints (eq. 14)."""
        if self.model.girder != "sliding":
            return self.lean * xi
        W = self.lean * (xi - xi[..., [self.crown]])  # the girder goes with the crown
        W[..., self.crown] = -W.sum(axis=-1)  # and nothing else holds it
        return W

    def restrained(self, eta: Array) -> Array:
        """The movements that must vanish: of the far springing, and of a restrained crown."""
        joints = [-1, self.crown] if self.crown_is_restrained else [-1]
        return self.movement(eta)[..., joints]

    def respond(
        self, Q: Array, W: Array, weights: Array | float = 0.0, growth: Array | float = 0.0
    ) -> Response:
        """Eq. 1 by the force method, with the thrusts that keep the restraints in place.

        Each panel has the simple beam's shear `Q`, a pair of forces `W` that widens it, and an
        imposed widening `growth`. `weights` are further elastic weights at the nodes. All are
        shaped (case, panel or node).
        """
        released = self._released(Q, W, weights, growth)
        X = released.d_xi @ self.redundants.T @ self._stiffness
        return Response(*(own + X @ unit for own, unit in zip(released, self._unit)))

    def bar_rotation(self, d_eta: Array, d_xi: Array) -> Array:
        """Of each bar. The classical theory sees η alone (eq. 3)."""
        return np.asarray((d_eta + self.second_order_tan * d_xi) / (self.sec2 * self.dx))

    def second_order(self, d_eta: Array, d_xi: Array) -> tuple[Array, Array]:
        """The Q and W by which a unit thrust drives a displaced shape further (eqs. 11 and 14)."""
        rotation = self.bar_rotation(d_eta, d_xi)
        from_posts = self.post_forces(running_sum(d_xi))
        from_posts_beyond = np.cumsum(from_posts[..., :0:-1], axis=-1)[..., ::-1]
        Q = rotation - d_eta / self.dx if self.is_tied else rotation  # a tie pulls itself straight
        return Q, self.second_order_tan * rotation + from_posts_beyond

    def bar_factor(self, compression: Array) -> Array:
        """For each case, the factor at which the first pin-ended bar reaches its Euler load."""
        EI = np.inf if self.own_EI else self.model.arch_EI or np.inf
        euler_loads = np.pi**2 * EI / self.length**2
        with np.errstate(divide="ignore"):
            return np.asarray(1 / np.maximum(compression / euler_loads, 0).max(axis=-1))

    def _released(
        self, Q: Array | float, W: Array, weights: Array | float = 0.0, growth: Array | float = 0.0
    ) -> Response:
        """The statically determinate system, whose far springing slides."""
        moment = close(self.dx, Q + W * self.tan)
        d_eta = np.diff(funicular_polygon(self.dx, self.K @ moment + weights))
        d_xi = self.tan * d_eta + self.widening_per_force * W + growth
        return Response(moment, d_eta, d_xi, -W)


def _elastic_weights(flexibility: Array, u: Array) -> ThreeTerm:
    """The trapezoid rule with Berry's stability functions, for a tension with u = Δx √(H/EI)."""
    is_slight = u < SLIGHT_TENSION
    v = np.clip(u, SLIGHT_TENSION, None)
    sinh = np.sinh(np.minimum(v, 99))  # beyond that it might overflow, and no longer matters
    near = np.where(is_slight, 1 / 3 - u**2 / 45, (v / np.tanh(v) - 1) / v**2)
    far = np.where(is_slight, 1 / 6 - 7 * u**2 / 360, (1 - v / sinh) / v**2)
    return ThreeTerm.from_panels(flexibility * near, flexibility * far, flexibility * near)
