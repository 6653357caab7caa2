"""A 3-4-5 bracket under 12 kN at 200 MPa: by statics its bars need 80 and 100 mm²."""

import re
from pathlib import Path

import numpy as np
import pytest
from helpers import DECKS, edited, random_truss, read, seeds

import trusssolve as ts

pytestmark = pytest.mark.usefixtures("here")

START = """\
# Größe 桁架
units: {length: m, force: kN, stress: MPa}
parameters: {P: 12}
nodes: {A: [0, 0], B: [4, 0], C: [0, 3]}
supports: {A: pin, C: pin}
loads: {B: [0, -P]}  # the hoist
limits: {stress: 200}
"""
BARE = "elements: [[A, B], [C, B]]\n"
SIZED = "elements: [{nodes: [A, B], A: 80 mm^2}, {nodes: [C, B], A: 100 mm^2}]\n"
STOCK = "sizing: {choices: [s, l]}\nsections:\n  s: {A: 90 mm^2}\n  l: {A: 1 cm^2}\n"


def written(text, **options):
    Path("deck.yaml").write_text(text, "utf-8")
    warnings = ts.size("deck.yaml", **options).write("sized.yaml")
    return Path("sized.yaml").read_text("utf-8"), warnings


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (BARE, SIZED),
        (
            "members: [AB, CB]\n",
            SIZED.replace("elements: [{", "members: [{id: AB, ").replace(", {", ", {id: CB, "),
        ),
        (
            "sections: {x: {A: 2 cm^2}}\ndefaults: {section: x}\n"
            "elements: [{nodes: [A, B], I: 8 cm^4}, [C, B]]\n",
            "sections: {x: {A: 1 cm^2}}\ndefaults: {section: x}\n"
            "elements: [{nodes: [A, B], I: 2 cm^4}, [C, B]]\n",
        ),
        (
            "bars:\n  é: {nodes: [A, B], area: 1 cm^2}  # strut\n  2:\n    nodes: [C, B]  # tie\n",
            "bars:\n  é: {nodes: [A, B], area: 0.8 cm^2}  # strut\n  2:\n    nodes: [C, B]  # tie\n"
            "    A: 100 mm^2\n",
        ),
        (
            BARE + "defaults: {section: x}\nsections:\n  x: {width: 2 cm, height: 20 mm}\n",
            BARE + "defaults: {section: x}\nsections:\n  x: {width: 1 cm, height: 10 mm}\n",
        ),
        (
            BARE + "defaults: {section: x}\nsections:\n  x:\n    A: 2 cm^2\n    I: 8 cm^4\n",
            BARE + "defaults: {section: x}\nsections:\n  x:\n    A: 1 cm^2\n    I: 2 cm^4\n",
        ),
        (
            BARE + "defaults: {section: x}\n" + STOCK + "  x:\n    diameter: 1 mm\n",
            BARE + "defaults: {section: x}\n" + STOCK + "  x:\n    A: 1 cm^2\n",
        ),
        (
            STOCK + "elements: [{A: 1 mm^2, nodes: [A, B]}, {nodes: [C, B], section: s}]\n",
            STOCK + "elements: [{nodes: [A, B], section: s}, {nodes: [C, B], section: l}]\n",
        ),
    ],
)
def test_only_the_sizes_change(before, after):
    assert written(START + before) == (START + after, ())


def test_set_parameters_are_written_in():
    text, _ = written(edited(START, "P: 12", "P: 1") + BARE, parameters={"P": "12"})
    assert text == START + SIZED


def test_answers_stay_only_if_they_hold():
    right = "answers: {forces: {2: 20}}\n"
    assert written(START + BARE + right) == (START + SIZED + right, ())
    text, warnings = written(START + BARE + "answers:\n  stresses: {2: 50}\n")
    assert text == START + SIZED
    assert "answers are left out" in warnings[0]


def test_a_case_that_was_left_out_and_fails_is_named():
    cases = "cases: {low: {loads: {B: [0, -1]}}, high: {loads: {B: [0, -2]}}}"
    _, warnings = written(edited(START, "loads: {B: [0, -P]}", cases) + BARE, case="low")
    assert warnings == ("the sized deck fails in case high, left out by --case",)


@pytest.mark.parametrize(
    "elements",
    [
        "elements: [{nodes: [A, B], A: &a 1 mm^2}, {nodes: [C, B], A: *a}]",
        "elements: |\n  id,from,to\n  1,A,B\n  2,C,B\n",
        "elements:\r\n  1:\r\n    nodes: [A, B]\r\n  2: C-B\r\n",
        "elements:\n  - - A\n    - B\n  - - C\n    - B\n",
    ],
)
def test_any_layout_gives_a_deck_with_the_sizes(elements):
    written(START + elements)
    assert ts.read_deck("sized.yaml").area == pytest.approx([80e-6, 100e-6])


def test_a_changed_model_is_written_too():
    ts.size(read(START + BARE).replace(loads={"B": [0, -24]})).write("sized.yaml")
    assert ts.read_deck("sized.yaml").area == pytest.approx([160e-6, 200e-6])


def test_convert_keeps_the_groups_and_the_choices():
    bare = re.sub(r"A: \d+ mm\^2", "", (DECKS / "canopy.yaml").read_text())
    ts.write_deck(read(bare), "again.yaml")
    assert ts.size("again.yaml").table()["choice"] == ["CHS 48", "CHS 27"]


@pytest.mark.parametrize("seed", seeds(0, 20))
def test_an_indeterminate_truss_passes_after_rounding(seed):
    deck = random_truss(seed, 2, redundants=2, nodes=5)
    stresses = ts.solve(deck).cases[0].stresses
    least = ts.Model.from_dict(deck).area.min() / 10
    result = ts.size(
        deck | {"limits": {"stress": np.abs(stresses).max()}, "sizing": {"min_area": least}}
    )
    result.write("sized.yaml")
    assert ts.check("sized.yaml").passed
    assert ts.read_deck("sized.yaml").area == pytest.approx(result.model.area, 1e-4)


@pytest.mark.parametrize(
    ("default", "own"), [("", "section: weak, "), ("defaults: {section: weak}\n", "")]
)
def test_a_bar_that_takes_a_choice_keeps_the_limits_of_its_section(default, own):
    weak = "  weak: {A: 1 mm^2, limits: {stress: 170}}\n"
    elements = f"elements: [{{nodes: [A, B], {own}A: 2 mm^2}}, {{nodes: [C, B], section: l}}]\n"
    written(START + STOCK + weak + default + elements)
    assert ts.read_deck("sized.yaml").own_limits["stress"][0] == 170e3
