"""The tables within the input of an arch rib. Places are horizontal distances x."""

import math
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from stuessi.model.combination import CaseLoad
from stuessi.model.fields import (
    LIMITED,
    BendingStiffness,
    Couple,
    Dimension,
    Force,
    Intensity,
    Length,
    NonNegative,
    Pair,
    Position,
    SteppedStiffness,
)
from stuessi.model.table import Model


class Load(CaseLoad):
    """A point load on the rib's axis. It keeps its direction."""

    _amounts: ClassVar = ("vertical", "horizontal", "moment", "lateral")

    at: Position
    """Where it acts; on an upright, at its top."""
    vertical: Force = 0.0
    """Downwards."""
    horizontal: Force = 0.0
    """In the arch's plane, to the right."""
    moment: Couple = 0.0
    """In the arch's plane: the jump in the sagging moment on passing the point."""
    lateral: Force = 0.0
    """Out of the plane, as wind is. Critical load factors do not apply to it."""
    via: Literal["deck", "rib"] | None = None
    """With deck_level: whether `vertical` comes by hangers or posts, or acts on the rib.

    By default it comes from the deck.
    """

    @property
    def from_deck(self) -> float:
        """The vertical load that comes by hangers or posts, if there is a deck."""
        return 0.0 if self.via == "rib" else self.vertical


class Distributed(Model):
    """Something that is spread over a part of the rib."""

    start: Position | None = None
    """Where it begins; by default at the left springing. An upright there is included."""
    end: Position | None = None
    """Where it ends; by default at the right springing. An upright there is included."""
    per: Literal["span", "arc"] = "span"
    """Whether amounts are per horizontal length or per length of the rib."""

    def extent(self, left: float, right: float) -> tuple[float, float]:
        """Where it begins and ends, on a rib whose springings are at `left` and `right`."""
        return left if self.start is None else self.start, right if self.end is None else self.end


class DistributedLoad(CaseLoad, Distributed):
    """A line load on the rib's axis. It keeps its direction."""

    _amounts: ClassVar = ("vertical", "lateral", "radial")

    vertical: Intensity = 0.0
    """Downwards."""
    lateral: Intensity = 0.0
    """Out of the plane."""
    radial: Intensity = 0.0
    """Normal to the rib, towards its underside; always per length of the rib."""
    via: Literal["deck", "rib"] | None = None
    """With deck_level: whether `vertical` comes by hangers or posts, or acts on the rib.

    By default a load per arc acts on the rib, and any other comes from the deck.
    """

    @property
    def from_deck(self) -> float:
        """The vertical load that comes by hangers or posts, if there is a deck."""
        via = self.via or ("deck" if self.per == "span" else "rib")
        return self.vertical if via == "deck" else 0.0


class Mass(Model):
    """A point mass. It adds no load."""

    at: Position
    """Where it sits."""
    mass: Annotated[NonNegative, Dimension("F·s²/L")]
    """Weight / g."""
    rotary_inertia: Annotated[NonNegative, Dimension("F·s²·L")] = 0.0
    """About the rib's tangent: the mass times its polar radius of gyration squared."""
    via: Literal["deck", "rib"] | None = None
    """With deck_level: whether it sits on the rib, as by default, or on the deck.

    The deck is restrained laterally, so that its mass counts only in the arch's plane.
    """


class DistributedMass(Distributed):
    """A mass per length. It adds no load."""

    mass: Annotated[NonNegative, Dimension("F·s²/L²")]
    """Weight per length / g."""
    rotary_inertia: Annotated[NonNegative, Dimension("F·s²")] = 0.0
    """Per length, about the rib's tangent."""
    via: Literal["deck", "rib"] | None = None
    """With deck_level: whether it sits on the rib, as by default, or on the deck.

    The deck is restrained laterally, so that its mass counts only in the arch's plane.
    """


class Spring(Model):
    """An elastic lateral support, such as a half-frame."""

    at: Position
    """Where it restrains the rib."""
    stiffness: Annotated[NonNegative, Dimension("F/L")]
    """The force for a unit of lateral deflection."""


class TwinRibs(Model):
    """Two ribs joined by battens, also at the ends. EI_lateral is that of the pair, E b² F₁ / 2."""

    rib_EI: BendingStiffness
    """The lateral bending stiffness of one rib."""
    batten_spacing: Length
    """Along the rib."""
    width: Length | None = None
    """Between the two ribs' axes: the length of a batten."""
    batten_EI: BendingStiffness | None = None
    """Of a batten, bent in the surface of the two ribs. It needs width. By default it is rigid."""
    buckling_length: Length | None = None
    """Not needed. If given, Engesser's ideal stiffness for this length stands in for the shear."""

    @property
    def shear(self) -> tuple[float, float]:
        """The pair's shear stiffness S, and the share of a shear angle by which the joints turn.

        S is the force at which a long row of bays sways: 8u²EI/a², where u tan u is the ratio of a
        half batten's stiffness to that of half a bay of rib. With rigid battens it is 2π²EI/a²,
        and with soft ones 1/S tends to a²/24EI + ab/12EI_b.
        """
        a = self.batten_spacing
        u = math.pi / 2
        if self.batten_EI and self.width:
            ratio = 1.5 * a * self.batten_EI / (self.width * self.rib_EI)
            u = min(math.sqrt(ratio), u)
            for _ in range(20):  # Newton's method
                u -= (u - math.atan2(ratio, u)) / (1 + ratio / (u**2 + ratio**2))
        return 8 * u**2 * self.rib_EI / a**2, u / math.tan(u)


class Inelastic(Model):
    """A buckling modulus that falls with the axial stress. It lowers EI_lateral and GJ alike."""

    area: Annotated[SteppedStiffness, Dimension("L²")]
    """Of the section, given like EI_lateral."""
    modulus: Annotated[tuple[Pair, ...], LIMITED, Field(min_length=2), Dimension("F/L²")]
    """Rows of [stress, modulus], joined by straight lines. The first has the elastic modulus.

    Critical load factors end where the last stress is reached.
    """
