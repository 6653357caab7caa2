"""Forms that put a thing in another place, or lean on a convention."""

import pytest
from pytest import approx

import trusssolve as ts
from trusssolve.deck import read_bytes

DECK = {
    "units": "{length: m, force: kN}",
    "defaults": "{E: 200, A: 1, alpha: 1e-5}",
    "nodes": "{A: [0, 0], B: [4, 0], C: [4, 3]}",
    "elements": "{AB: [A, B], BC: [B, C], AC: [A, C]}",
    "supports": "{A: pin, B: roller}",
    "loads": "{C: [12, -10]}",
}
WALL = {"supports": "{A: pin, C: x}"}
SLOPE = {"supports": "{A: pin, B: {roller: 30}}"}
HEAT = {"temperature": "{AB: 30}"}
SINKS = {"settlements": "{B: {y: -0.1}}"}
AREAS = {"elements": "{AB: {nodes: [A, B], A: 2}, BC: [B, C], AC: {nodes: [A, C], A: 3}}"}


def read(**changes):
    text = "".join(f"{key}: {value}\n" for key, value in (DECK | changes).items() if value)
    return read_bytes(text.encode(), "deck.yaml")


def movements(**changes):
    return ts.solve(read(**changes)).cases[0].displacements


@pytest.mark.parametrize(
    ("form", "documented"),
    [
        ({"supports": "{A: pin, C: {type: roller, reaction: horizontal}}"}, WALL),
        ({"supports": "{A: pin, C: {type: roller, surface: vertical}}"}, WALL),
        ({"supports": "{A: pin, C: {type: roller, rolls: vertically}}"}, WALL),
        ({"supports": "{A: pin, C: roller on a wall}"}, WALL),
        ({"supports": "{A: pin, B: {type: roller, angle: 30}}"}, SLOPE),
        ({"supports": "{A: pin, B: {type: roller, reaction_angle: 120}}"}, SLOPE),
        ({"supports": "{A: pin, B: roller on a 30 degree slope}"}, SLOPE),
        ({"supports": "{A: pin, B: {type: roller, settlement: {uy: -0.1}}}"}, SINKS),
        ({"supports": "{A: {fix: all}, B: {type: roller, restrain: {x: 0, y: 1}}}"}, {}),
        ({"supports": "{A: {dofs: [1, 2]}, B: {dofs: [2]}}"}, {}),
        ({"supports": "{A: {dofs: [0, 1]}, B: {dofs: [1]}}"}, {}),
        ({"supports": "{A: {fix: [1, 1]}, B: {fix: [0, 1]}}"}, {}),
        ({"supports": "", "pins": "[A]", "roller": "B"}, {}),
        ({"supports": "", "fixed": "{A: [true, true], B: [false, true]}"}, {}),
        ({"supports": "", "reactions": "[{A: pin}, {B: roller}]"}, {}),
        ({"supports": "", "reactions": "{A: [Ax, Ay], B: Ry}"}, {}),
        ({"supports": "{A: {dofs: [UX, UY], value: 0.0}, B: {dof: y, value: -0.1}}"}, SINKS),
        ({"ndm": "2", "ndf": "2"}, {}),
        ({"elements": "{legs: [A-B, BC], slope: [[A, C]]}"}, {}),
        ({"nodes": "[A 0 0, B 4 0, C 4 3]", "loads": "[C 12 -10]"}, {}),
        (
            {
                "defaults": "",
                "properties": "{P: {E: 200, A: 2}, Q: {E: 200, A: 1}, R: {E: 200, A: 3}}",
                "elements": "[{i: A, j: B, property: P}, {i: B, j: C, props: Q}, [A, C, R]]",
            },
            AREAS,
        ),
        (
            {
                "defaults": "",
                "elements": "[[A, B, 2e8, 1e-6], [B, C, 1e-6, 2e8], [A, C, 2e8, 1e-6]]",
            },
            {},
        ),
        (
            {
                "nodes": "{A: {x: 0, y: 0, fixed: true}, B: {x: 4, y: 0, fix_y: true}, "
                "C: {x: 4, y: 3, fixed: false, Fx: 12, Fy: -10}}",
                "supports": "",
                "loads": "",
            },
            {},
        ),
        ({"loads": "[{node: C, dof: 1, value: 12}, {node: C, dof: 2, value: -10}]"}, {}),
        ({"loads": "{C: [12 right, {magnitude: 10, direction: 270}]}"}, {}),
        ({"loads": "{C: [12 right, {magnitude: -10, direction: vertical}]}"}, {}),
        ({"loads": "{node: C, force: [12, -10]}"}, {}),
        ({"loads": "{nodal: {C: [12, -10]}, thermal: [{element: AB, dT: 30}]}"}, HEAT),
        ({"loads": "[{C: [12, -10]}, {type: thermal, member: AB, value: 30}]"}, HEAT),
        ({"loads": "[{C: [12, -10]}, {type: settlement, node: B, dy: -0.1}]"}, SINKS),
        ({"temperature": "{members: [AB], delta_T: 30}"}, HEAT),
        ({"elements": "[{id: AB, dT: 30, length: 4}, BC, {id: AC, L: 5000 mm}]"}, HEAT),
        ({"loads": "{D: {C: [12, -10]}}", "combinations": "{u: 2 D}"}, {}),
        ({"defaults": "{E: 200, A: [2, 1, 3]}"}, AREAS),
        ({"defaults": "{E: 200}", "areas": "{AC: 3, BC: 1, AB: 2}"}, AREAS),
        ({"defaults": "{E: 200}", "elements": "[[A, B, 2], [B, C, 1], [A, C, 3]]"}, AREAS),
        ({"defaults": "{E: {value: 200, unit: kPa}, A: 1}", "unit_system": "SI"}, {}),
    ],
)
def test_a_form_moves_the_truss_as_its_documented_form_does(form, documented):
    assert movements(**form) == approx(movements(**documented))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"elements": "[AB, BC, {id: AC, length: 6}]"}, "is 6, but its nodes are 5 m apart"),
        ({"defaults": "{E: 200, A: [2, 1]}"}, "A has 2 values for 3 elements"),
        ({"defaults": "{E: 200, A: {AB: 2, XY: 1}}"}, "but has XY"),
        ({"elements": "[[A, B, 2], [B, C, 1], [A, C, 3]]"}, "must name two nodes"),
        ({"supports": "{A: pin, B: {dofs: [1]}}"}, "support at node B"),
        ({"supports": "{A: pin, B: {roller: vertical}}"}, "slope in degrees"),
        ({"supports": "{A: {type: pin, restrain: {y: true}}}"}, "by its type"),
        ({"loads": "{thermal: {AB: 5}}"} | HEAT, "two places"),
        ({"defaults": "{ae: 5}", "udls": "{AB: 5}"}, "under member_loads"),
        ({"loads": "{C: {udl: 5}}"}, "under member_loads"),
    ],
)
def test_what_is_in_doubt_or_disagrees_is_refused(changes, words):
    with pytest.raises(ts.DeckError, match=words):
        read(**changes)


