"""Slack, yielded and lifted parts, rigid bodies and large displacement, in every output."""

import base64
import csv
import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers import BALCONY, DECKS, as_json, close, column, invoke, read, svg_texts

import trusssolve as ts
from trusssolve.cli.csv_stream import CsvStream
from trusssolve.reports.results.formats import sheet_of

# Of the load of 3, `soft` holds its yield force of 1, and `stiff` the rest: u = 0.02.
MIXED = """\
defaults: {E: 100, A: 1, I: 1e-9}
nodes: {1: [0], 2: [1], 3: [2], 4: [3]}
elements:
  soft: {nodes: [1, 2], yield: 1, plastic: true}
  stiff: {nodes: [1, 2], yield: 4}
  cable: {nodes: [3, 4], only: tension, yield: 4}
rigid: {link: [2, 3]}
masses: {3: 5}
supports: {1: pin, 2: {hold: x, only: compression}, 4: pin}
loads: {2: [3]}
allow: [duplicate_bars]
"""
# A straight string that sags to 3-4-5: N = EA/4, and the load is 2 N × 3/5.
STRING = """\
defaults: {E: 100, A: 1}
nodes: {1: [0, 0], 2: [4, 0], 3: [8, 0]}
elements: [[1, 2], [2, 3]]
supports: {1: pin, 3: pin}
loads: {2: [0, -30]}
analysis: {large_displacement: true}
"""


def drawn(deck, view):
    return " | ".join(svg_texts(ts.plot(read(deck), view=view).picture("svg").data))


def test_tables_mark_what_is_slack_yielded_or_lifted():
    (case,) = as_json("run", "-", stdin=MIXED)["cases"]
    assert column(case["elements"], "condition") == ["yielded", None, "slack"]
    assert column(case["elements"], "state") == ["tension", "tension", "zero"]
    assert column(case["reactions"], "condition") == [None, "lifted", None]
    close(column(case["elements"], "strain"), [0.02, 0.02, 0])
    text = invoke("run", "-", stdin=MIXED).stdout
    assert "Slack: element cable\nYielded: element soft\nLifted off: node 2" in text


def test_a_batch_of_linear_and_nonlinear_decks_stays_aligned(tmp_path):
    decks = [tmp_path / "linear.yaml", tmp_path / "mixed.yaml"]
    for path, text in zip(decks, (BALCONY, MIXED), strict=True):
        path.write_text(text)

    def rows(table, *paths):
        text = invoke("run", *paths, "-f", "csv", "--table", table).stdout
        return list(csv.DictReader(io.StringIO(text)))

    both = rows("elements", *reversed(decks))
    assert list(both[0]) == [*rows("elements", decks[0])[0], "condition"]
    assert column(both, "condition") == ["yielded", "", "slack"] + [""] * 6
    assert column(both, "force_unit") == [""] * 3 + ["lbf"] * 6
    reactions = rows("reactions", *decks)
    assert list(reactions[0])[-3:] == ["ry", "force_unit", "condition"]
    assert column(reactions, "ry")[2:] == [""] * 3
    assert column(reactions, "condition") == ["", "", "", "lifted", ""]
    assert rows("elements", *decks) == both[3:] + both[:3]


@pytest.mark.parametrize("most_held", [1, 1000, 10**6])
def test_files_have_the_conditions_of_a_late_deck(tmp_path, monkeypatch, most_held):
    monkeypatch.setattr("trusssolve.cli.csv_stream.MOST_HELD", most_held)
    decks = [*(str(DECKS / f"{name}.yaml") for name in ("tower", "balcony", "two-bar")), "-"]
    assert invoke("run", *decks, "--out", tmp_path, stdin=MIXED).exit_code == 0
    for name, marks in (("elements", ["yielded", "", "slack"]), ("reactions", ["", "lifted", ""])):
        with (tmp_path / f"{name}.csv").open() as file:
            rows = list(csv.DictReader(file))
        assert list(dict.fromkeys(column(rows, "deck"))) == [*decks[:-1], "<stdin>"]
        assert column(rows, "condition") == [""] * (len(rows) - 3) + marks


def test_the_elements_of_a_linear_deck_wait_for_no_other():
    written = []
    CsvStream(written.append).add("balcony", sheet_of(ts.solve(read(BALCONY)), "elements", None))
    assert "".join(written).count("\n") == 1 + 6


def test_end_forces_follow_the_deformed_shape():
    solution = ts.solve(read(STRING))
    close(solution.table("end_forces")["fy"], [15, -15, -15, 15], 1e-8)
    assert "Equilibrium in the deformed shape: every joint balances" in str(solution)
    assert "true to scale" in drawn(STRING, "deformed")


def test_check_fails_neither_intended_yield_nor_a_cable_for_buckling():
    record = as_json("check", "-", stdin=MIXED)
    rows = record["cases"][0]["elements"]
    assert record["passed"]
    assert column(rows, "utilisation")[0] is None
    close(column(rows, "utilisation")[1:], [0.5, 0])
    assert "meant to yield" in record["not_checked"][0]
    assert not ts.check(read(MIXED + "limits: {stress: 0.5}")).passed


def test_vtu_has_the_conditions_and_the_bodies(tmp_path):
    ts.write_vtu(ts.solve(read(MIXED)), tmp_path / "mixed.vtu")
    types = {"Float64": "<f8", "Int64": "<i8", "UInt8": "u1"}
    arrays = {
        own.get("Name"): np.frombuffer(base64.b64decode(own.text)[8:], types[own.get("type")])
        for own in ElementTree.parse(tmp_path / "mixed.vtu").iter("DataArray")
    }
    assert arrays["connectivity"].tolist()[-2:] == [1, 2]
    assert arrays["rigid body"].tolist() == [0, 0, 0, 1]
    assert arrays["slack"].tolist() == [0, 0, 1, 0]
    assert arrays["lifted"].tolist() == [0, 1, 0, 0]
    assert arrays["mass"].tolist() == [0, 0, 5, 0]
    close(arrays["plastic strain"], [0.01, 0, 0, np.nan], scale=0.01)


def test_the_page_draws_and_names_them_all():
    page = ts.report(read(MIXED)).html
    figures = re.findall(r"svg\+xml;base64,([^\"]*)", page)
    model, *results = (set(svg_texts(base64.b64decode(own))) for own in figures)
    assert {"rigid body", "mass", "one way", "(cable) tension only"} <= model
    assert [{"rigid body", "slack", "yielded", "lifted"} <= own for own in results] == [True, True]
    assert "There is none, as the case has elements that yield." in page


def test_the_path_and_the_utilisation_are_drawn():
    assert "yields: soft" in drawn(MIXED, "path")
    assert "the largest is 0.5, in element stiff" in drawn(MIXED, "utilisation")


def test_people_read_of_elements_and_programs_of_members():
    solution = ts.solve(DECKS / "cross-braced.yaml")
    assert "tension-only or compression-only elements" in str(solution)
    assert '["tension-only or compression-only members"]' in solution.render("json")
