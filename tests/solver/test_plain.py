"""The short way, for one truss or a stack, gives what the full solver gives."""

from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from helpers import BALCONY, BALCONY_FORCES, DECKS, close, edited, random_truss, read, seeds, soak

import trusssolve as ts
from trusssolve.solver.plain.balance import Balance
from trusssolve.solver.plain.loading import Stack
from trusssolve.solver.plain.single import solve_if_plain
from trusssolve.solver.plain.stacks import StackedSolver

COUNT = 34  # enough for the factorisation that takes all variants at once


@pytest.fixture
def solved_alone(monkeypatch):
    """The variants that `solve_many` solves one at a time."""
    models = []
    monkeypatch.setattr(
        "trusssolve.api.solve_many.solved", lambda own, **_: models.append(own) or ts.solve(own)
    )
    return models


def solved_both_ways(model):
    """The full solver's solution, once that of `solve` has been held against it."""
    with patch("trusssolve.solver.solve_if_plain", return_value=None):
        try:
            full = ts.solve(model)
        except ts.TrussError as error:
            full = error
    if isinstance(full, ts.TrussError):
        ts.solve(model)  # which must raise the same
        pytest.fail(f"the short way missed: {full}")
    short = ts.solve(model)
    assert short.warnings == full.warnings
    for found, expected in zip(short.cases, full.cases, strict=True):
        assert (found.name, *found.restraint[1:]) == (expected.name, *expected.restraint[1:])
        assert found.restraint.supports.same_as(expected.restraint.supports)
        assert abs(found.equilibrium.residual - expected.equilibrium.residual) < 1e-11
        for own, other in zip(
            (*found.response, *found.equilibrium[1:]),
            (*expected.response, *expected.equilibrium[1:]),
            strict=True,
        ):
            assert np.array_equal(own == 0, other == 0)
            close(own, other, 1e-11, scale=np.abs(np.nan_to_num(other)).max(initial=0))
    return full


def compare(model, every=1, **arrays):
    many = ts.solve_many(model, **arrays)
    for at in range(0, len(many), every):
        try:
            variant = model.replace(**{name: own[at] for name, own in arrays.items()})
            solution = solved_both_ways(variant)
        except ts.TrussError as error:
            assert (type(many.errors[at]), str(many.errors[at])) == (type(error), str(error))
            assert not many.ok[at]
            assert np.isnan(many.forces[at]).all()
            continue
        assert (many.ok[at], many.errors[at], many.warnings[at]) == (True, None, solution.warnings)
        nodes = [model.nodes.index(label) for label in solution.nodes]
        for case, result in enumerate(solution.cases):
            for found, expected in [
                (many.forces[at, case], result.forces),
                (many.displacements[at, case, nodes], result.displacements),
                (many.reactions[at, case, nodes], result.reactions),
            ]:
                close(found, expected, 1e-9, scale=np.abs(np.nan_to_num(expected)).max())
                assert ((found == 0) == (expected == 0)).all()
    return many


def varied(model, random, names, spread=1.0, count=COUNT):
    def factors(*shape, digits):
        return 10 ** random.uniform(-digits, digits, (count, *shape))

    size, shape = np.ptp(model.coordinates, axis=0), model.coordinates.shape
    arrays = {
        "area": model.area * factors(len(model.elements), digits=spread) / 10**spread,
        "modulus": model.modulus * factors(len(model.elements), digits=spread / 2),
        "loads": model.loads * factors(len(model.cases), 1, 1, digits=2 * spread),
        "coordinates": model.coordinates
        + 0.02 * spread * size * random.normal(size=(count, *shape)),
    }
    return {name: arrays[name] for name in names}


