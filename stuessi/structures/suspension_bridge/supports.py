"""The reactions of a suspension bridge, and its cable's largest tension, in any theory."""

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array
from stuessi.structures.suspension_bridge.close import smooth_ends
from stuessi.structures.suspension_bridge.geometry import Geometry, held_at
from stuessi.structures.suspension_bridge.state import SuspensionState


class Supports:
    """Each reaction is a sum of forces at the spans' ends, which are shaped (case, span, end)."""

    def __init__(self, geometry: Geometry, displaced: bool) -> None:
        """Only exact geometry lets a `displaced` tower top turn its backstay."""
        self.geometry, self.displaced, g, model = geometry, displaced, geometry, geometry.model
        girders = g.girders.values()
        self.panel = np.array([[girder.panels.start, girder.panels.stop - 1] for girder in girders])
        self.lengths, self.dx = np.array([(girder.x[-1], girder.x[1]) for girder in girders]).T
        own = model.cable.weight or 0.0
        dead = np.array([model._dead_load(name) for name in g.girders])
        self.own, self.deck = (np.outer(w * self.dx / 2, [1, 1]) for w in (own, dead - own))
        middle = ["main_middle"] * (held_at(model, "main") == "middle")
        bearings = list(g.bearings())
        bearings[bearings.index("main_end") : bearings.index("main_end")] = middle
        left, right = (["anchor"] * bool(side) for side in (model.left, model.right))
        self.names = (
            *(f"left_{part}" for part in [*left, "tower"]),
            *bearings,
            *(f"right_{part}" for part in ["tower", *right]),
        )

    def forces(self, state: SuspensionState, cases: Cases) -> tuple[Array, Array]:
        """The reactions in pairs, and the largest tension."""
        g, model, outwards = self.geometry, self.geometry.model, np.array([-1, 1])
        H, Q = state.pull[:, self.panel] * outwards, -state.cable_shear[:, self.panel] * outwards
        half_hangers = self._half_hangers(state)
        cable = Q + self.own + half_hangers
        deck = -state.girder_shear[:, self.panel] * outwards + self.deck - half_hangers
        deck += cases.on_ends(self.lengths, self.dx)
        tension = np.sqrt((state.pull**2 + state.cable_shear**2).max(axis=1))
        close = np.hypot(H, cable)[:, [not s.span.panels for s in g.girders.values()]]
        tension = np.maximum(tension, close.max(axis=(1, 2), initial=0))

        reactions = np.zeros((len(self.names), 2, len(H)))
        at = dict(zip(self.names, reactions))
        for i, name in enumerate(g.girders):
            for end, side in enumerate(("left", "right")):
                tower = f"{side if name == 'main' else name}_tower"
                support = f"{side}_anchor" if name == side else tower
                if name == side or (name == "main" and not getattr(model, side)):  # the cable ends
                    at[support][0] += H[:, i, end]
                at[support][1] += cable[:, i, end]
                bearing = f"{name}_{('start', 'end')[end]}"
                at.get(bearing, at[f"main_{('end', 'start')[end]}"])[1] += deck[:, i, end]
            holder = "main" if model.continuous else name
            held = {"left": "start", "right": "end"}.get(place := held_at(model, holder), place)
            if held != "free":
                at[f"{holder}_{held}"][0] -= H[:, i].sum(axis=1)
        for side, stay in g.backstays.items():
            end = -(side == "right")
            pull, moved = H[:, end, end], state.cable_movement[:, end] * self.displaced
            down = np.abs(pull) * stay.drop / (stay.length - moved * outwards[end])
            at[f"{side}_anchor"] += pull, -down
            at[f"{side}_tower"][1] += down
            tension = np.maximum(tension, np.hypot(pull, down))
        return reactions.reshape(-1, len(H)).T, tension

    def _half_hangers(self, state: SuspensionState) -> Array:
        """Close hangers leave no end panel for a bearing to carry: its half hangs on the cable."""
        halves = np.zeros((len(state.pull), *self.panel.shape))
        for i, girder in enumerate(self.geometry.girders.values()):
            if not girder.span.panels:
                lift = state.hanger_lift[:, girder.nodes]
                smooth = smooth_ends(lift, girder.kinked)
                halves[:, i] = smooth[:, [0, -1]] / 2 - (lift - smooth)[:, [1, -2]]
                if not girder.span.stiffened:
                    halves[:, i] = lift[:, [1, -2]] / 2
        return halves
