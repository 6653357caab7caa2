"""Nonlinear decks, solved. Bar 1 has EA = 2000 and a length of 2, and node 2 slides along it."""

from math import exp, log

import pytest
from deck.inp.corner import MESH, step
from deck.inp.test_attachments import GROUND
from helpers import close, edited, read, refusal

import trusssolve as ts


def rod(law="", more=""):
    return (
        edited(MESH, "2, 3, 2\n", "").replace("3, 2, 2\n", "")
        + f"*MATERIAL, NAME=M\n*ELASTIC\n2e5\n{law}*SOLID SECTION, ELSET=BARS, MATERIAL=M\n0.01\n"
        + f"{more}*BOUNDARY\n1, 1, 2\n2, 2\n"
    )


def pull(load, options=""):
    return step(f"*CLOAD\n2, 1, {load!r}", options)


def stretches(deck):
    return [case.displacement(2)[0] for case in ts.solve(read(deck)).cases]


TABLE = "*PLASTIC\n500, 0\n700, 0.01\n800, 0.03\n"


@pytest.mark.parametrize(
    ("comment", "force"),
    [
        ("", 2000 * log(1.2) / 1.2),
        ("** trusssolve strain: green\n", 1000 * 1.2 * (1.2**2 - 1)),
        ("**trusssolve strain: Engineering\n", 2000 * 0.2),
    ],
)
def test_a_rod_stretches_by_its_strain_measure(comment, force):
    close(stretches(comment + rod() + pull(force, ", NLGEOM") + step()), [0.4, 0.4], 1e-8)


def test_a_rod_keeps_its_plastic_strain_into_the_next_step():
    close(stretches(rod(TABLE) + pull(7.5) + pull(0)), [2 * (0.02 + 750 / 2e5), 0.04], 1e-8)


def test_the_table_is_of_true_stress_and_constant_after_its_end():
    deck = rod(TABLE) + step("*BOUNDARY\n2, 1, 1, 0.5", ", NLGEOM")
    assert ts.solve(read(deck)).case().force(1) == pytest.approx(800 * 0.01 / 1.25)


def test_a_slack_rod_leaves_the_load_to_the_spring():
    close(stretches(rod("*NO COMPRESSION\n", GROUND) + pull(12) + pull(-12)), [0.003, -0.004])


def test_an_initial_stress_is_the_force_while_the_nodes_are_held():
    deck = rod(more="*INITIAL CONDITIONS, TYPE=STRESS\n1, 20000.\n")
    held, free = step("*BOUNDARY\n2, 1", ", NLGEOM"), step("*BOUNDARY, OP=NEW\n1, 1, 2\n2, 2")
    first, second = ts.solve(read(deck + held + free)).cases
    close([first.force(1), second.force(1)], [200, 0], 1e-8)
    assert second.displacement(2)[0] == pytest.approx(2 * (exp(-0.1) - 1))


def test_fixed_holds_a_node_where_the_nonlinear_step_left_it(here):
    deck = rod(TABLE) + pull(6) + step("*BOUNDARY, FIXED\n2, 1\n*CLOAD, OP=NEW")
    ts.write_deck(read(deck), "out.inp")
    for own in (deck, (here / "out.inp").read_text()):
        close(stretches(own), [2 * (0.005 + 600 / 2e5)] * 2, 1e-8)


def test_a_spring2_keeps_its_direction_however_far_its_node_goes():
    spring = (
        "*NODE\n7, 2, 0\n*ELEMENT, TYPE=SPRING2, ELSET=S\n9, 2, 7\n*SPRING, ELSET=S\n1, 1\n50.\n"
    )
    deck = rod(more=spring) + "7, 1\n" + pull(2000 * log(0.8) / 0.8 - 20, ", NLGEOM")
    close(stretches(deck), [-0.4], 1e-8)


@pytest.mark.parametrize("load", [-100, 10, 100, 1e6])
def test_a_spring2_may_stretch_by_more_than_the_size_of_the_model(load, here):
    deck = "*NODE\n1, 0, 0\n2, 1, 0\n*ELEMENT, TYPE=SPRING2, ELSET=S\n1, 1, 2\n"
    deck += "*SPRING, ELSET=S\n1, 1\n10.\n*BOUNDARY\n1, 1, 2\n" + pull(load, ", NLGEOM")
    ts.write_deck(read(deck), "out.yaml")
    for case in ts.solve(read(deck)).case(), ts.solve("out.yaml").case():
        close(case.displacement(2), [load / 10, 0])
        close([case.force(1), case.reaction(1)[0]], [-load, -load])


def test_a_spring2_goes_far_in_series_with_a_bar():
    spring = (
        "*NODE\n7, 2, 0\n*ELEMENT, TYPE=SPRING2, ELSET=S\n9, 2, 7\n*SPRING, ELSET=S\n1, 1\n2.\n"
    )
    force = 2000 * log(1.1) / 1.1
    case = ts.solve(read(rod(more=spring) + step(f"*CLOAD\n7, 1, {force}", ", NLGEOM"))).case()
    close([case.displacement(2)[0], case.displacement(7)[0]], [0.2, 0.2 + force / 2], 1e-8)


def test_fixed_is_converted_with_the_set_that_an_earlier_step_left(here):
    deck = rod(TABLE) + pull(6) + pull(2) + step("*BOUNDARY, FIXED\n2, 1")
    ts.write_deck(read(deck), "out.yaml")
    close(ts.solve("out.yaml").cases[-1].displacement(2)[0], 2 * (0.005 + 200 / 2e5), 1e-8)


def test_an_unknown_strain_measure_is_refused():
    assert "or green" in refusal("** trusssolve strain: true\n" + rod() + pull(1, ", NLGEOM"))


WARM = "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 20\n"


@pytest.mark.parametrize(
    ("initial", "before"),
    [
        (WARM, ""),
        (WARM, step("*TEMPERATURE\n2, 50")),
        (WARM, step("*TEMPERATURE\n2, 50") + step("*TEMPERATURE, OP=NEW")),
        ("", step("*DLOAD\n1, BX, 1") + step("*DLOAD, OP=NEW")),
    ],
)
def test_what_stays_as_it_is_does_not_bend_the_path_of_the_loads(initial, before):
    smooth = "*AMPLITUDE, NAME=S, DEFINITION=SMOOTH STEP\n0, 0, 1, 1\n"
    deck = rod(TABLE, initial + smooth) + before + step("*CLOAD, AMPLITUDE=S\n2, 1, 7.5")
    close(stretches(deck)[-1], 2 * (0.02 + 750 / 2e5), 1e-8)


@pytest.mark.parametrize(
    ("options", "stale", "harmless"), [("", "modulus", "area"), (", NLGEOM", "area", "modulus")]
)
def test_an_initial_stress_that_a_change_alters_is_pointed_out(options, stale, harmless):
    model = read(rod(more="*INITIAL CONDITIONS, TYPE=STRESS\n1, 20.\n") + pull(1, options))
    assert "initial stress changes" in model.replace(**{stale: 0.5}).warnings[0]
    assert model.replace(**{harmless: 0.5}).warnings == ()
