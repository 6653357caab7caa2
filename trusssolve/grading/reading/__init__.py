"""Read all that can be read of a submission, so that one bad line does not cost the rest.

A deck that the strict reader refuses is edited by `mending` until it is taken. A fault that spoils
many lines is mended once, by `headings`, `inp_keywords`, `causes` or `omissions`; any other by
`retyping` if that will do, else with `stand_ins`. `harm` judges each edit, and `charges` makes it
one finding. A deck that names no units is read in `fitting_units`. Answers that come without a
truss are read by `answers_only`, from a deck, and by `form`, from a spreadsheet.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from trusssolve.deck import read_bytes
from trusssolve.deck.options import ReadOptions
from trusssolve.errors import DeckError, Problem
from trusssolve.grading.findings import Finding
from trusssolve.grading.intake.file_kinds import looks_like_deck
from trusssolve.model import Model
from trusssolve.solution import Solution
from trusssolve.units import Units

if TYPE_CHECKING:
    from trusssolve.grading.reading.answers_only import Numbers


class OpenUnits(NamedTuple):
    """Of a deck that does not say what its bare numbers are in."""

    fault: Problem
    read_in: Callable[[Units], Model]


class Read(NamedTuple):
    model: Model | None  # None for a deck that has only answers
    findings: Sequence[Finding] = ()  # the lines that could not be read
    notes: Sequence[str] = ()
    answers: "Numbers | None" = None  # of a deck that has nothing else
    answers_file: str | None = None  # the file beside it from which its answers came
    open_units: OpenUnits | None = None  # then `model` is in any units, until `in_fitting_units`
    review: Sequence[str] = ()


def read_leniently(data: bytes, name: str, options: ReadOptions) -> Read:
    """Raises DeckError, with the strict reader's problems, only when nothing can be marked."""
    data = _with_colons_in_answers(data)
    try:
        model = read_bytes(data, name, options)
    except DeckError:
        from trusssolve.grading.reading.answers_only import numbers_in

        if numbers := numbers_in(data, name):
            return Read(None, answers=numbers)
        if read := _mended(data, name, options):
            return read
        raise
    if model.unread_answers:
        from trusssolve.grading.reading.mending import lacks_units

        if lacks_units(model.unread_answers):
            return _mended(data, name, options) or Read(model)
    return Read(model)


def _mended(data: bytes, name: str, options: ReadOptions) -> Read | None:
    from trusssolve.grading.reading.charges import charges_for
    from trusssolve.grading.reading.draft import Draft, OutOfEffortError
    from trusssolve.grading.reading.mending import mended
    from trusssolve.grading.reading.outline import UNITS

    draft, found = Draft(data, name, options), None
    with suppress(OutOfEffortError):
        found = mended(draft)
    if not found:
        return None
    model, mends = found
    read = Read(model, *charges_for(model, [mend for mend in mends if mend.item != UNITS]))
    if not draft.has_lent_units(model):  # a misspelt heading may have been mended since
        return read
    fault = next(mend.problem for mend in mends if mend.item == UNITS)
    return read._replace(open_units=OpenUnits(fault, draft.in_units))


def in_fitting_units(read: Read, key: Solution) -> Read:
    """With the one finding that says which were taken. This is the key's only part in reading."""
    if not read.open_units:
        return read
    from trusssolve.grading.reading.charges import NO_UNITS
    from trusssolve.grading.reading.fitting_units import fitted, units_line

    fault, fit = read.open_units.fault, fitted(key, read.open_units.read_in)
    taken = f"`{units_line(fit.model.units)}`"
    text = f"{fault.message.partition(';')[0]}; its bare numbers were read as if it had {taken}"
    finding = Finding("geometry", NO_UNITS, text, text, fault.line or 0, 0)
    return read._replace(
        model=fit.model,
        findings=[finding, *read.findings],
        open_units=None,
        review=[]
        if fit.is_exact
        else [f"the units were guessed: {taken} fits best, but not exactly"],
    )


def _with_colons_in_answers(data: bytes) -> bytes:
    """`F_AB = 22.5 kN`, as on paper, is to YAML one long word with the lines below it."""
    return re.sub(
        rb"(?im)^answers:[ \r]*(?:\n(?: [^\n]*|\r?$))+",
        lambda block: re.sub(rb"(?m)^( +\w[\w -]{0,40})=(?=[^:=\n]+$)", rb"\1: ", block[0]),
        data,
    )


def with_answers_beside(read: Read, files: Mapping[str, bytes]) -> Read:
    """A hand-in's only deck takes its answers from a file that has nothing else, as INP must."""
    model = read.model
    if not model or len(files) < 2 or any(case.answers for case in model.cases):
        return read
    from trusssolve.grading.reading.answers_only import numbers_in, with_answers

    others = {data: name for name, data in files.items() if data != files.get(model.source.name)}
    if any(map(looks_like_deck, others)):
        return read
    found = []
    for data, name in others.items():
        with suppress(DeckError):
            if name.lower().endswith((".yaml", ".yml")) and (numbers := numbers_in(data, name)):
                found.append((numbers, name))
    if len(found) != 1:
        return read
    note = f"the answers were read from {found[0][1]}"
    if units := read.open_units:
        read_in = units.read_in
        units = units._replace(read_in=lambda own: with_answers(read_in(own), *found[0]))
    return read._replace(
        open_units=units,
        model=with_answers(model, *found[0]),
        notes=[*read.notes, note],
        answers_file=found[0][1],
    )
