"""The suspension bridge in exact geometry, as a framework of bars and beams."""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.engine import TOLERANCE
from stuessi.bridges.loads import Cases
from stuessi.core.arrays import Array, Indices, Mask, running_sum, to_nodes
from stuessi.core.errors import BucklingError
from stuessi.framework.corotational import RIGID, Elements, Framework, stiffness_of
from stuessi.framework.newton import adjoint, equilibrium
from stuessi.structures.suspension_bridge.engine import SuspensionEngine, SuspensionState
from stuessi.structures.suspension_bridge.geometry import Density, held_at

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

CLOSE_HANGERS = Density(least=288, per_decay_length=14, most=3840)


class Exact(SuspensionEngine):
    """Each node of the row is a cable node and a girder node, or at a tower two of those."""

    def __init__(self, model: "SuspensionBridge") -> None:
        super().__init__(model, "exact", CLOSE_HANGERS)
        g = self.geometry
        self.chunk = max(4000 // len(g.dx), min(20_000 // len(g.dx), 12), 1)
        self.hung = np.flatnonzero(~g.bearing)
        # Three places for each node of the row: the girder that ends there, the cable, the girder.
        self.cable = 3 * np.arange(len(g.bearing)) + 2
        self.girder = self.cable + 1
        self.girder_end = (self.girder - 2 * g.bearing)[1:]
        self.frame = Framework(self._coordinates(), self._freedoms(), self._elements())

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None
    ) -> SuspensionState:
        g, frame = self.geometry, self.frame
        load = np.zeros((frame.size, len(cases)))
        load[frame.freedom[self.girder[self.hung], 1]] = to_nodes(*g.panel_loads(cases)).T[
            self.hung
        ]

        def at_hangers(values: Array) -> Array:
            spread = np.zeros((values.shape[1], len(g.bearing)))
            spread[:, self.hung] = values[frame.groups["hangers"]].T
            return spread

        def check(N: Array) -> None:
            self.refuse_slack(N[frame.groups["cable"]], at_hangers(N))
            self._refuse_buckled(N[frame.groups["girder"]])

        u, N = equilibrium(frame, load, cases.imposed, tolerance, check, near)
        forces, cable = frame.forces(u, N, cases.imposed), frame.groups["cable"]
        lift = at_hangers(forces.vertical)
        moment = to_nodes(forces.start_moment.T, forces.end_moment.T) / 2 * ~g.bearing
        return SuspensionState(
            unknowns=np.concatenate([u, N]).T,
            moment=moment,
            deflection=frame.displacement(u, self.girder, 1),
            cable_movement=frame.displacement(u, self.cable, 0),
            pull=forces.horizontal[cable].T,
            cable_shear=forces.vertical[cable].T,
            hanger_force=at_hangers(N),
            hanger_lift=lift,
            hanger_tilt=-at_hangers(forces.horizontal) / np.where(lift > 0, lift, np.inf),
            girder_shear=forces.vertical[frame.groups["girder"]].T,
        )

    def adjoint(
        self, state: SuspensionState, t: Array, of_moment: Array, of_deflection: Array
    ) -> Array:
        frame, weights = self.frame, np.zeros((self.frame.size, len(t)))
        weights[frame.freedom[self.girder[self.hung], 1]] = of_deflection.T[self.hung]
        shape = adjoint(frame, state.unknowns, np.array([t, 0 * t]), of_moment.T[:-1], weights)
        return frame.displacement(shape, self.girder, 1)

    def _refuse_buckled(self, tension: Array) -> None:
        """Tilted hangers push the girder lengthwise, and a limp one may buckle between them."""
        g = self.geometry
        euler = np.pi**2 / (6 * g.flexibility[1] * g.dx)
        share = -tension / euler[:, None]
        share = np.minimum(share[:-1], share[1:]).max(axis=1, initial=0)  # one leans on the next
        if share.max() >= 1:
            raise BucklingError(
                f"the girder buckles at {g.place(int(share.argmax()) + 1)}: the tilted hangers "
                "compress the panels on either side by more than their Euler load"
            )

    def _coordinates(self) -> Array:
        """The first and the last node are the anchors of the backstays."""
        g = self.geometry
        xy, x = np.zeros((self.girder[-1] + 2, 2)), running_sum(g.cable_dx)
        xy[self.cable] = np.c_[x, -g.height]
        xy[self.girder, 0] = x
        for girder in g.girders.values():
            first, last = girder.panels.start, girder.panels.stop - 1
            xy[self.girder[first], 0] = x[first + 1] - g.dx[first]
            xy[self.girder_end[last], 0] = x[last] + g.dx[last]
        for name, end, outwards in (("left", 0, -1), ("right", -1, 1)):
            if stay := g.backstays.get(name):
                xy[end] = xy[self.cable[end]] + [outwards * stay.length, stay.drop]
        return xy

    def _freedoms(self) -> Mask:
        g = self.geometry
        free = np.zeros((self.girder[-1] + 2, 3), dtype=bool)
        free[self.cable, 0], free[self.cable, 1] = True, ~g.bearing
        free[self.cable[[0, -1]], 0] = "left" in g.backstays, "right" in g.backstays
        for name, girder in g.girders.items():
            nodes = np.append(self.girder[girder.panels], self.girder_end[girder.panels.stop - 1])
            free[nodes] = True
            free[nodes[[0, -1]], 1] = False
            held = held_at(self.model, name)
            if held != "free":
                free[nodes[{"left": 0, "middle": (len(nodes) - 1) // 2, "right": -1}[held]], 0] = (
                    False
                )
        return free

    def _elements(self) -> dict[str, Elements]:
        g, model, hung = self.geometry, self.model, self.hung
        l, alpha = model.main.length, model.cable.thermal_expansion

        def cable(start: Indices, end: Indices, dx: Array, slope: Array) -> Elements:
            sec2 = 1 + slope**2
            return Elements(
                start, end, sec2 / g.cable_yield(dx, slope)[0], g.H * np.sqrt(sec2), alpha
            )

        V = g.H * g.kink[hung]
        stiffest = max(girder.span.stiffness()[1].max() for girder in g.girders.values())
        rigid_hanger = RIGID * (g.H / l + stiffest / l**3)
        hanger = 1 / g.hanger_flexibility[hung] if model.hangers else rigid_hanger
        rigid_girder = RIGID * (V / g.height[hung]).sum()
        groups = {
            "girder": Elements(
                self.girder[:-1],
                self.girder_end,
                rigid_girder,
                bending=stiffness_of(*g.flexibility),
            ),
            "cable": cable(self.cable[:-1], self.cable[1:], g.cable_dx, g.slope),
            "hangers": Elements(self.cable[hung], self.girder[hung], hanger, V),
        }
        for name, stay in g.backstays.items():
            anchor, top = (
                (0, self.cable[0]) if name == "left" else (self.girder[-1] + 1, self.cable[-1])
            )
            groups[name] = cable(
                *(np.array([v]) for v in (anchor, top, stay.length, stay.drop / stay.length))
            )
        return groups
