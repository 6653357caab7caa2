"""Each feature, and the meetings of features, against answers from statics."""

from math import cos, radians, sin, sqrt, tan

import numpy as np
import pytest
from helpers import DECKS, close, edited, read, refusal, solved
from pytest import approx

from trusssolve import solve
from trusssolve.solver import factorisation

pytestmark = pytest.mark.usefixtures("either_path")
TRIANGLE = """
defaults: {E: 1e6, A: 2, density: 3, alpha: 1e-5}
nodes: {A: [0, 0], B: [8, 0], C: [4, 3]}
elements: {AB: [A, B], AC: [A, C], BC: [B, C]}
"""
ON_A_SLOPE = TRIANGLE + "supports: {A: pin, B: {roller: 30}}\n"
TAN, COS, SIN = tan(radians(30)), cos(radians(30)), sin(radians(30))


def test_a_load_on_an_inclined_roller():
    result = solved(ON_A_SLOPE + "loads: {B: [5, -20]}")
    close(result.reaction("B"), [-20 * TAN, 20])
    close(result.forces, [5 - 20 * TAN, 0, 0])
    slide = (5 - 20 * TAN) * 8 / 2e6
    close(result.displacement("B"), [slide, slide * TAN])


def test_self_weight_with_an_inclined_roller():
    result = solved(ON_A_SLOPE + "gravity: [0, -10]")
    half = 3 * 2 * 18 * 10 / 2
    close(result.reactions, [[half * TAN, half], [-half * TAN, half], [0, 0]])
    close(result.forces, [200 - half * TAN, -250, -250])  # 300 hangs at C


def test_symmetric_self_weight_gives_symmetric_results():
    result = solved(TRIANGLE + "supports: {A: pin, B: pin}\ngravity: [0, -10]")
    close(result.reactions[:2], [[200, 540], [-200, 540]])
    assert result.displacement("C")[0] == 0


def test_a_factored_load_on_a_support():
    deck = (
        TRIANGLE
        + """
supports: {A: pin, B: roller}
cases: {dead: {loads: {A: [3, -10]}}, live: {loads: {C: [0, -6]}}}
combinations: {both: {dead: 1.5, live: -2}}"""
    )
    close(solved(deck, "both").reactions[:2], [[-4.5, 15 - 6], [0, -6]])


def test_a_spring_pushes_back():
    result = solved(TRIANGLE + "supports: {A: pin, B: {spring: {y: 500}}}\nloads: {C: [0, -10]}")
    close(result.reaction("B"), [0, 5])
    assert result.displacement("B")[1] == approx(-0.01)
    assert result.indeterminacy == 0


def test_a_spring_on_an_inclined_roller_whose_ground_moves():
    deck = """
nodes: {1: [0, 0], 2: [1, 0]}
elements: [{nodes: [1, 2], k: 300}]
supports: {1: pin, 2: {roller: 45, spring: {y: 100}}}
settlements: {2: {x: 0.04, y: 0.04}}"""  # along the slope, so that only the spring feels it
    result = solved(deck)
    close(result.displacement(2), [0.01, 0.01])
    close(result.reactions, [[-3, 0], [3, 0]])


def test_a_settling_inclined_roller_with_heat_and_loads():
    deck = (
        ON_A_SLOPE
        + "loads: {C: [0, -12]}\ntemperature: {all: 40}\nsettlements: {B: {x: 0.003, y: -0.002}}"
    )
    result = solved(deck)
    tie = 8 - 6 * TAN
    close(result.forces, [tie, -10, -10])
    ux = tie * 8 / 2e6 + 1e-5 * 40 * 8
    close(result.displacement("B"), [ux, -0.002 + (ux - 0.003) * TAN])
    assert result.strains[0] == approx(tie / 2e6)
    assert result.elongations[0] == approx(ux)


