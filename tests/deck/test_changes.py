"""`Model.replace`, and results that stay as they were."""

import pickle

import numpy as np
import pytest
from helpers import BALCONY_INP, close, edited, read

import trusssolve as ts

DECK = """
parameters: {P: 10}
units: {length: m, force: kN, stress: MPa, displacement: mm}
defaults: {E: 200 GPa, A: 500 mm^2, I: 1e-6}
nodes: {A: [0, 0], B: [4, 0], C: [4, 3]}
members: {AB: [A, B], BC: [B, C], AC: [A, C]}
supports: {A: pin, B: roller}
"""
LOADED = DECK + "loads: {C: [12, -P]}"
TWO_CASES = DECK + "cases: {down: {loads: {C: [0, -P]}}, side: {loads: {C: [12, 0]}}}"


def test_a_finished_result_does_not_follow_its_model():
    model = read(LOADED)
    solution, working, verdict = ts.solve(model), ts.explain(model), ts.check(model)
    before = str(solution), str(working), str(verdict)
    model.area[:] *= 2
    model.coordinates[2] = 1
    model.nodes[0] = "Z"
    solution.case().forces[:] = 0
    solution.table("elements")["force"][:] = 0
    assert solution.case().stress("AC") == pytest.approx(30)
    assert (str(solution), str(working), str(verdict)) == before


def test_a_parameter_is_changed_by_replace_alone():
    model = pickle.loads(pickle.dumps(read(LOADED)))
    with pytest.raises(TypeError, match=r"model\.replace"):
        model.parameters["P"] = 99
    assert ts.solve(model.replace(parameters={"P": 99})).case().force("BC") == pytest.approx(-108)
    assert ts.solve(model).case().force("BC") == pytest.approx(-19)
    with pytest.raises(ValueError, match="has been changed"):
        model.replace(area=1).replace(parameters={"P": 99})


@pytest.mark.parametrize(
    "area", [1e-3, "1000 mm^2", [1e-3] * 3, np.full(3, 1e-3), {"AC": "10 cm^2"}, {"AC": 1e-3}]
)
def test_new_areas(area):
    model = read(LOADED)
    assert ts.solve(model.replace(area=area)).case().stress("AC") == pytest.approx(15)
    assert ts.solve(model).case().stress("AC") == pytest.approx(30)


def test_a_new_area_does_not_keep_the_old_sections_inertia():
    model = read(LOADED)
    assert "buckling of element BC" in str(ts.check(model.replace(area={"BC": 1e-4})))
    assert "buckling of" not in str(ts.check(model.replace(area={"BC": 1e-4}, inertia=1e-8)))


def test_new_moduli_coordinates_and_loads():
    model = read(LOADED)
    stiffer = model.replace(modulus=2 * model.modulus)
    close(2 * ts.solve(stiffer).case().displacements, ts.solve(model).case().displacements)
    close(ts.solve(model.replace(coordinates={"C": [4, 4]})).case().forces, [0, -22, 12 * 2**0.5])
    for loads in (2 * model.loads, 2 * model.loads[0], {"C": [24, "-20000 N"]}):
        close(ts.solve(model.replace(loads=loads)).case().forces, [0, -38, 30])


def test_loads_of_several_cases():
    model = read(TWO_CASES)
    for loads in (model.loads * [[[1]], [[2]]], {"side": {"C": [24, 0]}}):
        solution = ts.solve(model.replace(loads=loads))
        close([case.force("BC") for case in solution.cases], [-10, -18])
    with pytest.raises(ValueError, match="by case, for down or side"):
        model.replace(loads=model.loads[0])


@pytest.mark.parametrize(
    ("change", "kind", "words"),
    [
        ({"area": -1}, ValueError, "must be positive"),
        ({"area": [1, 2]}, ValueError, r"shape \(3,\)"),
        ({"area": np.nan}, ValueError, "finite"),
        ({"area": {"CD": 1}}, ValueError, "names element 'CD'"),
        ({"area": "3 kN"}, ValueError, "an area is needed"),
        ({"area": 1j}, TypeError, "real numbers"),
        ({"area": object()}, TypeError, "must be numbers"),
        ({"coordinates": {"B": [0, 0]}}, ValueError, "zero length"),
        ({"loads": [0, 1]}, ValueError, r"shape \(3, 2\)"),
        ({"areas": 1}, TypeError, "areas"),
    ],
)
def test_a_change_is_checked(change, kind, words):
    with pytest.raises(kind, match=words):
        read(LOADED).replace(**change)


def test_a_body_force_that_no_longer_follows_the_areas_is_pointed_out():
    model = read(edited(BALCONY_INP, "*END STEP", "*DLOAD\n1, BY, -0.1\n*END STEP"))
    assert "loads on elements stay" in model.replace(area=9).warnings[0]
    assert model.replace(modulus=1e6).warnings == ()


def test_text_may_use_the_parameters_of_the_deck_with_their_units():
    model = ts.example("balcony").replace(
        parameters={"P": "2 kip"}, loads={5: [0, "-P/4"]}, area="bay^2/100"
    )
    assert model.loads[0, 4].tolist() == [0, -500]
    assert model.area[0] == pytest.approx(12.96)
