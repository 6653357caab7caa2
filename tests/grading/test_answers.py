"""Hand answers as students write them. By joints, AB = 22.5 kN, AD = -7.5 √13 kN and BD = 0."""

from pathlib import Path

import pytest
from helpers import invoke

import trusssolve as ts

TRUSS = """\
units: {length: m, force: kN}
nodes: {A: [0, 0], B: [3, 0], C: [6, 0], D: [3, 2]}
elements: {AB: [A, B], BC: [B, C], AD: [A, D], DC: [D, C], BD: [B, D]}
supports: {A: pin, C: roller}
"""
LOADED = TRUSS + "loads: {D: [0, -30]}\n"
KEY = LOADED + "grading: {require: {forces: [AB, AD, BD]}}\n"
CASES = TRUSS + "cases: {dead: {loads: {D: [0, -30]}}, wind: {loads: {D: [12, 0]}}}\n"
RIGHT = "answers: {forces: {AB: 22.5, AD: -27.04, BD: 0}}"
pytestmark = pytest.mark.usefixtures("here")


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, "utf-8")


def marked(deck, key=KEY):
    write({"key.yaml": key, "s.yaml": deck})
    return ts.grade("key.yaml", "s.yaml").marks[0]


def share(mark):
    earned, possible = mark.scores["answers"]
    return pytest.approx(earned / possible)


@pytest.mark.parametrize(
    ("answers", "values"),
    [
        ("forces: {AB: 22.5 tension, DA: 27.04 kN compression}", [22.5, -27.04]),
        ("forces: {A-B: 22.5T, F_AD: 27040 N (C), BD: zero-force member}", [22.5, -27.04, 0]),
        ("forces: {ab: [22.5, T], AD: -27.04 C}", [22.5, -27.04]),
        ("forces: {AB: 22,5, AD: 27,04, C}", [22.5, -27.04]),
        ("reactions: {Ay: 15, R_Ax: 0, C: 15}", [15, 0, 15]),
        ("reactions: {A: [3 left, 15 kN ↑], C: 15 down}", [-3, 15, -15]),
        ("BA: 22.5 T, Cy: 15 kN up", [22.5, 15]),
    ],
)
def test_any_deck_may_spell_its_answers_so(answers, values):
    write({"deck.yaml": f"{LOADED}answers: {{{answers}}}"})
    assert [own.value for own in ts.read_deck("deck.yaml").cases[0].answers] == pytest.approx(
        values
    )


@pytest.mark.parametrize(
    "answer", ["AB: -22.5 T", "AB: '1,250'", "AB: dunno", "Ax: 15 up", "AB: 1, BA: 2", "XY: 1"]
)
def test_an_answer_with_no_one_meaning_is_refused(answer):
    write({"deck.yaml": f"{LOADED}answers: {{{answer}}}"})
    with pytest.raises(ts.DeckError):
        ts.read_deck("deck.yaml")


@pytest.mark.parametrize("first", ["AB: dunno", "AB: -22.5 T", "AX: 22.5", "AB: 99", "BC: 22.5"])
def test_an_answer_that_is_unread_wrong_or_missing_is_charged_once(first):
    mark = marked(LOADED + RIGHT.replace("AB: 22.5", first))
    assert (len(mark.findings), share(mark)) == (1, 2 / 3)


def test_a_sign_convention_is_one_fault():
    assert share(marked(LOADED + "answers: {forces: {AB: -22.5, AD: 27.04, BD: 0}}")) == 2 / 3


@pytest.mark.parametrize(
    "text", [RIGHT.replace("answers", "results"), "forces: {AB: 22.5, AD: -27.04, BD: 0}"]
)
def test_answers_under_another_heading_are_found(text):
    mark = marked(LOADED + text)
    assert mark.score == 100 and "read as answers" in mark.notes[0]


@pytest.mark.parametrize("truss", [CASES, ""])
@pytest.mark.parametrize(
    "text",
    ["{dead: {forces: {AB: 22.5}}, wind: {AB: 6}}", "{forces: {dead: {AB: 22.5}, wind: {AB: 6}}}"],
)
def test_answers_at_the_top_may_name_their_cases(truss, text):
    key = CASES + "grading: {require: {forces: [AB]}}"
    assert marked(f"{truss}answers: {text}", key).score == 100


def test_answers_may_come_in_a_file_of_their_own():
    write({"key.yaml": KEY, "dl/s/truss.yaml": LOADED, "dl/s/answers.yaml": RIGHT})
    assert ts.grade("key.yaml", "dl", student="s").marks[0].score == 100


