"""The report of `capacity` for people to read."""

from collections.abc import Iterator, Sequence

import numpy as np

from trusssolve.analyses.capacity.result import Capacity, earlier_case, growing_loads
from trusssolve.model import Array, Model, title_of
from trusssolve.reports.capacity.records import not_checked, table_of
from trusssolve.reports.checks.gaps import safety_note
from trusssolve.reports.results.summary import case_title, for_reading
from trusssolve.typeset.document import Block, Heading, Lines, Paragraph, messages
from trusssolve.typeset.numbers import rounded, with_unit
from trusssolve.typeset.parameters import departure_note
from trusssolve.typeset.table import Table
from trusssolve.units import Units

_PREMISE = "The loads grow by one factor, while any weight, heat or settlement stays."
_MOST_ROWS = 30  # of events or points, unless their table is asked for
_TITLES = {"limits": "Limits", "events": "As the loads grow", "path": "Load path"}
_NONE = {
    "limits": "There are no limits.",
    "events": "There are no events.",
    "path": "The load path needs E and A for every element.",
}


def capacity_document(
    model: Model, cases: Sequence[Capacity], units: Units, only: str | None, digits: int
) -> Iterator[Block]:
    yield Heading(title_of(model), 1)
    yield from departure_note(model)
    yield Paragraph(" ".join([_PREMISE, *safety_note(model)]))
    for case in cases:
        yield from case_title(model, case.name)
        usual = ["events", "path", "limits"] if case.path else ["limits"] if case.governing else []
        for name in [only] if only else usual:
            yield from _table(case, table_of(case, name, units), is_asked=only is not None)
        yield Lines(list(_conclusions(case, units, digits)))
    if gaps := not_checked(cases):
        yield Heading("Not checked", 2 if list(case_title(model, cases[0].name)) else 3)
        yield messages(gaps)


def _table(case: Capacity, table: Table, *, is_asked: bool) -> Iterator[Block]:
    if not table.size:
        yield from [Paragraph(_NONE[table.name])] if is_asked else ()
        return
    yield Heading(_TITLES[table.name], 3)
    if table.size > _MOST_ROWS and not is_asked:
        count, table = table.size, table.rows(_sample(case, table))
        yield Paragraph(f"{table.size} of {count:,} rows; --table {table.name} gives all.")
    filled = [own for own in table.columns if not isinstance(own.values, list) or any(own.values)]
    yield for_reading(Table(table.name, filled))


def _sample(case: Capacity, table: Table) -> Array:
    """The first events and the last; or points all along the path, with its limit."""
    if table.name != "path":
        return np.append(np.arange(_MOST_ROWS - 1), table.size - 1)
    spread = np.linspace(0, table.size - 1, _MOST_ROWS // 2).astype(int)
    return np.union1d(spread, [(case.path and case.path.limit_point) or 0])


def _conclusions(case: Capacity, units: Units, digits: int) -> Iterator[str]:
    model, path, governing = case.model, case.path, case.governing
    growing, earlier = growing_loads(model, case.name), earlier_case(model, case.name)
    if earlier and np.array_equal(growing, model.applied(case.name)):
        yield f"This starts from what case {earlier} leaves once its loads are off"
    elif earlier:
        yield f"The loads of case {earlier} stand, and the factor is on what this case adds"
    if path:
        # The path's own limit is not one of the deck's, which may still be reached.
        ending = path.ending.removeprefix("there is no limit: " if governing else "")
        yield ending[:1].upper() + ending[1:]
    if governing is None:
        reason = "no limit is reached" if case.limits or path else "the deck states no limit"
        yield f"Capacity: {reason if growing.any() else 'the case has no loads to grow'}"
        return
    limit, factor, element, node = governing
    where = f" in element {element}" if element else f" at node {node}" if node else ""
    if path and limit == path.limit_kind:
        limit, where = limit if limit == "collapse" else f"the {limit}", ""
    yield f"Capacity: {rounded(factor, digits)} times the loads, governed by {limit}{where}"
    if factor:
        loads = model.applied(case.name) + (factor - 1) * growing
        sizes = np.linalg.norm(loads, axis=1) * model.factor("force", units)
        which = "The load" if np.count_nonzero(sizes) == 1 else "The largest load"
        size = with_unit(sizes.max(), model.unit("force", units), digits)
        yield f"{which}, at node {model.nodes[int(sizes.argmax())]}, is then {size}"
