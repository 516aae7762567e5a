"""A parabolic rib in space, of corotational beams that are very stiff in the arch's plane."""

import numpy as np

from tests.opensees import ops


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
