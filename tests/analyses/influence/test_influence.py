"""Influence lines and their extremes, against statics and against brute force."""

import numpy as np
import pytest
from helpers import DECKS, close, random_truss, seeds, soak

import trusssolve as ts
from trusssolve.solver.stability import proof

TRUCK = DECKS / "truck.yaml"


def pratt(panels, supports=None, *, panel=3.0, depth=3.0, slope=0.0):
    """With no loads, E or A. The diagonal of each panel falls to the right."""
    nodes = {
        f"{chord}{at}": [panel * at, panel * at * slope + height]
        for at in range(panels + 1)
        for chord, height in (("L", 0), ("U", depth))
    }
    bars = [(f"L{at}", f"U{at}") for at in range(panels + 1)]
    bars += [(f"{a}{at}", f"{b}{at + 1}") for at in range(panels) for a, b in ("LL", "UU", "UL")]
    return {
        "nodes": nodes,
        "elements": {i + j: [i, j] for i, j in bars},
        "supports": supports or {"L0": "pin", f"L{panels}": "roller"},
        "moving_load": {"path": [f"L{at}" for at in range(panels + 1)]},
    }


def row(result, label, direction=""):
    table = result.table()
    at = list(zip(table["label"], table["direction"], strict=True)).index((label, direction))
    return {name: values[at] for name, values in table.items()}


def caused(line, distances, axles, behind, fronts):
    """Brute force: by a train whose first axle is at each of `fronts`."""
    stations = np.round(np.asarray(fronts)[:, None] - behind, 11)
    return np.interp(stations, np.round(distances, 11), line, 0, 0) @ axles


def test_the_lines_of_a_deck_without_loads_e_or_a_are_those_of_the_method_of_sections():
    result = ts.influence(pratt(6))
    close(result.force("U2U3").ordinates, [0, -0.5, -1, -1.5, -1, -0.5, 0])
    close(result.force("L3U2").ordinates, np.array([0, -1, -2, 3, 2, 1, 0]) / 6 * 2**0.5)
    close(result.reaction("L0", "y").ordinates, np.linspace(1, 0, 7))
    assert result.force("U2U3")[1:] == (0, pytest.approx(-1.5), 0, False)
    assert not any("nothing acts" in text for text in result.warnings)


def test_a_truck_and_a_lane_load_add_up_and_say_where_they_stand():
    result = ts.influence(pratt(6), axles=[35, 145, 145], spacing=4.3, uniform=10)
    chord, diagonal = row(result, "U2U3"), row(result, "U2L3")
    close(chord["min_axles"], -(145 * 1.5 + 180 * 1.5 * 4.7 / 9))
    close(chord["min_uniform"], -10 * 18**2 / 8 / 3)
    assert chord["min_at"] == "axle 2 at L3, forward"
    close(chord["min_position"], 13.3)
    # The shear changes sign 7.2 m along, and is -1/3 at L2 and 1/2 at L3.
    close(diagonal["max_uniform"], 10 * 10.8 / 4 * 2**0.5)
    close(diagonal["min_uniform"], -10 * 7.2 / 6 * 2**0.5)
    close(diagonal["min"], -(145 * (6 + 1.7) / 18 + 12) * 2**0.5)  # the light axle is off the span


def test_the_worst_may_be_just_as_an_axle_leaves_an_overhang():
    # The reaction at L0 is 1 - x/6, down to -0.5 at the tip.
    deck = pratt(3, {"L0": "pin", "L2": "roller"})
    found = row(ts.influence(deck, axles=[10, 10], spacing=9), "L0", "y")
    close([found["max"], found["min"]], [10, -5])
    # With both tips loaded the axles would relieve each other, and between them 1 is out of reach.
    deck = pratt(4, {"L1": "pin", "L3": "roller"})
    found = row(ts.influence(deck, axles=[10, 30, 10], spacing=12), "L1", "y")
    close([found["max"], found["min"]], [45, -15])
    assert "just off" in found["max_at"]


def test_axles_on_both_tips_at_once_count_though_the_lengths_are_rounded():
    deck = pratt(7, {"L1": "pin", "L6": "roller"}, panel=0.1, depth=0.1)
    close(ts.influence(deck, axles=[10, 10], spacing=0.7).force("U3U4").max, 10)


