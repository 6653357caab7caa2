"""Read all that can be read of a submission, so that one bad line does not cost the rest.

A deck that the strict reader refuses is edited by `mending` until it is taken: by `retyping` if
that will do, else with `stand_ins`. `charges` makes each edit one finding. Answers that come
without a truss are read by `answers_only`, from a deck, and by `form`, from a spreadsheet.
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from trusssolve.deck import read_bytes
from trusssolve.deck.options import ReadOptions
from trusssolve.errors import DeckError
from trusssolve.grading.findings import Finding
from trusssolve.grading.intake.file_kinds import looks_like_deck
from trusssolve.model import Model

if TYPE_CHECKING:
    from trusssolve.grading.reading.answers_only import Numbers


class Read(NamedTuple):
    model: Model | None  # None for a deck that has only answers
    findings: Sequence[Finding] = ()  # the lines that could not be read
    notes: Sequence[str] = ()
    answers: "Numbers | None" = None  # of a deck that has nothing else
    answers_file: str | None = None  # the file beside it from which its answers came


def read_leniently(data: bytes, name: str, options: ReadOptions) -> Read:
    """Raises DeckError, with the strict reader's problems, only when nothing can be marked."""
    data = _with_colons_in_answers(data)
    try:
        return Read(read_bytes(data, name, options))
    except DeckError as error:
        refusal = error
    from trusssolve.grading.reading.answers_only import numbers_in
    from trusssolve.grading.reading.charges import charges_for
    from trusssolve.grading.reading.draft import Draft, OutOfEffortError
    from trusssolve.grading.reading.mending import mended

    if numbers := numbers_in(data, name):
        return Read(None, answers=numbers)
    with suppress(OutOfEffortError):
        if found := mended(Draft(data, name, options)):
            return Read(found[0], *charges_for(*found))
    raise refusal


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
    return read._replace(
        model=with_answers(model, *found[0]), notes=[*read.notes, note], answers_file=found[0][1]
    )
