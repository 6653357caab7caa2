"""What a key asks to be worked by hand, without the values that it may give for them."""

from collections.abc import Sequence

import numpy as np

from trusssolve.analyses.checks.answers import described
from trusssolve.model import Answer, Model
from trusssolve.typeset.table import Column, Table


def questions(model: Model) -> dict[str, list[Answer]]:
    """By case, as `grade` requires them."""
    asked = {
        case.name: {
            answer[:3]: answer._replace(value=0.0)
            for answer in (*model.grading.required, *case.answers)
        }
        for case in model.cases
        if not case.is_hidden
    }
    return {name: list(own.values()) for name, own in asked.items() if own}


def question_table(
    model: Model, asked: Sequence[Answer], values: Sequence[float] | None = None
) -> Table:
    """With a blank for each answer, unless `values` has them in the model's consistent units."""
    answers = Column("answer", ["_" * 14] * len(asked))
    if values is not None:
        factors = [model.factor(answer.field) for answer in asked]
        answers = Column("answer", np.array(values) * factors)
    columns = [Column("find", [_in_words(answer) for answer in asked]), answers]
    if any(units := [model.unit(answer.field) for answer in asked]):
        columns.append(Column("unit", units))
    return Table("questions", columns)


def _in_words(answer: Answer) -> str:
    text = described(answer)
    return text if answer.axis is None else f"the {answer.quantity} {text}"
