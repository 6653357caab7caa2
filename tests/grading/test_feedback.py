"""What each student is told, and how it gets back to them."""

import base64
import html
import re
import zipfile
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest
from helpers import BALCONY, DECKS, edited, random_truss, read, seeds

import trusssolve as ts
from trusssolve.grading.findings import Finding, Mark, with_sketch, without_key_values
from trusssolve.grading.marking.homework import summed
from trusssolve.grading.output.feedback import write_feedback
from trusssolve.grading.output.feedback.page import feedback_page
from trusssolve.grading.output.feedback.text import feedback_text
from trusssolve.grading.output.gradescope import gradescope_record

KEY = DECKS / "balcony.yaml"
WRONG = edited(BALCONY, "5: [0, -P]", "5: [0, -650]")
SLIP = Finding("loads", "a slip", "the load is 30 % too large", "the load is wrong")
ANN = Mark("Ann", "hw.yaml", "graded", 10, {"geometry": (6, 6), "loads": (2, 4)}, [SLIP])


def drawings(page):
    return [
        ElementTree.fromstring(base64.b64decode(data))
        for data in re.findall(r'base64,([^"]*)"', page)
    ]


def drawn(svg, style):
    return [part for part in svg if part.get("class") == style]


def centre(circle):
    return complex(float(circle.get("cx")), -float(circle.get("cy")))


def strokes(path):
    return [
        [complex(float(x), -float(y)) for x, y in re.findall(r"([^ ,]+),([^ ,]+)", line)]
        for line in path.get("d").split("M")[1:]
    ]


def sketched(deck, *findings):
    return with_sketch(ANN._replace(findings=findings), read(deck))


