"""The tables within the input of a suspension bridge."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np

from stuessi.core.arrays import Array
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
    SteppedOrZero,
)
from stuessi.model.table import Model


class Cable(Model):
    """The main cable or chain."""

    sag: Length
    """At midspan under dead load, below the chord between the cable's points over the bearings."""
    EA: AxialStiffness
    """Its axial stiffness; for a chain, where it is level."""
    section: Literal["constant", "chain"] = "constant"
    """A chain's stiffness is EA / cos(slope)."""
    shortest_hanger: Length
    """The least height of the cable's parabola above the girder's axis, in the main span."""
    weight: Annotated[NonNegative, Dimension("F/L")] | None = None
    """The part of dead_load that is its own, per length of span. The hangers do not carry it."""
    thermal_expansion: Expansion = 1.2e-5
    """Of cable and backstays, which alone feel the temperature."""


class GirderSegment(Model):
    """A length of girder with one stiffness."""

    length: Length
    """Its length."""
    EI: BendingStiffness
    """Its bending stiffness."""


class Span(Model):
    """What main and side spans have in common."""

    length: Length
    """Between the bearings; of a backstay, the level distance from tower to anchor."""
    EI: SteppedOrZero | None = None
    """The girder's stiffness: one number, or a list with one for each panel.

    0 is a deck without a girder: its hangers stay vertical, and it follows the cable.
    """
    segments: Annotated[tuple[GirderSegment, ...], LIMITED] = ()
    """Instead of EI: segments of any length, from the left."""
    panels: Panels | None = None
    """Their number sets the hanger spacing. Omit it for closely spaced hangers, treated as
    continuous.
    """
    eccentricity: Annotated[NonNegative, Dimension("L")] = 0.0
    """How far each bearing at a tower stands from the tower's axis. It needs panels."""

    @property
    def suspended(self) -> bool:
        """Whether a deck hangs from the span's cable."""
        return self.EI is not None or bool(self.segments)

    @property
    def stiffened(self) -> bool:
        """Whether that deck has a girder."""
        return bool(self.segments) or any(self.EI or ())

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
        if self.EI is not None and any(self.EI) and not all(self.EI):
            yield f"{key}.EI: a girder cannot be 0 in some panels only; for no girder give EI = 0"
        total = math.fsum(segment.length for segment in self.segments)
        if self.segments and not math.isclose(total, self.length, rel_tol=1e-6):
            yield f"{key}.segments: their lengths add up to {total:g}, not {self.length:g}"


class MainSpan(Span):
    """The span between the towers."""

    held: Literal["left", "right", "middle", "free"] = "left"
    """Where the girder is restrained longitudinally. A free one floats on its hangers."""
    rise: Position = 0.0
    """How much higher the right tower top is than the left. The bearings stay level."""
    camber: Position = 0.0
    """The parabolic rise of the girder's axis at midspan, under dead load."""

    def _shape_faults(self) -> Iterator[str]:
        if abs(self.rise) > self.length:
            yield f"main.rise: must be at most the span ({self.length:g}) either way"
        if abs(self.camber) > self.length / 8:
            yield f"main.camber: must be at most an eighth of the span ({self.length / 8:g})"


class SideSpan(Span):
    """A backstay, or with EI a suspended span. Its own girder is restrained at the tower."""

    drop: Position
    """From the tower top down to the anchor."""
    EA: AxialStiffness | None = None
    """Of this side's cable, if it differs from cable.EA."""
    dead_load: Annotated[Positive, Dimension("F/L")] | None = None
    """On a suspended side span, if it differs from that of the main span. It sets the sag."""
