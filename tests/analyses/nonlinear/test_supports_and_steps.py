"""Inclined and changing supports, and the steps of a case and of a path, against statics."""

from types import SimpleNamespace

import numpy as np
import pytest
from helpers import close, edited, read

import trusssolve as ts
from trusssolve.analyses.nonlinear import climbing, load_path, stepping, tracing

SLOPE = """\
defaults: {E: 1700, A: 1}
nodes: {A: [0, 0], B: [17, 0]}
elements: {AB: [A, B]}
supports: {A: pin, B: {roller: 45}}
"""
ROD = """\
defaults: {E: 1000, A: 1, yield: 1, plastic: true}
nodes: {A: [0], B: [1], C: [2]}
elements: {AB: [A, B], BC: {nodes: [B, C], yield: 1.2}}
supports: {A: pin, C: pin}
"""
# EA/L is 1000. The bar yields at 5, and a force of 10 leaves it 0.01 longer.
BAR = (
    "*NODE\n1,0,0\n2,2,0\n*ELEMENT,TYPE=T2D2,ELSET=E\n1,1,2\n*MATERIAL,NAME=M\n*ELASTIC\n2000\n"
    "*PLASTIC\n5,0\n15,0.01\n*SOLID SECTION,ELSET=E,MATERIAL=M\n1\n*BOUNDARY\n1,1,2\n2,2\n"
)


def step(procedure, load):
    return f"*STEP\n*{procedure}\n*CLOAD\n2,1,{load}\n*END STEP\n"


def test_a_bar_yields_as_its_end_slides_down_a_slope():
    deck = edited(SLOPE, "A: 1}", "A: 1, yield: 1, plastic: true, tangent_modulus: 170}")
    result = ts.solve(read(deck + "loads: {B: [0, -3]}")).case()
    close(result.reactions, [[3, 0], [-3, 3]])
    close(result.displacement("B"), [-0.01 - 0.2] * 2)


def test_a_slope_keeps_its_direction_as_a_bar_swings_up_it():
    """To (24, 7), where the length is 25 and N = 800: along the slope, P = N (24 + 7)/25."""
    deck = SLOPE + "loads: {B: [992, 0]}\nanalysis: {large_displacement: true}"
    result = ts.solve(read(deck)).case()
    close(result.displacement("B"), [7, 7], 1e-8)
    close(result.reactions[1], [-224, 224], 1e-8)


def test_a_slope_that_only_pushes_lets_go():
    deck = edited(SLOPE, "roller: 45}", "roller: 45, only: compression}, C: pin")
    deck = deck.replace("[17, 0]", "[17, 0], C: [17, 17]").replace("[A, B]", "[A, B], BC: [B, C]")
    deck += "cases: {down: {loads: {B: [0, -2]}}, up: {loads: {B: [0, 2]}}}"
    down, up = ts.solve(read(deck)).cases
    close([down.displacement("B"), up.displacement("B")], [[-0.01, -0.01], [0, 0.02]])
    assert (down.lifted, up.lifted) == ([], ["B"])


def test_a_support_that_is_added_and_taken_away_finds_the_plastic_stretch():
    """A force of 1.1 leaves AB 0.0009 too long, which the two bars share once C is put back."""
    deck = edited(ROD, "plastic: true", "plastic: true, tangent_modulus: 100") + (
        "cases:\n  pulled: {loads: {B: [1.1]}, supports: {A: pin}}\n"
        "  held: {after: pulled, loads: {B: [0]}}\n"
        "  freed: {after: held, loads: {B: [0]}, supports: {A: pin}}\n"
    )
    cases = ts.solve(read(deck)).cases
    close([case.forces for case in cases], [[1.1, 0], [-0.45, -0.45], [0, 0]])
    close([case.displacement("C")[0] for case in cases], [0.002, 0, 0.0009])


def test_the_load_of_a_buckling_step_is_neither_shown_nor_remembered():
    deck = BAR + step("STATIC", 10) + step("BUCKLE\n1", 14) + step("STATIC", 0)
    cases = ts.solve(read(deck, "bar.inp")).cases
    close([case.displacement(2)[0] for case in cases], [0.02, 0.01])


def test_coarse_steps_give_late_events_but_the_true_forces_and_collapse(monkeypatch):
    """A third bar, half as stiff, joins in: they yield at loads of 2.5, 2.8 and 2.9."""
    monkeypatch.setattr(stepping, "_EXACT_WORK", 3 * stepping._STEP_WORK)
    deck = edited(ROD, "C: [2]", "C: [2], D: [3]").replace("C: pin", "C: pin, D: pin")
    deck = edited(deck, "1.2}", "1.2}, BD: {nodes: [B, D], yield: 0.7}") + "loads: {B: [2.85]}"
    close(ts.solve(read(deck)).case().forces, [1, -1.2, -0.65])
    path = load_path(read(deck), "default")
    assert path.limit_factor * 2.85 == pytest.approx(2.9, 1e-7)
    assert [event.label for event in path.events] == ["AB", "BC", "BD"]
    assert 2.801 < path.events[1].factor * 2.85 < 1.02 * 2.8
    assert "up to 2 % late" in " ".join(path.warnings)


def test_no_point_of_a_path_stands_just_short_of_an_event():
    factors = [0, 4, 6.8970, 6.8971, 6.8972, 8.19602, 8.19615]
    states = [SimpleNamespace(displacements=np.array([own])) for own in factors]
    trace = climbing.Trace(list(map(stepping.Station, factors, states)), [(3, "yields", "a")])
    assert [factors[at] for at in tracing._shown(trace)] == [0, 4, 6.8971, 8.19615]


def test_a_riks_step_has_no_results_to_mark_or_to_mark_against():
    plain, riks = (read(BAR + step(own, 10), "bar.inp") for own in ("STATIC", "STATIC, RIKS"))
    with pytest.raises(ts.DeckError, match="RIKS step"):
        ts.grade(riks, [plain])
    (mark,) = ts.grade(plain, [riks]).marks
    assert [item for item, (got, most) in mark.scores.items() if got < most] == ["results"]
    assert mark.scores["results"][0] == 0
    assert "RIKS step" in mark.findings[0].message
