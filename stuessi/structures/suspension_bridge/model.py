"""The input of a suspension bridge."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import FIELDS
from stuessi.bridges.loads import Traffic
from stuessi.bridges.model import Bridge, Hangers
from stuessi.bridges.review import Values
from stuessi.core.arrays import Array
from stuessi.core.errors import InputError
from stuessi.framework.beams import MAX_BEAMS
from stuessi.model.fields import Dimension, Positive
from stuessi.model.structure import guarded
from stuessi.structures.suspension_bridge import cautions
from stuessi.structures.suspension_bridge.engine import SuspensionEngine
from stuessi.structures.suspension_bridge.parts import Cable, MainSpan, SideSpan, Span
from stuessi.structures.suspension_bridge.passes import Passes
from stuessi.structures.suspension_bridge.results import SuspensionResult
from stuessi.structures.suspension_bridge.vibration import Vibration, vibration
from stuessi.structures.suspension_bridge.worksheet_1940 import Worksheet1940
from stuessi.structures.suspension_bridge.worksheet_1948 import Worksheet1948


class SuspensionBridge(Bridge[SuspensionResult]):
    """An earth-anchored suspension bridge on level bearings. The tower tops slide freely."""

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
    continuous: bool = False
    """Whether one girder runs over all suspended spans, with a bearing at each tower.

    It has no dead-load moment, and is held as main.held says. Otherwise each span is simple.
    """
    cable: Cable
    """The cable."""
    hangers: Hangers | None = None
    """Without this table the hangers keep their length, under force and temperature."""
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
        """The cable's height above the bearings at a suspended span's nodes `x`, bearings included.

        The first and last height are those of a tower top or the anchor, which lie beyond the
        bearings by the two distances that are also returned.
        """
        span, main = self.girders()[name], self.main
        if not isinstance(span, SideSpan):
            height = self._parabola(x / main.length)
            height[[0, -1]] = self._tower_height("left"), self._tower_height("right")
            return height, main.eccentricity, main.eccentricity
        l, e = span.length, span.eccentricity
        from_tower = l - x if name == "left" else x
        curvature = self._dead_load(name) / self.cable_pull_dead
        # The end panel runs straight on to the tower, as if the parabola began this much lower.
        dx = l / (span.panels or 1)
        lowered = e * (span.drop / l + curvature * (l - dx) / 2) / (1 + e / l)
        height = self._tower_height(name) - lowered - (span.drop - lowered) * from_tower / l
        height -= curvature * from_tower * (l - from_tower) / 2
        height[-1 if name == "left" else 0] = self._tower_height(name)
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

    def _parabola(self, s: Array) -> Array:
        """The main cable's height above the bearings, at the fractions `s` of the span."""
        main, sag = self.main, self.cable.sag
        rise, closing = main.rise / (1 + 2 * main.eccentricity / main.length), sag + main.camber
        nearest = np.clip(0.5 - rise / (8 * closing), 0, 1) if closing > 0 else float(rise < 0)
        left = self.cable.shortest_hanger - rise * nearest + 4 * closing * nearest * (1 - nearest)
        return np.asarray(left - sag + rise * s + sag * (2 * s - 1) ** 2)

    def _tower_height(self, side: str) -> float:
        """The end panel runs straight on to the tower's axis."""
        step = 1 / (self.main.panels or 1)
        end, inner = self._parabola(np.array([0, step] if side == "left" else [1, 1 - step]))
        return float(end + (end - inner) * self.main.eccentricity / (step * self.main.length))

    def _deck_line(self, name: str, x: Array) -> Array:
        """The height of a span's girder above its bearings."""
        s = x / self.main.length
        return 4 * self.main.camber * (name == "main") * s * (1 - s)

    def _beyond(self, *more: str) -> list[str]:
        """The bridge's keys that only exact geometry covers, and those of `more` that it has."""
        spans = self.girders()
        keys = [f"{name}.EI = 0" for name, span in spans.items() if not span.stiffened]
        keys += ["continuous = true"] * (self.continuous and len(spans) > 1)
        return keys + [f"main.{key}" for key in more if getattr(self.main, key)]

    def _compared(self) -> tuple[str, ...]:
        return ("exact",) if self._beyond() else self.theories

    def _fields(self) -> tuple[str, ...]:
        return FIELDS if any(span.stiffened for span in self.girders().values()) else FIELDS[2:]

    def _spans(self) -> dict[str, float]:
        return {name: span.length for name, span in self.girders().items()}

    def _engine(self, theory: str, parts: int = 1) -> SuspensionEngine:
        if theory == "exact":
            from stuessi.structures.suspension_bridge.exact import Exact  # slow to import

            return Exact(self, parts)
        for key in self._beyond(*["camber"] * (theory == "improved")):
            raise InputError(f'theory: "{theory}" does not cover {key}; use theory = "exact"')
        return Passes(self, theory)

    def _first_parts(self) -> int:
        """A girder that is limp against the cable's pull will need several under most loads.

        If it has them from the start, a case gives the same alone as in a batch or an envelope.
        """
        real = [
            (span, span.panels)
            for span in self.girders().values()
            if span.panels and span.stiffened
        ]
        L2_per_EI = [(span.length / n) ** 2 / span.stiffness()[1].min() for span, n in real]
        limp = self.cable_pull_dead * max(L2_per_EI, default=0) > 1
        return 4 if limp and 4 * sum(n for _, n in real) <= MAX_BEAMS else 1

    def _origins(self) -> dict[str, float]:
        spans, origins, x = self.girders(), dict[str, float](), 0.0
        for name, span in spans.items():
            origins[name] = x = x + span.eccentricity * bool(origins)
            x += span.length + span.eccentricity
        return origins

    def _dead_load(self, span: str) -> float:
        return getattr(getattr(self, span), "dead_load", None) or self.dead_load

    def _hanger_unit(self, span: str) -> str:
        return "F" if self.girders()[span].panels else "F/L"

    def _dead_loads(self) -> dict[str, float]:
        return {name: self._dead_load(name) for name in self.girders()}

    def _governing(self, result: SuspensionResult) -> Values:
        spans = result.spans.values()
        return {
            **{name: np.concatenate([getattr(span, name) for span in spans]) for name in FIELDS},
            "hanger force": np.concatenate([span.hanger_forces for span in spans]),
            "cable pull": np.array([result.cable_pull]),
        }

    def _remarks(self, result: SuspensionResult, theory: str, case: Cases) -> Iterator[str]:
        yield from cautions.points_without_girder(self, bool(case.is_point.any()))
        yield from cautions.local_bending(self, theory, case, self._governing(result))
        yield from super()._remarks(result, theory, case)

    def _review(
        self, theory: str, loads: Cases | Traffic, governing: Cases, values: Values
    ) -> Iterator[str]:
        points = (
            loads.is_point.any() if isinstance(loads, Cases) else loads.point_load or loads.axles
        )
        yield from cautions.points_without_girder(self, bool(points))
        yield from cautions.likely_local_bending(self, loads, values)
        yield from super()._review(theory, loads, governing, values)

    def _checks(self) -> tuple[Iterator[str], ...]:
        sides = (self._side_faults(name) for name in ("left", "right"))
        others = self._weight_faults(), self._continuity_faults(), *super()._checks()
        return self._main_faults(), *sides, *others

    def _main_faults(self) -> Iterator[str]:
        yield from self.main._girder_faults("main")
        yield from self.main._shape_faults()

    def _weight_faults(self) -> Iterator[str]:
        sides = (side.dead_load for side in (self.left, self.right) if side and side.dead_load)
        if (self.cable.weight or 0) >= (least := min([self.dead_load, *sides])):
            yield f"cable.weight: is a part of dead_load, and must be less than {least:g}"

    def _continuity_faults(self) -> Iterator[str]:
        spans = self.girders()
        if self.continuous is not True or len(spans) == 1:
            return
        for name, span in spans.items():
            if span.eccentricity > 0:
                yield f"{name}.eccentricity: a continuous girder has one bearing at each tower"
            if not span.stiffened and any(other.stiffened for other in spans.values()):
                yield f"continuous: the {name} span has no girder (EI = 0) to continue"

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
