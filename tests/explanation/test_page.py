"""The worked solution as a page: its symbols are math, and its labels are text."""

import base64
import re

import pytest
from helpers import DECKS, svg_texts

import trusssolve as ts
from trusssolve.typeset import html


def braced(corner="D", diagonal="AC"):
    """A panel with two redundants, one of them a reaction."""
    sides = [["A", "B"], ["B", "C"], ["C", corner], [corner, "A"], ["B", corner]]
    return {
        "defaults": {"E": 200, "A": 3},
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [4, 3], corner: [0, 3]},
        "elements": {f"m{at}": ends for at, ends in enumerate(sides)} | {diagonal: ["A", "C"]},
        "supports": {"A": "pin", corner: "pin"},
        "loads": {"B": [0, -5]},
    }


def body(deck, **choices):
    return ts.explain(deck, **choices).render("html").partition("<body>")[2]


def pictures(page):
    return [svg_texts(base64.b64decode(own)) for own in re.findall(r'base64,([^"]+)', page)]


@pytest.fixture
def undrawn(monkeypatch):
    monkeypatch.setattr(html, "has_extra", lambda _: False)


@pytest.mark.parametrize(
    ("deck", "choices"),
    [
        (braced(), {}),
        (braced(), {"method": "force"}),
        (braced(), {"method": "virtual-work", "node": "B"}),
        (DECKS / "balcony.yaml", {"method": "joints"}),
        (DECKS / "balcony.yaml", {"method": "sections", "element": 2}),
    ],
)
def test_no_symbol_is_left_raw(deck, choices, undrawn):
    assert not re.findall(r"\w+_\w+|\w\^T|\b[NnX]\d\b", body(deck, **choices))


def test_a_label_in_a_subscript_is_escaped(undrawn):
    page = body(braced(corner="<b>"), method="force")
    assert "<td><var>R</var><sub>&lt;b&gt;x</sub></td>" in page and "<b>" not in page
    assert "flexibility <var>f</var><sub>ij</sub> is" in page


@pytest.mark.parametrize("label", ["R_Ax", "f_ij", "n1", "X1 top", "tie_2"])
def test_a_label_that_looks_like_a_symbol_stays_text(label, undrawn):
    page = body(braced(diagonal=label), method="force")
    assert f"<td>{label}</td>" in page and "<td><var>R</var><sub>Ay</sub></td>" in page


def test_step_1_draws_the_truss_with_the_names_that_the_method_uses():
    deck = braced() | {"elements": [["A", "B"], ["B", "C"], ["C", "D"], ["A", "C"]]}
    (by_label,) = pictures(body(deck, step=1))
    (by_joints,) = pictures(body(deck, method="joints", step=1))
    assert "(4)" in by_label and "(AC)" in by_joints
    assert not pictures(body(deck, step=2))
