"""One fault that makes many lines unreadable is one slip, and the rest is marked."""

import re
from functools import cache
from pathlib import Path

import pytest

from trusssolve import DeckError, grade, solve
from trusssolve.deck import read_bytes
from trusssolve.deck.options import ReadOptions
from trusssolve.grading.findings import Mark
from trusssolve.grading.marking.truss_or_answers import mark_read
from trusssolve.grading.reading import draft, read_leniently

DECKS = Path(__file__).parents[2] / "decks"
WITH_UNITS = sorted(path.name for path in DECKS.glob("*.yaml") if "\nunits:" in path.read_text())
UNITS = r"units:.*\n"
# A 3-4-5 bracket: 12 kN at B puts 20 kN in the tie, which is 40 MPa, and -16 kN in the strut.
BRACKET = """\
defaults: {E: 200 GPa, A: 500 mm^2}
nodes: {A: [0, 0], B: [4, 0], C: [0, 3]}
elements: {strut: [A, B], tie: [C, B]}
supports: {A: pin, C: pin}
loads: {B: [0, -12]}
"""
WEIGHED = """\
*NODE
1, 0., 0.
2, 4., 0.
3, 0., 3.
*ELEMENT, TYPE=T2D2, ELSET=BARS
1, 1, 2
2, 3, 2
*MATERIAL, NAME=STEEL
*ELASTIC
2.E8, 0.3
*DENSITY
7.85
*ELSET, ELSET=STRUT
1
*SOLID SECTION, ELSET=STRUT, MATERIAL=STEEL
0.001
*ELSET, ELSET=TIE
2
*SOLID SECTION, ELSET=TIE, MATERIAL=STEEL
0.0005
*STEP, NAME=live
*STATIC
*BOUNDARY
1, 1, 1
1, 2, 2
3, 1, 2
*CLOAD
2, 1, 2.
2, 2, -12.
*END STEP
*STEP, NAME=dead
*STATIC
*CLOAD, OP=NEW
*DLOAD
BARS, GRAV, 9.81, 0., -1., 0.
*END STEP
"""
OWN = {
    "own.yaml": "units: {length: m, force: kN}\n" + BRACKET,
    "bare.yaml": BRACKET.replace("200 GPa", "2e5").replace(" mm^2", "").replace("4, 0]", "4e3, 0]")
    .replace("0, 3]", "0, 3e3]").replace("-12", "-12e3"),
    "own.inp": WEIGHED,
}  # fmt: skip


@pytest.fixture(autouse=True)
def _little_effort(monkeypatch):
    """A fault that is mended at its cause takes few readings."""
    monkeypatch.setattr(draft, "_MOST_CHARACTERS", 60_000)


def text_of(name):
    return OWN.get(name) or (DECKS / name).read_text()


@cache
def key(name):
    return solve(read_bytes(text_of(name).encode(), name))


def marked(name, text):
    read = read_leniently(text.encode(), name, ReadOptions(is_submission=True))
    return mark_read(key(name), read, Mark("s", name, "invalid", key(name).model.grading.points))


def edited(name, pattern, new=""):
    text, count = re.subn(pattern, new, text_of(name), count=1)
    assert count
    return marked(name, text)


def slips(mark):
    return [finding for finding in mark.findings if finding.item not in ("results", "answers")]


def shares(mark):
    """Of each item that loses anything."""
    lost = {item: 1 - earned / most for item, (earned, most) in mark.scores.items()}
    return {item: round(share, 6) for item, share in lost.items() if share > 1e-9}


@pytest.mark.parametrize("line", ["", "units: metric\n", "units: {length: m}\n"])
@pytest.mark.parametrize("name", WITH_UNITS)
def test_a_lost_units_line_costs_a_tenth_of_geometry_at_most(name, line):
    mark, right = edited(name, UNITS, line), marked(name, text_of(name))
    is_needed = line or name not in ("spring-chain.yaml", "three-bar.yaml")  # which have no unit
    assert shares(mark) == shares(right) | ({"geometry": 0.1} if is_needed else {})
    assert not mark.review
    if is_needed:
        [finding] = slips(mark)
        assert "length: {}, force: {}".format(*key(name).units) in finding.message


@pytest.mark.parametrize("name", ["own.yaml", "bare.yaml"])
@pytest.mark.parametrize(
    ("changes", "taken"),
    [
        ({"4, 0": "4000, 0", "0, 3": "0, 3000"}, "length: mm, force: kN"),
        ({"-12": "-12000"}, "length: m, force: N"),
        ({"200 GPa": "200"}, "stress: GPa"),
        ({"500 mm^2": "5"}, "area: cm^2"),
        ({"4, 0": "13.12, 0", "0, 3": "0, 9.843", "-12": "-2.698"}, "length: ft, force: kip"),
        ({"-12]}": "-12]}\nanswers: {forces: {tie: 20}, stresses: {tie: 40}}"}, "stress: MPa"),
    ],
)
def test_bare_numbers_are_read_in_the_units_that_fit(name, changes, taken):
    text = BRACKET
    for old, new in changes.items():
        text = text.replace(old, new)
    mark = marked(name, text)
    assert shares(mark) == {"geometry": 0.1} and taken in mark.findings[0].message


@pytest.mark.parametrize(("old", "new"), [("-12", "-30"), ("4, 0", "8, 0"), ("500 mm", "5 mm")])
def test_a_wrong_value_is_not_taken_for_other_units(old, new):
    mark = marked("own.yaml", BRACKET.replace(old, new))
    with_units = edited("own.yaml", old, new)
    assert "`units: {length: m, force: kN}`" in mark.findings[0].message
    assert [own.slip for own in mark.findings[1:]] == [own.slip for own in with_units.findings]
    assert any("the units were guessed" in reason for reason in mark.review)


