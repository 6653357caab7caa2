"""The platforms' grade sheets."""

import csv
import html
import io
import random
from pathlib import Path

import pytest
from helpers import BALCONY, DECKS, as_json, edited, seeds

from trusssolve.deck.tables.spreadsheet import spreadsheet_of
from trusssolve.errors import DeckError
from trusssolve.grading.findings import Finding, Mark
from trusssolve.grading.intake.people import (
    BRIGHTSPACE,
    CANVAS,
    GROUP,
    LOGIN,
    PARTICIPANT,
    Person,
    Student,
)
from trusssolve.grading.intake.submission import Submission
from trusssolve.grading.sheets import GradeSheet
from trusssolve.grading.sheets.comments import renewed
from trusssolve.grading.sheets.status import lateness_in

SLIP = "line 7: the load at node B points up, but should point down"
MOODLE = (
    "Identifier,Full name,Status,Group,Grade,Maximum grade,Grade can be changed,"
    "Last modified (grade),Feedback comments"
)
BLACKBOARD = "Last Name,First Name,Username,Total [Total Pts: up to 30 Score] |1,"
BRIGHTSPACE_ITEM = "HW1 Points Grade <Numeric MaxPoints:20 Weight:5>,End-of-Line Indicator\n"


def mark(name, identifier="", kind="", score=65, **more):
    findings = [Finding("loads", "a slip", SLIP, SLIP)] * (score < 100)
    scores = {"loads": (score, 100)}
    return Mark(
        name, f"{name}.yaml", "graded", 100, scores, findings, (), identifier, kind=kind
    )._replace(**more)


def absent(name, **more):
    return Mark(name, "", "missing", 100, **more)


def sheet(text, column=None):
    data = text.encode() if isinstance(text, str) else text
    return GradeSheet(spreadsheet_of(data, "sheet.csv").in_rows(), column)


def rows_of(filled):
    return list(csv.reader(io.StringIO(filled.text)))[1:]


def canvas(*grades, maximum="10.00"):
    rows = [f"s{at},{100 + at},L1,{grade},80" for at, grade in enumerate(grades, 1)]
    top = ["Student,ID,Section,HW1 (501),Current Score (2026)", ",,,Manual Posting,"]
    return "\n".join([*top, f"    Points Possible,,,{maximum},(read only)", *rows])


def worksheet(*rows):
    blank = {"status": "Submitted for grading", "group": "", "grade": "", "open": "Yes"}
    line = 'Participant {at},s{at},{status},{group},{grade},10.00,{open},-,"{comment}"'
    lines = [line.format(at=at, **blank | {"comment": ""} | row) for at, row in enumerate(rows, 1)]
    return "\n".join([MOODLE, *lines])


def test_an_excused_mark_is_kept_and_every_other_change_is_listed():
    marks = [mark(f"s{at}", str(100 + at), CANVAS) for at in range(1, 7)]
    marks[0] = marks[0]._replace(override=90.0)
    filled = sheet(canvas("EX", "9.50", "6.50", "", "B+", "N/A")).filled(marks)
    assert [row[3] for row in rows_of(filled)[2:]] == ["EX", "6.5", "6.50", "6.5", "6.5", "N/A"]
    assert filled.changes == ["s2: 9.50 becomes 6.5", "s5: B+ becomes 6.5"]
    excused, changed, not_theirs = filled.warnings
    assert "kept for s1 (9 here)" in excused and "s2 and s5" in changed and "s6" in not_theirs


def test_who_handed_in_nothing_gets_only_what_the_instructor_set():
    marks = [absent("s1"), absent("s2", override=50.0), absent("s3", override="excused")]
    assert [row[3] for row in rows_of(sheet(canvas("7", "", "")).filled(marks))[2:]] == [
        "7",
        "5",
        "EX",
    ]
    filled = sheet(worksheet({}, {}, {"grade": "4.00"})).filled(marks)
    assert [row[4] for row in rows_of(filled)] == ["", "5", "4.00"]
    assert "excuse s3 in Moodle" in filled.warnings[-1]


@pytest.mark.parametrize(
    ("maximum", "grade"), [('"1,000.00"', "650"), ('"2,50"', "1,62"), ("5", "3.25")]
)
def test_marks_are_on_the_sheets_scale_and_with_its_decimal_mark(maximum, grade):
    filled = sheet(canvas("", maximum=maximum)).filled([mark("s1")])
    assert (rows_of(filled)[2][3], filled.warnings) == (grade, [])


