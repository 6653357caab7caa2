"""The 72-bar tower with new areas, again and again, beside OpenSeesPy on OpenBLAS.

Only the loops are timed, not the start of Python. Each side solves the tower's two load cases, and
keeps every displacement and force.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.rows import OPENBLAS, ROOT, Line, require_agreement
from benchmarks.timing import Command, Timing

_ROUNDS = 5
_SYSTEMS = ("BandSPD", "ProfileSPD", "SparseSYM")
_WAYS = {  # how many designs each is timed on, and its words
    "many": (10_000, "`solve_many` of 10,000"),
    "replace": (2_000, "`replace` and `solve`"),
    "from_dict": (1_000, "`from_dict` and `solve`"),
}
_PEER_DESIGNS = 2_000
_STOREY = "15 26 37 48  16 25 27 36 38 47 45 18  56 67 78 85  57 68"  # the ends of its bars


def tower() -> dict[str, object]:
    """A deck without areas, in kip and inch."""
    corners = [(0, 0), (120, 0), (120, 120), (0, 120)]
    points = [[x, y, z] for z in range(0, 241, 60) for x, y in corners]
    bars = [[int(i) + up, int(j) + up] for up in range(0, 16, 4) for i, j in _STOREY.split()]
    return {
        "defaults": {"E": 1e4},
        "nodes": dict(enumerate(points, 1)),
        "elements": dict(enumerate(bars, 1)),
        "supports": dict.fromkeys(range(1, 5), "pin"),
        "cases": {
            "corner": {"loads": {17: [5, 5, -5]}},
            "down": {"loads": {node: [0, 0, -5] for node in range(17, 21)}},
        },
    }


def loops(folder: Path) -> Iterator[Line]:
    (folder / "tower.json").write_text(json.dumps(tower()))
    np.save(folder / "areas.npy", np.random.default_rng(0).uniform(0.1, 3, (10_000, 72)))
    ours, theirs = (str(ROOT / "benchmarks" / f"loops_{side}.py") for side in ("ours", "peer"))
    commands = {
        way: Command(["product/bin/python", ours, way, str(count)])
        for way, (count, _) in _WAYS.items()
    } | {
        system: Command([sys.executable, theirs, system, str(_PEER_DESIGNS)], OPENBLAS)
        for system in _SYSTEMS
    }
    times = {name: Timing([], 0) for name in commands}
    for _ in range(_ROUNDS):
        for name, command in commands.items():
            times[name].seconds.append(_seconds_a_design(command, folder))
    best = min(_SYSTEMS, key=lambda system: times[system].median)
    for way, (count, words) in _WAYS.items():
        found, expected = (np.load(folder / f"{name}.npz") for name in (way, best))
        rows = slice(min(count, _PEER_DESIGNS))
        for part in ("displacements", "forces"):
            require_agreement(found[part][rows], expected[part][rows], 1e-9)
        yield (
            f"72 bars with new areas, {words}",
            _shown(times[way]),
            f"OpenSeesPy {best} on OpenBLAS: {_shown(times[best])}",
            f"{times[best].times(times[way]):.2g}× as fast",
        )


def _seconds_a_design(command: Command, folder: Path) -> float:
    environment = {**os.environ, **command.environment}
    done = subprocess.run(
        command.words, cwd=folder, env=environment, capture_output=True, check=True
    )
    return float(done.stdout.split()[0])


def _shown(timing: Timing) -> str:
    return f"{1e3 * timing.median:.2g} ms a design"


ROWS = {loops.__name__: loops}
