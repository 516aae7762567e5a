"""Our values for the numbers of Stüssi 1944."""

from typing import Any, cast

import numpy as np
import stuessi
from stuessi.structures.beam_column.worksheet import ColumnWorksheet


def recompute() -> dict[str, Any]:
    """The crane column by the paper's scheme."""
    column = cast(stuessi.BeamColumn, stuessi.example("hall-column-1944"))
    sheet, service = column.worksheet(), column.replace(axial_factor=1).worksheet()
    system, D = sheet.equations()
    return {
        "geometric": 1e6 * sheet.geometric,
        "elastic": 1e6 * sheet.elastic,
        "lean": 1e6 * sheet.Qy / sheet.Qx,
        "right_side": 1e6 * D,
        "lower": 1e6 * system.lower[1:],
        "diagonal": 1e6 * system.diagonal,
        "upper": 1e6 * system.upper[:-1],
        "moments": system.solve(D),
        "tip": -sheet.deflection[0],
        "slenderness": column.length / -service.deflection[0],
        "moments_with_plus": moments_by_eq_4(sheet, second_slope=+1),
    }


def moments_by_eq_4(sheet: ColumnWorksheet, second_slope: int) -> Any:
    """The moments from eqs. 1, 2 and 4, with the given sign on the second slope of eq. 4."""

    def residual(unknown: Any) -> Any:
        M, dx = np.append(0, unknown), np.diff(sheet.x)
        top, bottom = M[:-1] + sheet.couples[:-1], M[1:]
        slope = (bottom - top - sheet.Qy * dx) / (sheet.Qx * dx)
        below = second_slope * slope - sheet.elastic * (2 * top + bottom)
        return slope - sheet.elastic * (top + 2 * bottom) + np.append(below[1:], 0)

    unloaded = residual(np.zeros(len(sheet.Qx)))
    matrix = np.array([residual(unit) - unloaded for unit in np.eye(len(sheet.Qx))]).T
    return np.linalg.solve(matrix, -unloaded)
