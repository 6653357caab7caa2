"""Which of a student's files is marked for which problem."""

import io
import zipfile
from datetime import datetime

import pytest
from helpers import edited, soak

from trusssolve.deck import read_bytes
from trusssolve.grading.answer_key import AnswerKey
from trusssolve.grading.choosing.file_names import are_versions, is_named_for
from trusssolve.grading.intake.folders_and_zips import Entry
from trusssolve.grading.intake.people import Student
from trusssolve.grading.intake.submission import Handed, submission_of
from trusssolve.grading.marking.untrusted import mark_submission

FRAME = """units: {length: m, force: kN}
defaults: {E: 200 GPa, A: 400 mm^2}
nodes: {A: [0, 0], B: [2, 0], C: [0, 1.5]}
elements: [[A, B], [C, B]]
supports: {A: pin, C: pin}
"""
DOWN, SIDE = "loads: {B: [0, -9]}\n", "loads: {B: [4, 0]}\n"
BRACKET, PUSHED, UPWARD = FRAME + DOWN, FRAME + SIDE, FRAME + "loads: {B: [0, 9]}\n"
BOTH = FRAME + "cases:\n  down:\n    " + DOWN + "  side:\n    " + SIDE
TYPO = edited(BRACKET, "nodes: {A: [0, 0]", "nodes: }}{A: [0, 0]")
ROOF = """units: {length: ft, force: kip}
defaults: {E: 1600 ksi, A: 5 in^2}
nodes: {1: [0, 0], 2: [10, 0], 3: [20, 0], 4: [10, 4]}
elements: [[1, 2], [2, 3], [1, 4], [4, 3], [2, 4]]
supports: {1: pin, 3: roller}
loads: {4: [0, -2]}
"""


def marked(keys, files, *, on_days=False):
    """`files` are in the order in which they were handed in."""
    handed = [
        Handed(
            Entry(
                (name,),
                name,
                at,
                lambda _, own=own: own.encode() if hasattr(own, "encode") else own,
            ),
            name,
            sent=datetime(2026, 3, at) if on_days else None,
        )
        for at, (name, own) in enumerate(files.items(), 1)
    ]
    keys = [AnswerKey(read_bytes(text.encode(), f"{name}.yaml")) for name, text in keys.items()]
    return mark_submission(keys, ((), submission_of(Student("s"), handed)))


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return stream.getvalue()


def one(key, files, **options):
    return marked({"key": key}, files, **options)[0]


@pytest.mark.parametrize(
    "files",
    [
        {"a.yaml": BRACKET, "b.yaml": ROOF},
        soak({"b.yaml": ROOF, "a.yaml": BRACKET}),
        soak({"hw-1.yaml": BRACKET, "hw-2.yaml": ROOF}),
        soak({"problem1.yaml": BRACKET, "problem2.yaml": PUSHED}),
        soak({"q1/truss.yaml": BRACKET, "q2/truss.yaml": TYPO}),
    ],
)
def test_a_deck_for_another_problem_is_passed_over(files):
    mark = one(BRACKET, files)
    assert (mark.score, files[mark.file], list(mark.review)) == (100, BRACKET, [])
    assert all(name in mark.notes[0] for name in files)


@pytest.mark.parametrize("latest", [UPWARD, soak(TYPO), soak(ROOF)])
@pytest.mark.parametrize(
    "names", [("hw", "hw-1"), soak(("hw_v1", "hw_v2")), soak(("hw draft", "hw final"))]
)
def test_an_earlier_version_never_beats_the_latest(names, latest):
    first, second = (f"{name}.yaml" for name in names)
    assert one(BRACKET, {first: BRACKET, second: latest}).file == second


@pytest.mark.parametrize("latest", [UPWARD, soak(TYPO), soak(ROOF)])
def test_nor_does_an_earlier_attempt_under_another_name(latest):
    assert one(BRACKET, {"a.yaml": BRACKET, "b.yaml": latest}, on_days=True).file == "b.yaml"


def test_a_better_deck_that_may_not_be_an_earlier_attempt_is_left_for_review():
    mark = one(BRACKET, {"a.yaml": BRACKET, "b.yaml": UPWARD})
    assert "b.yaml was marked as the latest, but a.yaml would score 100" in mark.review
    assert not one(BRACKET, {"a.yaml": BRACKET, "a-1.yaml": UPWARD}).review