def grade(files, **options):
    with zipfile.ZipFile("download.zip", "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return ts.grade(KEY, "download.zip", out="marks", **options)


def zipped():
    with zipfile.ZipFile("marks/feedback.zip") as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def tags(page):
    found, parser = set(), HTMLParser()
    parser.handle_starttag = lambda tag, _: found.add(tag)
    parser.feed(page)
    return found


def test_a_slip_is_marked_at_its_place_under_its_number():
    slips = SLIP, SLIP._replace(nodes=(4,)), SLIP._replace(message="too thin", elements=(3,))
    page = feedback_page("", sketched(BALCONY, *slips))
    [svg] = drawings(page)
    joints = [centre(joint) for joint in drawn(svg, "joint")]
    assert [centre(ring) for ring in drawn(svg, "ring")] == [joints[4]]
    assert strokes(*drawn(svg, "slip")) == [[joints[1], joints[3]]]
    assert [number.text for number in drawn(svg, "number")] == ["2", "3"]
    assert "(3) too thin" in page


def test_what_only_follows_from_a_slip_is_not_marked(here):
    grade({"ann.yaml": WRONG})
    [svg] = drawings(Path("marks/feedback/ann.html").read_text())
    assert [centre(ring) for ring in drawn(svg, "ring")] == [centre(drawn(svg, "joint")[4])]
    assert not drawn(svg, "slip")


@pytest.mark.parametrize(
    ("load", "way", "size"),
    [
        ("[0, -650]", -1j, "650 lbf"),
        ("[0, 1 kip]", 1j, "1000 lbf"),
        ("[-3, 4]", -0.6 + 0.8j, "5 lbf"),
    ],
)
def test_a_load_is_drawn_as_the_student_gave_it(load, way, size):
    [svg] = drawings(feedback_page("", sketched(edited(BALCONY, "5: [0, -P]", f"5: {load}"))))
    tail, tip = strokes(drawn(svg, "load")[1])[0]
    assert (tip - tail) / abs(tip - tail) == pytest.approx(way, abs=0.01)
    assert [text.text for text in drawn(svg, "size")] == ["500 lbf", size]


def test_an_unused_node_far_away_does_not_shrink_the_truss():
    stray = edited(BALCONY, "  1: [0, 0]", "  1: [0, 0]\n  9: [1e9, 0]")
    assert feedback_page("", sketched(stray)) == feedback_page("", sketched(BALCONY))


def test_a_slip_in_one_case_is_shown_on_that_case():
    wind = SLIP._replace(message="in case wind, the load is wrong", nodes=(5,))
    dead = SLIP._replace(message="in case dead, the weight is wrong", elements=(0,))
    page = feedback_page("", sketched((DECKS / "roof.yaml").read_text(), wind, dead))
    assert [[text.text for text in drawn(svg, "number")] for svg in drawings(page)] == [
        ["1"],
        ["2"],
    ]
    assert "Not drawn: weight" in page and "case snow" not in page


def test_a_hidden_key_keeps_only_the_places_that_the_hint_names():
    missing = Finding("geometry", "", "the bar from 1 to 4 is missing", "line 1: a bar is missing")
    moved = SLIP._replace(hint="the load at node 4 is misplaced", nodes=(3, 4), elements=(3,))
    mark = without_key_values(sketched(BALCONY, missing._replace(nodes=(0, 3)), moved))
    assert [(slip.nodes, slip.elements) for slip in mark.findings] == [((), ()), ((3,), ())]


def test_a_regrade_with_the_key_hidden_leaves_its_values_nowhere(here):
    files = {"ann_11_901_hw.yaml": WRONG, "bob_12_902_hw.yaml": WRONG}
    grade(files)
    assert "30 % too large" in zipped()["ann_11_901_feedback.html"]
    del files["bob_12_902_hw.yaml"]
    grade(files, hide_key=True)
    texts = [*zipped().values(), *(path.read_text() for path in Path("marks/feedback").iterdir())]
    assert len(texts) == 3 and not any("too large" in text for text in texts)


def test_no_truss_is_sketched_unless_feedback_is_written():
    assert ts.grade(KEY, KEY).marks[0].sketch is None


@pytest.mark.parametrize("seed", seeds(3, 300))
def test_any_truss_is_drawn_within_its_sheet(seed):
    model = ts.Model.from_dict(random_truss(seed, 1 + seed % 3, extras=seed % 2 == 1))
    everywhere = SLIP._replace(nodes=tuple(range(len(model.nodes))), elements=(0,))
    [svg] = drawings(feedback_page("", with_sketch(ANN._replace(findings=[everywhere]), model)))
    left, top, width, height = map(float, svg.get("viewBox").split())
    points = [at for part in svg if part.get("d") for line in strokes(part) for at in line]
    assert all(0 < at.real - left < width and 0 < -at.imag - top < height for at in points)
    assert len(drawn(svg, "ring")) == len(model.nodes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"penalty": 2, "days_late": 1.5}, ["6 out of 10", "earned 8; lateness (2 days) cost 2."]),
        ({"adjustment": 1}, ["9 out of 10", "earned 8; your instructor added 1."]),
        ({"override": 9.5, "penalty": 2}, ["9.5 out of 10", "Your instructor set this mark."]),
        ({"comment": "Good try.\nSee me."}, ["8 out of 10", "See me."]),
        ({"override": "excused"}, ["Ann: excused", "excused"]),
    ],
)
def test_every_form_explains_the_mark_and_keeps_the_review_back(changes, words):
    mark = ANN._replace(review=["same as Bob's"], **changes)
    forms = [feedback_text("", mark), html.unescape(feedback_page("", mark))]
    assert all(word in form for word in words for form in forms)
    assert words[1] in gradescope_record(mark)["output"]
    assert "Bob" not in str([forms, gradescope_record(mark)])


def test_each_problem_has_its_own_part():
    parts = {"one": sketched(BALCONY, SLIP), "two": Mark("Ann", "", "missing", 5)}
    mark = summed(parts)
    for form in (feedback_text("", mark), feedback_page("", mark)):
        assert re.search(
            "8 out of 15.*one: 8 out of 10.*large.*two: 0 out of 5.*No deck", form, re.S
        )
        assert "All correct" not in form
    assert [
        (test["name"], test["score"], test["status"]) for test in gradescope_record(mark)["tests"]
    ] == [
        ("one: Geometry", 6, "passed"),
        ("one: Loads", 2, "failed"),
        ("two: Deck", 0, "failed"),
    ]


def test_gradescope_shows_a_finding_whose_item_has_no_points():
    tests = gradescope_record(ANN._replace(scores={"geometry": (10, 10)}))["tests"]
    assert (tests[-1]["output"], tests[-1]["max_score"]) == (SLIP.message, 0)


