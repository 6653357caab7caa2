import ezdxf
import pytest
import yaml

import trusssolve as ts


@pytest.fixture
def drawing():
    return ezdxf.new(units=4)


def converted(drawing, folder, fmt="asc", **options):
    drawing.saveas(folder / "frame.dxf", fmt=fmt)
    notes = ts.write_deck(folder / "frame.dxf", folder / "frame.yaml", **options)
    return yaml.safe_load((folder / "frame.yaml").read_text()), "\n".join(notes)


@pytest.mark.parametrize("fmt", ["asc", "bin"])
def test_a_drawn_triangle_solves_once_it_is_filled_in(drawing, tmp_path, fmt):
    space = drawing.modelspace()
    space.add_lwpolyline([(0, 0), (4000, 3000), (8000, 0)], dxfattribs={"layer": "Top chord"})
    space.add_line((0, 0), (8000.5, 0))
    space.add_line((8000, 0), (0, 0))
    space.add_text("roof")
    deck, notes = converted(drawing, tmp_path, fmt)
    assert deck["units"]["length"] == "mm"
    for said in ("within 6 mm", "moved 0.5", "1 × TEXT", "repeats", "still needs"):
        assert said in notes
    deck |= {"defaults": {"E": 2e5}, "sections": {"Top chord": {"A": 9}, 0: {"A": 5}}}
    deck |= {"supports": {1: "pin", 3: "roller"}, "loads": {2: [0, -12]}}
    assert list(ts.solve(deck).table("elements")["force"]) == pytest.approx([-10, -10, 8])


def test_nested_blocks_are_placed_and_pass_on_their_layer(drawing, tmp_path):
    drawing.blocks.new("bar", base_point=(1, 0)).add_line((1, 0), (2, 0))
    drawing.blocks.new("post").add_blockref("bar", (1, 0), {"rotation": 90})
    space = drawing.modelspace()
    space.add_blockref("post", (10, 0), {"xscale": 2, "yscale": 3, "layer": "web"}).grid(
        (1, 2), (0, 5)
    )
    space.add_polyline3d([(12, 0, 0), (12, 0, 7)])
    deck, _ = converted(drawing, tmp_path)
    assert [*deck["nodes"].values()] == [[12, 0, 0], [12, 3, 0], [17, 0, 0], [17, 3, 0], [12, 0, 7]]
    assert [bar["section"] for bar in deck["elements"].values()] == ["web", "web", 0]


def test_bars_that_meet_without_a_joint_are_named(drawing, tmp_path):
    for ends in [(0, 0), (4, 0)], [(2, 0), (2, 3)], [(0, 1), (4, 2)], [(4.02, 0), (8, 0)]:
        drawing.modelspace().add_line(*ends)
    _, notes = converted(drawing, tmp_path)
    assert "split the bar: (node 3 on bar 1)\n" in notes
    assert "pinned: (2 and 3)\n" in notes
    assert "merge them: (2 and 7)\n" in notes
    assert len(converted(drawing, tmp_path, tolerance=0.05)[0]["nodes"]) == 7


def test_arcs_and_hidden_layers_are_skipped_aloud(drawing, tmp_path):
    drawing.layers.add("grid").off()
    drawing.modelspace().add_line((0, 9), (9, 9), {"layer": "grid"})
    drawing.modelspace().add_lwpolyline([(0, 0, 0), (4, 0, 1), (4, 3, 0)], "xyb", close=True)
    deck, notes = converted(drawing, tmp_path)
    assert [bar["nodes"] for bar in deck["elements"].values()] == [[1, 2], [3, 1]]
    assert "'grid', hidden; 1 × arc" in notes
    assert len(converted(drawing, tmp_path, layer="GRID")[0]["elements"]) == 1


def test_an_old_drawing_is_given_no_unit(tmp_path):
    drawing = ezdxf.new("R12")
    drawing.modelspace().add_polyline2d([(0, 0), (1, 1)])
    deck, notes = converted(drawing, tmp_path)
    assert "units" not in deck
    assert "names no unit" in notes


def test_a_block_within_itself_is_refused(drawing, tmp_path):
    drawing.blocks.new("loop").add_blockref("loop", (0, 0))
    drawing.modelspace().add_blockref("loop", (0, 0))
    with pytest.raises(ts.DeckError, match="blocks nest"):
        converted(drawing, tmp_path)


def test_a_drawing_given_as_a_deck_is_sent_to_convert(tmp_path):
    (tmp_path / "frame.dxf").write_text("0\nEOF\n")
    with pytest.raises(ts.DeckError, match=r"trusssolve convert .*frame\.dxf -o .*frame\.yaml"):
        ts.solve(tmp_path / "frame.dxf")
