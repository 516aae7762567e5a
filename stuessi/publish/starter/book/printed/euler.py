"""Our value for each key of ``euler.toml``."""

import stuessi

SUPPORTS = [("free", "fixed"), ("pinned", "pinned"), ("pinned", "fixed"), ("fixed", "fixed")]


def critical_load(start: str, end: str) -> float:
    """Of a bar whose length and stiffness are 1."""
    column = stuessi.BeamColumn(
        supports={"start": start, "end": end},
        segments=[{"length": 1, "EI": 1}],
        loads=[{"at": 0, "axial": 1}],
    )
    return float(column.solve().critical_factors[0])


def recompute() -> dict[str, object]:
    """The ledger calls this."""
    return {"critical_loads": [critical_load(start, end) for start, end in SUPPORTS]}
