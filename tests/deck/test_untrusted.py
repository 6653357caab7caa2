"""Any bytes give a model or a deck error, and the fast paths give what the general ones do."""

import random
import re
from contextlib import suppress

import numpy as np
import pytest
from helpers import BALCONY, BALCONY_INP, DECKS, edited, read, refusal, seeds

from benchmarks import structures
from trusssolve import DeckError, TrussError, solve
from trusssolve.deck import bounds
from trusssolve.deck.yaml import rows
from trusssolve.model import PROPERTIES

RICH_INP = """*Parameter
a = 2.
*Part, name=P
*Node
1, 0, 0
3, 4, 0
4, 2, 3
*Ngen, nset=L
1, 3, 1
*Element, type=T2D2, elset=E
1, 1, 2
11, 1, 4
12, 2, 4
13, 3, 4
*Elgen, elset=E
1, 2, 1, 1
*Nset, nset=N, generate
1, 4, 1
*Solid Section, elset=E, material=M
<a>
*End Part
*Assembly, name=A
*Instance, name=I, part=P
1, 0, 0
0, 0, 0, 0, 0, 1, 30
*End Instance
*Nset, nset=R, instance=I
3
*Transform, nset=R, type=R
1, 1, 0, -1, 1, 0
*Equation
2
I.2, 1, 1., I.2, 2, 2.
*End Assembly
*Material, name=M
*Elastic
1e6, 0.3
*Density
1
*Expansion
1e-5
*Amplitude, name=A
0, 0, 1, 2
*Initial Conditions, type=stress
I.E, 1
*Boundary
I.1, PINNED
R, 2, 2, 0.001
*Step
*Static
1, 1
*Cload, amplitude=A
I.4, 2, -5
*Dload
I.E, GRAV, 10, 0, -1, 0
*Temperature
I.N, 5
*End Step
"""
SAMPLES = [
    RICH_INP,
    RICH_INP,
    RICH_INP,
    BALCONY_INP,
    *(path.read_text() for path in sorted(DECKS.rglob("*.yaml"))),
]
ODDITIES = [
    *"[]{}:,#*&!'\"\n\t -=<>.",
    "",
    "0",
    "-1",
    "1e308",
    "1e-320",
    "nan",
    "999999999",
    "1,5",
    "9" * 30,
    "é",
    "\x01",
    "²",
    "٣",
    "[]",
    "{}",
    "all",
    "<<",
    "~",
    "*END STEP\n",
]


def mutated(text, chance):
    for _ in range(chance.choice((1, 1, 2, 3))):
        pieces = (
            re.findall(r"[\w.]+|.", text, re.S)
            if chance.random() < 0.75
            else text.splitlines(keepends=True)
        )
        at = chance.randrange(len(pieces))
        pieces[at] = chance.choice(
            [
                chance.choice(ODDITIES),
                chance.choice(ODDITIES),
                chance.choice(pieces),
                pieces[at] * 2,
                "",
            ]
        )
        text = "".join(pieces)
    return text


@pytest.mark.parametrize("seed", seeds(2, 12))
def test_damaged_decks_give_results_or_an_error_of_ours(seed):
    chance, solved = random.Random(seed), 0
    for _ in range(500):
        with suppress(TrussError):
            solution = solve(read(mutated(chance.choice(SAMPLES), chance)))
            assert all(np.isfinite(case.forces).all() for case in solution.cases)
            solved += 1
    assert solved > 20


@pytest.mark.parametrize("name", ["a.yaml", "a.inp", "a"])
def test_any_bytes(name):
    chance = random.Random(name)
    for _ in range(100):
        codes = [chance.randrange(chance.choice((128, 256, 0x3000, 0x110000))) for _ in range(40)]
        text = "".join(map(chr, codes[: chance.randrange(40)]))
        encoding = chance.choice(("utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-32"))
        for data in (chance.randbytes(chance.randrange(60)), text.encode(encoding, "replace")):
            with pytest.raises(DeckError):
                read(data, name)


def outcome(text, name):
    try:
        model = read(text, name)
    except DeckError as error:
        return str(error)
    case = model.cases[0]
    arrays = [
        model.coordinates,
        model.connectivity,
        case.loads,
        case.supports.held,
        *(getattr(model, part) for part in PROPERTIES),
    ]
    arrays += [*model.source.lines.values(), *case.lines.values()]
    return (
        model.title,
        model.nodes,
        model.elements,
        model.warnings,
        [np.nan_to_num(array, nan=-7).tolist() for array in arrays],
    )


