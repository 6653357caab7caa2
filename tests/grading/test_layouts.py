"""Whose file is whose."""

import json
import zipfile
from datetime import datetime
from pathlib import Path

import pytest
from helpers import BALCONY, DECKS, as_json, edited, invoke

from trusssolve.cli.commands.grade import _LAYOUTS
from trusssolve.errors import DeckError, UsageError
from trusssolve.grading.intake.download import collect
from trusssolve.grading.intake.layout import LAYOUTS

KEY = DECKS / "balcony.yaml"


def lay_out(files):
    for name, text in (files if isinstance(files, dict) else dict.fromkeys(files, BALCONY)).items():
        path = Path("dl", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")


def collected(files, layout=None):
    lay_out(files)
    return collect([Path("dl")], [], layout)


def students(found):
    return sorted(str(own.student) for own in found.submissions)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ("a/hw_2026_10_05.yaml b/hw_2026_11_02.yaml c/truss.yaml", "a b c"),
        ("a/me_101_300_x.yaml b/me_101_301_x.yaml", "a b"),
        ("ann_2026_10_05.yaml ann_2026_11_02.yaml", "ann_2026_10_05 ann_2026_11_02"),
        ("s_20261005_1030_a.yaml s_20261005_1145_b.yaml", "s_20261005_1030_a s_20261005_1145_b"),
        ("hw_3_4521_a.yaml hw_3_4533_b.yaml", "hw_3_4521_a hw_3_4533_b"),
        ("me_3_1_a.yaml me_3_1_b.yaml", "me_3_1_a me_3_1_b"),
        ("a/a_p1.yaml a/a_p2.yaml b/try1.yaml b/final.yaml", "a b"),
        ("a/p1.yaml a/p2.yaml", "a"),
        ("fall/hw3_01.yaml fall/hw3_02.yaml", "hw3_01 hw3_02"),
        ("export/fall/a.yaml export/fall/b.yaml", "a b"),
        ("a/x.yaml b/x.yaml c/A_1_assignsubmission_file/x.yaml", "a b c"),
    ],
)
def test_peoples_own_names_are_not_taken_for_a_platforms(files, expected, here):
    found = collected(files.split())
    assert (found.layout, students(found)) == ("plain", expected.split())


def test_a_stray_file_is_a_student_of_its_own_and_is_pointed_out(here):
    found = collected(["ann_11_901_hw.yaml", "bo_12_902_hw_2026_10_05.yaml", "x_2026_10_05.yaml"])
    assert (found.layout, students(found)) == ("canvas", ["ann (11)", "bo (12)", "x_2026_10_05"])
    assert "x_2026_10_05: not named as in a Canvas download" in found.warnings[0]


def test_names_with_two_readings_stop_the_run_until_the_layout_is_given(here):
    files = ["me101_3_1_ann.yaml", "me101_3_2_bob.yaml"]
    with pytest.raises(UsageError, match="--layout canvas or --layout plain"):
        collected(files)
    assert students(collected(files, "canvas")) == ["me101 (3)"]
    assert len(collected(files, "plain").submissions) == 2
    with pytest.raises(UsageError, match="no file is named as in such a download"):
        collected(files, "moodle")


def test_folders_are_classes_or_students_as_asked(here):
    files = ["mon/ann.yaml", "mon/bob.yaml", "tue/cy.yaml", "tue/di.yaml"]
    assert "--layout folders" in collected(files).warnings[0]
    assert (
        students(collected(files))
        == students(collected(files, "files"))
        == ["ann", "bob", "cy", "di"]
    )
    assert students(collected(files, "folders")) == ["mon", "tue"]


def test_the_layout_is_said_and_can_be_overruled(here):
    lay_out(["ann_11_901_hw.yaml"])
    assert "named as in a Canvas download" in invoke("grade", KEY, "dl").stdout
    record = as_json("grade", KEY, "dl", "--layout", "plain")
    assert (record["layout"], record["submissions"][0]["student"]) == ("plain", "ann_11_901_hw")
    assert _LAYOUTS == LAYOUTS


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (
            ["A_1_assignsubmission_file/x.yaml", "B_2_assignsubmission_file/x.yaml"],
            ["A (1)", "B (2)"],
        ),
        (["a/me_101_300_x.yaml", "b/me_101_301_x.yaml"], ["a", "b"]),
        (["a/p1.yaml", "a/p2.yaml", "b/p1.yaml", "b/p2.yaml"], ["a", "b"]),
        (["a_1_901_x.yaml", "a_1_902_y.yaml", "b_2_903_x.yaml"], ["a (1)", "b (2)"]),
    ],
)
def test_a_download_named_piece_by_piece_is_read_as_if_whole(files, expected, here):
    lay_out(files)
    assert students(collect(sorted(Path("dl").iterdir()), [])) == expected


