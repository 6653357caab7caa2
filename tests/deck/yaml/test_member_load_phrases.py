"""Loads on members, as people say them."""

import pytest
from helpers import close

from trusssolve import DeckError, Model

BAR = {
    "units": {"length": "m", "force": "kN"},
    "nodes": {"A": [0, 0], "B": [4, 0]},
    "elements": {"AB": ["A", "B"]},
    "supports": {"A": "pin", "B": "roller"},
}


@pytest.mark.parametrize(
    ("load", "shares"),
    [
        ({"per_length": "2 kN/m down"}, [-4, -4]),
        ({"per_length": "2 N/mm up"}, [4, 4]),
        ({"per_length": "2 down"}, [-4, -4]),
        ({"per_length": {"fy": "-2000 N/m"}}, [-4, -4]),
        ({"per_length": "2 kN/m at 270 deg"}, [-4, -4]),
        ({"load": "8 kN down", "at": "25%"}, [-6, -2]),
        ({"load": [0, -8], "at": "12.5 %"}, [-7, -1]),
    ],
)
def test_it_is_shared_by_the_lever_rule(load, shares):
    loads = Model.from_dict(BAR | {"member_loads": {"AB": load}}).cases[0].loads
    close(loads, [[0, share] for share in shares])


@pytest.mark.parametrize(
    ("load", "words"),
    [({"load": [0, -8], "at": "125%"}, "off the element"), ({"per_length": "2 kN down"}, "kN")],
)
def test_a_wrong_place_or_unit_is_refused(load, words):
    with pytest.raises(DeckError, match=words):
        Model.from_dict(BAR | {"member_loads": {"AB": load}})