def test_users_text_stays_text(here):
    text = "--><b>&--!><i>"
    deck = edited(BALCONY, "  6: [4, 5]", f'  "{text}": [4, 5]')
    mark = sketched(deck, SLIP._replace(message=text))._replace(
        student=text, comment=text, notes=[text], file="ann_11_901_hw.yaml", identifier="11"
    )
    write_feedback(Path("marks"), text, [mark], "canvas")
    [page] = zipped().values()
    assert not tags(page) & {"b", "i"}
    assert drawn(*drawings(page), "element")[-1].text == text


def test_canvas_gets_the_user_and_attachment_of_each_page(here):
    book = grade(
        {
            "ann_LATE_11_901_hw_2_3.yaml": WRONG,
            "bob_12_902_report.pdf": "%PDF",
            "cy_13_text.html": "<p>I forgot</p>",
        }
    )
    pages = zipped()
    assert list(pages) == ["ann_LATE_11_901_feedback.html", "bob_12_902_feedback.html"]
    assert Path("marks/feedback/ann_11.txt").read_text() in pages["ann_LATE_11_901_feedback.html"]
    assert any("feedback.zip has no page for cy" in warning for warning in book.warnings)


def test_canvas_gets_an_anonymous_student_s_page(here):
    grade({"LATE_anon_aB3xZ_901_hw.yaml": WRONG, "anon_12345_902_hw.yaml": BALCONY})
    assert set(zipped()) == {"LATE_anon_aB3xZ_901_feedback.html", "anon_12345_902_feedback.html"}


def test_moodle_gets_the_number_of_the_outermost_folder(here):
    grade(
        {
            "Zoë de_Wit_7_assignsubmission_file/Bob_8_assignsubmission_file_hw.yaml": WRONG,
            "Bob_8_assignsubmission_file_/hw.yaml": BALCONY,
        }
    )
    assert {name: "All correct" in page for name, page in zipped().items()} == {
        "Zoë de Wit_7_assignsubmission_file_feedback.html": False,
        "Bob_8_assignsubmission_file_feedback.html": True,
    }


def test_a_page_that_could_reach_another_student_is_not_sent(here):
    ann = ANN._replace(file="Ann_3_assignsubmission_file/hw.yaml")
    [warning] = write_feedback(here, "", [ann, ann._replace(student="Bob")], "moodle")
    assert "Ann and Bob" in warning and not Path("feedback.zip").exists()


def test_a_regrade_removes_only_what_an_earlier_marking_wrote(here):
    marks = [
        ANN._replace(student=name, file=f"{name}_{number}_assignsubmission_file/hw.yaml")
        for number, name in enumerate(["ann", "bob", "cy"])
    ]
    assert write_feedback(here, "", marks, "moodle") == []
    Path("feedback/cy.txt").write_text("in my own words")
    Path("feedback/notes.txt").write_text("mine")
    removed, kept = write_feedback(here, "", marks[:1], "plain")
    assert {path.name for path in here.rglob("[!.]*.*")} == {
        "ann.txt",
        "ann.html",
        "cy.txt",
        "notes.txt",
    }
    assert "feedback/bob.txt" in removed and "feedback.zip" in removed
    assert kept.endswith("feedback/cy.txt and feedback/notes.txt")


@pytest.mark.parametrize("record", ["", "[1]", '{"../mine.txt": 0}'])
def test_a_damaged_record_removes_nothing(record, here):
    Path("marks").mkdir()
    Path("marks/.feedback.json").write_text(record)
    Path("mine.txt").touch()
    assert write_feedback(Path("marks"), "", [ANN], "plain") == [] and Path("mine.txt").exists()


def test_an_absent_student_is_told_only_what_the_instructor_said(here):
    absent = Mark("Ann", "", "missing", 10)
    write_feedback(here, "", [absent, absent._replace(student="Bob", override="excused")], "plain")
    [told] = Path("feedback").glob("*.txt")
    assert told.read_text() == "\nBob: excused\n\nNo deck was handed in.\n"


def test_a_page_sets_what_to_type_as_code():
    slip = SLIP._replace(message="it was marked as `5: [2, <5>]`")
    assert "<code>5: [2, &lt;5&gt;]</code>" in feedback_page("", ANN._replace(findings=[slip]))
