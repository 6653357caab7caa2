"""Nodes that lie closer than the tolerance are paired by their neighbours."""

import numpy as np
import pytest

from trusssolve import Model, solve
from trusssolve.grading.comparison.best_fit import best_fits
from trusssolve.grading.comparison.frames import Frame
from trusssolve.grading.comparison.matching import Matcher

BAYS = 200  # beyond 100 from the origin, a coordinate may be out by a whole bay


def girder(order=slice(None), **moved):
    nodes = {f"{chord}{at}": [at, y] for at in range(BAYS + 1) for y, chord in enumerate("bt")}
    bars = [[f"b{at}", f"t{at}"] for at in range(BAYS + 1)]
    bars += [[f"{i}{at}", f"{j}{at + 1}"] for at in range(BAYS) for i, j in ("bb", "tt", "bt")]
    return Model.from_dict(
        {
            "nodes": dict(list((nodes | moved).items())[order]),
            "elements": bars,
            "supports": {"b0": "pin", f"b{BAYS}": {"normal": [0, 1]}},
            "loads": {"t3": [0, -1]},
        }
    )


@pytest.mark.parametrize("moved", [{}, {"t150": [150, 4]}])
def test_each_node_of_a_long_girder_is_paired_with_its_own(moved):
    key, student = girder(), girder(slice(None, None, -1), **moved)
    match = Matcher(key, student).match(Frame(np.eye(3), 1))
    assert [student.nodes[at] for at in match.nodes] == list(key.nodes)
    assert match.cost == len(moved)


def test_a_long_girder_with_two_slips_is_not_matched_in_hopeless_frames(monkeypatch):
    frames, match = [], Matcher.match
    monkeypatch.setattr(Matcher, "match", lambda *own: frames.append(own[1]) or match(*own))
    student = girder(t50=[50, 1.5]).replace(loads={"t3": [0, -2]})
    best = best_fits(solve(girder()), student)[0].both.match
    assert (best.cost, best.frame.slips) == (1, 0)
    assert {frame.unit for frame in frames} == {1}
