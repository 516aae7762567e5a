"""The input of a suspension bridge."""

import math
from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import FIELDS
from stuessi.bridges.loads import Traffic
from stuessi.bridges.model import Bridge
from stuessi.bridges.review import Values
from stuessi.core.arrays import Array
from stuessi.core.errors import InputError
from stuessi.framework.beams import MAX_BEAMS
from stuessi.model.fields import (
    LIMITED,
    AxialStiffness,
    BendingStiffness,
    Dimension,
    Expansion,
    Length,
    NonNegative,
    Panels,
    Position,
    Positive,
    SteppedStiffness,
)
from stuessi.model.structure import guarded
from stuessi.model.table import Model
from stuessi.structures.suspension_bridge import cautions
from stuessi.structures.suspension_bridge.engine import SuspensionEngine
from stuessi.structures.suspension_bridge.passes import Passes
from stuessi.structures.suspension_bridge.results import SuspensionResult
from stuessi.structures.suspension_bridge.vibration import Vibration, vibration
from stuessi.structures.suspension_bridge.worksheet_1940 import Worksheet1940
from stuessi.structures.suspension_bridge.worksheet_1948 import Worksheet1948


class Cable(Model):
    """The main cable or chain, with the same section in the side spans."""

    sag: Length
    """In the main span under dead load, below the cable's points over the bearings."""
    EA: AxialStiffness
    """Its axial stiffness; for a chain, where it is level."""
    section: Literal["constant", "chain"] = "constant"
    """A chain's stiffness is EA / cos(slope)."""
    shortest_hanger: Length
    """The height of the cable above the girder's axis at midspan."""
    weight: Annotated[NonNegative, Dimension("F/L")] | None = None
    """The part of dead_load that is its own, per length of span. The hangers do not carry it."""
    thermal_expansion: Expansion = 1.2e-5
    """Of cable and backstays, which alone feel the temperature."""


class GirderSegment(Model):
    """A stretch of girder with one stiffness."""

    length: Length
    """Its length."""
    EI: BendingStiffness
    """Its bending stiffness."""


class Span(Model):
    """What main and side spans have in common. Each girder is simply supported."""

    length: Length
    """Between the bearings; of a backstay, the level distance from tower to anchor."""
    EI: SteppedStiffness | None = None
    """The girder's stiffness: one number, or a list with one for each panel."""
    segments: Annotated[tuple[GirderSegment, ...], LIMITED] = ()
    """Instead of EI: stretches of any length, from the left."""
    panels: Panels | None = None
    """The real hanger spacing. Omit for close hangers."""
    eccentricity: Annotated[NonNegative, Dimension("L")] = 0.0
    """How far each bearing at a tower stands from the tower's axis. It needs panels."""

    @property
    def suspended(self) -> bool:
        """Whether the span has a girder."""
        return self.EI is not None or bool(self.segments)

    def stiffness(self) -> tuple[Array, Array]:
        """The places at which the stiffness changes, and its values before and after them."""
        if self.EI is not None:
            return np.linspace(0, self.length, len(self.EI) + 1)[1:-1], np.array(self.EI)
        steps = np.cumsum([segment.length for segment in self.segments])[:-1]
        return steps, np.array([segment.EI for segment in self.segments])

    def _girder_faults(self, key: str) -> Iterator[str]:
        if not self.suspended and (key == "main" or self.panels or self.eccentricity):
            yield f"{key}.EI: is missing"
        if self.EI is not None and self.segments:
            yield f"{key}.segments: give either EI or segments, not both"
        if self.eccentricity and not self.panels:
            yield f"{key}.eccentricity: needs panels, as its effect depends on the first hanger"
        if self.EI is not None and len(self.EI) not in (1, self.panels):
            yield f"{key}.EI: a list needs one value for each of the panels; or use segments"
        total = math.fsum(segment.length for segment in self.segments)
        if self.segments and not math.isclose(total, self.length, rel_tol=1e-6):
            yield f"{key}.segments: their lengths add up to {total:g}, not {self.length:g}"


