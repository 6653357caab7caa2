"""Marks that can be defended: other axes, extra cases, small loads, the scale, and `review`."""

from copy import deepcopy
from itertools import permutations, product

import numpy as np
import pytest
from helpers import seeds

from trusssolve import Model, solve
from trusssolve.grading.findings import Mark
from trusssolve.grading.marking.scoring import mark_model

BRIDGE = {
    "units": {"length": "m", "force": "kN"},
    "defaults": {"E": 200e6, "A": 1e-3},
    "nodes": {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [13, 0], "E": [4, 3], "F": [8, 3]},
    "elements": {own: list(own) for own in ("AB", "BC", "CD", "AE", "EF", "DF", "BE", "CF", "BF")},
    "supports": {"A": ["x", "y"], "D": ["y"]},
    "loads": {"B": [0, -40], "E": [15, 0]},
}
TRIPOD = BRIDGE | {
    "nodes": {"A": [2, 0, 0], "B": [-1, 2, 0], "C": [-1, -3, 0], "D": [0, 0, 4]},
    "elements": {own: list(own) for own in ("AD", "BD", "CD")},
    "supports": {node: ["x", "y", "z"] for node in "ABC"},
    "loads": {"D": [3, 1, -20]},
}
HEAVY = BRIDGE | {"defaults": BRIDGE["defaults"] | {"density": 1000}, "gravity": [0, -10]}
SPARE = {"loads": {"F": [0, -7]}}
LEAST = 100 * 25 / 90 / 10  # a tenth of geometry, where there are no answers


def mark(key, student):
    solution = solve(Model.from_dict(key))
    return mark_model(solution, Model.from_dict(student), Mark("s", "", "invalid", 100))


def slips(marked):
    return [finding.slip for finding in marked.findings if finding.item != "results"]


def changed(deck, block, **entries):
    """None removes an entry."""
    merged = deck.get(block, {}) | entries
    return deck | {block: {name: own for name, own in merged.items() if own is not None}}


def without(deck, *blocks):
    return {name: block for name, block in deck.items() if name not in blocks}


def in_cases(deck, **cases):
    return without(deck, "loads") | {"cases": cases}


def in_axes(deck, turn):
    """With labels of its own, so that they give no help."""
    deck = deepcopy(deck)
    for block in ("nodes", "loads"):
        deck[block] = {node.lower(): (own @ turn).tolist() for node, own in deck[block].items()}
    deck["elements"] = {bar: [end.lower() for end in own] for bar, own in deck["elements"].items()}
    deck["supports"] = {
        node.lower(): ["xyz"[np.abs(turn["xyz".index(axis)]).argmax()] for axis in held]
        for node, held in deck["supports"].items()
    }
    return deck


OTHER_AXES = [
    (deck, np.eye(size)[list(order)] * signs)
    for deck, size in ((BRIDGE, 2), (TRIPOD, 3))
    for order, signs in list(product(permutations(range(size)), product((1, -1), repeat=size)))[1:]
]


@pytest.mark.parametrize("seed", seeds(2, len(OTHER_AXES)))
def test_other_axes_are_one_finding_and_hide_no_other_slip(seed):
    key, turn = OTHER_AXES[seed * 25 % len(OTHER_AXES)]
    marked = mark(key, in_axes(key, turn))
    assert [finding.slip for finding in marked.findings] == ["other axes"]
    assert (marked.score, marked.review) == (round(100 - LEAST, 2), [])
    loaded = next(iter(key["loads"]))
    doubled = changed(key, "loads", **{loaded: np.multiply(key["loads"][loaded], 2)})
    assert slips(mark(key, in_axes(doubled, turn))) == ["other axes", "a load has the wrong size"]
    large = key | {"nodes": {node: np.multiply(own, 12) for node, own in key["nodes"].items()}}
    assert slips(mark(key, in_axes(large, turn))) == ["the truss is out of scale", "other axes"]


def test_answers_are_marked_in_the_students_axes():
    # Moments about D: 13 R = 40 * 9 - 15 * 3, upwards, which is -y here.
    student = in_axes(BRIDGE, np.diag([1, -1])) | {"answers": {"reactions": {"a": [-15, -24.23]}}}
    marked = mark(BRIDGE, student)
    assert (marked.score, marked.notes) == (97.5, [])


def test_coordinates_that_are_mirrored_without_the_loads_spoil_the_results():
    hung = changed(BRIDGE, "nodes", E=[4, -3], F=[8, -3])
    marked = mark(BRIDGE, hung)
    assert [finding.item for finding in marked.findings] == ["geometry", "results"]


def test_the_keys_labels_tell_a_mirror_image_from_exchanged_supports():
    key = changed(BRIDGE, "nodes", D=[12, 0]) | {"loads": {"B": [0, -9], "C": [0, -9]}}
    key = changed(key, "elements", CE=["C", "E"])
    mirrored = key | {"nodes": {node: [12 - x, y] for node, (x, y) in key["nodes"].items()}}
    exchanged = key | {"supports": {"A": ["y"], "D": ["x", "y"]}}
    assert slips(mark(key, mirrored)) == ["other axes"]
    assert slips(mark(key, exchanged)) == ["supports are exchanged"]
    assert mark(key, exchanged).review == []
    assert "match is doubtful" in mark(key, in_axes(exchanged, np.eye(2))).review[0]


