"""The reactions of a suspension bridge, and its cable's largest tension, in any theory."""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array
from stuessi.structures.suspension_bridge.continuous_hangers import smooth_ends
from stuessi.structures.suspension_bridge.geometry import Geometry, SpanPanels

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.engine import SuspensionState

OUTWARDS = np.array([-1, 1])
"""The direction away from a span, at its start and at its end."""


class Reactions:
    """Cuts each span free at its ends, and passes the forces there to the supports."""

    def __init__(self, geometry: Geometry, is_exact: bool) -> None:
        """Only exact geometry lets a displaced tower top turn its backstay."""
        self.geometry = geometry
        self.model = geometry.model
        self.is_exact = is_exact
        self.supports = tuple(self.model._supports())
        self.lengths = np.array([span.x[-1] for span in geometry.spans.values()])
        self.panel_widths = np.array([span.dx for span in geometry.spans.values()])

    def of(
        self, state: "SuspensionState", cases: Cases
    ) -> tuple[dict[str, tuple[Array, Array]], dict[str, Array]]:
        """Each support's horizontal and vertical reaction, and the largest tension in each span."""
        model = self.model
        horizontal = dict(zip(self.supports, np.zeros((len(self.supports), len(cases)))))
        vertical = dict(zip(self.supports, np.zeros((len(self.supports), len(cases)))))
        squares = state.horizontal_force**2 + state.cable_shear**2
        tensions = {}
        straight_to_bearings = cases.on_ends(self.lengths, self.panel_widths)
        cable_weight = model.cable.weight or 0.0

        for number, (name, span) in enumerate(self.geometry.spans.items()):
            # These are shaped (case, start or end).
            ends = [span.panels.start, span.panels.stop - 1]
            H = state.horizontal_force[:, ends] * OUTWARDS
            hung = _half_hangers(span, state)
            cable = -state.cable_shear[:, ends] * OUTWARDS + cable_weight * span.dx / 2 + hung
            deck = -state.girder_shear[:, ends] * OUTWARDS + straight_to_bearings[:, number] - hung
            deck += (model._dead_load(name) - cable_weight) * span.dx / 2
            tensions[name] = np.sqrt(squares[:, span.panels].max(axis=1))
            if not span.span.panels:
                tensions[name] = np.maximum(tensions[name], np.hypot(H, cable).max(axis=1))

            for end, side in enumerate(("left", "right")):
                support, cable_ends_there = self._under_cable(name, side)
                vertical[support] += cable[:, end]
                if cable_ends_there:
                    horizontal[support] += H[:, end]
                vertical[self._under_girder(name, side)] += deck[:, end]
            if restraining := model._restraining_bearing(name):
                horizontal[restraining] -= H.sum(axis=1)  # what the tilted hangers pass on

        for side, stay in self.geometry.backstays.items():
            end = 0 if side == "left" else -1
            H = state.horizontal_force[:, end]
            towards_anchor = state.cable_movement[:, end] * OUTWARDS[end] if self.is_exact else 0.0
            down = H * stay.drop / (stay.length - towards_anchor)
            horizontal[f"{side}_anchor"] += H * OUTWARDS[end]
            vertical[f"{side}_anchor"] -= down
            vertical[f"{side}_tower"] += down
            tensions[side] = np.hypot(H, down)
        return {key: (horizontal[key], vertical[key]) for key in self.supports}, tensions

    def _under_cable(self, span: str, side: str) -> tuple[str, bool]:
        """The support of a span's cable on one side, and whether the cable ends there."""
        if span == side:
            return f"{side}_anchor", True
        if span == "main":
            return f"{side}_tower", self.model._sides()[side] is None
        return f"{span}_tower", False

    def _under_girder(self, span: str, side: str) -> str:
        """The bearing of a span on one side. A continuous girder shares the main span's."""
        own = f"{span}_start" if side == "left" else f"{span}_end"
        if own in self.supports:
            return own
        return "main_end" if side == "left" else "main_start"


def _half_hangers(span: SpanPanels, state: "SuspensionState") -> Array | float:
    """Continuous hangers leave no end panel for a bearing to carry: its half hangs on the cable."""
    if span.span.panels:
        return 0.0
    lift = state.hanger_lift[:, span.nodes]
    if not span.span.stiffened:
        return lift[:, [1, -2]] / 2
    smooth = smooth_ends(lift, span.is_kinked)
    return np.asarray(smooth[:, [0, -1]] / 2 - (lift - smooth)[:, [1, -2]])
