"""Problems posed as a textbook gives them. Expected values are from statics."""

import numpy as np
import pytest
import sympy

import trusssolve as ts
from tests.helpers import edited, read, refusal, solved

TRIANGLE = """
nodes: {A: [0, 0], B: [4, 0], C: [4, 3]}
elements: [[A, B], [B, C], [A, C]]
supports: {A: pin, B: roller}
"""
LOADED = TRIANGLE + "loads: {C: [12, -10]}\n"


def test_nodes_are_placed_by_length_and_angle_in_any_order():
    nodes = "{C: {from: B, length: 2, angle: 120}, B: {from: A, length: 2, angle: 0}, A: [0, 0]}"
    model = read(edited(LOADED, "{A: [0, 0], B: [4, 0], C: [4, 3]}", nodes))
    assert model.coordinates == pytest.approx(np.array([[1, 3**0.5], [2, 0], [0, 0]]))


def test_a_cycle_of_nodes_is_named():
    cycle = "B: {from: C, length: 1, angle: 0}, C: {from: B, length: 1, angle: 9}"
    assert "B -> C -> B" in refusal(edited(LOADED, "B: [4, 0], C: [4, 3]", cycle))


@pytest.mark.parametrize(
    ("aim", "load"), [("direction: [3, -4]", [6, -8]), ("toward: A", [-8, -6])]
)
def test_a_load_acts_along_a_slope_or_toward_a_node(aim, load):
    model = read(TRIANGLE + f"loads: {{C: {{magnitude: 10, {aim}}}}}")
    assert model.loads[0, 2] == pytest.approx(load)


def test_like_rows_in_space_each_point_their_own_way():
    count = 60
    nodes = "".join(f"  {n}: [{n}, {2 * n}, {2 * (-1) ** n * n}]\n" for n in range(count))
    loads = "".join(f"  {n}: {{magnitude: 3, toward: 0}}\n" for n in range(1, count))
    model = read(f"nodes:\n{nodes}elements: [[0, 1]]\nloads:\n{loads}")
    assert model.loads[0, 1:3] == pytest.approx(np.array([[-1, -2, 2], [-1, -2, -2]]))


@pytest.mark.parametrize(
    ("block", "at_a", "at_c"),
    [
        ("3: {load: [0, -8], at: 0.25}", -6, -2),
        ("CA: {load: [0, -8], at: 0.25}", -2, -6),
        ("AC: {load: {magnitude: 10, angle: 270}, at: 100 cm}", -8, -2),
        ("AC: [{per_length: [0, -2]}, {load: [0, -1], at: 1}]", -5, -6),
    ],
)
def test_member_loads_are_shared_by_the_lever_rule(block, at_a, at_c):
    model = read(f"units: SI{TRIANGLE}cases: {{snow: {{member_loads: {{{block}}}}}}}")
    assert model.loads[0, :, 1] == pytest.approx([at_a, 0, at_c])
    assert model.source.has_shared_loads
    assert "bending" in model.warnings[0]


@pytest.mark.parametrize(
    ("addition", "words"),
    [
        ("loads: {C: {magnitude: 1, toward: C}}", "toward the place where it acts"),
        ("loads: {C: {magnitude: 1, direction: [0, 0]}}", "zero length"),
        ("loads: {C: {magnitude: 1, angle: 3, toward: A}}", "one of direction and toward"),
        ("member_loads: {AB: {load: [0, 1], at: 2}}", "off the element"),
        ("member_loads: {AB: {load: [0, 1]}}", "at: 0.25"),
        ("misfit: {BC: 1, CB: 2}", "given twice"),
        ("answers: {forces: {12: 1}}", "not defined"),
    ],
)
def test_what_has_no_one_meaning_is_refused(addition, words):
    assert words in refusal(TRIANGLE + addition)


