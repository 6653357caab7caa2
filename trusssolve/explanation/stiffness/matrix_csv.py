"""K as CSV: in full where that is of use, else a row for each entry that is not zero."""

import numpy as np

from trusssolve.errors import DeckError
from trusssolve.explanation.working import MOST_ROWS, Working
from trusssolve.solver.assembly import spring_blocks
from trusssolve.typeset import csv
from trusssolve.typeset.table import Column, Table


def stiffness_csv(work: Working, digits: int | None) -> str:
    if not work.has_stiffness:
        raise DeckError(work.model.source.problem("K needs E and A for every element"))
    names = list(work.names)
    if len(names) <= MOST_ROWS:
        columns = [
            Column("row", names),
            *(
                Column(name, values)
                for name, values in zip(names, work.system.matrix.T, strict=True)
            ),
        ]
    else:
        columns = _entries(work)
    return csv.line(column.name for column in columns) + "".join(
        csv.wide_rows(Table("K", columns), [], digits)
    )


def _entries(work: Working) -> list[Column]:
    size = len(work.names)
    by_node = np.arange(size).reshape(work.supports.held.shape)
    keys = np.concatenate(
        [
            (rows[:, :, None] * size + rows[:, None, :]).ravel()
            for rows in (work.system.element_rows, by_node)
        ]
    )
    keys, entry = np.unique(keys, return_inverse=True)
    values = np.bincount(
        entry,
        np.concatenate(
            [work.system.element_matrices.ravel(), spring_blocks(work.supports).ravel()]
        ),
    )
    rows, columns = np.divmod(keys[values != 0], size)
    return [
        Column("row", list(work.names[rows])),
        Column("column", list(work.names[columns])),
        Column("value", values[values != 0]),
    ]
