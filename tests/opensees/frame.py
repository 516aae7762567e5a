"""A frame-stiffened suspension bridge, loaded in stages."""

import numpy as np

from tests.opensees import ops
from tests.opensees.plane import Plane, lever_rule


class Frame(Plane):
    def __init__(self, bridge, parts=24, leg_parts=16):
        super().__init__()
        l, frame, stays, g = bridge.span, bridge.frame, bridge.backstays, bridge.dead_load.on_cable
        n, h, H = bridge.panels, frame.height, g * l**2 / (8 * bridge.cable.sag)
        self.bridge, self.parts, self.x = bridge, parts, np.linspace(0, l, n * parts + 1)
        rise = np.interp(self.x, [0, l / 2, l], [h, frame.crown_height or h, h])
        self.deck = [self.node(*at) for at in zip(self.x, rise)]
        self.beams = [
            self.beam(a, b, frame.girder_EA, frame.girder_EI)
            for a, b in zip(self.deck, self.deck[1:])
        ]
        x, top = self.x[::parts], h + bridge.towers.height
        y = top - g * x * (l - x) / (2 * H)
        cable = [self.node(*at, turns=False) for at in zip(x, y)]
        slopes = np.diff(y) / x[1]
        self.bars = [
            self.bar(a, b, bridge.cable.EA, H * np.hypot(1, s))
            for a, b, s in zip(cable, cable[1:], slopes)
        ]
        own = bridge.cable.weight or 0.0
        hung = self.deck[parts:-1:parts]
        EA = bridge.hangers.EA if bridge.hangers else 1e6 * H
        self.hangers = [self.bar(a, b, EA, (g - own) * x[1]) for a, b in zip(cable[1:], hung)]

        # A beam takes no initial force, so the feet are jacked up by what the legs shorten.
        tower, reach = H * (stays.slope - slopes[0]), stays.length / np.hypot(1, stays.slope)
        self.legs, self.stays, self.supports, feet = [], [], {}, []
        for side, end, out in (("left", 0, -1), ("right", -1, 1)):
            anchor = self.node(x[end] + out * reach, top - reach * stays.slope, "xy", turns=False)
            self.stays.append(self.bar(anchor, cable[end], stays.EA, H * np.hypot(1, stays.slope)))
            self.bar(self.deck[end], cable[end], bridge.towers.EA, -tower - own * x[1] / 2)
            leg = [
                self.node(x[end], h * i / leg_parts, "" if i else "xy") for i in range(leg_parts)
            ]
            leg.append(self.deck[end])
            self.legs.append(
                [self.beam(a, b, frame.leg_EA, frame.leg_EI) for a, b in zip(leg, leg[1:])]
            )
            feet.append(leg[0])
            self.supports |= {f"{side}_anchor": anchor, f"{side}_foot": leg[0]}
        shares = np.r_[0.5, np.ones(n - 1), 0.5] * x[1]
        self.load(
            [*zip(self.deck[::parts], (g - own) * shares), *zip(cable, own * shares)], series=1
        )
        for foot in feet:
            ops.remove("sp", foot, 2)
            ops.sp(foot, 2, (tower + g * x[1] / 2) * h / frame.leg_EA)
        self.prepare(1e-9 * l, steps=5, system="BandGeneral", constraints="Transformation")
        self.load([])
        self.run()
        ops.loadConst("-time", 0.0)
        ops.system("BandSPD")

    def add(self, loads):
        """Add loads, and return the totals."""
        self.load(zip(self.deck, lever_rule(self.x, loads)))
        self.follow()
        ops.loadConst("-time", 0.0)
        middle = self.bridge.panels // 2
        return {
            "pull": -np.mean([ops.eleForce(bar, 1) for bar in self.bars[middle - 1 : middle + 1]]),
            "thrust": np.array([ops.eleForce(leg[0], 1) for leg in self.legs]) * [1, -1],
            "moment": self.moments(self.beams),
            "deflection": np.array([-ops.nodeDisp(node, 2) for node in self.deck]),
            "leg": np.array([ops.eleForce(beam, 6) for beam in self.legs[0]]),
            "hangers": self.tensions(self.hangers),
            "tension": self.tensions(self.bars + self.stays).max(),
            "sway": np.mean([ops.nodeDisp(self.deck[end], 1) for end in (0, -1)]),
        }
