"""The rows of the benchmark. Each checks the answers, then yields lines of its table."""

import csv
import json
import re
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import structures
from benchmarks.timing import Command, Timing, race

ROOT = Path(__file__).parent.parent
Line = tuple[str, str, str, str]  # work, ours, the peer, the ratio
# Installing OpenBLAS makes it Debian's default, so each run names the BLAS that it wants.
_LIBRARIES = f"/usr/lib/{sysconfig.get_config_var('MULTIARCH')}"
_STOCK = {"LD_LIBRARY_PATH": f"{_LIBRARIES}/blas:{_LIBRARIES}/lapack"}
OPENBLAS = {"LD_PRELOAD": f"{_LIBRARIES}/openblas-pthread/libopenblas.so.0"}


def ours(*words: str) -> Command:
    return Command(["product/bin/trusssolve", *words])


def peer(solver: str, deck: str, *, openblas: bool = True) -> Command:
    words = [sys.executable, str(ROOT / "benchmarks" / "peer.py"), solver, deck, "theirs"]
    return Command(words, OPENBLAS if openblas else _STOCK)


def shown(timing: Timing, name: str = "") -> str:
    return f"{name}{': ' if name else ''}{timing.median:.3g} s, {timing.megabytes:,.0f} MB"


def _as_long(work: str, timing: Timing, other: Timing, name: str) -> Line:
    return work, shown(timing), shown(other, name), f"{timing.times(other):.1f}× as long"


def our_forces(folder: Path) -> np.ndarray:
    with (folder / "ours" / "elements.csv").open() as file:
        return np.array([float(row["force"]) for row in csv.DictReader(file)])


def their_forces(folder: Path) -> np.ndarray:
    return np.loadtxt(folder / "theirs" / "elements.csv", delimiter=",")[:, 1]


def difference(found: np.ndarray, expected: np.ndarray) -> float:
    return float(np.abs(found - expected).max() / np.abs(expected).max())


def require_agreement(found: np.ndarray, expected: np.ndarray, tolerance: float) -> None:
    if not (gap := difference(found, expected)) <= tolerance:
        raise RuntimeError(f"the answers differ by {gap:.1e} of the largest")


def start(folder: Path) -> Iterator[Line]:
    deck, small = str(ROOT / "decks" / "balcony.yaml"), structures.pratt(2)
    (folder / "small.inp").write_text(small.as_inp())
    styles = {style: ours("run", deck, "--format", style) for style in ("json", "csv", "text")}
    times = race(
        {"numpy": Command(["product/bin/python", "-c", "import numpy"]), **styles}, folder, 60
    )
    for style in styles:
        ratio = f"{times[style].times(times['numpy']):.2f}× as long"
        yield (
            f"balcony, cold start, {style}",
            shown(times[style]),
            shown(times["numpy"], "import numpy"),
            ratio,
        )
    peers = {
        "CalculiX": Command(["ccx", "small"], _STOCK),
        "OpenSeesPy": peer("BandSPD", "small.inp"),
        "PyNite": peer("PyNite", "small.inp"),
    }
    times = race({"ours": ours("run", "small.inp", "--out", "ours"), **peers}, folder, 9)
    require_agreement(our_forces(folder), their_forces(folder), 1e-9)
    for name in peers:
        yield (
            "one deck of 9 bars",
            shown(times["ours"]),
            shown(times[name], name),
            f"{times['ours'].times(times[name]):.2g}× as long",
        )


