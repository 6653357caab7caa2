"""Each student is set their own numbers, and is marked on them."""

import hashlib
import math
import re
from pathlib import Path

import pytest
from helpers import BALCONY, DECKS, HOSTILE, edited, invoke, read, refusal, soak

import trusssolve as ts
from trusssolve.export.to_yaml import to_yaml

KEY = BALCONY + "grading: {require: {forces: [5]}, vary: {P: 400:600:25, bay: 2:4:0.5 ft}}\n"
ARCH = """\
parameters: {h: 1}
defaults: {E: 1e9, A: 0.01}
nodes: {1: [0, 0], 2: [1, h], 3: [2, 0]}
elements: [[1, 2], [2, 3]]
supports: {1: pin, 3: pin}
loads: {2: [0, -1]}
grading: {vary: {h: [0, 1]}}
"""
pytestmark = pytest.mark.usefixtures("here")


@pytest.fixture(autouse=True)
def without_figures(monkeypatch):
    monkeypatch.setattr("trusssolve.typeset.html._MOST_SKETCHES", 0)
    for part in ("sheet", "worked"):
        monkeypatch.setattr(f"trusssolve.grading.assignment.{part}._MOST_FIGURES", 0)


def assigned(roster, key=KEY, **options):
    Path("class.csv").write_text(roster, "utf-8")
    return ts.assign(key if isinstance(key, Path) else read(key), "class.csv", **options)


def numbers(roster, **options):
    table = assigned(roster, **options).table()
    return list(zip(table["P"], table["bay"], strict=True))


def test_the_draw_is_the_documented_hash():
    digest = hashlib.sha256(b"autumn\ns01\nP\n0\n400\n600").hexdigest()
    assert numbers("student\ns01\n", seed="autumn")[0][0] == str(400 + 25 * (int(digest, 16) % 9))


def test_numbers_follow_the_id_and_not_the_class_or_the_name():
    ann, bob = numbers("name,id\nAnn,0012345\nBob,77001\n")
    later = numbers("name,id\nBob Ray,77001\nCy,55555\nAnn Lee,12345\n")
    assert (later[2], later[0]) == (ann, bob)
    assert ann != bob


def test_a_large_class_is_spread_evenly():
    key = edited(ARCH, "[0, 1]}}", "[1, 2]}}")
    heights = assigned("id\n" + "".join(f"{at}\n" for at in range(5000, 6000)), key).table()["h"]
    assert abs(heights.count("1") - 500) < 3 * math.sqrt(1000 / 4)


def test_a_column_that_counts_the_rows_is_not_drawn_from():
    assert numbers("id,name\n1,Ann\n2,Bob\n") == numbers("id,name\n1,Al\n2,Ann\n3,Bob\n")[1:]


@pytest.mark.parametrize(
    ("roster", "words"),
    [
        ("ann\nbob\n", "'ann' was taken for a column's title"),
        ("name,id\nAnn,12345\nBob,12345\n", "Ann and Bob have the same id"),
    ],
)
def test_a_doubtful_roster_is_pointed_out(roster, words):
    (warning,) = assigned(roster).warnings
    assert words in warning


def test_a_group_shares_its_numbers():
    roster = "name,group\nAnn,red\nBob,blue\nCy,red\n"
    ann, bob, cy = numbers(roster, by="group")
    assert ann == cy != bob
    with pytest.raises(ts.DeckError, match="'Ann' has no email"):
        assigned(roster, by="email")


def test_values_on_the_roster_and_settings_are_kept_and_blanks_are_drawn():
    drawn = numbers("student\nann\nbob\n")[1][0]
    found = numbers("student,P (kip)\nann,2\nbob,\n", parameters={"bay": "1 m"})
    assert found == [("2 kip", "1 m"), (drawn, "1 m")]


def test_a_variant_that_cannot_be_solved_is_drawn_again():
    result = assigned("student\n" + "".join(f"s{at}\n" for at in range(8)), ARCH)
    assert result.table()["h"] == ["1"] * 8
    assert "drawn again" in result.warnings[0]
    assert "with h = 0" in result.warnings[0]
    assert "8 students have the same numbers" in str(result)


@pytest.mark.parametrize(
    ("key", "words"),
    [
        (edited(ARCH, "[0, 1]}}", "[0]}}"), "all the values tried for 'ann', such as h = 0"),
        (BALCONY, "nothing varies"),
        (
            edited(
                ARCH.replace("E: 1e9, ", ""),
                "grading: {",
                "grading: {require: {displacements: [2]}, ",
            ),
            "ux of node 2",
        ),
    ],
)
def test_a_key_that_cannot_be_set_writes_nothing(key, words):
    with pytest.raises(ts.TrussError, match=words):
        assigned("student\nann\n", key, out="hw")
    assert not Path("hw").exists()


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ("{p: 1:2:1}", "did you mean 'P'"),
        ("{P: 500}", "write a range"),
        ("{P: [1,000, 2,000]}", "thousands"),
        ("{bay: 2:4:1}", "3 ft in the deck, but these values have no unit"),
        ("{bay: [2 ft, 3 kN]}", "another kind"),
        ("{P: 1:2:1 kilo}", "cannot be read"),
    ],
)
def test_a_doubtful_vary_is_refused(vary, words):
    assert words in refusal(f"{BALCONY}grading: {{vary: {vary}}}\n")


