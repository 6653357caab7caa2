"""A deck without `units` whose values carry them."""

import pytest

from tests.helpers import edited, invoke, read, refusal, solved
from trusssolve.deck.yaml.moving_load import with_moving_load
from trusssolve.export.to_yaml import to_yaml

BAR = """
defaults: {E: 200 GPa, diameter: 20 mm}
nodes: {A: [0, 0], B: [2 m, 0]}
elements: [[A, B]]
supports: {A: pin, B: roller}
loads: {B: {magnitude: 10 kN, direction: [1, 0]}}
"""
STATICS = edited(BAR, "defaults: {E: 200 GPa, diameter: 20 mm}", "")


def test_the_values_set_the_units_with_a_note():
    assert read(BAR).units[:3] == ("m", "kN", "GPa")
    assert "m and kN" in read(BAR).warnings[0]
    assert solved(BAR).displacement("B")[0] == pytest.approx(2e4 / (200e9 * 3.14159265e-4))
    assert solved(BAR, symbolic=True).force(1) == 10


def test_a_bare_number_takes_the_unit_of_its_kind_even_from_a_parameter():
    deck = edited(edited(BAR, "2 m,", "L,"), "A: [0, 0]", "A: [-1, 0]")
    model = read(deck + "parameters: {d: 1 mm, L: 3 ft}")
    assert (model.units.length, model.lengths[0]) == ("ft", 4)


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        ("2 m,", "2,", "a coordinate"),
        ("200 GPa", "200", "a stress"),
        ("diameter: 20 mm", "A: 300", "an area"),
        ("20 mm", "20", "a length"),
        ("10 kN", "10", "a force"),
    ],
)
def test_a_bare_number_of_a_kind_with_no_unit_is_refused(old, new, kind):
    assert f"no one unit for {kind}" in refusal(edited(BAR, old, new))


def test_statics_needs_no_unit_of_length():
    deck = edited(STATICS, "2 m,", "2,")
    assert solved(deck).force(1) == pytest.approx(10)
    assert "only a label" in read(deck).warnings[0]
    assert "a coordinate" in refusal(deck + "defaults: {EA: 5 kN}")


def test_a_unit_that_is_only_a_label_is_never_converted():
    deck = edited(STATICS, "2 m,", "2,")
    assert "no unit of length" in invoke("run", "-", "--units", "US", stdin=deck).stderr
    assert invoke("run", "-", "--units", "US", stdin=STATICS).exit_code == 0
    assert "# check the length" in to_yaml(read(deck)).text
    with pytest.raises(ValueError, match="names no units"):
        read(deck).replace(coordinates={"B": ["3 ft", 0]})
    assert read(deck).replace(loads={"B": ["500 N", 0]}).loads[0, 1, 0] == 0.5


def test_a_moving_load_is_not_converted_to_a_label_either():
    model = read(edited(STATICS, "2 m,", "2,"))
    assert with_moving_load(model, {"axles": "500 N"}).moving_load.axles == (0.5,)
    for changes in ({"axles": "1, 1", "spacing": "4 ft"}, {"uniform": "1 kN/ft"}):
        with pytest.raises(ValueError, match="no length in it has one"):
            with_moving_load(model, changes)


def test_the_cosines_of_a_direction_need_no_unit():
    model = read(edited(BAR, "[1, 0]", "[cos(60 deg), sin(60 deg)]"))
    assert model.loads[0, 1] == pytest.approx([5, 75**0.5])
