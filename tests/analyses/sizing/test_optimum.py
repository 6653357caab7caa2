from itertools import product

import numpy as np
import pytest
import sizing_problems as standard
from helpers import random_truss, read, seeds

import trusssolve as ts
from trusssolve.analyses.checks.cases import check_case
from trusssolve.analyses.checks.verdict import total_mass
from trusssolve.analyses.sizing import discrete, lightest, optimum
from trusssolve.analyses.sizing.design import NoDesignError
from trusssolve.analyses.sizing.groups import groups_of, with_areas, with_sections
from trusssolve.analyses.sizing.problem import Problem

# Two bars in line between walls, 1 and 2 long, with a load where they meet.
IN_LINE = """
defaults: {E: 1000, A: 1, alpha: 0.001}
nodes: {a: [0], b: [1], c: [3]}
elements: {short: [a, b], long: [b, c]}
supports: {a: pin, c: pin}
loads: {b: [30]}
"""
HANGING = """
defaults: {E: 1000, A: 1, density: 0.5}
nodes: {top: [0], end: [-4]}
elements: {rod: [top, end]}
supports: {top: pin}
loads: {end: [-16]}
gravity: [-1]
"""


def sized(model):
    model = read(model) if isinstance(model, str) else model
    design = lightest(model, groups_of(model))
    assert ts.check(design.model).passed
    return design


def utilisations(model):
    checks = map(check_case, ts.solve(model).cases)
    return np.nan_to_num(np.concatenate([[*own.utilisation, *own.displacement] for own in checks]))


def everything(seed):
    """A random truss with each kind of action and limit."""
    deck = random_truss(seed, 2 + seed % 2, redundants=2, extras=True, nodes=3)
    last, dimension = list(deck["nodes"])[-1], len(deck["nodes"]["n0"])
    for own in deck["elements"].values():
        own["I"] = 2e-4
    deck["elements"]["spring"] = {"nodes": ["n0", last], "k": 2e6}
    deck["prestress"] = {"e1": 40}
    actions = {key: deck.pop(key) for key in ("temperature", "misfit", "prestress", "settlements")}
    deck["cases"] = {"dead": {key: deck.pop(key) for key in ("loads", "gravity")}, "fit": actions}
    deck["combinations"] = {"both": {"dead": 1.3, "fit": -0.7}}
    if seed % 3 == 1:
        deck["rigid"] = {"link": ["n1", f"n{dimension}"]}
        del deck["elements"]["e0"]["I"]
    cases = ts.solve(ts.Model.from_dict(deck)).cases
    sag = max(np.abs(own.displacements).max() for own in cases)
    limits = {
        "stress": 3 * max(np.abs(own.forces).max() for own in cases),
        "compression": 1e5,
        "displacement": {"y": 2 * sag} if seed % 4 else 2 * sag,
    }
    return ts.Model.from_dict(deck | {"limits": limits, "sizing": {"min_area": 0.01}})


@pytest.mark.parametrize("seed", seeds(2, 40))
def test_the_sensitivities_agree_with_finite_differences(seed):
    model = everything(seed)
    groups = groups_of(model)
    problem = Problem(model, groups, ts.solve(model))
    trial, steps = problem.at(groups.start), np.exp(1e-5 * np.eye(len(groups.names)))
    changes = [
        problem.at(trial.areas * own).used - problem.at(trial.areas / own).used for own in steps
    ]
    assert trial.worst == pytest.approx(utilisations(model).max(), rel=1e-10)
    rates = trial.rates(np.arange(len(trial.used)))
    assert rates == pytest.approx(np.array(changes).T / 2e-5, abs=1e-6 * trial.worst)


