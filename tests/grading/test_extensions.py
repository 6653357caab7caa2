"""Rigid bodies, equations, nonlinear members and masses: any true form scores, each slip is one."""

from functools import cache

import pytest
from helpers import edited, read, soak

from trusssolve import solve
from trusssolve.grading.findings import Mark
from trusssolve.grading.marking.scoring import mark_model

BEAM = """\
units: mm
defaults: {E: 200000, A: 100}
nodes: {A: [0, 300], F: [200, 300], B: [600, 300], C: [0, 0], D: [600, 0]}
elements: {AC: [A, C], BD: [B, D]}
supports: {C: pin, D: pin, A: x}
rigid: {beam: [A, F, B]}
masses: {F: 100 kg}
gravity: [0, -10 m/s^2]
"""
BODY = "rigid: {beam: [A, F, B]}"
LEVER = edited(
    BEAM,
    BODY,
    "equations: [{terms: [[F, y, 3], [A, y, -2], [B, y, -1]]}, "
    "{terms: [[F, x, 1], [A, x, -1]]}, {terms: [[B, x, 1], [F, x, -1]]}]",
)
IN_METRES = """\
units: {length: m, force: kN}
defaults: {E: 200 GPa, A: 1e-4}
nodes: {5: [1.6, 0], 4: [1, 0], 3: [1.6, 0.3], 2: [1.2, 0.3], 1: [1, 0.3]}
elements: [[5, 3], [4, 1]]
supports: {4: pin, 5: pin, 1: x}
rigid: {bar: [3, 1, 2]}
loads: {2: [0, -1]}
"""
ROD = """\
units: mm
defaults: {E: 200000, A: 100, yield: 250, plastic: true, tangent_modulus: 2000}
nodes: {A: [0], B: [400], C: [1200]}
elements: {AB: [A, B], BC: {nodes: [B, C], only: compression, gap: 0.2}}
supports: {A: pin, C: {hold: x, only: tension}}
cases:
  loaded: {loads: {B: [40000]}, prestress: {AB: 1000}}
  eased: {loads: {B: [1000]}, prestress: {AB: 1000}, after: loaded}
"""
ROPE = """\
units: SI
analysis: {large_displacement: true}
defaults: {EA: 1e6}
nodes: {A: [0, 0], B: [4, -1], C: [8, 0]}
elements: [[A, B], [B, C]]
supports: {A: pin, C: pin}
loads: {B: [0, -20000]}
"""


@cache
def solved(key):
    return solve(read(key))


def mark(key, student):
    return mark_model(solved(key), read(student), Mark("s", "", "graded", 100))


@pytest.mark.parametrize(
    ("key", "student"),
    [
        (BEAM, IN_METRES),
        (BEAM, LEVER),
        (LEVER, IN_METRES),
        (LEVER, edited(LEVER, "[[B, x, 1], [F, x, -1]]", "[[A, x, 2], [B, x, -2]]")),
        soak(ROD, ROD.replace("prestress: {AB: 1000}", "misfit: {AB: -0.02}")),
        (ROD, ROD.replace(", gap: 0.2", "").replace("prestress", "misfit: {BC: -0.2}, prestress")),
        soak(ROD, edited(ROD, "tangent_modulus: 2000", "hardening: [[452, 0.1]]")),
        soak(ROPE, ROPE),
    ],
)
def test_another_way_to_say_the_same_scores_full_marks(key, student):
    assert mark(key, student).findings == []


