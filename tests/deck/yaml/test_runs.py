"""Runs of like rows, in text or in Python data, are read as their rows would be one by one."""

import random
import re

import numpy as np
import pytest

from trusssolve import DeckError, Model
from trusssolve.deck import read_bytes
from trusssolve.deck.yaml import data
from trusssolve.deck.yaml.tree import Rows

BARS = 99
ODD = [0, -1, 3, 2.5, 1e999, None, True, "", "x", "a b", "2*3", "1, 2", "-", [1], {"A": 1}]


def chain():
    return {
        "defaults": {"E": 200},
        "nodes": {node: [node, 0.5 * (node % 2)] for node in range(9)},
        "elements": {bar: {"nodes": [bar - 1, bar], "A": 0.01 * bar} for bar in range(1, 9)},
        "supports": {0: "pin"},
        "loads": {node: {"fx": node, "fy": -1} for node in range(1, 9)},
    }


def outcome(deck):
    try:
        model = Model.from_dict(deck)
    except DeckError as error:
        return error.problems
    arrays = [model.coordinates, model.connectivity, model.area, model.modulus, model.loads]
    arrays += model.source.lines.values()
    return model.nodes, model.elements, model.warnings, repr([it.tolist() for it in arrays])


def damaged(chance):
    deck = chain()
    part = deck[chance.choice(["nodes", "elements", "loads"])]
    while True:
        key = chance.choice(list(part) if isinstance(part, dict) else range(len(part)))
        if not isinstance(part[key], dict | list) or chance.random() < 0.2:
            break
        part = part[key]
    if isinstance(part, dict) and chance.random() < 0.3:
        part[str(chance.choice(ODD))] = part.pop(key)
    else:
        part[key] = chance.choice(ODD)
    return deck


def test_python_data_gives_the_same_model_and_faults_in_runs(monkeypatch):
    blocks = {key.text: value for key, value in data.tree_of(chain()).entries}
    assert all(type(blocks[key].entries[0]) is Rows for key in ("nodes", "elements", "loads"))
    chance = random.Random(0)
    decks = [chain(), *(damaged(chance) for _ in range(200))]
    fast = list(map(outcome, decks))
    monkeypatch.setattr(data, "FEWEST_ROWS", 10**9)
    for deck, found in zip(decks, fast, strict=True):
        assert found == outcome(deck), deck


@pytest.mark.parametrize("label", ["07", "7.0", "+7", "0", str(BARS + 2), str(2**64 + 7)])
def test_a_label_in_a_run_is_text_although_the_nodes_count_up(label):
    nodes = "".join(f"  {node}: [{node}, 0]\n" for node in range(1, BARS + 2))
    bars = "".join(f"  - [{node}, {node + 1}]\n" for node in range(1, BARS + 1))
    text = f"nodes:\n{nodes}elements:\n{bars}"
    ends = read_bytes(text.encode(), "a.yaml").connectivity.tolist()
    assert ends == [[at, at + 1] for at in range(BARS)]
    with pytest.raises(DeckError, match=re.escape(f"names node {label}, which is not defined")):
        read_bytes(text.replace("[7, 8]", f"[{label}, 8]").encode(), "a.yaml")


def test_each_bar_keeps_its_own_numbers_in_the_units_of_the_deck():
    text = "\n".join(
        [
            "units: {length: m, force: kN, stress: GPa, area: mm^2}",
            "sections: {rod: {diameter: 0.02}}",
            "defaults: {section: rod, E: 70}",
            "nodes:",
            *(f"  {node}: [{node}]" for node in range(BARS + 1)),
            "elements:",
            *(f"  - {{nodes: [{at}, {at + 1}], A: {at + 1}, E: 2{at:02}}}" for at in range(BARS)),
        ]
    )
    model = read_bytes(text.encode(), "a.yaml")
    assert model.area.tolist() == [float(f"{at + 1}e-6") for at in range(BARS)]
    assert model.modulus.tolist() == [(200 + at) * 1e6 for at in range(BARS)]
    assert np.isnan(model.inertia).all()
    assert model.source.lines["area"].tolist() == list(range(BARS + 7, 2 * BARS + 7))
    with pytest.raises(DeckError, match=f"{BARS + 13}: A of element 7 must be positive"):
        read_bytes(text.replace("A: 7,", "A: -7,").encode(), "a.yaml")