@pytest.mark.parametrize("seed", seeds(0, 12))
def test_another_optimiser_finds_nothing_lighter_nearby(seed):
    from scipy.optimize import minimize

    model = everything(seed)
    design, groups = sized(model), groups_of(model)
    costs = model.lengths[groups.of_element >= 0] * design.areas

    def resized(growth):
        return with_areas(model, groups, design.areas * growth)

    other = minimize(
        lambda growth: costs @ growth / costs.sum(),
        np.ones(len(design.areas)),
        bounds=[(max(0.95, 0.01 / area), 1.05) for area in design.areas],
        constraints={"type": "ineq", "fun": lambda growth: 1 - utilisations(resized(growth))},
        options={"maxiter": 3},
    )
    assert not design.warnings
    assert other.fun > 1 - 1e-5 or utilisations(resized(other.x)).max() > 1 + 1e-7


def test_a_combination_of_cases_on_different_supports_is_their_sum():
    # On its own the short bar takes all of the 10; both bars then share the 30.
    deck = IN_LINE.replace("loads: {b: [30]}", "") + (
        "cases: {built: {loads: {b: [30]}}, building: {supports: {a: pin}, loads: {b: [10]}}}\n"
        "combinations: {all: {built: 1, building: 1}}\n"
        "limits: {displacement: 0.01}\nsizing: {min_area: 0.5}"
    )
    short, long = sized(deck).areas
    assert (10 / short + 30 / (short + long / 2), long) == pytest.approx((10, 0.5))


def test_a_plane_truss_in_space_is_sized_in_its_plane():
    # Each bar is 5 long and takes 5, so the apex sinks by 2 · 5 · (5 / 6) · 5 / (E A).
    design = sized("""
        defaults: {E: 1000}
        nodes: {a: [0, 0, 0], b: [4, 3, 0], c: [8, 0, 0]}
        elements: {left: [a, b], right: [b, c]}
        supports: {a: pin, c: pin}
        loads: {b: [0, -6, 0]}
        limits: {displacement: {y: 0.01}}
    """)
    assert design.areas == pytest.approx([25 / 6] * 2)


def test_a_rod_carries_its_own_weight():
    # 16 + 0.5 · 4 A / 2 = 5 A
    design = sized(HANGING + "limits: {stress: 5}")
    assert design.areas.tolist() == [4]
    assert design.governing[0][:3] == ("stress", "default", "rod")


@pytest.mark.soak
def test_a_rod_too_long_for_its_own_weight_has_no_design():
    with pytest.raises(NoDesignError, match=r"stress limit at element rod.*do not cure it"):
        sized(HANGING + "limits: {stress: 0.9}")


def test_a_limit_on_movement_puts_the_area_in_the_shorter_bar():
    # 1000 (A / 1 + 0.5 / 2) = 30 / 0.01
    design = sized(IN_LINE + "limits: {displacement: 0.01}\nsizing: {min_area: 0.5}")
    assert design.areas.tolist() == [2.75, 0.5]
    found = [(own.limit, own.node) for own in design.governing]
    assert found == [("displacement", "b"), ("min_area", None)]


def test_a_bar_that_would_vanish_is_named():
    design = sized(IN_LINE + "limits: {stress: 10}")
    assert design.areas[0] == pytest.approx(3, rel=1e-5)
    assert "no limit keeps group long from vanishing" in design.warnings[0]
    assert design.governing[1].limit == "not needed"


def test_a_max_area_that_is_too_small_is_named_with_the_limit():
    # 30 / (1000 (1 + 1 / 2)) = 0.02
    with pytest.raises(NoDesignError, match=r"node b.* 2 times.*short and long at max_area"):
        sized(IN_LINE + "limits: {displacement: 0.01}\nsizing: {max_area: 1}")


@pytest.mark.soak
def test_heat_that_no_area_relieves_is_named():
    deck = IN_LINE.replace("loads: {b: [30]}", "temperature: {short: 20, long: 20}")
    with pytest.raises(NoDesignError, match="stress limit") as caught:
        sized(deck + "limits: {stress: 10}")
    assert caught.value.unmet.utilisation == pytest.approx(2)  # E α ΔT = 20


def test_a_nonlinear_truss_is_refused_by_name():
    with pytest.raises(ts.DeckError, match="has large displacement"):
        sized(IN_LINE + "limits: {stress: 10}\nanalysis: {large_displacement: true}")


