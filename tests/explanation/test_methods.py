import re

import numpy as np
import pytest
from explanation.printed import assert_true_as_printed, stated
from helpers import BALCONY, DECKS, SQUARE, close, edited, invoke, random_truss, read, seeds
from pytest import approx

import trusssolve as ts
from trusssolve.explanation.methods import Selection, worked_solution
from trusssolve.reports.page import solved_page
from trusssolve.typeset.document import Matrix, Symbol
from trusssolve.typeset.table import Table

INCLINED = """
units: {length: m, force: kN, displacement: mm}
defaults: {EA: 1000}
nodes: {1: [0, 0], 2: [2, 0]}
elements: {1: [1, 2]}
supports: {1: pin, 2: {roller: 30}}
loads: {2: [10, 0]}
settlements: {2: [0, -4 mm]}"""
TRIANGLE = """
units: {length: ft, force: kip}
nodes: {A: [0, 0], B: [8, 0], C: [4, 3]}
members: [[A, B], [B, C], [A, C]]
supports: {A: pin, B: roller}
loads: {C: [0, -6]}
"""


def working(deck):
    return ts.explain(read(deck) if isinstance(deck, str) else ts.Model.from_dict(deck))._work


def columns(deck, *steps):
    blocks = worked_solution(working(deck), Selection(steps))
    return {own.name: own for block in blocks if isinstance(block, Table) for own in block.columns}


def matrices(blocks):
    return {
        block.name[0]: block.values * (block.factor or 1)
        for block in blocks
        if isinstance(block, Matrix)
    }


def test_an_inclined_support_has_k_in_global_axes_first():
    blocks = worked_solution(working(INCLINED), Selection([3, 4, 5]))
    found, c, s = matrices(blocks), 3**0.5 / 2, 0.5
    assert found[Symbol("T")].tolist() == [[1, 0, 0, 0], [0, 0, 1, 0]]
    close(found[Symbol("K")][2:, 2:], [[500, 0], [0, 0]])
    close(found[Symbol("K'")][2:, 2:], 500 * np.array([[c * c, -c * s], [-c * s, s * s]]))
    assert assert_true_as_printed(blocks) >= 3
    text = str(ts.explain(read(INCLINED), step=5))
    assert "u_2y' = (0) x (-0.5) + (-0.004) x (0.866025) = -0.0034641 m" in text
    assert "Row 2x': (-216.506) x (-0.0034641) = 0.75 kN" in text


@pytest.mark.parametrize("seed", seeds(4, 60))
def test_the_turned_equations_follow_from_the_global_ones(seed):
    deck = random_truss(seed, extras=True, nodes=4)
    work = working(deck)
    blocks = worked_solution(work, Selection([1, 4, 5]))
    found, d = matrices(blocks), work.model.dimension
    turn = np.eye(len(work.names))
    for at, label in enumerate(work.model.nodes):
        own = slice(at * d, at * d + d)
        turn[own, own] = found.get(Symbol("Q", label), np.eye(d))
    close(turn @ found[Symbol("K")] @ turn.T, work.system.matrix, 1e-9)
    close(turn @ columns(deck, 4)["F"].values, work.system.loads, 1e-9)
    assert_true_as_printed(blocks)


@pytest.mark.parametrize(
    ("properties", "area", "modulus", "conversion"),
    [
        ("A: 0.5 in^2, E: 29000 ksi", (0.5, "in^2"), (29000, "ksi"), "1 in^2 x 1 ksi = 1 kip"),
        ("A: (2 in)^2, E: 10 Msi, yield: 30 ksi", (4, "in^2"), (10, "Msi"), "Msi = 1000 kip"),
        ("A: 0.01, E: 29000 ksi", (0.01, "ft^2"), (29000, "ksi"), "1 ft^2 x 1 ksi = 144 kip"),
    ],
)
def test_properties_are_shown_as_they_were_typed(properties, area, modulus, conversion):
    deck = TRIANGLE + f"defaults: {{{properties}}}\nmisfit: {{AB: 0.25 in}}"
    shown = columns(deck, 1, 2)
    for name, (value, unit) in {"A": area, "E": modulus, "misfit": (0.25, "in")}.items():
        assert (shown[name].values[0], shown[name].unit) == (approx(value), unit)
    assert conversion in str(ts.explain(read(deck), step=2))


