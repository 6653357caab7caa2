"""A line that cannot be read costs no more than the same thing being wrong."""

import random
import re
from functools import cache

import pytest
from helpers import seeds

from trusssolve import DeckError, solve
from trusssolve.deck import read_bytes
from trusssolve.deck.options import ReadOptions
from trusssolve.grading.findings import Mark
from trusssolve.grading.marking.truss_or_answers import mark_read
from trusssolve.grading.reading import read_leniently

# After a bar stands the line made merely wrong. A heading is judged like the line below it.
DECKS = {
    "block.yaml": """\
title: Bridge | title: Another
units: {length: m, force: kN} | units: {length: mm, force: kN}
parameters:
  load: 40 | load: 55
  bay: 4 | bay: 5
materials:
  steel: {E: 200 GPa} | steel: {E: 70 GPa}
defaults:
  material: steel | E: 70 GPa
  A: 1200 mm^2 | A: 100 mm^2
nodes:
  A: [0, 0] | A: [-1, 0]
  B: [bay, 0] | B: [bay, 1]
  C: [2*bay, 0] | C: [3*bay, 0]
  D: [bay, 3] | D: [bay, 5]
elements:
  AB: [A, B] | AB: [A, C]
  BC: [B, C] | BC: [A, C]
  AD: [A, D] | AD: [A, C]
  DC: {nodes: [D, C], A: 600 mm^2} | DC: {nodes: [A, C], A: 600 mm^2}
  BD: [B, D] | BD: [A, C]
supports:
  A: pin | A: roller
  C: roller | C: pin
cases:
  dead:
    loads:
      B: [0, -load] | B: [0, load]
      D: [0, -15] | D: [0, -25]
    answers:
      forces: {BD: 40} | forces: {BD: 47}
  wind:
    loads:
      D: [12, 0] | D: [21, 0]
""",
    "flow.yaml": """\
units: {length: m, force: kN} | units: {length: mm, force: kN}
defaults: {E: 200 GPa, A: 500 mm^2} | defaults: {E: 20 GPa, A: 500 mm^2}
nodes: {1: [0, 0], 2: [4, 0], 3: [0, 3]} | nodes: {1: [0, 0], 2: [6, 1], 3: [0, 3]}
elements: {strut: [1, 2], tie: [3, 2]} | elements: {strut: [1, 2], tie: [3, 1]}
supports: {1: pin, 3: pin} | supports: {1: pin, 3: roller}
loads: {2: [0, -12]} | loads: {2: [0, -21]}
""",
    "deck.inp": """\
*NODE
1, 0., 0. | 1, -1., 0.
2, 4., 0. | 2, 6., 1.
3, 0., 3. | 3, 0., 5.
*ELEMENT, TYPE=T2D2, ELSET=BARS
1, 1, 2 | 1, 1, 3
2, 3, 2 | 2, 3, 1
*NSET, NSET=WALL
1, 3 | 1
*MATERIAL, NAME=STEEL
*ELASTIC
2.E8, 0.3 | 7.E7, 0.3
*SOLID SECTION, ELSET=BARS, MATERIAL=STEEL
0.0005 | 0.005
*BOUNDARY
WALL, 1, 2 | WALL, 2, 2
*STEP
*STATIC
*CLOAD
2, 2, -12. | 2, 2, -21.
*END STEP
""",
}
SUBMISSION = ReadOptions(is_submission=True)


def right(name):
    return [line.partition(" | ")[0] for line in DECKS[name].splitlines()]


@cache
def key(name):
    return solve(read_bytes("\n".join(right(name)).encode(), name))


def marked(name, lines):
    read = read_leniently("\n".join(lines).encode(), name, SUBMISSION)
    return mark_read(key(name), read, Mark("s", name, "invalid", 100))


def edited(name, *changes):
    text = "\n".join(right(name))
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    return marked(name, [text])


@cache
def score_if_wrong(name, at):
    rows, lines = DECKS[name].splitlines(), right(name)
    at = next((row for row in range(at, len(rows)) if " | " in rows[row]), len(rows) - 2)
    lines[at] = re.match(" *", rows[at])[0] + rows[at].partition(" | ")[2]
    return marked(name, lines).score


def damaged(line, dice):
    at = dice.randrange(len(line) - len(line.lstrip()), len(line))
    marks = [found.start() for found in re.finditer(r"[\[\]{}:,*=]", line)] or [at]
    mark = dice.choice(marks)
    return dice.choice(
        [
            line[:at] + dice.choice("qwjk") + line[at:],
            line if line[at].isdigit() else line[:at] + line[at + 1 :],  # which would be wrong
            line[:at] + line[at + 1 : at + 2] + line[at] + line[at + 2 :],
            " " * dice.choice([1, 2, 3]) + line,
            line.replace(" ", "", dice.choice([1, 2])),
            line[:at] + dice.choice("[]{}") + line[at:],
            line + dice.choice("[]{},;"),
            line[:mark] + line[mark + 1 :],
            line.replace("}", ", colour: red}") if "}" in line else f"{line}, COLOUR=RED",
        ]
    )


