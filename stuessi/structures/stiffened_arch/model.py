"""The input of a stiffened arch."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from stuessi.bridges.cases import Cases
from stuessi.bridges.dead_bending import Deck
from stuessi.bridges.model import Bridge
from stuessi.bridges.review import Sizing, force
from stuessi.bridges.totals import ARCH_COMPRESSION, ARCH_MOMENT_PEAKS, THRUST, TIE_TENSION, Total
from stuessi.bridges.traffic.results import Envelope
from stuessi.bridges.vibration import Vibration, vibration
from stuessi.core.arrays import Array
from stuessi.core.errors import InputError
from stuessi.core.refinement import in_parts
from stuessi.model.fields import (
    AxialStiffness,
    BendingStiffness,
    Dimension,
    Expansion,
    Length,
    NonNegative,
    Panels,
    Positive,
    SteppedStiffness,
)
from stuessi.model.guard import guarded
from stuessi.model.limits import Member
from stuessi.model.reactions import FIXING_MOMENT, HORIZONTAL, VERTICAL, Role, Support
from stuessi.model.result import Result
from stuessi.model.structure import HangerRow, by_key
from stuessi.model.wording import Caution
from stuessi.structures.stiffened_arch.arch import Arch
from stuessi.structures.stiffened_arch.cycles import Cycles
from stuessi.structures.stiffened_arch.engine import ArchEngine
from stuessi.structures.stiffened_arch.exact import ExactArch
from stuessi.structures.stiffened_arch.flexible import buckling_of
from stuessi.structures.stiffened_arch.results import ArchResult
from stuessi.structures.stiffened_arch.stability import Stability
from stuessi.structures.stiffened_arch.vibration import lowest_modes
from stuessi.structures.stiffened_arch.worksheet import Cycle, iterate

STIFF_ARCH = 0.1
"""As a share of the girder's EI, and so about that of the moment which it would take."""
MODE_STATIONS = 240
"""At least so many show the modes of an arch without loads."""