@pytest.mark.parametrize(
    ("key", "old", "new", "item", "words"),
    [
        (BEAM, "[A, F, B]", "[A, B]", "geometry", "rigid body beam should include node F"),
        (BEAM, "[A, F, B]", "[A, F, B, C]", "geometry", "should not include node C"),
        (BEAM, BODY, "", "geometry", "nodes A, F and B should be one rigid body"),
        (BEAM, "F: [200, 300]", "F: [400, 300]", "geometry", "node F is 200 mm too far right"),
        (BEAM, "100 kg", "10 kg", "properties", "is 10 kg, but should be 100 kg"),
        (BEAM, "{F: 100", "{B: 100", "properties", "node B belongs at node F"),
        (BEAM, "-10 m", "10 m", "loads", "gravity is (0, 10000)"),
        (BEAM, "gravity: [0, -10 m/s^2]", "", "loads", "self-weight is missing"),
        (BEAM, BODY, BODY + "\nequations: [{terms: [[B, y, 1]]}]", "supports", "uy(B) = 0 should"),
        (LEVER, "[A, y, -2]", "[A, y, 2]", "supports", "should be -2 uy(A) + 3 uy(F) - uy(B) = 0"),
        (LEVER, "[B, y, -1]]", "[B, y, -1]], value: 0.01", "supports", "= 0.01 mm should be"),
        (ROD, ", only: compression, gap: 0.2", "", "properties", "should take only compression"),
        soak(ROD, "gap: 0.2", "gap: 0.3", "properties", "is 0.3 mm, but should be 0.2 mm"),
        soak(ROD, ", plastic: true, tangent_modulus: 2000", "", "properties", "should yield"),
        (ROD, "yield: 250", "yield: 350", "properties", "350 MPa, but should be 250 MPa"),
        soak(
            ROD, "modulus: 2000", "modulus: 200", "properties", "tangent modulus of every element"
        ),
        soak(ROD, "tangent_modulus: 2000", "hardening: [[300, 0.1]]", "properties", "after yield"),
        soak(ROD, "E: 200000", "E: 70000", "properties", "E is"),
        soak(ROD, "{AB: 1000}", "{AB: 100}", "loads", "prestress of element AB is 100 N"),
        (ROD, "{hold: x, only: tension}", "pin", "supports", "should only push left"),
        (ROD, ", after: loaded", "", "loads", "case eased should come after loaded"),
        (ROPE, "true", "false", "loads", "should be for large displacement"),
        soak(ROPE, "true", "true, strain: green", "loads", "engineering strain, not green"),
    ],
)
def test_one_slip_gives_one_finding(key, old, new, item, words):
    (finding,) = [own for own in mark(key, edited(key, old, new)).findings if own.item != "results"]
    assert finding.item == item
    assert words in finding.message


def test_a_submission_that_cannot_carry_its_load_is_unstable():
    marked = mark(
        ROPE,
        ROPE.replace("EA: 1e6", "E: 1e6, A: 1, yield: 10, plastic: true").replace(
            "true}\nd", "false}\nd"
        ),
    )
    assert marked.status == "unstable"
    assert marked.scores["results"][0] == 0


def test_a_step_that_fixes_a_node_after_yielding_is_marked_as_a_settlement():
    key = """\
defaults: {E: 1000, A: 1, yield: 10, plastic: true, hardening: [[20, 0.1]]}
nodes: {1: [0, 0], 2: [1, 0]}
elements: [[1, 2]]
supports: {1: pin, 2: y}
cases:
  pulled: {loads: {2: [15, 0]}}
  eased: {after: pulled, loads: {2: [5, 0]}}
  held: {after: eased, loads: {2: [5, 0]}, supports: {1: pin, 2: pin}, settlements: {2: [0.055, 0]}}
"""
    steps = ("*CLOAD;2,1,15.", "*CLOAD;2,1,5.", "*BOUNDARY,FIXED;2,1,1")
    student = (
        "*NODE;1,0,0;2,1,0;*ELEMENT,TYPE=T2D2,ELSET=E;1,1,2;*MATERIAL,NAME=S;*ELASTIC;1000.;"
        "*PLASTIC;10.,0.;20.,0.1;*SOLID SECTION,ELSET=E,MATERIAL=S;1.;*BOUNDARY;1,1,2;2,2,2;"
    ) + "".join(f"*STEP;*STATIC;{step};*END STEP;" for step in steps)
    assert mark(key, student.replace(";", "\n")).findings == []
