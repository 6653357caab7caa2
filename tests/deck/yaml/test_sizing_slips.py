"""What is said of a `sizing` key that was not meant as it reads."""

import pytest
from helpers import DECKS, read, refusal

ROOF = (DECKS / "roof.yaml").read_text()


@pytest.mark.parametrize("key", ["min_area", "max_area"])
def test_a_bare_bound_of_many_square_metres_is_pointed_out(key):
    (warning,) = read(f"{ROOF}sizing: {{{key}: 100}}").warnings
    assert f"{key} is read in m^2" in warning
    for area in ("100 mm^2", "1e-4", "1 m^2"):
        assert not read(f"{ROOF}sizing: {{{key}: {area}}}").warnings


def test_areas_as_choices_are_shown_as_sections():
    assert "{light: {A: 100 mm^2}}" in refusal(f"{ROOF}sizing: {{choices: [100 mm^2, 2 cm^2]}}")