def with_cases(deck):
    """Each action by itself, one on other supports, and combinations."""
    actions = {key: deck.pop(key) for key in ("loads", "settlements", "temperature", "misfit")}
    deck["elements"]["spring"] = {"nodes": ["n0", list(deck["nodes"])[-1]], "k": 1e6}
    deck["masses"] = {list(deck["nodes"])[-1]: 2}
    deck["cases"] = {key: {key: value} for key, value in actions.items()} | {
        "weight": {"gravity": deck.pop("gravity")},
        "tight": {"prestress": {"e0": 50}},
        "held": {"supports": deck["supports"] | {"n1": "pin"}, "loads": actions["loads"]},
    }
    deck["combinations"] = {"all": {"loads": 1.5, "weight": 1.35, "temperature": -1}}
    return deck


@pytest.mark.parametrize("seed", seeds(3, 250))
def test_random_trusses_agree_with_the_full_solver(seed):
    random = np.random.default_rng(seed)
    deck = random_truss(seed, extras=seed % 3 > 0)
    deck["allow"] = ["thick_bars"] if seed % 2 else []
    if seed % 5 == 1:  # unloaded joints leave members with no force
        deck["loads"] = dict(list(deck["loads"].items())[:-2])
    model = ts.Model.from_dict(with_cases(deck) if seed % 3 == 2 else deck)
    names = random.choice(["area", "modulus", "loads", "coordinates"], 1 + seed % 4, replace=False)
    spread = [0.3, 0.3, 0.3, 1, 1, 2, 4][seed % 7]
    arrays = varied(model, random, names.tolist(), spread, count=COUNT if seed % 4 == 0 else 6)
    compare(model, every=8 if seed == 0 else 1, **arrays)


