"""The same structure, entered in another way."""

import re

import numpy as np


def in_other_units(model, force, length):
    """With every number converted by the dimension that it is marked with."""
    values = model.model_dump(mode="json", exclude_none=True)
    for key, value, pattern in model.replace(units={"force": "F", "length": "L"}).inputs():
        over, _, under = pattern.replace("L²", "LL").partition("/")
        if re.search("[FL]", pattern):
            words = re.findall(r"\w+", key)
            *path, last = (int(word) - 1 if word.isdigit() else word for word in words)
            table = values
            for part in path:
                table = table[part]
            F, L = (over.count(letter) - under.count(letter) for letter in "FL")
            table[last] = value * force**F * length**L
    return type(model)(**values)


def _length(model):
    return getattr(model, "length", None) or model.span or model.points[-1][0]


def _reflected(item, length, *reversed_keys):
    values = dict(item)
    if values.get("at") is not None:
        values["at"] = length - item.at
    else:
        values["start"], values["end"] = length - (item.end or length), length - (item.start or 0)
    if values.get("lateral_end") is not None:
        values["lateral"], values["lateral_end"] = item.lateral_end, item.lateral
    return values | {key: -values[key] for key in reversed_keys if key in values}


def mirrored(model):
    """Entered from its other end. A rib's roller and an arch's held end would stay on the left."""
    other = {"start": "end", "end": "start", "left": "right", "right": "left"}
    match model.kind:
        case "beam-column":
            ends, l = model.supports, model.length
            return model.replace(
                supports={
                    "start": ends.end,
                    "end": ends.start,
                    "axial": other[model.axial_support],
                },
                segments=model.segments[::-1],
                loads=[_reflected(load, l, "axial", "moment") for load in model.loads],
                distributed_loads=[_reflected(p, l, "axial") for p in model.distributed_loads],
                inner_supports=[_reflected(brace, l) for brace in model.inner_supports],
                hinges=[_reflected(hinge, l) for hinge in model.hinges],
                imperfection={"sway": -model.imperfection.sway},
            )
        case "stiffened-arch":
            loads = [_reflected(load, model.span) for load in model.loads]
            return model.replace(EI=model.EI[::-1], loads=loads)
        case "arch-rib":
            lists = "loads", "distributed_loads", "springs", "masses", "distributed_masses"
            l, sections = _length(model), ("EI_lateral", "GJ", "EI_in_plane", "EA")
            changes = {
                name: [_reflected(i, l, "horizontal", "moment") for i in getattr(model, name)]
                for name in lists
            }
            changes |= {key: given[::-1] for key in sections if (given := getattr(model, key))}
            return model.replace(points=[[l - x, y] for x, y in model.points[::-1]], **changes)
        case "frame-bridge":
            return model.replace(loads=[_reflected(load, model.span) for load in model.loads])
    spans, main = model.girders(), model.main
    return model.replace(
        left=model.right,
        right=model.left,
        main={
            "segments": main.segments[::-1],
            "held": other.get(main.held, main.held),
            "rise": -main.rise,
        },
        loads=[
            _reflected(load, spans[load.span].length) | {"span": other.get(load.span, "main")}
            for load in model.loads
        ],
    )


def with_loads_split(model):
    """Each line load as two that meet, and each point load as two halves a rounding error apart."""

    def halves(load):
        if getattr(load, "at", None) is None:
            length = model._spans()[load.span] if hasattr(load, "span") else None
            end = load.end or length or _length(model)
            cut = np.interp(0.37, [0, 1], [load.start or 0, end])
            if getattr(load, "lateral_end", None) is not None:
                there = np.interp(0.37, [0, 1], [load.lateral, load.lateral_end])
                return [
                    load.replace(end=cut, lateral_end=there),
                    load.replace(start=cut, lateral=there),
                ]
            return [load.replace(end=cut), load.replace(start=cut)]
        amounts = ("force", "axial", "lateral", "moment", "vertical", "horizontal")
        half = load.replace(**{key: value / 2 for key, value in load if key in amounts})
        return [half, half.replace(at=load.at * (1 - 3e-9))]

    lists = [name for name in ("loads", "distributed_loads") if hasattr(model, name)]
    return model.replace(**{n: [h for p in getattr(model, n) for h in halves(p)] for n in lists})
