"""From the download to the upload."""

import csv
import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from helpers import (
    BALCONY,
    BALCONY_INP,
    DECKS,
    ROOT,
    as_json,
    column,
    edited,
    invoke,
    process,
    soak,
)

KEY = DECKS / "balcony.yaml"
WRONG = edited(BALCONY, "5: [0, -P]", "5: [0, -650]")
MATERIAL = "*MATERIAL, NAME=FIR\n*ELASTIC\n1.90E6, 0.3\n"
INCLUDING = edited(BALCONY_INP, MATERIAL, "*INCLUDE, INPUT=fir.inp\n")


def lay_out(files, kind="folder"):
    if kind == "zip":
        with zipfile.ZipFile("download.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return "download.zip"
    for name, content in files.items():
        path = Path("download", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return "download"


def marks(*words):
    return {row["student"]: row for row in as_json("grade", KEY, *words)["submissions"]}


def verdicts(*words):
    return {
        student: "full" if row["score"] == 100 else row["status"]
        for student, row in marks(*words).items()
    }


@pytest.mark.parametrize("kind", [soak("folder"), "zip"])
def test_canvas(kind, here):
    download = lay_out(
        {
            "aa_11_900_hw.yaml": WRONG,
            "aa_LATE_11_1001_hw-1.yaml": BALCONY,
            "bb_12_901_main.inp": INCLUDING,
            "bb_12_902_fir.inp": MATERIAL,
            "cc_13_903_report.pdf": b"%PDF",
            "dd_14_904_main.inp": INCLUDING,
            "LATE_anon_15_905_deck.txt": WRONG,
            "__MACOSX/._aa_11_900_hw.yaml": b"\0",
            ".DS_Store": b"\0",
            "notes.docx": b"PK",
        },
        kind,
    )
    assert verdicts(download) == {
        "aa": "full",
        "bb": "full",
        "cc": "invalid",
        "dd": "graded",  # without the material, which is another student's
        "anon_15": "graded",
    }
    first = marks(download)["aa"]
    assert (first["id"], first["late"], first["notes"]) == (
        "11",
        True,
        ["the latest of 2 decks was marked: hw-1.yaml, not hw.yaml"],
    )


@pytest.mark.parametrize("kind", ["folder", "zip"])
def test_moodle_and_plain_layouts(kind, here):
    download = lay_out(
        {
            "Student Ä_21_assignsubmission_file_/hw.yaml": BALCONY,
            "Student Ä_21_assignsubmission_file_/sketch.png": b"\x89PNG",
            "Student B_22_assignsubmission_file_hw.INP": BALCONY_INP,
            "Student C_23_assignsubmission_onlinetext/onlinetext.html": "<p>sorry</p>",
            "s4/work/main.inp": INCLUDING,
            "s4/work/fir.inp": MATERIAL,
            "s5.yaml": WRONG,
            "README.txt": "the class of this year",
        },
        kind,
    )
    assert verdicts(download) == {
        "Student Ä": "full",
        "Student B": "full",
        "Student C": "invalid",
        "s4": "full",
        "s5": "graded",
    }


def test_students_named_one_by_one(here):
    lay_out({"a/hw.yaml": BALCONY, "b/hw.yaml": WRONG})
    assert (
        verdicts("download/a", "download/b")
        == verdicts("download/a/hw.yaml", "download/b/hw.yaml")
        == {"a": "full", "b": "graded"}
    )


def test_submissions_are_untrusted(here):
    (here / "fir.inp").write_text(MATERIAL)
    lay_out(
        {
            "binary.yaml": bytes(range(256)),
            "huge.yaml": BALCONY + "#" * 3_000_000,
            "generous.yaml": WRONG
            + "grading: {weights: {loads: 0, results: 0}, tolerance: nonsense}",
            "bomb.inp": edited(BALCONY_INP, "*NSET", "*ELGEN\n6, 9000000\n*NSET"),
            "escapes/a.inp": INCLUDING.replace("fir.inp", "../../fir.inp"),
            "absolute/a.inp": INCLUDING.replace("fir.inp", str(here / "fir.inp")),
            "linked/a.inp": INCLUDING,
            "broken.zip": b"PK\x03\x04",
            "honest.yaml": BALCONY,
        }
    )
    Path("download/linked/fir.inp").symlink_to(here / "fir.inp")
    Path("download/copied.yaml").symlink_to(KEY)
    os.mkfifo("download/endless.yaml")
    with zipfile.ZipFile("download/zipped.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("../../outside.yaml", " " * 30_000_000)
    found = verdicts("download")
    assert (found.pop("honest"), found.pop("generous")) == ("full", "graded")
    for name in ("escapes", "absolute", "linked"):  # full marks would mean that the file was read
        assert found.pop(name) == "graded"
    assert found == dict.fromkeys(
        [
            "binary",
            "huge",
            "bomb",
            "broken",
            "copied",
            "endless",
            "zipped",
        ],
        "invalid",
    )
    assert sorted(path.name for path in here.iterdir()) == ["download", "fir.inp"]


def test_a_slow_submission_runs_out_of_time(here, monkeypatch):
    monkeypatch.setattr("trusssolve.grading.marking.untrusted.SECONDS", 0.05)
    lay_out({"slow.yaml": BALCONY + "cases: [" + "[1], " * 300_000 + "]"})
    assert "beyond the limit of 0.05 s" in marks("download")["slow"]["findings"][0]["message"]


def test_a_broken_key_stops_everything(here):
    result = invoke(
        "grade", "-", DECKS / "class", "--out", "marks", stdin=edited(BALCONY, "[2, 5]", "[2, 7]")
    )
    assert (result.exit_code, result.stdout, list(here.iterdir())) == (3, "", [])


def test_the_files_written_keep_names_as_text(here):
    download = lay_out(
        {"=cmd|x\x1b[2J.yaml": WRONG, "CON.yaml": BALCONY, "con.inp": BALCONY_INP}, "zip"
    )
    result = invoke("grade", KEY, download, "--out", "marks")
    assert result.exit_code == 0 and "\x1b" not in result.stdout
    assert sorted(path.name for path in Path("marks/feedback").glob("*.txt")) == [
        "CON_.txt",
        "cmd_x_2J.txt",
        "con-2.txt",
    ]
    assert (
        column(csv.DictReader(Path("marks/gradebook.csv").read_text().splitlines()), "student")[0]
        == "'=cmd|x\\x1b[2J"
    )
    assert "30 % too large" in Path("marks/feedback/cmd_x_2J.txt").read_text()
    invoke("grade", KEY, download, "--out", "marks", "--hide-key")
    hidden = Path("marks/feedback/cmd_x_2J.txt").read_text()
    assert "the load at node 5 is wrong" in hidden and not re.search("30|500", hidden)


ROSTERS = {
    "plain": "student,P,bay\ns1,650.5,36\ns2,500,48\ns3,1,1\n",
    "European": "\ufeffHomework 3;;\r\nStudent;P;bay (ft)\r\n;;\r\n"
    "s1;650,5;3\r\ns2;500;4,0\r\ns3;1;1\r\nTotal;;\r\n",
    "tabs": "Name\tID\tp\tbay\nOne\tS1\t650.5\t3 ft\nTwo\tS2\t500\t4 ft\ns3\t9\t1\t1\n",
}


@pytest.mark.parametrize("name", ROSTERS)
def test_a_roster_gives_each_student_their_problem(name, here):
    lay_out(
        {"s1.yaml": edited(BALCONY, "P: 500", "P: 650.5"), "s2.yaml": BALCONY, "s9.yaml": BALCONY}
    )
    Path("roster.csv").write_bytes(ROSTERS[name].encode())
    assert verdicts("download", "--roster", "roster.csv") == {
        "s1": "full",
        "s2": "graded",
        "s9": "invalid",
    }
    assert as_json("grade", KEY, "download", "--roster", "roster.csv")["missing"] == ["s3"]


@pytest.mark.parametrize(
    ("roster", "words"),
    [
        ('student,P\ns1,"1,250"\n', "roster.csv:2: P is '1,250', which could have"),
        ("student,P\ns1,1,5\n", "roster.csv:2: this row has more values"),
        ("student,P\ns1,\n", "P is blank"),
        ("student,P\ns1,5\ns1,6\n", "on the roster twice"),
        ("student,bays\ns1,5\n", "did you mean bay?"),
        ("student,bay\ns1,0\n", "roster.csv:2: the key fails with the values of 's1'"),
    ],
)
def test_a_faulty_roster(roster, words, here):
    Path("roster.csv").write_text(roster)
    result = invoke("grade", KEY, DECKS / "class", "--roster", "roster.csv")
    assert result.exit_code == 3 and words in result.stderr


def test_a_canvas_sheet_is_filled_in(here):
    Path("sheet.csv").write_text(
        'Student,ID,Section,Quiz (7),Truss (8)\n    Points Possible,,,5,20\n"One, S",1001,A,4,\n'
        '"Seven, S",1007,A,3,\n"Nine, S",1009,A,2,\n'
    )
    words = "grade", KEY, DECKS / "class", "--sheet", "sheet.csv", "--out", "marks"
    assert "--column" in invoke(*words).stderr
    assert "no row for s02" in invoke(*words, "--column", "Truss").stderr
    assert Path("marks/upload.csv").read_text().splitlines()[2:] == [
        '"One, S",1001,A,4,20',
        '"Seven, S",1007,A,3,19.44',  # a tenth of the geometry, which is 25 of 90 parts
        '"Nine, S",1009,A,2,',
    ]


def test_a_translated_moodle_sheet_is_filled_in(here):
    lay_out(
        {
            "A_21_assignsubmission_file/a.yaml": BALCONY,
            "B_22_assignsubmission_file/b.yaml": edited(BALCONY, "3: pin", "3: roller"),
        }
    )
    Path("sheet.csv").write_text(
        "ID;Vollständiger Name;Status;Bewertung;Bestwertung;Feedback als Kommentar\n"
        "Teilnehmer/in21;A;ok;;10,00;\nTeilnehmer/in22;B;ok;;10,00;\n"
    )
    invoke("grade", KEY, "download", "--sheet", "sheet.csv", "--out", "marks")
    first, second = Path("marks/upload.csv").read_text().splitlines()[1:]
    assert first == "Teilnehmer/in21;A;ok;10;10,00;All correct."
    assert second.startswith(
        'Teilnehmer/in22;B;ok;6,94;10,00;"line 25: node 3 is a roller'
    )  # 62.5 of 90


def test_the_gradescope_recipe(here):
    script = re.search(
        r"```bash\n(#!/usr/bin/env bash\n# run_autograder.*?)```",
        (ROOT / "docs" / "grading-gradescope.md").read_text(),
        re.S,
    )[1]
    for folder in ("source", "submission", "results"):
        (here / folder).mkdir()
    (here / "source" / "key.yaml").write_text(BALCONY)
    (here / "submission" / "hw.yaml").write_text(WRONG)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(
        ["bash", "-c", script.replace("/autograder", str(here))],
        env=os.environ | {"PATH": path},
        check=True,
    )
    results = json.loads((here / "results" / "results.json").read_text())
    assert results["score"] == pytest.approx(sum(column(results["tests"], "score")), abs=0.03)
    assert [test["name"] for test in results["tests"] if test["status"] == "failed"] == [
        "Loads",
        "Results",
    ]
    assert set(column([results, *results["tests"]], "output_format")) == {"text"}


@pytest.mark.parametrize("jobs", [2, soak(3)])
def test_any_number_of_jobs_gives_the_same_marks(jobs):
    words = ("grade", KEY, DECKS / "class", "-f", "json", "--jobs")
    one, several = invoke(*words, 1), process(*words, jobs, text=True)
    assert one.exit_code == several.returncode == 0 and one.stdout == several.stdout


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("hw3/a.yaml", "hw3/b.yaml"),
        ("hw3/a/hw.yaml", "hw3/b/hw.yaml"),
        ("a/truss_1_2_final.yaml", "b/truss_1_2_final.yaml"),
        ("hw_2024_03_a.yaml", "hw_2024_04_b.yaml"),
        ("de_la_a_12_102_hw.yaml", "de_la_b_13_103_hw.yaml"),
    ],
)
def test_students_are_never_merged(first, second, here):
    download = lay_out({first: BALCONY, second: WRONG, "README.txt": "marks due Friday"}, "zip")
    assert {name[-1]: verdict for name, verdict in verdicts(download).items()} == {
        "a": "full",
        "b": "graded",
    }


@pytest.mark.parametrize(
    "files",
    [
        {"a_1_5_hw.yaml": BALCONY, "a_1_6_environment.yml": "name: x"},
        {"a/hw_v10.yaml": BALCONY, "a/hw_v9.yaml": WRONG},
        {"a/hw.yaml": BALCONY, "a/old/hw.yaml": WRONG},
    ],
)
def test_which_of_a_students_files_is_marked(files, here):
    download = lay_out(files | {"b/hw.yaml": BALCONY})
    for name in files:
        os.utime(Path(download, name), (1e9, 1e9))
    assert verdicts(download) == {"a": "full", "b": "full"}


def test_a_faulty_answer_does_not_cost_the_model_its_marks(here):
    lay_out({"a.yaml": BALCONY + "answers:\n  forces: {1: 1500 C, 2: 1414 lbf (T), 9: 5, 4: }"})
    marked = marks("download")["a"]
    assert (marked["status"], marked["score"]) == ("graded", 95)
    assert column(marked["findings"], "item") == ["answers"] * 2