def test_the_forms_stay_exact():
    deck = edited(TRIANGLE, "C: [4, 3]", "C: {from: B, length: 3, angle: 90}") + (
        "parameters: {P: 5, w: 2}\nloads: {C: {magnitude: P, toward: A}}\n"
        "member_loads: {AC: {per_length: [0, -w]}}\ndefaults: {EA: constant}"
    )
    result = solved(deck, symbolic=True)
    p, w = sympy.symbols("P w", positive=True)
    assert list(result.forces) == [0, -5 * w / 2, -p]
    assert result.displacement("C")[1] == -15 * w / 2


def test_a_member_is_found_by_its_joints():
    model = read(LOADED + "answers: {forces: {CB: -19}}\ngrading: {require: {forces: [C-A]}}")
    assert ts.check(model).passed
    assert model.grading.required[0].label == "3"
    assert ts.solve(model).case().force("CA") == pytest.approx(15)
    assert model.replace(area={"BC": 2}).area[1] == 2
    assert str(ts.explain(model, element="CB")) == str(ts.explain(model, element="2"))


def test_a_label_wins_and_two_readings_are_an_error():
    members = "{BA: [B, C], x: [A, B], y: [A, C], z: [C, A]}"
    deck = edited(LOADED, "[[A, B], [B, C], [A, C]]", members)
    assert read(deck).find_element("BA") == 0
    assert "AC could be element y or z" in refusal(deck + "misfit: {AC: 1}")
    with pytest.raises(ts.TrussError, match="y or z"):
        read(deck).find_element("CA")


def test_an_inclined_roller_has_its_normal_reaction():
    """Moments about A: 4 R cos 30 = 4 × 10 + 3 × 12."""
    model = read(edited(LOADED, "B: roller", "B: {roller: 30}"))
    assert ts.solve(model).table("reactions")["normal"][1] == pytest.approx(38 / 3**0.5)
    assert ts.solve(model, symbolic=True).table("reactions")["normal"][1] == 38 / sympy.sqrt(3)
    assert "21.9393" in str(ts.explain(model, step=7))
    assert ",normal," not in ts.solve(model).render("csv")  # it would be added up with rx and ry
    assert "normal" not in ts.solve(read(LOADED)).table("reactions")


def test_a_load_on_a_member_may_be_a_phrase():
    deck = """
units: {length: m, force: kN}
nodes: {A: [0, 0], B: [4, 0]}
members: [AB]
supports: {A: pin, B: roller}
member_loads: {AB: {load: 10 kN down, at: 1 m}}
"""
    assert read(deck).loads[0].tolist() == [[0, -7.5], [0, -2.5]]
    assert "the load on element AB" in refusal(deck.replace("10 kN", "-10 kN"))


def test_a_stated_length_may_use_a_parameter():
    deck = """
parameters: {L: 4}
nodes: {A: [0, 0], B: [L, 0]}
members: {AB: {from: A, to: B, length: L}}
supports: {A: pin, B: roller}
loads: {B: [3, 0]}
"""
    assert read(deck, L="5").lengths[0] == 5
    assert solved(deck, symbolic=True).force("AB") == 3
    assert "its nodes are 4 apart" in refusal(deck.replace("length: L", "length: 2*L"))
    with_units = deck.replace("length: L", "length: 4 ft").replace("[3, 0]", "[3 kN, 0]")
    assert "names no units" in refusal(with_units)
    assert "4 m apart" in refusal(with_units + "units: SI")


@pytest.mark.parametrize(
    ("at", "at_b"), [("L/4", None), ("quarter", None), ("L - 3.5", None), ("h/L", -6), ("f", -4)]
)
def test_a_bare_length_is_not_taken_for_a_fraction_of_a_member(at, at_b):
    deck = edited(TRIANGLE, "B: [4, 0], C: [4, 3]", "B: [L, 0], C: [8*f, h]")
    deck += "parameters: {L: 4, h: 3, f: 0.5, quarter: L/4}\n"
    deck += f"member_loads: {{AB: {{load: [0, -8], at: {at}}}}}"
    if at_b is None:
        assert "is a length with no unit" in refusal(deck)
    else:
        assert read(deck).loads[0, 1, 1] == at_b