def test_bare_values_take_a_unit_that_is_both_the_parameters_and_the_decks():
    key = edited(BALCONY, "3 ft", "36 in") + "grading: {vary: {bay: [30, 40]}}\n"
    assert read(key, bay="1 m").grading.vary == {"bay": ("30 in", "40 in")}


def test_a_converted_key_still_varies():
    again = to_yaml(read(KEY, P="700")).text
    assert numbers("student\nann\n", key=again) == numbers("student\nann\n")
    assert ts.solve(read(again, bay="1 ft")).case().force(1) == pytest.approx(-2100)
    assert read(again, bay="1 ft").coordinates.max() == pytest.approx(24)
    assert "vary is left out" in "".join(to_yaml(read(KEY).replace(area={1: 2})).warnings)


@pytest.mark.parametrize(
    "roster",
    [
        "Student,ID,SIS User ID,SIS Login ID,Section,HW1 (7)\nPoints Possible,,,,,10\n"
        '"Lee, Ann",1001,A77,alee,1,\n"Ray, Bob",1002,A78,bray,1,\n',
        soak("First name;Last name;Email address;Year\nAnn;Lee;a@x.edu;2\nBob;Ray;b@x.edu;2\n"),
    ],
)
def test_grade_reads_the_roster_back(roster):
    table = assigned(roster, out="hw").table()
    Path("dl").mkdir()
    for name, load, bay in zip(
        ("leeann_1001", "raybob_1002"), table["P"], table["bay"], strict=True
    ):
        deck = edited(BALCONY, "P: 500, bay: 3 ft", f"P: {load}, bay: {bay}")
        answer = f"answers: {{forces: {{5: {-float(load) * math.sqrt(2)}}}}}\n"
        Path(f"dl/{name}_5_hw.yaml").write_text(deck + answer)
    book = ts.grade(read(KEY), "dl", roster="hw/roster.csv")
    assert ([mark.score for mark in book.marks], book.warnings) == ([100, 100], ())


def test_problems_that_share_a_name_keep_their_own_values():
    Path("keys").mkdir()
    Path("dl/ann").mkdir(parents=True)
    other = edited(ARCH, "[0, 1]}}", "[2, 3]}}").replace("h:", "P:").replace(" h]", " P]")
    Path("keys/p1.yaml").write_text(edited(KEY, "require: {forces: [5]}, ", ""))
    Path("keys/arch 2.yaml").write_text(other)
    result = assigned("student\nann\n", Path("keys"), out="hw")
    (height,), (load,), (bay,) = (result.table()[name] for name in ("arch 2.P", "p1.P", "bay"))
    Path("dl/ann/a.yaml").write_text(edited(other, "P: 1", f"P: {height}"))
    Path("dl/ann/b.yaml").write_text(edited(BALCONY, "500, bay: 3 ft", f"{load}, bay: {bay}"))
    assert ts.grade("keys", "dl", roster="hw/roster.csv", student="ann").marks[0].score == 200
    assert result.sheets[0].read_text("utf-8").count("<article>") == 2


def test_the_solution_has_the_answer_and_the_sheet_has_no_trace_of_it():
    key = edited(KEY, "P: 500,", "P: 500, secret: P*sqrt(2),")
    key += "answers: {forces: {5: -secret, 2: 31415}}  # remember the diagonal\n"
    assigned("student,P\nann,450\n", key, out="hw", method="sections")
    solution = Path("hw/solutions/ann.html").read_text("utf-8")
    assert re.search("the force in element 5</td><td[^>]*>-636.396", solution)
    assert "method of sections" in solution
    for path in ("hw/sheets/ann.html", "hw/all-sheets.html"):
        sheet = Path(path).read_text("utf-8")
        assert "the force in element 2" in sheet
        assert not re.search("636|1272|1350|31415|secret|remember|determinate", sheet)


def test_a_second_run_keeps_a_roster_that_it_changes():
    key = edited(ARCH, "[0, 1]}}", "[1]}}")
    assigned("student\nann\n", key, out="hw")
    assert assigned("student\nann\nbob\n", key, out="hw").warnings == ()
    changed, stale = assigned("student,h\nann,2\n", key, out="hw").warnings
    assert "numbers of ann have changed" in changed
    assert "bob.html" in stale
    assert Path("hw/roster-before-1.csv").read_text() == "student,h\nann,1\nbob,1\n"


def test_names_stay_text():
    result = assigned(
        f"student\n{HOSTILE}\n=cmd()\n../con\n", edited(ARCH, "0, 1]}}", "1]}}"), out="hw"
    )
    assert {path.parent for path in result.sheets} == {Path("hw/sheets")}
    assert "<script>" not in "".join(path.read_text("utf-8") for path in Path().rglob("*.html"))
    assert "\n'=cmd()," in Path("hw/roster.csv").read_text("utf-8")


@pytest.mark.soak
def test_several_processes_write_what_one_does():
    Path("class.csv").write_text("student\nann\nbob\ncy\n")
    for jobs in (1, 2):
        words = "--roster", "class.csv", "--out", f"hw{jobs}", "--jobs", jobs
        assert invoke("assign", DECKS / "homework.yaml", *words).exit_code == 0
    one, two = (Path(f"hw{jobs}/all-sheets.html").read_text("utf-8") for jobs in (1, 2))
    assert re.findall("<td.*", one) == re.findall("<td.*", two) != []
