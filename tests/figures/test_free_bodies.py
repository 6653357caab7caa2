import base64
import re

import numpy as np
import pytest
from helpers import DECKS, HOSTILE_DECK, invoke, svg_texts

import trusssolve as ts
from trusssolve.analyses.algebra import Algebra, algebra_of
from trusssolve.explanation import free_body
from trusssolve.explanation.chosen_body import chosen_body
from trusssolve.explanation.subject import working_of
from trusssolve.figures import arrows
from trusssolve.typeset import html, render
from trusssolve.typeset.document import Figure, Heading, Sketch

# By moments about A, 4 R_By = 12 x 2 + 6 x 1.5. At B, 0.6 N_BC = -8.25 and N_AB = -0.8 N_BC.
TRIANGLE = {
    "units": {"length": "m", "force": "kN"},
    "nodes": {"A": [0, 0], "B": [4, 0], "C": [2, 1.5]},
    "elements": {name: {"nodes": list(name), "E": 1e6, "A": 1} for name in ("AB", "BC", "AC")},
    "supports": {"A": "pin", "B": ["y"]},
    "loads": {"C": [6, -12]},
}
HEADINGS = [Heading("Truss", 1), Heading("Working", 2)]


def written(deck, **choices):
    figure = ts.plot(deck, view="free-body", **choices)
    return " ".join(svg_texts(figure.picture("svg").data))


def test_the_whole_truss_has_its_reactions_loads_and_arms():
    text = written(TRIANGLE)
    for part in ("R Ax = −6 kN", "R Ay = 3.75 kN", "R By = 8.25 kN", "12 kN", "2 m", "1.5 m"):
        assert part in text


def test_a_joint_has_only_what_acts_on_it():
    text = written(TRIANGLE, node="B")
    for part in ("N BC = −13.75 kN", "N AB = 11 kN", "R By = 8.25 kN", "36.87°"):
        assert part in text
    assert "AC" not in text and "12 kN" not in text


def test_a_cut_has_the_force_of_the_member_asked_for():
    text = written(TRIANGLE, element="BC")
    assert "N BC = −13.75 kN" in text and "whole" not in text


def imbalance(body):
    """The sum of the arrows as they are drawn and labelled."""
    model, total = body.model, 0

    def number(text):
        return float(text.split()[0].replace("−", "-"))

    for _, vector, label, _ in body.forces:
        total += number(label.value or label.text) * vector / np.linalg.norm(vector)
    for element, label in body.pulls.items():
        ends = model.connectivity[element]
        kept, other = model.coordinates[ends if body.kept[ends[0]] else ends[::-1]]
        total += number(label.value) * (other - kept) / np.linalg.norm(other - kept)
    return total


@pytest.mark.parametrize("name", ["roof", "tower", "spring-chain", "cross-braced", "sprung"])
def test_the_arrows_of_every_free_body_balance(name):
    supports = {"A": {"ux": 0.001, "ky": 500}, "B": {"normal": [1, 2]}}
    deck = TRIANGLE | {"supports": supports} if name == "sprung" else DECKS / f"{name}.yaml"
    result = ts.solve(deck).cases[-1]
    for nodes in [[], *([node] for node in result.model.nodes)]:
        body, _ = chosen_body(result, nodes, [], 15)
        assert imbalance(body) == pytest.approx(0, abs=1e-9 * np.abs(result.forces).max())


def test_a_joint_of_a_rigid_body_has_the_bodys_force():
    assert re.search(r"P Bx,\w+ .*P By,", written(DECKS / "rigid-bar.yaml", node="B"))


def test_an_equation_acts_with_its_coefficient():
    deck = TRIANGLE | {"equations": [{"terms": [["C", "y", 2], ["B", "x", -1]]}]}
    assert "2 Q 1" in written(deck, node="C")


def test_users_text_stays_text(here):
    invoke("plot", "-", "--view", "free-body", "--node", 5, "-o", "a.svg", stdin=HOSTILE_DECK)
    assert "<i>$\\a$" in svg_texts((here / "a.svg").read_bytes())


@pytest.mark.parametrize(
    ("deck", "choices", "message"),
    [
        (TRIANGLE, {"view": "forces", "node": "A"}, "are for --view free-body"),
        (TRIANGLE, {"node": "A", "element": "AB"}, "one free body"),
        (TRIANGLE, {"node": "Z"}, "no node 'Z'"),
        (TRIANGLE, {"element": "Z"}, "no element 'Z'"),
        (DECKS / "string.yaml", {}, "only on the deformed shape"),
    ],
)
def test_what_cannot_be_drawn_is_refused(deck, choices, message):
    with pytest.raises((ts.TrussError, ValueError), match=message):
        ts.plot(deck, **{"view": "free-body"} | choices)


def test_a_page_draws_the_unknowns_and_other_formats_leave_them_out():
    solution = ts.solve(TRIANGLE)
    result = solution.cases[0]
    work = working_of(solution.model, result.name, result, Algebra())
    blocks = [*HEADINGS, free_body.of_cut(work, [0, 2])]
    (picture,) = re.findall(r'base64,([^"]+)', html.render_html(blocks, 6))
    text = " ".join(svg_texts(base64.b64decode(picture)))
    assert "N AB N BC" in text and "R Ax R Ay" in text and "=" not in text and "By" not in text
    for style in ("text", "markdown", "latex"):
        assert render(blocks, style, 6) == render(HEADINGS, style, 6)


def test_a_diagram_in_symbols_has_no_numbers_from_the_example():
    solution = ts.solve(DECKS / "apex.yaml", symbolic=True)
    result = solution.cases[0]
    work = working_of(solution.model, result.name, result, algebra_of(solution))
    texts = svg_texts(free_body.of_whole(work).draw(6).svg)
    assert {"F", "sqrt(2)*l/2"} <= set(texts)
    assert not any(re.search(r"\d\d|\d\.", text) for text in texts)


@pytest.mark.parametrize(
    ("has_plot", "count", "note"), [(True, 36, "Only 36"), (False, 0, "pip install matplotlib")]
)
def test_a_page_says_once_why_diagrams_are_missing(has_plot, count, note, monkeypatch):
    monkeypatch.setattr(html, "has_extra", lambda _: has_plot)
    page = html.render_html([*HEADINGS, *[Sketch(lambda _: Figure(b"", ""))] * 50], 6)
    assert (page.count("<figure>"), page.count(note)) == (count, 1)


@pytest.mark.parametrize(
    ("view", "way"),
    [("model", [1]), ("forces", [1, 0]), ("deformed", [0, 1]), ("free-body", [3, 4])],
)
def test_a_load_along_a_bar_is_drawn_beside_it(view, way, monkeypatch):
    middles, draw = [], arrows.arrow
    monkeypatch.setattr(
        arrows, "arrow", lambda *own: (middles.append((own[1] + own[2]) / 2), draw(*own))
    )
    deck = {
        "nodes": {at: [at * own for own in way] for at in range(3)},
        "elements": {at: {"nodes": [at - 1, at], "E": 1, "A": 1} for at in (1, 2)},
        "supports": {0: "fixed", 2: "fixed"},
        "loads": {1: way},
    }
    ts.plot(deck, view=view)
    x, y = np.array([*way, 0][:2]) / np.linalg.norm(way)  # the bars start at the sheet's origin
    assert abs(middles[0] @ [-y, x]) >= 8
