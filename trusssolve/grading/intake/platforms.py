"""The names that Canvas and Moodle give to the files of a download."""

import re
from collections.abc import Sequence

from trusssolve.grading.intake.folders_and_zips import Entry
from trusssolve.grading.intake.people import CANVAS, PARTICIPANT, Student
from trusssolve.grading.intake.submission import Handed

_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_[a-z]+_?(?P<file>.*)")
_CANVAS = re.compile(
    r"(?:(?P<early>LATE_)?anon|(?P<name>[^\sA-Z]+?)(?P<late>_LATE|_late)?)"
    r"_(?P<id>\d+|(?<=anon_)\w{5})"
    r"_(?:(?P<attempt>[1-9]\d{0,17})_|(?=(?:text|link)\.html))(?P<file>.+)"
)


def on_platform(entries: Sequence[Entry]) -> dict[Entry, tuple[Student, Handed]]:
    """The owner of each file whose name tells it."""
    found = {entry: owned for entry in entries if (owned := _owner(entry))}
    # Canvas gives each file its own number; hw_1_2_a.yaml beside hw_1_2_b.yaml only looks like it.
    numbers = {(student, handed.attempt) for student, handed in found.values()}
    only_looks = len(found) > 1 == len(numbers) and numbers.pop()[1]
    return {} if only_looks else found


def _owner(entry: Entry) -> tuple[Student, Handed] | None:
    for depth, part in enumerate(entry.parts):
        if found := _MOODLE.fullmatch(part) or _CANVAS.fullmatch(part):
            said = found.groupdict()
            student = Student(
                said["name"] or f"anon_{said['id']}",
                said["id"],
                CANVAS if "late" in said else PARTICIPANT,
            )
            path = "/".join(filter(None, (said["file"], *entry.parts[depth + 1 :])))
            is_late = bool(said.get("late") or said.get("early"))
            return student, Handed(entry, path, int(said.get("attempt") or 0), is_late)
    return None
