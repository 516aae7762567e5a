"""A stiffened arch under a uniform load, which its bars carry as initial forces."""

import numpy as np

from tests.opensees import ops
from tests.opensees.plane import Plane, Unstable, lever_rule


class Arch(Plane):
    def __init__(self, arch, H=None, parts=1, rigid=None):
        """Under the thrust `H` or else its dead load, and with `parts` beams in each panel."""
        super().__init__()
        l, n, tied = arch.span, arch.panels, arch.girder == "tie"
        bends = arch.arch_joints == "rigid"
        H = (arch.dead_load or 0.0) * l**2 / (8 * arch.rise) if H is None else H
        self.twins, self.arch, self.x = [], arch, np.linspace(0, l, n * parts + 1)
        x, EI = self.x[::parts], np.repeat(np.broadcast_to(arch.EI, n), parts)
        y, V = 4 * arch.rise * x * (l - x) / l**2, 8 * arch.rise * H / (l * n)
        level = 0.0 if tied else arch.rise + arch.crown_post
        EA = rigid or 1e8 * (EI.min() + (arch.arch_EI or 0) * bends) / l**2
        if not rigid and arch.rise < l / 15:  # a flat arch magnifies what its members stretch
            EA *= 10
        bearings = {0: "y" if arch.girder == "sliding" else "xy", n * parts: "y"}
        self.deck = deck = [
            self.node(at, level, bearings.get(i, "")) for i, at in enumerate(self.x)
        ]
        # A beam takes no initial force, so a bar beside it takes that, and half of its EA.
        girder_EA = min(arch.girder_EA or np.inf, 2 * EA) / 2 if tied else arch.girder_EA or EA
        self.beams = [self.beam(a, b, girder_EA, B) for a, b, B in zip(deck, deck[1:], EI)]
        for a, b in zip(deck, deck[1:]) if tied else ():
            self.bar(a, b, girder_EA, H)
        girder, common = deck[::parts], (0, n) if tied else [n / 2] * (not arch.crown_post)
        self.joints = joints = [
            self._joint(x[i], y[i], girder[i] if i in common else None, i in (0, n))
            for i in range(n + 1)
        ]
        self.arch_EA, forces = min(arch.arch_EA or EA, EA), -H * np.hypot(1, np.diff(y) / x[1])
        self.bars, self.arch_beams, self.arch_parts = {}, [], 4 * parts if bends else 1
        for a, b, force in zip(joints, joints[1:], forces):
            places = np.linspace(ops.nodeCoord(a), ops.nodeCoord(b), self.arch_parts + 1)
            row = [a, *(self.node(*at) for at in places[1:-1]), b]
            for start, end in zip(row, row[1:]):
                self.bars[self.bar(start, end, self.arch_EA, force)] = force
                if bends:
                    self.arch_beams.append(self.beam(start, end, 1e-9 * self.arch_EA, arch.arch_EI))
        EA = arch.post_EA or EA
        self.posts = [
            ops.nodeCoord(a) != ops.nodeCoord(b) and self.bar(a, b, EA, V if tied else -V)
            for a, b in zip(joints[1:-1], girder[1:-1])
        ]
        if arch.crown_tie and arch.crown_post:
            ops.equalDOF(girder[n // 2], joints[n // 2], 1)
        self.supports = {"main_start": deck[0], "main_end": deck[-1]}
        if not tied:
            self.supports |= {"left_springing": joints[0], "right_springing": joints[-1]}
        self.dead = np.zeros(len(deck))
        self.dead[::parts] = V * np.r_[0.5, np.ones(n - 1), 0.5]
        self.live = lever_rule(self.x, [p.model_dump(exclude_none=True) for p in arch.loads])
        self.load(zip(deck, self.dead), series=1)
        self.prepare(1e-6 * l, constraints="Transformation")

    def _joint(self, x, y, on_girder, is_springing):
        bends, fixed = self.arch.arch_joints == "rigid", self.arch.springings == "fixed"
        if on_girder is None:
            turns = bends and not (fixed and is_springing)
            return self.node(x, y, "xy" if is_springing else "", turns=turns)
        if not bends or (fixed and is_springing):
            return on_girder
        if not is_springing:
            return self.hinge(on_girder)
        twin = self.node(x, y, "xy" if x == 0 else "y")  # a node cannot follow one that is fixed
        if x:
            ops.equalDOF(on_girder, twin, 1)
        self.twins.append(twin)
        return twin

    def loss_of_stability(self, beyond, uniform=False, steps=40):
        """The factor on dead and live load, if it is less than `beyond`.

        Or, if `uniform`, the load per length that is added to the dead load alone.
        """
        arch = self.arch
        further = lever_rule(self.x, [{"intensity": 1.0 if uniform else arch.dead_load or 0.0}])
        if not uniform:
            self.solve()
            ops.loadConst("-time", 0.0)
            further, beyond = further + self.live, beyond - 1
        self.load(zip(self.deck, beyond * further))
        ops.test("NormDispIncr", 1e-8 * arch.span, 12)
        try:
            self.follow(steps, smallest=1e-4)
        except Unstable as end:
            return beyond * end.share + (not uniform)
        return np.inf

    def solve(self, warm_first=True):
        """The totals under its loads and temperature."""
        arch = self.arch
        self._warm(arch.temperature * warm_first)
        self.load(zip(self.deck, self.live))
        self.follow(4)
        if not warm_first:
            ops.loadConst("-time", 0.0)
            self._warm(arch.temperature)
            self.follow(1, smallest=1)  # to see that it is stable
        ends = np.array([ops.eleForce(bar)[:2] for bar in self.bars])
        if self.arch_beams:
            ends += [ops.eleForce(beam)[:2] for beam in self.arch_beams]
        ends = ends[:: self.arch_parts]
        reactions = self.reactions()
        for name, twin in zip(("main_start", "main_end"), self.twins):
            reactions[name] += ops.nodeReaction(twin)[:2]
        if self.twins:  # the force between the tie and the arch is no reaction
            reactions["main_end"][0] = 0
        sign = 1 if arch.girder == "tie" else -1
        posts = [
            sign * ops.basicForce(post)[0] if post else -lift  # a hinged crown has none
            for post, lift in zip(self.posts, np.diff(ends[:, 1]))
        ]
        return {
            "thrust": ends[[(arch.panels - 1) // 2, arch.panels // 2], 0].mean(),
            "moment": self.moments(self.beams),
            "deflection": np.array([-ops.nodeDisp(node, 2) for node in self.deck]),
            "bars": np.hypot(*ends.T),
            "posts": np.array(posts),
            "movement": np.array([ops.nodeDisp(node, 1) for node in self.joints]),
            **({"arch": self.moments(self.arch_beams)} if self.arch_beams else {}),
            **reactions,
        }

    def snap_through(self, steps=400):
        """The first peak of the factor on the live loads, as the crown is pushed down."""
        self._warm(self.arch.temperature)
        self.load(zip(self.deck, self.live))
        crown, highest = self.deck[len(self.x) // 2], 0.0
        ops.system("BandGeneral")
        ops.integrator("DisplacementControl", crown, 2, -self.arch.rise / steps)
        for _ in range(steps):
            self.run()
            if ops.getTime() < highest:
                return highest
            highest = ops.getTime()
        return np.inf

    def _warm(self, temperature):
        """In steps, as all of it at once would buckle bars that are so stiff."""
        ops.test("NormDispIncr", 1e-10 * self.arch.span, 30)
        ops.system("BandGeneral")
        ops.integrator("LoadControl", 0.0)
        ops.algorithm("Newton", "-initialThenCurrent")
        for growth in np.linspace(0, temperature * self.arch.thermal_expansion, 9)[1:]:
            for bar, force in self.bars.items() if growth else ():
                ops.setParameter("-val", force / self.arch_EA - growth, "-ele", bar, "epsInit")
            if growth and ops.analyze(1):
                raise Unstable(0.0)
        ops.algorithm("Newton")
        ops.system("BandSPD")


def highest_thrust(arch):
    """Beyond it the peer's stiff members no longer count as rigid."""
    return 1e4 * (max(arch.EI) + (arch.arch_EI or 0)) / arch.span**2


def critical_thrust(arch, parts=1, rigid=None):
    """By bisection on whether the tangent has a Cholesky factor, up to `highest_thrust`.

    It never tries far beyond what has stood, as OpenSees overlooks a first pivot that is negative.
    """
    low, high = 1e-3 * min(arch.EI) / arch.span**2, highest_thrust(arch)
    while high > 1.0001 * low:
        middle = min(np.sqrt(low * high), 3 * low)
        Arch(arch, middle, parts, rigid)
        low, high = (middle, high) if ops.analyze(1) == 0 else (low, middle)
    return low
