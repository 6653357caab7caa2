"""The lightest areas of a space grid in 50 groups, under limits on stress, buckling and sag."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import structures
from benchmarks.rows import Line, ours, shown
from benchmarks.timing import Command, race, run_once

_ZONES = 5  # each way
_SPAN = 24.0  # between columns


def grid_deck(bays: int) -> str:
    """The chords of each zone of the plan share a tube, and so do its diagonals."""
    truss = structures.grid(bays)
    columns = (truss.points[:, :2] % _SPAN == 0).all(axis=1)
    truss.held[:] = columns[:, None]
    ends = truss.points[truss.bars]
    zone = np.minimum(ends.mean(axis=1)[:, :2] * _ZONES // (2 * bays), _ZONES - 1).astype(int)
    groups = 2 * (zone @ [_ZONES, 1]) + (ends[:, 0, 2] != ends[:, 1, 2])
    deck = truss._replace(loads=4 * truss.loads).as_yaml()
    lines = [
        f"defaults: {{E: {structures.MODULUS}, density: 7850}}",
        "gravity: [0, 0, -9.81]",
        "limits: {stress: 160e6, displacement: {z: 0.06}}",
        "sizing: {min_area: 1e-4}",
        "sections:",
        *(f"  g{group}: {{diameter: 0.1, thickness: 0.005}}" for group in np.unique(groups)),
        deck[deck.index("nodes:") : deck.index("elements:")] + "elements:",
        *(
            f"  {label}: {{nodes: {bar}, section: g{group}}}"
            for label, (bar, group) in enumerate(
                zip((truss.bars + 1).tolist(), groups, strict=True), 1
            )
        ),
        deck[deck.index("supports:") :],
    ]
    return "\n".join(lines)


def size10k(folder: Path) -> Iterator[Line]:
    (folder / "roof.yaml").write_text(grid_deck(36))
    words = ours("size", "roof.yaml", "-o", "sized.yaml", "--format", "json").words
    commands = {
        "size": Command(["sh", "-c", f"exec {' '.join(words)} > sized.json"]),
        "run": ours("run", "roof.yaml", "--format", "json"),
    }
    times = race(commands, folder, 3)
    run_once(ours("check", "sized.yaml"), folder)  # which raises unless it passes
    groups = len(json.loads((folder / "sized.json").read_text())["areas"])
    yield (
        f"size, grid of {8 * 36**2:,} bars in {groups} groups",
        shown(times["size"]),
        shown(times["run"], "one run"),
        f"{times['size'].times(times['run']):.0f}× as long",
    )


ROWS = {size10k.__name__: size10k}
