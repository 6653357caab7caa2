"""A grid that sags far enough for its shape to matter, beside OpenSeesPy on OpenBLAS."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks import rows, structures
from benchmarks.timing import race
from trusssolve.support.wording import counted

_HEAVIER = 20  # times the linear benchmark's load


def _against_opensees(folder: Path, bays: int, rounds: int) -> Iterator[rows.Line]:
    truss = structures.grid(bays)
    truss = truss._replace(loads=_HEAVIER * truss.loads)
    (folder / "sagging.yaml").write_text("analysis: {large_displacement: true}\n" + truss.as_yaml())
    ours = rows.ours("run", "sagging.yaml", "--out", "ours")
    # Ten steps are usual. One is the peer's quickest, and checks nothing on the way.
    for steps in (10, 1):
        (folder / "sagging.inp").write_text(f"{truss.as_inp()}*NLGEOM\n{steps}\n")
        peer = rows.peer("Mumps", "sagging.inp")  # its quickest system here
        times = race({"ours": ours, "theirs": peer}, folder, rounds)
        rows.require_agreement(rows.our_forces(folder), rows.their_forces(folder), 1e-9)
        name = f"OpenSeesPy Mumps, {counted(steps, 'step')}"
        yield (
            f"large displacement, {len(truss.bars):,} bars",
            rows.shown(times["ours"]),
            rows.shown(times["theirs"], name),
            f"{times['theirs'].times(times['ours']):.1f}× as fast",
        )


def sag10k(folder: Path) -> Iterator[rows.Line]:
    return _against_opensees(folder, 35, 5)


def sag100k(folder: Path) -> Iterator[rows.Line]:
    return _against_opensees(folder, 112, 2)


ROWS = {row.__name__: row for row in (sag10k, sag100k)}
