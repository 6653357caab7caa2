"""Which result a form's column asks for, and in what unit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from trusssolve.deck.expressions.arithmetic import Arithmetic
from trusssolve.deck.expressions.scope import Scope
from trusssolve.deck.problems import Problems
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.forms.vocabulary import unit_named
from trusssolve.deck.yaml.tree import Entry, Map, Scalar
from trusssolve.grading.answer_key import AnswerKey
from trusssolve.grading.reading.answers_only import reader_for
from trusssolve.model import Answer, Source
from trusssolve.units import FIELDS, Units, parse_unit

_NUMBERING = r"(?i)^(?:q|question ?)?\d+[a-z]?[.):] +(?=\S)"
# In brackets, after "in" or a comma, or as the last word.
_UNIT = (
    r"[(\[](?:in )?([^()\[\]]+)[)\]]"
    r"|(?:\bin|,) +([^\s(),?:]+)(?= *(?:[(?.:]|$))"
    r"|[_ ]([^\s_()\[\]]{2,})$"
)


class Question(NamedTuple):
    problem: str  # the key's name
    case: str
    name: str  # of the answer, without those two and the unit
    unit: str
    answer: Answer


def question_in(title: str, keys: Sequence[AnswerKey]) -> Question | None:
    """None unless it asks for just one result, in a unit that suits it."""
    title, unit = _without_unit(re.sub(_NUMBERING, "", title))
    found = []
    for problem, rest in _named(title, [key.name for key in keys]):
        model = next(key.model for key in keys if key.name == problem)
        for case, name in _named(rest, [own.name for own in model.cases if not own.is_hidden]):
            fields = Fields(Scope(Units(), {}, Arithmetic()), Problems(Source()))
            trial = Map([Entry(Scalar(name, 0), Scalar("0", 0))], 0)
            found += [
                Question(problem, case, name, unit, answer)
                for answer in reader_for(model, case, fields).read(trial)
                if not unit or parse_unit(unit).dimension == FIELDS[model.measure(answer.field)]
            ]
    return found[0] if len(found) == 1 else None


def _without_unit(title: str) -> tuple[str, str]:
    for found in re.finditer(_UNIT, title):
        unit = unit_named(found[1] or found[2] or found[3])
        is_label = not found[1] and len(unit) == 1 and unit not in "Nm"
        if unit not in ("", "deg", "rad") and not is_label:
            return f"{title[: found.start()]} {title[found.end() :]}".strip(), unit
    return title, ""


def _named(title: str, names: Sequence[str]) -> list[tuple[str, str]]:
    """The names that a title has, each with the rest of it; or all of them, if it has none."""
    found = []
    for name in names:
        spelling = "[-_ ]?".join(map(re.escape, re.findall(r"\d+|[^\W\d_]+", name)))
        pattern = rf"(?i)(?:\b(?:load )?case )?(?<![^\W_]){spelling}(?![^\W_])"
        rest, count = re.subn(pattern, " ", title, count=1)
        if count and spelling and (len(names) > 1 or len(name) > 2):
            found.append((name, rest.strip(" _:,-")))
    return found or [(name, title.strip()) for name in names]
