"""The arch's geometry, and how it moves when the girder deflects."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, running_sum, to_nodes
from stuessi.core.polygon import close, funicular_polygon
from stuessi.core.three_term import ThreeTerm

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch


class Response(NamedTuple):
    """What some forces do to the arch, by first-order theory."""

    moment: Array
    """At the nodes."""
    d_eta: Array
    """The change of η in each panel."""
    d_xi: Array
    thrust: Array
    """The horizontal force that each bar takes along its axis as drawn."""


class Arch:
    """Arrays over nodes and panels. y is up, η down and ξ to the right; forces are for H = 1.

    A tied arch's hangers count as posts of negative height.
    """

    def __init__(self, model: "StiffenedArch", theory: str, tension: float = 0.0) -> None:
        """A `tension` in the girder stiffens it between the posts."""
        self.model, self.improved, self.tied = model, theory != "classical", model.girder == "tie"
        self.x = np.linspace(0, model.span, model.panels + 1)
        self.dx, self.crown = np.diff(self.x), model.panels // 2
        below_crown = model.rise * (2 * np.arange(model.panels + 1) / model.panels - 1) ** 2
        self.y = model.rise - below_crown
        self.h = -self.y if self.tied else (model.crown_post or 0.0) + below_crown
        self.tan = -np.diff(below_crown) / self.dx
        self.sec2 = 1 + self.improved * self.tan**2
        self.EI = np.broadcast_to(model.EI, self.dx.shape)
        self.K = _elastic_weights(self.dx / self.EI, self.dx * np.sqrt(tension / self.EI))

        # V/h: how hard a post pushes sideways for each unit of its lean (eq. 14).
        self.lean = to_nodes(-self.tan, self.tan) / np.where(self.h != 0, self.h, np.inf)
        self.lean[[0, -1, *[self.crown] * model.joined]] = 0
        self.lean *= self.improved
        self.crown_held = self.improved and model.joined and model.girder == "held"

        self.length = self.dx * np.hypot(1, self.tan)
        self.stretch = self.length**3 / self.dx**2 / (model.arch_EA or np.inf)
        panel = np.arange(model.panels)
        self.redundants = np.array([panel >= 0, panel < self.crown][: 1 + self.crown_held], float)
        self._unit = self._released(0.0, -self.redundants)
        self._stiffness = np.linalg.inv(-self._unit.d_xi @ self.redundants.T)

    def deflection(self, moment: Array) -> Array:
        """η of the girder under its moments."""
        return funicular_polygon(self.dx, self.K @ moment)

    def movement(self, eta: Array) -> Array:
        """ξ of the joints, whose bars keep their length (eq. 12)."""
        return running_sum(self.tan * np.diff(eta))

    def post_offset(self, xi: Array) -> Array:
        """ξ − a. A sliding girder goes with the crown."""
        return xi - xi[..., [self.crown]] if self.model.girder == "sliding" else xi

    def restrained(self, eta: Array) -> Array:
        """The movements that must vanish: of the far springing, and of a crown that is held."""
        return self.movement(eta)[..., [-1, self.crown][: 1 + self.crown_held]]

    def respond(
        self, Q: Array, W: Array, weights: Array | float = 0.0, growth: Array | float = 0.0
    ) -> Response:
        """Eq. 1, with the thrusts that keep the springings, and a held crown, in place.

        Each panel has the simple beam's shear `Q`, a pair of forces `W` that widens it, and an
        imposed widening `growth`. `weights` are further elastic weights at the nodes.
        """
        released = self._released(Q, W, weights, growth)
        X = released.d_xi @ self.redundants.T @ self._stiffness
        return Response(*(own + X @ unit for own, unit in zip(released, self._unit)))

    def _released(
        self, Q: Array | float, W: Array, weights: Array | float = 0.0, growth: Array | float = 0.0
    ) -> Response:
        moment = close(self.dx, Q + W * self.tan)
        d_eta = np.diff(funicular_polygon(self.dx, self.K @ moment + weights))
        return Response(moment, d_eta, self.tan * d_eta + self.stretch * W + growth, -W)

    def turn(self, d_eta: Array, d_xi: Array) -> Array:
        """Of each bar. The classical theory sees η alone (eq. 3)."""
        return np.asarray((d_eta + self.improved * self.tan * d_xi) / (self.sec2 * self.dx))

    def second_order(self, d_eta: Array, d_xi: Array) -> tuple[Array, Array]:
        """The Q and W by which the thrust drives a displaced shape further (eqs. 11 and 14).

        A tie pulls the girder straight with the same force.
        """
        turn, leaning = self.turn(d_eta, d_xi), self.lean * self.post_offset(running_sum(d_xi))
        if self.model.girder == "sliding":
            leaning[..., self.crown] = -leaning.sum(axis=-1)  # nothing else holds the girder
        beyond = np.cumsum(leaning[..., :0:-1], axis=-1)[..., ::-1]
        return turn - self.tied * d_eta / self.dx, self.improved * self.tan * turn + beyond

    def bar_factor(self, compression: Array) -> Array:
        """For each case, the factor at which the first bar reaches its Euler load."""
        euler = np.pi**2 * (self.model.arch_EI or np.inf) / self.length**2
        with np.errstate(divide="ignore"):
            return np.asarray(1 / np.maximum(compression / euler, 0).max(axis=-1))


def _elastic_weights(flexibility: Array, u: Array) -> ThreeTerm:
    """The trapezoid rule, for panels in tension with u = Δx √(H/EI)."""
    slight, v = u < 0.01, np.clip(u, 0.01, None)
    near = np.where(slight, 1 / 3 - u**2 / 45, (v / np.tanh(v) - 1) / v**2)
    far = np.where(slight, 1 / 6 - 7 * u**2 / 360, (1 - v / np.sinh(np.minimum(v, 99))) / v**2)
    return ThreeTerm.from_panels(flexibility * near, flexibility * far, flexibility * near)