def test_too_many_groups_are_refused_unless_statics_sizes_them(monkeypatch):
    monkeypatch.setattr(optimum, "MOST_GROUPS", 0)
    assert sized(HANGING + "limits: {stress: 5}").areas.tolist() == [4]
    with pytest.raises(ts.DeckError, match="there are 2 sizes to find"):
        sized(IN_LINE + "limits: {stress: 10}")


@pytest.mark.parametrize("is_exhaustive", [True, False])
def test_choices_give_the_lightest_pair_that_is_stiff_enough(is_exhaustive, monkeypatch):
    # A + A' / 2 ≥ 3 at the least A + 2 A'
    monkeypatch.setattr(discrete, "_MOST_TRIED", 100 * is_exhaustive)
    design = sized(
        IN_LINE + "limits: {displacement: 0.01}\nsizing: {choices: [S, M, L]}\n"
        "sections: {S: {A: 0.5}, M: {A: 1}, L: {A: 2.5}}"
    )
    assert [own.name for own in design.chosen] == ["L", "M"]
    assert design.is_global == is_exhaustive
    assert [own.limit for own in design.governing] == ["displacement"] * 2


@pytest.mark.parametrize("seed", seeds(0, 20))
def test_the_search_among_choices_matches_trying_them_all(seed, monkeypatch):
    random = np.random.default_rng(seed)
    deck = random_truss(seed, 2, redundants=3, nodes=4)
    for at, own in enumerate(deck["elements"].values()):
        del own["A"]
        own["section"] = f"g{at % 3}"
    listed = {
        f"s{at}": {"A": area, "I": area**2 * random.uniform(1e-5, 2e-4)}
        for at, area in enumerate(np.geomspace(0.1, 10, 7).tolist())
    }
    deck["sections"] = {f"g{at}": {"A": 1} for at in range(3)} | listed
    deck |= {"limits": {"stress": 300, "displacement": 1e-4}, "sizing": {"choices": list(listed)}}
    model = ts.Model.from_dict(deck)
    groups, choices = groups_of(model), model.sizing.choices
    designs = [with_sections(model, groups, own) for own in product(choices, repeat=3)]
    best = next((own for own in sorted(designs, key=total_mass) if ts.check(own).passed), None)
    monkeypatch.setattr(discrete, "_MOST_TRIED", 0)
    if best is None:
        with pytest.raises(NoDesignError):
            sized(model)
    else:
        assert total_mass(sized(model).model) == pytest.approx(total_mass(best))


TENTH = {"min_area": 0.1}
PUBLISHED = {  # weights in lb
    "10 bars": (lambda: standard.ten_bar(TENTH), 5060.85),
    "10 bars, stress alone": (lambda: standard.ten_bar(TENTH, sag=None), 1593.18),
    "10 bars, second loading": (
        lambda: standard.ten_bar(TENTH, loads={1: 50, 3: 50, 2: -150, 4: -150}),
        4676.92,
    ),
    "10 bars, in metres from a wild start": (
        lambda: standard.ten_bar(
            {"min_area": 0.1 * 0.0254**2}, length=0.0254, force=4448, start=np.logspace(-9, 3, 10)
        ),
        5060.85,
    ),
    "10 bars, choices": (lambda: standard.ten_bar({"choices": standard.TEN_BAR_CHOICES}), 5490.74),
    "25 bars, choices": (lambda: standard.twenty_five_bar({"choices": standard.TENTHS}), 484.85),
    "18 bars, buckling": (standard.eighteen_bar, 6430.53),
    "72 bars": (lambda: standard.seventy_two_bar(TENTH), 379.61),
    "72 bars, choices": (lambda: standard.seventy_two_bar({"choices": standard.TENTHS}), 385.54),
}


@pytest.mark.soak
@pytest.mark.parametrize("name", PUBLISHED)
def test_the_published_optima_are_reached(name):
    build, weight = PUBLISHED[name]
    assert total_mass(sized(build()).model) == pytest.approx(weight, abs=0.01)
