"""The ten lowest frequencies of a space grid, beside OpenSeesPy's banded ARPACK on OpenBLAS."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import structures
from benchmarks.rows import OPENBLAS, ROOT, Line, ours, require_agreement, shown
from benchmarks.timing import Command, race


def modes10k(folder: Path) -> Iterator[Line]:
    yield _grid(folder, 36, rounds=7)


def modes100k(folder: Path) -> Iterator[Line]:
    yield _grid(folder, 112, rounds=2)


def _grid(folder: Path, bays: int, rounds: int) -> Line:
    truss = structures.grid(bays)
    (folder / "grid.inp").write_text(truss.as_inp().replace("*SOLID", "*DENSITY\n7850.0\n*SOLID"))
    words = ours("modes", "grid.inp", "-n", "10", "--format", "csv").words
    script = [sys.executable, str(ROOT / "benchmarks" / "modes_peer.py")]
    commands = {
        "ours": Command(["sh", "-c", f"exec {' '.join(words)} > ours.csv"]),
        "theirs": Command([*script, "grid.inp", "10", "theirs.txt"], OPENBLAS),
    }
    times = race(commands, folder, rounds)
    found = np.loadtxt(folder / "ours.csv", delimiter=",", skiprows=1, usecols=3)
    require_agreement(found, np.loadtxt(folder / "theirs.txt"), 1e-8)
    return (
        f"10 modes, grid of {len(truss.bars):,} bars",
        shown(times["ours"]),
        shown(times["theirs"], "OpenSeesPy"),
        f"{times['theirs'].times(times['ours']):.1f}× as fast",
    )


ROWS = {row.__name__: row for row in (modes10k, modes100k)}
