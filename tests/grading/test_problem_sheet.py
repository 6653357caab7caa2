"""A student who has only the sheet can earn full marks."""

import html
import re

import pytest
import yaml
from helpers import DECKS, random_truss, read, seeds, soak, svg_texts

import trusssolve as ts
from trusssolve.figures.problem import problem_view
from trusssolve.figures.views import drawn
from trusssolve.grading.assignment.sheet import problem_html


def tables_on(sheet):
    """By heading, the rows as mappings, with each number followed by its unit."""
    tables = {}
    for part in sheet.split("<h3")[1:]:
        head = re.findall(r"<th\b[^>]*>(.*?)<small>(.*?)</small>", part)
        rows = [re.findall(r"<td[^>]*>(.*?)</td>", row) for row in part.split("<tr>")[2:]]
        tables[re.search(">(.*?)<", part)[1]] = [
            {
                name: html.unescape(f"{cell.strip()} {unit.removeprefix('1')}".strip())
                for (name, unit), cell in zip(head, row, strict=True)
                if cell.strip()
            }
            for row in rows
        ]
    return tables


def support(row):
    held = row.get("held along", "")
    springs = {name[-1]: value for name, value in row.items() if name.startswith("spring")}
    own = {"spring": springs} if springs else {}
    if "(" in held:
        return own | {"normal": yaml.safe_load(held.translate(str.maketrans("()", "[]")))}
    return own | ({"hold": held.split(", ")} if held else {})


def add_action(deck, heading, rows):
    kind, _, case = heading.partition(" in case ")
    block = deck.setdefault("cases", {}).setdefault(case, {}) if case else deck
    values = {label: rest for label, *rest in (row.values() for row in rows)}
    if kind in ("Loads", "Settlements"):
        block[kind.lower()] = values
    elif kind.startswith("Gravity"):
        block["gravity"] = next(iter(values.values()))
    else:
        block[kind.lower()] = {label: own[0] for label, own in values.items()}


def deck_from(sheet):
    tables = tables_on(sheet)
    deck = yaml.safe_load("".join(re.findall("<code>(units: .*?)</code>", sheet))) or {}
    deck["nodes"] = {row.pop("node"): list(row.values()) for row in tables.pop("Nodes")}
    deck["elements"] = elements = {
        row.pop("element"): {"nodes": [row.pop("i"), row.pop("j")], **row}
        for row in tables.pop("Elements")
    }
    deck["supports"] = {row["node"]: support(row) for row in tables.pop("Supports")}
    deck["rigid"] = {
        row["body"]: row["nodes"].split(", ") for row in tables.pop("Rigid bodies", [])
    }
    deck["masses"] = {row["node"]: row["mass"] for row in tables.pop("Masses", [])}
    for row in tables.pop("One-way elements", []):
        elements[row.pop("element")].update(only=row.pop("takes only"), **row)
    for name, terms in re.findall(r"<li>(\w+) = (.*?)</li>", sheet):
        factors = {case: size for size, case in re.findall(r"([\d.]+) x (\w+)", terms)}
        deck.setdefault("combinations", {})[name] = factors
    for heading, rows in tables.items():
        if not heading.startswith(("What", "Questions", "Combinations")):
            add_action(deck, heading, rows)
    return {key: value for key, value in deck.items() if value}


@pytest.fixture
def without_figures(monkeypatch):
    monkeypatch.setattr("trusssolve.grading.assignment.sheet._MOST_FIGURES", 0)


@pytest.mark.usefixtures("without_figures")
@pytest.mark.parametrize(
    "name",
    ["roof", "tower", "spring-chain", *map(soak, ("rigid-bar", "bridge", "crane", "cross-braced"))],
)
def test_a_shipped_deck_can_be_copied_from_its_sheet(name):
    key = ts.read_deck(DECKS / f"{name}.yaml")
    deck = deck_from(problem_html(key))
    mark = ts.grade(key, [deck]).marks[0]
    assert [own for own in mark.findings if own.item != "answers"] == []


@pytest.mark.usefixtures("without_figures")
@pytest.mark.parametrize("seed", seeds(2, 60))
def test_a_random_truss_can_be_copied_from_its_sheet(seed):
    key = ts.Model.from_dict(random_truss(seed, extras=True))
    assert ts.grade(key, [deck_from(problem_html(key))]).marks[0].score == pytest.approx(100)


@pytest.mark.usefixtures("without_figures")
def test_the_form_for_the_answers_earns_full_marks_when_filled_in():
    key = ts.read_deck(DECKS / "homework.yaml")
    sheet = problem_html(key)
    form = re.search("<code>(answers: .*?)</code>", sheet)[1]
    # By joints, BD = CE = P / 0.6. By unit load, uy = -sum(N n L) / EA, with n = N / 12 without W.
    work = 32 * 32 * 2 + 16 * 16 * 2 + 20 * 16 * 2 + 2 * 20 * 20 * 2.5 + 12 * 12 * 1.5
    for value in (20, 20, -36, 12, -1000 * work / 12 / 120_000):
        form = form.replace("?", str(value), 1)
    assert ts.grade(key, [deck_from(sheet) | yaml.safe_load(form)]).marks[0].score == pytest.approx(
        20
    )


def texts_of(model):
    return svg_texts(drawn(problem_view, model, "default").picture("svg").data)


def test_the_figure_has_every_distance_even_a_short_one_and_no_result():
    deck = """\
units: {length: m, force: kN}
nodes: {A: [0, 0], B: [3.875, 0], C: [4, 3], D: [4.25, 0]}
elements: {a: [A, B], b: [B, C], c: [A, C], d: [B, D], e: [C, D]}
supports: {A: pin, D: roller}
loads: {C: [0, -7]}
"""
    numbers = {text for text in texts_of(read(deck)) if re.search(r"\d", text)}
    assert numbers == {"3.875 m", "0.125 m", "0.25 m", "3 m", "7 kN"}


@pytest.mark.soak
def test_a_space_truss_has_its_coordinates():
    assert {"(2, 0, 0)", "(0, 0, 6)"} <= set(texts_of(ts.read_deck(DECKS / "tower.yaml")))
