"""Where a model came from."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from trusssolve.errors import Problem
from trusssolve.model.arrays import Array


class Parameters(dict[str, Any]):
    """A deck's parameters. Its arrays are worked out already, so a change here would be lost."""

    def __setitem__(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a model's parameters are fixed; use model.replace(parameters={...})")

    update = __ior__ = __setitem__

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (dict(self),)


class Source(NamedTuple):
    """Where in its deck each part of a model was written. Line 0 is nowhere.

    `lines` maps "node" to (n,) lines, and "element" and the names of the model's properties
    ("modulus", "area", ...) to (m,) lines. A deck with includes numbers its lines straight through
    all its files; `spans` holds (first such line, file, its line in that file) to undo that.
    """

    name: str = ""
    format: str = "yaml"
    lines: Mapping[str, Array] = {}
    spans: Sequence[tuple[int, str, int]] = ()
    names: Mapping[int, str] = {}  # of materials and sections, by the numbers in `named_by`
    content: Any = None  # the deck, to be read again; None once the model has departed from it
    settings: Mapping[str, str] = {}  # the values that were set for its parameters
    named_by: Mapping[str, Array] = {}  # by property, (m,) keys of `names`; for INP, see `lines`
    allowed: tuple[str, ...] = ()  # the kinds of slip that the deck says are meant
    slips: Mapping[str, str] = {}  # those of the model's warnings that are of slips, by kind
    has_shared_loads: bool = False  # whether loads on members have been shared out to the joints
    definitions: Mapping[str, str] = {}  # a YAML deck's parameters, as typed or set
    assumed_units: tuple[str, ...] = ()  # "length" or "force", where that unit is only a label
    typed_units: tuple[str, ...] = ()  # those of its values, like "in^2" and "ksi"
    has_unlabelled_elements: bool = False  # whether their labels are just their places in a list
    shapes: Sequence[Mapping[str, Any]] = ()  # dimensions, numbered from 1 by named_by["shape"]

    def line(self, part: str, index: int) -> int:
        return int(self.lines[part][index]) if part in self.lines else 0

    def without_folders(self, text: str) -> str:
        """A page is handed on, and the folders of its author's machine are nobody's business."""
        for file in sorted({self.name, *(span[1] for span in self.spans)}, key=len, reverse=True):
            text = text.replace(file, Path(file).name)
        return text

    def problem(self, message: str, line: int = 0) -> Problem:
        """A message placed at the file and line where the user will find its cause."""
        if line and (span := bisect_right(self.spans, line, key=lambda span: span[0])):
            first, file, first_in_file = self.spans[span - 1]
            return Problem(message, file, int(line) - first + first_in_file)
        return Problem(message, self.name, int(line) or None)
