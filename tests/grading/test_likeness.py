"""Decks that are too much alike are pointed out, and those of honest students are not."""

import random
from pathlib import Path

import pytest
from helpers import edited, seeds, soak

import trusssolve as ts
from trusssolve.grading.marking import trials

FRAME = """units: {length: m, force: kN}
defaults: {E: 200 GPa, A: 400 mm^2}
nodes: {A: [0, 0], B: [4, 0], C: [0, HEIGHT]}
elements: {AB: [A, B], CB: [C, B]}
supports: {A: pin, C: pin}
loads: {B: [0, LOAD]}
"""
KEY = "# The wall bracket of week three\nparameters: {P: 9, h: 3}\n" + FRAME.replace(
    "HEIGHT", "h"
).replace("LOAD", "-P")
OWN_WORDS = "# checked this twice with my calculator\n"


def deck(load=9, height=3):
    return FRAME.replace("HEIGHT", str(height)).replace("LOAD", str(-load))


def answers(load, height):
    """By the equilibrium of joint B."""
    strut, tie = -load * 4 / height, load * (16 + height**2) ** 0.5 / height
    return (
        f"answers:\n  forces:\n    AB: {strut:.4g}\n    CB: {tie:.4g}\n"
        f"  reactions: {{C: {{ry: {load}}}}}\n"
    )


def graded(decks, numbers=None, **options):
    Path("key.yaml").write_text(KEY)
    Path("class").mkdir()
    for name, text in decks.items():
        Path("class", f"{name}.yaml").write_text(text)
    if numbers:
        rows = "".join(f"{name},{load},{height}\n" for name, (load, height) in numbers.items())
        Path("roster.csv").write_text("student,P,h\n" + rows)
    return ts.grade("key.yaml", "class", roster="roster.csv" if numbers else None, **options)


def facts(decks, numbers=None):
    starts = ("the deck is identical", "the model is the same", "the deck fits", "the answers fit")
    found = {
        mark.student: [text for text in mark.review if text.startswith(starts)]
        for mark in graded(decks, numbers).marks
    }
    return {name: "; ".join(texts) for name, texts in found.items() if texts}


OTHERS = {f"o{number}": deck() for number in range(4)}


@pytest.mark.parametrize(
    "text",
    [
        deck(),
        soak(deck(-9)),
        soak(deck(4.5)),
        soak(deck(0)),
        soak(deck() + answers(9, 3)),
        soak(deck() + answers(-9, 3)),
        soak("# The wall bracket of week three\n" + deck()),
        soak("# A timber balcony, pinned to a wall at nodes 1 and 3.\n" + deck()),
        soak("# TODO: put the loads in below\n" + deck()),
    ],
)
def test_what_honest_students_may_both_type_is_not_pointed_out(text, here):
    assert facts((OTHERS if "#" in text else {}) | {"a": text, "b": text}) == {}


@pytest.mark.parametrize("third", [OWN_WORDS + deck(-9), soak(OWN_WORDS + deck())])
def test_nor_is_a_template_s_comment(third, here):
    assert facts(OTHERS | {"a": OWN_WORDS + deck(), "b": OWN_WORDS + deck(), "c": third}) == {}


@pytest.mark.parametrize(
    ("text", "shared"),
    [
        (OWN_WORDS + deck(), "the comment 'checked this twice with my calculator'"),
        soak(deck(9.37), "the slip in 'loads: {b: [0, -9.37]}'"),
        soak(
            deck() + "answers: {forces: {AB: -13.7}}",
            "the slip in 'answers: {forces: {ab: -13.7}}'",
        ),
        soak(
            deck().replace("AB:", "huey_dewey:").replace("CB:", "louie:"),
            "the labels huey, dewey and louie",
        ),
    ],
)
def test_decks_that_share_what_the_problem_does_not_force(text, shared, here):
    others = {} if "slip" in shared else OTHERS  # among whom a comment or a label is rare
    assert facts(others | {"a": text, "b": "title: Mine\n" + text}) == {
        "a": f"the model is the same as that of b, down to {shared}",
        "b": f"the model is the same as that of a, down to {shared}",
    }