def test_a_sloping_path_is_measured_along_itself_and_says_so():
    result = ts.influence(pratt(2, panel=4, slope=0.75), axles=[10, 10], spacing=5, uniform=2)
    close(result.distances, [0, 5, 10])
    close(result.reaction("L0", "y").max, 15 + 10)
    assert any("slopes" in text for text in result.warnings)


def test_the_dead_load_decides_what_reverses():
    deck = pratt(6) | {"loads": {f"L{at}": [0, -30] for at in range(1, 6)}}
    alone, light, exact = (
        ts.influence(deck, axles=axle, case=case).force("U1L2")
        for axle, case in ((100, None), (100, "default"), (270, "default"))
    )
    assert alone.reverses and not light.reverses and not exact.reverses
    close([light.dead, light.min], [45 * 2**0.5, -100 / 6 * 2**0.5])
    assert ts.influence(deck, axles=271, case="default").force("U1L2").reverses


@pytest.mark.parametrize("seed", seeds(2, 300))
def test_random_trusses_agree_with_a_case_for_each_joint_and_with_a_stepped_train(seed):
    random, deck = np.random.default_rng(seed), random_truss(seed, extras=seed % 2 == 0, nodes=5)
    path = random.permutation(list(deck["nodes"]))[: random.integers(2, 6)].tolist()
    way = random.normal(size=len(deck["nodes"]["n0"]))
    axles = random.uniform(1, 100, random.integers(1, 6))
    spacing = random.uniform(0.2, 6, len(axles) - 1)
    load = {"path": path, "axles": axles, "spacing": spacing, "load_direction": way}
    result = ts.influence(deck, **load, uniform=3, node=path[0], case="default")
    bare = {key: deck[key] for key in ("nodes", "elements", "supports")}
    cases = {node: {"loads": {node: way / np.linalg.norm(way)}} for node in path}
    solved, dead = ts.solve(bare | {"cases": cases}).cases, ts.solve(deck).case()
    distances, behind = result.distances, np.cumsum([0, *spacing])
    fronts, step = np.linspace(-behind[-1] - 1, distances[-1] + behind[-1] + 1, 4001, retstep=True)
    along = np.union1d(np.linspace(0, distances[-1], 2001), distances)
    table = result.table()
    for quantity, label, direction in zip(*list(table.values())[:3], strict=True):
        if direction == "normal":
            continue
        names = [label, direction] if direction else [label]
        line, found = getattr(result, quantity)(*names), row(result, label, direction)
        *values, standing = (
            np.atleast_1d(getattr(case, quantity)(label))["xyz".find(direction)]
            for case in (*solved, dead)
        )
        scale = max(np.abs(values).max(), 1e-9 if quantity == "displacement" else 1e-3)
        close(line.ordinates, values, 1e-8, scale)
        close(line.dead, standing, 1e-12, abs(standing))
        if found["quantity"] != quantity:
            continue
        stepped = [caused(values, distances, axles, way * behind, fronts) for way in (1, -1)]
        slack = 1e-7 * scale * axles.sum()
        reach = step * np.abs(np.diff(values) / np.diff(distances)).max() * axles.sum()
        for side, sign in (("max", 1), ("min", -1)):
            most = sign * found[f"{side}_axles"]
            assert (sign * np.array(stepped)).max() <= most + slack
            if most:  # and it is reached where the train is said to stand
                way = 1 if found[f"{side}_heading"] == "forward" else -1
                there = found[f"{side}_position"] + np.array([-1e-10, 0, 1e-10])
                beside = sign * caused(values, distances, axles, way * behind, there)
                close(beside.max(), most, 1, slack + 1e-6 * reach)
            heights = np.maximum(sign * np.interp(along, distances, values), 0)
            area = (heights[1:] + heights[:-1]) / 2 @ np.diff(along)
            close(sign * found[f"{side}_uniform"], 3 * area, 1e-4, scale * distances[-1])


