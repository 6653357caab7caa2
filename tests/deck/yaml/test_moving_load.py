"""The key `moving_load`, and the options that replace its parts."""

import pytest
from helpers import DECKS, close, edited, read, refusal

import trusssolve as ts
from trusssolve.export.to_inp import to_inp
from trusssolve.export.to_yaml import to_yaml

BRIDGE = (DECKS / "truck.yaml").read_text().split("moving_load:")[0]


def with_load(keys):
    return f"{BRIDGE}moving_load: {{{keys}}}\n"


def test_units_and_parameters_are_read_and_written_back():
    keys = "path: [A, B], axles: [P, 2000 N, 3], spacing: 50 cm, uniform: 2 N/mm, direction: left"
    model = read("parameters: {P: 7}\n" + with_load(keys))
    assert model.moving_load == (("A", "B"), (-1, 0), (7, 2, 3), (0.5, 0.5), 2)
    assert read(to_yaml(model).text).moving_load == model.moving_load
    assert any("moving_load" in text for text in to_inp(model).warnings)


@pytest.mark.soak
def test_it_stands_beside_other_forms_and_symbols():
    deck = "parameters: {P: 7}\n" + with_load("path: [A, B], axles: P")
    assert read(edited(deck, "nodes:", "joints:")).moving_load.axles == (7,)
    assert ts.solve(read(deck), symbolic=True).case().forces[0] == 120


def test_options_replace_single_keys():
    model = read("parameters: {P: 7}\n" + with_load("path: [A, B], axles: [1, 2], spacing: 3"))
    close(ts.influence(model, axles="2*P").force("BF").max, 14)
    close(ts.influence(model, axles="10, 20000 N").force("BF").max, 25)
    close(ts.influence(model, load_direction="up").force("BF").min, -2.5)
    with pytest.raises(ValueError, match="8,000"):
        ts.influence(model, axles="8,000")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("path: [A]", "two or more nodes"),
        ("path: [A, Z]", "names node Z"),
        ("path: [A, B, A]", "node A twice"),
        ("axles: [1, 2]", "2 axles and 0 spacings"),
        ("spacing: 2", "a `spacing` but no `axles`"),
        ("path: A-B-C", "with commas between"),
        ("axles: 1, spacing: 2", "1 axle and 1 spacing"),
        ("axles: [1, -2], spacing: 1", "`direction` says which way"),
        ("axles: [1, 2], spacing: 0", "must be positive"),
        ("axles: [8,000], spacing: 1", "8,000"),
        ("axles: 1e99", "to 1e+60"),
        (f"axles: {[1] * 201}, spacing: 1", "limit of 200 axles"),
        ("uniform: 3 kN", "`uniform` of the moving load"),
        ("uniform: [3, 4]", "one number"),
        ("direction: z", "an axis like -y"),
        ("direction: [0, 0]", "zero length"),
        ("axels: 3", "axles"),
    ],
)
def test_a_fault_is_refused_at_its_line(keys, words):
    message = refusal(with_load(keys))
    assert words in message and message.startswith(f"deck:{BRIDGE.count(chr(10)) + 1}:")


def test_one_spacing_for_all_suits_any_number_of_axles_that_replace_the_decks():
    model = read(with_load("path: [A, B, C], axles: [1, 1, 1, 1], spacing: 3"))
    close(ts.influence(model, axles=[10, 20]).force("BF").max, 20 + 10 / 2)
