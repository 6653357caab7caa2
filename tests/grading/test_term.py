"""What an instructor decides: marks set by hand, lateness, and homework of several problems."""

import csv
from pathlib import Path

import pytest
from helpers import DECKS, edited, invoke

import trusssolve as ts

BRACKET = (DECKS / "bracket.yaml").read_text()
TWO_BAR = (DECKS / "two-bar.yaml").read_text()
WRONG = edited(BRACKET, "2: [2, -3]", "2: [2, 3]")
CANVAS = {
    "leeann_11_901_hw.yaml": BRACKET,
    "leeanna_LATE_12_902_hw.yaml": BRACKET,
    "roybo_13_903_hw.yaml": WRONG,
}
SHEET = """Student,ID,SIS Login ID,Section,HW 1 (7)
Points Possible,,,,10
"Lee, Ann",11,alee,A,
"Lee, Anna",12,alee2,A,
"Roy, Bo",13,broy,A,
"Wu, Cy",14,cwu,A,
"""

pytestmark = pytest.mark.usefixtures("here")


def folder(name, files):
    Path(name).mkdir(exist_ok=True)
    for file, text in files.items():
        Path(name, file).write_text(text)
    return name


def graded(overrides=None, files=CANVAS, **options):
    if overrides:
        Path("mine.csv").write_text(overrides)
        options["overrides"] = "mine.csv"
    return ts.grade(DECKS / "bracket.yaml", folder("download", files), **options)


def scores(book):
    return {mark.student: mark.score for mark in book.marks}


def uploaded(overrides, **options):
    Path("sheet.csv").write_text(SHEET)
    graded(overrides, sheet="sheet.csv", out="out", **options)
    with Path("out/upload.csv").open(newline="") as file:
        return {row[0]: row[-1] for row in list(csv.reader(file))[2:]}


@pytest.mark.parametrize("typed", ["85", "85%", "17/20", '"85,0"'])
def test_a_score_set_by_hand_replaces_the_mark(typed):
    book = graded(f"student,score,comment\nBo Roy,{typed},Seen in class\n")
    assert scores(book) == {"leeann": 100, "leeanna": 100, "roybo": 85}
    assert book.table()["comment"] == ["", "", "Seen in class"]
    assert "Set by hand\nroybo: 85; the work earns" in str(book)


def test_an_override_reaches_its_own_student_and_no_namesake():
    assert uploaded("student,score\nAnn Lee,50\n")["Lee, Anna"] == "10"
    assert uploaded("login,score\nalee2,50\n")["Lee, Anna"] == "5"
    assert scores(graded("id,adjust\n12,-5\n"))["leeanna"] == 95


def test_those_who_handed_in_nothing_can_be_marked_or_excused():
    assert uploaded("student,score\nCy Wu,70\n")["Wu, Cy"] == "7"
    assert uploaded("student,score\nCy Wu,excused\n")["Wu, Cy"] == "EX"


def test_an_excused_mark_is_no_number():
    book = graded("student,score\nBo Roy,EX\n")
    assert "mean 100.0" in str(book)
    assert '"score": null' in book.render("json")


@pytest.mark.parametrize(
    ("overrides", "said"),
    [
        ("student,score\nBo Rey,5\n", "mine.csv:2: 'Bo Rey' is not in this class"),
        ("student,score\nBo Roy,5\nroybo,6\n", "roybo (13) has several rows"),
        ("student,score\nBo Roy,+5\n", "put it in `adjust`"),
        ("student,score\nBo Roy,850\n", "more than the full 100"),
        ("student,score\nBo Roy,8,5\n", "more values than the header"),
        ("student,score\nBo Roy,B+\n", "is no mark"),
        ("student,score,adjust\nBo Roy,5,5\n", "not both"),
        ("student,score\n,5\n", "names no student"),
        ("student,scroe\nBo Roy,5\n", "there is no column score"),
    ],
)
def test_an_override_that_cannot_be_followed_stops_the_run(overrides, said):
    with pytest.raises(ts.DeckError) as error:
        graded(overrides, out="out")
    assert said in str(error.value)
    assert not Path("out").exists()


def test_lateness_costs_its_penalty_unless_it_is_forgiven():
    assert scores(graded(late_penalty="15%"))["leeanna"] == 85
    assert uploaded("student,late\nAnna Lee,no\n", late_penalty=15)["Lee, Anna"] == "10"
    assert scores(graded("student,score\nAnna Lee,90\n", late_penalty=15))["leeanna"] == 90


