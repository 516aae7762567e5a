"""The tables within the input of a beam-column."""

import math
from typing import Annotated, Any, ClassVar, Literal, NamedTuple

from pydantic import ValidatorFunctionWrapHandler, field_validator

from stuessi.model.combination import CaseLoad
from stuessi.model.fields import (
    AxialStiffness,
    BendingStiffness,
    Couple,
    Dimension,
    Force,
    Intensity,
    Length,
    NonNegative,
    Number,
    Position,
    choose,
)
from stuessi.model.table import Model


class End(NamedTuple):
    """What a support restrains."""

    held: bool
    """Whether the deflection is restrained."""
    rotation_spring: float


_ENDS = {
    "free": End(held=False, rotation_spring=0.0),
    "pinned": End(held=True, rotation_spring=0.0),
    "fixed": End(held=True, rotation_spring=math.inf),
    "guided": End(held=False, rotation_spring=math.inf),
}


class SpringSupport(Model):
    """A pin whose rotation is resisted elastically."""

    rotation_spring: Annotated[NonNegative, Dimension("F·L/rad")]
    """The moment that rotates the support by one radian."""


Support = Literal["free", "pinned", "fixed", "guided"] | SpringSupport


class Supports(Model):
    """The two ends. A guided end may move laterally but not rotate."""

    start: Support
    """The support at x = 0: "free", "pinned", "fixed", "guided", or a rotation spring."""
    end: Support
    """The support at the far end, with the same choices."""
    axial: Literal["start", "end"] | None = None
    """Which of them takes the axial reaction.

    By default the end; but the start, if the end is free and an axial load stands beyond x = 0.
    """

    @field_validator("start", "end", mode="wrap")
    @classmethod
    def _name_or_spring(cls, value: Any, _: ValidatorFunctionWrapHandler) -> Any:
        if isinstance(value, dict | SpringSupport):
            return SpringSupport.model_validate(value)
        return choose(value, list(_ENDS))

    def ends(self) -> tuple[End, End]:
        """What each support restrains."""
        start, end = (
            _ENDS[support] if isinstance(support, str) else End(True, support.rotation_spring)
            for support in (self.start, self.end)
        )
        return start, end


class InnerSupport(Model):
    """A brace that restrains the bar laterally. The bar runs on through it, and may rotate.

    At a free or guided end it is that end's lateral spring.
    """

    at: Position
    """Its distance from the start."""
    spring: Annotated[NonNegative, Dimension("F/L")] | None = None
    """The force for a unit of deflection. Without it the support is rigid."""


class Hinge(Model):
    """A joint that passes on forces, but no moment."""

    at: Position
    """Its distance from the start."""


class Segment(Model):
    """A length of constant section."""

    length: Length
    """Its length."""
    EI: BendingStiffness
    """Its bending stiffness."""
    GA: AxialStiffness | None = None
    """Shear modulus times shear area. Without it the segment does not deform in shear."""


class PointLoad(CaseLoad):
    """Forces and a couple at one point. The forces keep their direction as the bar bends."""

    _amounts: ClassVar = ("axial", "lateral", "moment")

    at: Position
    """Its distance from the start."""
    axial: Force = 0.0
    """Positive towards the end. It compresses the bar if it points to the axial support."""
    lateral: Force = 0.0
    """Positive in the direction of positive deflection."""
    moment: Couple = 0.0
    """The jump in the bending moment on passing the point."""


class DistributedLoad(CaseLoad):
    """A line load over part or all of the bar."""

    _amounts: ClassVar = ("axial", "lateral", "lateral_end")

    start: Position = 0.0
    """Where it begins."""
    end: Position | None = None
    """Where it ends; by default at the end of the bar."""
    axial: Intensity = 0.0
    """Per length, positive towards the end."""
    lateral: Intensity = 0.0
    """Per length, positive in the direction of positive deflection."""
    lateral_end: Intensity | None = None
    """If given, the lateral load varies linearly from `lateral` at its start to this at its end."""


class Imperfection(Model):
    """The shape of the unloaded bar. Deflections are measured from it."""

    bow: Position = 0.0
    """The amplitude of a half sine wave over the whole length."""
    sway: Annotated[Number, Dimension("rad")] = 0.0
    """The slope of the whole bar; positive if the end is offset positively from the start."""
    signs: Literal["given", "worst"] = "given"
    """With "worst", bow and sway each act either way, in each combination anew.

    The diagrams are for the signs that give the largest moment, and what governs is from all.
    """
