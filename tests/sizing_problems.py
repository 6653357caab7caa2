"""The standard problems of truss sizing, in kip and inch with densities in lb/in³."""

import numpy as np

from trusssolve import Model


def truss(points, groups, pinned, cases, limits, sizing, *, start=1.0, sections=None, **defaults):
    """`groups` lists each group's bars, as pairs of nodes counted from 1."""
    starts = np.broadcast_to(start, len(groups)).tolist()
    own = sections or [{}] * len(groups)
    named = {f"g{at}": {"A": area, **own[at - 1]} for at, area in enumerate(starts, 1)}
    if "choices" in sizing:
        listed = {f"s{at}": {"A": area} for at, area in enumerate(sizing["choices"])}
        named, sizing = named | listed, {"choices": list(listed)}
    bars = [(bar, f"g{at}") for at, group in enumerate(groups, 1) for bar in group]
    deck = {
        "defaults": {"E": 1e4, "density": 0.1} | defaults,
        "sections": named,
        "nodes": dict(enumerate(map(list, points), 1)),
        "elements": {
            at: {"nodes": list(bar), "section": name} for at, (bar, name) in enumerate(bars, 1)
        },
        "supports": dict.fromkeys(pinned, "pin"),
        "cases": {f"c{at}": {"loads": loads} for at, loads in enumerate(cases, 1)},
        "limits": limits,
    }
    return Model.from_dict(deck | ({"sizing": sizing} if sizing else {}))


def pairs(text):
    return [[tuple(map(int, bar.split("-"))) for bar in own.split()] for own in text.split(",")]


def ten_bar(sizing, *, sag=2, loads=None, length=1, force=1, **options):
    """`length` and `force` are the numbers of some other units in an inch and in a kip."""
    points = length * 360.0 * np.array([[2, 1], [2, 0], [1, 1], [1, 0], [0, 1], [0, 0]])
    groups = pairs("5-3, 3-1, 6-4, 4-2, 3-4, 1-2, 5-4, 6-3, 3-2, 4-1")
    loads = {node: [0, force * load] for node, load in (loads or {2: -100, 4: -100}).items()}
    stress = force / length**2
    limits = {"stress": 25 * stress} | ({"displacement": {"y": sag * length}} if sag else {})
    material = {"E": 1e4 * stress, "density": 0.1 / length**3}
    return truss(points.tolist(), groups, [5, 6], [loads], limits, sizing, **material, **options)


def eighteen_bar(**options):
    """A member buckles at the stress 4 E A / L², which is I = 4 A² / π²."""
    points = [(1250, 250)] + [(x, y) for x in range(1000, -1, -250) for y in (250, 0)]
    groups = pairs("1-2 2-4 4-6 6-8 8-10, 1-3 3-5 5-7 7-9 9-11, 2-3 4-5 6-7 8-9, 3-4 5-6 7-8 9-10")
    loads = {node: [0, -20] for node in (1, 2, 4, 6, 8)}
    shaped = [{"I": 4 / np.pi**2}] * 4
    limits, sizing = {"stress": 20}, {"min_area": 0.1}
    return truss(points, groups, [10, 11], [loads], limits, sizing, sections=shaped, **options)


def twenty_five_bar(sizing, **options):
    """With the one load case of the discrete problem."""
    corners = [(-1, 1), (1, 1), (1, -1), (-1, -1)]
    points = [(-37.5, 0, 200), (37.5, 0, 200)]
    points += [(x * half, y * half, z) for half, z in ((37.5, 100), (100, 0)) for x, y in corners]
    groups = pairs(
        "1-2, 1-4 2-3 1-5 2-6, 2-4 2-5 1-3 1-6, 3-6 4-5, 3-4 5-6, 3-10 6-7 4-9 5-8,"
        "4-7 3-8 5-10 6-9, 6-10 3-7 4-8 5-9"
    )
    loads = {1: [1, -10, -10], 2: [0, -10, -10], 3: [0.5, 0, 0], 6: [0.6, 0, 0]}
    limits = {"stress": 40, "displacement": dict.fromkeys("xyz", 0.35)}
    return truss(points, groups, [7, 8, 9, 10], [loads], limits, sizing, **options)


def seventy_two_bar(sizing, **options):
    corners = [(0, 0), (120, 0), (120, 120), (0, 120)]
    points = [(x, y, z) for z in range(0, 241, 60) for x, y in corners]
    storey = pairs("1-5 2-6 3-7 4-8, 1-6 2-5 2-7 3-6 3-8 4-7 4-5 1-8, 5-6 6-7 7-8 8-5, 5-7 6-8")
    groups = [[(i + up, j + up) for i, j in own] for up in range(0, 16, 4) for own in storey]
    cases = [{17: [5, 5, -5]}, {node: [0, 0, -5] for node in range(17, 21)}]
    limits = {"stress": 25, "displacement": {"x": 0.25, "y": 0.25}}
    return truss(points, groups, [1, 2, 3, 4], cases, limits, sizing, **options)


# fmt: off
TEN_BAR_CHOICES = [
    1.62, 1.8, 1.99, 2.13, 2.38, 2.62, 2.63, 2.88, 2.93, 3.09, 3.13, 3.38, 3.47, 3.55, 3.63, 3.84,
    3.87, 3.88, 4.18, 4.22, 4.49, 4.59, 4.8, 4.97, 5.12, 5.74, 7.22, 7.97, 11.5, 13.5, 13.9, 14.2,
    15.5, 16.0, 16.9, 18.8, 19.9, 22.0, 22.9, 26.5, 30.0, 33.5,
]
# fmt: on
TENTHS = [tenths / 10 for tenths in (*range(1, 27), 28, 30, 32, 34)]
