import meshio
import numpy as np
import pytest
from helpers import BALCONY, BALCONY_INP, DECKS, close, edited, invoke, random_truss, read

from trusssolve import Model, read_deck, solve
from trusssolve.export.to_inp import to_inp
from trusssolve.export.to_yaml import to_yaml


def round_trip(model):
    as_inp = read(to_inp(model).text)
    for other in (as_inp, read(to_yaml(as_inp).text)):
        for found, expected in zip(solve(other).cases, solve(model).cases, strict=True):
            assert found.name == expected.name
            close(found.forces, expected.forces)
            close(found.reactions[:, : model.dimension], expected.reactions)
            close(found.displacements[:, : model.dimension], expected.response.displacements)


@pytest.mark.parametrize("name", ["balcony", "two-bar", "bracket", "roof", "tower", "spring-chain"])
def test_shipped_decks_survive_the_round_trip(name):
    round_trip(read_deck(DECKS / f"{name}.yaml"))


@pytest.mark.parametrize("seed", range(20))
def test_inclined_supports_settlement_heat_and_weight_survive_it(seed):
    deck = random_truss(seed, extras=True)
    deck["supports"] = {
        node: "pin" if "spring" in support else support
        for node, support in deck["supports"].items()
    }
    if len(deck["nodes"]["n0"]) == 3 and seed % 2:
        support = deck["supports"][list(deck["nodes"])[-1]]
        support["normal"] = [support["normal"], [1, 2, 3]]
    del deck["misfit"]
    deck["temperature"] = {"all": 0.5}
    deck["cases"] = {
        f"the {key}": {key: deck.pop(key)} for key in ("temperature", "gravity", "loads")
    } | {"all": {"settlements": deck.pop("settlements"), "loads": {"n0": deck["nodes"]["n0"]}}}
    deck["combinations"] = {"sum": dict.fromkeys(deck["cases"], 1.5)}
    round_trip(Model.from_dict(deck))


def test_the_yaml_is_fit_to_edit(here):
    invoke("convert", "-", "-o", "out.yaml", stdin=BALCONY_INP)
    text = (here / "out.yaml").read_text()
    for line in (
        "fir: {E: 1.9e6}",
        "defaults: {material: fir, section: joists}",
        "5: [72, 36]",
        "3: pin",
        "4: [0, -500]",
    ):
        assert line in text


@pytest.mark.parametrize(
    ("deck", "target", "words"),
    [
        (BALCONY + "misfit: {1: 0.1}", "inp", "misfit"),
        (
            edited(BALCONY, "1.90e6", "1.90e6, alpha: 1e-6") + "temperature: {1: 9}",
            "inp",
            "a temperature for each element",
        ),
        (edited(BALCONY, "material: fir, ", ""), "inp", "without E and A"),
        (
            edited(BALCONY_INP, "*END STEP", "*DLOAD\n1, GRAV, 1, 0, -1\n*END STEP").replace(
                "*SOLID", "*DENSITY\n1\n*SOLID"
            ),
            "yaml",
            "*DLOAD GRAV that differs",
        ),
    ],
)
def test_what_the_target_cannot_say_is_refused_by_name(deck, target, words, here):
    result = invoke("convert", "-", "-o", f"out.{target}", stdin=deck)
    assert result.exit_code == 3 and words in result.stderr and not list(here.iterdir())


def test_a_refusal_names_the_case_at_fault_and_another_case_converts(here):
    bridge = invoke("example", "bridge").stdout
    refused = invoke("convert", "-", "-o", "out.inp", stdin=bridge)
    assert refused.exit_code == 3 and "in case sun" in refused.stderr and "--case" in refused.stderr
    invoke("convert", "-", "-o", "out.inp", "--case", "settlement", stdin=bridge)
    assert (here / "out.inp").exists()


def test_vtu_reads_back(here):
    invoke("convert", DECKS / "bracket.yaml", "-o", "out.vtu")
    mesh = meshio.read("out.vtu")
    close(mesh.points, [[0, 0, 0], [2, 0, 0], [0, -2, 0]])
    assert mesh.cells_dict["line"].tolist() == [[0, 1], [0, 2], [1, 2]]
    close(mesh.point_data["displacement"][2], [0, -375e-6, 0])
    close(mesh.cell_data["force"][0], [5, 3, -3 * np.sqrt(2)])
    close(mesh.cell_data["stress"][0][:2], [62.5, 37.5])
    invoke("convert", DECKS / "roof.yaml", "-o", "out.vtu")
    assert "force (winter)" in meshio.read("out.vtu").cell_data