def test_a_sheet_without_a_maximum_says_so():
    filled = sheet(canvas("", maximum="")).filled([mark("s1")])
    assert rows_of(filled)[2][3] == "65" and "no maximum" in filled.warnings[0]


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        (canvas(""), "ID", "no column 'ID' that takes marks"),
        (canvas(""), "Current Score (2026)", "('HW1')"),
        (canvas("") + ",1", None, "sheet.csv:4: this row has more cells"),
        ("Student,ID,Section,HW (1),HW (2)\ns1,1,A,,", "HW", "'HW (1)' or 'HW (2)'"),
        (worksheet({}), "Maximum grade", "('Grade')"),
        (BLACKBOARD + "HW [Total Pts: 10 Percentage] |2\nA,B,ab,,", None, "display to Score"),
        ("Username,HW Grade Symbol,End-of-Line Indicator\n#a,,#", None, "no Points Grade"),
        pytest.param("ID" + ",a" * 2500 + "\nP 1" * 2500, None, "limit of", id="vast"),
        ("name,mark\nAnn,3", None, "not a grade sheet"),
    ],
)
def test_a_sheet_or_column_that_cannot_take_marks_is_refused(text, column, words):
    with pytest.raises(DeckError) as raised:
        sheet(text, column)
    assert words in str(raised.value)


def test_a_groups_mark_goes_to_its_members_and_not_to_the_participant_with_its_number():
    teams = sheet(worksheet(*({"group": f"Team {name}"} for name in "ABBA")))
    marks = [mark("Team A", "3", GROUP, 100), mark("Team B", "4", GROUP)]
    assert [row[4] for row in rows_of(teams.filled(marks))] == ["10", "6.5", "6.5", "10"]
    marks.append(absent("s3", override=20.0))
    assert [row[4] for row in rows_of(teams.filled(marks))] == ["10", "6.5", "2", "10"]
    [told] = teams.informed([Submission(marks[0].author, "")])
    assert told.notes == ["the group's mark goes to s1 and s4"]
    with pytest.raises(DeckError, match="no mark can be placed"):
        sheet(worksheet({}, {}, {}, {})).filled([mark("Team A", "3", PARTICIPANT)])


def test_a_row_that_two_marks_fit_gets_neither():
    filled = sheet(canvas("", "")).filled([mark("s1"), mark("S1"), mark("s2"), mark("x")])
    assert [row[3] for row in rows_of(filled)[2:]] == ["", "6.5"]
    assert "no row for x" in filled.warnings[0] and "s1.yaml and S1.yaml" in filled.warnings[1]


def test_what_moodle_would_drop_or_still_waits_for_is_told():
    filled = sheet(worksheet({"open": "No"}, {}, {})).filled(
        [mark("s1"), mark("s2", override=110.0)]
    )
    assert [row[4] for row in rows_of(filled)] == ["", "11", ""]
    locked, above, waiting = filled.warnings
    assert "locked for s1" in locked and "s2 (11 here)" in above and "for s3" in waiting


@pytest.mark.parametrize("title", ["Grade,Scale", "Arviointi,Asteikko"])
def test_a_scale_gets_no_number(title):
    text = f'ID,Name,Status,{title},Muokattu,Palaute\nParticipant 1,s1,ok,Pass,"Fail\nPass",-,'
    filled = sheet(text).filled([mark("s1", "1", PARTICIPANT)])
    [row] = rows_of(filled)
    assert row[3:5] == ["Pass", "Fail\nPass"] and "Score: 65 out of 100." in row[6]
    assert "a scale ('Fail' and 'Pass')" in filled.warnings[0]


def test_a_worksheet_in_an_unknown_language_is_read_by_its_order():
    text = (
        "Tunniste,Koko nimi,Tila,Ryhmä,Arviointi,Korkein,Muutettavissa,Aika,Teksti,Aika 2,Palaute\n"
        'Osallistuja 1,Aino,Palautettu - 1 päivä 6 tuntia myöhässä,R1,"3,00","20,00",Kyllä,'
        '"5. lokakuuta 2026, 09.00",hei,-,'
    )
    finnish, ours = sheet(text), mark("R1", "9", GROUP, 100)
    [row] = rows_of(finnish.filled([ours]))
    assert (row[4], row[8:]) == ("20", ["hei", "-", "All correct."])
    assert finnish.informed([Submission(ours.author, "")])[0].days_late == 1.25