def test_a_truss_that_fits_in_no_units_is_not_said_to_misname_them():
    tilt = np.array([[0.866, 0.5], [-0.5, 0.866]])
    marked = mark(BRIDGE, BRIDGE | {"nodes": {n: own @ tilt for n, own in BRIDGE["nodes"].items()}})
    assert "the units are misnamed" not in slips(marked) and "far from" in marked.review[0]


def test_units_are_reviewed_only_if_others_would_put_the_slip_elsewhere():
    bare = without(BRIDGE, "units")
    assert mark(BRIDGE, changed(bare, "loads", B=[0, 40])).review == []
    assert "units were guessed" in mark(BRIDGE, changed(bare, "defaults", E=200e9)).review[0]


def test_a_wrong_units_line_is_one_finding_and_is_reviewed():
    marked = mark(BRIDGE, BRIDGE | {"units": {"length": "m", "force": "N"}})
    assert (slips(marked), marked.score) == (["the units are misnamed"], round(100 - LEAST, 2))
    assert "marked in m and kN" in marked.review[0]


@pytest.mark.parametrize(
    "extra",
    [SPARE, SPARE | {"supports": {"A": "pin"}}, {"loads": BRIDGE["loads"], "supports": {"A": "y"}}],
)
def test_an_extra_case_costs_nothing_even_if_it_is_unstable(extra):
    marked = mark(BRIDGE, in_cases(BRIDGE, trial=extra, real={"loads": BRIDGE["loads"]}))
    assert (marked.score, marked.status, marked.review) == (100, "graded", [])
    assert marked.notes == ["not in the problem, and not marked: case trial"]


APART = in_cases(BRIDGE, dead={"loads": {"B": [0, -40]}}, wind={"loads": {"E": [15, 0]}})


def test_a_case_may_be_built_as_a_combination():
    marked = mark(BRIDGE, APART | {"combinations": {"both": {"dead": 1, "wind": 1}}})
    assert (marked.score, marked.notes) == (100, [])


def test_cases_that_are_applied_together_are_one_finding():
    assert slips(mark(APART, BRIDGE)) == ["cases are applied together"]


def by_hand(deck):
    """Half of each bar's weight, 10 kN/m, at each of its ends."""
    loads = {node: np.array(deck["loads"].get(node, [0, 0]), float) for node in deck["nodes"]}
    for ends in deck["elements"].values():
        length = np.linalg.norm(np.subtract(*(deck["nodes"][end] for end in ends)))
        for end in ends:
            loads[end][1] -= 5 * length
    return without(deck, "gravity") | {"loads": loads}


LAMP = changed(HEAVY, "loads", C=[0, -0.2])
WARM = changed(BRIDGE, "defaults", alpha=1e-5) | {"temperature": {"AB": 100}}


@pytest.mark.parametrize(
    ("key", "student", "place"),
    [
        (changed(BRIDGE, "loads", B=[0.2, -40]), BRIDGE, ((1,), ())),
        (changed(BRIDGE, "loads", C=[0, -0.001]), BRIDGE, ((2,), ())),
        (LAMP, HEAVY, ((2,), ())),
        (LAMP, by_hand(HEAVY), ((2,), ())),
        (WARM | {"misfit": {"AB": 2e-5}}, WARM, ((), (0,))),
    ],
)
def test_a_small_load_that_is_left_out_is_found(key, student, place):
    (finding,) = [own for own in mark(key, student).findings if own.item != "results"]
    assert (finding.item, (finding.nodes, finding.elements)) == ("loads", place)


def test_what_rounding_leaves_of_a_right_angle_is_no_load():
    assert mark(changed(BRIDGE, "loads", B=[40 * np.cos(1.5708), -40]), BRIDGE).score == 100


def thick(bar):
    return changed(BRIDGE, "elements", **{bar: {"nodes": list(bar), "A": 1}})


SUNK = BRIDGE | {"settlements": {"D": [0, -0.01]}}


@pytest.mark.parametrize(
    ("key", "student", "slip"),
    [
        (HEAVY, by_hand(changed(HEAVY, "loads", E=[-25, 0])), "a load is wrong"),
        (HEAVY, by_hand(changed(HEAVY, "nodes", F=[8, 4])), "a node is misplaced"),
        (HEAVY, by_hand(changed(HEAVY, "elements", BF=None)), "a bar is missing"),
        (thick("AB"), thick("BC"), "A is wrong"),
        (SUNK, changed(BRIDGE, "supports", D=None), "a support is missing"),
        (BRIDGE, changed(BRIDGE, "loads", B=None, C=[0, -4]), "a load is at the wrong node"),
        (BRIDGE, changed(BRIDGE, "supports", D=None, C="pin"), "a support is at the wrong node"),
    ],
)
def test_a_fault_is_charged_once(key, student, slip):
    assert slips(mark(key, student)) == [slip]


