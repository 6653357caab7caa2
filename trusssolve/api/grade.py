"""`grade`"""

import json
import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from math import nan
from pathlib import Path
from typing import Any

from trusssolve.api.inputs import Deck, Settings, as_model
from trusssolve.deck.tables.spreadsheet import read_spreadsheet
from trusssolve.errors import DeckError, UsageError
from trusssolve.grading.answer_key import AnswerKey, Variant
from trusssolve.grading.findings import Mark, without_key_values
from trusssolve.grading.intake.download import Collection, collect
from trusssolve.grading.intake.people import Student
from trusssolve.grading.intake.roster import Roster
from trusssolve.grading.intake.submission import Submission
from trusssolve.grading.output.feedback import feedback, feedback_names
from trusssolve.grading.output.gradescope import gradescope_record
from trusssolve.grading.output.records import class_record, gradebook_rows
from trusssolve.grading.output.summary import summary
from trusssolve.grading.sheets import GradeSheet
from trusssolve.grading.student_keys import workload
from trusssolve.grading.untrusted import mark_submission, unmarked
from trusssolve.model import GRADED_ITEMS
from trusssolve.support.arguments import one_of, whole_number
from trusssolve.support.atomic_write import write_file
from trusssolve.support.cores import job_count
from trusssolve.support.parallel import in_order
from trusssolve.support.wording import listed
from trusssolve.typeset import csv, render
from trusssolve.typeset.document import warning_lines
from trusssolve.typeset.numbers import DIGITS
from trusssolve.typeset.parameters import parameters_set

File = str | os.PathLike[str]


@dataclass(frozen=True, repr=False)
class Gradebook:
    """A class's marks. Those on the roster who did not hand in have the status "missing"."""

    title: str
    marks: tuple[Mark, ...]
    ignored: tuple[str, ...]
    warnings: tuple[str, ...]

    def table(self) -> dict[str, list[Any]]:
        """The gradebook as a mapping of columns."""
        header, *rows = gradebook_rows(self.marks)
        columns: dict[str, list[Any]] = {
            str(name): [row[at] for row in rows] for at, name in enumerate(header)
        }
        for name in ("score", "max_score", *GRADED_ITEMS):
            columns[name] = [float(text or nan) for text in columns[name]]
        return columns

    def render(self, format: str = "text") -> str:
        """As "text", "csv" or "json"; or one student's mark as "gradescope"."""
        style = one_of("format", format, ("text", "csv", "json", "gradescope"))
        if style == "text":
            return render(summary(self.title, self.marks, self.ignored), style, DIGITS)
        if style == "csv":
            return "".join(map(csv.line, gradebook_rows(self.marks)))
        if style == "json":
            return json.dumps(class_record(self.marks, self.ignored)) + "\n"
        if len(self.marks) != 1:
            raise ValueError("Gradescope takes one student's mark; grade with one_student=True")
        return json.dumps(gradescope_record(self.marks[0])) + "\n"

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"<Gradebook {self.title!r}: {len(self.marks)} students>"

    def _repr_html_(self) -> str:
        from trusssolve.typeset.html import html_fragment

        blocks = summary(self.title, self.marks, self.ignored)
        return html_fragment([*blocks, *warning_lines(self.warnings)], DIGITS)