@pytest.mark.parametrize(
    ("status", "late", "days"),
    [
        ("Submitted for grading - 2 days 3 hours late - Graded", True, 2.125),
        ("Zur Bewertung abgegeben - 1 Stunde 30 Minuten zu spät", True, 1 / 16),
        ("Remis pour évaluation - En retard de 3 jours 12 heures", True, 3.5),
        ("Ответы для оценки - Срок выполнения закончился 1 дн. 6 час. назад", True, 1.25),
        ("Enviado para avaliação - '45 minutos' atrasado", True, 1 / 32),
        ("已提交 - 迟交2天6小时", True, 2.25),
        ("Bidalita - 2 egun berandu", True, None),
        ("Submitted - Extension granted until: Friday, 9 October 2026, 9:00 AM", False, None),
        ("No submission - Assignment is overdue by: 4 days 2 hours", False, None),
        ("Submitted for grading - Graded", False, None),
    ],
)
def test_lateness_is_read_from_the_status(status, late, days):
    assert lateness_in(status) == (late, days and pytest.approx(days))


def test_a_draft_and_a_group_with_two_deadlines_are_for_review():
    rows = [{"group": "A", "status": "Submitted - 2 days late"}, {"group": "A"}]
    group, draft = sheet(worksheet(*rows, {"status": "Draft (not submitted)"})).informed(
        [Submission(Student("A", "7", GROUP), ""), Submission(Student("s3", "3", PARTICIPANT), "")]
    )
    assert not group.late and "different deadlines" in group.review[0]
    assert draft.review == ["its status is 'Draft (not submitted)'"]


def test_blackboards_tabs_and_utf_16_become_quoted_csv():
    text = (
        BLACKBOARD + "HW1 [Total Pts: 20 Score] |2,Grading Notes,Feedback to Learner\n"
        "Lee,Ann,alee,5,Needs Grading,private,\nRoy,Bo,broy,5,Exempt,,"
    )
    marks = [mark("alee", "alee", LOGIN, 100), mark("broy", "broy", LOGIN)]
    filled = sheet(text.replace(",", "\t").encode("utf-16")).filled(marks)
    assert filled.text.splitlines()[1:] == [
        '"Lee","Ann","alee","5","20","private","All correct."',
        '"Roy","Bo","broy","5","Exempt","",""',
    ]
    assert filled.changes == []


def test_brightspace_is_matched_by_name_as_its_folders_numbers_are_no_student_numbers():
    marks = [mark("Ann Lee", "1002", BRIGHTSPACE)]
    named = f"OrgDefinedId,Last Name,First Name,{BRIGHTSPACE_ITEM}#1001,Lee,Ann,,#\n#1002,Roy,Bo,,#"
    assert rows_of(sheet(named).filled(marks)) == [
        ["#1001", "Lee", "Ann", "13", "#"],
        ["#1002", "Roy", "Bo", "", "#"],
    ]
    nameless = sheet(f"OrgDefinedId,Username,{BRIGHTSPACE_ITEM}#1001,#u7,,#\n#1002,#u8,,#")
    with pytest.raises(DeckError, match="First and Last Name"):
        nameless.filled(marks)
    roster = [Person(2, ("Ann Lee",), ((LOGIN, "u7"),))]
    assert [row[2] for row in rows_of(nameless.filled(marks, roster))] == ["13", ""]


@pytest.mark.parametrize(
    ("cell", "kept"),
    [
        (SLIP, ""),
        (f"Well laid out. {SLIP}; as a result, the forces differ from the key's", "Well laid out."),
        (f"{SLIP} See me on Friday.", "See me on Friday."),
        (f"{SLIP} All correct.", ""),
        ("line 3: give your units", "line 3: give your units"),
        ("the sketch is missing", "the sketch is missing"),
        ("- see me\n- soon", "- see me\n- soon"),
    ],
)
def test_findings_without_a_seal_are_known_by_their_wording(cell, kept):
    assert renewed(cell, "All correct.").text == f"{kept} All correct.".strip()