def attempts(random):
    """Pairs of decks: one gets something wrong, and the other leaves it out."""
    load = random.integers(1, 60, 2) * random.choice([-1, 1], 2)
    node, bar = str(random.choice(list("CDF"))), str(random.choice(list(BRIDGE["elements"])))
    no_load, no_roller = changed(BRIDGE, "loads", B=None), changed(BRIDGE, "supports", D=None)
    yield BRIDGE | {"loads": {node: load}}, without(BRIDGE, "loads")
    yield changed(BRIDGE, "supports", A="x", D="pin"), without(BRIDGE, "supports")
    yield changed(no_roller, "supports", **{str(random.choice(list("BCEF"))): "pin"}), no_roller
    yield changed(BRIDGE, "defaults", E=abs(load[0]), A=1), without(BRIDGE, "defaults")
    yield (
        changed(BRIDGE, "elements", **{bar: ["A", "F"]}),
        changed(BRIDGE, "elements", **{bar: None}),
    )
    yield changed(BRIDGE, "loads", B=load), no_load


@pytest.mark.parametrize("seed", seeds(1, 30))
def test_leaving_a_thing_out_earns_no_more_for_the_model_than_getting_it_wrong(seed):
    for wrong, absent in attempts(np.random.default_rng(seed)):
        tried, left = mark(BRIDGE, wrong).scores, mark(BRIDGE, absent).scores
        for item in ("geometry", "properties", "supports", "loads"):
            assert tried[item] >= left[item], (item, wrong)


def test_an_unloaded_truss_earns_nothing_for_its_zeros_and_is_reviewed():
    marked = mark(BRIDGE, without(BRIDGE, "loads"))
    assert marked.score == round(100 * (25 + 15 + 15) / 90, 2)
    assert "no loads at all" in marked.review[0]


def test_a_fragment_earns_only_for_what_it_has():
    stub = without(BRIDGE, "loads") | {
        "nodes": {"A": [0, 0], "B": [4, 0]},
        "elements": {"AB": ["A", "B"]},
        "supports": {"A": "pin"},
    }
    marked = mark(BRIDGE, stub)
    shares = [earned / possible for earned, possible in marked.scores.values()]
    assert shares == pytest.approx([3 / 15, 1 / 9, 1 / 2, 0, 0])
    assert marked.review[0].endswith("nodes in place, 2 of 6; bars paired, 1 of 9")


def test_a_deck_that_is_marked_but_cannot_be_solved_is_not_called_invalid():
    braced = changed(BRIDGE, "elements", CE=["C", "E"])
    marked = mark(braced, without(braced, "defaults"))
    assert (marked.status, marked.score) == ("graded", round(100 * (25 + 15 + 15) / 90, 2))


@pytest.mark.parametrize(
    ("student", "nodes", "elements"),
    [
        (changed(BRIDGE, "nodes", F=[9, 3]), (5,), ()),
        (changed(BRIDGE, "elements", BF=None), (1, 5), ()),
        (changed(BRIDGE, "elements", BF=["C", "E"]), (), (8,)),
        (thick("BC"), (), (1,)),
        (changed(BRIDGE, "supports", D="pin"), (3,), ()),
        (changed(BRIDGE, "loads", B=[0, 40]), (1,), ()),
    ],
)
def test_an_ordinary_slip_has_its_place_and_needs_no_review(student, nodes, elements):
    marked = mark(BRIDGE, student)
    assert (marked.findings[0].nodes, marked.findings[0].elements) == (nodes, elements)
    assert marked.review == []


def test_many_guesses_at_the_loads_are_reviewed():
    guesses = {
        f"guess{size}": {"loads": {"B": [0, -size], "E": [15, 0]}} for size in (4, 8, 40, 80)
    }
    marked = mark(BRIDGE, in_cases(BRIDGE, **guesses))
    assert marked.score == 100 and "3 cases beyond" in marked.review[0]


def test_a_model_that_is_marked_down_but_gives_the_keys_results_is_reviewed():
    bar = BRIDGE | {
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [0, 3]},
        "elements": [["A", "B"], ["B", "C"]],
        "supports": {"A": "pin", "C": "pin"},
        "loads": {"B": [0, -9]},
    }
    marked = mark(bar, bar | {"elements": [*bar["elements"], ["A", "C"]]})
    assert slips(marked) == ["an extra bar"] and "gives the key's results" in marked.review[0]


def test_a_constant_ea_earns_no_more_than_leaving_out_e_and_a():
    assert mark(BRIDGE, BRIDGE | {"defaults": {"EA": "constant"}}).scores["properties"][0] == 0


def test_the_answers_tell_which_way_a_symmetric_truss_was_turned():
    key = changed(TRIPOD, "nodes", C=[-1, -2, 0]) | {"loads": {"D": [0, 0, -24]}}
    y_up = np.array([[1, 0, 0], [0, 0, -1], [0, 1, 0]])
    # Each foot takes a third of the load, so BD carries 8 kN times its length over its height.
    student = in_axes(key, y_up) | {"answers": {"forces": {"BD": -8 * 21**0.5 / 4}}}
    assert slips(mark(key | {"grading": {"require": {"forces": ["BD"]}}}, student)) == [
        "other axes"
    ]
