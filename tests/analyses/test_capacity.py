"""`capacity`, against statics by hand and against `check` on either side of the factor."""

import csv
import io

import numpy as np
import pytest
from helpers import BALCONY, as_json, close, column, invoke, random_truss, read, refusal, seeds

import trusssolve as ts

# Under a unit load the tie takes 4/3 and the boom -5/3.
CRANE = """\
nodes: {A: [0, 0], B: [0, 3], C: [4, 3]}
elements: {boom: [A, C], tie: [B, C]}
supports: {A: pin, B: pin}
loads: {C: [0, -1]}
"""
# Two bars of stiffness 100 between walls share a load at the middle.
WALLS = """\
defaults: {E: 100, A: 1, alpha: 0.01}
nodes: {1: [0], 2: [1], 3: [2]}
elements: {a: [1, 2], b: [2, 3]}
supports: {1: pin, 3: pin}
loads: {2: [2]}
"""
# The middle bar yields at 1 + 1/√2, and the others at 1 + √2.
FAN = """\
defaults: {E: 1000, A: 1, yield: 1, plastic: true}
nodes: {1: [-1, 1], 2: [0, 1], 3: [1, 1], 4: [0, 0]}
elements: {left: [1, 4], middle: [2, 4], right: [3, 4]}
supports: {1: pin, 2: pin, 3: pin}
"""
DOWN = "loads: {4: [0, -1]}\n"


def capacity(deck, **options):
    return ts.capacity(read(deck), **options)


@pytest.mark.parametrize(
    ("more", "factor", "governs", "element"),
    [
        ("limits: {tension: 20, compression: 15}", 9, "compression", "boom"),
        ("limits: {tension: 20, safety_factor: 2}", 7.5, "tension", "tie"),
        ("defaults: {A: 2}\nlimits: {stress: 10}", 12, "stress", "boom"),
        ("defaults: {A: 2}\nlimits: {stress: 10, compressive_stress: 50}", 15, "stress", "tie"),
        ("defaults: {A: 2, yield: 5}\nlimits: {compressive_stress: 50}", 6, "stress", "boom"),
        ("defaults: {E: 50, A: 2, I: 1}", 1.2 * np.pi**2, "buckling", "boom"),
        # By virtual work, C moves (16/3, -21)/EA.
        ("defaults: {EA: 42}\nlimits: {displacement: {y: 2}}", 4, "displacement y", None),
        ("defaults: {EA: 16}\nlimits: {displacement: {x: 1, y: 9}}", 3, "displacement x", None),
        ("defaults: {EA: 65}\nlimits: {displacement: 1}", 3, "displacement", None),
    ],
)
def test_each_limit_gives_the_factor_found_by_hand(more, factor, governs, element):
    (case,) = as_json("capacity", "-", stdin=CRANE + more)["cases"]
    close(case["factor"], factor)
    assert (case["governs"], case["element"]) == (governs, element)
    assert case["limit_factor"] is case["path"] is None


def test_an_elements_own_limits_replace_its_sections_and_the_decks():
    deck = CRANE.replace("[A, C]", "{nodes: [A, C], section: s, limits: {compression: 50}}")
    deck += "sections: {s: {A: 1, limits: {compression: 1, safety_factor: 2}}}\n"
    model = read(deck + "limits: {tension: 100, compression: 5}")
    close(ts.capacity(model).table()["factor"], [75, 15])
    checked = ts.check(model).table()
    close(
        [
            own
            for check, own in zip(checked["check"], checked["utilisation"], strict=True)
            if check == "force"
        ],
        [1 / 15, 1 / 75],
    )


def test_limits_are_written_back_to_yaml_and_read_in_other_forms(tmp_path):
    deck = CRANE.replace("elements:", "bars:").replace(
        "[A, C]", "{from: A, to: C, limits: {compression: 5}}"
    )
    model = read(deck + "defaults: {EA: 1e3}\nlimits: {tension: 8, displacement: {y: 0.042}}")
    ts.write_deck(model, tmp_path / "again.yaml")
    close(ts.capacity(tmp_path / "again.yaml").table()["factor"], [6, 3, 2])


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        ("{compression: -5}", "limits: compression"),
        ("{displacement: {z: 1}}", "'z'"),
    ],
)
def test_a_limit_that_means_nothing_is_refused(limits, words):
    assert words in refusal(f"{CRANE}limits: {limits}")


def test_heat_stays_while_the_loads_grow():
    """Heat puts -4 in both bars, and each unit of the factor adds -1 to b."""
    found = capacity(WALLS + "temperature: {a: 4, b: 4}\nlimits: {compression: 10}").case()
    assert (found.factor, found.element) == (pytest.approx(6), "b")


def test_a_limit_that_is_exceeded_without_load_leaves_no_capacity():
    result = capacity(WALLS + "temperature: {a: 20, b: 20}\nlimits: {compression: 10}")
    assert result.factor == 0
    assert any("before any load is applied" in text for text in result.warnings)


def test_loads_that_relieve_a_limit_have_a_least_factor_too():
    """Misfit takes node 2 to -0.03, and each unit of the factor adds 0.01."""
    deck = WALLS + "misfit: {b: 0.06}\nlimits: {displacement: 0.02}"
    result = capacity(deck)
    close(result.factor, 5)
    assert any("up to a factor of 1" in text for text in result.warnings)


