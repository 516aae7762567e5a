"""A plane model of corotational bars and beams, built once and loaded many times."""

import os

import numpy as np

from tests.opensees import ops


class Unstable(Exception):
    """No stable equilibrium was found beyond a `share` of the load."""

    def __init__(self, share):
        self.share = share


class Plane:
    def __init__(self):
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.geomTransf("Corotational", 1)
        ops.timeSeries("Constant", 1)
        ops.timeSeries("Linear", 2)
        self.nodes = self.elements = self.patterns = 0

    def node(self, x, y, fixed="", turns=True):
        self.nodes += 1
        ops.node(self.nodes, float(x), float(y))
        if fixed or not turns:
            ops.fix(self.nodes, int("x" in fixed), int("y" in fixed), int(not turns))
        return self.nodes

    def hinge(self, node):
        """A second node that moves with it, but turns on its own."""
        twin = self.node(*ops.nodeCoord(node))
        ops.equalDOF(node, twin, 1, 2)
        return twin

    def bar(self, a, b, EA, force):
        tag = self.elements = self.elements + 1
        ops.uniaxialMaterial("Elastic", 2 * tag, float(EA))
        ops.uniaxialMaterial("InitStrainMaterial", 2 * tag + 1, 2 * tag, float(force / EA))
        ops.element("corotTruss", tag, a, b, 1.0, 2 * tag + 1)
        return tag

    def beam(self, a, b, EA, EI):
        self.elements += 1
        ops.element("elasticBeamColumn", self.elements, a, b, float(EA), 1.0, float(EI), 1)
        return self.elements

    def load(self, forces, series=2):
        """A new pattern of downward `forces` by node."""
        self.patterns += 1
        ops.pattern("Plain", self.patterns, series)
        for node, force in forces:
            if force:
                ops.load(node, 0.0, -float(force), 0.0)

    def prepare(self, tolerance, steps=1, system="BandSPD", constraints="Plain", numberer="RCM"):
        self.steps = steps
        ops.system(system)
        ops.numberer(numberer)
        ops.constraints(constraints)
        ops.test("NormDispIncr", tolerance, 60)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 1 / steps)
        ops.analysis("Static")

    def run(self):
        assert ops.analyze(self.steps) == 0, "OpenSees did not converge"

    def follow(self, steps=8, smallest=1e-4):
        """Apply the load in steps that shrink where they fail.

        The system "BandSPD" is solved by Cholesky's method, so only stable states are reached.
        """
        reached, step = 0.0, 1 / steps
        while reached < 1 - 1e-9:
            step = min(step, 1 - reached)
            ops.integrator("LoadControl", step)
            if ops.analyze(1) == 0:
                reached += step
            elif (step := step / 2) < smallest:
                raise Unstable(reached)

    def follow_freely(self, steps=20):
        """The same where stiff bars make iterates unstable: only each step's end is checked."""
        for step in range(steps):
            for system, share in (("BandGeneral", 1 / steps), ("BandSPD", 0.0)):
                ops.system(system)
                ops.integrator("LoadControl", share)
                if ops.analyze(1):
                    raise Unstable(step / steps)

    def moments(self, beams):
        """Sagging moments at the nodes of a row of beams."""
        return np.array([-ops.eleForce(b, 3) for b in beams] + [ops.eleForce(beams[-1], 6)])

    def tensions(self, bars):
        return np.array([ops.basicForce(bar)[0] for bar in bars])

    def reactions(self):
        """To the right and upwards, for the nodes that `supports` names."""
        ops.reactions()
        return {name: np.array(ops.nodeReaction(node)[:2]) for name, node in self.supports.items()}


def lever_rule(x, loads):
    """Nodal forces of line and point loads, each a dict as in an input file."""
    forces = np.zeros(len(x))
    for load in loads:
        if "at" in load:
            forces += load["force"] * np.clip(1 - np.abs(x - load["at"]) / x[1], 0, None)
        else:
            a, b = (
                np.clip(v, x[:-1], x[1:]) for v in (load.get("start", 0), load.get("end", x[-1]))
            )
            total, share = load["intensity"] * (b - a), ((a + b) / 2 - x[:-1]) / x[1]
            forces[:-1] += total * (1 - share)
            forces[1:] += total * share
    return forces