class MainSpan(Span):
    """The span between the towers."""

    held: Literal["left", "right", "middle", "free"] = "left"
    """Where the girder is held lengthwise. A free one floats on its hangers."""


class SideSpan(Span):
    """A backstay, or with a girder a suspended span, which is held lengthwise at the tower."""

    drop: Position
    """From the tower top down to the anchor."""
    dead_load: Annotated[Positive, Dimension("F/L")] | None = None
    """On a suspended side span, if it differs from that of the main span. It sets the sag."""


class SuspensionBridge(Bridge[SuspensionResult]):
    """An earth-anchored suspension bridge with a level girder. The tower tops slide freely."""

    theories: ClassVar = ("elastic", "melan", "rode", "improved", "exact")
    _falls_if_buckled: ClassVar = False  # its cable still carries a girder that has buckled

    kind: Literal["suspension-bridge"] = "suspension-bridge"
    theory: Literal["elastic", "melan", "rode", "improved", "exact"] = "exact"
    """The theory that is used unless another is asked for."""
    dead_load: Annotated[Positive, Dimension("F/L")]
    """Per length of the main span. The cable alone carries it."""
    mass: Annotated[Positive, Dimension("F·s²/L²")] | None = None
    """Per length of the main span, for frequencies: dead_load / g. Side spans go by their load."""
    loading: Literal["indirect", "direct"] = "indirect"
    """With panels: whether loads reach the girder at the hangers, or act on it where they stand."""
    cable: Cable
    """The cable."""
    main: MainSpan
    """The main span."""
    left: SideSpan | None = None
    """The left side. Without it the cable is anchored at the tower top."""
    right: SideSpan | None = None
    """The right side, likewise."""

    @property
    def cable_pull_dead(self) -> float:
        """The horizontal pull under dead load, g l² / 8f."""
        return self.dead_load * self.main.length**2 / (8 * self.cable.sag)

    def girders(self) -> dict[str, Span]:
        """The suspended spans, from left to right."""
        spans = {"left": self.left, "main": self.main, "right": self.right}
        return {
            name: span
            for name, span in spans.items()
            if span is self.main or (span and span.suspended)
        }

    def cable_line(self, name: str, x: Array) -> tuple[Array, float, float]:
        """The cable's height above the girder at a suspended span's nodes `x`, bearings included.

        The first and last height are those of a tower top or the anchor, which lie beyond the
        bearings by the two distances that are also returned.
        """
        span, main = self.girders()[name], self.main
        if not isinstance(span, SideSpan):
            height = self.cable.shortest_hanger + self.cable.sag * (2 * x / main.length - 1) ** 2
            height[[0, -1]] = self._tower_height()
            return height, main.eccentricity, main.eccentricity
        l, e = span.length, span.eccentricity
        from_tower = l - x if name == "left" else x
        curvature = (span.dead_load or self.dead_load) / self.cable_pull_dead
        # The end panel runs straight on to the tower, as if the parabola began this much lower.
        dx = l / (span.panels or 1)
        lowered = e * (span.drop / l + curvature * (l - dx) / 2) / (1 + e / l)
        height = self._tower_height() - lowered - (span.drop - lowered) * from_tower / l
        height -= curvature * from_tower * (l - from_tower) / 2
        height[-1 if name == "left" else 0] = self._tower_height()
        return (height, 0.0, e) if name == "left" else (height, e, 0.0)

    @guarded
    def vibration(self, theory: str | None = None, *, modes: int = 6) -> Vibration:
        """The lowest vertical frequencies and modes about the dead-load state. It needs `mass`."""
        if self.mass is None:
            raise InputError(
                "mass: is missing; frequencies need the mass per length, dead_load / g"
            )
        return vibration(self, self._engine(self._theory(theory)), self.mass, modes)

    @guarded
    def worksheet_1940(self, N: float | None = None, passes: int = 5) -> Worksheet1940:
        """The 1940 hand scheme on the bridge's panels, with the pull `N` fixed or as found."""
        return Worksheet1940(self, self._own_case(), N, passes)

    @guarded
    def worksheet_1948(self, rule: str = "parabola") -> Worksheet1948:
        """The 1948 hand scheme on the bridge's panels, by the "parabola" or "trapezoid" rule."""
        return Worksheet1948(self, self._own_case(), rule)

    def _tower_height(self) -> float:
        main, sag = self.main, self.cable.sag
        end_slope = 4 * sag / main.length * (1 - 1 / (main.panels or np.inf))
        return sag + self.cable.shortest_hanger + main.eccentricity * end_slope

    def _spans(self) -> dict[str, float]:
        return {name: span.length for name, span in self.girders().items()}

    def _engine(self, theory: str, parts: int = 1) -> SuspensionEngine:
        if theory == "exact":
            from stuessi.structures.suspension_bridge.exact import Exact  # slow to import

            return Exact(self, parts)
        return Passes(self, theory)

    def _first_parts(self) -> int:
        """A girder that is limp against the cable's pull will need several under most loads.

        If it has them from the start, a case gives the same alone as in a batch or an envelope.
        """
        real = [(span, span.panels) for span in self.girders().values() if span.panels]
        L2_per_EI = [(span.length / n) ** 2 / span.stiffness()[1].min() for span, n in real]
        limp = self.cable_pull_dead * max(L2_per_EI, default=0) > 1
        return 4 if limp and 4 * sum(n for _, n in real) <= MAX_BEAMS else 1

    def _dead_weight(self) -> float:
        return self.dead_load * self.main.length

    def _governing(self, result: SuspensionResult) -> Values:
        spans = result.spans.values()
        return {
            **{name: np.concatenate([getattr(span, name) for span in spans]) for name in FIELDS},
            "hanger force": np.concatenate([span.hanger_forces for span in spans]),
            "cable pull": np.array([result.cable_pull]),
        }

    def _remarks(self, result: SuspensionResult, theory: str, case: Cases) -> Iterator[str]:
        yield from cautions.on_bearings(self, case, lambda _, number: f"loads[{number}]")
        yield from cautions.local_bending(self, theory, case, self._governing(result))
        yield from super()._remarks(result, theory, case)

    def _review(
        self, theory: str, loads: Cases | Traffic, governing: Cases, values: Values
    ) -> Iterator[str]:
        if isinstance(loads, Cases):
            yield from cautions.on_bearings(self, loads, "cases[{}][{}]".format)
        yield from cautions.likely_local_bending(self, loads, values)
        yield from super()._review(theory, loads, governing, values)

    def _checks(self) -> tuple[Iterator[str], ...]:
        sides = (self._side_faults(name) for name in ("left", "right"))
        return self._main_faults(), *sides, self._weight_faults(), self._stray_loads()

    def _weight_faults(self) -> Iterator[str]:
        sides = (side.dead_load for side in (self.left, self.right) if side and side.dead_load)
        if (self.cable.weight or 0) >= (least := min([self.dead_load, *sides])):
            yield f"cable.weight: is a part of dead_load, and must be less than {least:g}"

    def _main_faults(self) -> Iterator[str]:
        yield from self.main._girder_faults("main")

    def _side_faults(self, name: str) -> Iterator[str]:
        side: SideSpan | None = getattr(self, name)
        if side is None:
            return
        yield from side._girder_faults(name)
        if side.suspended:
            height, *_ = self.cable_line(
                name, np.linspace(0, side.length, (side.panels or 9600) + 1)
            )
            if height[1:-1].min() <= 0:
                yield (
                    f"{name}.drop: the cable runs below the deck, by up to "
                    f"{-height[1:-1].min():.3g}; make drop smaller or cable.shortest_hanger larger"
                )
        elif side.dead_load is not None:
            yield f"{name}.dead_load: a backstay carries none; give EI to make it a suspended span"