def test_a_stress_follows_the_modulus_unless_the_deck_names_a_unit():
    deck = TRIANGLE + "defaults: {A: 2 in^2, E: 29000 ksi}"  # AB carries 4 kip
    for units, expected in (("kip", (2, "ksi")), ("kip, stress: psi", (2000, "psi"))):
        stress = columns(edited(deck, "force: kip", f"force: {units}"), 7)["stress N/A"]
        assert (stress.values[0], stress.unit) == (approx(expected[0]), expected[1])


def test_displacements_are_given_in_the_unit_of_the_results_too():
    ux = columns(INCLINED, 5)["ux"]  # the roller takes none of a load along the bar: 10/500 m
    assert (ux.values[0], ux.unit) == (approx(20), "mm")


def test_members_without_labels_are_called_by_their_joints():
    assert list(map(working(TRIANGLE).member_name, range(3))) == ["AB", "BC", "AC"]
    assert working(BALCONY).member_name(0) == "1"
    twins = edited(TRIANGLE, "[A, C]]", "[A, C], [C, A]]") + "defaults: {EA: 1}"
    assert list(map(working(twins).member_name, range(4))) == ["AB", "BC", "3", "4"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--node 2", "--node is for --method virtual-work"),
        ("--method joints --direction x", "not the method of joints"),
        ("--method sections --redundant 1", "--redundant is for --method force"),
        ("--method force --step 2", "--step is for --method stiffness"),
        ("--method virtual-work --node 2 --node 4", "give just one"),
    ],
)
def test_an_option_that_the_method_does_not_use_is_refused(words, message):
    result = invoke("explain", "-", *words.split(), stdin=BALCONY)
    assert result.exit_code == 2 and message in result.stderr


def test_without_e_and_a_the_steps_count_up_and_stiffness_is_refused():
    text = str(ts.explain(read(TRIANGLE)))
    steps = list(map(int, re.findall(r"^Step (\d+)", text, re.M)))
    assert steps == list(range(1, len(steps) + 1)) and "Joint" in text and "stiffness" not in text
    result = invoke("explain", "-", "--method", "stiffness", stdin=TRIANGLE)
    assert result.exit_code == 3 and "use --method joints" in result.stderr


def test_a_step_asked_for_is_the_one_that_the_whole_working_numbers_so():
    assert "Step 2. The reactions" in str(ts.explain(read(TRIANGLE), step=2))


def test_a_report_of_any_size_has_the_method_asked_for(monkeypatch):
    monkeypatch.setattr("trusssolve.reports.page.MOST_WORKED_ELEMENTS", 0)
    monkeypatch.setattr("trusssolve.reports.page.MOST_DRAWN_CASES", 0)
    selection = Selection(method="sections", elements=["AB"])
    blocks = solved_page(ts.solve(read(TRIANGLE)), 6, selection)
    assert stated(blocks)[Symbol("N", "AB")] == approx(4)  # 3 kip x 4 ft / 3 ft


def test_no_method_applies_to_a_mechanism():
    result = invoke("explain", "-", "--method", "force", stdin=SQUARE)
    assert result.exit_code == 4
    assert "neither the force method nor" in result.stdout and "can move in x" in result.stdout


def test_a_page_names_no_folders(here):
    assert invoke("explain", DECKS / "two-bar.yaml", "--step", 5, "-o", "a.html").exit_code == 0
    page = (here / "a.html").read_text("utf-8")
    assert "<title>Two-bar truss (two-bar.yaml)</title>" in page and "<td>157083</td>" in page


def test_a_report_refuses_a_method_that_it_cannot_show():
    with pytest.raises(ts.DeckError, match="large displacement"):
        ts.report(DECKS / "shallow-arch.yaml", method="joints")


def test_the_check_of_an_indeterminate_truss_draws_it_once():
    deck = {
        "defaults": {"EA": 1000},
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [4, -3]},
        "elements": [["A", "D"], ["B", "D"], ["C", "D"]],
        "supports": dict.fromkeys("ABC", "pin"),
        "loads": {"D": [0, -1]},
    }
    assert ts.explain(deck, step=8).render("html").count("<figure") == 1
