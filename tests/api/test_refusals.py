"""What is asked of a deck that cannot give it is refused in so many words."""

import pytest

import trusssolve

STATIC_THEN_BUCKLE = """\
*NODE
1, 0, 0
2, 4, 3
3, 8, 0
*ELEMENT, TYPE=T2D2, ELSET=bars
1, 1, 2
2, 2, 3
*MATERIAL, NAME=steel
*ELASTIC
2e11
*SOLID SECTION, ELSET=bars, MATERIAL=steel
1e-3
*BOUNDARY
1, 1, 2
3, 1, 2
*STEP, NAME=dead
*STATIC
*CLOAD
2, 2, -1000
*END STEP
*STEP, NAME=sway
*BUCKLE
1
*CLOAD
2, 2, -500
*END STEP
"""


@pytest.mark.parametrize(
    ("verb", "choices"), [("influence", {"path": "1,2,3"}), ("solve_many", {"area": [1, 2, 3]})]
)
def test_a_buckling_step_is_refused_by_name_as_a_static_case(tmp_path, verb, choices):
    deck = tmp_path / "arch.inp"
    deck.write_text(STATIC_THEN_BUCKLE)
    with pytest.raises(trusssolve.TrussError, match="sway is no static step"):
        getattr(trusssolve, verb)(deck, case="sway", **choices)


def test_a_path_over_a_node_that_a_solution_left_out_is_refused():
    solution = trusssolve.solve(
        {
            "nodes": {"A": [0, 0], "B": [4, 3], "C": [8, 0], "D": [12, 0]},
            "elements": [["A", "B"], ["B", "C"]],
            "supports": {"A": "pin", "C": "pin"},
            "loads": {"B": [0, -1]},
            "moving_load": {"path": ["A", "B", "C", "D"]},
        }
    )
    with pytest.raises(trusssolve.DeckError, match="node D of the path is not used"):
        trusssolve.influence(solution)
