"""From one student's files to the decks among them, and the files that each may include."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import islice
from typing import Any, NamedTuple

from trusssolve.errors import DeckError, Problem
from trusssolve.grading.intake.file_kinds import (
    DECKS,
    TEXTS,
    base_name,
    included_names,
    looks_like_deck,
)
from trusssolve.grading.intake.folders_and_zips import FILE_BYTES, ZIP_BYTES, Entry, zip_entries
from trusssolve.grading.intake.people import Student
from trusssolve.model import Model
from trusssolve.support.wording import listed

STUDENT_FILES, STUDENT_BYTES = 200, 10 * 2**20
STUDENT_DECKS = 20  # the latest so many are searched
_FILES_IN_ZIP = (STUDENT_FILES, 10)  # by how deep it lies


class Handed(NamedTuple):
    """One of a student's files."""

    entry: Entry
    path: str  # as the student knows it
    attempt: int = 0
    late: bool = False
    sent: datetime | None = None  # where the platform's names tell it


@dataclass(frozen=True, eq=False)
class HandedDeck:
    """One of a student's files that may be the deck to mark."""

    path: str  # as the student knows it
    shown: str  # for the report
    data: bytes = b""
    files: Mapping[str, bytes] | None = None  # all that it may include
    fault: str = ""  # why it cannot be opened
    sent: datetime | None = None
    model: Model | None = None  # in place of data, from a program


class Submission(NamedTuple):
    student: Student
    file: str  # for the report
    deck: str = ""  # the path of the latest
    decks: Sequence[HandedDeck] = ()  # the latest first
    late: bool = False
    notes: Sequence[str] = ()
    fault: str = ""  # why there is no deck to mark
    model: Model | None = None  # in place of files, from a program
    review: Sequence[str] = ()  # why the instructor should look
    sent: datetime | None = None
    days_late: float | None = None  # where that is known
    answers: Any = None  # from a form


def submission_of(student: Student, handed_in: Sequence[Handed]) -> Submission:
    texts, faults = _contents(handed_in)
    decks = _decks(texts, faults)
    if not decks:
        names = listed([handed.path for handed in handed_in if handed.path]) or "an empty folder"
        fault = next(iter(faults.values()), f"no .yaml or .inp deck was handed in, only {names}")
        is_late = any(handed.late for handed in handed_in)
        return Submission(student, handed_in[0].entry.shown, late=is_late, fault=fault)
    decks.sort(key=_recency, reverse=True)
    latest, review = decks[0], []
    if len(decks) > STUDENT_DECKS:
        review.append(f"only the latest {STUDENT_DECKS} of {len(decks)} decks were looked at")
    return Submission(
        student,
        latest.entry.shown,
        latest.path,
        [_handed_deck(handed, texts, faults) for handed in decks[:STUDENT_DECKS]],
        latest.late,
        review=review,
        sent=latest.sent,
    )


def _handed_deck(
    deck: Handed, texts: Mapping[Handed, bytes], faults: Mapping[Handed, str]
) -> HandedDeck:
    """Of two files with one name, it includes that of its own zip, or else the latest."""
    origin = deck.entry.shown.removesuffix(deck.path)
    preferred = sorted(texts, key=lambda own: (own.entry.shown == origin + own.path, _recency(own)))
    files = {path: texts[own] for own in preferred for path in (_as_first_sent(own), own.path)}
    data = files[deck.path] = texts.get(deck, b"")
    return HandedDeck(deck.path, deck.entry.shown, data, files, faults.get(deck, ""), deck.sent)


def _contents(handed_in: Sequence[Handed]) -> tuple[dict[Handed, bytes], dict[Handed, str]]:
    """The bytes of the files that may be text, and why the others of them cannot be read."""
    texts: dict[Handed, bytes] = {}
    faults: dict[Handed, str] = {}
    for handed in islice(_unpacked(handed_in, faults), STUDENT_FILES):
        if sum(map(len, texts.values())) > STUDENT_BYTES:
            faults[handed] = f"the files are over the limit of {STUDENT_BYTES // 2**20} MiB"
        elif handed.entry.suffix in TEXTS or [handed] == handed_in:
            try:
                texts[handed] = handed.entry.read(FILE_BYTES)
            except DeckError as error:
                faults[handed] = error.problems[0].message
    return texts, faults


def _unpacked(
    files: Sequence[Handed], faults: dict[Handed, str], depth: int = 0
) -> Iterator[Handed]:
    for handed in files:
        if handed.entry.suffix != ".zip":
            yield handed
            continue
        try:
            if depth == len(_FILES_IN_ZIP):
                raise DeckError(Problem("the zip archives are nested too deeply"))
            entries = zip_entries(handed.entry.read(ZIP_BYTES), handed.entry.shown)
        except DeckError as error:
            faults[handed] = error.problems[0].message
            continue
        inner = [handed._replace(entry=entry, path="/".join(entry.parts)) for entry in entries]
        yield from _unpacked(inner[: _FILES_IN_ZIP[depth]], faults, depth + 1)


def _decks(texts: Mapping[Handed, bytes], faults: Mapping[Handed, str]) -> list[Handed]:
    """What looks like a deck, and any new attempt at one; else whatever is named like a deck."""
    included = {
        name
        for handed, text in texts.items()
        for name in included_names(text) - {base_name(handed.path)}
    }
    main = [
        handed
        for handed in [*texts, *faults]
        if included.isdisjoint(map(base_name, (handed.path, _as_first_sent(handed))))
    ]
    likely = {_as_first_sent(handed) for handed in main if looks_like_deck(texts.get(handed, b""))}
    return [handed for handed in main if _as_first_sent(handed) in likely] or [
        handed for handed in [*texts, *faults] if handed.entry.suffix in DECKS
    ]


def _recency(handed: Handed) -> tuple[Any, ...]:
    """By attempt, copy number and time; then outside any folder; then v10 after v9."""
    copy = re.search(r"(?:-| ?\()(\d{1,2})\)?\.\w+$", handed.path)
    natural = re.sub(r"\d+", lambda digits: digits[0].zfill(9), handed.path)
    return (
        handed.attempt,
        int(copy[1]) if copy else 0,
        handed.entry.time,
        -handed.path.count("/"),
        natural,
    )


def _as_first_sent(handed: Handed) -> str:
    """Canvas numbers a file that is handed in again."""
    return re.sub(r"-\d{1,2}(\.\w+)$", r"\1", handed.path) if handed.attempt else handed.path
