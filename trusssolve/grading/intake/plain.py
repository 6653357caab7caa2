"""Whose file is whose where no platform named them: a deck, a folder or a zip for each student."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from trusssolve.grading.intake.file_kinds import DECKS, included_names, looks_like_deck, text_of
from trusssolve.grading.intake.folders_and_zips import Entry
from trusssolve.grading.intake.names import names_work
from trusssolve.grading.intake.people import Student
from trusssolve.grading.intake.submission import Handed
from trusssolve.support.wording import listed

_FEW = 20  # files; a folder with more is a class, not one deck with its includes
_DEEPEST_WRAPPING = 4
_MANY_DECKS = 5  # for one student


class Owner(NamedTuple):
    student: Student
    place: Path | None = None  # which tells apart plain files and folders of one name


Owned = Iterator[tuple[Owner | None, Handed]]


def in_plain_layout(
    place: Path, entries: Sequence[Entry], layout: str | None, warnings: list[str]
) -> Owned:
    """Each loose deck is a student's, and so is each folder, unless the folders are classes."""
    loose, folders = [], defaultdict(list)
    for entry in entries:
        if len(entry.parts) == 1:
            loose.append(entry)
        else:
            folders[entry.parts[0]].append(entry._replace(parts=entry.parts[1:]))
    decks = decks_among(loose)
    yield from _loose(loose, decks)
    if layout in ("files", "folders"):
        is_wrapper = len(folders) == 1 and not decks and _holds_only_folders(*folders.values())
        are_classes = layout == "files" or is_wrapper
    else:
        contents = {name: _hand_ins(inner) for name, inner in folders.items()}
        are_classes = not decks and (_are_classes(contents) or _wraps_a_class(folders))
        warnings += _cautions(contents, are_classes=are_classes)
    for name, inner in folders.items():
        if are_classes:
            yield from in_plain_layout(place / name, inner, layout, warnings)
        else:
            yield from all_of(Owner(Student(name), place / name), inner)


def all_of(owner: Owner, entries: Sequence[Entry]) -> Owned:
    return ((owner, Handed(entry, "/".join(entry.parts))) for entry in entries)


def _loose(entries: Sequence[Entry], decks: Sequence[Entry]) -> Owned:
    helpers = _helpers_among(entries) if len(decks) == 1 else set()
    for entry in entries:
        deck = decks[0] if entry.parts[0].lower() in helpers else entry
        if deck.suffix in (*DECKS, ".zip") or looks_like_deck(text_of(deck)):
            yield from all_of(Owner(Student(Path(deck.parts[0]).stem), Path(deck.shown)), [entry])
        else:
            yield None, Handed(entry, entry.parts[0])


def _holds_only_folders(entries: Sequence[Entry]) -> bool:
    return all(len(entry.parts) > 1 for entry in decks_among(entries))


def _hand_ins(entries: Sequence[Entry]) -> set[str]:
    """The names of the decks and zips in a folder, and of its folders that hold any."""
    zips = [entry for entry in entries if entry.suffix == ".zip"]
    found = [*(decks_among(entries) if len(entries) > 1 else entries), *zips]
    return {Path(own.parts[0]).stem if len(own.parts) == 1 else own.parts[0] for own in found}


def _are_classes(folders: Mapping[str, set[str]]) -> bool:
    """Each holds several hand-ins, under names that are people's and mostly its own.

    Students' own folders hold one deck, or problems and attempts that they all name alike.
    """
    uses = Counter(name for names in folders.values() for name in names)
    return all(
        len(names) > 1
        and 2 * sum(uses[name] > 1 for name in names) < len(names)
        and not is_one_students(folder, names)
        for folder, names in folders.items()
    )


def _wraps_a_class(folders: Mapping[str, Sequence[Entry]]) -> bool:
    """One folder holds one other, and so on, down to the class."""
    entries = next(iter(folders.values())) if len(folders) == 1 else []
    for _ in range(_DEEPEST_WRAPPING):
        if len(names := _hand_ins(entries)) != 1:
            return False
        entries = [
            entry._replace(parts=entry.parts[1:])
            for entry in entries
            if entry.parts[0] in names and entry.parts[1:]
        ]
        if _are_classes({min(names): _hand_ins(entries)}):
            return True
    return False


def is_one_students(folder: str, names: set[str]) -> bool:
    """Its files are named for problems or attempts; hw_07 may be the seventh student's."""
    are_numbered = any(re.fullmatch(r"\D+\d?[\W_]+\d\d", name) for name in names)
    are_work = all(names_work(name, but=folder) for name in names)
    return are_work and not are_numbered and not names_work(folder)


def _cautions(folders: Mapping[str, set[str]], *, are_classes: bool) -> list[str]:
    if are_classes and len(folders) > 1:
        return [
            f"the folders {listed(list(folders))} were taken for classes, with the students within "
            "them; if each is one student's, give --layout folders"
        ]
    crowded = [
        folder
        for folder, names in folders.items()
        if len(names) >= _MANY_DECKS and not is_one_students(folder, names)
    ]
    if are_classes or not crowded:
        return []
    return [
        f"all the decks in {listed(crowded)} were taken for one student's in each folder; "
        "if every deck is another student's, give --layout files"
    ]


def told_apart(owner: Owner, namesakes: Sequence[Path]) -> Student:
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


def decks_among(entries: Sequence[Entry]) -> list[Entry]:
    helpers = _helpers_among(entries)
    return [
        entry
        for entry in entries
        if entry.suffix in DECKS and entry.parts[-1].lower() not in helpers
    ]
