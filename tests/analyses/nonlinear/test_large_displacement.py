"""Large displacement, against closed forms."""

import numpy as np
import pytest
from helpers import close, edited, read, soak

from trusssolve import Model, UnstableError, solve
from trusssolve.analyses.nonlinear import load_path
from trusssolve.solution import MechanismError

LARGE = "analysis: {large_displacement: true}\n"
ARCH = LARGE + (
    "defaults: {E: 1e6, A: 1}\nnodes: {A: [-1, 0], B: [0, 0.1], C: [1, 0]}\n"
    "elements: [[A, B], [B, C]]\nsupports: {A: pin, C: pin}\n"
)
SNAP = 2e6 * (1 - 1.01 ** (-1 / 3)) ** 1.5
COLUMN = LARGE + (
    "nodes: {A: [0, 0], B: [0, 2]}\nelements: {post: {nodes: [A, B], E: 1000, A: 1}}\n"
    "supports: {A: pin, B: {spring: {x: 5}}}\n"
)
LEVER = LARGE + (
    "nodes: {A: [0, 0], B: [1, 0], C: [2, 0], G: [0, -1]}\nrigid: {lever: [A, B, C]}\n"
    "elements: {idle: {nodes: [G, A], k: 1}}\nsupports: {A: pin, G: pin, B: {spring: {y: 10}}}\n"
)


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize(
    ("strain", "force"),
    [("engineering", 0.5), ("logarithmic", np.log(1.5) / 1.5), ("green", 0.9375)],
)
def test_each_strain_measure_gives_its_own_force(strain, force):
    deck = f"analysis: {{large_displacement: true, strain: {strain}}}\ndefaults: {{E: 1, A: 1}}\n"
    deck += "nodes: {A: [0], B: [2]}\nelements: [[A, B]]\nsupports: {A: pin}\n"
    solution = solve(read(deck + f"loads: {{B: [{force}]}}"))
    close(solution.case().displacement("B"), [1])
    assert f"this is {strain} strain" in solution.warnings[0]


@pytest.mark.parametrize("times", [1.5, *map(soak, [1.0001, 1.1, 3, 7.79, 20, 1000])])
def test_no_load_leaps_over_the_snap(times):
    with pytest.raises(UnstableError, match=f"at {1 / times:.6g} of .* limit point.* node B"):
        solve(read(ARCH + f"loads: {{B: [0, {-times * SNAP}]}}"))


def test_bars_that_stretch_a_million_times_are_solved_and_the_units_questioned():
    """Each iteration may lengthen a bar by a share of its present length, so few are needed."""
    length = np.hypot(1, 0.1 + 1e6)
    load = 2e6 * (length / 1.01**0.5 - 1) * (0.1 + 1e6) / length
    solution = solve(read(ARCH + f"loads: {{B: [0, {load}]}}"))
    close(solution.case().displacement("B"), [0, 1e6])
    assert "no material survives; check the units of E" in solution.warnings[-1]


def test_a_snap_under_a_trace_of_the_load_questions_the_units():
    with pytest.raises(UnstableError, match=r"at 1e-06 of .* node B; check the units of E"):
        solve(read(ARCH + f"loads: {{B: [0, {-1e6 * SNAP}]}}"))


def test_the_path_goes_on_past_a_limit_point_to_higher_loads():
    path = load_path(read(ARCH + "loads: {B: [0, -1]}"), "default")
    assert (path.limit_kind, path.limit_factor) == ("limit point", pytest.approx(SNAP, 1e-7))
    for point in path.points:
        rise = 0.1 + point.response.displacements[1, 1]
        close(point.factor, 2e6 * rise * (1 / np.hypot(1, rise) - 1.01**-0.5), 1e-9, SNAP)
    assert not path.points[path.limit_point + 1].is_stable
    assert path.points[-1].is_stable
    assert path.points[-1].factor > SNAP


def test_a_column_on_a_spring_bifurcates():
    path = load_path(read(COLUMN + "loads: {B: [0, -1]}"), "default")
    assert (path.limit_kind, path.limit_factor) == ("bifurcation", pytest.approx(10 / 1.01, 1e-7))


@pytest.mark.soak
def test_a_path_without_a_limit_ends_and_says_so():
    path = load_path(read(COLUMN + "loads: {B: [0, 1]}"), "default")
    assert path.limit_factor is None
    assert "element post has doubled in length" in path.ending


