"""Write SVG directly: a plotting library would take longer over a page than marking does.

A point or a direction is a complex number, x + iy, with y up.
"""

from collections.abc import Iterable
from html import escape

from trusssolve.support.wording import printable

_STYLE = """
path,circle{fill:none;stroke:#222;stroke-linecap:round;stroke-linejoin:round}
text{font:12px sans-serif;text-anchor:middle;fill:#222;stroke:#fff;stroke-width:3px;
stroke-linejoin:round;paint-order:stroke}
.bar{stroke:#47525c;stroke-width:2}.fine{stroke:#47525c;stroke-width:.6}
.body{stroke:#c5ccd3;stroke-width:10;fill:#c5ccd3}.support{fill:#d9d9d9}.joint{fill:#fff}
.load{stroke:#0072b2;stroke-width:1.6;fill:#0072b2}.size{fill:#0072b2}.node{font-weight:bold}
.element,.axis{font-size:11px;font-style:italic;fill:#59636d}.axes{stroke:#59636d;fill:#59636d}
.slip{stroke:#f6b3b3;stroke-width:9}.ring{stroke:#c4161c;stroke-width:2;fill:#fbdcdc}
.leader{stroke:#c4161c}.badge{stroke:#c4161c;stroke-width:18}
.number{fill:#fff;stroke:none;font-weight:bold}
"""
_LETTER, _LONGEST = 7, 16  # the width of a character; the characters of a label
_NOT_IN_XML = {0xFFFE: "?", 0xFFFF: "?"}


class Svg:
    """A sheet that grows to hold what is drawn on it."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._reach: list[complex] = []

    def lines(self, style: str, lines: Iterable[Iterable[complex]]) -> None:
        path = []
        for line in lines:
            self._reach += (points := list(line))
            path.append("M" + " ".join([f"{at.real:.1f},{-at.imag:.1f}" for at in points]))
        if path:
            self._parts.append(f'<path class="{style}" d="{"".join(path)}"/>')

    def circle(self, style: str, at: complex, radius: float) -> None:
        self._reach.append(at)
        self._parts.append(
            f'<circle class="{style}" cx="{at.real:.1f}" cy="{-at.imag:.1f}" r="{radius}"/>'
        )

    def text(self, style: str, at: complex, text: str) -> None:
        """Centred on `at`."""
        half = half_width(text)
        self._reach += (at - half, at + half)
        if len(text) > _LONGEST:
            text = text[: _LONGEST - 1] + "…"
        if not text.isalnum():
            text = escape(printable(text).translate(_NOT_IN_XML))
        self._parts.append(
            f'<text class="{style}" x="{at.real:.1f}" y="{4 - at.imag:.1f}">{text}</text>'
        )

    def corners(self) -> tuple[complex, complex]:
        xs, ys = [at.real for at in self._reach], [at.imag for at in self._reach]
        return complex(min(xs), min(ys)), complex(max(xs), max(ys))

    def __str__(self) -> str:
        low, high = self.corners()
        size = high - low + (28 + 28j)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{size.real:.0f}" '
            f'height="{size.imag:.0f}" viewBox="{low.real - 14:.0f} {-high.imag - 14:.0f} '
            f'{size.real:.0f} {size.imag:.0f}"><style>{_STYLE}</style>{"".join(self._parts)}</svg>'
        )


def half_width(text: str) -> float:
    return min(len(text), _LONGEST) * _LETTER / 2
