import re
from itertools import combinations

import pytest
from helpers import DECKS, HOSTILE, HOSTILE_DECK, SQUARE, edited, invoke, read, svg_texts
from matplotlib.path import Path

from benchmarks import structures
from trusssolve import example, plot, read_deck, solve
from trusssolve.figures.canvas import Canvas
from trusssolve.figures.figure import house_style
from trusssolve.figures.layout import Layout
from trusssolve.figures.symbols import draw_supports
from trusssolve.figures.views import RESULT_VIEWS, model_view


@pytest.mark.parametrize("view", ["model", "forces", "deformed"])
@pytest.mark.parametrize("path", sorted(DECKS.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_node_is_labelled_and_no_labels_collide(path, view):
    model = read_deck(path)
    case = solve(model).cases[-1]
    with house_style():
        labels = (
            model_view(model, case.name, 4) if view == "model" else RESULT_VIEWS[view](case, 4)
        ).labels
    written = [text for text, _ in labels]
    assert set(model.nodes) <= set(written)
    assert view == "deformed" or sum(
        bool(re.match(r"\(\w+\)|[+−]\d|0$", text)) for text in written
    ) >= len(model.elements)
    for (first, box), (second, other) in combinations(labels, 2):
        # Edges on one line count as meeting, however far apart they are.
        is_near = Path(box).get_extents().overlaps(Path(other).get_extents())
        assert not (is_near and Path(box).intersects_path(Path(other))), (first, second)


def test_values_units_and_scale_are_on_the_figure(here):
    invoke("plot", DECKS / "balcony.yaml", "-o", "a.svg")
    assert {"(5) −707.1", "500 lbf", "1000 lbf", "tension"} <= set(
        svg_texts((here / "a.svg").read_bytes())
    )
    invoke("plot", DECKS / "bracket.yaml", "-o", "a.svg", "--view", "stresses")
    assert {"(1) +62.5", "Stresses in MPa"} <= set(svg_texts((here / "a.svg").read_bytes()))
    invoke("plot", DECKS / "balcony.yaml", "-o", "a.svg", "--view", "deformed")
    assert re.search(r"displacements × \d+", (here / "a.svg").read_text())


@pytest.mark.parametrize(
    ("name", "mark"), [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.svg", b"<?xml")]
)
def test_each_format_with_users_text(name, mark, here):
    assert invoke("plot", "-", "-o", name, stdin=HOSTILE_DECK).exit_code == 0
    data = (here / name).read_bytes()
    assert data.startswith(mark)
    assert name != "a.svg" or HOSTILE in svg_texts(data)


@pytest.mark.parametrize("words", [("plot", "a.svg"), ("report", "a.html")])
def test_a_mechanism_is_drawn(words, here):
    assert invoke(words[0], "-", "-o", words[1], stdin=SQUARE).exit_code == 4
    assert "mechanism" in (here / words[1]).read_text()


def test_labels_drop_out_of_a_large_model(here):
    invoke("plot", "-", "-o", "a.svg", stdin=structures.grid(30).as_inp())
    assert len(svg_texts((here / "a.svg").read_bytes())) < 15


def texts_on(deck, **choices):
    return svg_texts(plot(deck, **choices).picture("svg").data)


def test_notes_are_kept_apart_and_one_that_all_share_is_said_once():
    panel = texts_on(DECKS / "cross-braced.yaml", view="model")
    assert "(AC) tension only, prestress 5 kN" in panel
    string = " ".join(texts_on(DECKS / "string.yaml", view="model"))
    assert string.count("prestress") == 1 and "every element: prestress 320 N" in string


def test_a_settlement_has_no_double_negative():
    assert "settles 8 mm in −y" in texts_on(DECKS / "bridge.yaml", view="model", case="settlement")


def test_a_tangled_space_truss_has_its_extremes_in_place_of_labels():
    texts = texts_on(example("lattice-tower"))
    assert not any(text.startswith("(") for text in texts)
    assert any(text.startswith("tension, up to") for text in texts)


def test_the_problem_view_has_dimensions_and_needs_no_solution():
    unsolvable = edited((DECKS / "ten-bar.yaml").read_text(), "E: 10000, ", "")
    assert texts_on(read(unsolvable), view="problem").count("360 in") == 3


@pytest.mark.parametrize(
    ("support", "follows"),
    [("roller", True), ("{spring: {y: 1}}", True), ("{hold: y, only: compression}", False)],
)
def test_a_support_goes_with_its_node_unless_the_node_can_leave_it(support, follows):
    model = read(edited(SQUARE, "2: roller", f"2: {support}"))
    layout = Layout(model)
    canvas, moved = Canvas(layout.size), layout.points.copy()
    moved[1] += [0, 40]
    draw_supports(canvas, layout, model.cases[0].supports, moved)
    assert bool(canvas.crowding(moved[1], moved[1] - [0, 5])) == follows


def test_utilisation_names_the_first_of_equals_and_marks_buckling_with_no_nodes_letter():
    texts = texts_on(DECKS / "roof.yaml", view="utilisation", case="winter")
    assert "in element AE" in " ".join(texts)  # GD is its mirror image
    assert sum(text.endswith("*") for text in texts) == 6  # the rafters, BE and CG
