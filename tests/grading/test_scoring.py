"""Every disguise of a key scores full marks, and each slip is named as itself."""

from copy import deepcopy

import numpy as np
import pytest
from helpers import BALCONY, BALCONY_INP, DECKS, edited, random_truss, read, seeds, soak

from benchmarks import structures
from trusssolve import Model, read_deck, solve
from trusssolve.export.to_inp import to_inp
from trusssolve.grading.findings import Mark
from trusssolve.grading.marking.scoring import mark_model

SYSTEMS = {
    "m N": (1, 1),
    "mm N": (1e3, 1),
    "in lbf": (1 / 0.0254, 1 / 4.4482216152605),
    "m kN": (1, 1e-3),
}
KEYS = {
    name: read_deck(DECKS / f"{name}.yaml")
    for name in ("balcony", "two-bar", "bracket", "three-bar", "tower")
}
KEYS["pratt"] = read("units: SI\n" + structures.pratt(6, 1000).as_yaml())
QUICK_KEYS = [name if name in ("balcony", "tower") else soak(name) for name in KEYS]


def mark(key, student):
    key, student = (
        read(deck)
        if isinstance(deck, str)
        else Model.from_dict(deck)
        if isinstance(deck, dict)
        else deck
        for deck in (key, student)
    )
    return mark_model(solve(key), student, Mark("s", "", "graded", key.grading.points))


def causes(marked):
    return [
        (finding.item, finding.message) for finding in marked.findings if finding.item != "results"
    ]


def disguised(model, seed, *, in_space=False):
    """The same truss with other labels, order, directions, origin and units, rounded as by hand."""
    random = np.random.default_rng(seed)
    system = list(SYSTEMS)[seed % len(SYSTEMS)]
    length, force = (
        ratio / float(model.units.size_of(unit))
        for ratio, unit in zip(SYSTEMS[system], ("m", "N"), strict=True)
    )
    names = [f"J{number}" for number in random.permutation(len(model.nodes))]
    axes = [0, 1 + seed % 2] if in_space and model.dimension == 2 else list(range(model.dimension))
    embed = np.eye(3 if in_space else model.dimension)[axes]
    points = (model.coordinates - model.coordinates[random.integers(len(names))]) * length @ embed
    case = model.cases[0]
    return {
        "units": dict(zip(("length", "force"), system.split(), strict=True)),
        "nodes": {
            names[at]: [float(f"{part:.4g}") for part in points[at]]
            for at in random.permutation(len(names))
        },
        "elements": {
            f"b{at}": {
                "nodes": [names[end] for end in random.permutation(model.connectivity[at])],
                "E": model.modulus[at] * force / length**2,
                "diameter": float(f"{(4 * model.area[at] / np.pi) ** 0.5 * length:.4g}"),
            }
            for at in random.permutation(len(model.elements))
        },
        "supports": {
            names[at]: ["xyz"[axes[axis]] for axis in np.flatnonzero(held)]
            for at, held in enumerate(case.supports.held)
            if held.any()
        },
        "loads": {
            names[at]: (load * force @ embed).tolist()
            for at, load in enumerate(case.loads)
            if load.any()
        },
    }


@pytest.mark.parametrize("seed", [0, *map(soak, (1, 2, 3)), 4, *map(soak, (5, 6, 7))])
@pytest.mark.parametrize("name", QUICK_KEYS)
def test_disguises_score_full_marks(name, seed):
    deck = disguised(KEYS[name], seed, in_space=seed > 3)
    as_inp = to_inp(Model.from_dict(deck)).text
    for key, student in ((KEYS[name], deck), (KEYS[name], as_inp), (to_inp(KEYS[name]).text, deck)):
        marked = mark(key, student)
        assert (marked.findings, marked.score, marked.status) == ([], 100, "graded")
    assert f"it fits {', '.join(deck['units'].values())}" in mark(KEYS[name], as_inp).notes[0]


