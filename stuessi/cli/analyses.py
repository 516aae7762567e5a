"""What ``stuessi solve``, ``envelope`` and ``vibration`` do."""

import time
from pathlib import Path

from stuessi import files
from stuessi.bridges.engine import Progress
from stuessi.bridges.model import Bridge
from stuessi.cli.output import Output
from stuessi.cli.streams import say
from stuessi.core.errors import InputError
from stuessi.model.guard import guarded
from stuessi.structures.stiffened_arch.model import StiffenedArch
from stuessi.structures.suspension_bridge.model import SuspensionBridge


def solve(file: Path, theory: str | None, combination: str | None, output: Output) -> None:
    """Under the loads, under one combination, or under each."""
    model = files.load(file)
    if combination is not None:
        chosen = model._combination_named(combination)
        result = model._solver_of_combinations(theory)(chosen)
    elif model.combinations:
        result = model.solve_combinations(theory)
    else:
        result = model.solve(theory)
    output.emit(result, model)


def envelope(file: Path, theory: str | None, combination: str | None, output: Output) -> None:
    """Under the traffic as it is given, or as a combination has it."""
    model = files.load(file)
    if not isinstance(model, Bridge):
        raise InputError(
            f"kind: only bridges and stiffened arches have envelopes, not {model.kind}"
        )
    bridge = model
    if combination is not None:
        chosen = model._combination_named(combination)
        if not model._traffic_factor(chosen):
            raise InputError(
                f'combination: "{chosen.name}" has no traffic, and so no envelope; give it '
                "factors = { traffic = ... }, or use stuessi solve"
            )
        bridge = model.combination(combination)
    output.emit(bridge.envelope(theory, progress=_progress()), model)


def vibration(
    file: Path, theory: str | None, modes: int | None, up_to: float | None, output: Output
) -> None:
    """So many `modes`, or all `up_to` a frequency."""
    model = files.load(file)
    if not isinstance(model, SuspensionBridge | StiffenedArch):
        raise InputError(
            "kind: must be suspension-bridge or stiffened-arch; for an arch rib use "
            "stuessi solve FILE --table frequencies"
        )
    output.emit(guarded(model._vibration)(theory, modes, up_to), model)


def _progress() -> Progress:
    """Says how far a run has come, at most every two seconds."""
    last = time.monotonic()

    def show(done: int, total: int) -> None:
        nonlocal last
        if done < total and time.monotonic() > last + 2:
            last = time.monotonic()
            say(f"{done / total:.0%} done")

    return show
