"""Findings about the axes, the scale and the units: one slip each, wherever it shows."""

from collections.abc import Iterator

import numpy as np

from trusssolve.grading.comparison.frames import Frame
from trusssolve.grading.comparison.side_by_side import Comparison, is_about, times_too
from trusssolve.grading.findings import Finding
from trusssolve.model import AXES, Array, positions
from trusssolve.support.wording import listed

_MIX_UPS = {
    12: "feet and inches",
    1000: "m and mm",
    100: "m and cm",
    10: "cm and mm",
    25.4: "inches and mm",
}


def whole_findings(both: Comparison) -> Iterator[Finding]:
    """Other axes and misnamed units leave the problem as it is, and so cost the least."""
    frame, line = both.match.frame, both.student.source.line("node", 0)
    half = len(both.key.nodes) / 2
    if frame.stretch is not None:
        yield Finding(
            "geometry", "the truss is out of scale", *_scale(both, frame.stretch), line, half
        )
    if frame.has_own_axes:
        text = f"{_axes(frame)}; the rest is marked in your own axes"
        yield Finding("geometry", "other axes", text, text, line, 0)
    elif frame.twist is not None:
        kind = "mirrored" if (frame.twist < 0).any() else "exchanged"
        text = f"the truss is a mirror image: {_axes(frame)}"
        yield Finding("geometry", f"the coordinates are {kind}", text, text, line, half)
    if meant := both.conversion.meant:
        named = " and ".join(both.student.units[:2])
        text = f"the deck's units are {named}, but its numbers are in {meant}, and are marked so"
        yield Finding("geometry", "the units are misnamed", text, text, 0, 0)


def _scale(both: Comparison, stretch: Array) -> tuple[str, str]:
    """The message, and the hint."""
    stretch = stretch @ np.abs(both.match.frame.drawn).T
    axes = [AXES[axis] for axis in positions(stretch != 1)]
    ratio = float(1 / stretch[stretch != 1][0])
    everywhere = len(axes) == np.count_nonzero(np.ptp(both.student.coordinates, axis=0))
    what = "every length is" if everywhere else f"every {listed(axes)} coordinate is"
    size = max(ratio, 1 / ratio)
    cause = "".join(
        f": {names} mixed up?" for own, names in _MIX_UPS.items() if is_about(size, own)
    )
    return f"{what} {times_too(ratio)}{cause}", f"{what} out of scale"


def _axes(frame: Frame) -> str:
    """'y runs the wrong way', 'the x and y axes are exchanged'."""
    roles = frame.drawn @ frame.plain.T  # row i: the student's axis i, in the usual ones
    changed = positions(roles.diagonal() != 1)
    names = listed([AXES[axis] for axis in changed])
    if roles.diagonal().all():
        return f"{names} run{'s' * (len(changed) == 1)} the wrong way"
    if len(changed) == 2 and (roles >= 0).all():
        return f"the {names} axes are exchanged"
    parts = [
        f"your {AXES[axis]} is the problem's "
        f"{'-' * int(roles[axis].sum() < 0)}{AXES[np.abs(roles[axis]).argmax()]}"
        for axis in changed
    ]
    return f"the axes are exchanged: {listed(parts)}"