def test_answers_in_a_file_of_their_own_are_read_in_the_units_that_fit(tmp_path):
    (tmp_path / "key.yaml").write_text(OWN["own.yaml"] + "answers: {forces: {tie: 20}}")
    (folder := tmp_path / "jo").mkdir()
    (folder / "truss.yaml").write_text(BRACKET)
    (folder / "answers.yaml").write_text("answers: {forces: {tie: 20}}")
    [mark] = grade(tmp_path / "key.yaml", folder, student="Jo").marks
    assert mark.score == 97.5


@pytest.mark.parametrize("is_blank", [False, True])
@pytest.mark.parametrize(
    ("name", "entry", "item"),
    [
        ("balcony.yaml", "P: 500, ", "loads"),
        ("ten-bar.yaml", "bay: 360, ", "geometry"),
        ("roof.yaml", "span: 12, ", "geometry"),
        ("roof.yaml", "snow: 9, ", "loads"),
        ("tower.yaml", "base: 2, ", "geometry"),
    ],
)
def test_a_parameter_without_a_value_costs_no_more_than_a_wrong_one(name, entry, item, is_blank):
    parameter = entry.partition(":")[0]
    mark = edited(name, entry, f"{parameter}: , " * is_blank)
    assert edited(name, entry, f"{parameter}: 1.234, ").score <= mark.score < 100
    [finding] = [own for own in slips(mark) if own.item == item]
    assert f"marked with {parameter} = " in finding.message and mark.review


@pytest.mark.parametrize("name", ["roof.yaml", "tower.yaml"])
def test_a_deck_without_its_parameters_keeps_what_does_not_rest_on_them(name):
    mark = edited(name, r"parameters:.*\n")
    assert mark.status != "invalid" and not {"properties", "supports"} & set(shares(mark))


@pytest.mark.parametrize(
    ("name", "pattern", "new", "item"),
    [
        ("canopy.yaml", "sections:\n", "", "properties"),
        ("roof.yaml", "sections:\n", "", "properties"),
        ("roof.yaml", "materials:\n", "", "properties"),
        ("roof.yaml", "cases:\n", "", "loads"),
        ("two-bar.yaml", "elements:\n", "", "geometry"),
        ("footbridge.yaml", "answers:\n", "", "answers"),
        ("roof.yaml", "parameters:", "stuff:", "geometry"),
        ("roof.yaml", "defaults:", "stuff:", "properties"),
        ("own.inp", r"\*NODE\n", "", "geometry"),
        ("own.inp", r"\*ELEMENT.*\n", "", "geometry"),
        ("own.inp", r"\*MATERIAL.*\n", "", "properties"),
        ("own.inp", r"\*ELASTIC\n", "", "properties"),
        ("own.inp", r"\*DENSITY\n", "", "properties"),
        ("own.inp", r"\*ELSET.*\n", "", "properties"),
        ("own.inp", r"\*BOUNDARY\n", "", "supports"),
        ("own.inp", r"\*CLOAD\n", "", "loads"),
        ("own.inp", r"\*END STEP\n", "", "loads"),
    ],
)
def test_a_lost_heading_is_a_slip_of_typing(name, pattern, new, item):
    assert shares(edited(name, pattern, new)) == {item: 0.1}


@pytest.mark.parametrize(
    ("name", "pattern", "new"),
    [
        ("roof.yaml", "  steel:", "  S275:"),
        ("canopy.yaml", "  tie:", "  rod:"),
        ("own.inp", "NAME=STEEL", "NAME=S275"),
        ("own.inp", "ELSET=STRUT", "ELSET=BOOM"),
        ("own.inp", r"\*ELSET.*\n1\n", ""),
    ],
)
def test_a_name_that_can_mean_only_one_thing_is_taken_so_and_left_for_review(name, pattern, new):
    mark = edited(name, pattern, new)
    assert [finding.item for finding in mark.findings] == ["properties"] and mark.review


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("canopy.yaml", r"sections:\n(  .*\n)+"),
        ("roof.yaml", r"(  (rafter|web):.*\n)+"),
        ("balcony.yaml", r"  joist:.*\n"),
        ("own.inp", r"\*ELASTIC\n.*\n"),
        ("own.inp", r"\*SOLID SECTION.*\n.*\n"),
    ],
)
def test_a_missing_property_costs_no_other_item_and_not_the_other_property(name, pattern):
    lost = shares(edited(name, pattern))
    assert lost.keys() == {"properties", "results"} and lost["properties"] <= 0.5


def test_a_prestress_is_not_lost_with_the_stiffness_that_it_needs():
    assert "loads" not in shares(edited("cross-braced.yaml", "E: 200 GPa, "))


def test_a_misspelt_block_that_is_not_marked_costs_nothing():
    assert edited("crane.yaml", "limits:", "liimts:").score == 100


def test_bars_that_are_far_too_soft_are_not_followed_through_large_displacements():
    mark = edited("shallow-arch.yaml", "200 GPa", "0.2")
    assert shares(mark) == {"properties": 0.5, "results": 1}
    assert "far too soft" in mark.findings[-1].message


def test_a_deck_with_a_mass_and_no_bar_is_marked():
    assert edited("strut.inp", r"\*ELEMENT, TYPE=T2D2.*\n.*\n").score > 0


@pytest.mark.parametrize("keyword", ["NODE", "ELEMENT"])
def test_no_truss_is_made_up_from_other_lines(keyword):
    with pytest.raises(DeckError):
        edited("own.inp", rf"\*{keyword}[^*]*")
