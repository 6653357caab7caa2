"""Turn a DXF drawing into the start of a YAML deck: its bars, without supports or loads."""

import json
import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from trusssolve.deck.dxf.contacts import contacts
from trusssolve.deck.dxf.drawing import Drawing, read_drawing
from trusssolve.deck.dxf.joints import Frame, default_tolerance, frame_of
from trusssolve.errors import DeckError, Problem, UsageError
from trusssolve.model import AXES, Array
from trusssolve.support.wording import counted, listed, printable

_FORCE_WITH = {"m": "kN", "km": "kN", "in": "lbf", "ft": "kip", "yd": "kip"}


def deck_of_drawing(
    path: Path, tolerance: float | None, layers: Sequence[str]
) -> tuple[str, tuple[str, ...]]:
    """The deck's text, and what its author should know. `tolerance` is in the drawing's unit."""
    if tolerance is not None and not 0 < tolerance < math.inf:
        raise UsageError("the tolerance must be a positive length, in the drawing's unit")
    drawing = read_drawing(path, layers)
    tolerance = tolerance or default_tolerance(drawing.segments)
    frame = frame_of(drawing, tolerance)
    if not len(frame.bars):
        message = f"no line is longer than the tolerance of {tolerance:g}; give a smaller one"
        raise DeckError(Problem(message, str(path)))
    axes = _axes(frame.points, tolerance)
    notes = [*_summary(drawing, frame, tolerance, axes), *contacts(frame, tolerance)]
    notes.append("the deck still needs E, the area of each section, supports and loads")
    text = "\n".join(_lines(path.stem, drawing.unit, frame, axes))
    return text + "\n", tuple(notes)


def _axes(points: Array, tolerance: float) -> list[int]:
    """The two axes of the plane that the drawing lies in, or all three."""
    flat = np.flatnonzero(np.ptp(points, axis=0) <= tolerance)
    return [axis for axis in range(3) if not len(flat) or axis != flat[-1]]


def _summary(drawing: Drawing, frame: Frame, tolerance: float, axes: list[int]) -> Iterator[str]:
    yield (
        f"read {counted(len(frame.bars), 'bar')} and {counted(len(frame.points), 'node')}; ends "
        f"within {f'{tolerance:g} {drawing.unit}'.strip()} are one node (--tolerance), and "
        + (f"the farthest moved {frame.moved:.3g}" if frame.moved else "none had to move")
    )
    if skipped := drawing.skipped + frame.skipped:
        yield "skipped " + "; ".join(f"{count:,} × {what}" for what, count in skipped.items())
    if len(axes) == 2 and axes != [0, 1]:
        plane = listed([AXES[axis] for axis in axes])
        yield f"the drawing is flat, so its {plane} are the deck's x and y"
    if drawing.unit:
        yield f"lengths are in {drawing.unit}, as the drawing says; check the deck's unit of force"
    else:
        yield "the drawing names no unit that a deck can use; add `units` to the deck"


def _lines(title: str, unit: str, frame: Frame, axes: list[int]) -> Iterator[str]:
    yield f"title: {_text(title)}"
    units = f"units: {{length: {unit or 'm'}, force: {_FORCE_WITH.get(unit or 'm', 'N')}}}"
    yield units if unit else f"# {units}"
    yield from ("", "defaults:", "  E:  # to fill in, like 200 GPa", "", "sections:")
    sections = {layer: _text(layer) for layer in frame.layers}
    for section in sections.values():
        yield from (f"  {section}:", "    A:  # to fill in, like 500 mm^2")
    yield from ("", "nodes:")
    # Turning a block leaves the like of 6e-17 where a zero is meant.
    digits = 14 - math.ceil(math.log10(np.abs(frame.points).max()))
    for label, point in enumerate(frame.points[:, axes].tolist(), 1):
        yield f"  {label}: [{', '.join(f'{round(x, digits) + 0:.15g}' for x in point)}]"
    yield from ("", "elements:")
    for label, (ends, layer) in enumerate(zip(frame.bars + 1, frame.layers, strict=True), 1):
        yield f"  {label}: {{nodes: {ends.tolist()}, section: {sections[layer]}}}"
    yield from ("", "supports:", "  # 1: pin")
    yield from ("", "loads:", f"  # 2: {{f{AXES[len(axes) - 1]}: -10}}")


def _text(name: str) -> str:
    is_plain = re.fullmatch(r"\w+", name, re.A) and name != "null"
    return name if is_plain else json.dumps(printable(name), ensure_ascii=False)
