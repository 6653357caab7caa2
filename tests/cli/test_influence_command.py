"""`trusssolve influence`, and its picture."""

import csv
import io

import pytest
from helpers import DECKS, HOSTILE, as_json, close, column, edited, invoke, read, svg_texts

import trusssolve as ts

TRUCK = DECKS / "truck.yaml"


def test_json_has_each_line_with_its_extremes_and_their_places():
    record = as_json("influence", TRUCK, "--element", "CF", "--node", "C", "--case", "dead")
    (diagonal,) = record["elements"]
    assert record["path"] == list("ABCDE") and diagonal["element"] == "FC"
    close(diagonal["ordinates"], [0, -5 / 12, 5 / 6, 5 / 12, 0])
    close(diagonal["total_min"], 50 - 5 / 12 * (160 + 40 / 3 + 9 * 4))
    close(diagonal["min_loaded"] + diagonal["max_loaded"], [[0, 8], [8, 24]])
    assert (diagonal["min_position"], diagonal["min_heading"]) == (2, "backward")
    assert diagonal["reverses"] is True and record["reactions"][0]["max_position"] is None
    assert column(record["displacements"], "direction") == ["x", "y"]


def test_csv_of_several_decks_has_one_header_and_a_bad_deck_stops_no_other():
    result = invoke("influence", TRUCK, DECKS / "crane.yaml", TRUCK, "-f", "csv", "-j", 1)
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert result.exit_code == 3 and len(rows) == 2 * (13 + 3) * 5
    close([float(row["ordinate"]) for row in rows[:5]], [0, 1, 2 / 3, 1 / 3, 0])


def test_an_inp_deck_takes_its_load_from_the_options():
    record = as_json("influence", DECKS / "balcony.inp", "--path", "3,4,5", "--axles", 10)
    close(record["elements"][0]["min"], -20)


def test_a_path_out_of_order_is_pointed_out():
    assert "turns back at node C" in invoke("influence", TRUCK, "--path", "A,C,B").stderr


def test_long_tables_are_left_out_unless_asked_for(monkeypatch):
    monkeypatch.setattr("trusssolve.reports.influence.summary._MOST_ORDINATES", 10)
    assert "The ordinates are left out" in invoke("influence", TRUCK).stdout
    assert "unit load at each node" in invoke("influence", TRUCK, "--table", "ordinates").stdout


@pytest.mark.soak
def test_a_notebook_shows_the_tables_and_keeps_text_as_text():
    page = ts.influence(read(edited(TRUCK.read_text(), "Truck on", HOSTILE)))._repr_html_()
    assert "<script>" not in page and "Elements that reverse: FC and HC" in page


@pytest.mark.soak  # the docs draw one too
def test_the_picture_has_a_supports_reactions_and_the_extremes():
    figure = ts.plot(TRUCK, view="influence", node="E")
    assert "reaction y at E: max 301.3 kN, min 0 kN" in svg_texts(figure.picture("svg").data)


def test_a_mechanism_gets_the_option_of_the_command_that_met_it():
    frame = """\
defaults: {E: 1000, A: 1, yield: 5}
nodes: {A: [0, 0], B: [4, 0], C: [4, 3], D: [0, 3]}
elements: [AD, BC, DC, AB]
supports: {A: pin, B: roller}
loads: {C: [0, -1]}
moving_load: {path: [D, C]}
"""
    for command in ("influence", "capacity", "size"):
        assert f"`{command} --allow-mechanisms`" in invoke(command, "-", stdin=frame).stderr
        assert invoke(command, "-", "--allow-mechanisms", stdin=frame).exit_code == 0


def test_a_chain_without_supports_is_not_said_to_bend():
    chain = {"nodes": {1: [0], 2: [1], 3: [3]}, "elements": [[1, 2], [2, 3]]}
    with pytest.raises(ts.UnstableError, match="no supports") as caught:
        ts.influence(chain, path=[1, 2, 3], load_direction="x")
    assert "Likely cause" not in str(caught.value)


def test_a_path_through_a_point_on_a_bar_is_diagnosed_without_the_loads_that_found_it():
    deck = {
        "nodes": {"A": [0, 0], "B": [3, 0], "C": [6, 0], "D": [3, 4]},
        "elements": ["AB", "BC", "AD", "DC"],
        "supports": {"A": "pin", "C": "roller"},
    }
    with pytest.raises(ts.UnstableError, match="node B of the path is a point along") as caught:
        ts.influence(deck, path="A,B,C")
    assert "share it" not in str(caught.value) and not caught.value.mechanism.model.loads.any()


def test_a_line_that_is_not_there_is_named_with_those_that_are():
    result = ts.influence(TRUCK)
    with pytest.raises(KeyError, match=r"reaction C y.*(A y|E y)"):
        result.reaction("C", "y")
    with pytest.raises(KeyError, match="for each `node`"):
        result.displacement("C", "y")


def test_the_picture_has_the_lines_of_every_node_that_is_named(tmp_path):
    picture = tmp_path / "lines.svg"
    invoke("plot", TRUCK, "--view", "influence", "--node", "A", "--node", "E", "-o", picture)
    named = [text for text in svg_texts(picture.read_bytes()) if "eaction" in text]
    assert any("A" in text for text in named) and any("E" in text for text in named)