@pytest.mark.parametrize("deck", [soak(path.name) for path in sorted(DECKS.glob("*.*"))])
def test_the_example_decks_agree_with_the_full_solver(deck):
    model, random = ts.read_deck(DECKS / deck), np.random.default_rng(0)
    model = replace(model, eigen_steps=())
    for name in ("area", "loads", "coordinates"):
        compare(model, every=1 + len(model.elements) // 100, **varied(model, random, [name]))


@pytest.mark.parametrize("seed", seeds(3, 150))
def test_supports_of_any_kind_and_weight_agree_with_the_full_solver(seed):
    deck = random_truss(seed, extras=True)
    for imposed in ("settlements", "temperature", "misfit"):
        del deck[imposed]
    deck["cases"] = {key: {key: deck.pop(key)} for key in ("loads", "gravity")} | {"none": {}}
    deck["combinations"] = {"both": {"loads": 1.5, "gravity": -1}}
    model = ts.Model.from_dict(deck)
    compare(model, **varied(model, np.random.default_rng(seed), ["area", "loads"], count=4))


@pytest.mark.parametrize("redundants", [0, 1, 12])
def test_a_deep_stack_of_areas_is_plain_by_forces_or_by_stiffness(redundants, solved_alone):
    model = ts.Model.from_dict(random_truss(4, 3, redundants=redundants))
    model = model.replace(loads=model.loads / 1000)  # or linear theory would not hold
    compare(model, every=11, **varied(model, np.random.default_rng(0), ["area"], 0.3))
    assert len(solved_alone) == 1


def test_the_balcony_is_plain():
    close(solve_if_plain(read(BALCONY)).case().forces, BALCONY_FORCES)


@pytest.mark.parametrize("part", ["forces", "displacements"])
def test_a_fault_on_the_short_way_fails_its_certificate(part, monkeypatch):
    def faulty(*arguments):
        state = Balance(*arguments)
        getattr(state, part)[1:] *= 1 + 1e-7
        return state

    monkeypatch.setattr("trusssolve.solver.plain.single.Balance", faulty)
    assert solve_if_plain(read(BALCONY)) is None


def test_nothing_that_is_kept_between_solves_goes_stale():
    model = ts.Model.from_dict(arch(1))
    first = ts.solve(model)
    close(first.case().forces, [-(0.5**0.5) * 1e-6] * 2)
    first.model.coordinates[:] = first.case().response.loads[:] = 7
    close(ts.solve(model).case().forces, [-(0.5**0.5) * 1e-6] * 2)
    model.coordinates[1, 1] = 0.75
    close(ts.solve(model).case().forces, [-1e-6 / 1.2] * 2)
    model.cases[0].supports.held[2, 0] = False
    with pytest.raises(ts.UnstableError):
        ts.solve(model)


def test_loads_whose_work_underflows_are_left_to_the_full_solver():
    model = read(BALCONY)
    assert solve_if_plain(model.replace(loads=1e-180 * model.loads)) is None


@pytest.mark.parametrize("load", [0.0816158969, 0.2448476906, 1, 3, 7, 11])
def test_an_inclined_roller_that_carries_nothing_has_no_reaction(load):
    """The bars and the load are in line, so nothing could balance a push across them."""
    deck = arch(0) | {"nodes": {1: [0, 0], 2: [1.3, 0], 3: [2.9, 0]}, "loads": {2: [load, 0]}}
    deck["supports"][2] = {"normal": [1.04, -1.35]}
    case = solved_both_ways(ts.Model.from_dict(deck)).case()
    assert not case.reactions[1].any()
    close(case.forces, [load * 1.6 / 2.9, -load * 1.3 / 2.9])


def arch(rise):
    return {
        "defaults": {"E": 1e7, "A": 1e-2},
        "nodes": {1: [0, 0], 2: [1, rise], 3: [2, 0]},
        "elements": [[1, 2], [2, 3]],
        "supports": {1: "pin", 3: "pin"},
        "loads": {2: [0, -1e-6]},
    }


def test_an_arch_that_flattens_gets_each_warning_and_error_in_turn():
    rises = [1, 0.5, 0.1, 1e-2, 5e-3, 1e-3, 1e-5, 1e-9, 0, -0.5]
    points = np.array([list(arch(rise)["nodes"].values()) for rise in rises])
    many = compare(ts.Model.from_dict(arch(1)), coordinates=points)
    assert isinstance(many.errors[-2], ts.UnstableError)
    assert "nearly a mechanism" in many.warnings[5][0]
    close(many.forces[-1, 0], [1e-6 * 1.25**0.5] * 2)


def test_a_braced_column_is_warned_of_as_it_nears_buckling():
    deck = arch(1) | {"nodes": {1: [0, 0], 2: [0, 1], 3: [1, 1]}, "loads": {2: [0, -1]}}
    areas = np.column_stack(
        [np.full(8, 1e-2), 1e-7 / np.array([0.01, 0.03, 0.2, 0.4, 0.49, 0.51, 0.9, 2])]
    )
    many = compare(ts.Model.from_dict(deck), area=areas)
    assert "buckles" in many.warnings[-1][0]


def test_a_few_slender_braces_among_many_are_judged_in_a_stack_of_their_own(solved_alone):
    deck = arch(1) | {"nodes": {1: [0, 0], 2: [0, 1], 3: [1, 1]}, "loads": {2: [0, -1]}}
    areas = np.full((70, 2), 1e-2)
    areas[[20, 40], 1] = 1e-7 / np.array([0.02, 0.9])  # the shares of the buckling load
    many = compare(ts.Model.from_dict(deck), every=10, area=areas)
    assert [own.area[1] for own in solved_alone] == [1e-2, areas[40, 1]]
    assert [at for at, warnings in enumerate(many.warnings) if warnings] == [40]


def test_a_tiny_force_beside_a_large_one_is_not_taken_for_zero():
    model = read(BALCONY)
    loads = np.zeros((3, 5, 2))
    loads[:, 3, 1], loads[:, 4, 1] = -500, [0, -1e-13, -1e-9]
    many = compare(model, loads=loads)
    assert many.forces[:, 0, 5] == pytest.approx([0, 1e-13, 1e-9], rel=1e-6, abs=0)


KINDS = {
    "flat": lambda deck: (
        deck
        | {"nodes": {label: [*point, 0] for label, point in deck["nodes"].items()}}
        | {"loads": {label: [*load, 0] for label, load in deck["loads"].items()}}
    ),
    "unused node": lambda deck: deck | {"nodes": {"far": [9, 9]} | deck["nodes"]},
    "statics alone": lambda deck: (
        deck | {"elements": {label: own["nodes"] for label, own in deck["elements"].items()}}
    ),
    "constant EA": lambda deck: KINDS["statics alone"](deck) | {"defaults": {"EA": "constant"}},
    "heat alone": lambda deck: deck | {"loads": {}, "temperature": {"all": 20}},
}


@pytest.mark.parametrize("kind", KINDS)
def test_these_trusses_need_the_full_solver_only_once(kind, solved_alone):
    deck = KINDS[kind](random_truss(3, 2, redundants=0) | {"allow": ["thick_bars"]})
    model = ts.Model.from_dict(deck)
    arrays = varied(model, np.random.default_rng(0), ["loads", "coordinates"], 0.2, count=4)
    assert compare(model, **arrays).ok.all()
    assert len(solved_alone) == 1


def test_areas_change_no_force_that_statics_alone_gives():
    many = ts.solve_many(read(edited(BALCONY, "{E: 1.90e6}", "{density: 0}")), area=[1, 2, 3])
    close(many.forces[:, 0], [BALCONY_FORCES] * 3)
    assert np.isnan(many.displacements).all()
    assert "displacements need E" in many.warnings[2][0]


def test_a_singular_variant_spoils_no_other_in_a_deep_stack():
    rises = np.arange(-20, 20) / 10
    points = np.array([list(arch(rise)["nodes"].values()) for rise in rises])
    many = ts.solve_many(arch(1), coordinates=points)
    assert (many.ok == (rises != 0)).all()
    close(many.forces[many.ok, 0, 0], -0.5e-6 * np.hypot(1, rises[many.ok]) / rises[many.ok])


def test_a_load_out_of_a_flat_truss_or_on_an_unused_node_is_not_lost():
    deck = KINDS["flat"](KINDS["unused node"](random_truss(3, 2)))
    model = ts.Model.from_dict(deck)
    loads = model.loads.repeat(4, axis=0)
    loads[1, -1, 2], loads[2, 0, 0] = 1e-6, 1
    assert compare(model, loads=loads).ok.tolist() == [True, False, False, True]


def test_slips_are_found_in_the_variants_that_have_them():
    model = read(BALCONY)
    points, areas = model.coordinates[None].repeat(4, axis=0), np.full((4, 6), 8.0)
    areas[1, 0], points[2, 2], points[3, 2] = 1e4, points[0, 1], points[0, 0]
    many = compare(model, area=areas, coordinates=points)
    assert "thicker" in many.warnings[1][0]
    assert "zero length" in str(many.errors[2])


def test_a_stack_of_one_gives_the_forces_of_statics():
    model = read(BALCONY)
    stack = Stack(model.area[None], model.modulus[None], model.loads[None])
    results = StackedSolver(model).solve(stack)
    assert results.is_plain.all()
    close(results.forces[0, 0], BALCONY_FORCES)


@pytest.mark.parametrize("seed", seeds(0, 100))
def test_growing_loads_are_warned_of_from_where_the_full_solver_does(seed):
    deck = random_truss(seed, 2 + seed % 2, extras=seed % 3 == 0) | {"allow": ["thick_bars"]}
    model = ts.Model.from_dict(deck)
    model = model.replace(area=10 ** np.random.default_rng(seed).uniform(-3, 0, len(model.area)))
    many = compare(model, loads=np.geomspace(1e-3, 1e4, COUNT)[:, None, None] * model.loads)
    assert any("linear theory" in warning for warning in many.warnings[-1])