def slips(deck, random):
    """Each is a changed deck, the item at fault, and words that the finding must have."""
    node, bar, loaded = (
        str(random.choice(list(deck[key]))) for key in ("nodes", "elements", "loads")
    )
    pinned = next(
        name for name, held in deck["supports"].items() if len(held) == len(deck["nodes"][node])
    )
    idle = [name for name in deck["nodes"] if name not in deck["loads"]]
    size = np.ptp(list(deck["nodes"].values()), axis=0).min()

    def changed(key, label, value):
        other = deepcopy(deck)
        other[key].pop(label) if value is None else other[key].update({label: value})
        return other

    yield (
        changed(
            "nodes",
            node,
            np.add(deck["nodes"][node], 0.23 * size * np.eye(len(deck["nodes"][node]))[0]),
        ),
        "geometry",
        [f"node {node} is", "too far"],
    )
    yield changed("elements", bar, None), "geometry", ["missing", *deck["elements"][bar]["nodes"]]
    yield changed("elements", "more", deck["elements"][bar]), "geometry", ["should not be there"]
    yield (
        changed("elements", bar, deck["elements"][bar] | {"E": deck["elements"][bar]["E"] / 1000}),
        "properties",
        [f"E of element {bar} is 1000 times too small"],
    )
    yield (
        changed(
            "elements",
            bar,
            deck["elements"][bar] | {"diameter": deck["elements"][bar]["diameter"] * 2},
        ),
        "properties",
        ["radius"],
    )
    yield changed("supports", pinned, "y"), "supports", [f"node {pinned} is", "should be a pin"]
    yield changed("supports", pinned, None), "supports", [f"node {pinned} is free"]
    yield (
        changed("loads", loaded, np.negative(deck["loads"][loaded])),
        "loads",
        [f"the load at node {loaded}"],
    )
    yield (
        changed("loads", loaded, np.multiply(deck["loads"][loaded], 10)),
        "loads",
        ["10 times too large"],
    )
    yield changed("loads", loaded, None), "loads", [f"node {loaded}", "missing"]
    moved = changed("loads", loaded, None)
    moved["loads"][idle[0]] = deck["loads"][loaded]
    yield moved, "loads", [f"node {idle[0]} belongs at node {loaded}"]
    yield (
        deck | {"nodes": {name: np.multiply(point, 12) for name, point in deck["nodes"].items()}},
        "geometry",
        ["every length is 12 times too large"],
    )


@pytest.mark.parametrize("seed", seeds(1, 10))
@pytest.mark.parametrize("name", QUICK_KEYS)
def test_one_slip_gives_one_finding(name, seed):
    for deck, item, words in slips(disguised(KEYS[name], seed), np.random.default_rng(seed)):
        marked = mark(KEYS[name], deck)
        assert [found for found, _ in causes(marked)] == [item], (words, causes(marked))
        assert all(word in causes(marked)[0][1] for word in words), (words, causes(marked))
        assert 40 < marked.score < 100


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3: pin", "3: roller", "line 25: node 3 is a roller, but should be a pin"),
        ("5: [0, -P]", "5: [0, P]", "line 28: the load at node 5 points up, but should point down"),
        (
            "P: 500",
            "P: -500",
            "line 27: the loads at nodes 4 and 5 point up, but should point down",
        ),
        ("1.90e6", "1900", "line 6: E is 1000 times too small: ksi typed as psi?"),
        ("  4: [2, 4]\n", "", "the bar from 2 to 4 is missing"),
        ("[2*bay, bay]", "[84, bay]", "line 15: node 5 is 12 in too far right"),
        ("2: [2, 3]", "2: [1, 4]", "line 18: element 2 joins 1 to 4, but should join 2 to 3"),
        ("3: pin", "4: pin", "line 25: the support at node 4 belongs at node 3"),
        (
            "bay: 3 ft",
            "bay: 3",
            "line 11: every length is 12 times too small: feet and inches mixed up?",
        ),
        ("2: [bay, 0]\n  3: [0, bay]", "2: [0, bay]\n  3: [bay, 0]", None),
    ],
)
def test_the_words_of_a_finding(old, new, message):
    found = [text for _, text in causes(mark(BALCONY, edited(BALCONY, old, new)))]
    assert (
        found == [message]
        if message
        else [text[:15] for text in found] == ["line 12: node 2", "line 13: node 3"]
    )