def batch(folder: Path) -> Iterator[Line]:
    names = [f"deck{number}" for number in range(1000)]
    for number, name in enumerate(names):
        truss = structures.pratt(8, 1000.0 + number)
        (folder / f"{name}.inp").write_text(truss.as_inp())
        (folder / f"{name}.yaml").write_text(truss.as_yaml())
    commands = {
        kind: ours("run", *(f"{name}.{kind}" for name in names), "--out", "ours")
        for kind in ("yaml", "inp")
    }
    commands["ccx"] = Command(
        ["sh", "-c", 'for deck in deck*.inp; do ccx "${deck%.inp}"; done'], _STOCK
    )
    times = race(commands, folder, 3)
    with (folder / "ours" / "displacements.csv").open() as file:
        found = np.array([[float(row["ux"]), float(row["uy"])] for row in csv.DictReader(file)])
    theirs = np.concatenate([calculix_displacements(folder / f"{name}.dat") for name in names])
    require_agreement(found, theirs[:, :2], 1e-5)
    for kind in ("inp", "yaml"):
        ratio = f"{times['ccx'].times(times[kind]):.1f}× as fast"
        yield (
            f"1,000 decks of 33 bars, {kind.upper()}",
            shown(times[kind]),
            shown(times["ccx"], "CalculiX on each"),
            ratio,
        )


def calculix_displacements(path: Path) -> np.ndarray:
    """Rows of (ux, uy, uz), for each node in each step."""
    tables = re.findall(r"displacements \(vx.*\n\n((?: +\d.*\n)+)", path.read_text())
    return np.array([row.split()[1:4] for table in tables for row in table.splitlines()], float)


def _against_opensees(
    folder: Path, work: str, truss: structures.Truss, systems: list[str], rounds: int
) -> Iterator[Line]:
    (folder / "large.inp").write_text(truss.as_inp())
    (folder / "large.yaml").write_text(truss.as_yaml())
    commands = {kind: ours("run", f"large.{kind}", "--out", "ours") for kind in ("yaml", "inp")}
    rivals = {f"OpenSeesPy {system}": peer(system, "large.inp") for system in systems}
    times = race(commands | rivals, folder, rounds)
    best = min(rivals, key=lambda name: times[name].median)
    for kind in ("inp", "yaml"):
        yield (
            f"{work}, {kind.upper()}",
            shown(times[kind]),
            shown(times[best], best),
            f"{times[best].times(times[kind]):.1f}× as fast",
        )


def _checked(
    folder: Path, work: str, truss: structures.Truss, systems: list[str], rounds: int
) -> list[Line]:
    lines = list(
        _against_opensees(folder, f"{work}, {len(truss.bars):,} bars", truss, systems, rounds)
    )
    require_agreement(our_forces(folder), their_forces(folder), 1e-8)
    return lines


def grid10k(folder: Path) -> list[Line]:
    return _checked(folder, "grid", structures.grid(35), ["Mumps", "UmfPack", "SparseSYM"], 7)


def grid100k(folder: Path) -> list[Line]:
    return _checked(folder, "grid", structures.grid(112), ["Mumps", "UmfPack", "SparseSYM"], 5)


def grid1m(folder: Path) -> list[Line]:
    return _checked(folder, "grid", structures.grid(354), ["Mumps"], 2)


def lattice(folder: Path) -> list[Line]:
    return _checked(folder, "lattice 30³", structures.lattice(30), ["Mumps"], 3)


def pratt(folder: Path) -> Iterator[Line]:
    systems = ["BandSPD", "ProfileSPD", "SparseSYM"]
    yield from _against_opensees(
        folder, "Pratt, 10,000 panels", structures.pratt(10_000), systems, 5
    )
    exact = structures.pratt_forces(10_000)
    require_agreement(our_forces(folder), exact, 1e-10)
    errors = [f"{difference(forces(folder), exact):.0e}" for forces in (our_forces, their_forces)]
    yield (
        "its error in force, over the largest",
        errors[0],
        f"OpenSeesPy {systems[-1]}: {errors[1]}",
        "",
    )


def slow_blas(folder: Path) -> Iterator[Line]:
    """Debian's reference BLAS, which OpenSeesPy gets unless OpenBLAS is installed."""
    (folder / "large.inp").write_text(structures.grid(112).as_inp())
    rivals = {name: peer(name, "large.inp", openblas=False) for name in ("Mumps", "SparseSYM")}
    times = race({"ours": ours("run", "large.inp", "--out", "ours"), **rivals}, folder, 2)
    require_agreement(our_forces(folder), their_forces(folder), 1e-8)
    best = min(rivals, key=lambda name: times[name].median)
    yield (
        "grid, 100,352 bars, INP",
        shown(times["ours"]),
        shown(times[best], f"OpenSeesPy {best} on the reference BLAS"),
        f"{times[best].times(times['ours']):.1f}× as fast",
    )