def test_heat_misfit_and_settlement_between_walls():
    deck = """
defaults: {E: 1000, A: 2, alpha: 1e-4}
nodes: {1: 0, 2: 3, 3: 5}
elements: [[1, 2], [2, 3]]
supports: {1: pin, 3: pin}
temperature: {all: 10, 2: 20}
misfit: {1: 0.002}
settlements: {3: {x: 0.001}}"""
    force = (0.001 - 0.003 - 0.004 - 0.002) * 2000 / 5
    result = solved(deck)
    close(result.forces, [force, force])
    close(result.reactions[:, 0], [-force, 0, force])


def test_a_normal_support_in_space():
    deck = """
defaults: {E: 1e4, A: 1}
nodes: {1: [0, 0, 0], 2: [-1, 0, 0], 3: [0, -1, 0]}
elements: [[2, 1], [3, 1]]
supports: {1: {normal: [1, 2, 2]}, 2: pin, 3: pin}
loads: {1: [0, 0, -6]}"""
    result = solved(deck)
    close(result.reaction(1), [3, 6, 6])
    close(result.forces, [3, 6])
    close(result.displacement(1), [3e-4, 6e-4, -7.5e-4])
    on_a_rail = solved(edited(deck, "[1, 2, 2]", "[[1, 0, 1], [0, 1, 0]]"))
    close(on_a_rail.forces, [6, 0])


def test_a_load_by_magnitude_and_angle():
    result = solved(
        TRIANGLE + "supports: {A: pin, B: roller}\nloads: {A: {magnitude: 10, angle: 210}}"
    )
    close(result.reaction("A"), [10 * COS, 10 * SIN])


def test_cases_on_the_same_supports_share_one_factorisation(monkeypatch):
    calls, factorise = [], factorisation.factorise
    monkeypatch.setattr(
        "trusssolve.solver.stability.proof.factorise",
        lambda *given, **named: calls.append(1) or factorise(*given, **named),
    )
    monkeypatch.setattr("trusssolve.solver.stability.proof._BATCH_VALUES", 30)
    cases = "".join(f"  c{size}: {{loads: {{C: [0, -{size}]}}}}\n" for size in range(1, 101))
    other = "  walls: {supports: {A: pin, B: pin}, loads: {C: [0, -6]}}\n"
    solution = solve(read(f"{TRIANGLE}supports: {{A: pin, B: roller}}\ncases:\n{other}{cases}"))
    assert len(calls) == 2
    close(
        [case.force("AB") for case in solution.cases],
        [0, *(size * 2 / 3 for size in range(1, 101))],
    )
    assert [case.indeterminacy for case in solution.cases[:2]] == [1, 0]


def test_a_determinate_truss_needs_no_stiffness():
    deck = edited(TRIANGLE, "E: 1e6, A: 2, density: 3, alpha: 1e-5", "") + "loads: {C: [0, -6]}\n"
    result = solved(deck + "supports: {A: pin, B: roller}\nsettlements: {B: {y: 1}}")
    close(result.forces, [4, -5, -5])
    assert np.isnan(result.displacements).all() and np.isnan(result.stresses).all()
    assert "indeterminate to degree 1" in (message := refusal(deck + "supports: {A: pin, B: pin}"))
    assert "give E and A" in message


def test_an_area_alone_gives_stresses():
    result = solved(edited(ON_A_SLOPE, "E: 1e6, ", "") + "loads: {C: [0, -6]}")
    assert result.stress("AC") == approx(-2.5)


def test_the_api_gives_results_in_the_decks_units():
    result = solved(
        (DECKS / "bracket.yaml").read_text().replace("stress: MPa", "stress: MPa, displacement: mm")
    )
    close(result.stresses, [62.5, 37.5, -37.5 * sqrt(2)])
    assert result.displacement(3) == approx([0, -0.375])


def test_a_slip_in_units_gets_a_warning():
    deck = (DECKS / "bracket.yaml").read_text()
    assert solve(read(deck)).warnings == ()
    (warning,) = solve(read(edited(deck, "200 GPa", "200"))).warnings
    assert "strain of 31.2 %" in warning and "units" in warning
