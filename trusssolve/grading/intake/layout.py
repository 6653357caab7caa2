"""Decide which platform a download is from, once, from all of its names."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from trusssolve.errors import UsageError
from trusssolve.grading.intake import gradescope, platforms
from trusssolve.grading.intake.file_kinds import DECKS, looks_like_deck, text_of
from trusssolve.grading.intake.folders_and_zips import Entry
from trusssolve.grading.intake.names import names_work
from trusssolve.grading.intake.people import Student
from trusssolve.grading.intake.platforms import Claim, Reading
from trusssolve.support.wording import quoted

PLAIN = ("plain", "folders", "files")
LAYOUTS = (*platforms.PLATFORMS, *PLAIN)
# Where two explain as many names, the more distinctive comes first.
_READERS: dict[str, Callable[[Sequence[Entry]], Reading]] = {
    "gradescope": gradescope.in_export,
    "moodle": platforms.moodle,
    "blackboard": platforms.blackboard,
    "brightspace": platforms.brightspace,
    "canvas": platforms.canvas,
}
_DATE = re.compile(
    r"(?:20)?\d\d_\d\d?_\d\d?(?!\d).*|\d\d?_\d\d?_20\d\d(?!\d).*"
    r"|20\d\d[01]\d[0-3]\d_[0-2]\d[0-5]\d(?:[0-5]\d)?_.*"
)
_FIRST_ATTACHMENT = 100  # a server's count of files is far beyond any count of homeworks


def layouts_of(contents: Mapping[Path, Sequence[Entry]], asked: str | None) -> list[Reading]:
    """One for each whole download, and one for everything else that was named."""
    everything = [entry for entries in contents.values() for entry in entries]
    if asked or len(contents) == 1:
        return [layout_of(everything, asked)]
    whole = {
        path: reading
        for path, entries in contents.items()
        if len(entries) > 1 and len((reading := layout_of(entries)).students) > 1
    }
    rest = {
        entry._replace(parts=(str(number), *entry.parts)) if path.is_dir() else entry: entry
        for number, (path, entries) in enumerate(contents.items())
        if path not in whole
        for entry in entries
    }
    own = layout_of(list(rest))
    return [*whole.values(), own._replace(claims={rest[at]: own.claims[at] for at in own.claims})]


def layout_of(entries: Sequence[Entry], asked: str | None = None) -> Reading:
    """The platform that explains the most hand-ins, if no more than that are left over."""
    if asked:
        return Reading(asked) if asked in PLAIN else _READERS[asked](entries)
    readings = [read(entries) for read in _READERS.values()]
    readings[-1] = _if_really_canvas(readings[-1], entries)
    best = max(readings, key=lambda reading: len(_hand_ins(reading)))
    if not best.claims:
        return Reading("plain")
    if len(_hand_ins(best)) >= len(_left_over(entries, best)):
        return best
    example = quoted("/".join(min(_hand_ins(best))))
    caution = (
        f"{example} is named as in a {best.layout.title()} download, but most files are not, so "
        f"every name was taken as it stands; --layout {best.layout} overrules that"
    )
    return Reading("plain", warnings=[caution])


def _hand_ins(reading: Reading) -> set[tuple[str, ...]]:
    return {
        entry.parts[: claim.depth + 1] for entry, claim in reading.claims.items() if claim.students
    }


def _left_over(entries: Sequence[Entry], reading: Reading) -> set[tuple[str, ...]]:
    depth = min(claim.depth for claim in reading.claims.values())
    return {
        entry.parts[: depth + 1]
        for entry in entries
        if entry.suffix in (*DECKS, ".zip") and entry not in reading.claims
    }


def _if_really_canvas(reading: Reading, entries: Sequence[Entry]) -> Reading:
    """Canvas's names are only a word and two numbers, as many of people's own are."""
    claims = {entry: claim for entry, claim in reading.claims.items() if not _is_dated(claim)}
    are_mostly_dated = 2 * len(claims) < len(reading.claims)
    reading = reading._replace(claims=claims)
    students = reading.students
    if (
        2 * sum(names_work(student.name) for student in students) >= len(students)
        or are_mostly_dated
        or _shares_numbers(claims.values())
        or _is_in_own_folders(claims.values(), entries)
    ):
        return Reading("canvas")
    if len({student.name for student in students}) == 1:
        _refuse_if_a_class(list(claims.values()))
    return reading


def _is_dated(claim: Claim) -> bool:
    (student,), handed = claim.students, claim.handed
    return bool(_DATE.fullmatch(f"{student.identifier}_{handed.attempt}_{handed.path}"))


def _shares_numbers(claims: Iterable[Claim]) -> bool:
    """Canvas gives each file its own number, and each student theirs."""
    files: dict[tuple[Student, int], set[str]] = defaultdict(set)
    names: dict[str, set[str]] = defaultdict(set)
    for (student,), handed, depth in claims:
        names[student.identifier].add(student.name)
        if handed.attempt:  # a zip may lie beside the folder that it was unpacked to
            files[student, handed.attempt].add(handed.entry.parts[depth].partition(".")[0])
    return any(
        2 * sum(len(own) > 1 for own in uses.values()) >= len(uses) > 0 for uses in (files, names)
    )


def _is_in_own_folders(claims: Iterable[Claim], entries: Sequence[Entry]) -> bool:
    """Canvas's files lie side by side, not one student's to a folder."""
    folders: dict[tuple[str, ...], set[Student]] = defaultdict(set)
    for students, handed, depth in claims:
        folders[handed.entry.parts[:depth]].update(students)
    is_all = len({entry.parts[0] for entry in entries if entry.suffix in DECKS}) <= 1
    if () in folders or (len(folders) == 1 and is_all):
        return False
    return all(len(students) == 1 for students in folders.values())


def _refuse_if_a_class(claims: Sequence[Claim]) -> None:
    """me101_3_1_ann.yaml and me101_3_2_bob.yaml may be one student's files, or two students'."""
    decks = {
        re.sub(r"-\d+(?=\.\w+$)", "", handed.path): handed
        for _, handed, _ in claims
        if looks_like_deck(text_of(handed.entry))
    }
    are_counted = all(handed.attempt < _FIRST_ATTACHMENT for handed in decks.values())
    if len(decks) > len({claim.students for claim in claims}) and are_counted:
        first, second, *_ = (quoted(handed.entry.parts[-1]) for handed in decks.values())
        raise UsageError(
            f"{first} and {second} could be one student's files from Canvas, or two students'; "
            "say which with --layout canvas or --layout plain"
        )