def test_blackboard(here):
    found = collected(
        {
            "HW_1_s_a_attempt_2026-10-04-09-00-00_z.yaml": BALCONY,
            "HW_1_s_a_attempt_2026-10-05-09-00-00_hw.yaml": BALCONY,
            "HW_1_s_a_attempt_2026-10-05-09-00-00.txt": "Name: Ann Lee (s_a)\r\nAssignment: HW 1",
            "HW_1_s_b_attempt_2026-10-05-09-00-00.txt": "Name: Bo (s_b)\n",
        }
    )
    ann, bo = found.submissions
    assert (found.layout, students(found), found.ignored) == ("blackboard", ["s_a", "s_b"], [])
    assert ann.file.endswith("05-09-00-00_hw.yaml") and "no .yaml" in bo.fault
    assert found.people[0].names == ("Ann Lee",)


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("Oct 4, 2026 926 AM", "Oct 4, 2026 1001 AM"),
        ("Oct 4, 2026 1205 AM", "Oct 4, 2026 105 AM"),
        ("Oct 4, 2026 1205 PM", "Oct 4, 2026 105 PM"),
        ("Sep 30, 2026 1159 PM", "Oct 1, 2026 100 AM"),
        ("9 October 2026 21_26", "10 October 2026 08_00"),
    ],
)
def test_brightspace_orders_attempts_by_their_dates(earlier, later, here):
    files = [f"5-77 - Ann Lee - {time}/hw.yaml" for time in (later, earlier)]
    found = collected([*files, "index.html"])
    assert (students(found), found.ignored) == (["Ann Lee (5)"], [])
    assert later in found.submissions[0].file


def test_dates_that_cannot_be_read_are_for_review(here):
    found = collected([f"5-77 - Ann - {day} août 2026 09 h 26/hw.yaml" for day in (9, 10)])
    assert "may not be the latest" in found.submissions[0].review[0]


def test_gradescope_names_the_student_but_the_student_cannot(here):
    def metadata(user):
        return json.dumps(
            {
                "users": [{"name": "Any Name", "email": f"{user}@example.edu"}],
                "created_at": "2026-10-06T00:00:00.365935-07:00",
                "assignment": {"due_date": "2026-10-05T19:00:00.000000Z"},
            }
        )

    lay_out(
        {
            "submission/hw.yaml": edited(BALCONY, "P: 500", "P: 650"),
            "submission/submission_metadata.json": metadata("bob"),
            "submission_metadata.json": metadata("ann"),
        }
    )
    Path("roster.csv").write_text("student,P\nann,650\nbob,500\n")
    result = invoke("grade", KEY, "dl/submission", "--roster", "roster.csv", "-f", "gradescope")
    assert json.loads(result.stdout)["score"] == 100
    (own,) = collect([Path("dl/submission")], []).submissions
    assert (own.late, own.days_late) == (True, 0.5)


@pytest.mark.parametrize("text", ["", "[]", '{"users": [3]}', '{"users": 3}', "[" * 9999])
def test_damaged_metadata_stops_the_run(text, here):
    lay_out({"submission/hw.yaml": BALCONY, "submission_metadata.json": text})
    with pytest.raises(DeckError, match="not Gradescope's metadata"):
        collect([Path("dl/submission")], [])


def test_a_gradescope_export(here):
    index = """submission_7:
  :submitters:
  - :name: Ann Lee
    :sid: '1'
  - :name: Bo
    :email: bo@example.edu
  :created_at: &1 2026-10-05 09:00:00.5 Z
  :history:
  - :submitters:
    - :name: Nobody
    :created_at: !ruby/object:Time {utc: *1}
"""
    with zipfile.ZipFile("export.zip", "w") as archive:
        archive.writestr("export/submission_metadata.yml", index)
        archive.writestr("export/submission_7/hw.yaml", BALCONY)
    found = collect([Path("export.zip")], [])
    assert (found.layout, students(found)) == ("gradescope", ["Ann Lee (1)", "Bo (bo@example.edu)"])
    assert found.submissions[0].sent.replace(tzinfo=None) == datetime(2026, 10, 5, 9)
