"""Our values for the numbers of Stüssi 1943."""

from typing import Any, cast

import numpy as np
import stuessi
from stuessi.publish.ledger import Ledger
from stuessi.structures.arch_rib.worksheet import RibWorksheet

from book.independent.battened import critical_load

L, B2, G = 80, 560, 981
MODEL = cast(stuessi.ArchRib, stuessi.example("model-arch-1943"))


def loaded(P: float, own_weight: float = 0) -> stuessi.ArchRib:
    """The model with weights P. An `own_weight` along the arc replaces Table 1's 8 g of each."""
    lumped, spread = P, own_weight / MODEL.axis.length()
    if own_weight:
        lumped -= 0.008
    return MODEL.replace(
        loads=[load.replace(vertical=lumped) for load in MODEL.loads],
        masses=[mass.replace(mass=lumped / G) for mass in MODEL.masses],
        distributed_loads=[{"vertical": spread, "per": "arc"}],
        distributed_masses=[{"mass": spread / G, "per": "arc"}],
    )


class FaultyEq18(RibWorksheet):
    """The scheme with K′ alone in the last term of eq. 18."""

    def twist_equations(self, U: Any, V: Any) -> Any:
        system, load = super().twist_equations(U, V)
        missing = ((2 * V[0] + V[1]) * self._mesh.s / (6 * B2))[1:]
        return system, load - missing * np.sin(self._beta[:-1]) * np.sin(self._beta[1:])


class SimplifiedEq18(RibWorksheet):
    """The scheme with the middle coefficient that the paper warns against."""

    def twist_equations(self, U: Any, V: Any) -> Any:
        system, load = super().twist_equations(U, V)
        system.diagonal[:] = np.sin(self._beta[:-1]) + np.sin(self._beta[1:])
        return system, load


def recompute() -> dict[str, Any]:
    """The paper's scheme on nine panels, with its printed thrust."""
    ledger, unit = Ledger("book/printed/rib_1943.toml"), loaded(1)
    H = ledger.printed("thrust")
    sheet = unit.worksheet(thrust=H)
    c_k, c_s1 = (
        sheet.buckling[-1].ratio * B2 / L**2,
        sheet.vibration[-1].ratio * G * B2 / L**3,
    )
    factor = 1 / (2 * np.pi * np.sqrt(c_s1))
    printed_load = 1 / ledger.printed("c_k")
    crowned = unit.replace(loads=[*unit.loads, {"at": L / 2}])
    loads = ledger.data["measured"]["load"]
    return {
        "thrust": unit.worksheet().thrust,
        "stiffness_ratio": 4 * (1 - 0.63 * 0.2 / 1.2) / 2.6,
        "c_k": c_k,
        "second_cycle": sheet.buckling[1].ratio * B2 / L**2,
        "with_crown_node": B2 / L**2 / crowned.worksheet().critical_factor,
        "c_k_faulty": FaultyEq18(unit, 1, H).buckling[-1].ratio * B2 / L**2,
        "simplified": [
            SimplifiedEq18(unit, n, None).critical_factor
            / unit.worksheet(n).critical_factor
            - 1
            for n in (1, 128)
        ],
        "P_kr": printed_load,
        "H_kr": H * printed_load,
        "c_s1": c_s1,
        "inverse": 1 / c_s1,
        "factor": factor,
        "B2": 700 * 1.2 * 0.2**3 / 12,
        "P_model": printed_load * B2 / L**2,
        "model_factor": factor / L * np.sqrt(G * B2 / L),
        "frequencies": [loaded(P).worksheet(thrust=H * P).frequency for P in loads],
        "twin_excess": 4
        * np.pi**2
        * 200
        / (1 + 0.1**2 / 2 * 200)
        / critical_load(10, 200),
    }
