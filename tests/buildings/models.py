"""Requests for the building analyses."""

import numpy as np
import pytest

from perfpoint.analyses.local import run
from perfpoint.errors import InvalidInput

EC8 = {"type": "ec8", "ag": 0.25, "ground": "B", "spectrum_type": 1}


def modal(building, **fields):
    return run({"analysis": "modal", "building": building} | fields)


def pushover(building, pattern="uniform", direction="positive", **fields):
    """The one curve of a pushover, with the warnings."""
    request = {"building": building, "patterns": [pattern], "directions": [direction]}
    result = run({"analysis": "pushover"} | request | fields)
    return result["results"][0] | {"warnings": result["warnings"]}


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def refused(field, words, compute, *args, **fields):
    with pytest.raises(InvalidInput, match=words) as fault:
        compute(*args, **fields)
    assert fault.value.errors[0]["field"] == field


def grid(heights, bays, column=None, beam=None, **frame):
    """A frame with one section for its columns and one for its beams."""
    section = {"inertia": 1e-3, "plastic_moment": 1e5}
    sections = [{"name": "C"} | section | (column or {}), {"name": "B"} | section | (beam or {})]
    members = {"elastic_modulus": 2e11, "sections": sections, "columns": "C", "beams": "B"}
    return {
        "masses": [2e4] * len(heights),
        "storey_heights": heights,
        "frame": {"bays": bays} | members | frame,
    }


def random_frame(seed, *, alpha=0.0):
    """An untidy frame: setbacks, missing beams, beam loads, and few distinct values so that hinges tie."""
    rng = np.random.default_rng(seed)
    storeys, bays = int(rng.integers(1, 6)), int(rng.integers(1, 4))

    def pick(*values):
        return values[rng.integers(len(values))]

    def section(name):
        sizes = {
            "inertia": pick(1e-3, 1e-3, 4e-3, 0.1),
            "plastic_moment": pick(1e5, 1e5, 2e5, rng.uniform(8e4, 4e5)),
        }
        extra = pick({}, {"area": 0.02}) if name[0] == "C" else pick({}, {"sagging_moment": 7e4})
        return {"name": name, "alpha": alpha} | sizes | extra

    kinds, spans, columns, beams = pick(1, 3), bays, [], []
    for _ in range(storeys):
        columns.append([f"C{rng.integers(kinds)}" if line <= spans else None for line in range(bays + 1)])
        beams.append([f"B{rng.integers(kinds)}" if bay < spans else None for bay in range(bays)])
        if spans > 1 and rng.random() < 0.15:
            beams[-1][spans - 1] = None
        spans = max(1, spans - (rng.random() < 0.2))
    spread = {"uniform": pick(1e4, rng.uniform(0, 3e4))}
    point = {"force": rng.uniform(0, 6e4), "position": pick(0.5, rng.uniform(0, 1)), "storey": 1, "bay": 1}
    return {
        "masses": rng.uniform(1e4, 4e4, storeys).tolist(),
        "storey_heights": [pick(3.0, 3.0, 4.5) for _ in range(storeys)],
        "frame": {
            "bays": [pick(4.0, 6.0) for _ in range(bays)],
            "elastic_modulus": 2e11,
            "sections": [section(f"{kind}{index}") for kind in "CB" for index in range(kinds)],
            "columns": columns,
            "beams": beams,
            "beam_loads": pick([], [spread], [point], [spread, point]),
            "base": pick("fixed", "fixed", "pinned"),
        },
    }


def plan(floors=1, kx=1e7, ky=(1e7, 1e7), angle=0):
    """A 12 m by 8 m floor with a frame on each edge, turned by `angle` degrees about its centre."""
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    edges = [(0, -4, 0, kx), (0, 4, 0, kx), (-6, 0, 90, ky[0]), (6, 0, 90, ky[1])]
    elements = [
        {"x": x * cos - y * sin, "y": x * sin + y * cos, "angle": turn + angle, "storey_stiffnesses": k}
        for x, y, turn, k in edges
    ]
    layout = {"length_x": 12, "length_y": 8, "centre_x": 0, "centre_y": 0, "elements": elements}
    return {"masses": [1e5] * floors, "storey_heights": 3, "plan": layout}
