"""Who is in the class: what their numbers are drawn from, and the roster that records them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from trusssolve.grading.answer_key import AnswerKey, Variant
from trusssolve.grading.intake import people
from trusssolve.grading.intake.people import Person

_NAME, _GROUP = "name", "group"
# The most lasting first. Moodle numbers its participants anew for each assignment.
SOURCES = {
    "number": (people.NUMBER,),
    "id": (people.UNSAID, people.CANVAS, people.BRIGHTSPACE),
    "username": (people.LOGIN,),
    "email": (people.EMAIL,),
    _NAME: (_NAME,),
    _GROUP: (_GROUP,),
}
_LAST_RESORTS = (people.PARTICIPANT, people.ANONYMOUS)
_IN_TURN = (*(kind for kinds in SOURCES.values() for kind in kinds), *_LAST_RESORTS)
_ROW_NUMBER_DIGITS = 3


class Identity(NamedTuple):
    kind: str
    text: str


def identity_of(person: Person, by: str | None) -> Identity | None:
    """It depends on the student's own row alone. None if that lacks what `by` names."""
    known = {**dict(reversed(person.ids)), _NAME: "".join(person.names[:1]), _GROUP: person.group}
    found = [
        Identity(kind, known[kind]) for kind in (SOURCES[by] if by else _IN_TURN) if known.get(kind)
    ]
    return min(found, key=lambda own: (own.kind == _GROUP, _could_count_rows(own)), default=None)


def _could_count_rows(identity: Identity) -> bool:
    """Such a number would change when a student is added above."""
    kind, text = identity
    is_small = text.isdecimal() and len(text.lstrip("0")) <= _ROW_NUMBER_DIGITS
    return is_small and kind in (people.NUMBER, people.UNSAID)


def label_of(person: Person) -> tuple[str, str]:
    """A name, and an id to tell namesakes apart."""
    ids = (person.id(kind) for kind in _IN_TURN)
    return person.name, next((own for own in ids if own and own != person.name), "")


def people_columns(class_: Sequence[Person]) -> dict[str, list[str]]:
    """Each kind of id is its column's title, so that it is read back as that kind."""
    columns = {"student": ["".join(person.names[:1]) for person in class_]}
    columns["name"] = ["".join(person.names[1:2]) for person in class_]
    for kind in dict.fromkeys(kind for person in class_ for kind, _ in person.ids):
        columns[kind] = [person.id(kind) for person in class_]
    columns[_GROUP] = [person.group for person in class_]
    return {title: cells for title, cells in columns.items() if any(cells)}


def value_columns(
    keys: Sequence[AnswerKey], variants: Sequence[Sequence[Variant]]
) -> dict[str, list[str]]:
    """`variants` is by student, then by key. A plain title sets a parameter in all the keys."""
    own_columns: list[Mapping[str, list[str]]] = [
        {name: [dict(own[at])[name] for own in variants] for name, _ in variants[0][at]}
        for at in range(len(keys))
    ]
    holders = Counter(name for key in keys for name in key.model.parameters)
    columns = {}
    for key, own in zip(keys, own_columns, strict=True):
        for name, values in own.items():
            alike = sum(other.get(name) == values for other in own_columns)
            columns[name if alike >= holders[name] else key.qualified(name)] = values
    return columns
