"""What the frame bridge's theories share."""

from typing import TYPE_CHECKING, Any

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import Engine, S
from stuessi.bridges.girder import stations
from stuessi.bridges.layout import Layout
from stuessi.model.reactions import balance

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge


class FrameEngine(Engine[S]):
    """One span, loaded where the loads stand."""

    supports = ("left_anchor", "left_foot", "right_foot", "right_anchor")

    def __init__(self, model: "FrameBridge", theory: str) -> None:
        self.model, self.theory, self.x = model, theory, model.outline()[0]
        self.stations, self.at_hangers = {"main": stations(self.x, 2)}, {}
        self.hanger_x, self.origins = {"main": self.x[1:-1]}, {"main": 0.0}
        self.totals = {"cable_pull": 1, "cable_tension": 1, "frame_thrust": 2}
        self.dead_weight = model._dead_weight()

    def _read_out(self, state: S, case: Cases, residuals: dict[str, float]) -> dict[str, Any]:
        """The `forces` of one case as attributes of its result, with the checks of equilibrium."""
        layout, values = Layout(self), self.values(state, case)[0]
        whole = layout.of_case(values)
        checks = balance(whole["reactions"], 0.0, self.dead_weight + case.total())
        hangers = {"hanger_x": self.x[1:-1], "hanger_forces": values[layout.hangers["main"]]}
        return whole | hangers | {"_residuals": residuals | checks}
