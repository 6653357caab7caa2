"""What the pictures that are graphs share: their sheet, frame and heading."""

import textwrap

from matplotlib.axes import Axes
from matplotlib.layout_engine import ConstrainedLayoutEngine

from trusssolve.figures.axes_and_key import caption_lines
from trusssolve.figures.colours import GREY, INK
from trusssolve.figures.drawing import heading_of
from trusssolve.figures.figure import TrussFigure
from trusssolve.model import Model
from trusssolve.support.wording import printable


def chart_sheet(width: float, height: float) -> TrussFigure:
    """In inches."""
    layout = ConstrainedLayoutEngine(w_pad=0.12, h_pad=0.08)
    return TrussFigure(figsize=(width, height), layout=layout)


def draw_frame(axes: Axes) -> None:
    axes.tick_params(labelsize=8, colors=GREY)
    axes.spines[["top", "right"]].set_visible(False)


def draw_chart_heading(axes: Axes, model: Model, *clauses: str) -> None:
    title, caption = map(printable, heading_of(model, *clauses))
    axes.set_title("\n".join(caption_lines(caption, 90)), fontsize=9, color=GREY)
    title = textwrap.shorten(title, 64, placeholder="…")
    above = axes.annotate(title, (0.5, 1), (0, 6), axes.title, "offset points")
    above.set(fontsize=11, fontweight="bold", color=INK, ha="center")
