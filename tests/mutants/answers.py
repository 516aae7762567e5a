"""Print all that the solver says of the examples, the templates and the check cases, as JSON.

It tells whether a random fault matters, without any code of the drift check.
"""

import json
import warnings

import stuessi
from stuessi.files import KINDS, SOURCES, template


def answers():
    paths = [*SOURCES.glob("examples/*.toml"), *SOURCES.glob("book/cases/*.toml")]
    models = {path.name: stuessi.load(path) for path in paths}
    models |= {kind: stuessi.load_text(template(kind)) for kind in KINDS}
    for name, model in models.items():
        results = {theory: model.solve(theory) for theory in model._compared() or [None]}
        if getattr(model, "traffic", None):
            results["envelope"] = model.envelope()
        if getattr(model, "mass", None):
            results["vibration"] = model.vibration()
        for label, result in results.items():
            yield from _numbers(result.to_dict(), f"{name}, {label}:")


def _numbers(table, prefix):
    """Each number or list of numbers. Governing cases are left out, as many do nearly the same."""
    for key, value in table.items():
        if key.endswith(("_loads", "_temperature")) and key.startswith(("max_", "min_")):
            continue
        if isinstance(value, dict):
            yield from _numbers(value, f"{prefix} {key}")
        elif isinstance(value, float):
            yield f"{prefix} {key}", [value]
        elif isinstance(value, list) and value and all(isinstance(v, float) for v in value):
            yield f"{prefix} {key}", value


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(json.dumps(dict(answers())))
