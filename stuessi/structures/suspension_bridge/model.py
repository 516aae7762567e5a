"""The input of a suspension bridge."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, ClassVar, Literal

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.dead_bending import Deck
from stuessi.bridges.exact import MAX_BEAMS
from stuessi.bridges.loads import Traffic
from stuessi.bridges.model import Bridge, Hangers
from stuessi.bridges.review import HORIZONTAL_CABLE_FORCE, Sizing, force
from stuessi.bridges.totals import CABLE_FORCE, CABLE_TENSION, Total
from stuessi.bridges.vibration import Vibration, vibration
from stuessi.core.arrays import Array
from stuessi.core.errors import InputError
from stuessi.model.fields import Dimension, Positive
from stuessi.model.guard import guarded
from stuessi.model.limits import Member
from stuessi.model.quantities import BENDING, DEFLECTION, MOMENT, SHEAR, Quantity
from stuessi.model.reactions import Role, Support
from stuessi.model.result import Result
from stuessi.model.structure import HangerRow, by_key
from stuessi.model.wording import Caution
from stuessi.structures.suspension_bridge import local_bending
from stuessi.structures.suspension_bridge.engine import SuspensionEngine
from stuessi.structures.suspension_bridge.exact import ExactSuspension
from stuessi.structures.suspension_bridge.lengths import sagging_backstays
from stuessi.structures.suspension_bridge.parts import Cable, MainSpan, SideSpan, Span
from stuessi.structures.suspension_bridge.passes import Passes
from stuessi.structures.suspension_bridge.results import SuspensionResult
from stuessi.structures.suspension_bridge.vibration import lowest_modes
from stuessi.structures.suspension_bridge.worksheets import Worksheet1940, Worksheet1948

PARTS_OF_A_FLEXIBLE_PANEL = 4
POINTS_OF_A_CURVE = 9600
"""At so many the cable of a span with continuous hangers is held against the deck."""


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

    It has no dead-load moment, and is restrained as main.held says. Otherwise each span is simple.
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
    """The right side. Without it the cable is anchored at the tower top."""

    @property
    def cable_pull_dead(self) -> float:
        """The horizontal cable force under dead load, g l² / 8f."""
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
        span = self.girders()[name]
        main = self.main
        if not isinstance(span, SideSpan):
            height = self._parabola(x / main.length)
            height[[0, -1]] = self._tower_height("left"), self._tower_height("right")
            return height, main.eccentricity, main.eccentricity
        l = span.length
        e = span.eccentricity
        from_tower = l - x if name == "left" else x
        curvature = self._dead_load(name) / self.cable_pull_dead
        # The end panel runs straight on to the tower, as if the parabola began this much lower.
        dx = l / (span.panels or 1)
        lowered = e * (span.drop / l + curvature * (l - dx) / 2) / (1 + e / l)
        height = self._tower_height(name) - lowered - (span.drop - lowered) * from_tower / l
        height -= curvature * from_tower * (l - from_tower) / 2
        if name == "left":
            height[-1] = self._tower_height(name)
            return height, 0.0, e
        height[0] = self._tower_height(name)
        return height, e, 0.0

    @guarded
    def vibration(
        self, theory: str | None = None, *, modes: int = 6, up_to: float | None = None
    ) -> Vibration:
        """The lowest vertical frequencies and modes about the dead-load state. It needs `mass`.

        It gives so many `modes`, or instead all `up_to` a frequency in Hz.
        """
        return self._vibration(theory, modes if up_to is None else None, up_to)

    def _vibration(self, theory: str | None, modes: int | None, up_to: float | None) -> Vibration:
        """With both `modes` and `up_to`, whichever are fewer."""
        self._require_mass()
        theory = self._theory(theory)
        return vibration(self, theory, partial(lowest_modes, self._engine(theory)), modes, up_to)

    @guarded
    def worksheet_1940(self, N: float | None = None, passes: int = 5) -> Worksheet1940:
        """The 1940 hand scheme on the bridge's panels, with the cable force `N` given or found."""
        return Worksheet1940(self, self._own_case(), N, passes)

    @guarded
    def worksheet_1948(self, rule: str = "parabola") -> Worksheet1948:
        """The 1948 hand scheme on the bridge's panels, by the "parabola" or "trapezoid" rule."""
        return Worksheet1948(self, self._own_case(), rule)

    # Geometry

    def _sides(self) -> dict[str, SideSpan | None]:
        return {"left": self.left, "right": self.right}

    def _parabola(self, s: Array) -> Array:
        """The main cable's height above the bearings, at the fractions `s` of the span."""
        main = self.main
        sag = self.cable.sag
        rise = main.rise / (1 + 2 * main.eccentricity / main.length)  # from bearing to bearing
        sag_to_deck = sag + main.camber
        if sag_to_deck > 0:
            shortest_at = np.clip(0.5 - rise / (8 * sag_to_deck), 0, 1)
        else:
            shortest_at = 1.0 if rise < 0 else 0.0
        at_left = self.cable.shortest_hanger - rise * shortest_at
        at_left += 4 * sag_to_deck * shortest_at * (1 - shortest_at)
        return np.asarray(at_left - sag + rise * s + sag * (2 * s - 1) ** 2)

    def _tower_height(self, side: str) -> float:
        """The end panel runs straight on to the tower's axis."""
        step = 1 / (self.main.panels or 1)
        end, inner = self._parabola(np.array([0, step] if side == "left" else [1, 1 - step]))
        return float(end + (end - inner) * self.main.eccentricity / (step * self.main.length))

    def _deck_line(self, name: str, x: Array) -> Array:
        """The height of a span's girder above its bearings."""
        if name != "main":
            return np.zeros_like(x, dtype=float)
        s = x / self.main.length
        return 4 * self.main.camber * s * (1 - s)

    def _origins(self) -> dict[str, float]:
        origins: dict[str, float] = {}
        tower = 0.0
        for name, span in self.girders().items():
            origins[name] = tower + span.eccentricity if origins else 0.0
            tower = origins[name] + span.length + span.eccentricity
        return origins

    def _dead_load(self, span: str) -> float:
        side = self._sides().get(span)
        return side.dead_load if side and side.dead_load else self.dead_load

    def _restraint(self, span: str) -> str:
        """Where a span's girder is restrained longitudinally, in the words of ``main.held``."""
        if not self.girders()[span].stiffened or (self.continuous and span != "main"):
            return "free"
        return {"left": "right", "main": self.main.held, "right": "left"}[span]

    def _restraining_bearing(self, span: str) -> str | None:
        """The support that takes the longitudinal forces on a span's girder, if one does."""
        if self.continuous:
            span = "main"
        keys = {"left": f"{span}_start", "middle": f"{span}_middle", "right": f"{span}_end"}
        return keys.get(self._restraint(span))

    # Declarations

    def _own_theory(self) -> str:
        return self.theory

    def _spans(self) -> dict[str, float]:
        return {name: span.length for name, span in self.girders().items()}

    def _dead_loads(self) -> dict[str, float]:
        return {name: self._dead_load(name) for name in self.girders()}

    def _fields(self) -> tuple[Quantity, ...]:
        if any(span.stiffened for span in self.girders().values()):
            return BENDING
        return (DEFLECTION,)

    def _totals(self) -> tuple[Total, ...]:
        return CABLE_TENSION, CABLE_FORCE

    def _hangers(self, span: str) -> HangerRow:
        return HangerRow(are_continuous=not self.girders()[span].panels)

    def _decks(self) -> dict[str, Deck]:
        decks = {}
        for name, span in self.girders().items():
            if span.panels and span.stiffened and self.loading == "direct":
                on_girder = self._dead_load(name) - (self.cable.weight or 0.0)
                decks[name] = Deck(span.length, span.panels, on_girder)
        return decks

    def _of_structure(self, result: Result) -> Iterator[Caution]:
        yield from super()._of_structure(result)
        yield from sagging_backstays(self)

    def _mass(self) -> float:
        return self.mass or 0.0

    def _members(self) -> dict[str, Member]:
        spans = self.girders()
        extents = {name: (0.0, span.length) for name, span in spans.items()}
        stays = {name: (0.0, side.length) for name, side in self._sides().items() if side}
        hangers = {
            name: np.linspace(0, span.length, span.panels + 1)[1:-1]
            for name, span in spans.items()
            if span.panels
        }
        fields = [field.key for field in self._fields()]
        if MOMENT in self._fields():
            fields.append("axial")
        return {
            "girder": Member(tuple(fields), extents),
            "cable": Member(("axial",), stays | extents),
            "hangers": Member(("axial",), extents, hangers),
        }

    def _never_buckles(self) -> str:
        return "a suspension bridge hangs"

    def _supports(self) -> dict[str, Support]:
        supports = []
        if self.left:
            supports.append(Support("left_anchor", "left anchor", Role.ANCHOR))
        supports.append(Support("left_tower", "left tower"))
        for name in self.girders():
            # A continuous girder's bearings at the towers are the main span's.
            if not (self.continuous and name == "right"):
                supports.append(
                    Support(f"{name}_start", f"{name} span, left bearing", Role.BEARING)
                )
            if self._restraint(name) == "middle":
                supports.append(Support(f"{name}_middle", f"{name} span, restraint at midspan"))
            if not (self.continuous and name == "left"):
                supports.append(Support(f"{name}_end", f"{name} span, right bearing", Role.BEARING))
        supports.append(Support("right_tower", "right tower"))
        if self.right:
            supports.append(Support("right_anchor", "right anchor", Role.ANCHOR))
        return by_key(*supports)

    def _sizing(self, result: SuspensionResult) -> Sizing:
        spans = result.spans.values()
        return {
            MOMENT: np.concatenate([span.moment for span in spans]),
            SHEAR: np.concatenate([span.shear for span in spans]),
            DEFLECTION: np.concatenate([span.deflection for span in spans]),
            force("hanger force", ""): np.concatenate([span.hanger_forces for span in spans]),
            HORIZONTAL_CABLE_FORCE: np.array([result.cable_pull]),
        }

    # Theories

    def _only_exact_covers(self) -> list[str]:
        """The bridge's keys that no other theory does."""
        spans = self.girders()
        keys = [f"{name}.EI = 0" for name, span in spans.items() if not span.stiffened]
        if self.continuous and len(spans) > 1:
            keys.append("continuous = true")
        return keys

    def _compared(self) -> tuple[str, ...]:
        return ("exact",) if self._only_exact_covers() else self.theories

    def _engine(self, theory: str, parts: int = 1) -> SuspensionEngine:
        if theory == "exact":
            return ExactSuspension(self, parts)
        keys = self._only_exact_covers()
        if theory == "improved" and self.main.camber:
            keys.append("main.camber")
        if keys:
            raise InputError(f'theory: "{theory}" does not cover {keys[0]}; use theory = "exact"')
        return Passes(self, theory)

    def _first_parts(self) -> int:
        """A girder that is very flexible against the cable's force needs several under most loads.

        If it has them from the start, a case gives the same alone as in a batch or an envelope.
        """
        panels = 0
        is_flexible = False
        for span in self.girders().values():
            if span.panels and span.stiffened:
                panels += span.panels
                _, EI = span.stiffness()
                if self.cable_pull_dead * (span.length / span.panels) ** 2 > EI.min():
                    is_flexible = True
        if is_flexible and PARTS_OF_A_FLEXIBLE_PANEL * panels <= MAX_BEAMS:
            return PARTS_OF_A_FLEXIBLE_PANEL
        return 1

    def _review_one(self, result: SuspensionResult, theory: str, case: Cases) -> Iterator[Caution]:
        yield from local_bending.points_without_girder(self, case)
        yield from local_bending.of_one_case(self, theory, case, self._sizing(result))
        yield from super()._review_one(result, theory, case)

    def _review_many(
        self, theory: str, loads: Cases | Traffic, governing: Cases, values: Sizing
    ) -> Iterator[Caution]:
        yield from local_bending.points_without_girder(self, loads)
        yield from local_bending.estimated(self, loads, values)
        yield from super()._review_many(theory, loads, governing, values)

    # Faults of the input

    def _checks(self) -> tuple[Iterator[str], ...]:
        return (
            self._main_faults(),
            self._side_faults("left"),
            self._side_faults("right"),
            self._weight_faults(),
            self._continuity_faults(),
            *super()._checks(),
        )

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
        side = self._sides()[name]
        if side is None:
            return
        yield from side._girder_faults(name)
        if side.suspended:
            x = np.linspace(0, side.length, (side.panels or POINTS_OF_A_CURVE) + 1)
            height, *_ = self.cable_line(name, x)
            if height[1:-1].min() <= 0:
                yield (
                    f"{name}.drop: the cable runs below the deck, by up to "
                    f"{-height[1:-1].min():.3g}; make drop smaller or cable.shortest_hanger larger"
                )
        elif side.dead_load is not None:
            yield f"{name}.dead_load: a backstay carries none; give EI to make it a suspended span"