class StiffenedArch(Bridge[ArchResult]):
    """A parabolic arch of straight bars, with a simple girder on posts or hangers.

    Without any loads it gives its critical thrusts alone.
    """

    theories: ClassVar = ("elastic", "classical", "improved", "exact")

    _horizontal_force: ClassVar = THRUST
    _needs_severe_cases: ClassVar = True
    _components: ClassVar = (HORIZONTAL, VERTICAL, FIXING_MOMENT)

    kind: Literal["stiffened-arch"] = "stiffened-arch"
    theory: Literal["elastic", "classical", "improved", "exact"] = "improved"
    """The theory that is used unless another is asked for. With loads the default is "exact".

    So it is with the keys that only "exact" covers.
    The classical theory leaves out the arch's horizontal movement, which is unsafe.
    """
    span: Length
    """Of arch and girder."""
    rise: Length
    """Of the parabola through the arch's joints."""
    panels: Annotated[Panels, Field(ge=3, le=1000)]
    """Equal panels between the posts."""
    EI: SteppedStiffness
    """Of the girder: one number, or a list with one for each panel."""
    crown_post: Annotated[NonNegative, Dimension("L")] | None = None
    """The height of the girder above the crown. 0 hinges the crown to it. A tie has none."""
    crown_tie: bool = False
    """Whether crown and girder share their horizontal movement."""
    girder: Literal["held", "sliding", "tie"] = "held"
    """Longitudinally: "held" at its left end, or "sliding", which needs a tied or hinged crown.

    A "tie" hangs below the arch, between the springings, and takes the thrust.
    """
    dead_load: Annotated[NonNegative, Dimension("F/L")] | None = None
    """Per length. It acts at the posts, and the arch as drawn carries it without bending."""
    mass: Annotated[Positive, Dimension("F·s²/L²")] | None = None
    """Per length, for frequencies: dead_load / g. It is all taken to be on the girder."""
    arch_EA: AxialStiffness | None = None
    """Of a bar of the arch. Without it the bars keep their length."""
    girder_EA: AxialStiffness | None = None
    """Of the girder or tie. Without it that keeps its length. Only "exact" covers it."""
    post_EA: AxialStiffness | None = None
    """Of one post or hanger. Without it they keep their length. Only "exact" covers it."""
    arch_EI: BendingStiffness | None = None
    """Of a bar. With pinned joints it serves only for the bar's buckling between them."""
    arch_joints: Literal["pinned", "rigid"] = "pinned"
    """With "rigid" the arch runs through its joints, and bends with arch_EI.

    The posts stay pin-ended. Only "exact" covers it.
    """
    springings: Literal["hinged", "fixed"] = "hinged"
    """With rigid joints, "fixed" builds the arch into the ground, or joins it rigidly to a tie."""
    thermal_expansion: Expansion = 1.2e-5
    """Of the arch's bars, which alone feel the temperature."""

    @model_validator(mode="after")
    def _default_theory(self) -> Self:
        if "theory" not in self.model_fields_set and (self._loaded or self._only_exact_covers()):
            object.__setattr__(self, "theory", "exact")
        return self

    def _given(self) -> dict[str, Any]:
        return {k: v for k, v in self if k != "theory" or k in self.model_fields_set}

    @property
    def joined(self) -> bool:
        """Whether the crown is tied or hinged to the girder."""
        return self.crown_tie or self.crown_post == 0

    @property
    def _loaded(self) -> bool:
        return self.dead_load is not None or bool(self.loads or self.traffic or self.temperature)

    @guarded
    def vibration(
        self, theory: str | None = None, *, modes: int = 6, up_to: float | None = None
    ) -> Vibration:
        """The lowest frequencies and modes in its plane, under dead load. It needs `mass`.

        It gives so many `modes`, or instead all `up_to` a frequency in Hz. Whatever the
        `theory`, they are those of "exact".
        """
        return self._vibration(theory, modes if up_to is None else None, up_to)

    def _vibration(self, theory: str | None, modes: int | None, up_to: float | None) -> Vibration:
        """With both `modes` and `up_to`, whichever are fewer."""
        self._require_mass()
        self._theory(theory)
        return vibration(self, "exact", partial(lowest_modes, self), modes, up_to)

    @guarded
    def worksheet(self, theory: str | None = None, half_waves: int = 2) -> list[Cycle]:
        """The paper's iteration, from a sine of so many `half_waves` until the shape repeats."""
        if self.arch_EA or self.girder == "tie" or self._only_exact_covers():
            key = "arch_EA" if self.arch_EA else [*self._only_exact_covers(), "girder"][0]
            raise InputError(f"{key}: the hand scheme is for rigid bars under a deck; use solve()")
        return iterate(Arch(self, self._theory(theory)), half_waves)

    def _solution(self, theory: str) -> ArchResult:
        if self._loaded:
            result = super()._solution(theory)
            warnings = tuple(result._stability.warnings(result.thrust))
        else:
            self._require_cover(theory)
            buckling = buckling_of(self, theory)
            parts = math.ceil(MODE_STATIONS / self.panels)
            result = buckling.result(in_parts(buckling.arch.x, parts))
            warnings = (*buckling.bar_comes_first(), *result._stability.warnings(None))
        return replace(result, warnings=(*result.warnings, *warnings))

    def _stability(self, case: Cases | None, thrusts: Array) -> Stability:
        return Stability(self, case, thrusts)

    def _only_exact_covers(self) -> list[str]:
        """The arch's keys that no other theory does."""
        keys = [key for key in ("girder_EA", "post_EA") if dict(self)[key]]
        if self.arch_joints == "rigid":
            keys.append('arch_joints = "rigid"')
        return keys

    def _require_cover(self, theory: str) -> None:
        keys = self._only_exact_covers()
        if keys and theory != "exact":
            lacking = " or ".join(keys)
            raise InputError(f'theory: "{theory}" does not cover {lacking}; use theory = "exact"')

    # Declarations

    def _own_theory(self) -> str:
        return self.theory

    def _compared(self) -> tuple[str, ...]:
        if self._only_exact_covers():
            return ("exact",)
        return self.theories if self._loaded else ("classical", "improved")

    def _spans(self) -> dict[str, float]:
        return {"main": self.span}

    def _dead_loads(self) -> dict[str, float]:
        return {} if self.dead_load is None else {"main": self.dead_load}

    def _dead_weight(self) -> float:
        """Without a dead load, a small share of the load at which the arch would buckle."""
        if self.dead_load:
            return self.dead_load * self.span
        return self.rise * min(self.EI) / self.span**3

    def _totals(self) -> tuple[Total, ...]:
        totals = [ARCH_COMPRESSION, THRUST]
        if self.arch_joints == "rigid":
            totals.append(ARCH_MOMENT_PEAKS)
        if self.girder == "tie":
            totals.append(TIE_TENSION)
        return tuple(totals)

    def _mass(self) -> float:
        return self.mass or 0.0

    def _members(self) -> dict[str, Member]:
        if not self._loaded:
            return {}
        span = {"main": (0.0, self.span)}
        posts = {"main": np.linspace(0, self.span, self.panels + 1)[1:-1]}
        return {
            "girder": Member(("moment", "shear", "axial", "deflection"), span),
            "arch": Member(
                ("axial", "moment") if self.arch_joints == "rigid" else ("axial",), span
            ),
            f"{self._hangers('main').word}s": Member(("axial",), span, posts),
        }

    def _never_buckles(self) -> str:
        return "" if self._loaded else "the arch has no loads"

    def _decks(self) -> dict[str, Deck]:
        return {"main": Deck(self.span, self.panels, self.dead_load)} if self.dead_load else {}

    def _assumptions(self, result: Result) -> Iterator[Caution]:
        temperatures = [self.temperature]
        if self.traffic and isinstance(result, Envelope):
            temperatures = list(self.traffic.temperature or temperatures)
        if self.girder == "tie" and any(temperatures):
            yield Caution(
                "arch-alone-heated",
                "the temperature change acts on the arch alone, as a difference from the tie; one "
                "that is the same in both stresses nothing",
            )
        if not self.arch_EA:
            yield Caution(
                "rigid-arch",
                "the arch keeps its length, which leaves out much of the deflection and of the "
                "moments under an even load; give arch_EA",
            )
        if self.arch_joints == "pinned" and (self.arch_EI or 0) > STIFF_ARCH * min(self.EI):
            yield Caution(
                "pinned-arch",
                "the arch's joints are taken as pins, but so stiff an arch would share the "
                "girder's moments; "
                'unless it is built with pins, set arch_joints = "rigid"',
            )
        if self.girder == "held" and self.joined:
            yield Caution(
                "girder-restrains-crown",
                "the girder restrains the crown longitudinally, which saves it much bending "
                "but puts a large force on its left bearing; if that bearing can give, set "
                'girder = "sliding"',
            )

    def _hangers(self, span: str) -> HangerRow:
        return HangerRow("hanger" if self.girder == "tie" else "post")

    def _supports(self) -> dict[str, Support]:
        left = Support("main_start", "left bearing", Role.BEARING)
        right = Support("main_end", "right bearing", Role.BEARING)
        if self.girder == "tie":
            return by_key(left, right)
        return by_key(
            Support("left_springing", "left springing"),
            left,
            right,
            Support("right_springing", "right springing"),
        )

    def _engine(self, theory: str, parts: int = 1) -> ArchEngine:
        if theory == "exact":
            return ExactArch(self, parts)
        self._require_cover(theory)
        return Cycles(self, theory)

    def _sizing(self, result: ArchResult) -> Sizing:
        return {
            **result._curves(),
            force("thrust"): np.array([result.thrust]),
            force(f"{self._hangers('main').word} force"): np.array(result.post_forces),
        }

    # Faults of the input

    def _checks(self) -> tuple[Iterator[str], ...]:
        return self._panel_faults(), self._crown_faults(), self._joint_faults(), *super()._checks()

    def _panel_faults(self) -> Iterator[str]:
        if len(self.EI) > 1 and len(self.EI) - self.panels != 0:  # fails for a rejected value
            yield f"EI: a list needs {self.panels} values, one for each panel, not {len(self.EI)}"

    def _joint_faults(self) -> Iterator[str]:
        if self.arch_joints == "rigid" and self.arch_EI is None:
            yield 'arch_EI: is missing; with arch_joints = "rigid" the arch bends'
        if self.springings == "fixed" and self.arch_joints == "pinned":
            yield 'springings: a pin-jointed arch cannot be fixed; set arch_joints = "rigid"'

    def _crown_faults(self) -> Iterator[str]:
        if self.girder == "tie":
            if self.crown_post is not None:
                yield 'crown_post: a "tie" hangs below the arch, and has none'
            if self.crown_tie is True:
                yield 'crown_tie: a "tie" hangs below the arch, and has none'
            return
        if self.crown_post is None:
            yield 'crown_post: is missing; or for a girder below the arch set girder = "tie"'
            return
        joined = self.crown_post <= 0 or self.crown_tie > 0  # comparing skips a rejected value
        if self.girder == "sliding" and not joined:
            yield "girder: a sliding girder on pinned posts is a mechanism; tie or hinge the crown"
        if joined and self.panels % 2:
            yield "panels: must be even, so that there is a joint at the crown to tie or hinge"
