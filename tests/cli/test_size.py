import csv
import json
from math import pi
from pathlib import Path

import pytest
from helpers import DECKS, HOSTILE, as_json, edited, invoke, read, svg_texts

import trusssolve as ts

CANOPY = DECKS / "canopy.yaml"
TEXT = CANOPY.read_text()
STRUT, TIE = pi * 45.1 * 3.2, pi * 24.3 * 2.6  # mm², as π times mean diameter times wall
TIES, STRUTS = 750 + 2 * 2136.0009, 4000 + 2136.0009  # mm


def test_json_has_the_mass_the_areas_and_what_governs():
    record = as_json("size", CANOPY, "--units", "mm")
    assert record["areas"] == pytest.approx({"strut": STRUT, "tie": TIE})
    assert record["mass"] == pytest.approx(7850e-9 * (STRUT * STRUTS + TIE * TIES))
    assert [row["governs"] for row in record["governing"]] == ["buckling", "smallest choice"]
    assert (record["area_unit"], record["mass_unit"]) == ("mm^2", "kg")
    assert record["groups"]["tie"] == ["BE", "DE", "EC"]


def test_several_decks_share_one_csv():
    rows = list(csv.DictReader(invoke("size", CANOPY, CANOPY, "-f", "csv").stdout.splitlines()))
    assert [float(row["area"]) * 1e6 for row in rows] == pytest.approx([STRUT, TIE] * 2)


def test_no_design_exits_1_and_writes_nothing(here):
    result = invoke("size", "-", "-f", "json", "-o", "a.yaml", stdin=edited(TEXT, "-12", "-120"))
    assert (result.exit_code, json.loads(result.stdout)["error"]["kind"]) == (1, "no design")
    assert not Path("a.yaml").exists()


@pytest.mark.parametrize(
    "words", [["-o", "a.inp"], ["-o", "deck.yaml"], ["--plot", "a.gif"], [CANOPY, "-o", "a.yaml"]]
)
def test_a_file_that_will_not_do_is_a_usage_error(here, words):
    Path("deck.yaml").write_text(TEXT)
    assert invoke("size", "deck.yaml", *words).exit_code == 2


def test_a_notebook_shows_the_table_and_users_text_stays_text():
    html = ts.size(read(edited(TEXT, "Canopy from stock tubes", HOSTILE)))._repr_html_()
    assert "smallest choice" in html
    assert "<script>" not in html


def test_the_picture_names_each_bars_section(here):
    assert invoke("size", CANOPY, "--plot", "sizes.svg").exit_code == 0
    assert list(svg_texts(Path("sizes.svg").read_text("utf-8"))).count("CHS 48") == 3
