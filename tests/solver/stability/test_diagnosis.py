import numpy as np
import pytest
from helpers import edited, read, soak

from benchmarks.structures import Truss
from trusssolve import DeckError, UnstableError, solve

ROOF = """
units: {length: m, force: kN}
nodes: {A: [0, 0], B: [4, 0], C: [2, 2], M: [0.5, 0.5]}
members: [[A, B], [B, C], [A, C]]
supports: {A: pin, B: roller}
loads: {M: [0, -10]}
"""


def diagnosis(deck):
    with pytest.raises(UnstableError) as caught:
        solve(read(deck))
    return str(caught.value)


def test_a_load_between_joints_is_to_be_shared():
    shares = "(7.5 kN at node A and 2.5 kN at node C)"
    message = diagnosis(ROOF)
    assert shares in message and "split" not in message and "To mend" not in message
    message = diagnosis(edited(ROOF, "[A, C]", "[A, M], [M, C]"))
    assert shares in message and "only once they sag" in message


def test_a_load_along_a_member_is_not_said_to_bend_it():
    chain = "nodes: {1: [0], 2: [1], 3: [3]}\nelements: [[1, 2], [2, 3]]\nloads: {2: [5]}"
    along = edited(edited(ROOF, "[A, C]", "[A, M], [M, C]"), "[0, -10]", "[-10, -10]")
    assert "bend" not in diagnosis(chain) + diagnosis(along)


def test_a_mend_does_not_take_the_load_off_the_truss_if_it_can_help_it():
    deck = "nodes: {A: [0, 0], B: [9, 0], C: [4, 3]}\nmembers: [[A, B], [B, C], [A, C]]\n"
    deck += "supports: {A: pin}\n"
    assert "hold node C" in diagnosis(deck + "loads: {B: [0, -1]}")
    assert "takes the load there off" in diagnosis(deck + "loads: {B: [1, -1], C: [1, -1]}")


@pytest.mark.parametrize("rungs", [5000, soak(12_000)])
def test_a_long_ladder_gets_its_diagnosis_without_holding_its_mechanisms(rungs, monkeypatch):
    nodes = np.arange(2 * rungs)
    points = np.column_stack([nodes // 2, nodes % 2]) * 1.0
    bars = np.vstack([nodes.reshape(-1, 2), np.column_stack([nodes[:-2], nodes[2:]])])
    loads = np.zeros_like(points)
    loads[-1, 0] = 1
    model = read(Truss(points, bars, np.tile(nodes[:, None] < 2, 2), loads).as_inp())
    monkeypatch.setattr("trusssolve.solver.stability.undriven.find_mechanisms", None)
    with pytest.raises(UnstableError, match=f"at least {rungs - 2:,} more bars"):
        solve(model)
    if rungs == 5000:
        with pytest.raises(DeckError, match="limit of 1024 mechanisms"):
            solve(model, allow_mechanisms=True)
