"""The sparse path against SciPy and against statics."""

import numpy as np
import pytest
from helpers import close, read, soak
from scipy import sparse, spatial
from scipy.sparse.linalg import spsolve
from threadpoolctl import threadpool_limits

from benchmarks import structures
from benchmarks.structures import AREA, MODULUS, Truss
from trusssolve import DeckError, UnstableError, solve
from trusssolve.solver.factorisation import factorise
from trusssolve.solver.structure import Structure


def by_scipy(truss):
    count, size = truss.points.shape
    spans = np.diff(truss.points[truss.bars], axis=1)[:, 0]
    lengths = np.linalg.norm(spans, axis=1)
    columns = (truss.bars[:, :, None] * size + np.arange(size)).ravel()
    values = (np.hstack([-spans, spans]) / lengths[:, None]).ravel()
    compatibility = sparse.csc_array(
        (values, (np.arange(len(values)) // (2 * size), columns)), (len(spans), count * size)
    )
    free = compatibility[:, np.flatnonzero(~truss.held)]
    moved = np.zeros(truss.points.shape)
    moved[~truss.held] = spsolve(
        (free.T @ sparse.diags(MODULUS * AREA / lengths) @ free).tocsc(), truss.loads[~truss.held]
    )
    return moved


def irregular(size, count=500, seed=0):
    random = np.random.default_rng(seed)
    points = random.uniform(0, 30, (count, size)) ** 1.5
    cells = spatial.Delaunay(points).simplices
    bars = np.unique(
        np.sort(np.concatenate([cells[:, [a, b]] for a in range(size + 1) for b in range(a)])),
        axis=0,
    )
    return Truss(points, bars, random.random(points.shape) < 0.05, random.normal(size=points.shape))


def wheel(spokes=3000):
    angles = np.linspace(0, 2 * np.pi, spokes, endpoint=False)
    points = np.vstack([np.column_stack([np.cos(angles), np.sin(angles)]), [0, 0]])
    rim = np.arange(spokes)
    bars = np.vstack(
        [np.column_stack([rim, np.roll(rim, 1)]), np.column_stack([rim, np.full(spokes, spokes)])]
    )
    held = np.zeros(points.shape, bool)
    held[:-1:100] = True
    return Truss(points, bars, held, np.ones(points.shape))


def with_bars(truss, bars):
    return truss._replace(bars=np.vstack([truss.bars, bars]))


def together(first, second):
    parts = zip(first, second._replace(bars=second.bars + len(first.points)), strict=True)
    return Truss(*map(np.concatenate, parts))


def chain(count=2000):
    held = np.arange(count)[:, None] % 700 == 0
    return Truss(
        np.arange(count)[:, None] * 1.0,
        np.arange(count - 1)[:, None] + [0, 1],
        held,
        np.ones((count, 1)),
    )


SHAPES = {
    "grid": lambda: structures.grid(14),
    "lattice": lambda: structures.lattice(11),
    "irregular in 2D": lambda: irregular(2),
    "irregular in 3D": lambda: irregular(3),
    "a hub": wheel,
    "long crossing bars": lambda: with_bars(
        irregular(2), np.random.default_rng(1).permutation(500).reshape(-1, 2)
    ),
    "doubled bars": lambda: with_bars(irregular(3), irregular(3).bars[::3, ::-1]),
    "separate parts": lambda: together(
        irregular(2), irregular(2, seed=1)._replace(points=irregular(2, seed=1).points + 500)
    ),
    "coincident nodes": lambda: together(irregular(2), irregular(2)),
    "a chain": chain,
}


@pytest.mark.parametrize("name", SHAPES)
def test_against_scipy(name):
    truss = SHAPES[name]()
    model, expected = read(truss.as_yaml()), by_scipy(truss)
    close(solve(model).case().displacements, expected, 1e-8)
    # Refinement would hide a faulty factorisation, so that is tried alone too.
    close(
        factorise(Structure(model, model.cases[0].supports))(truss.loads[None])[0][0],
        expected,
        1e-8,
    )


@pytest.mark.parametrize("panels", [10, 10_000, soak(30_000)])
def test_a_slender_truss_against_statics(panels):
    solution = solve(read(structures.pratt(panels).as_inp()))
    close(solution.case().forces, structures.pratt_forces(panels), 1e-10)
    assert not any("round-off" in warning for warning in solution.warnings)


def test_slender_and_with_a_contrast_in_stiffness():
    model = read(structures.pratt(2000).as_inp())
    model.modulus[np.random.default_rng(0).random(len(model.modulus)) < 0.5] *= 1e8
    close(solve(model).case().forces, structures.pratt_forces(2000), 1e-10)


@pytest.mark.parametrize("panels", [200, soak(10_000)])
def test_one_missing_diagonal_in_a_long_truss(panels):
    truss = structures.pratt(panels)
    truss.bars[2 * panels + 7] = truss.bars[2 * panels + 8]
    with pytest.raises(UnstableError) as caught:
        solve(read(truss.as_inp()))
    message = str(caught.value)
    assert "an internal mechanism" in message and len(caught.value.nodes) == 2 * panels
    assert (
        f"from node 8 to node {panels + 10}" in message
        or f"from node 9 to node {panels + 9}" in message
    )


@pytest.mark.parametrize("panels", [2000, soak(20_000)])
def test_a_slender_truss_with_a_mechanism_that_its_loads_do_not_move(panels):
    truss = structures.pratt(panels)
    truss.held[0, 0] = False
    solution = solve(read(truss.as_inp()), allow_mechanisms=True)
    close(solution.case().forces, structures.pratt_forces(panels), 1e-10)
    truss.loads[5, 0] = 0.01
    with pytest.raises(UnstableError, match="slide in x"):
        solve(read(truss.as_inp()), allow_mechanisms=True)


@pytest.mark.parametrize(("panels", "thinner"), [(1000, 1000), soak(2500, 1600), soak(10_000, 100)])
def test_an_absurdly_slender_truss_is_still_no_mechanism(panels, thinner):
    truss = structures.pratt(panels)
    truss.points[:, 1] /= thinner
    chords = solve(read(truss.as_inp())).case().forces[: 2 * panels]
    close(chords, thinner * structures.pratt_forces(panels)[: 2 * panels], 1e-10)


@pytest.mark.parametrize("origin", [0, 1e3, 1e6, 1e7])
@pytest.mark.parametrize("panels", [70, 300])
def test_a_joint_in_the_middle_of_a_slanting_chord_far_from_the_origin(panels, origin):
    truss = structures.pratt(panels)
    truss.held[panels] = True
    points = truss.points @ np.array([[0.8, 0.6], [-0.6, 0.8]]) / 7 + origin
    joint = Truss(
        np.array([0.3 * points[9] + 0.7 * points[10]]),
        np.zeros((0, 2), int),
        np.zeros((1, 2), bool),
        np.ones((1, 2)),
    )
    truss.bars[9, 1] = len(points)
    split = with_bars(together(truss._replace(points=points), joint), [[len(points), 10]])
    with pytest.raises(UnstableError) as caught:
        solve(read(split.as_inp()))
    assert caught.value.nodes == [str(len(points) + 1)]


def test_one_dangling_node_in_a_grid():
    truss = structures.grid(20)
    spare = Truss(
        np.array([[5.0, 5.3, 4.0]]), np.zeros((0, 2), int), np.zeros((1, 3), bool), np.zeros((1, 3))
    )
    model = read(
        with_bars(
            together(truss, spare), [[50, len(truss.points)], [51, len(truss.points)]]
        ).as_inp()
    )
    with pytest.raises(UnstableError) as caught:
        solve(model)
    assert caught.value.nodes == [model.nodes[-1]]
    close(solve(model, allow_mechanisms=True).case().displacements[:-1], by_scipy(truss))


def test_a_model_too_large_for_memory_is_refused_before_it_is_factorised(monkeypatch):
    monkeypatch.setattr("trusssolve.support.machine.available_memory", lambda: 1e6)
    with pytest.raises(
        DeckError, match=r"too large for memory: it needs 0\.\d+ GB, and 0\.001 GB is free"
    ):
        solve(read(structures.lattice(20).as_inp()))


@pytest.mark.parametrize("load", [1e-50, 1.0, 1e50])
def test_factors_in_single_precision_cost_no_digits(load, monkeypatch):
    monkeypatch.setattr("trusssolve.solver.sparse._HUGE_FACTOR", 0)
    truss = structures.grid(10)
    truss = truss._replace(loads=truss.loads * load)
    close(solve(read(truss.as_inp(), "deck.inp")).case().displacements, by_scipy(truss))


@pytest.mark.parametrize("panels", [100, 300, 3000])
def test_a_truss_too_slender_for_single_precision_is_solved_in_double(panels, monkeypatch):
    monkeypatch.setattr("trusssolve.solver.sparse._HUGE_FACTOR", 0)
    monkeypatch.setattr("trusssolve.solver.stability.mechanisms.find_mechanisms", None)
    forces = solve(read(structures.pratt(panels).as_inp(), "deck.inp")).case().forces
    close(forces, structures.pratt_forces(panels))


def test_a_mechanism_does_not_hide_in_the_round_off_of_single_precision(monkeypatch):
    monkeypatch.setattr("trusssolve.solver.sparse._HUGE_FACTOR", 0)
    truss = structures.grid(10)
    truss.held[:, 0] = False
    with pytest.raises(UnstableError, match=r"(along|in) x"):
        solve(read(truss.as_inp(), "deck.inp"))


def test_two_cores_give_the_very_same_numbers(monkeypatch):
    monkeypatch.setattr("trusssolve.solver.sparse.stacks.BRANCH_NODES", 60)
    truss = structures.grid(12)
    model = read(truss.as_inp(), "deck.inp")
    with threadpool_limits(2):
        first, second = (solve(model).case().displacements for _ in range(2))
    close(first, by_scipy(truss))
    assert (first == second).all()
