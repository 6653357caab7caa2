"""A 3-4-5 bracket under 12 kN: by statics the tie has 20 kN and the strut -16 kN."""

from math import pi, sqrt

import pytest
from helpers import edited, read

import trusssolve as ts

BRACKET = """\
defaults: {yield: 200}
nodes: {A: [0, 0], B: [4000, 0], C: [0, 3000]}
elements:
  strut: [A, B]
  tie: [C, B]
supports: {A: pin, C: pin}
loads: {B: [0, -12000]}
"""
ROUND = edited(BRACKET, "yield: 200", "yield: 200, E: 200000, diameter: 10")
STOCK = "sections: {s: {A: 50}, m: {A: 90}, l: {A: 100}}\nsizing: {choices: [l, s, m]}\n"
IDLE = edited(BRACKET, "  tie:", "  wall: [A, C]\n  tie:").replace("A: pin", "A: x")


def sized(text):
    return ts.size(read(text))


def test_each_member_gets_its_force_over_the_allowed_stress():
    result = sized(BRACKET + "limits: {compressive_stress: 100, safety_factor: 1.5}")
    assert result.areas == pytest.approx({"strut": 240, "tie": 150})
    assert (result.mass, result.volume) == (None, pytest.approx(240 * 4000 + 150 * 5000))
    assert result.governing["tie"] == ("stress", "default", "tie", None, pytest.approx(1))


def test_a_combination_governs():
    cases = "cases: {up: {loads: {B: [0, 6000]}}}\ncombinations: {gale: {up: 3}}"
    result = sized(edited(BRACKET, "loads: {B: [0, -12000]}", cases))
    assert result.areas["tie"] == pytest.approx(150)
    assert result.governing["tie"].case == "gale"


def test_a_section_without_an_area_is_shared_by_all_but_a_bar_with_its_own():
    shared = edited(BRACKET, "yield: 200", "yield: 200, section: tie") + "sections: {tie: {}}"
    assert sized(shared).areas == pytest.approx({"tie": 100})
    apart = edited(shared, "[C, B]", "{nodes: [C, B], A: 1}")
    assert sized(apart).areas == pytest.approx({"tie": 80, "element tie": 100})


def test_a_round_strut_gets_eulers_diameter():
    result = sized(ROUND)
    euler = (64 * 16000 * 4000**2 / (pi**3 * 200000)) ** 0.25
    assert result.table()["diameter"] == pytest.approx([euler, sqrt(400 / pi)])
    assert result.table()["governs"] == ["buckling", "stress"]


def test_a_member_without_force_needs_no_area_but_the_model_keeps_one():
    result = sized(IDLE)
    assert result.areas == pytest.approx({"strut": 80, "wall": 0, "tie": 100})
    assert result.model.area == pytest.approx([80, 80, 100])
    assert "no case loads wall" in result.warnings[-1]
    assert sized(IDLE + "sizing: {min_area: 90}").table()["governs"] == [
        "min_area",
        "min_area",
        "stress",
    ]


def test_the_lightest_choice_that_holds_is_taken():
    assert sized(BRACKET + STOCK).table()["choice"] == ["m", "l"]


def test_a_limit_on_displacement_is_met_as_virtual_work_says():
    """The least volume is (Σ|N|L)² / (P E δ)."""
    deck = edited(BRACKET, "yield: 200", "yield: 200, E: 200000") + "limits: {displacement: {y: 2}}"
    assert sized(deck).volume == pytest.approx(164e6**2 / (12000 * 200000 * 2), 1e-5)


@pytest.mark.parametrize(
    ("deck", "said"),
    [
        (
            BRACKET + "sizing: {max_area: 80}",
            "stress: element tie is at 1.25 times it, even at max",
        ),
        (BRACKET + "limits: {tension: 10000}", "tension: element tie is at 2 times it, whatever"),
        (BRACKET + STOCK.replace("l, ", ""), "largest of the choices"),
        (edited(ROUND, "diameter: 10", "I: 1"), "buckling: element strut .* cannot be scaled"),
    ],
)
def test_the_limit_that_cannot_be_met_is_named(deck, said):
    with pytest.raises(ts.NoDesignError, match=said):
        sized(deck)


@pytest.mark.parametrize(
    ("deck", "said"),
    [
        (edited(BRACKET, "yield: 200", "E: 1"), "no limit to size the bars against"),
        (edited(ROUND, "yield: 200, ", ""), "no limit sets the size of tie"),
        (edited(BRACKET, "yield: 200", "EA: 5"), "no bar to size"),
        (edited(BRACKET, "-12000", "0"), "no bar carries any force"),
        (ROUND + "analysis: {large_displacement: true}", "large displacement"),
        (BRACKET + "sizing: {min_area: 2, max_area: 1}", ":8: sizing: min_area is more than"),
        (BRACKET + "sizing: {min_area: -1}", "cannot be negative"),
        (BRACKET + "sizing: {choices: [1, 2]}", "names section .1., which is not defined"),
        (BRACKET + "sizing: {choices: []}", "must be a list of the deck's sections"),
        (BRACKET + STOCK.replace("A: 50", "I: 50"), "section s .* has no area"),
        (BRACKET + STOCK.replace("50", "50, limits: {stress: 1}"), "move its limits"),
        (BRACKET + STOCK.replace("choices", "max_area: 9, choices"), "none of the choices"),
    ],
)
def test_what_cannot_be_sized_is_refused(deck, said):
    with pytest.raises(ts.DeckError, match=said):
        sized(deck)