def test_an_equations_value_does_not_grow():
    """u2 = u3 + 0.01 leaves 0.5 in a, and each unit of the factor adds 1."""
    deck = """
    defaults: {E: 100, A: 1}
    nodes: {1: [0], 2: [1], 3: [2], 4: [3]}
    elements: {a: [1, 2], b: [3, 4]}
    supports: {1: pin, 4: pin}
    equations: [{terms: [[2, x, 1], [3, x, -1]], value: 0.01}]
    loads: {2: [2]}
    limits: {tension: 3}
    """
    close(capacity(deck).factor, 2.5)


@pytest.mark.parametrize("seed", seeds(3, 60))
def test_a_truss_passes_check_just_below_its_capacity_and_fails_just_above(seed):
    deck = random_truss(seed, extras=True)
    idle = ts.solve({**deck, "loads": {}}).case()
    deck["limits"] = {
        "stress": 3 * np.abs(idle.stresses).max(),
        "compression": 2 * np.abs(idle.forces).max(),
        "displacement": (2 + seed % 9) * np.linalg.norm(idle.displacements, axis=1).max(),
    }
    model = ts.Model.from_dict(deck)
    factor = ts.capacity(model).factor
    for scale, passes in ((1 - 1e-7, True), (1 + 1e-7, False)):
        assert ts.check(model.replace(loads=model.loads * factor * scale)).passed is passes


def test_a_linear_deck_without_limits_is_told_what_to_add():
    result = invoke("capacity", "-", stdin=BALCONY)
    assert result.exit_code == 3
    assert "`limits: {tension" in result.stderr


def test_members_yield_in_order_up_to_collapse():
    (case,) = as_json("capacity", "-", stdin=FAN + DOWN + "limits: {safety_factor: 2}")["cases"]
    assert column(case["events"], "element") == ["middle", "left", "right"]
    close(column(case["events"], "factor"), [1 + 0.5**0.5, 1 + 2**0.5, 1 + 2**0.5], 1e-9)
    close([case["limit_factor"], case["factor"]], [1 + 2**0.5, (1 + 2**0.5) / 2], 1e-9)
    assert case["governs"] == "collapse"
    assert column(case["path"], "direction")[0] == "y"


def test_a_stated_limit_is_located_between_the_events():
    """At uy = -0.0015 the middle bar holds 1, and each other 0.75."""
    found = capacity(FAN + DOWN + "limits: {displacement: 0.0015}").case()
    assert (found.governs, found.node) == ("displacement", "4")
    close(found.factor, 1 + 0.75 * 2**0.5, 1e-9)


def test_a_limit_is_found_far_beyond_the_last_event():
    deck = WALLS.replace("b: [2, 3]", "b: {nodes: [2, 3], only: tension}")
    close(capacity(deck + "limits: {tension: 5000}").factor, 2500, 1e-9)


def test_a_case_after_another_grows_by_what_it_adds_and_one_without_loads_is_no_error():
    cases = "cases: {none: {}, a: {loads: {4: [0, -1]}}, b: {after: a, loads: {4: [0, -1.5]}}}"
    result = capacity(FAN + cases)
    assert result.case("none").factor is None
    close(result.case("b").limit_factor, 2 * 2**0.5, 1e-9)
    assert str(result).count("The load, at node 4, is then 2.41421") == 2


def test_the_units_and_the_formats_agree():
    deck = CRANE + "units: {length: m, force: kN}\nlimits: {tension: 20}"
    result = capacity(deck, units="SI")
    assert "is then 15000 N" in str(result)
    assert "15 times the loads" in result._repr_html_()
    (row,) = csv.DictReader(io.StringIO(invoke("capacity", "-", "-f", "csv", stdin=deck).stdout))
    assert (float(row["factor"]), row["status"]) == (pytest.approx(15), "governs")


def test_a_case_that_lessens_the_load_has_its_factor_on_all_of_it():
    deck = {
        "defaults": {"E": 100, "A": 1, "yield": 25, "only": "tension"},
        "nodes": {"A": [0], "B": [1000]},
        "elements": [["A", "B"]],
        "supports": {"A": "pin"},
        "cases": {
            "first": {"loads": {"B": [20]}},
            "more": {"after": "first", "loads": {"B": [22]}},
            "less": {"after": "more", "loads": {"B": [10]}},
            "off": {"after": "less"},
        },
    }
    factors = [case.factor for case in ts.capacity(deck).cases]
    assert factors == [*map(pytest.approx, (25 / 20, (25 - 20) / 2, 25 / 10)), None]


def test_a_path_without_collapse_runs_on_to_the_limit_that_governs():
    """The second bar goes slack, so the first takes the whole load, and stretches by P / 100."""
    result = capacity(WALLS.replace("alpha: 0.01", "only: tension") + "limits: {tension: 50}")
    path = result.table("path")
    close([path["factor"][-1], path["displacement"][-1]], [25, 0.5])
    assert "no limit" not in str(result)


def test_a_truss_without_e_or_a_has_no_load_path():
    result = capacity(CRANE + "limits: {tension: 20}")
    assert not len(result.table("path")["factor"])
    assert "needs E and A" in result.render(table="path")


@pytest.mark.parametrize("verb", [ts.capacity, ts.size, ts.check])
def test_a_moving_load_is_not_left_out_in_silence(verb):
    deck = CRANE + "defaults: {A: 1, yield: 5}\nmoving_load: {path: [B, C], axles: 3}"
    assert any("`moving_load` is left out" in text for text in verb(read(deck)).warnings)
    assert "`moving_load` is left out" in verb(read(deck)).render("json")
    assert "moving_load" not in str(verb(read(deck.replace(", axles: 3", ""))).warnings)
