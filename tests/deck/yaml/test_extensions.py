"""Rigid bodies, equations, one-way and yielding members, masses and the analysis, in and out."""

import numpy as np
import pytest
from helpers import edited, read

import trusssolve as ts
from trusssolve.analyses.symbolic.reading import ExactArithmetic
from trusssolve.deck import bounds, read_bytes
from trusssolve.deck.options import ReadOptions
from trusssolve.export.to_yaml import to_yaml
from trusssolve.model import snapshot
from trusssolve.reports.inputs import input_document
from trusssolve.typeset.html import html_fragment

DECK = {
    "units": "{length: m, force: kN, stress: MPa, displacement: mm}",
    "defaults": "{E: 200 GPa, A: 100 mm^2}",
    "nodes": "{A: [0, 0], B: [4, 0], C: [4, 3]}",
    "elements": "{AB: [A, B], BC: [B, C], AC: [A, C]}",
    "supports": "{A: pin, B: roller}",
}
STEEL = "E: 200 GPa, A: 100 mm^2"
PLASTIC = f"{STEEL}, yield: 250, plastic: true"
LARGE = "analysis: {large_displacement: true"
EVERYTHING = {
    "defaults": f"{{{PLASTIC}}}",
    "elements": "{AB: {nodes: [A, B], only: tension, gap: 2 mm, tangent_modulus: 40 GPa}, "
    "BC: {nodes: [B, C], hardening: [[300, 0.01], [350, 0.05]]}, "
    "AC: {nodes: [A, C], k: 5, only: compression}}",
    "supports": "{A: {hold: [x, y], only: {y: compression}}, B: {roller: 210, only: tension}}",
    "rigid": "{arm: [C, B]}",
    "equations": "[{terms: [[C, x, 2], [B, y, -1], [C, x, 1]], value: 6}]",
    "masses": "{C: 50 kg}",
    "cases": f"{{one: {{{LARGE}, strain: green}}, prestress: {{BA: 500 N}}, "
    "gravity: [0, -9.81 m/s^2]}, two: {after: one}}",
}


def deck(**changes):
    return "".join(f"{key}: {value}\n" for key, value in (DECK | changes).items())


@pytest.mark.parametrize("again", [False, True], ids=["as typed", "written and read back"])
def test_each_key_reaches_the_model_in_its_units(again):
    model = read(deck(**EVERYTHING))
    model = read(to_yaml(model).text) if again else model
    one, two = model.cases
    assert model.only.tolist() == [1, 0, -1]
    assert model.gap == pytest.approx([0.002, 0, 0])
    assert model.plasticity.stresses[:2] == pytest.approx(
        np.array([[250] * 3, [250, 300, 350]]) * 1e3
    )
    assert model.plasticity.strains[:2].tolist() == [[0, 0, 0], [0, 0.01, 0.05]]
    assert np.isnan(model.plasticity.stresses[2]).all()
    assert model.plasticity.slope == pytest.approx([50e6, 0, 0])  # 1/40 = 1/200 + 1/50
    assert model.rigid["arm"].tolist() == [2, 1]
    assert model.equations[0].coefficients.tolist() == [[3, 0], [0, -1]]
    assert model.equations[0].value == pytest.approx(0.006)
    assert model.masses == pytest.approx([0, 0, 0.05])
    assert one.mass_gravity[2] == pytest.approx([0, -9.81])
    assert one.prestress == pytest.approx([0.5, 0, 0])
    assert one.supports.only.tolist() == [[0, 1], [0, -1], [0, 0]]
    assert (one.strain, two.strain, one.after, two.after) == ("green", None, None, "one")


def test_a_deck_that_undoes_its_defaults_is_linear():
    own = "only: both, plastic: false"
    model = read(
        deck(
            defaults=f"{{{PLASTIC}, tangent_modulus: 5, only: tension, gap: 1}}",
            elements=f"{{AB: {{nodes: [A, B], {own}}}}}",
            analysis="{large_displacement: true}",
            cases="{one: {analysis: linear_static}}",
        )
    )
    assert not model.nonlinearities
    assert model.gap is model.masses is None


@pytest.mark.parametrize(
    ("support", "push"),
    [
        ("{hold: z, only: compression}", [0, 0, 1]),
        ("{hold: pin, only: {x: tension}}", [-1, 0, 0]),
        ("{normal: [0, -3, 4], only: compression}", [0, -0.6, 0.8]),
        ("{normal: [0, -1, 0], only: compression}", [0, -1, 0]),
        ("{normal: [0, -1, 0], hold: x, only: {normal: compression}}", [0, -1, 0]),
        ("{normal: [0, 3, 4], hold: x, only: {normal: tension}}", [0, -0.6, -0.8]),
        ("{normal: [0, 3, 4], hold: x, only: {x: compression}}", [1, 0, 0]),
        ("{hold: x, spring: {y: 5}, only: {y: compression}}", [0, 1, 0]),
    ],
)
def test_a_one_way_support_pushes_along_what_was_typed(support, push):
    nodes = "{A: [0, 0, 0], B: [4, 0, 0], C: [4, 3, 0]}"
    model = read(deck(nodes=nodes, supports=f"{{A: {support}}}"))
    for own in (model, read(to_yaml(model).text)):
        supports = own.cases[0].supports
        axes = np.eye(3) if supports.axes is None else supports.axes[0]
        assert supports.only[0] @ axes == pytest.approx(push)