def tables(folder: Path) -> Iterator[Line]:
    truss = structures.grid(112)
    for name, text in (truss.as_tables() | {"large.inp": truss.as_inp()}).items():
        (folder / name).write_text(text)
    commands = {
        "inp": ours("run", "large.inp", "--out", "inp/ours"),
        "csv": ours("run", "tables.yaml", "--out", "ours"),
    }
    times = race(commands, folder, 5)
    require_agreement(our_forces(folder), our_forces(folder / "inp"), 1e-10)
    yield _as_long("grid, 100,352 bars, CSV tables", times["csv"], times["inp"], "the same as INP")


def cases(folder: Path) -> Iterator[Line]:
    truss = structures.grid(35)
    model = truss.as_yaml().partition("loads:")[0]
    for count in (1, 100):
        rows = "".join(
            f"  c{case}: {{loads: {{{40 + 11 * case}: [0, 0, -1000]}}}}\n" for case in range(count)
        )
        (folder / f"cases{count}.yaml").write_text(f"{model}cases:\n{rows}")
    times = race(
        {
            str(count): ours("run", f"cases{count}.yaml", "--table", "reactions", "--out", "ours")
            for count in (1, 100)
        },
        folder,
        5,
    )
    yield _as_long("100 cases on 9,800 bars, reactions only", times["100"], times["1"], "one case")


def grade(folder: Path) -> Iterator[Line]:
    truss, generator = structures.pratt(8, 1000.0), np.random.default_rng(0)
    (folder / "key.yaml").write_text(truss.as_yaml())
    (folder / "class").mkdir()
    for number in range(1000):  # renumbered and moved; every other one has a load reversed
        order = generator.permutation(len(truss.points))
        own = structures.Truss(
            truss.points[order] + number,
            np.argsort(order)[truss.bars],
            truss.held[order],
            truss.loads[order],
        )
        own.loads[own.loads[:, 1].argmin()] *= -1 if number % 2 else 1
        kind, text = ("inp", own.as_inp()) if number % 4 < 2 else ("yaml", own.as_yaml())
        (folder / "class" / f"s{number:04}.{kind}").write_text(text)
    command = Command(
        ["sh", "-c", "product/bin/trusssolve grade key.yaml class --format json > marks.json"]
    )
    times = race(
        {
            "grade": command,
            "run": Command(["sh", "-c", "product/bin/trusssolve run class/* --out ours"]),
        },
        folder,
        5,
    )
    marks = json.loads((folder / "marks.json").read_text())["submissions"]
    if [mark["score"] == mark["max_score"] for mark in marks] != [True, False] * 500:
        raise RuntimeError("the marks are wrong")
    yield _as_long(
        "grade 1,000 submissions of 33 bars", times["grade"], times["run"], "run on the same"
    )


def plot(folder: Path) -> Iterator[Line]:
    (folder / "large.inp").write_text(structures.grid(112).as_inp())
    draw = {
        kind: Command(
            [sys.executable, "-m", "trusssolve", "plot", "large.inp", "-o", f"large.{kind}"]
        )
        for kind in ("png", "svg", "pdf")
    }
    times = race({"run": ours("run", "large.inp", "--out", "ours"), **draw}, folder, 2)
    for kind in draw:
        yield _as_long(
            f"plot 100,352 bars, {kind.upper()}", times[kind], times["run"], "run on the same"
        )


ROWS = {
    row.__name__: row
    for row in (
        *(start, batch, grid10k, grid100k, grid1m, lattice, pratt),
        *(slow_blas, tables, cases, grade, plot),
    )
}