def test_a_mirror_image_is_one_slip_but_a_symmetric_truss_is_not_mirrored_to_fit():
    mirrored = BALCONY.replace("[bay", "[-bay").replace("[2*bay", "[-2*bay")
    assert [text for _, text in causes(mark(BALCONY, mirrored))] == [
        "line 11: x runs the wrong way; the rest is marked in your own axes"
    ]
    left, right = structures.pratt(4), structures.pratt(4)
    left.loads[3], right.loads[1] = 0, 0
    ((item, text),) = causes(mark(left.as_yaml(), right.as_yaml()))
    assert item == "loads" and "node 4 belongs at node 2" in text


def test_an_inp_with_a_slip_is_still_read_in_its_units():
    in_mm = (
        BALCONY_INP.replace("36.", "914.4")
        .replace("72.", "1828.8")
        .replace("\n8.\n", "\n5161\n")
        .replace("-500.", "-2224")
    )
    assert causes(mark(BALCONY, in_mm.replace("1.90E6", "13.1"))) == [
        ("properties", "line 21: E is 1000 times too small: GPa typed as MPa?")
    ]


def test_an_unstable_model_earns_what_it_has_right():
    marked = mark(BALCONY, edited(BALCONY, "3: pin", "3: roller"))
    assert marked.status == "unstable"
    assert {item: earned / possible for item, (earned, possible) in marked.scores.items()} == {
        "geometry": 1,
        "properties": 1,
        "supports": 0.5,
        "loads": 1,
        "results": 0,
    }


@pytest.mark.parametrize("seed", seeds(2, 12))
def test_every_kind_of_action_is_marked(seed):
    key = random_truss(seed, 2 + seed % 2, extras=True)
    assert mark(key, key).score == 100
    for block, changed, word in (
        ("gravity", None, "self-weight"),
        ("misfit", {"e0": -2e-5}, "misfit"),
        ("temperature", key["temperature"] | {"e1": 7}, "temperature"),
        ("settlements", {}, "settlement"),
    ):
        ((item, text),) = causes(
            mark(
                key,
                {
                    name: value
                    for name, value in (key | {block: changed}).items()
                    if value is not None
                },
            )
        )
        assert item == "loads" and word in text


def test_cases_are_paired_by_what_they_hold():
    roof = (DECKS / "roof.yaml").read_text()
    assert mark(roof, roof.replace("dead", "own weight")).score == 100
    assert mark(roof, to_inp(read(roof)).text).score == 100
    assert causes(mark(roof, edited(roof, "snow: 1.5", "snow: 1.6"))) == [
        ("loads", "combination winter should be 1.35 x dead + 1.5 x snow")
    ]
    assert [
        text for _, text in causes(mark(roof, edited(roof, "G: [0, -snow]", "G: [0, snow]")))
    ] == ["line 36: in case snow, the load at node G points up, but should point down"]


def test_hand_answers():
    by_hand = "answers: {forces: {5: -696}, stresses: {5: -87}, displacements: {5: {ux: 0.00240}}}"
    assert mark(BALCONY, BALCONY + by_hand).score == 100
    assert len(causes(mark(BALCONY + "grading: {tolerance: 1%}", BALCONY + by_hand))) == 3
    assert (
        "the sign is wrong" in causes(mark(BALCONY, BALCONY + "answers: {forces: {5: 707}}"))[0][1]
    )
    followed = mark(BALCONY, edited(BALCONY, "P: 500", "P: 50") + "answers: {forces: {5: -70.7}}")
    assert [item for item, _ in causes(followed)] == [
        "loads"
    ] and "follow-through" in followed.notes[0]
    braced = (DECKS / "apex-braced.yaml").read_text()
    assert [
        mark(braced, f"{braced}answers: {{forces: {{3: {force}}}}}").score < 100
        for force in (10, 20)
    ] == [False, True]


@pytest.mark.parametrize(
    "asking", ["answers: {forces: {5: -707}}", "grading: {require: {forces: [5]}}"]
)
def test_the_key_can_require_an_answer(asking):
    student = BALCONY.replace("  5: [2, 5]", "  strut: [2, 5]")
    assert causes(mark(BALCONY + asking, student)) == [
        ("answers", "your answer for the force in element strut is not given")
    ]
    assert mark(BALCONY + asking, student + "answers: {forces: {strut: -707}}").score == 100


