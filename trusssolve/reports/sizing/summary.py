"""The report of `size` for people to read."""

from collections.abc import Iterator

import numpy as np

from trusssolve.model import case_names, given, labels_at, title_of
from trusssolve.reports.checks.gaps import safety_note
from trusssolve.reports.results.summary import for_reading
from trusssolve.reports.sizing.records import Sized, group_table, not_checked
from trusssolve.support.wording import named
from trusssolve.typeset.document import Block, Heading, Lines, Paragraph, messages
from trusssolve.typeset.numbers import rounded_up, with_unit
from trusssolve.typeset.parameters import departure_note
from trusssolve.typeset.table import Column, Table

_HEADERS = {"start_area": "was", "inertia": "I"}


def size_document(sized: Sized, digits: int) -> Iterator[Block]:
    yield Heading(title_of(sized.model), 1)
    yield from departure_note(sized.model)
    yield Paragraph(" ".join(_premises(sized)))
    yield Heading("Sizes", 3)
    yield for_reading(Table("groups", list(_columns(sized, digits))))
    yield Lines(list(_conclusions(sized, digits)))
    if gaps := not_checked(sized):
        yield Heading("Not checked", 3)
        yield messages(gaps)


def _premises(sized: Sized) -> Iterator[str]:
    model, design = sized.model, sized.design
    cases = case_names(design.model)
    which = "every case" if cases == case_names(model) else named("case", cases)
    where = f" in {which}" * (len(case_names(model)) > 1)
    yield f"The least {sized.objective} that passes `check`{where}."
    if not design.chosen and given(model.inertia * model.area).any():
        yield "Sections keep their proportions, so I goes as the square of A."
    yield from safety_note(model)


def _columns(sized: Sized, digits: int) -> Iterator[Column]:
    """Those that say something, with the sizes rounded up."""
    idle = {"case"} if len(sized.solution.cases) == 1 else set()
    if not sized.groups.is_section.any():
        idle = idle | _repeats_of_names(sized)
    table = group_table(sized, for_people=True)
    if any(given(table.numbers(key)).any() for key in ("diameter", "width")):
        idle.add("inertia")
    for name, values, unit in table.columns:
        if isinstance(values, np.ndarray) and name not in ("start_area", "utilisation"):
            values = np.array([rounded_up(value, digits) for value in values])
        if name not in idle and (isinstance(values, np.ndarray) or any(values)):
            yield Column(_HEADERS.get(name, name), values, unit)


def _repeats_of_names(sized: Sized) -> set[str]:
    pairs = zip(sized.design.governing, sized.groups.names, strict=True)
    return {"element"} if all(own.element in (None, name) for own, name in pairs) else set()


def _conclusions(sized: Sized, digits: int) -> Iterator[str]:
    kind, model, groups = sized.objective, sized.model, sized.groups
    unit, before = sized.unit(kind), sized.amounts(kind, groups.start).sum()
    was = f", from {with_unit(before, unit, digits)}" if before > 0 else ""
    yield f"{kind.capitalize()}: {with_unit(sized.total(kind), unit, digits)}{was}"
    if kind == "volume" and (model.density > 0).any():
        yield "Some bars have no density, so the volume is made least, and not the mass"
    if (others := groups.of_element < 0).any():
        who = named("element", labels_at(model.elements, others))
        yield f"Not sized or counted, being given by k or EA: {who}"
    if sized.design.is_global:
        yield "No design with these groups is lighter"
    else:
        yield "This is a local optimum: other starting areas may give a lighter one"
