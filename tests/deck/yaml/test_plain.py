"""The short way to read plain YAML gives just what libyaml gives."""

import random

import pytest
from helpers import BALCONY, DECKS, process, seeds

from trusssolve.deck.yaml.libyaml import parse_fully
from trusssolve.deck.yaml.plain import parse_plain

SAMPLES = [path.read_text() for path in sorted(DECKS.glob("*.yaml"))]
PIECES = [
    *" \n-:,#[]{}&*!|>'\"%@?.+(1a",
    ": ",
    ", ",
    "- ",
    "\n  ",
    " #",
    "---",
    "...",
    "<<",
    "",
    "é",
]


@pytest.mark.parametrize("seed", seeds(1, 40))
def test_damaged_decks_read_the_same_or_are_left_to_libyaml(seed):
    chance, taken = random.Random(seed), 0
    for _ in range(600):
        text = chance.choice(SAMPLES)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(PIECES) + text[at + chance.randint(0, 2) :]
        if tree := parse_plain(text, 1, {}):
            assert repr(tree) == repr(parse_fully(text, 1, {})), text
            taken += 1
    assert taken > 30


@pytest.mark.parametrize("seed", seeds(1, 40))
def test_damaged_brackets_on_one_line_read_the_same_or_are_left_to_libyaml(seed):
    chance, taken = random.Random(seed), 0
    for _ in range(600):
        text = "[{nodes: [1, -2], A: 3 in^2}, {E: 2*(a + 1)}]"
        at = chance.randrange(len(text))
        text = text[:at] + chance.choice(PIECES) + text[at + chance.randint(0, 2) :]
        if tree := parse_plain(text, 0, {}):
            assert repr(tree) == repr(parse_fully(text, 0, {})), text
            taken += 1
    assert taken > 30


def test_the_balcony_needs_no_pyyaml():
    done = process("run", "-", input=BALCONY.encode(), environment={"PYTHONPROFILEIMPORTTIME": "1"})
    assert b"-88.3883" in done.stdout and b" yaml\n" not in done.stderr