def test_the_key_sets_the_points_and_weights():
    grading = (
        "grading: {points: 10, weights: {geometry: 1, properties: 1, supports: 2, loads: 1, "
        "results: 0}}"
    )
    assert mark(BALCONY + grading, edited(BALCONY, "3: pin", "3: x")).score == 8


TRIANGLE = """units: SI
defaults: {E: 200e9, A: 1e-3, alpha: 1e-5}
nodes: {1: [0, 0], 2: [4, 0], 3: [2, 3]}
elements: [[1, 2], [2, 3], [1, 3]]
supports: {1: pin, 2: roller}
loads: {3: [500, -1000]}
"""


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"2, 4., 0.": "2, 40., 0."}, "node 2 is 36 too far right"),
        ({"2, 4., 0.": "2, 4000., 0.", "2., 3.": "2000., 3000."}, "every length is 1000 times"),
    ],
)
def test_e_a_and_the_loads_count_in_choosing_the_units(changes, words):
    deck = to_inp(read(TRIANGLE)).text
    for old, new in changes.items():
        deck = edited(deck, old, new)
    ((item, text),) = causes(mark(TRIANGLE, deck))
    assert item == "geometry" and words in text


def test_the_rise_of_a_shallow_truss_is_not_rounded_away():
    key = edited(TRIANGLE, "[2, 3]}", "[2, 1/6]}")
    assert mark(key, edited(key, "1/6", "0.167")).score == 100
    assert "too far up" in causes(mark(key, edited(key, "1/6", "0.18")))[0][1]
    assert (
        mark(key + "grading: {tolerance: {results: 0.1%}}", edited(key, "1/6", "0.167")).score < 100
    )


def test_one_cause_in_many_places_is_one_finding():
    roof = (DECKS / "roof.yaml").read_text()
    ((_, text),) = causes(mark(roof, edited(roof, "force: kN", "force: N")))
    assert "1000 times too small" in text and "likewise" in text
    ((_, text),) = causes(mark(BALCONY, BALCONY + "answers: {forces: {1: 1500, 4: 500, 5: 707}}"))
    assert text.endswith(
        "the sign is wrong; likewise the force in element 4 and the force in element 5"
    )
    ((_, text),) = causes(
        mark(TRIANGLE + "temperature: {1: 30}", TRIANGLE + "temperature: {2: 30}")
    )
    assert text.endswith("the temperature change of element 2 belongs on element 1")


def test_further_answers_do_not_make_up_for_required_ones():
    key, wrong = BALCONY + "grading: {require: {forces: [5]}}", "answers: {forces: {5: 3}"
    assert mark(key, BALCONY + wrong + ", displacements: {1: [0, 0], 3: [0, 0]}}").score == 90


@pytest.mark.parametrize(("span", "load"), [("4", "2 kip"), ("4 ft", "2")])
def test_a_unit_that_is_only_a_label_costs_nothing(span, load):
    deck = """
nodes: {{A: [0, 0], B: [{0}, 0], C: [{0}, {0}]}}
elements: [[A, B], [B, C], [A, C]]
supports: {{A: pin, B: roller}}
loads: {{C: [{1}, 0]}}
"""
    named, bare = deck.format("4 ft", "2 kip"), deck.format(span, load)
    for marked in (mark(named, bare), mark(bare, named)):
        assert not marked.findings
        assert any("names no unit of" in note for note in marked.notes)
    assert mark(named, deck.format("4 m", "2 kip")).findings


@pytest.mark.parametrize("origin", [0, 0.1, 0.7, 13.3])
def test_of_forces_that_are_equally_wrong_the_first_is_the_example(origin):
    def apex(load):
        return {
            "defaults": {"E": 1000, "A": 1},
            "nodes": {1: [origin, 0], 2: [origin + 0.8, 0], 3: [origin + 0.4, 0.3]},
            "elements": {1: [1, 3], 2: [2, 3]},
            "supports": {1: "pin", 2: "pin"},
            "loads": {3: [0, load]},
        }

    assert mark(apex(-6), apex(-12)).findings[-1].message.endswith("element 1 carries -10, not -5")