CABLES, SUM = f"{{{STEEL}, only: tension}}", "{c: {a: 1, b: 1}}"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"defaults": "{gap: 1}"}, "needs `only: compression`"),
        ({"defaults": "{only: tension, gap: -1}"}, "cannot be negative"),
        ({"defaults": "{only: both, gap: 1e99}", "masses": "{A: 1e99}"}, "beyond 1e+60"),
        ({"defaults": "{only: cable}"}, "write tension, compression or both"),
        ({"defaults": "{tension_only: true}"}, "write `only: tension`"),
        ({"elements": "{1: {nodes: [A, B], only: both, gap: 1}}"}, "turns that off"),
        ({"defaults": f"{{{STEEL}, plastic: true}}"}, "must have a `yield` stress"),
        ({"defaults": "{EA: 5, yield: 1, plastic: true}"}, "must have both E and A"),
        ({"defaults": f"{{{PLASTIC}, tangent_modulus: 200 GPa}}"}, "less than its E"),
        ({"defaults": "{tangent_modulus: 5}"}, "no effect without `plastic: true`"),
        ({"defaults": f"{{{PLASTIC}, hardening: [[250, 0]]}}"}, "give that stress as `yield`"),
        ({"defaults": f"{{{PLASTIC}, hardening: [[1, 2], [3, 1]]}}"}, "growing plastic strain"),
        ({"defaults": f"{{{PLASTIC}, hardening: [[1, 2]], tangent_modulus: 1}}"}, "keep one"),
        ({"defaults": f"{{{PLASTIC}, hardening: [[0.01, 300], [0.05, 350]]}}"}, "falls below"),
        ({"defaults": f"{{{PLASTIC}, hardening: [[350, 0.01], [300, 0.05]]}}"}, "falls below"),
        ({"supports": "{A: {hold: pin, only: compression}}"}, "`only: {y: compression}`"),
        ({"supports": "{A: {only: compression}}"}, "holds nothing"),
        ({"supports": "{A: {hold: x, roller: 30, only: {x: tension}}}"}, "not square"),
        ({"cases": "{a: {after: b}, b: {}}"}, "put b first"),
        ({"cases": "{a: {after: a}}"}, "after itself"),
        ({"cases": "{dead: {}, b: {after: deed}}"}, "did you mean 'dead'"),
        ({"cases": "{a: {}, b: {after: c}}", "combinations": "{c: {a: 2}}"}, "is a combination"),
        ({"after": "a"}, "inside a case"),
        ({"analysis": "{strain: green}"}, "without `large_displacement: true`"),
        ({"analysis": "nonlinear"}, "large_displacement: true"),
        ({"rigid": "{b: [A]}"}, "two nodes or more"),
        ({"rigid": "{b: [A, Z]}"}, "node Z, which is not defined"),
        ({"rigid": "{b: [A, B, A]}"}, "node A twice"),
        ({"equations": "[{terms: [[C, x, 1], [C, x, -1]]}]"}, "has no effect"),
        ({"equations": "[{terms: [[C, x, 0]], value: 1}]"}, "cannot be met"),
        ({"equations": "[{terms: [[C, z, 1]]}]"}, "write x or y"),
        ({"equations": "[{terms: [C, x, 1]}]"}, "[node, axis, coefficient]"),
        ({"masses": "{C: -1}"}, "cannot be negative"),
        ({"masses": "{C: 50 lb}"}, "a pound of mass is lbm"),
        ({"defaults": "{}", "prestress": "{AB: 1}"}, "needs the stiffness of element AB"),
        ({"defaults": "{EA: constant}", "prestress": "{AB: 1}"}, "used with prestress"),
        ({"defaults": "{EA: constant, only: tension, gap: 1}"}, "used with a gap"),
        (
            {
                "cases": f"{{a: {{{LARGE}}}}}, b: {{{LARGE}, strain: green}}}}}}",
                "combinations": SUM,
            },
            "engineering and green",
        ),
        (
            {"defaults": CABLES, "cases": "{a: {}, b: {supports: {A: pin}}}", "combinations": SUM},
            "different supports",
        ),
        ({"defaults": CABLES, "cases": "{a: {}, b: {after: a}}", "combinations": SUM}, "history"),
    ],
)
def test_a_misuse_is_refused_at_its_line(changes, words):
    with pytest.raises(ts.DeckError) as raised:
        read(deck(**changes))
    assert words in str(raised.value)
    assert raised.value.line


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"masses": "{C: 50}"}, "which is 1000 kg"),
        ({"masses": "{C: 5 kg}", "gravity": "[0, -g]"}, "pulls only on the masses"),
        ({"cases": "{a: {}, b: {after: a}}"}, "changes nothing in a linear model"),
        ({"defaults": CABLES, "prestress": "{AB: -1}"}, "leaves it slack"),
    ],
)
def test_what_is_hardly_meant_gets_a_warning(changes, words):
    assert words in " ".join(read(deck(**changes)).warnings)


