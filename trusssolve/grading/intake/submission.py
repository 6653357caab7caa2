"""From one student's files to the decks among them, and the files that each may include."""

import posixpath
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple

from trusssolve.errors import DeckError, Problem
from trusssolve.grading.intake.file_kinds import (
    DECKS,
    TEXTS,
    base_name,
    has_part_of_deck,
    included_names,
    looks_like_deck,
)
from trusssolve.grading.intake.folders_and_zips import FILE_BYTES, ZIP_BYTES, Entry, zip_entries
from trusssolve.grading.intake.parts import decks_in
from trusssolve.grading.intake.people import Student
from trusssolve.model import Model
from trusssolve.support.file_names import natural_order
from trusssolve.support.wording import listed

STUDENT_FILES, STUDENT_BYTES, STUDENT_ZIP_BYTES = 200, 10 * 2**20, 100 * 2**20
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
    contents = _Contents(handed_in)
    texts, faults = contents.texts, contents.faults
    decks = sorted(_decks(texts, faults), key=_recency, reverse=True)
    review = []
    if contents.excess:
        review.append(f"the files are over the limit of {contents.excess}, so some were not opened")
    if not decks:
        names = listed([handed.path for handed in handed_in if handed.path]) or "an empty folder"
        fault = next(iter(faults.values()), f"no .yaml or .inp deck was handed in, only {names}")
        is_late = any(handed.late for handed in handed_in)
        return Submission(
            student, handed_in[0].entry.shown, late=is_late, fault=fault, review=review
        )
    latest = decks[0]
    parted: list[HandedDeck] = []
    for handed in decks[:STUDENT_DECKS]:
        parted += (parts := _parts(_handed_deck(handed, texts, faults)))
        if len(parts) > 1:
            review.append(f"{handed.path} was read as {len(parts)} decks")
    if (count := len(parted) + len(decks[STUDENT_DECKS:])) > STUDENT_DECKS:
        review.append(f"only the latest {STUDENT_DECKS} of {count} decks were looked at")
    return Submission(
        student,
        latest.entry.shown,
        latest.path,
        parted[:STUDENT_DECKS],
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


def _parts(deck: HandedDeck) -> list[HandedDeck]:
    """The decks in one file, the last first."""
    if len(parts := decks_in(deck.data, STUDENT_DECKS)) == 1:
        return [deck]
    folder, name = posixpath.split(deck.path)
    return [
        replace(deck, path=posixpath.join(folder, f"part {number} of {name}"), data=data)
        for number, data in enumerate(parts, 1)
    ][::-1]


class _Contents:
    """The bytes of the files that may be text, and why others cannot be read.

    The latest are opened first, so that it is the oldest that the limits leave out.
    """

    def __init__(self, handed_in: Sequence[Handed]) -> None:
        self.texts: dict[Handed, bytes] = {}
        self.faults: dict[Handed, str] = {}
        self.excess = ""  # the limit that left some unopened
        self._is_one_file = len(handed_in) == 1
        self._files = self._bytes = self._zip_bytes = 0
        self._open(handed_in, 0)

    def _open(self, files: Sequence[Handed], depth: int) -> None:
        for handed in sorted(files, key=_recency, reverse=True):
            is_zip = handed.entry.suffix == ".zip"
            if not (is_zip or handed.entry.suffix in TEXTS or (self._is_one_file and not depth)):
                continue
            if excess := self._limit_reached(is_zip):
                self.excess = excess
                continue
            self._files += 1
            try:
                if is_zip:
                    self._open(self._unzipped(handed, depth), depth + 1)
                else:
                    self.texts[handed] = handed.entry.read(FILE_BYTES)
                    self._bytes += len(self.texts[handed])
            except DeckError as error:
                self.faults[handed] = error.problems[0].message

    def _limit_reached(self, is_zip: bool) -> str:
        if self._files >= STUDENT_FILES:
            return f"{STUDENT_FILES} files"
        if self._bytes > STUDENT_BYTES:
            return f"{STUDENT_BYTES // 2**20} MiB"
        if is_zip and self._zip_bytes > STUDENT_ZIP_BYTES:
            return f"{STUDENT_ZIP_BYTES // 2**20} MiB of zips"
        return ""

    def _unzipped(self, handed: Handed, depth: int) -> list[Handed]:
        if depth == len(_FILES_IN_ZIP):
            raise DeckError(Problem("the zip archives are nested too deeply"))
        data = handed.entry.read(ZIP_BYTES)
        self._zip_bytes += len(data)
        entries = zip_entries(data, handed.entry.shown)
        entries = [entry for entry in entries if entry.suffix in (*TEXTS, ".zip")]
        if len(entries) > (most := _FILES_IN_ZIP[depth]):
            self.excess = f"{most} files in a zip"
            entries.sort(key=lambda entry: entry.suffix not in DECKS)
        return [handed._replace(entry=own, path="/".join(own.parts)) for own in entries[:most]]


def _decks(texts: Mapping[Handed, bytes], faults: Mapping[Handed, str]) -> list[Handed]:
    """What looks like a deck, and any new attempt at one; else what is named or begun like one."""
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
    likely = {
        _as_first_sent(handed)
        for handed in main
        if looks_like_deck(texts.get(handed, b""))
        or (handed.entry.suffix in DECKS and (handed in faults or has_part_of_deck(texts[handed])))
    }
    return (
        [handed for handed in main if _as_first_sent(handed) in likely]
        or [handed for handed in [*texts, *faults] if handed.entry.suffix in DECKS]
        or [own for own in texts if own.entry.suffix == ".txt" and has_part_of_deck(texts[own])]
    )


def _recency(handed: Handed) -> tuple[Any, ...]:
    """By attempt, with drafts first; by copy number and time; outside any folder; v10 after v9."""
    copy = re.search(r"(?:-| ?\()(\d{1,2})\)?\.\w+$", handed.path)
    return (
        handed.sent.isoformat() if handed.sent else "",
        handed.attempt,
        not re.search(r"(?<![a-z])(?:old|draft|backup)(?![a-z])", handed.path.lower()),
        int(copy[1]) if copy else 0,
        handed.entry.time,
        -handed.path.count("/"),
        natural_order(handed.path),
    )


def _as_first_sent(handed: Handed) -> str:
    """Canvas numbers a file that is handed in again."""
    return re.sub(r"-\d{1,2}(\.\w+)$", r"\1", handed.path) if handed.attempt else handed.path