def test_a_bare_alpha_and_a_bare_temperature_need_no_degree():
    bare = {"units": "", "defaults": "{E: 200 GPa, A: 1 m^2, alpha: 1e-5}", "loads": ""}
    bare["nodes"] = "{A: [0 m, 0 m], B: [4 m, 0 m], C: [4 m, 3 m]}"
    assert movements(**bare, **HEAT)[1, 0] == approx(4 * 30e-5)
    with pytest.raises(ts.DeckError, match="alpha"):
        read(**bare, temperature="{AB: 30 degF}")


def test_very_many_faults_of_form_get_a_few_lines():
    junk = {letter * 4: "1" for letter in "jmquv"}
    with pytest.raises(ts.DeckError, match="trusssolve example") as raised:
        read(defaults="{" + ", ".join(f"{letter * 4}: 1" for letter in "bcfgh") + "}", **junk)
    assert len(raised.value.problems) == 4


def test_irregular_records_over_several_lines_keep_their_values_and_lines():
    nodes = "".join(f"\n  - id: N{at}\n    x: {at}\n    y: {at % 2}\n" for at in range(20))
    bars = "".join(
        f"\n- nodes: [N{at - 1}, N{at}]\n  type: truss" + f"\n  area: {at}" * (at % 2)
        for at in range(1, 20)
    )
    model = read(nodes=nodes, elements=bars, supports="", loads="")
    assert model.coordinates.tolist() == [[at, at % 2] for at in range(20)]
    assert model.connectivity.tolist() == [[at, at + 1] for at in range(19)]
    assert model.area.tolist() == [at if at % 2 else 1 for at in range(1, 20)]
    assert model.source.lines["node"].tolist() == list(range(4, 84, 4))
    with pytest.raises(ts.DeckError, match="yaml:90: element 3 names node Q"):
        read(nodes=nodes, elements=bars.replace("N3]", "Q]"), supports="", loads="")


@pytest.mark.parametrize("rows", ["C\t\t-10\n  B\t3\t", "C\t0\t\t-10\n  B\t\t3\t\t0"])
def test_tabs_in_a_pasted_table_part_its_cells_or_line_them_up(rows):
    loads = read(loads=f"|\n  node\tfx\tfy\n  {rows}").cases[0].loads
    assert loads.tolist() == [[0, 0], [3, 0], [0, -10]]


def test_a_deck_without_units_keeps_the_faults_and_notes_of_its_forms():
    bare = {"units": "", "defaults": "", "loads": "{C: 10 kN down}"}
    with pytest.raises(ts.DeckError, match="more than one meaning"):
        read(**bare, supports="{A: pin, C: {type: roller, direction: x}}")
    model = read(**bare, supports="{A: pin, B: {type: roller, angle: 30}}")
    assert "slope of its surface" in " ".join(ts.solve(model).warnings)


