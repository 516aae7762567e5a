"""A solved arch rib."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from stuessi.core.arrays import Array
from stuessi.model.result import Diagrams, Result
from stuessi.model.structure import Input

if TYPE_CHECKING:
    from stuessi.structures.arch_rib.model import ArchRib


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RibResult(Diagrams, Result):
    """Stability, vibration and the second-order effect of lateral loads."""

    model: "ArchRib" = field(repr=False)
    thrust: float
    """The horizontal reaction at the left springing."""
    critical_factors: Array
    """On the loads in the plane, ascending; empty if they cannot buckle the rib."""
    modes: Array
    """The lateral deflection in each buckling mode, scaled to a peak of 1."""
    mode_twists: Array
    """The twist that goes with each."""
    frequencies: Array
    """In Hz, under load, ascending; empty without mass."""
    vibration_modes: Array
    """The lateral deflection at each frequency, scaled to a peak of 1."""
    y: Array
    """The height of the axis."""
    axial_force: Array
    """Positive in compression."""
    in_plane_moment: Array
    """The paper's Z; sagging is positive."""
    deflection: Array
    """Lateral, in the direction of positive lateral load."""
    twist: Array
    """About the tangent, right-handed with x, y and the deflection."""
    moment: Array
    """The lateral bending moment, the paper's V."""
    torsion: Array
    """The paper's U."""

    @property
    def plotted(self) -> tuple[str, ...]:  # type: ignore[override]
        """The modes if there are any, and the effects of lateral loads if there are any."""
        wind = ("moment", "torsion", "deflection") * bool(self.deflection.any())
        return ("modes",) * bool(len(self.modes)) + wind or ("axial_force", "in_plane_moment")

    def summary(self) -> list[Input]:
        factors, frequencies = self.critical_factors.tolist(), self.frequencies.tolist()
        extremes = self._extremes(*(name for name in self.plotted if name != "modes"))
        return [
            self._value("thrust", self.thrust, "F"),
            *(Input(f"critical factor {i}", value, "") for i, value in enumerate(factors, 1)),
            *(Input(f"frequency {i}", value, "Hz") for i, value in enumerate(frequencies, 1)),
            *(row._replace(key=row.key.replace(" moment", " lateral moment")) for row in extremes),
        ]