def test_a_comment_that_a_person_edited_is_kept_and_told():
    cell = renewed("", SLIP).text.replace("node B", "node B (the apex)")
    filled = sheet(worksheet({"comment": cell})).filled([mark("s1", score=100)])
    assert rows_of(filled)[0][-1] == f"{cell} All correct." and "edited" in filled.warnings[0]


def test_a_comment_stays_text_and_explains_the_score():
    ours = mark("s1", findings=[Finding("loads", "", "=1 <b>", "")], penalty=10, comment="Call me")
    [row] = rows_of(sheet(worksheet({})).filled([ours]))
    assert row[4] == "5.5"
    assert row[-1].startswith("'=1 &lt;b&gt;. Lateness cost 10 %. Call me [auto ")


@pytest.mark.parametrize("seed", seeds(20, 2000))
def test_regrades_keep_a_persons_words_and_only_our_latest(seed):
    draw = random.Random(seed)
    pieces = [
        SLIP,
        "=A1",
        "'x' < 3 & y > 2",
        "(a) 节点 <b> is wrong",
        "[auto 000000]",
        "a\nb",
        "é;",
    ]
    cell, theirs = "", []
    for turn in range(5):
        ours = f"{'; '.join(draw.sample(pieces, 2))} run{turn}"
        ours = draw.choice([ours, ours, "All correct."])
        cell = renewed(cell, ours).text
        assert cell.count("run") + cell.count("All correct.") == 1
        assert all(cell.count(words) == 1 for words in theirs)
        assert renewed(cell, ours).text == cell
        theirs.append(f"line {turn}: see me, {turn}.")
        cell = draw.choice(["{} {}", "{1} {0}", "<p>{}</p><p>{}</p>"]).format(cell, theirs[-1])
        cell = draw.choice([cell, html.unescape(cell)])


def test_a_filled_sheet_can_be_filled_again(here):
    folder = Path("dl/s1_1_assignsubmission_file")
    folder.mkdir(parents=True)
    Path("sheet.csv").write_text(worksheet({"status": "Submitted - 1 day 2 hours late"}))
    words = "grade", DECKS / "balcony.yaml", "dl", "--sheet", "sheet.csv", "--out", "marks"
    (folder / "hw.yaml").write_text(edited(BALCONY, "5: [0, -P]", "5: [0, P]"))
    assert as_json(*words)["submissions"][0]["late"]
    Path("marks/upload.csv").replace("sheet.csv")
    assert "; as a result" in Path("sheet.csv").read_text()
    (folder / "hw.yaml").write_text(BALCONY)
    assert as_json(*words)["changes"][0].endswith("becomes 10")
    assert Path("marks/upload.csv").read_text().endswith(",10,10.00,Yes,-,All correct.\n")


def test_a_roster_and_a_sheet_lead_to_each_others_ids(here):
    def uploaded(download, names, roster, text):
        for name in names:
            Path(download, name).parent.mkdir(parents=True, exist_ok=True)
            Path(download, name).write_text(edited(BALCONY, "P: 500", "P: 600"))
        Path("roster.csv").write_text(roster)
        Path("sheet.csv").write_text(text)
        files = "--roster", "roster.csv", "--sheet", "sheet.csv", "--out", "marks"
        as_json("grade", DECKS / "balcony.yaml", download, *files)
        return Path("marks/upload.csv").read_text().splitlines()[-2:]

    assert uploaded(
        "canvas",
        ["leeann_11_901_hw.yaml", "roybo_12_902_hw.yaml"],
        "login,P\nu7,600\n",
        "Student,ID,SIS Login ID,Section,HW (1)\nPoints Possible,,,,5\n"
        "Ann Lee,11,u7,A,\nBo Roy,12,u8,A,4",
    ) == ["Ann Lee,11,u7,A,5", "Bo Roy,12,u8,A,4"]  # not 0 for work that was not marked
    assert uploaded(
        "brightspace",
        ["1002-77 - Ann Lee - Oct 4, 2026 926 PM/hw.yaml"],
        "name,username,P\nAnn Lee,u7,600\nBo Roy,u8,500\n",
        f"OrgDefinedId,Username,{BRIGHTSPACE_ITEM}#1001,#u7,,#\n#1002,#u8,,#",
    ) == ["#1001,#u7,20,#", "#1002,#u8,,#"]