def is_refused(name, lines):
    try:
        return bool(read_bytes("\n".join(lines).encode(), name, SUBMISSION).unread_answers)
    except DeckError:
        return True


@pytest.mark.parametrize("seed", seeds(len(DECKS), 600))
def test_a_damaged_line_scores_no_lower_than_a_wrong_one(seed):
    dice, name = random.Random(seed), list(DECKS)[seed % len(DECKS)]
    lines = right(name)
    while not is_refused(name, lines):
        lines = right(name)
        at = dice.randrange(len(lines))
        lines[at] = damaged(lines[at], dice)
    mark = marked(name, lines)
    assert mark.score >= score_if_wrong(name, at), (lines[at], mark.findings)
    assert mark.findings or mark.notes


@pytest.mark.parametrize(
    ("name", "changes", "item"),
    [
        ("block.yaml", ("A: pin", "A: pinn"), "supports"),
        ("block.yaml", ("nodes:", "ndoes:"), "geometry"),
        ("block.yaml", ("  B: [bay, 0]", "B: [bay, 0]"), "geometry"),
        ("block.yaml", ("[A, B]", "[A, B", "[B, C]", "[B, C", "[A, D]", "[A, D"), "geometry"),
        ("flow.yaml", ("[0, -12]}", "[0, -12]"), "loads"),
        ("deck.inp", ("*ELASTIC", "*LASTIC"), "properties"),
        ("deck.inp", ("*CLOAD", "*CLAOD"), "loads"),
    ],
)
def test_slips_of_typing_cost_a_tenth_of_their_item_once(name, changes, item):
    mark = edited(name, *changes)
    assert [finding.item for finding in mark.findings] == [item]
    assert mark.score == pytest.approx(100 - mark.scores[item][1] / 10, abs=0.01)
    assert (mark.status, list(mark.review)) == ("graded", [])


@pytest.mark.parametrize("line", ["matric_no: 1234", "Jo Bloggs", "-- my homework --"])
def test_a_line_that_nothing_depends_on_is_only_noted(line):
    mark = edited("flow.yaml", "defaults:", f"{line}\ndefaults:")
    assert mark.score == 100 and mark.notes[0].startswith("line 2: ")


def test_an_unreadable_coordinate_is_one_wrong_node_and_is_left_for_review():
    mark = edited("block.yaml", "D: [bay, 3]", "D: [bay, height]")
    [finding] = [own for own in mark.findings if own.item not in ("results", "answers")]
    assert (finding.item, finding.line, finding.faults) == ("geometry", 15, 1)
    assert "height" in finding.message and mark.review


def test_a_line_left_out_and_what_it_leaves_missing_are_one_charge():
    mark = edited("flow.yaml", "{2: [0, -12]}", "{7: [0, -12]}")
    assert mark.score == edited("flow.yaml", "loads: {2: [0, -12]}", "").score
    assert [finding.item for finding in mark.findings] == ["loads", "results"]


def test_two_nodes_in_one_place_are_one_misplaced_node():
    mark = edited("block.yaml", "D: [bay, 3]", "D: [bay, 0]")
    assert sum(own.faults for own in mark.findings if own.item == "geometry") == 1


def test_a_slip_in_an_included_file_is_mended_and_placed_there():
    lines = right("deck.inp")
    mesh = "\n".join(lines[:4]).replace("2, 4., 0.", "2; 4.; 0.").encode()
    options = SUBMISSION._replace(include=lambda _, path: (path, mesh))
    text = "\n".join(["** mine", "*INCLUDE, INPUT=mesh.inp", *lines[4:]])
    read = read_leniently(text.encode(), "deck.inp", options)
    [finding] = mark_read(key("deck.inp"), read, Mark("s", "", "invalid", 100)).findings
    assert finding.message.startswith("mesh.inp, line 3: ")


@pytest.mark.parametrize("text", ["", "Dear Professor,\nmy dog ate it.", "nodes: {1: [0, 0]}"])
def test_what_holds_no_truss_is_refused(text):
    with pytest.raises(DeckError):
        marked("flow.yaml", [text])


@pytest.mark.parametrize(
    ("lost", "item"),
    [
        ("*STEP", "loads"),
        ("*STATIC", "loads"),
        ("2.E8, 0.3", "properties"),
        ("*MATERIAL, NAME=STEEL\n*ELASTIC\n2.E8, 0.3", "properties"),
        ("*SOLID SECTION, ELSET=BARS, MATERIAL=STEEL\n0.0005", "properties"),
    ],
)
def test_a_missing_keyword_costs_only_its_own_item_and_moves_no_line(lost, item):
    mark = edited("deck.inp", lost, "\n" * lost.count("\n"), "-12.", "-21.")
    assert {own.item for own in mark.findings} == {item, "loads", "results"}
    assert [own.line for own in mark.findings if "too large" in own.message][-1] == 20
