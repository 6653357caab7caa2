"""The working for rigid bodies, equations, prestress and one-way parts; and what is refused."""

import re

import numpy as np
import pytest
from helpers import as_json, close, invoke, random_truss, read, seeds

import trusssolve as ts
from trusssolve.explanation.constraints.freedoms import reduction_of

# A bar pinned at A, on rods of stiffness 100 at 1 and 2 from it: 500 t = -30.
BAR = """\
defaults: {E: 100, A: 1}
nodes: {A: [0, 0], B: [1, 0], C: [2, 0], D: [3, 0], E: [1, 1], F: [2, 1]}
elements: {BE: [B, E], CF: [C, F]}
rigid: {bar: [A, B, C, D]}
supports: {A: pin, E: pin, F: pin}
loads: {D: [0, -10]}
"""
PANEL = """\
defaults: {E: 1e5, A: 1}
nodes: {1: [0, 0], 2: [4, 0], 3: [4, 3], 4: [0, 3]}
elements:
  {a: [2, 3], b: [3, 4], c: [4, 1], up: {nodes: [1, 3], only: tension},
   down: {nodes: [2, 4], only: tension}}
supports: {1: pin, 2: pin}
"""
ROD = """\
parameters: {P: 4, m: 2}
defaults: {E: 100, A: 1}
nodes: {1: [0], 2: [1], 3: [2]}
elements: {a: [1, 2], b: [2, 3]}
supports: {1: pin, 3: pin}
"""
PLASTIC = ROD.replace("A: 1", "A: 1, alpha: 0.01, yield: 5, plastic: true")


def explained(deck, **options):
    return " ".join(str(ts.explain(read(deck), **options)).split())


def test_a_rigid_bar_on_rods_has_one_freedom_and_one_free_body():
    text = explained(BAR)
    assert "1 freedom q (turn of bar)" in text
    assert "K_q = turn of bar turn of bar 500" in text
    assert "turn of bar -30 -0.06" in text
    assert "sum M about A: N_BE (1) + N_CF (2) - 10 (3) = 6 (1) + 12 (2) - 10 (3) = 0" in text


def test_hinged_bodies_are_solved_by_statics_alone():
    """A three-hinged arch: each foot takes half the load, and a thrust of 10 × 4/(4 × 1)."""
    deck = """
    nodes: {A: [0, 0], B: [2, 1], C: [4, 0]}
    elements: {tie: [A, C]}
    rigid: {left: [A, B], right: [B, C]}
    supports: {A: pin, C: roller}
    loads: {B: [0, -10]}
    """
    assert re.search(r"so [^:]*N_tie = 10\b", explained(deck, step=8))


@pytest.mark.parametrize("seed", seeds(3, 80))
def test_the_reduced_system_gives_the_solvers_displacements_and_every_sum_is_zero(seed):
    deck = random_truss(seed, extras=seed % 2 == 0, nodes=8)
    nodes, dimension = list(deck["nodes"]), len(deck["nodes"]["n0"])
    deck["rigid"] = {"one": nodes[-5:-2], "two": nodes[-6:-4]}
    terms = [[nodes[-7], "xyz"[dimension - 1], 2], [nodes[-4], "x", -1]]
    deck["equations"] = [{"terms": terms, "value": 1e-5}]
    deck["prestress"] = {"e1": 30}
    explanation = ts.explain(deck, in_full=True)
    work = explanation._work
    _, _, matrix, offset, _ = reduction_of(work)
    right = matrix.T @ (work.system.loads - work.system.matrix @ offset)
    moved = matrix @ np.linalg.solve(matrix.T @ work.system.matrix @ matrix, right) + offset
    close(moved, work.by_row(work.solved.displacements), 1e-7)
    checks = re.split(r"^  (?=sum)", str(explanation).partition("Step 8")[2], flags=re.M)[1:]
    assert checks
    assert all(re.search(r"=\s+0$", own.partition("\n\n")[0].strip()) for own in checks)


def test_a_slack_cable_is_shown_to_be_so_and_left_out():
    text = explained(PANEL + "loads: {4: [8, 0]}")
    assert re.search(r"down tension -[\d.]+ -[\d.]+ is slack", text)
    assert "leave out element down" in text
    assert "Element down," not in text
    assert "N_up = 10" in text
    assert "is slack" in explained(PANEL + "loads: {4: [8, 0]}", element="down")


def test_a_panel_whose_cables_are_both_slack_is_not_called_stable():
    text = explained(PANEL + "loads: {3: [0, -8], 4: [0, -8]}")
    assert "could move by itself" in text
    assert "full rank" not in text


def test_a_closed_gap_is_a_load():
    deck = ROD.replace("b: [2, 3]", "b: {nodes: [2, 3], only: compression, gap: 0.01}")
    assert "2x 5 0.025" in explained(deck + "loads: {2: [4]}", step=5)


def test_a_lifted_support_is_not_held():
    deck = ROD.replace("3: pin", "3: {hold: x, only: compression}") + "loads: {3: [4]}"
    text = explained(deck)
    assert "3 +x 0 0.08 has let go" in text
    assert "The held directions (h) are 1x." in text


def test_plastic_members_get_the_linear_working_unless_they_have_yielded():
    deck = PLASTIC + (
        "cases: {cold: {loads: {2: [4]}}, hot: {temperature: {all: 6}},\n"
        "        cooled: {after: hot, loads: {2: [4]}}}"
    )
    text = explained(deck, case="cold")
    assert "Nothing yields" in text and "2x 4 0.02" in text
    with pytest.raises(ts.DeckError, match="elements that yield"):
        explained(deck, case="cooled")
    cables = PANEL.replace("A: 1", "A: 1, yield: 11, plastic: true") + "loads: {4: [8, 0]}"
    assert re.search("Nothing yields.*is slack.*N_up = 10", explained(cables))


def test_prestress_and_a_mass_are_parts_of_the_load_vector():
    deck = ROD + "prestress: {a: P}\nmasses: {2: m}\ngravity: [10]"
    assert "row applied weight prestress F" in explained(deck, step=4)
    assert "2x 0 20 -4 16" in explained(deck, step=4)
    moved = as_json("run", "-", "--symbolic", stdin=deck)["cases"][0]["displacements"][1]["ux"]
    assert moved in ("-P/200 + m/20", "(-P + 10*m)/200", "-(P - 10*m)/200")


@pytest.mark.parametrize(
    ("deck", "words", "is_explained"),
    [
        (BAR, "rigid bodies", True),
        (ROD + "equations: [{terms: [[2, x, 1]], value: 0.1}]", "equations", True),
        (PANEL + "loads: {4: [8, 0]}", "tension-only", True),
        (ROD + "analysis: {large_displacement: true}", "large displacement", False),
        (PLASTIC + "temperature: {all: 6}", "elements that yield", False),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(deck, words, is_explained):
    refused = [
        ["run", "--symbolic"],
        ["explain", "--symbolic"],
        *[["explain"]] * (not is_explained),
    ]
    for command in refused:
        result = invoke(*command, "-", stdin=deck)
        assert (result.exit_code, words in result.stderr) == (3, True)