def grade(
    key: Deck,
    submissions: Deck | Iterable[Deck],
    *,
    out: File | None = None,
    roster: File | None = None,
    sheet: File | None = None,
    column: str | None = None,
    student: str | None = None,
    one_student: bool = False,
    hide_key: bool = False,
    parameters: Settings = None,
    jobs: int | None = 1,
    progress: Callable[..., Iterable[Mark]] | None = None,
) -> Gradebook:
    """Mark decks, folders or zips against a key, and write the feedback in the folder `out`.

    `student` or `one_student` takes all the files as one student's. `jobs=None` uses all the cores
    if that pays. `progress` is called like `tqdm(marks, total=count)`.
    """
    if sheet and not out:
        raise UsageError("--sheet needs --out DIR, where the filled sheet goes")
    if column and not sheet:
        raise UsageError("--column names a column of --sheet")
    jobs = None if jobs is None else whole_number("jobs", jobs, 1, 256)
    alone = one_student or bool(student)
    decks = _listed_decks(submissions)
    ours = [Path(own) for own in (key, roster, sheet, out) if isinstance(own, str | os.PathLike)]
    handed_in, ignored = _collected(decks, ours, student, alone=alone)
    answer_key = AnswerKey(as_model(key, parameters))
    model = answer_key.solved().model
    if not handed_in and not roster:
        raise UsageError(f"there are no decks in {listed(list(map(str, decks))) or 'the list'}")
    grade_sheet = GradeSheet(read_spreadsheet(Path(sheet)), column) if sheet else None
    enrolled = Roster(read_spreadsheet(Path(roster)), list(model.parameters)) if roster else None
    tasks, absent, doubts = workload(answer_key, handed_in, enrolled)

    mark, lost = partial(mark_submission, [answer_key]), partial(unmarked, [answer_key])
    with closing(in_order(mark, tasks, job_count(jobs, [0] * len(tasks)), lost)) as marking:
        each = (own[0] for own in marking)
        marks = list(progress(each, total=len(tasks)) if progress else each)
    marks = [
        without_key_values(own) if hide_key else _with_settings(own, answer_key, variant)
        for own, (variant, _) in zip(marks, tasks, strict=True)
    ]
    marks += [] if alone else absent

    warnings = [str(model.source.problem(text)) for text in answer_key.solved().warnings]
    warnings += [f"{roster}: {text}" for text in doubts]
    upload, cautions, _ = grade_sheet.filled(marks) if grade_sheet else ("", [], [])
    warnings += cautions
    title = model.title or model.source.name
    book = Gradebook(title, tuple(marks), tuple(ignored), tuple(warnings))
    if out:
        _write(book, upload, Path(out))
    return book


def _with_settings(mark: Mark, key: AnswerKey, variant: Variant) -> Mark:
    return mark._replace(settings=parameters_set(key.solved(variant).model))


def _listed_decks(submissions: Deck | Iterable[Deck]) -> list[Deck]:
    is_several = isinstance(submissions, Iterable) and not hasattr(submissions, "keys")
    return list(submissions) if is_several and not isinstance(submissions, str) else [submissions]  # type: ignore[arg-type, list-item]


def _collected(
    decks: Sequence[Deck], ours: Sequence[Path], student: str | None, *, alone: bool
) -> Collection:
    paths = [Path(deck) for deck in decks if isinstance(deck, str | os.PathLike)]
    for path in paths:
        if not path.exists():
            raise UsageError(f"there is no submission, folder or zip {path}")
    submissions, ignored = collect(paths, ours, one_student=alone)
    for number, deck in enumerate(decks, 1):
        if not isinstance(deck, str | os.PathLike):
            submissions.append(_in_memory(deck, number))
    if not alone:
        return Collection(submissions, ignored)
    if len(submissions) > 1:
        raise UsageError("one student hands in one model")
    nothing = "no deck was handed in; a deck is a .yaml or .inp file"
    only = submissions[0] if submissions else Submission(Student(""), "", fault=nothing)
    name = student or only.student.name or Path(only.deck).stem
    return Collection([only._replace(student=Student(name))], ignored)


def _in_memory(deck: Deck, number: int) -> Submission:
    """Its student is named by its file if it had one, else by its place in the list."""
    try:
        model = as_model(deck)
    except DeckError as error:
        return Submission(Student(str(number)), "", fault=str(error))
    name = model.source.name
    return Submission(Student(Path(name).stem or str(number)), name, model=model)


def _write(book: Gradebook, upload: str, folder: Path) -> None:
    handed = [mark for mark in book.marks if mark.status != "missing"]
    for mark, name in zip(handed, feedback_names(handed), strict=True):
        write_file(folder / "feedback" / name, feedback(book.title, mark))
    write_file(folder / "gradebook.csv", book.render("csv"))
    if upload:
        write_file(folder / "upload.csv", upload)