def test_cases_in_a_file_each_need_not_share_labels_or_units():
    other = """units: {length: mm, force: N}
defaults: {E: 200000, A: 400}
nodes: {7: [2000, 0], 8: [0, 0], 9: [0, 1500]}
elements: [[9, 7], [8, 7]]
supports: {8: pin, 9: pin}
loads: {7: [4000, 0]}
"""
    mark = one(BOTH, {"a.yaml": BRACKET, "b.yaml": other})
    assert mark.score == 100 and "a.yaml and b.yaml hold different load cases" in mark.notes[-1]


def test_a_slip_in_every_case_s_file_is_charged_once():
    def soft(text):
        return edited(text, "200 GPa", "20 GPa")

    apart = one(BOTH, {"a.yaml": soft(BRACKET), "b.yaml": soft(PUSHED)})
    assert apart.score == one(BOTH, {"a.yaml": soft(BOTH)}).score
    assert [own.item for own in apart.findings].count("properties") == 1
    half = one(BOTH, {"a.yaml": soft(BRACKET), "b.yaml": PUSHED})
    assert half.score == pytest.approx((apart.score + 100) / 2, abs=0.01)
    assert half.findings[0].message.startswith("in a.yaml, line 2: ")


@pytest.mark.parametrize("earlier", [BOTH, soak(BRACKET)])
def test_an_earlier_attempt_does_not_supply_cases(earlier):
    alone = one(BOTH, {"b.yaml": UPWARD})
    assert one(BOTH, {"a.yaml": earlier, "b.yaml": UPWARD}).score == alone.score


def test_a_combination_may_have_a_file_of_its_own():
    key = BOTH + "combinations: {all: {down: 2, side: 1}}\n"
    files = {"a.yaml": BRACKET, "b.yaml": PUSHED}
    assert one(key, files).score < 100
    assert one(key, files | {"c.yaml": FRAME + "loads: {B: [4, -18]}"}).score == 100


HOMEWORK = {"p1": BRACKET, "p2": PUSHED, "p3": ROOF}


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"x": ROOF, "y": PUSHED, "z": BRACKET}, ["z", "y", "x"]),
        soak({"p1": PUSHED, "p2": BRACKET}, ["p2", "p1", None]),
        soak({"x": BRACKET}, ["x", None, None]),
        soak({"q1": BRACKET, "q2": UPWARD, "q3": TYPO}, ["q1", "q2", "q3"]),
        soak({"x": BRACKET, "y": FRAME + "loads: {B: [0, -4]}"}, ["x", "y", None]),
        soak({"x": BRACKET, "x-1": UPWARD}, ["x-1", None, None]),
        soak({"hw": BRACKET, "hw-1": ROOF}, ["hw", None, "hw-1"]),
        soak({"x": BOTH}, ["x", "x", None]),
    ],
)
def test_each_problem_of_a_homework_gets_its_own_deck(files, expected):
    marks = marked(HOMEWORK, {f"{name}.yaml": text for name, text in files.items()})
    assert [None if own.status == "missing" else own.file[:-5] for own in marks] == expected


def test_a_deck_that_fits_no_problem_is_left_for_review():
    _, roof = marked({"p1": BRACKET, "p3": ROOF}, {"x.yaml": BRACKET, "y.yaml": "nodes: }\nbars:"})
    assert (roof.status, roof.score) == ("missing", 0) and "y.yaml" in roof.review[0]


def test_a_deck_includes_the_files_of_its_own_zip():
    files = {
        name: zipped({"deck.yaml": FRAME + "loads: loads.csv", "loads.csv": f"node,fx,fy\n{row}\n"})
        for name, row in (("a.zip", "B,0,-9"), ("b.zip", "B,4,0"))
    }
    assert [own.score for own in marked({"p1": BRACKET, "p2": PUSHED}, files)] == [100, 100]


def test_the_limit_of_time_is_on_the_whole_hand_in(monkeypatch):
    monkeypatch.setattr("trusssolve.grading.marking.untrusted.SECONDS", 0)
    mark = one(BRACKET, {f"{number}.yaml": BRACKET for number in range(25)})
    assert mark.status == "invalid"
    assert list(mark.review) == [
        "only the latest 20 of 25 decks were looked at",
        "not every deck could be looked at within the limit of time",
    ]