NUMBERS = {"ann": (10, 3), "bob": (14, 2), "cy": (17, 2.5)}
IN_MM = """units: {length: mm, force: N}
defaults: {E: 200000, A: 400}
nodes: {1: [100, 0], 2: [100, 3000], 3: [4100, 0]}
elements: [[3, 2], [3, 1]]
supports: {1: pin, 2: pin}
loads: {3: [0, -10000]}
"""


@pytest.mark.parametrize(
    ("text", "fact"),
    [
        (deck(10, 3), "the deck is identical to that of ann, and fits their numbers"),
        soak(IN_MM, "the deck fits the numbers that were set for ann"),
        soak(
            edited(IN_MM, "2: pin", "2: roller"), "the deck fits the numbers that were set for ann"
        ),
        soak(answers(10, 3), "the answers fit the numbers that were set for ann"),
        soak(deck(14, 2) + answers(10, 3), "the answers fit the numbers that were set for ann"),
    ],
)
def test_a_deck_with_another_student_s_numbers(text, fact, here):
    found = facts({"ann": deck(10, 3), "bob": text, "cy": deck(18, 2.5)}, NUMBERS)
    assert found == {"bob": f"{fact} (P is 10, not 14; h is 3, not 2)"}


def test_numbers_that_a_roster_sets_for_one_problem_of_several_are_told_too(here):
    files = {
        "keys/p1.yaml": KEY,
        "keys/p2.yaml": KEY,
        "class/ann/p1.yaml": deck(10, 3),
        "class/bob/p1.yaml": deck(10, 3),
        "class/bob/p2.yaml": deck(),
        "roster.csv": "student,p1.P,p1.h\nann,10,3\nbob,14,2\n",
    }
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    _, bob = ts.grade("keys", "class", roster="roster.csv").marks
    assert "fits their numbers (P is 10, not 14; h is 3, not 2)" in bob.parts["p1"].review[-1]


def test_the_key_s_own_numbers_name_nobody(here):
    found = facts({"ann": deck(), "bob": deck()}, {"ann": (9, 3), "bob": (14, 3)})
    assert found == {"bob": "the deck fits the numbers of the key as written (P is 9, not 14)"}


def test_likeness_costs_nothing_and_reaches_no_student(here):
    book = graded(OTHERS | {"ann": OWN_WORDS + deck(), "bob": OWN_WORDS + deck()}, out="marks")
    assert {mark.score for mark in book.marks} == {100} and "identical" in book.render("csv")
    assert not any("identical" in page.read_text() for page in Path("marks/feedback").iterdir())


@pytest.mark.parametrize("seed", seeds(1, 8))
def test_in_a_class_only_the_copy_is_named_and_no_deck_is_marked_often(seed, here, monkeypatch):
    chance, marked = random.Random(seed), []
    grid = [(load, height) for load in range(10, 30) for height in (2, 2.5, 3.5)]
    numbers = {f"s{at}": own for at, own in enumerate(chance.sample(grid, 12 + 6 * seed))}
    decks = {
        name: deck(load * chance.choice([1, -1, 1000]) + chance.choice([0, 0, 1]), height)
        for name, (load, height) in numbers.items()
    }
    numbers |= {"ann": (41, 5), "bob": (47, 6)}
    decks |= {"ann": deck(41, 5), "bob": deck(41, 5)}
    mark_read = trials.mark_read
    monkeypatch.setattr(trials, "mark_read", lambda *own: marked.append(1) or mark_read(*own))
    named = facts(decks, numbers)
    assert list(named) == ["bob"] and "that of ann" in named["bob"]
    assert len(marked) <= 2 * len(decks)


def test_a_form_with_another_student_s_answers(here):
    """Ann's load of 10 kN at 3 m gives -40/3 and 50/3."""
    Path("form.csv").write_text("student,force AB,force CB\nann,-13.33,16.67\nbob,-13.33,16.67\n")
    book = graded({"cy": deck(17, 2.5)}, NUMBERS, answers="form.csv")
    reviews = {mark.student: " ".join(mark.review) for mark in book.marks}
    assert "the answers fit the numbers that were set for ann" in reviews["bob"]
    assert "fit" not in reviews["ann"]
