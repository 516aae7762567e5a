"""A rib in space, of corotational beams that are very stiff in the arch's plane."""

import os

import numpy as np
from scipy.linalg import eigh

from tests.opensees import ops
from tests.opensees.plane import lever_rule


def critical_factor(rib, elements, tolerance=1e-4):
    """The factor at which the tangent's lowest eigenvalue vanishes, by the secant method."""
    (B,), (C,), x = rib.EI_lateral, rib.GJ, np.linspace(0, rib.span, elements + 1)
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Corotational", 1, 0.0, 0.0, 1.0)
    for i, place in enumerate(x.tolist()):
        y = 4 * rib.rise * place * (rib.span - place) / rib.span**2
        ops.node(i, place, y, 0.0, "-mass", 0.0, 0.0, 1.0, 0.0, 0.0, 0.0)
        if i:
            ops.element("elasticBeamColumn", i, i - 1, i, 1e6 * B, 1.0, 1.0, C, B, 1e4 * B, 1)
    for end in (0, elements):
        ops.fix(end, *[1] * 6)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for load in rib.loads:
        ops.load(round(load.at / x[1]), 0.0, -load.vertical, 0.0, 0.0, 0.0, 0.0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-6 * rib.span, 20)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")

    before, lowest, factor = 0.0, ops.eigen(1)[0], 1.0
    for _ in range(20):
        ops.integrator("LoadControl", factor - before)
        assert ops.analyze(1) == 0, "OpenSees did not converge"
        value = ops.eigen(1)[0]
        before, lowest, factor = (
            factor,
            value,
            factor + (factor - before) * value / (lowest - value),
        )
        if abs(factor - before) < tolerance * factor:
            return factor
    raise AssertionError("the secant method did not converge")


