"""Which row of a list is a student's."""

from pathlib import Path

import pytest
from helpers import BALCONY, DECKS, invoke

from trusssolve.deck.tables.spreadsheet import read_spreadsheet, split_text
from trusssolve.grading.intake.directory import Directory
from trusssolve.grading.intake.people import BRIGHTSPACE, CANVAS, EMAIL, LOGIN, PARTICIPANT, Student
from trusssolve.grading.intake.roster import Roster

CANVAS_EXPORT = (
    "Student,ID,SIS User ID,SIS Login ID,Section,P (501),Current Score,P\n,,,,,Manual Posting,,\n"
    '    Points Possible,,,,,10,(read only),\n"Lee, Ann",11,12,alee,1,9,90,650\n'
    '"Ng, Bo",12,11,bng,1,8,80,700\n"Student, Test",13,,,1,,,\n'
)
MOODLE_EXPORT = (
    "Identifier,Full name,Email address,Status,Group,Grade,Maximum grade,P\n"
    "Participant 1,Ann Lee,alee@example.edu,No submission,Team A,3,10.00,650\n"
    "Participant 2,Bo Ng,bng@example.edu,No submission,Team B,4,10.00,700\n"
)
EXPORTS = {
    "Canvas": CANVAS_EXPORT,
    "Canvas, rearranged": "P,SIS Login ID,ID,Student\n,,,Points\xa0Possible\n"
    '６５０,alee,11.0,"Lee, Ann"\n700,bng,12.0,"Ng, Bo"\n',
    "Moodle": MOODLE_EXPORT,
    "Moodle's participants": "First name,Last name,Email address,Groups,P\n"
    "Ann,Lee,alee@example.edu,,650\nBo,Ng,bng@example.edu,,700\n",
    "Moodle in Russian": "Идентификатор;Полное имя;Статус;Оценка;Максимальная оценка;P\n"
    "Участник1;Ann Lee;ok;;10,00;650\nУчастник2;Bo Ng;ok;;10,00;700\n",
    "Blackboard": "Last Name\tFirst Name\tUsername\tStudent ID\tLast Access\tAvailability\t"
    "HW [Total Pts: 10 Score] |66\tP\nLee\tAnn\talee\t1\t\tYes\t9\t650\n"
    "Ng\tBo\tbng\t2\t\tYes\t8\t700\n",
    "Brightspace": "OrgDefinedId,Username,Last Name,First Name,HW Points Grade <Numeric>,P,"
    "End-of-Line Indicator\n#1,#alee,Lee,Ann,9,650,#\n#2,#bng,Ng,Bo,8,700,#\n",
    "Gradescope": "First Name,Last Name,SID,Email,Role,P\n"
    "Ann,Lee,1,alee@example.edu,Student,650\nBo,Ng,2,bng@example.edu,Student,700\n",
}


def roster(text, parameters=("P", "section", "grade")):
    return Roster(split_text(text, "roster.csv"), parameters)


def found(text, student):
    people = [row.person for row in roster(text).students]
    return Directory(people, [student]).find(student)


@pytest.mark.parametrize("name", EXPORTS)
def test_a_platforms_export_is_a_roster(name):
    read = roster(EXPORTS[name])
    assert [row.parameters for row in read.students] == [(("P", "650"),), (("P", "700"),)]
    assert found(EXPORTS[name], Student("Ng, Bo")).rows == (read.students[1].person,)
    assert all("'Role'" in text for text in read.warnings)


def test_a_workbook_is_a_roster(here):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in (["Homework 3"], ["Student ID", "Name", "P"], [42, "Ann", 650.125], [43, "Bo", 7]):
        book.active.append(row)
    book.save("roster.xlsx")
    rows = Roster(read_spreadsheet(Path("roster.xlsx")), ["P"]).students
    assert [(row.person.name, row.parameters[0][1]) for row in rows] == [
        ("Ann", "650.125"),
        ("Bo", "7"),
    ]