@pytest.mark.parametrize("panels", [70, soak(1000)])
def test_a_long_bridge_is_exact_from_one_factorisation(panels, monkeypatch):
    calls, factorise = [], proof.factorise
    monkeypatch.setattr(
        proof, "factorise", lambda truss, **how: calls.append(1) or factorise(truss, **how)
    )
    result = ts.influence(pratt(panels), axles=[100, 50], spacing=4, uniform=2)
    span, half = 3 * panels, panels // 2
    moment = 100 * span / 4 + 50 * (span / 4 - 2) + 2 * span**2 / 8
    close(result.force(f"U{half - 1}U{half}").min, -moment / 3)
    table = result.table()
    chords = [at for at, name in enumerate(table["label"]) if name.count("U") == 2]
    assert calls == [1] and {table["reverses"][at] for at in chords} == {"no"}


@pytest.mark.parametrize("seed", seeds(3, 300))
def test_reciprocal_cases_give_the_lines_of_a_case_for_each_joint(seed, monkeypatch):
    monkeypatch.setattr("trusssolve.analyses.influence.lines._JOINTS_A_LINE", 0)
    deck = random_truss(seed, extras=seed % 2 == 0, nodes=5)
    way = np.random.default_rng(seed).normal(size=len(deck["nodes"]["n0"]))
    choices = {"path": list(deck["nodes"]), "load_direction": way, "node": "n4"}
    by_lines = ts.influence(deck, **choices)
    monkeypatch.setattr("trusssolve.analyses.influence.lines._JOINTS_A_LINE", 99)
    by_joints = ts.influence(deck, **choices)
    found, expected = (own.table("ordinates") for own in (by_lines, by_joints))
    for quantity in ("force", "reaction", "displacement"):
        rows = np.array(found["quantity"]) == quantity
        close(found["ordinate"][rows], expected["ordinate"][rows], 1e-8)
    assert by_lines.table()["reverses"] == by_joints.table()["reverses"]


@pytest.mark.parametrize("given", [{}, {"defaults": {"E": 2e8, "A": 0.01}}])
@pytest.mark.parametrize("panels", [30, soak(10_000)])
def test_a_few_lines_of_a_long_bridge_are_exact(panels, given):
    result = ts.influence(pratt(panels) | given, element=["U9U10", "U9L10", f"L{panels}U{panels}"])
    x = np.arange(panels + 1) / panels
    close(result.force("U9U10").ordinates, -np.minimum(x * (panels - 10), 10 * (1 - x)))
    close(result.force("U9L10").ordinates, ((x > 9.5 / panels) - x) * 2**0.5)
    close(result.reaction("L0", "y").ordinates, 1 - x)
    assert result.table()["reverses"] == ["no", "yes", "no", "no", "no", "no"]
    assert not result.force(f"L{panels}U{panels}").ordinates.any()


def skewed(deck):
    """In space, in a vertical plane that is askew, with nothing to hold it there."""
    nodes = {name: [0.6 * x, 0.8 * x, y] for name, (x, y) in deck["nodes"].items()}
    return deck | {"nodes": nodes, "supports": dict.fromkeys(deck["supports"], "z") | {"L0": "pin"}}


def test_a_few_lines_of_a_plane_truss_in_space_with_a_spring_are_those_of_statics():
    deck = skewed(pratt(30))
    deck["elements"]["U0U1"] = {"nodes": ["U0", "U1"], "k": 5}
    result, x = ts.influence(deck, element="U0U1"), np.linspace(0, 1, 31)
    close(result.force("U0U1").ordinates, -np.minimum(29 * x, 1 - x))
    close(result.reaction("L0", "z").ordinates, 1 - x)
    assert not result.reaction("L0", "x").ordinates.any()


def test_a_few_lines_of_an_indeterminate_truss_still_need_its_stiffness():
    with pytest.raises(ts.DeckError, match="indeterminate"):
        ts.influence(pratt(30, {"L0": "pin", "L30": "pin"}), element="U0U1")


def test_a_pier_without_members_takes_its_share_beside_a_dead_load():
    deck = pratt(2) | {"loads": {"L1": [0, -8]}}
    deck["nodes"] = {"P": [-3, 0]} | deck["nodes"]
    deck["supports"]["P"] = "pin"
    result = ts.influence(deck, path="P,L0,L1,L2", case="default")
    close(result.reaction("P", "y").ordinates, [1, 0, 0, 0])
    close([result.reaction(node, "y").dead for node in ("P", "L0")], [0, 4])
    assert not any("left out" in text for text in result.warnings)