class Rib:
    """A parabola with real hangers or posts. Point loads and springs must stand on its nodes."""

    def __init__(self, rib, elements):
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.geomTransf("Corotational", 1, 0.0, 0.0, 1.0)
        self.rib, self.n, l = rib, elements, rib.span
        self.x = x = np.linspace(0, l, elements + 1)
        self.y = y = 4 * rib.rise * x * (l - x) / l**2
        self.s = np.hypot(x[1], np.diff(y))
        for i in range(elements + 1):
            ops.node(i, x[i], y[i], 0.0)
        for i, secant in enumerate(
            self.s / x[1] if rib.section_law == "secant" else 1 + 0 * self.s
        ):
            B, C = rib.EI_lateral[0] * secant, rib.GJ[0] * secant
            EA = rib.EA[0] * secant if rib.EA else 1e11 * B / l**2
            in_plane = rib.EI_in_plane[0] * secant if rib.EI_in_plane else 1e4 * B
            ops.element("elasticBeamColumn", i, i, i + 1, EA, 1.0, 1.0, C, B, in_plane, 1)
        self.tag = elements + 1
        for end, sign in ((0, 1), (elements, -1)):
            self._support(end, sign * 4 * rib.rise / l)
        for spring in rib.springs:
            self._spring(round(spring.at / x[1]), spring.stiffness, 3)
        self._loads()
        for command, *words in (
            ("system", "FullGeneral"), ("numberer", "RCM"), ("constraints", "Plain"),
            ("test", "NormDispIncr", 1e-8 * l, 40), ("algorithm", "Newton"),
            ("integrator", "LoadControl", 0.0), ("analysis", "Static"),
        ):  # fmt: skip
            getattr(ops, command)(*words)

    def eigenvalues(self):
        """The critical factor and the first frequency, from the tangent at rest and under load."""
        rest, loaded = self._tangent(0.0), self._tangent(1.0)
        self.rest = rest
        ratio = eigh(rest - loaded, rest, eigvals_only=True)[-1]
        mass = np.zeros((self.n + 1, 3))
        mass[:, 0] = self._nodal(self.rib.distributed_masses, "mass")
        if ratio >= 1 or not mass.any():
            return 1 / ratio, None
        inverse = eigh(np.diag(mass.ravel()[self._freedoms() >= 0]), loaded, eigvals_only=True)[-1]
        return 1 / ratio, 1 / (2 * np.pi * np.sqrt(inverse))

    def loss_of_stability(self, guess):
        """The factor at which the lateral tangent is singular, by the secant method.

        Call it after `eigenvalues`. Each trial follows the rib's deflection in its plane.
        """

        def reserve(factor):
            nonlocal reached
            steps = int(np.ceil(abs(factor - reached) / (0.1 * guess))) or 1
            for _ in range(steps):
                K = self._tangent((factor - reached) / steps)
            reached = factor
            return eigh(K, self.rest, eigvals_only=True, subset_by_index=[0, 0])[0]

        reached = 1.0
        a, b = 0.9 * guess, 0.97 * guess
        at_a, at_b = reserve(a), reserve(b)
        for _ in range(12):
            a, b, at_a = b, b + (b - a) * at_b / (at_a - at_b), at_b
            if abs(b - a) < 1e-4 * b:
                return b
            at_b = reserve(b)
        raise AssertionError("the secant method did not converge")

    def under_wind(self):
        """After `eigenvalues`: deflections at the nodes, and lateral moments in the elements."""
        ops.loadConst("-time", 0.0)
        if not self.rib.EI_in_plane:
            self._release()
        ops.pattern("Plain", 2, 1)
        for i, force in enumerate(
            self._nodal(self.rib.loads + self.rib.distributed_loads, "lateral")
        ):
            ops.load(i, 0.0, 0.0, force, 0.0, 0.0, 0.0)
        ops.system("BandGeneral")
        ops.integrator("LoadControl", 0.05)
        if ops.analyze(20):
            return None
        ends = np.array([ops.basicForce(i)[3:5] for i in range(self.n)])
        return np.array([ops.nodeDisp(i, 3) for i in range(self.n + 1)]), (ends @ [-1, 1]) / 2

    def _release(self):
        """Replace the redundant supports in the plane by their forces.

        A rib that is so stiff in its plane would otherwise resist the shortening that goes with a
        finite lateral deflection, as no real one does.
        """
        ops.reactions()
        redundants = {"fixed": [(0, 1), (0, 6), (self.n, 6)], "hinged": [(0, 1)], "sliding": []}
        held = [(*at, ops.nodeReaction(*at)) for at in redundants[self.rib.in_plane]]
        ops.timeSeries("Constant", 3)
        ops.pattern("Plain", 3, 3)
        for node, freedom, force in held:
            ops.remove("sp", node, freedom)
            ops.load(node, *(force * (i == freedom) for i in range(1, 7)))

    def _freedoms(self):
        return np.array([ops.nodeDOFs(i)[2:5] for i in range(self.n + 1)]).ravel()

    def _tangent(self, step):
        ops.integrator("LoadControl", step)
        assert ops.analyze(1) == 0, "OpenSees did not converge"
        K, free = np.reshape(ops.printA("-ret"), (ops.systemSize(), -1)), self._freedoms()
        K = K[np.ix_(free[free >= 0], free[free >= 0])]
        return (K + K.T) / 2

    def _nodal(self, items, key):
        total = np.zeros(self.n + 1)
        for item in items:
            if hasattr(item, "at"):
                total += lever_rule(self.x, [{"at": item.at, "force": getattr(item, key)}])
                continue
            middle = self.x[1:] - self.x[1] / 2
            inside = (middle > (item.start or 0)) & (middle < (item.end or np.inf))
            half = getattr(item, key) * inside * (self.s if item.per == "arc" else self.x[1]) / 2
            total += np.r_[half, 0] + np.r_[0, half]
        return total

    def _loads(self):
        rib, loads = self.rib, self.rib.loads + self.rib.distributed_loads
        hung = [p for p in loads if rib.deck_level is not None and p.via == "deck"]
        from_deck, total = self._nodal(hung, "vertical"), self._nodal(loads, "vertical")
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for i in range(1, self.n):
            ops.load(i, 0.0, from_deck[i] - total[i], 0.0, 0.0, 0.0, 0.0)
            if from_deck[i]:
                deck = self._new_node(self.x[i], rib.deck_level, 1, 0, 1, 1, 1, 1)
                ops.uniaxialMaterial("Elastic", deck, 1e6 * abs(from_deck[i]))
                ops.element("corotTruss", deck, deck, i, 1.0, deck)
                ops.load(deck, 0.0, -from_deck[i], 0.0, 0.0, 0.0, 0.0)

    def _support(self, node, slope):
        rib, clamped = self.rib, int(self.rib.ends == "clamped")
        slides = rib.in_plane == "sliding" and not node
        ops.fix(node, int(not slides), 1, 1, clamped, clamped, int(rib.in_plane == "fixed"))
        if not clamped:
            stiff = 1e8 * rib.EI_lateral[0] / rib.span
            self._spring(node, stiff, 4, "-orient", 1.0, slope, 0.0, -slope, 1.0, 0.0)

    def _spring(self, node, stiffness, direction, *more):
        ground = self._new_node(self.x[node], self.y[node], *[1] * 6)
        ops.uniaxialMaterial("Elastic", ground, stiffness)
        ops.element("zeroLength", ground, ground, node, "-mat", ground, "-dir", direction, *more)

    def _new_node(self, x, y, *fixed):
        self.tag += 1
        ops.node(self.tag, float(x), float(y), 0.0)
        ops.fix(self.tag, *fixed)
        return self.tag
