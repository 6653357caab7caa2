"""Sort the files of a download by student, in a platform's layout or a plain one."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from trusssolve.errors import DeckError
from trusssolve.grading.intake.file_kinds import DECKS, included_names, looks_like_deck, text_of
from trusssolve.grading.intake.folders_and_zips import (
    ZIP_BYTES,
    Entry,
    file_entry,
    folder_entries,
    zip_entries,
)
from trusssolve.grading.intake.people import Student
from trusssolve.grading.intake.platforms import on_platform
from trusssolve.grading.intake.submission import Handed, Submission, submission_of

_TABLES = (".csv", ".tsv", ".xlsx")
_FEW = 20  # files; a folder with more is a class, not one deck with its includes


class Collection(NamedTuple):
    submissions: list[Submission]
    ignored: list[str]
    layout: str = ""  # "canvas", "moodle", "blackboard", "brightspace", "gradescope" or "plain"
    warnings: Sequence[str] = ()


class _Owner(NamedTuple):
    student: Student
    place: Path | None = None  # which tells apart plain files and folders of one name


Owned = Iterator[tuple[_Owner | None, Handed]]


def collect(
    paths: Sequence[Path],
    not_these: Sequence[Path],
    layout: str | None = None,
    one_student: bool = False,
) -> Collection:
    """`not_these` are the key and the like, which may lie among the submissions."""
    groups: dict[_Owner | None, list[Handed]] = defaultdict(list)
    for owner, handed in _all_owned(paths, not_these):
        groups[_Owner(Student("")) if one_student else owner].append(handed)
    ignored = [handed.entry.shown for handed in groups.pop(None, [])]
    namesakes: dict[Student, list[Path]] = defaultdict(list)
    for owner in groups:
        if owner and owner.place:
            namesakes[owner.student].append(owner.place)
    submissions = [
        submission_of(_told_apart(owner, namesakes[owner.student]), files)
        for owner, files in groups.items()
        if owner
    ]
    return Collection(submissions, ignored, layout or "")


def _all_owned(paths: Sequence[Path], not_these: Sequence[Path]) -> Owned:
    contents = {path: _entries(path, not_these) for path in paths}
    named = on_platform([entry for entries in contents.values() for entry in entries])
    _join_tables_to_decks(contents, named)
    for path, entries in contents.items():
        yield from (
            (_Owner(named[entry][0]), named[entry][1]) for entry in entries if entry in named
        )
        plain = [entry for entry in entries if entry not in named]
        is_the_file = [entry.shown for entry in plain[:1]] == [str(path)]
        if is_the_file or (len(paths) > 1 and plain == entries and len(_decks_among(plain)) <= 1):
            name = path.resolve().name if path.is_dir() else path.stem
            yield from _all_of(_Owner(Student(name), path), plain)
        else:
            yield from _in_plain_layout(path, plain)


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


def _entries(path: Path, not_these: Sequence[Path]) -> list[Entry]:
    if path.is_dir():
        root, skipped = path.resolve(), [own.resolve() for own in not_these]
        inside = [own.relative_to(root).parts for own in skipped if root in own.parents]
        entries = [
            entry
            for entry in folder_entries(path)
            if not any(entry.parts[: len(own)] == own for own in inside)
        ]
    else:
        entries = [file_entry(path, (path.name,))]
        if path.suffix.lower() == ".zip" and not on_platform(entries):
            with suppress(DeckError):  # a damaged one gets its own row
                entries = zip_entries(path, str(path)) or entries
    return (
        entries
        if len(entries) > 3
        else [inner for entry in entries for inner in _download_in(entry)]
    )


def _download_in(entry: Entry) -> list[Entry]:
    """A zip that holds a platform's download is opened; any other is one student's."""
    if entry.suffix == ".zip" and not on_platform([entry]):
        with suppress(DeckError):
            inner = zip_entries(entry.read(ZIP_BYTES), entry.shown)
            return inner if on_platform(inner) else [entry]
    return [entry]


def _in_plain_layout(place: Path, entries: Sequence[Entry]) -> Owned:
    """Each loose deck is a student's, and so is each folder, unless the folders are classes."""
    loose, folders = [], defaultdict(list)
    for entry in entries:
        if len(entry.parts) == 1:
            loose.append(entry)
        else:
            folders[entry.parts[0]].append(entry._replace(parts=entry.parts[1:]))
    decks = _decks_among(loose)
    helpers = _helpers_among(loose) if len(decks) == 1 else set()
    for entry in loose:
        deck = decks[0] if entry.parts[0].lower() in helpers else entry
        if deck.suffix in (*DECKS, ".zip") or looks_like_deck(text_of(deck)):
            yield from _all_of(_Owner(Student(Path(deck.parts[0]).stem), Path(deck.shown)), [entry])
        else:
            yield None, Handed(entry, entry.parts[0])
    are_classes = not decks and _are_classes(list(folders.values()))
    for name, inner in folders.items():
        if are_classes:
            yield from _in_plain_layout(place / name, inner)
        else:
            yield from _all_of(_Owner(Student(name), place / name), inner)


def _are_classes(folders: Sequence[Sequence[Entry]]) -> bool:
    """Each holds several decks or folders of decks, under names that no other one uses.

    Students' own folders hold one deck, or attempts whose names they have in common.
    """
    seen: set[str] = set()
    for entries in folders:
        zips = [entry for entry in entries if entry.suffix == ".zip"]
        names = {entry.parts[0] for entry in [*_decks_among(entries), *zips]}
        if len(names) < 2 or names & seen:
            return False
        seen |= names
    return True


def _all_of(owner: _Owner, entries: Sequence[Entry]) -> Owned:
    return ((owner, Handed(entry, "/".join(entry.parts))) for entry in entries)


def _told_apart(owner: _Owner, namesakes: Sequence[Path]) -> Student:
    """Students whose files have one name go by their folders, or else by their paths."""
    if owner.place is None or len(namesakes) < 2:
        return owner.student
    for names in ([place.parent.name for place in namesakes], [place.name for place in namesakes]):
        if all(names) and len(set(names)) == len(names):
            return Student(names[namesakes.index(owner.place)])
    return Student(str(owner.place))


def _helpers_among(entries: Sequence[Entry]) -> set[str]:
    """The names of the files that another includes, and that are no whole deck themselves."""
    if len(entries) > _FEW:
        return set()
    texts = {entry.parts[-1].lower(): text_of(entry).lower() for entry in entries}
    asked = {name for own, text in texts.items() for name in included_names(text) - {own}}
    return {
        name
        for name in asked & texts.keys()
        if b"*step" not in texts[name] or b"*element" not in texts[name]
    }


def _decks_among(entries: Sequence[Entry]) -> list[Entry]:
    helpers = _helpers_among(entries)
    return [
        entry
        for entry in entries
        if entry.suffix in DECKS and entry.parts[-1].lower() not in helpers
    ]
