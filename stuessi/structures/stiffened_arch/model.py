"""The input of a stiffened arch."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from stuessi.model.fields import Dimension, Length, NonNegative, Panels, SteppedStiffness
from stuessi.model.structure import Structure, guarded
from stuessi.structures.stiffened_arch import solver
from stuessi.structures.stiffened_arch.arch import Arch
from stuessi.structures.stiffened_arch.worksheet import Cycle, iterate


class StiffenedArch(Structure):
    """A parabolic arch of pin-jointed, inextensible bars, with a simple girder on posts."""

    theories: ClassVar = ("classical", "improved")

    kind: Literal["stiffened-arch"] = "stiffened-arch"
    theory: Literal["classical", "improved"] = "improved"
    """The classical theory leaves out the arch's horizontal movement, which is unsafe."""
    span: Length
    """Of arch and girder."""
    rise: Length
    """Of the parabola through the arch's joints."""
    panels: Annotated[Panels, Field(ge=3, le=1000)]
    """Equal panels between the posts."""
    EI: SteppedStiffness
    """Of the girder: one number, or a list with one for each panel."""
    crown_post: Annotated[NonNegative, Dimension("L")]
    """The height of the girder above the crown. 0 hinges the crown to the girder."""
    crown_tie: bool = False
    """Whether crown and girder share their horizontal movement."""
    girder: Literal["held", "sliding"] = "held"
    """Lengthwise. A sliding girder needs a tied or hinged crown."""

    @property
    def joined(self) -> bool:
        """Whether the crown is tied or hinged to the girder."""
        return self.crown_tie or self.crown_post == 0

    @guarded
    def solve(self, theory: str | None = None) -> solver.ArchResult:
        """The lowest critical thrusts and their modes, under a uniform load."""
        return solver.solve(self, self._theory(theory))

    @guarded
    def worksheet(self, theory: str | None = None, half_waves: int = 2) -> list[Cycle]:
        """The paper's iteration, from a sine of so many `half_waves` until the shape repeats."""
        return iterate(Arch(self, self._theory(theory)), half_waves)

    def _checks(self) -> tuple[Iterator[str], ...]:
        return self._panel_faults(), self._crown_faults()

    def _panel_faults(self) -> Iterator[str]:
        if len(self.EI) > 1 and len(self.EI) - self.panels:
            yield f"EI: a list needs {self.panels} values, one for each panel, not {len(self.EI)}"

    def _crown_faults(self) -> Iterator[str]:
        joined = self.crown_post <= 0 or self.crown_tie > 0  # comparing skips a rejected value
        if self.girder == "sliding" and not joined:
            yield "girder: a sliding girder on pinned posts is a mechanism; tie or hinge the crown"
        if joined and self.panels % 2:
            yield "panels: must be even, so that there is a joint at the crown to tie or hinge"