@pytest.mark.parametrize(
    ("overrides", "who"),
    [
        (None, "1 handed in late"),
        ("student,late\nAnna Lee,no\n", "1 handed in late, and the overrides forgive 1"),
        (
            "student,late\nAnna Lee,no\nBo Roy,yes\n",
            "2 handed in late, and the overrides forgive 1",
        ),
        ("student,late\nBo Roy,no\n", "1 handed in late"),
    ],
)
def test_those_who_are_forgiven_still_count_as_late(overrides, who):
    assert graded(overrides, late_penalty=15).remarks[-1] == f"Lateness costs 15 points; {who}."


def test_a_daily_penalty_counts_each_day_begun():
    times = {"a": "05-17-00-59", "b": "05-17-01-00", "c": "07-18-00-00", "d": "30-09-00-00"}
    files = {f"HW_{who}_attempt_2026-10-{time}_hw.yaml": BRACKET for who, time in times.items()}
    book = graded(files=files, late_penalty="10%/day", due="2026-10-05 17:00")
    assert scores(book) == {"a": 100, "b": 90, "c": 70, "d": 0}


def test_days_that_are_not_known_are_left_to_the_instructor():
    late = graded(late_penalty="10%/day").marks[1]
    assert late.score == 90
    assert "how late it was is not known, so one day is charged" in late.review


@pytest.mark.parametrize(
    "words", [("--late-penalty", "ten"), ("--late-penalty", "101"), ("--due", "2026-10-05")]
)
def test_lateness_that_cannot_be_charged_is_a_usage_error(words):
    result = invoke("grade", DECKS / "bracket.yaml", folder("download", CANVAS), *words)
    assert result.exit_code == 2
    assert words[0] in result.stderr


def test_a_folder_of_keys_gives_one_summed_mark():
    worth = "\ngrading: {{points: {}}}\n".format
    keys = folder("hw3", {"p10.yaml": TWO_BAR + worth(6), "p2.yaml": BRACKET + worth(4)})
    files = {"a_1_11_x.yaml": TWO_BAR, "a_1_12_y.yaml": BRACKET, "b_2_21_x.yaml": TWO_BAR}
    table = ts.grade(keys, folder("download", files)).table()
    assert list(table)[-2:] == ["score:p2", "score:p10"]
    assert (table["score"], table["score:p2"], table["max_score"]) == ([10, 6], [4, 0], [10, 10])
    assert table["findings"][1].startswith("p2: ")


def test_a_key_that_varies_warns_of_a_forgotten_roster():
    key = DECKS / "homework.yaml"
    assert "the key varies P, W, bay and rise" in ts.grade(key, key).warnings[0]


def test_a_username_is_found_when_both_the_roster_and_the_sheet_have_it():
    Path("roster.csv").write_text(SHEET)
    assert uploaded("student,score\nbroy,50%\n", roster="roster.csv")["Roy, Bo"] == "5"


def test_a_name_that_lost_its_accented_letters_is_not_another_s():
    Path("roster.csv").write_text('student,Canvas id\n"García, José",11\n', encoding="utf-8")
    book = graded(files={"garcajos_11_901_hw.yaml": BRACKET}, roster="roster.csv", layout="canvas")
    assert book.table()["review"] == [""]


def test_the_summary_tells_namesakes_apart():
    files = {"leeann_11_901_hw.yaml": BRACKET, "leeann_12_902_hw.pdf": "%PDF"}
    assert "leeann (12): nothing could be marked" in str(graded(files=files, layout="canvas"))


def test_names_with_commas_can_be_told_apart_in_a_list():
    Path("roster.csv").write_text(SHEET)
    book = graded(files=dict(list(CANVAS.items())[:2]), roster="roster.csv")
    assert "Did not hand in: 'Roy, Bo' and 'Wu, Cy'" in str(book)


def test_a_late_form_makes_a_hand_in_late():
    Path("form.csv").write_text("Timestamp,Username,Force in 1\n2026-10-06 09:00,a,5\n")
    files = {"HW_a_attempt_2026-10-05-09-00-00_hw.yaml": BRACKET}
    assert graded(files=files, answers="form.csv", due="2026-10-05").marks[0].late


def test_a_name_that_comes_twice_in_a_form_may_be_two_students():
    Path("form.csv").write_text("Name,Force in 1\nWei Li,5\nWei Li,3\n")
    (mark,) = ts.grade(DECKS / "bracket.yaml", answers="form.csv").marks
    assert any("namesakes" in reason for reason in mark.review)
