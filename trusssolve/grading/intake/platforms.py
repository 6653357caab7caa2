"""The names that Canvas, Moodle, Blackboard and Brightspace give to the files of a download."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from trusssolve.grading.intake.file_kinds import text_of
from trusssolve.grading.intake.folders_and_zips import Entry
from trusssolve.grading.intake.people import (
    ANONYMOUS,
    BRIGHTSPACE,
    CANVAS,
    LOGIN,
    PARTICIPANT,
    Person,
    Student,
)
from trusssolve.grading.intake.submission import Handed
from trusssolve.support.wording import listed

PLATFORMS = {
    "canvas": "name_id_attachment_file",
    "moodle": "Name_id_assignsubmission_file",
    "blackboard": "assignment_user_attempt_time_file",
    "brightspace": "id-id - Name - time",
    "gradescope": "submission_id, with its submission_metadata",
}
_LONGEST_NAME = 400  # a zip allows names that would keep a pattern busy for minutes
_CANVAS = re.compile(
    r"(?:(?P<early>LATE_)?anon|(?P<name>[^\sA-Z]*?)(?P<late>_LATE|_late)?)"
    r"_(?P<id>\d+|(?<=anon_)\w{5})"
    r"_(?:(?P<attempt>[1-9]\d{0,17})_|(?=(?:text|link)\.html))(?P<file>.+)"
)
_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_[a-z]+_?(?P<file>.*)")
_BLACKBOARD = re.compile(
    r"(?P<head>[^_]*_.+?)_(?:attempt|poging|Versuch|tentative|intento|tentativa)"
    r"_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|\.txt)"
)
_BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) - (?P<time>(?:(?! - ).){0,30}?\b20\d\d\b(?:(?! - ).){3,30})"
    r"(?: - (?P<file>.+))?"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


class Claim(NamedTuple):
    """What a platform's name for a file tells."""

    students: tuple[Student, ...]  # none for the platform's own files
    handed: Handed
    depth: int = 0  # of the part of its path that tells it


class Reading(NamedTuple):
    """A download, taken to be in one layout."""

    layout: str
    claims: Mapping[Entry, Claim] = {}
    warnings: Sequence[str] = ()
    people: Sequence[Person] = ()
    review: Mapping[Student, str] = {}
    days_late: Mapping[Student, float] = {}

    @property
    def students(self) -> set[Student]:
        return {student for claim in self.claims.values() for student in claim.students}


class _Named(NamedTuple):
    entry: Entry
    said: re.Match[str]
    depth: int

    def claim(
        self, student: Student, attempt: int = 0, late: bool = False, sent: datetime | None = None
    ) -> Claim:
        path = "/".join(filter(None, (self.said["file"], *self.entry.parts[self.depth + 1 :])))
        attempt = int(f"{sent:%Y%m%d%H%M%S}") if sent else attempt
        return Claim((student,), Handed(self.entry, path, attempt, late, sent), self.depth)


def is_students_folder(name: str) -> bool:
    return bool(_MOODLE.fullmatch(name) or _BRIGHTSPACE.fullmatch(name))


def canvas(entries: Sequence[Entry]) -> Reading:
    claims = {}
    for file in _named(_CANVAS, entries):
        name, number, attempt = file.said.group("name", "id", "attempt")
        kind = CANVAS if number.isdigit() else ANONYMOUS
        is_late = any(file.said.group("late", "early"))
        student = Student(name or f"anon_{number}", number, kind)
        claims[file.entry] = file.claim(student, int(attempt or 0), is_late)
    return Reading("canvas", claims)


def moodle(entries: Sequence[Entry]) -> Reading:
    """The number may be a group's, which only a list with the groups can tell."""
    claims = {
        file.entry: file.claim(Student(file.said["name"], file.said["id"], PARTICIPANT))
        for file in _named(_MOODLE, entries)
    }
    return Reading("moodle", claims)


