"""Over generated classes in every layout, each mark lands on its author, or none is placed."""

import csv
import json
import random
import re
import zipfile
from pathlib import Path
from typing import NamedTuple

import pytest
from helpers import BALCONY, DECKS, edited, seeds

import trusssolve as ts
from trusssolve.errors import DeckError

EASY = [("Cy", "O'Neil"), ("Zoë", "Müller"), ("明", "王"), ("Jan", "de Vries"), ("Bo", "Ng-Ito")]
ALIKE = [("Ann", "Lee"), ("Ann", "Lee"), ("Lee", "Ann"), ("Ann", "Lee Smith"), ("An", "Nlee")]
FILES = ["hw.yaml", "hw_2026_10_05.yaml", "truss_1_2_a.yaml", "ann_3_500_hw.yaml", "hw (1).yaml"]
SLIPS = [("P: ", "P: "), ("5: [0, -P]", "5: [0, P]"), ("3: pin", "3: roller")]


class Pupil(NamedTuple):
    first: str
    last: str
    login: str
    number: int  # the institution's
    platform_id: int
    team: int
    load: int

    @property
    def name(self):
        return f"{self.first} {self.last}"

    @property
    def email(self):
        return f"{self.login}@example.edu"


def a_class(chance, names):
    """The same few numbers serve as every kind of id, each time for someone else."""
    start = chance.choice([1, 1001])
    numbers, ids = (chance.sample(range(start, start + 5), 5) for _ in range(2))
    return [
        Pupil(*name, f"u_{'abcde'[at]}", numbers[at], ids[at], start + at // 2, 400 + 100 * at)
        for at, name in enumerate(chance.sample(names, 5))
    ]


def file_of(layout, pupil, file):
    sortable = re.sub(r"\W", "", pupil.last + pupil.first).lower()
    return {
        "canvas": f"{sortable}_{pupil.platform_id}_{9000 + pupil.load}_{file}",
        "moodle": f"{pupil.name}_{pupil.platform_id}_assignsubmission_file/{file}",
        "groups": f"Team {pupil.team}_{pupil.team}_assignsubmission_file_{file}",
        "blackboard": f"HW_1_{pupil.login}_attempt_2026-10-05-09-00-00_{file}",
        "brightspace": f"{pupil.platform_id}-77 - {pupil.name} - Oct 4, 2026 926 PM/{file}",
        "gradescope": f"export/submission_{pupil.platform_id}/{file}",
        "folders": f"{pupil.login}/{file}",
        "files": f"hw_2026_10_05_{pupil.login}.yaml",
    }[layout]


def gradescope_index(pupils):
    users = {own: {":name": own.name, ":sid": own.number, ":email": own.email} for own in pupils}
    return json.dumps(
        {f"submission_{own.platform_id}": {":submitters": [users[own]]} for own in pupils}
    )


def sheet_of(layout, pupils):
    """The rows, and the column of the marks."""
    if layout in ("moodle", "groups"):
        header = "Identifier,Full name,Email address,Status,Group,Grade,Maximum grade"
        rows = [
            [f"Participant {own.platform_id}", own.name, own.email, "", f"Team {own.team}", "", 100]
            for own in pupils
        ]
        return [header.split(","), *rows], 5
    if layout == "blackboard":
        header = "Last Name,First Name,Username,Student ID,HW [Total Pts: 100 Score] |66"
        rows = [[own.last, own.first, own.login, own.number, ""] for own in pupils]
        return [header.split(","), *rows], 4
    if layout == "brightspace":
        header = "OrgDefinedId,Username,HW Points Grade <MaxPoints:100>,End-of-Line Indicator"
        rows = [[f"#{own.number}", f"#{own.login}", "", "#"] for own in pupils]
        return [header.split(","), *rows], 2
    header = "Student,ID,SIS User ID,SIS Login ID,Section,HW (5)"
    rows = [
        [f"{own.last}, {own.first}", own.platform_id, own.number, own.login, "A", ""]
        for own in pupils
    ]
    return [header.split(","), ["Points Possible", "", "", "", "", 100], *rows], 5


def roster_of(chance, layout, pupils):
    if layout != "brightspace" and chance.random() < 0.3:
        header, *rows = sheet_of(layout, pupils)[0]
        loads = [""] * (len(rows) - len(pupils)) + [own.load for own in pupils]
        return [[*header, "P"], *([*row, load] for row, load in zip(rows, loads, strict=True))]
    title = chance.choice(["Number", "ID", "Student ID"])
    rows = [
        [own.number, f"{own.last}, {own.first}", own.login, f"Team {own.team}", own.load]
        for own in pupils
    ]
    return [[title, "Name", "Username", "Group", "P"], *chance.sample(rows, len(rows))]


def write(name, rows):
    with Path(name).open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows(rows)


LAYOUTS = [
    "canvas",
    "moodle",
    "groups",
    "blackboard",
    "brightspace",
    "gradescope",
    "folders",
    "files",
]


@pytest.mark.parametrize("seed", seeds(len(LAYOUTS), 400))
def test_each_mark_lands_on_its_author(seed, here):
    chance, layout = random.Random(seed), LAYOUTS[seed % len(LAYOUTS)]
    is_easy = chance.random() < 0.4
    pupils = a_class(chance, EASY if is_easy else EASY[:2] + ALIKE)
    if layout == "groups":
        pupils = [own._replace(load=400 + 100 * (own.team % 10)) for own in pupils]
    authors = {}
    with zipfile.ZipFile("download.zip", "w") as archive:
        handing_in = pupils[:4:2] if layout == "groups" else chance.sample(pupils, 3)
        for pupil, slip in zip(handing_in, SLIPS, strict=False):
            name = file_of(layout, pupil, chance.choice(FILES))
            archive.writestr(name, edited(BALCONY, "P: 500", f"P: {pupil.load}").replace(*slip))
            if layout == "blackboard":
                receipt = file_of(layout, pupil, "").rstrip("_") + ".txt"
                archive.writestr(receipt, f"Name: {pupil.name} ({pupil.login})\n")
            team = [own for own in pupils if own.team == pupil.team]
            authors[f"download.zip/{name}"] = team if layout == "groups" else [pupil]
        if layout == "gradescope":
            archive.writestr("export/submission_metadata.yml", gradescope_index(handing_in))
    rows, column = sheet_of(layout, pupils)
    write("sheet.csv", rows)
    write("roster.csv", roster_of(chance, layout, pupils))
    options = {"roster": "roster.csv", "sheet": "sheet.csv", "out": "out"}
    try:
        book = ts.grade(DECKS / "balcony.yaml", "download.zip", **options)
    except DeckError as error:
        # Only Brightspace gives nothing but a name to go by.
        assert (layout, is_easy) == ("brightspace", False), error
        return
    marks = [mark for mark in book.marks if mark.status != "missing"]
    assert sorted(mark.file for mark in marks) == sorted(authors)
    earned = {own: mark.score for mark in marks for own in authors[mark.file]}
    assert earned[handing_in[0]] == 100 and len(set(earned.values())) == len(marks)
    loads = dict(zip(book.table()["file"], book.table()["P"], strict=True))
    assert all(loads[file] == own[0].load for file, own in authors.items())
    uploaded = list(csv.reader(Path("out/upload.csv").read_text("utf-8-sig").splitlines()))[-5:]
    placed = {
        own: float(row[column]) for own, row in zip(pupils, uploaded, strict=True) if row[column]
    }
    assert placed == earned