def test_rows_that_count_from_one_start_with_labels_unless_a_load_has_a_z():
    rows = {
        "defaults": "{E: 200}",
        "nodes": "[[1, 0, 0], [2, 4, 0], [3, 4, 3], [4, 0, 3]]",
        "elements": "[[1, 1, 2, 30], [2, 2, 3, 5], [3, 3, 4, 8]]",
        "supports": "",
    }
    assert read(**rows, loads="").coordinates[2].tolist() == [4, 3]
    assert read(**rows, loads="{3: {fz: 1}}").coordinates[2].tolist() == [3, 4, 3]


@pytest.mark.parametrize("roller", ["roller_x", "roller y", "{type: roller, direction: x}"])
def test_a_roller_in_line_with_the_only_pin_has_one_reading(roller):
    for pin, node, held in (("A", "B", "y"), ("B", "C", "x")):
        model = read(supports=f"{{{pin}: pin, {node}: {roller}}}")
        assert model.cases[0].supports.same_as(
            read(supports=f"{{{pin}: pin, {node}: {held}}}").cases[0].supports
        )
        assert f"read as holding {held}" in model.warnings[0]
    with pytest.raises(ts.DeckError, match="more than one meaning"):
        read(supports=f"{{A: pin, B: {roller}, C: pin}}")


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({"ndf": "3"}, "ndf is 3, but a pinned node in 2D has 2 freedoms"),
        ({"elements": "[[A, B, 200, 500], [B, C], [A, C]]"}, "E: 500, A: 200}` if 500 is E"),
        ({"supports": "{A: pin, B: {dof: y, value: 1}}"}, "unknown key 'value'"),
        ({"reactions": "{A: [-12, -9]}"}, "hand results belong under answers"),
    ],
)
def test_a_number_that_could_mean_something_else_is_refused(form, words):
    with pytest.raises(ts.DeckError, match=words):
        read(**form)


@pytest.mark.parametrize(
    ("blank", "form"),
    [
        ("settlements", {"supports": "{A: pin, B: {uy: -0.1}}"}),
        ("defaults", {"E": "200", "A": "1"}),
        ("temperature", {"loads": "{nodal: {C: [12, -10]}, thermal: {AB: 30}}"}),
        ("misfit", {"elements": "{AB: {nodes: AB, misfit: 0.1}, BC: [B, C], AC: [A, C]}"}),
        ("loads", {"nodes": "{A: [0, 0], B: [4, 0], C: {x: 4, y: 3, load: [12, -10]}}"}),
    ],
)
def test_a_blank_block_hides_nothing_that_is_given_in_another_place(blank, form):
    with_blank, without = (ts.solve(read(**form, **{blank: it})).case() for it in (" ", ""))
    assert with_blank.displacements == approx(without.displacements)


def test_a_unit_of_a_property_holds_for_each_of_its_bare_numbers():
    model = read(
        units="{length: m, force: kN, modulus: GPa, mass: kg}",
        defaults="{E: [200, 70000 MPa, 10], A: 1}",
        masses="{B: 100, C: 2 t}",
    )
    assert model.modulus == approx([200e6, 70e6, 10e6])
    assert model.masses == approx([0, 0.1, 2])


def test_the_unit_of_the_modulus_is_that_of_the_tangent_modulus():
    model = read(
        units="{length: m, force: kN, modulus: GPa}",
        defaults="{E: 200, A: 1, yield: 250 MPa, plastic: true, tangent_modulus: 40}",
    )
    assert model.plasticity.slope == approx(200e6 * 40 / (200 - 40))  # against plastic strain


def test_bare_arithmetic_is_not_read_in_another_unit_than_its_property_has():
    with pytest.raises(ts.DeckError, match="E has a unit of its own"):
        read(units="{length: m, force: kN, modulus: MPa}", defaults="{E: 2.1*10^5, A: 1}")


def test_the_limits_of_the_defaults_are_no_value_for_each_member():
    model = read(defaults="{E: 200, area: 1, limits: {tension: 7}}")
    assert model.own_limits["tension"] == approx([7, 7, 7])


def test_prestress_may_be_records():
    case = read(prestress="[{member: BC, value: 5}]").cases[0]
    assert case.prestress == approx([0, 5, 0])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"supports": "{A: pin, B: {uy: -0.01}}"}, "the movement of node B"),
        ({"nodes": "{A: [0, 0], B: [4, 0], C: {x: 4, y: 3, load: [1, 0]}}"}, "the load on node C"),
        ({"elements": "{AB: {nodes: [A, B], dT: 5}}"}, "the change of temperature of element AB"),
        ({"forces": "{C: [1, 0]}"}, "forces"),
    ],
)
def test_an_action_beside_the_cases_is_refused_as_it_was_written(changes, words):
    with pytest.raises(ts.DeckError) as raised:
        read(loads=None, cases="{wind: {loads: {C: [1, 0]}}}", **changes)
    (problem,) = raised.value.problems
    assert f"so {words} must stand inside a case" in problem.message
    assert problem.line