PRATT = structures.pratt(4)  # short, so that few mutations reach every part of it
PRATT.loads[:8, 1] = -1  # enough rows for the fast path
STYLES = [
    PRATT.as_yaml(),
    PRATT.as_yaml().replace(", ", ","),
    re.sub(r"  \d+: (\[\d+, \d+\])", r"  - \1", PRATT.as_yaml()),
    re.sub(r"(\d): (\[\d+, \d+\])", r"\1: {nodes: \2, A: 0.0\g<1>5}", PRATT.as_yaml()).replace(
        "[0.0, -1.0]", "{fy: -1}"
    ),
    "title: |\n" + "  1: [2, 3]\n" * 8 + PRATT.as_yaml(),
]


@pytest.mark.parametrize("style", range(len(STYLES)))
def test_the_yaml_fast_path_changes_nothing(style, monkeypatch):
    chance = random.Random(style)
    monkeypatch.setattr(rows, "SHORT_DECK", 0)
    assert len(rows._lift(STYLES[style])[1]) >= 3
    decks = [STYLES[style], *(mutated(STYLES[style], chance) for _ in range(120))]
    fast = [outcome(text, "a.yaml") for text in decks]
    monkeypatch.setattr(rows, "SHORT_DECK", 10**9)
    for text, found in zip(decks, fast, strict=True):
        assert found == outcome(text, "a.yaml"), text


def test_the_inp_fast_path_changes_nothing(monkeypatch):
    chance = random.Random(0)
    decks = [mutated(PRATT.as_inp(), chance) for _ in range(320)]
    fast = [outcome(text, "a.inp") for text in decks]
    monkeypatch.setattr("trusssolve.deck.inp.blocks._plain_numbers", lambda *_: None)
    for text, found in zip(decks, fast, strict=True):
        assert found == outcome(text, "a.inp"), text


def test_one_odd_row_leaves_the_others_on_the_fast_path():
    text = edited(structures.pratt(400).as_yaml(), "[30.0, 0.0]", "[10*3, 0]  # odd")
    assert sum(run.size for run in rows._lift(text)[1].values()) == 801 + 1601 + 399


ALIASES = "a0: &a0 [1, 1]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)
CHAIN = (
    "parameters:\n"
    + "".join(f"  p{n}: p{n + 1}\n" for n in range(500))
    + "  p500: 1\nnodes: {1: p0}\n"
)
SETS = "".join(
    f"*NSET, NSET=S{n}\n" + "1\n" * 50 + (f"S{n - 1}\n" if n else "") for n in range(400)
)


@pytest.mark.parametrize(
    "text",
    [
        "nodes: " + "[" * 100_000,
        ALIASES + BALCONY,
        CHAIN,
        edited(BALCONY, "500", "10^10^10"),
        edited(
            BALCONY,
            "loads:\n  4: [0, -P]\n  5: [0, -P]",
            "cases:\n" + "".join(f"  c{n}: {{}}\n" for n in range(bounds.CASES + 1)),
        ),
        edited(BALCONY_INP, "*NSET", "*ELGEN\n6, 99999, 1, 1, 99999, 1, 100000\n*NSET"),
        edited(BALCONY_INP, "*NSET", "*NODE\n900000000, 1, 1\n*NGEN\n5, 900000000\n*NSET"),
        edited(BALCONY_INP, "*NSET", SETS + "*NSET"),
    ],
    ids=["nesting", "aliases", "parameters", "powers", "cases", "ELGEN", "NGEN", "sets"],
)
def test_limits(text):
    assert "limit" in refusal(text)


def test_a_very_long_line_is_tidied_in_linear_time():
    assert "nodes must be a mapping" in refusal("nodes: 'a'\n# " + "a:b," * 500_000)
    assert "cannot read" in refusal("nodes: " + "a:b," * 200_000)


def test_the_docs_give_the_limits():
    page = (DECKS.parent / "docs" / "limits.md").read_text()
    numbers = {
        name: value
        for name, value in vars(bounds).items()
        if name.isupper() and isinstance(value, int)
    }
    numbers["FILE_BYTES"] //= 2**20
    assert [name for name, value in numbers.items() if f"| {value:,}" not in page] == []