def test_opposed_bars_contacts_and_tied_nodes_are_no_slips():
    model = read(
        deck(
            nodes="{A: [0, 0], B: [4, 0], C: [4, 3], D: [4, 3], G: [4, -0.001]}",
            elements="[{nodes: [A, B], only: tension}, {nodes: [A, B], only: compression}, "
            "[B, C], [A, D], {nodes: [B, G], only: compression, gap: 1 mm}]",
            equations="[{terms: [[C, y, 1], [D, y, -1]]}]",
        )
    )
    assert not model.source.slips


def test_a_new_modulus_keeps_the_tangent_modulus():
    model = read(deck(**EVERYTHING))
    assert model.replace(modulus="80 GPa").plasticity.slope[0] == pytest.approx(80e6)
    with pytest.raises(ValueError, match="more than its tangent_modulus"):
        model.replace(modulus="40 GPa")


def test_a_snapshot_shares_no_array_with_its_model():
    model = read(deck(**EVERYTHING))
    copy = snapshot(model)
    model.rigid["arm"][0] = model.equations[0].coefficients[0, 0] = model.plasticity.slope[0] = 0
    assert copy.rigid["arm"][0] == 2
    assert copy.equations[0].coefficients[0, 0] == 3
    assert copy.plasticity.slope[0] == pytest.approx(50e6)


def test_the_report_lists_every_input():
    page = html_fragment(list(input_document(read(deck(**EVERYTHING)))), 4)
    for words in (
        *("One-way elements", "Elements that yield", "Hardening of element BC", "Rigid bodies"),
        *("3 ux(C) - uy(B)", "Masses", "+y", "green strain", "Prestress in case one"),
    ):
        assert words in page


def test_the_keys_can_be_read_exactly():
    text = deck(**EVERYTHING, parameters="{P: 2}")
    for old, new in (
        ("2 mm", "P*1 mm"),
        ("40 GPa", "P*20 GPa"),
        ("x, 2", "x, P"),
        ("210", "105*P"),
    ):
        text = edited(text, old, new)
    model = read_bytes(text.encode(), "deck", ReadOptions(arithmetic=ExactArithmetic()))
    assert str(model.gap[0]) == "P/1000"
    assert str(model.equations[0].coefficients[0, 0]) == "P + 1"


def test_tangled_equations_are_refused_but_a_long_chain_is_not(monkeypatch):
    monkeypatch.setattr(bounds, "ELIMINATION_STEPS", 5000)
    random = np.random.default_rng(0)

    def tying(groups):
        return ts.Model.from_dict(
            {
                "nodes": {node: [node] for node in range(200)},
                "elements": [[node, node + 1] for node in range(199)],
                "defaults": {"E": 1, "A": 1},
                "loads": {0: [1]},
                "equations": [{"terms": [[node, "x", 1] for node in own]} for own in groups],
            }
        )

    # Neighbours move equally and oppositely, so each of the 199 springs changes by twice as much.
    chain = ts.solve(tying([node, node + 1] for node in range(199))).case()
    assert chain.displacement(0)[0] == pytest.approx(1 / (4 * 199))
    with pytest.raises(ts.DeckError, match="share their nodes so widely"):
        ts.solve(tying(random.choice(200, 8, replace=False) for _ in range(100)))


@pytest.mark.parametrize(
    ("own", "is_cable"),
    [("section: strut", False), ("k: 5", False), ("A: 2e-4", True), ("section: stiffer", True)],
)
def test_a_default_sections_laws_stay_with_that_section(own, is_cable):
    cable = "{A: 1e-4, only: tension, gap: 1 mm, limits: {tension: 9}}"
    model = read(
        deck(
            sections=f"{{cable: {cable}, strut: {{A: 3e-4}}, stiffer: {{I: 1e-6}}}}",
            defaults="{E: 200 GPa, section: cable}",
            elements=f"{{AB: [A, B], BC: {{nodes: [B, C], {own}}}}}",
        )
    )
    for values in (model.only, model.gap, model.own_limits["tension"]):
        assert (values > 0).tolist() == [True, is_cable]


def test_a_section_with_no_size_leaves_a_default_spring_a_spring():
    elements = "{AB: {nodes: [A, B], section: cable}}"
    model = read(deck(sections="{cable: {only: tension}}", defaults="{k: 5}", elements=elements))
    assert (model.spring.tolist(), model.only.tolist()) == ([5], [1])


def test_a_case_takes_its_strain_from_the_top_level():
    model = read(deck(analysis="{strain: green}", cases=f"{{a: {{{LARGE}}}}}, b: {{}}}}"))
    assert [case.strain for case in model.cases] == ["green", None]
