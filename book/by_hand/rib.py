"""One cycle of 1943, in units that make l, P and EI all 1."""

import numpy as np
import pandas as pd
from stuessi import ArchRib
from stuessi.core.polygon import trapezoid_rule
from stuessi.publish.tables import Table

from book.by_hand import Steps

GJ = 1.4
HALF = slice(5)
_NODES = pd.Index(["A", "1", "2", "3", "4"], name="node")


class FirstCycle:
    """The columns for the left half. A panel's values stand at the node on its right."""

    def __init__(self) -> None:
        loads = [{"at": m / 16, "vertical": 1} for m in range(1, 16, 2)]
        rib = ArchRib(span=1, rise=0.3, EI_lateral=1, GJ=GJ, loads=loads)
        self.sheet = rib.worksheet(thrust=3.361)
        self.cycle, x = self.sheet.buckling[0], self.sheet.x
        self.alpha, rises = np.arctan(1.2 * (1 - 2 * x)), np.diff(1.2 * x * (1 - x))
        self.s, self.chord = np.hypot(np.diff(x), rises), np.arctan2(rises, np.diff(x))
        self.K, self.cos, self.sin = (
            trapezoid_rule(self.s),
            np.cos(self.alpha),
            np.sin(self.alpha),
        )
        self.U0, self.V0, self.U, self.V = (
            np.append(ends[0], ends[1, -1])
            for ends in (self.cycle.U0, self.cycle.V0, self.cycle.U, self.cycle.V)
        )

    def moments(self) -> Table:
        """From the assumed shape to the moments of the clamped arch."""
        columns = {
            "$x$": self.sheet.x,
            r"$\alpha$": self.alpha,
            r"$\Delta s$": np.append(np.nan, self.s),
            "$z_0$": self.cycle.z0,
            "$X$": self.U0 * self.cos - self.V0 * self.sin,
            "$Y$": self.U0 * self.sin + self.V0 * self.cos,
            "$U_0$": self.U0,
            "$V_0$": self.V0,
            "$U$": self.U,
            "$V$": self.V,
        }
        return Table(
            pd.DataFrame({k: v[HALF] for k, v in columns.items()}, _NODES), ".4f"
        )

    def deflections(self) -> Table:
        """From those moments to the twist and the new shape."""
        system, right = self.sheet.twist_equations(self.cycle.U, self.cycle.V)
        kink = np.sin(self.chord[:-1] - self.alpha[1:-1]) + np.sin(
            self.alpha[1:-1] - self.chord[1:]
        )
        columns = {
            r"$\beta$": -np.diff(self.alpha),
            "$T$": self.s * (self.U[:-1] + self.U[1:]) / (2 * GJ),
            "$K$": (self.K @ self.V)[1:],
            "middle": system.diagonal,
            "$10^3$ right": 1e3 * right,
            r"$\varphi$": self.cycle.phi[1:],
            r"$\Sigma\sin\varepsilon$": kink,
            "slope": np.diff(self.cycle.z1) / self.s,
            "$z_1$": self.cycle.z1[1:],
        }
        return Table(
            pd.DataFrame({k: v[:4] for k, v in columns.items()}, _NODES[1:]), ".4f"
        )

    def sums(self) -> Steps:
        """The redundant and the ratio of the two shapes, from sums over the left half."""
        s = Steps()

        def total(name: str, *pairs: tuple[np.ndarray, np.ndarray]) -> float:
            terms = np.sum(
                [(self.K @ unit) * values for unit, values in pairs], axis=0
            )[HALF]
            return s(
                name,
                " + ".join(f"{t:.5f}" for t in terms).replace("+ -", "- "),
                terms.sum(),
                ".5f",
            )

        a10 = total("$a_{10}/2$", (self.cos, self.V0), (self.sin, self.U0 / GJ))
        a11 = total("$a_{11}/2$", (self.cos, self.cos), (self.sin, self.sin / GJ))
        s("$Y_c$", f"-{a10:.5f} / {a11:.5f}", -a10 / a11, ".4f")
        z0, z1 = self.cycle.z0, self.cycle.z1
        above, below = (
            total(r"$\int z_0 z_1\,ds/2$", (z0, z1)),
            total(r"$\int z_0^2\,ds/2$", (z0, z0)),
        )
        s("$c_k$", f"{above:.5f} / {below:.5f}", above / below, ".4f")
        return s
