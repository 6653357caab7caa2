"""Gradescope names its students in a file of metadata, beside the hand-in or in its export."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from trusssolve.errors import DeckError, Problem
from trusssolve.grading.intake.folders_and_zips import ZIP_BYTES, Entry, file_entry
from trusssolve.grading.intake.people import EMAIL, NUMBER, Person, Student
from trusssolve.grading.intake.platforms import Claim, Reading
from trusssolve.grading.intake.submission import Handed
from trusssolve.support.wording import listed

_DEEPEST = 50
_Place = tuple[str, ...]


def in_autograder(
    contents: Mapping[Path, Sequence[Entry]], layout: str | None, *, one_student: bool
) -> Reading | None:
    """The metadata counts only beside the hand-in: within it, the student wrote it."""
    if len(contents) != 1 or layout not in (None, "gradescope"):
        return None
    ((folder, entries),) = contents.items()
    path = folder.resolve().parent / "submission_metadata.json"
    is_hand_in = one_student or layout or folder.resolve().name == "submission"
    if not (is_hand_in and folder.is_dir() and path.is_file()):
        return None
    people, sent, due = _metadata(file_entry(path, (path.name,)))
    if not people:  # an instructor's trial has no users
        return None
    student = _student(people[0])
    days = max((sent - due) / timedelta(days=1), 0.0) if sent and due else None
    claims = {
        entry: Claim((student,), Handed(entry, "/".join(entry.parts), 0, bool(days), sent))
        for entry in entries
    }
    names = listed([person.name for person in people])
    review = {student: f"handed in by {names}, and marked as the first's"} if people[1:] else {}
    days_late = {} if days is None else {student: days}
    return Reading("gradescope", claims, (), people, review, days_late)


def in_export(entries: Sequence[Entry]) -> Reading:
    """Folders submission_<id>, and submission_metadata.yml. Each of a group gets the files."""
    indexes = [entry for entry in entries if entry.parts[-1] == "submission_metadata.yml"]
    index = min(indexes, key=lambda entry: len(entry.parts), default=None)
    depth = len(index.parts) - 1 if index else 0
    if not index or any(entry.parts[:depth] != index.parts[:depth] for entry in entries):
        return Reading("gradescope")
    submitters, times = _index(index)
    claims = {index: Claim((), Handed(index, ""), depth)}
    for entry in entries:
        folder, *inner = entry.parts[depth:]
        if people := submitters.get(folder):
            handed = Handed(entry, "/".join(inner) or folder, sent=times.get(folder))
            claims[entry] = Claim(tuple(map(_student, people)), handed, depth)
    everyone = [person for people in submitters.values() for person in people]
    return Reading("gradescope", claims if len(claims) > 1 else {}, people=everyone)


def _metadata(file: Entry) -> tuple[list[Person], datetime | None, datetime | None]:
    """The students, when they handed in, and when it was due for them."""
    try:
        record = json.loads(file.read(ZIP_BYTES))
        users = record.get("users") or []
        terms = [*(user.get("assignment") for user in users[:1]), record.get("assignment")]
        due = next(filter(None, (_moment(own.get("due_date")) for own in terms if own)), None)
        people = [person for user in users if (person := _person(user)).name]
        return people, _moment(record.get("created_at")), due
    except (DeckError, ValueError, AttributeError, TypeError, KeyError, RecursionError):
        raise _unreadable(file) from None


def _index(file: Entry) -> tuple[dict[str, list[Person]], dict[str, datetime | None]]:
    """Who handed in each folder, and when."""
    users: dict[_Place, dict[str, str]] = defaultdict(dict)
    times = {}
    for place, text in _scalars(file):
        if len(place) == 4 and place[1] == "submitters":
            users[place[:3]][place[3]] = text
        elif place[1:] == ("created_at",):
            times[place[0]] = _moment(text)
    submitters = defaultdict(list)
    for (folder, *_), user in users.items():
        if (person := _person(user)).name:
            submitters[folder].append(person)
    return submitters, times


def _scalars(file: Entry) -> Iterator[tuple[_Place, str]]:
    """Each value and the keys that lead to it. Nothing is built, so aliases and tags are idle."""
    import yaml

    place: list[str | int | None] = []  # an index, a key, or None where a key comes next
    try:
        for event in yaml.parse(
            file.read(ZIP_BYTES), getattr(yaml, "CBaseLoader", yaml.BaseLoader)
        ):
            if isinstance(event, yaml.CollectionStartEvent):
                place.append(0 if isinstance(event, yaml.SequenceStartEvent) else None)
                if len(place) > _DEEPEST:
                    raise _unreadable(file)
                continue
            text = getattr(event, "value", "")
            if isinstance(event, yaml.CollectionEndEvent):
                place.pop()
            elif place and place[-1] is not None and len(place) <= 4:
                yield tuple(map(str, place)), text
            if place and isinstance(last := place[-1], int):
                place[-1] = last + 1
            elif place:
                place[-1] = text.lstrip(":") if last is None else None
    except (DeckError, yaml.YAMLError):
        raise _unreadable(file) from None


def _person(user: Mapping[str, Any]) -> Person:
    name, email, number = (
        str(user.get(key) or "").strip()[:200] for key in ("name", "email", "sid")
    )
    ids = tuple((kind, value) for kind, value in ((EMAIL, email), (NUMBER, number)) if value)
    return Person(1, (name,) if name else (), ids)


def _student(person: Person) -> Student:
    kind, identifier = person.ids[0] if person.ids else (EMAIL, "")
    return Student(person.name, identifier, kind)


def _moment(text: object) -> datetime | None:
    said = re.fullmatch(r"(\S{10})[T ](\S{8})(?:\.\d+)? ?(Z|[-+]\d\d:\d\d)", str(text))
    with suppress(ValueError):
        if said:
            return datetime.fromisoformat(f"{said[1]}T{said[2]}{said[3].replace('Z', '+00:00')}")
    return None


def _unreadable(file: Entry) -> DeckError:
    message = "this is not Gradescope's metadata, or is damaged; --layout plain does without it"
    return DeckError(Problem(message, file.shown))