def blackboard(entries: Sequence[Entry]) -> Reading:
    """Each attempt has a receipt, which gives the name and where the username starts."""
    files = list(_named(_BLACKBOARD, entries))
    receipts = {
        file.said["head"]: receipt
        for file in files
        if not file.said["file"] and (receipt := _receipt(file))
    }
    users = _usernames({file.said["head"] for file in files}, receipts)
    with_files = {file.said["head"] for file in files if file.said["file"]}
    claims = {}
    for file in files:
        head = file.said["head"]
        sent = _time(*map(int, file.said["time"].split("-")))
        claim = file.claim(Student(users[head], users[head], LOGIN), sent=sent)
        if not file.said["file"]:  # it keeps on the list a student who attached nothing
            students = () if head in with_files else claim.students
            claim = Claim(students, claim.handed._replace(path="receipt.txt"), claim.depth)
        claims[file.entry] = claim
    cautions = _of_assignments(users, has_receipts=bool(receipts))
    return Reading("blackboard", claims, cautions, list(receipts.values()))


def brightspace(entries: Sequence[Entry]) -> Reading:
    claims, undated = {}, set()
    for file in _named(_BRIGHTSPACE, entries):
        student = Student(file.said["name"], file.said["id"], BRIGHTSPACE)
        sent = _written_time(file.said["time"])
        claims[file.entry] = file.claim(student, sent=sent)
        if not sent:
            undated.add((student, file.said["time"]))
    doubt = "the dates of the attempts cannot be read, so the one marked may not be the latest"
    attempts = Counter(student for student, _ in undated)
    review = {student: doubt for student, count in attempts.items() if count > 1}
    for entry in entries if claims else ():
        if entry not in claims and entry.parts[-1] == "index.html":
            claims[entry] = Claim((), Handed(entry, ""))
    return Reading("brightspace", claims, review=review)


def _named(pattern: re.Pattern[str], entries: Sequence[Entry]) -> Iterator[_Named]:
    """The outermost name counts, as the students choose those within it."""
    for entry in entries:
        for depth, part in enumerate(entry.parts):
            if len(part) < _LONGEST_NAME and (said := pattern.fullmatch(part)):
                yield _Named(entry, said, depth)
                break


def _receipt(file: _Named) -> Person | None:
    first_line = text_of(file.entry)[:_LONGEST_NAME].decode("utf-8", "replace").partition("\n")[0]
    said = re.fullmatch(r"[^:]+: *(.+) \((.+)\)", first_line.strip())
    if said and file.said["head"].endswith(f"_{said[2]}"):
        return Person(1, (said[1],), ((LOGIN, said[2]),))
    return None


def _usernames(heads: set[str], receipts: Mapping[str, Person]) -> dict[str, str]:
    """Both parts of assignment_user may hold underscores; all share the assignment."""
    titles = {head.removesuffix(person.id(LOGIN)) for head, person in receipts.items()}
    shared = os.path.commonprefix(list(heads))  # noqa: RUF071 (they are no paths)
    titles = titles or {shared[: shared.rfind("_") + 1]} - {""}
    starts = sorted(titles, key=len, reverse=True)
    return {
        head: next(
            (head.removeprefix(title) for title in starts if head.startswith(title)),
            head.partition("_")[2],
        )
        for head in heads
    }


def _of_assignments(users: Mapping[str, str], *, has_receipts: bool) -> list[str]:
    titles = sorted({head.removesuffix(f"_{user}") for head, user in users.items()})
    if len(titles) > 1:
        return [f"the files are of several assignments, {listed(titles)}, and were marked as one"]
    if titles and "_" in titles[0] and not has_receipts:
        return [f"there are no .txt receipts, so the usernames were taken to follow {titles[0]}_"]
    return []


def _written_time(text: str) -> datetime | None:
    """As in Oct 4, 2026 926 PM, or 4 October 2026 21_26."""
    said = re.fullmatch(r"(.+?)(20\d\d),? +(\d\d?)\D?(\d\d)\s*(?:([ap])\.?m\.?)?", text.lower())
    day = said and re.search(r"\d\d?", said[1])
    month = said and next((at for at, name in enumerate(_MONTHS, 1) if name in said[1]), 0)
    if not (said and day and month):
        return None
    hour = int(said[3]) % 12 + 12 * (said[5] == "p") if said[5] else int(said[3])
    return _time(int(said[2]), month, int(day[0]), hour, int(said[4]))


def _time(*numbers: int) -> datetime | None:
    with suppress(ValueError):
        return datetime(*numbers)  # type: ignore[arg-type]
    return None
