"""Our values for the errata of Stüssi 1948."""

from typing import Any, cast

import stuessi


def recompute() -> dict[str, Any]:
    """The second pass with and without the missing term, repeated until it settles."""
    bridge = cast(stuessi.SuspensionBridge, stuessi.example("chain-bridge-1940"))
    sheet = bridge.replace(main={"panels": 240}).worksheet_1948()
    printed = "curvature", "hanger_tilt"
    return {
        "as_printed": sheet.last_pass(*printed).moment[60],
        "complete": sheet.last_pass(*printed, "pull_variation").moment[60],
    }