@pytest.mark.parametrize(
    ("text", "student", "line"),
    [
        (CANVAS_EXPORT, Student("leeann", "11", CANVAS), 4),
        (CANVAS_EXPORT, Student("anon_12", "12", CANVAS), 5),
        (CANVAS_EXPORT, Student("Ann Lee", "12", PARTICIPANT), 4),
        (CANVAS_EXPORT, Student("bng", "bng", LOGIN), 5),
        (CANVAS_EXPORT, Student("Anyone", "bng@example.edu", EMAIL), 5),
        (MOODLE_EXPORT, Student("Team B", "1", PARTICIPANT), 3),
        (MOODLE_EXPORT, Student("Annie Lee", "1", PARTICIPANT), 2),
        ("Number,Name\n1,s01\n2,s02", Student("s02", "1", PARTICIPANT), 3),
        ("ID,Name\n8,s01\n7,s02", Student("s02", "8", PARTICIPANT), 3),
        ("Name,P\nØrn Müller,1", Student("mullerorn", "5", CANVAS), 2),
        ("student,Canvas id\ns7,11", Student("leeann", "11", CANVAS), 2),
        ("Canvas id,P\n11.0,1", Student("leeann", "11", CANVAS), 2),
        ("student,P\n4711,1", Student("004711"), 2),
        ("student,P\ns042,1\n3,2", Student("hw_3_s042"), 2),
    ],
)
def test_a_student_is_found(text, student, line):
    rows, doubt, note = found(text, student)
    assert ([row.line for row in rows], doubt, note) == ([line], "", "")


@pytest.mark.parametrize(
    ("text", "student", "words"),
    [
        (CANVAS_EXPORT, Student("leeann", "12", CANVAS), "but the name is on line 4"),
        (CANVAS_EXPORT, Student("leeann", "99", CANVAS), "whose Canvas id is '11'"),
        (MOODLE_EXPORT, Student("Team C", "1", PARTICIPANT), "whose name is another"),
        ("Name,P\nAnn Lee,1\nLee Ann,2", Student("leeann", "5", CANVAS), "line 2 or line 3"),
        ("Name,P\nAnn Lee,1", Student("Ann Lee Smith", "5", BRIGHTSPACE), "is only like"),
        ("student,P\nann,1\nbob,2", Student("Bob", "ann@example.edu", EMAIL), "name is on line 3"),
        ("Number,Name\n1,s01\n2,s02", Student("s03", "1", PARTICIPANT), ""),
        ("student,P\n2026,1\n10,2", Student("hw_2026_10_05"), ""),
    ],
)
def test_a_doubtful_student_gets_no_row(text, student, words):
    rows, doubt, _ = found(text, student)
    assert rows == () and words in doubt


def test_an_id_of_no_stated_kind_is_used_with_a_word():
    rows, _, note = found("id,P\n12,1\n11,2", Student("leeann", "11", CANVAS))
    assert rows[0].line == 3 and "head their column `Canvas id`" in note


def test_another_list_can_show_that_an_id_has_two_readings():
    ours, theirs = (
        [row.person for row in roster(text).students]
        for text in ("id,P\n12,1\n11,2", CANVAS_EXPORT)
    )
    match = Directory(ours, through=[theirs]).find(Student("leeann", "11", CANVAS))
    assert match.rows == () and "line 3 or line 2" in match.doubt


def graded(names, text):
    Path("dl").mkdir()
    for name in names:
        Path("dl", name).write_text(BALCONY)
    Path("roster.csv").write_text(text)
    return invoke("grade", DECKS / "balcony.yaml", "dl", "--roster", "roster.csv")


def test_namesakes_with_one_row_stop_the_run(here):
    result = graded(["leeann_11_901_a.yaml", "leeann_12_902_a.yaml"], "name,P\nAnn Lee,500")
    assert result.exit_code == 3 and "line 2 fits leeann (11) and leeann (12)" in result.stderr


def test_an_unproved_id_does_not_choose_between_namesakes(here):
    result = graded(["leeann_11_901_a.yaml"], "name,id,P\nAnn Lee,12,500\nAnn Lee,11,600")
    assert result.exit_code == 3 and "a column headed `Canvas id`" in result.stderr


def test_the_worksheet_of_another_assignment_is_matched_by_name(here):
    result = graded(["Ann Lee_7_assignsubmission_file_a.yaml"], MOODLE_EXPORT.replace("650", "500"))
    assert (result.stderr, "1 with full marks" in result.stdout) == ("", True)
