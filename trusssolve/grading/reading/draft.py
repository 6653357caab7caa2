"""A submission's text as it is being mended, and what the strict reader makes of it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from trusssolve.deck import format_of, read_bytes
from trusssolve.deck.files import decode
from trusssolve.deck.options import ReadOptions
from trusssolve.deck.yaml.rows import parse_lifting_rows
from trusssolve.deck.yaml.tree import ParseError
from trusssolve.errors import DeckError, Problem
from trusssolve.model import Model
from trusssolve.units import SYSTEMS, Units

# The search is bounded by work and not by time, so that a mark is the same on every machine.
_MOST_CHARACTERS = 500_000
_LEAST_CHARACTERS = 1000  # what any reading counts as
_PARSING = 0.2  # of a whole reading's work

_ANY_UNITS = Units(*SYSTEMS["SI"])  # a copy, by which a model shows that it named none

RETYPED, GUESSED, LEFT_OUT = "retyped", "guessed", "left out"


class Edit(NamedTuple):
    """New text for some lines, by their indices. Every line keeps its number."""

    lines: Mapping[int, str]
    kind: str = RETYPED
    item: str = ""  # that it counts for, where its place does not tell
    said: str = ""  # what was done, where the new line does not show it
    uses: tuple[int, ...] = ()  # the lines that it makes readable, if it mends their cause


class Outcome(NamedTuple):
    model: Model | None
    problems: tuple[Problem, ...] = ()
    is_parsed: bool = True


class OutOfEffortError(Exception):
    pass


class Draft:
    def __init__(self, data: bytes, name: str, options: ReadOptions | None) -> None:
        """Without options it is only parsed."""
        text = decode(data, name)
        self.name, self.is_inp = name, format_of(name, text) == "inp"
        self.files = {name: text.split("\n")}  # an included one joins when it is first read
        self._include = options and options.include
        self._options = options
        if options and options.include:
            self._options = options._replace(include=self._included)
        self._effort = 0.0

    def read(self, file: str = "", edit: Edit | None = None) -> Outcome:
        """As it stands, or as it would with an edit."""
        if edit is None:
            return self._read()
        before = self.files[file]
        self.apply(file, edit)
        try:
            return self._read()
        finally:
            self.files[file] = before

    def lend_units(self) -> None:
        """From now on it is read in some units if it names none. `in_units` tries others."""
        assert self._options
        self._options = self._options._replace(units=_ANY_UNITS)

    @staticmethod
    def has_lent_units(model: Model) -> bool:
        return model.units is _ANY_UNITS

    def in_units(self, units: Units) -> Model:
        assert self._options
        return self._model(self._options._replace(units=units))

    def apply(self, file: str, edit: Edit) -> None:
        self.files[file] = lines = list(self.files[file])
        for at, text in edit.lines.items():
            lines[at] = text

    def _read(self) -> Outcome:
        text = "\n".join(self.files[self.name])
        size = _LEAST_CHARACTERS + sum(sum(map(len, lines)) for lines in self.files.values())
        try:
            if not self.is_inp:
                self._spend(_PARSING * size)
                parse_lifting_rows(text)
            if self._options is None:
                return Outcome(None)
            self._spend(size)
            return Outcome(self._model(self._options))
        except ParseError as error:
            return Outcome(None, (Problem(str(error), self.name, error.line),), is_parsed=False)
        except DeckError as error:
            # A keyword that is not known is the cause of what its neighbours seem to lack.
            problems = sorted(error.problems, key=lambda it: "supported keyword" not in it.message)
            return Outcome(None, tuple(map(self._as_typed, problems)))

    def _model(self, options: ReadOptions) -> Model:
        data = "\n".join(self.files[self.name]).encode()
        return self._renumbered(read_bytes(data, self.name, options))

    def _typed_line(self, file: str, line: int) -> int:
        """The student's number for a line, whatever has been supplied before it."""
        ends = accumulate(own.count("\n") + 1 for own in self.files.get(file, ()))
        return next((at + 1 for at, end in enumerate(ends) if end >= line), line)

    def _as_typed(self, problem: Problem) -> Problem:
        return problem._replace(line=problem.line and self._typed_line(problem.file, problem.line))

    def _renumbered(self, model: Model) -> Model:
        lines = [line for own in self.files.values() for line in own]
        if not any("\n" in line for line in lines):
            return model
        source, count = model.source, sum(line.count("\n") + 2 for line in lines)
        places = (self._as_typed(source.problem("", line)) for line in range(1, count))
        spans = [(at, place.file, place.line or 0) for at, place in enumerate(places, 1)]
        return replace(model, source=source._replace(spans=spans))

    def _spend(self, effort: float) -> None:
        self._effort += effort
        if self._effort > _MOST_CHARACTERS:
            raise OutOfEffortError

    def _included(self, includer: str, path: str) -> tuple[str, bytes]:
        assert self._include
        name, data = self._include(includer, path)
        if name not in self.files:
            with suppress(DeckError):  # a workbook has no lines to mend
                self.files[name] = decode(data, name).split("\n")
        return name, "\n".join(self.files[name]).encode() if name in self.files else data
