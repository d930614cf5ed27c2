"""A frame's collapse load as the largest that any moments in equilibrium and within strength can carry.

It shares nothing with the solver: it reads the request, and knows no stiffness.
"""

from collections import defaultdict

import numpy as np
from scipy.optimize import linprog


def collapse_load(building, forces, stations=21):
    """The base shear under floor `forces`, with spread loads checked at `stations` places in each span."""
    frame = building["frame"]
    members = list(_members(building))
    size = 3 * len(members) + 1  # each member's anticlockwise end moments and tension, then the load factor
    unit = np.eye(size)
    balance, loads, rows, limits = defaultdict(lambda: np.zeros(size)), defaultdict(float), [], []
    for floor, force in enumerate(forces, 1):
        balance["x", floor] -= force * unit[-1]
    for index, (start, end, length, section, carried) in enumerate(members):
        first, second, tension = unit[3 * index : 3 * index + 3]
        shear = (first + second) / length
        balance["turn", *start] += first
        balance["turn", *end] += second
        if start[1] == end[1]:
            balance["x", start[0]] -= shear
            balance["x", end[0]] += shear
            shear = -tension
        balance["y", *start] += shear
        balance["y", *end] -= shear
        places = np.union1d(np.linspace(0, 1, stations), [load.get("position", 0) for load in carried])
        free = np.zeros_like(places)
        for load in carried:
            force, at = load.get("force", load.get("uniform", 0) * length), load.get("position", 0.5)
            loads["y", *start] -= force * (1 - at)
            loads["y", *end] -= force * at
            peaked = np.minimum(places * (1 - at), at * (1 - places))
            free += force * length * (peaked if "force" in load else places * (1 - places) / 2)
        sagging = np.outer(places, second) - np.outer(1 - places, first)
        rows += [sagging, -sagging]
        limits += [
            section.get("sagging_moment", section["plastic_moment"]) - free,
            section["plastic_moment"] + free,
        ]
    kept = [key for key in balance if key[1] > 0 or (key[0] == "turn" and frame.get("base") == "pinned")]
    equalities = [balance[key] for key in kept], [loads[key] for key in kept]
    return -linprog(-unit[-1], np.vstack(rows), np.concatenate(limits), *equalities, bounds=(None, None)).fun


def _members(building):
    frame = building["frame"]
    sections = {section["name"]: section for section in frame["sections"]}
    for storey, height in enumerate(building["storey_heights"], 1):
        for line, name in enumerate(frame["columns"][storey - 1]):
            if name:
                yield (storey - 1, line), (storey, line), height, sections[name], []
        for bay, name in enumerate(frame["beams"][storey - 1]):
            here = (storey, bay + 1)
            carried = [
                w for w in frame["beam_loads"] if (w.get("storey", storey), w.get("bay", bay + 1)) == here
            ]
            if name:
                yield (storey, bay), here, frame["bays"][bay], sections[name], carried