def test_what_names_say():
    assert are_versions("old/hw.yaml", "HW (2).inp") and not are_versions("hw1.yaml", "hw2.yaml")
    assert is_named_for("hw3_q2-1.yaml", "problem2") and is_named_for("my_crane.inp", "crane")
    assert not is_named_for("hw2_q1.yaml", "problem2") and not is_named_for("a_v2.yaml", "p2")


def test_the_limits_of_size_leave_out_the_oldest_files(monkeypatch):
    monkeypatch.setattr("trusssolve.grading.intake.submission.STUDENT_FILES", 2)
    mark = one(BRACKET, {"a.yaml": UPWARD, "b.txt": "", "c.png": "", "d.yaml": BRACKET})
    assert (mark.file, mark.score) == ("d.yaml", 100) and "limit of 2 files" in mark.review[0]


def test_zips_count_together_however_well_they_pack(monkeypatch):
    monkeypatch.setattr("trusssolve.grading.intake.submission.STUDENT_ZIP_BYTES", 100)
    mark = one(BRACKET, {f"{name}.zip": zipped({"hw.yaml": BRACKET}) for name in "ab"})
    assert mark.file == "b.zip/hw.yaml" and "MiB of zips" in mark.review[0]


def test_a_draft_is_earlier_whatever_its_date():
    assert one(BRACKET, {"hw.yaml": BRACKET, "hw_old.yaml": UPWARD}).file == "hw.yaml"


# By the equilibrium of joint B, and of the roof's apex.
OF_BRACKET = "answers: {forces: {1: -12, 2: 15}}"
OF_ROOF = "answers: {forces: {1: 2.5, 2: 2.5, 3: -2.693, 4: -2.693, 5: 0}}"


def test_decks_of_answers_alone_go_to_the_problems_that_they_answer():
    marks = marked({"p1": BRACKET, "p3": ROOF}, {"x.yaml": OF_ROOF, "y.yaml": OF_BRACKET})
    assert [(own.file, own.score) for own in marks] == [("y.yaml", 100), ("x.yaml", 100)]


def test_a_file_of_answers_beside_a_deck_is_part_of_it():
    wrong = edited(OF_BRACKET, "15", "19")
    files = {"q1.yaml": BRACKET, "q1 answers.yaml": wrong, "q3.yaml": ROOF}
    first, second, third = marked(HOMEWORK, files)
    assert (first.file, [own.item for own in first.findings]) == ("q1.yaml", ["answers"])
    assert (second.status, third.score) == ("missing", 100)


@pytest.mark.parametrize("between", ["---\n", "\n"])
def test_two_decks_in_one_file_are_marked_apart(between):
    text = BRACKET + between + edited(ROOF, "[0, -2]", "[0, 2]")
    first, second = marked({"bracket": BRACKET, "roof": ROOF}, {"hw.yaml": text})
    assert (first.score, first.review) == (100, ["hw.yaml was read as 2 decks"])
    assert second.findings[0].message.startswith(f"line {len(text.splitlines())}: the load at")


def test_answers_in_a_text_file_are_marked_however_they_are_rounded_off():
    key = ROOF + "grading: {require: {reactions: {3: [ry]}}}\n"
    assert one(key, {"hw.txt": "answers:\n  ry at 3: about 1 kip.\n"}).score == 100


def test_what_cannot_be_read_is_left_for_review():
    assert "only scan.pdf" in one(ROOF, {"scan.pdf": "%PDF"}).review[0]
    mark = one(ROOF, {"hw.yaml": ROOF + "answers: {forces: {1: see my notes}}\n"})
    assert mark.review == ["an answer cannot be read, and earns nothing"]


def test_answers_may_be_written_as_equations():
    key = ROOF + "grading: {require: {forces: [1, 5]}}\n"
    assert one(key, {"hw.yaml": ROOF + "Answers:\n  F1 = 2.5 kip (T)\n\n  F5=0\n"}).score == 100


def test_one_file_of_answers_for_two_problems_is_left_for_review():
    keys = {"bracket": BRACKET, "roof": ROOF + "grading: {require: {forces: [1, 2]}}\n"}
    bracket, _ = marked(keys, {"hw.yaml": "answers: {forces: {1: 2.5, 2: 2.5, AB: 7}}\n"})
    assert bracket.review == ["this problem earns 0, but hw.yaml may have answers to it too"]
