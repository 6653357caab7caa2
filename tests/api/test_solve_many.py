"""`solve_many`: its arguments, and what becomes of each variant."""

import numpy as np
import pytest
from helpers import BALCONY, BALCONY_FORCES, DECKS, SQUARE, close, edited, read

import trusssolve as ts

BAR = {
    "units": {"length": "m", "force": "kN", "stress": "MPa", "displacement": "mm"},
    "defaults": {"E": 200e3, "A": 1e-3},
    "nodes": {"A": [0], "B": [2], "C": [3]},
    "elements": {"AB": ["A", "B"], "BC": ["B", "C"]},
    "supports": {"A": "pin"},
    "cases": {"dead": {"loads": {"B": [10]}}, "live": {"loads": {"C": [20]}}},
    "combinations": {"both": {"dead": 1.2, "live": 1.5}},
}


def test_results_are_in_the_decks_units_for_each_case_and_combination():
    many = ts.solve_many(BAR, area=[1e-3, 2e-3, 4e-3])
    assert many.cases == ["dead", "live", "both"]
    close(many.forces, [[[10, 0], [20, 20], [42, 30]]] * 3)
    close(many.displacements[:, 1, 2, 0], [0.3, 0.15, 0.075])  # P L / E A, in mm
    close(many.reactions[:, 2, :, 0], [[-42, 0, 0]] * 3)


def test_cases_and_units_can_be_chosen():
    loads = {"live": {"C": [[20], [40], [60]]}}
    many = ts.solve_many(BAR, loads=loads, case="both", units="SI")
    assert many.cases == ["both"]
    close(many.forces[:, 0], [[42e3, 30e3], [72e3, 60e3], [102e3, 90e3]])
    close(many.displacements[:, 0, 1, 0], [4.2e-4, 7.2e-4, 10.2e-4])


def test_a_mapping_varies_only_what_it_names_and_may_hold_text():
    many = ts.solve_many(
        BAR, modulus={"BC": ["100 GPa", "50 GPa"]}, coordinates={"C": [[3], [4]]}, case="live"
    )
    close(many.displacements[:, 0, 2, 0], [0.2 + 0.2, 0.2 + 0.8])


def test_each_bad_variant_gets_its_own_error_and_the_rest_go_on():
    many = ts.solve_many(read(BALCONY), area=[-1, 8, np.nan, 0, 4, np.inf, 2])
    assert many.ok.tolist() == [False, True, False, False, True, False, True]
    assert "must be positive" in str(many.errors[3])
    assert "must be finite" in str(many.errors[2])
    assert np.isnan(many.displacements[~many.ok]).all()
    close(many.forces[many.ok, 0], [BALCONY_FORCES] * 3)
    assert "7 variants, 4 failed;" in repr(many)


def test_a_mechanism_is_solved_only_on_request_and_if_the_load_does_not_move_it():
    loads = {4: [[0, -10], [10, 0]]}
    assert not ts.solve_many(read(SQUARE), loads=loads).ok.any()
    many = ts.solve_many(read(SQUARE), loads=loads, allow_mechanisms=True)
    close(many.forces[0, 0], [0, 0, 0, -10])
    assert many.errors[1].nodes == ["3", "4"]


def test_a_nonlinear_model_is_not_treated_as_linear():
    deck = BAR | {"supports": {"A": "pin", "C": "pin"}}
    deck["defaults"] = BAR["defaults"] | {"only": "tension"}
    many = ts.solve_many(deck, loads={"dead": {"B": [[9], [-9], [3]]}}, case="dead")
    close(many.forces[:, 0], [[9, 0], [0, 9], [3, 0]])


def test_variants_are_taken_a_stack_at_a_time(monkeypatch):
    monkeypatch.setattr("trusssolve.solver.plain.stacks._STACK_VALUES", 2000)
    factors = np.arange(1, 12) / 10
    many = ts.solve_many(model := read(BALCONY), loads=factors[:, None, None] * model.loads)
    close(many.forces[:, 0], np.outer(factors, BALCONY_FORCES))


def test_only_a_variant_without_loads_is_said_to_have_none():
    unloaded = read(BALCONY).replace(loads=np.zeros((5, 2)))
    many = ts.solve_many(unloaded, loads={5: [[0, -1], [0, 0], [0, -2]]})
    assert [len(own) for own in many.warnings] == [0, 1, 0]


def test_a_list_that_could_be_one_design_is_said_to_be_read_as_variants():
    assert "one value for each variant" in ts.solve_many(BAR, area=[1e-3, 2e-3]).warnings[1][0]
    assert ts.solve_many(BAR, area=[[1e-3], [2e-3]]).warnings == [(), ()]


def test_eigenvalue_steps_are_said_to_be_left_out():
    model = ts.read_deck(DECKS / "strut.inp")
    many = ts.solve_many(model, area=[model.area] * 2)
    assert many.ok.all()
    assert "*BUCKLE" in many.warnings[1][0]


def test_no_variants_give_empty_arrays():
    assert ts.solve_many(BAR, area=np.empty((0, 2))).forces.shape == (0, 3, 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "nothing varies"),
        ({"area": 1}, "share with model.replace"),
        ({"area": np.ones((4, 3))}, r"shape \(variants, 2\), not \(4, 3\)"),
        ({"area": [1] * 3, "modulus": [1] * 4}, "3 in area and 4 in modulus"),
        ({"area": {"CD": [1]}}, "not there"),
        ({"loads": {"B": [[1]]}}, "by case"),
        ({"loads": np.ones((4, 3, 1))}, r"shape \(variants, 2, 3, 1\)"),
        ({"area": [1], "case": "wind"}, "no case"),
        ({"area": np.broadcast_to(1.0, 1_000_001)}, "limit of 1,000,000"),
    ],
)
def test_wrong_arguments_are_refused_at_once(arguments, message):
    with pytest.raises(ValueError, match=message):
        ts.solve_many(BAR, **arguments)


def test_an_area_without_a_modulus_cannot_replace_ea():
    with pytest.raises(ValueError, match="replace both"):
        ts.solve_many(read(edited(SQUARE, "E: 1e5, A: 1", "EA: 1e5")), area=[1, 2])


def test_the_variants_show_their_spread_and_their_errors():
    many = ts.solve_many(BAR | {"title": "<b>"}, area=[1e-3, 0, 4e-3], case="live")
    lines = [line.split() for line in str(many).splitlines()]
    assert ["AB", "20", "20", "20"] in lines and ["C", "0.075", "0.1875", "0.3"] in lines
    assert "3 variants, 1 failed; forces (3, 1, 2)" in repr(many) and isinstance(many, ts.Variants)
    html = many._repr_html_()
    assert "errors[1]" in html and "&lt;b&gt;" in html and "0.1875" in html
    assert "And 2 more" in str(ts.solve_many(BAR, area=[0] * 7))