def test_a_deflection_is_that_of_virtual_work_in_any_units():
    # Under a unit load at C: chords 2/3 and 4/3, 6 m long; diagonals 5/6, 7.5 m long.
    flexibility = (4 * 6 * 4 / 9 + 2 * 6 * 16 / 9 + 4 * 7.5 * 25 / 36) / 1e6
    own, si = (ts.influence(TRUCK, node="C", units=units) for units in (None, "SI"))
    close(own.displacement("C", "y").ordinates[2], -flexibility * 1e3)
    close(si.displacement("C", "y").ordinates[2], -flexibility / 1e3)
    close(si.force("BF").max, 1000 * (160 + 40 / 3 + 9 * 6))


def test_a_unit_load_is_one_of_the_units_shown():
    close(ts.influence(TRUCK, axles=0, uniform=0, units="US").force("AF").min, -1.25)


def test_an_inclined_roller_has_the_line_of_its_whole_reaction():
    result = ts.influence(pratt(2, {"L0": "pin", "L2": {"roller": 60}}))
    close(result.reaction("L2", "normal").ordinates, [0, 1, 2])


def test_a_rigid_deck_on_hangers_and_an_equations_value_as_dead_load():
    deck = {
        "defaults": {"E": 100, "A": 1},
        "nodes": {"A": [0, 0], "B": [1, 0], "C": [2, 0], "b": [1, 1], "c": [2, 1]},
        "elements": {"near": ["B", "b"], "far": ["C", "c"]},
        "supports": {"A": "pin", "b": "pin", "c": "pin"},
    }
    tied = {"equations": [{"terms": [["C", "y", 1], ["B", "y", -2]], "value": 0.05}]}
    held = {"supports": deck["supports"] | {"B": "x", "C": "x"}}
    for extra, dead in (({"rigid": {"bar": ["A", "B", "C"]}}, 0), (tied | held, 2)):
        line = ts.influence(deck | extra, path="A,B,C", case="default").force("near")
        close([*line.ordinates, line.dead], [0, 0.2, 0.4, dead])


@pytest.mark.parametrize("up", ["y", "z"])
def test_in_space_down_is_found_and_said(up):
    deck = pratt(2)
    deck["nodes"] = {
        name: [x, y, 0] if up == "y" else [x, 0, y] for name, (x, y) in deck["nodes"].items()
    }
    result = ts.influence(deck | {"supports": {"L0": "pin", "L2": up}})
    close(result.reaction("L0", up).ordinates, [1, 0.5, 0])
    assert any(f"down is taken as -{up}" in text for text in result.warnings)


def test_a_mechanism_that_only_an_uneven_load_moves_is_refused():
    seesaw = pratt(2, {"L1": "pin"})
    with pytest.raises(ts.UnstableError, match=r"moves|turn|rotate"):
        ts.influence(seesaw, allow_mechanisms=True)
    rolling = pratt(2, {"L0": "roller", "L2": "roller"})
    close(ts.influence(rolling, allow_mechanisms=True).reaction("L0", "y").ordinates, [1, 0.5, 0])


def test_cases_on_other_supports_are_pointed_out():
    propped = {"supports": {"L0": "pin", "L1": "roller"}}
    deck = pratt(2) | {"cases": {"built": {}, "launch": propped}}
    assert any("those of case built" in text for text in ts.influence(deck).warnings)
    close(ts.influence(deck, case="launch").reaction("L1", "y").ordinates, [0, 1, 2])


@pytest.mark.parametrize(
    ("extra", "choices", "words"),
    [
        ({"defaults": {"E": 1, "A": 1, "only": "tension"}}, {}, "tension-only"),
        ({"supports": {"L0": "pin", "L2": "pin"}}, {}, "indeterminate"),
        ({"moving_load": {}}, {}, "--path A,B,C"),
        ({}, {"node": "L1"}, "needs E and A"),
        ({}, {"node": "X"}, "no node 'X'"),
        ({}, {"element": "X"}, "no element 'X'"),
        ({}, {"case": "X"}, "no case 'X'"),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(extra, choices, words):
    with pytest.raises(ts.DeckError, match=words):
        ts.influence(pratt(2) | extra, **choices)


def test_too_many_ordinates_are_refused(monkeypatch):
    monkeypatch.setattr("trusssolve.deck.bounds.ORDINATES", 20)
    with pytest.raises(ts.DeckError, match="--element"):
        ts.influence(pratt(2))
