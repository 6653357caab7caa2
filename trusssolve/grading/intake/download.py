"""Sort the files of a download by student, in a platform's layout or a plain one."""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from trusssolve.errors import DeckError, UsageError
from trusssolve.grading.intake import gradescope
from trusssolve.grading.intake.file_kinds import DECKS, included_names, text_of
from trusssolve.grading.intake.folders_and_zips import (
    ZIP_BYTES,
    Entry,
    file_entry,
    folder_entries,
    zip_entries,
)
from trusssolve.grading.intake.layout import PLAIN, layout_of, layouts_of
from trusssolve.grading.intake.people import Person, Student
from trusssolve.grading.intake.plain import (
    Owned,
    Owner,
    all_of,
    decks_among,
    in_plain_layout,
    is_one_students,
    told_apart,
)
from trusssolve.grading.intake.platforms import PLATFORMS, Claim, Reading, is_students_folder
from trusssolve.grading.intake.submission import Handed, Submission, submission_of
from trusssolve.support.wording import listed

_TABLES = (".csv", ".tsv", ".xlsx")


class Collection(NamedTuple):
    submissions: list[Submission]
    ignored: list[str]
    layout: str = ""  # one of layout.LAYOUTS
    warnings: Sequence[str] = ()
    people: Sequence[Person] = ()  # what else the download tells of its students

    @property
    def remark(self) -> str:
        """For the summary."""
        if self.layout in PLATFORMS:
            return f"The files are named as in a {self.layout.title()} download."
        return "Each student is known by the name of their file or folder."


def collect(
    paths: Sequence[Path],
    not_these: Sequence[Path],
    layout: str | None = None,
    one_student: bool = False,
) -> Collection:
    """`not_these` are the key and the like, which may lie among the submissions."""
    contents = {path: _entries(path, not_these, layout) for path in paths}
    if in_autograder := gradescope.in_autograder(contents, layout, one_student=one_student):
        readings = [in_autograder]
    else:
        readings = layouts_of(contents, layout)
    if layout and layout not in PLAIN and paths and not readings[0].claims:
        raise UsageError(
            f"--layout is {layout}, but no file is named as in such a download "
            f"({PLATFORMS[layout]})"
        )
    claims = {entry: claim for reading in readings for entry, claim in reading.claims.items()}
    warnings = [text for reading in readings for text in reading.warnings]
    _join_tables_to_decks(contents, claims)
    groups: dict[Owner | None, list[Handed]] = defaultdict(list)
    for owner, handed in _all_owned(contents, claims, layout, warnings):
        groups[Owner(Student("")) if one_student and not in_autograder else owner].append(handed)
    ignored = [handed.entry.shown for handed in groups.pop(None, [])]
    submissions = _submissions({owner: own for owner, own in groups.items() if owner}, readings)
    taken = max(readings, key=lambda reading: len(reading.claims)).layout
    if one_student:
        warnings.clear()  # they are all about telling students apart
    elif claims and (strays := [own.student.name for own in submissions if not own.student.kind]):
        warnings.append(
            f"{listed(strays)}: not named as in a {taken.title()} download, so taken for "
            f"{'a student' if len(strays) == 1 else 'students'} of that name"
        )
    people = [person for reading in readings for person in reading.people]
    return Collection(submissions, ignored, taken, warnings, people)


def _submissions(
    groups: Mapping[Owner, Sequence[Handed]], readings: Sequence[Reading]
) -> list[Submission]:
    namesakes: dict[Student, list[Path]] = defaultdict(list)
    for owner in groups:
        if owner.place:
            namesakes[owner.student].append(owner.place)
    remarks = {student: text for own in readings for student, text in own.review.items()}
    days_late = {student: days for own in readings for student, days in own.days_late.items()}
    submissions = []
    for owner, files in groups.items():
        own = submission_of(told_apart(owner, namesakes[owner.student]), files)
        if own.student in remarks:
            own = own._replace(review=(*own.review, remarks[own.student]))
        submissions.append(own._replace(days_late=days_late.get(own.student)))
    return submissions


def _all_owned(
    contents: Mapping[Path, Sequence[Entry]],
    claims: Mapping[Entry, Claim],
    layout: str | None,
    warnings: list[str],
) -> Owned:
    for path, entries in contents.items():
        for students, handed, _ in (claims[entry] for entry in entries if entry in claims):
            yield from ((Owner(student), handed) for student in students)
        plain = [entry for entry in entries if entry not in claims]
        is_the_file = [entry.shown for entry in plain[:1]] == [str(path)]
        is_one_of_several = len(contents) > 1 and len(plain) == len(entries)
        if is_the_file or (is_one_of_several and _is_a_hand_in(path, plain, layout)):
            name = path.resolve().name if path.is_dir() else path.stem
            yield from all_of(Owner(Student(name), path), plain)
        else:
            yield from in_plain_layout(path, plain, layout, warnings)


def _is_a_hand_in(path: Path, entries: Sequence[Entry], layout: str | None) -> bool:
    """Rather than a class."""
    decks = decks_among(entries)
    if len(decks) <= 1:
        return True
    if layout == "folders":
        return any(len(deck.parts) == 1 for deck in decks)
    names = {Path(deck.parts[0]).stem for deck in decks}
    return layout != "files" and is_one_students(path.stem, names)


def _join_tables_to_decks(
    contents: dict[Path, list[Entry]], on_a_platform: Container[Entry]
) -> None:
    """A table that is listed beside the deck that names it, as by `class/*`, is no student."""
    files = {
        path: entries[0]
        for path, entries in contents.items()
        if [entry.shown for entry in entries] == [str(path)] and entries[0] not in on_a_platform
    }
    tables = {
        (path.parent, path.name.lower()): path for path in files if files[path].suffix in _TABLES
    }
    for path, entry in files.items() if tables else ():
        for name in included_names(text_of(entry)) if entry.suffix in DECKS else ():
            if table := tables.get((path.parent, name)):
                contents[path].append(files[table])
                contents.pop(table, None)


def _entries(path: Path, not_these: Sequence[Path], layout: str | None) -> list[Entry]:
    if path.is_dir():
        root, skipped = path.resolve(), [own.resolve() for own in not_these]
        inside = [own.relative_to(root).parts for own in skipped if root in own.parents]
        entries = [
            entry
            for entry in folder_entries(path)
            if not any(entry.parts[: len(own)] == own for own in inside)
        ]
        if is_students_folder(root.name):  # as by `download/*`
            return [entry._replace(parts=(root.name, *entry.parts)) for entry in entries]
    else:
        entries = [file_entry(path, (path.name,))]
        if path.suffix.lower() == ".zip" and not _is_named_by_a_platform(entries[0]):
            with suppress(DeckError):  # a damaged one gets its own row
                entries = zip_entries(path, str(path)) or entries
    return (
        entries
        if len(entries) > 3
        else [inner for entry in entries for inner in _download_in(entry, layout)]
    )


def _download_in(entry: Entry, layout: str | None) -> list[Entry]:
    """A zip that holds a platform's download is opened; any other is one student's."""
    if entry.suffix == ".zip" and layout not in PLAIN and not _is_named_by_a_platform(entry):
        with suppress(DeckError):
            inner = zip_entries(entry.read(ZIP_BYTES), entry.shown)
            return inner if layout_of(inner).claims else [entry]
    return [entry]


def _is_named_by_a_platform(entry: Entry) -> bool:
    return bool(layout_of([entry]).claims)
