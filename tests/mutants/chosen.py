"""Faults that a maintainer might make, or that few inputs would show."""

MUTANTS = {
    "the bow's sign": ("structures/beam_column/bar.py", "+ shape.bow", "- shape.bow"),
    "a column's shear stiffness, by 1 %": (
        "structures/beam_column/bar.py",
        "1 / (s.GA",
        "1.01 / (s.GA",
    ),
    "the settlement's sign": (
        "structures/frame_bridge/exact.py",
        "(-movement.settlement",
        "(movement.settlement",
    ),
    "one settlement for both": (
        "structures/frame_bridge/equations.py",
        "left.settlement + right.settlement",
        "2 * left.settlement",
    ),
    "the gradient, by 1 %": (
        "structures/frame_bridge/equations.py",
        "* unequal.gradient",
        "* unequal.gradient * 1.01",
    ),
    "the cable's weight, by 1 %": (
        "structures/suspension_bridge/geometry.py",
        "(model.cable.weight or 0.0)",
        "1.01 * (model.cable.weight or 0.0)",
    ),
    "the frequencies, by 0.05 %": (
        "structures/suspension_bridge/vibration.py",
        "gravity / sags",
        "gravity / sags * 1.001",
    ),
    "the hangers' length on a rib, by 0.1 %": (
        "structures/arch_rib/mesh.py",
        "P / np.where(on_deck",
        "0.999 * P / np.where(on_deck",
    ),
    "Engesser's length, by 1 %": (
        "structures/arch_rib/mesh.py",
        "np.pi / twin.buckling_length",
        "1.01 * np.pi / twin.buckling_length",
    ),
    "the posts' lean, by 1 %": (
        "structures/stiffened_arch/arch.py",
        "return self.lean * xi",
        "return 1.01 * self.lean * xi",
    ),
    "the axles, by 1 %": (
        "bridges/traffic/patterns.py",
        "], self.forces[axle]",
        "], 1.01 * self.forces[axle]",
    ),
    "the camber's bow": (
        "structures/suspension_bridge/exact.py",
        "=girder.camber_curvature",
        "=girder.camber_curvature / 1.1",
    ),
    "the free sag, by 0.05 %": (
        "structures/suspension_bridge/lengths.py",
        "/ loaded",
        "/ loaded * 1.0005",
    ),
    "a tower's share of the cable": (
        "structures/suspension_bridge/reactions.py",
        "+ cable_weight * span.dx",
        "+ 0 * span.dx",
    ),
    "a brace's spring, by 1 %": (
        "structures/beam_column/bar.py",
        "[1 / stiffness",
        "[1.01 / stiffness",
    ),
    "the dead load's factor": (
        "model/structure.py",
        "excess * dead_load",
        "1.01 * excess * dead_load",
    ),
    "a rib's axial strain, by 1 %": (
        "structures/arch_rib/plane.py",
        "beam_EA = chords",
        "beam_EA = 1.01 * chords",
    ),
    "the parabola rule's 12": ("core/polygon.py", "(12 * (a + b))", "(12.1 * (a + b))"),
}
"""The file in the package, a piece of it, and what takes its place."""
