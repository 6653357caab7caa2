import json

import pytest
import sympy
from helpers import BALCONY, BALCONY_INP, DECKS, as_json, close, column, edited, invoke

from benchmarks import structures
from trusssolve import solve

MIXED = """
parameters: {P: 10, k: 500, dT: 20, s: -0.002}
defaults: {E: 1e5, A: 1, alpha: 1e-5, density: 2}
nodes: {1: [0, 0], 2: [4, 0], 3: [0, 3]}
elements: [[1, 2], [2, 3], [1, 3]]
supports: {1: pin, 2: {roller: atan(3/4)}, 3: {spring: {x: k}}}
cases:
  load: {loads: {3: {magnitude: P, angle: -atan(4/3)}}, gravity: [0, -1]}
  strain: {temperature: {1: dT}, misfit: {2: 0.001}, settlements: {2: {y: s}}}
combinations: {both: {load: 1.5, strain: 1}}
"""
FAN = """
parameters: {P: 10, L: 2, theta: 30 deg, EA: 1e5}
defaults: {E: EA, A: 1}
nodes: {1: [0, 0], 2: [-L*tan(theta), L], 3: [0, L], 4: [L*tan(theta), L]}
elements: [[1, 2], [1, 3], [1, 4]]
supports: {2: pin, 3: pin, 4: pin}
loads: {1: [0, -P]}
"""
SLANTING = (
    "defaults: {E: 1e4, A: 1}\nnodes: {1: [0, 0], 2: [3, 4]}\nelements: [[1, 2]]\nsupports: {1: "
    "pin}\nloads: {2: [6, 8]}"
)
CASES = {
    name: (DECKS / f"{name}.yaml").read_text()
    for name in (
        "balcony",
        "two-bar",
        "bracket",
        "three-bar",
        "apex",
        "apex-braced",
        "spring-chain",
    )
}
CASES |= {
    "mixed": MIXED,
    "fan": FAN,
    "slanting": SLANTING,
    "in space": BALCONY_INP.replace("T2D2", "T3D2"),
    "statics": edited(BALCONY, "material: fir, ", ""),
}


@pytest.fixture(autouse=True)
def _however_slow_the_machine(monkeypatch):
    monkeypatch.setattr("trusssolve.analyses.symbolic.exact_algebra.SECONDS", 600)


def exact(deck, *options):
    return as_json("run", "-", "--symbolic", *options, stdin=deck)


@pytest.mark.parametrize("name", CASES)
def test_substituting_the_values_gives_the_numeric_solution(name):
    record, numeric = exact(CASES[name]), as_json("run", "-", stdin=CASES[name])
    symbols = {name: sympy.Symbol(name) for name in record.get("parameters", {})}
    values = {symbols[name]: value for name, value in record.get("parameters", {}).items()}
    for case, expected in zip(record["cases"], numeric["cases"], strict=True):
        for table in ("displacements", "reactions", "elements"):
            for key in expected[table][0]:
                found, wanted = column(case[table], key), column(expected[table], key)
                assert [it is None for it in found] == [it is None for it in wanted]
                found, wanted = ([it for it in own if it is not None] for own in (found, wanted))
                if wanted and isinstance(wanted[0], float):
                    close(
                        [float(sympy.sympify(text, symbols).xreplace(values)) for text in found],
                        wanted,
                    )
                    assert not any("." in text for text in found)
                else:
                    assert found == wanted


def test_results_are_as_a_textbook_has_them():
    apex, braced, fan = (exact(CASES[name])["cases"][0] for name in ("apex", "apex-braced", "fan"))
    assert (
        apex["displacements"][1]
        == braced["displacements"][1]
        == {"node": "2", "ux": "0", "uy": "-F*l/(A*E)"}
    )
    assert [(row["rx"], row["ry"]) for row in apex["reactions"]] == [
        ("F/2", "F/2"),
        ("-F/2", "F/2"),
    ]
    assert (braced["elements"][2]["force"], braced["elements"][2]["state"]) == ("0", "zero")
    assert fan["elements"][1]["force"] == "P/(2*cos(theta)**3 + 1)"
    assert column(exact(CASES["bracket"])["cases"][0]["elements"], "stress") == [
        "125/2",
        "75/2",
        "-75*sqrt(2)/2",
    ]


@pytest.mark.parametrize("name", ["apex", "balcony", "mixed", "fan", "statics", "in space"])
def test_the_worked_solution_in_symbols(name):
    result = invoke("explain", "-", "--symbolic", stdin=CASES[name])
    assert result.exit_code == 0 and "differ" not in result.stdout
    assert ("Step 5. Results" if name == "statics" else "Step 8") in result.stdout


def test_past_its_limits_it_refuses(monkeypatch):
    assert "limited to 60 elements" in exact(structures.pratt(20).as_yaml())["error"]["message"]
    monkeypatch.setattr("trusssolve.analyses.symbolic.exact_algebra.SECONDS", 0.01)
    result = invoke("run", DECKS / "tower.yaml", "--symbolic", "-f", "json")
    assert (
        result.exit_code == 3
        and "beyond the limit" in json.loads(result.stdout)["error"]["message"]
    )


def test_the_model_of_an_exact_solution_can_be_solved_again():
    exact = solve(DECKS / "balcony.yaml", parameters={"P": 1000}, symbolic=True)
    close(solve(exact.model).case().force(1), -3000)
