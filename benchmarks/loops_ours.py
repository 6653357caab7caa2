"""Solve `tower.json` for rows of `areas.npy`, and print the seconds that each took.

python loops_ours.py many|replace|from_dict COUNT
"""

import json
import sys
import time
from pathlib import Path

import numpy as np

import trusssolve as ts


def model_of(deck: dict, areas: np.ndarray) -> ts.Model:
    bars = zip(deck["elements"].items(), areas.tolist(), strict=True)
    elements = {label: {"nodes": ends, "A": area} for (label, ends), area in bars}
    return ts.Model.from_dict(deck | {"elements": elements})


def solved(way: str, deck: dict, table: np.ndarray) -> tuple[object, object]:
    """The displacements and the forces, by design and case."""
    model = model_of(deck, table[0])
    if way == "many":
        many = ts.solve_many(model, area=table)
        return many.displacements, many.forces
    displacements, forces = [], []
    for areas in table:
        design = model.replace(area=areas) if way == "replace" else model_of(deck, areas)
        cases = ts.solve(design).cases
        displacements.append([case.displacements for case in cases])
        forces.append([case.forces for case in cases])
    return displacements, forces


if __name__ == "__main__":
    name, count = sys.argv[1], int(sys.argv[2])
    tower, designs = json.loads(Path("tower.json").read_text()), np.load("areas.npy")[:count]
    solved(name, tower, designs[:2])  # which imports what it needs
    start = time.perf_counter()
    results = solved(name, tower, designs)
    print((time.perf_counter() - start) / count)
    np.savez(name, displacements=results[0], forces=results[1])