@pytest.mark.parametrize(
    ("loads", "answers", "earned"),
    [
        ("", "AB: 0, AD: 0", 1 / 3),
        ("loads: {A: [0, -30]}", "AB: 0, AD: 0", 1 / 3),
        ("loads: {D: [0, -60]}", "AB: 45, AD: -54.08", 1),
        ("loads: {B: [30, 0]}", "AB: 30, AD: 0", 1),
    ],
)
def test_follow_through_needs_a_real_attempt(loads, answers, earned):
    assert share(marked(f"{TRUSS}{loads}\nanswers: {{forces: {{{answers}, BD: 0}}}}")) == earned


@pytest.mark.parametrize(
    ("deck", "score"),
    [
        (RIGHT, 100),
        (RIGHT[:-1], 100),
        ("name: Jo\nunits: {force: N}\nforces: {BA: 22500, AD: 27.04 kN C, BD: 0}", 100),
        ("answers: {forces: {AB: 22.5, AD: -20}}", 33.33),
    ],
)
def test_a_deck_of_answers_alone_is_marked_on_those(deck, score):
    mark = marked(deck)
    assert (mark.status, mark.score, bool(mark.review)) == ("graded", score, True)


def test_one_answer_is_not_full_marks_where_the_key_requires_none():
    assert marked("answers: {AB: 22.5}", LOADED).score == 20


FORM = """\
Timestamp,Name,Force in AB (N),2. What is the force in member A-D?,Vertical reaction at C,Mood
2026-10-04 21:00,s01,22500,27.04 compression,15 up,fine
2026-10-04 20:00,s01,1,1,1,
2026-10-04 22:00,s02,22.5 kN,,7,
"""


def test_a_form_is_marked_on_its_questions_and_the_latest_row_counts():
    write({"key.yaml": LOADED, "form.csv": FORM})
    book = ts.grade("key.yaml", answers="form.csv")
    assert {mark.student: mark.score for mark in book.marks} == {"s01": 100, "s02": 33.33}
    assert "'Mood'" in book.warnings[-1]
    assert "33.33" in invoke("grade", "key.yaml", "--answers", "form.csv").stdout


def test_a_form_gives_the_answers_of_a_student_who_has_a_deck():
    write({"key.yaml": LOADED, "form.csv": FORM, "dl/s02.yaml": LOADED, "dl/s03.yaml": LOADED})
    marks = {mark.student: mark for mark in ts.grade("key.yaml", "dl", answers="form.csv").marks}
    assert [share(marks[name]) for name in ("s01", "s02", "s03")] == [1, 1 / 3, 0]
    assert ["geometry" in marks[name].scores for name in ("s01", "s02")] == [False, True]


def test_a_form_is_marked_against_each_students_own_numbers_or_not_at_all():
    key = LOADED.replace("-30]}", "-P]}\nparameters: {P: 30}")
    form = "name,AB\ns01,22.5\ns02,45\ns03,22.5\n"
    write({"key.yaml": key, "form.csv": form, "roster.csv": "name,P\ns01,60\ns02,60\n"})
    marks = ts.grade("key.yaml", answers="form.csv", roster="roster.csv").marks
    assert [(it.status, it.score) for it in marks] == [
        ("graded", 0),
        ("graded", 100),
        ("invalid", 0),
    ]


def test_a_forms_headers_name_the_problem_and_the_case():
    form = "name;Problem 1: AB;problem2, wind: force in AB [kN]\ns01;22,5;6\n"
    write({"keys/problem1.yaml": LOADED, "keys/problem2.yaml": CASES, "form.csv": form})
    assert ts.grade("keys", answers="form.csv").marks[0].score == 200


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("name,Q1\na,1\n", "names a result"),
        ("AB,AD\n1,1\n", "student"),
        ("name,AB,BA\n", "same"),
        ("name,AB,AD,BD (mm)\n", "requires the force in element BD"),
    ],
)
def test_a_form_that_cannot_be_marked_stops_the_run(form, words):
    write({"key.yaml": KEY, "form.csv": form})
    with pytest.raises(ts.DeckError, match=words):
        ts.grade("key.yaml", answers="form.csv")


@pytest.mark.parametrize(
    "title", ["AB [N]", "Q3: Member BA, N", "1. Force in AB in N (tension positive)", "AB newtons"]
)
def test_a_columns_unit_is_found_wherever_its_header_has_it(title):
    write({"key.yaml": LOADED, "form.csv": f'name,"{title}"\ns01,22500 T\n'})
    assert ts.grade("key.yaml", answers="form.csv").marks[0].score == 100