def test_a_rigid_lever_turns_through_a_large_angle():
    result = solve(read(LEVER + "loads: {C: [0, -4]}")).case()
    close(result.displacement("C"), [2 * 0.6 - 2, -2 * 0.8])
    close(result.reaction("A"), [0, -4])


@pytest.mark.soak
def test_a_rigid_column_of_two_hinged_bodies_buckles_at_kl_over_two():
    deck = LARGE + (
        "nodes: {A: [0, 0], B: [0, 1], C: [0, 2], G: [5, 0]}\nrigid: {low: [A, B], top: [B, C]}\n"
        "elements: {idle: {nodes: [G, A], k: 1}}\nloads: {C: [0, -1]}\n"
        "supports: {A: pin, G: pin, B: {spring: {x: 10}}, C: x}\n"
    )
    path = load_path(read(deck), "default")
    assert (path.limit_kind, path.limit_factor) == ("bifurcation", pytest.approx(5, 1e-7))


@pytest.mark.parametrize("only", [{}, {"only": "tension"}])
@pytest.mark.parametrize(
    ("links", "sag", "modulus"),
    [
        (6, 0, 1e5),
        soak(6, 3, 1e9),
        *(soak(n, sag, e) for n in (10, 50, 200) for sag in (0, 3) for e in (1e5, 1e9)),
    ],
)
def test_a_chain_finds_its_funicular_from_a_straight_line_or_a_vee(links, sag, modulus, only):
    places = np.linspace(-5, 5, links + 1).tolist()
    deck = {
        "analysis": {"large_displacement": True},
        "defaults": {"E": modulus, "A": 1, **only},
        "nodes": {at: [x, sag * (abs(x) / 5 - 1)] for at, x in enumerate(places)},
        "elements": [[at, at + 1] for at in range(links)],
        "supports": {0: "pin", links: "pin"},
        "loads": {at: [0, -1] for at in range(1, links)},
    }
    model = Model.from_dict(deck)
    result = solve(model).case()
    pull, shears = result.reaction(links)[0], np.arange(links) - (links - 1) / 2
    tensions = np.hypot(pull, shears)
    close(result.forces, tensions, 1e-9)
    close((model.lengths * (1 + tensions / modulus) * pull / tensions).sum(), 10, 1e-10)


def test_a_pendulum_swings_down_and_says_so():
    deck = edited(edited(COLUMN, ", B: {spring: {x: 5}}", ""), "[0, 2]", "[2, 0]")
    solution = solve(read(deck + "loads: {B: [0, -1]}"))
    close(solution.case().displacement("B"), [-2, -2.002])
    close(solution.case().cosines, [[0, -1]])
    assert "as drawn the truss is a mechanism" in solution.warnings[0]


def test_a_truss_that_nothing_holds_gets_the_linear_diagnosis():
    with pytest.raises(MechanismError, match="unstable"):
        solve(read(edited(ARCH, "{A: pin, C: pin}", "{A: y, C: y}") + "loads: {B: [1, 0]}"))


def test_a_straight_cable_that_is_unloaded_is_straight_again():
    deck = edited(ARCH, "0.1]", "0]") + "cases: {on: {loads: {B: [0, -1]}}, off: {after: on}}"
    solution = solve(read(deck))
    close(solution.case("off").forces, [0, 0], 1e-9, 50)
    close(solution.case("off").displacements, np.zeros((3, 2)), 1e-6, 0.01)


def test_a_linear_case_beside_a_large_one_goes_to_the_linear_solver():
    deck = ARCH.removeprefix(LARGE) + (
        "cases:\n  small: {loads: {B: [0, -1]}}\n"
        "  large: {loads: {B: [0, -1]}, analysis: {large_displacement: true}}\n"
    )
    small, large = solve(read(deck)).cases
    assert (small.conditions, large.conditions) == (None, ["", ""])
    close(small.forces, [-5 * 1.01**0.5] * 2)


def test_a_flat_truss_in_space_stays_in_its_plane():
    deck = ARCH.replace(", 0]", ", 0, 0]").replace("0.1]", "0.1, 0]")
    solution, plane = (
        solve(read(deck + "loads: {B: [0, -300, 0]}")),
        solve(read(ARCH + "loads: {B: [0, -300]}")),
    )
    close(solution.case().forces, plane.case().forces)
    assert "lies in the x-y plane" in solution.warnings[0]
