"""`grade`"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from trusssolve.api.inputs import Deck, File, Settings
from trusssolve.api.keys import homework_title, key_models
from trusssolve.api.submissions import collected, listed_decks
from trusssolve.deck.tables.spreadsheet import Spreadsheet, read_spreadsheet
from trusssolve.errors import UsageError
from trusssolve.grading.answer_key import AnswerKey
from trusssolve.grading.course.lateness import deadline_of, late_penalty_of
from trusssolve.grading.course.lists import Course, Lists
from trusssolve.grading.marking.homework import marked
from trusssolve.grading.output.feedback import write_feedback
from trusssolve.grading.output.gradebook import Gradebook
from trusssolve.support.arguments import whole_number
from trusssolve.support.atomic_write import write_file
from trusssolve.support.parallel import Progress
from trusssolve.support.wording import listed


def grade(
    key: Deck,
    submissions: Deck | Iterable[Deck] = (),
    *,
    out: File | None = None,
    roster: File | None = None,
    answers: File | None = None,
    sheet: File | None = None,
    column: str | None = None,
    overrides: File | None = None,
    late_penalty: str | float | None = None,
    due: str | datetime | None = None,
    layout: str | None = None,
    student: str | None = None,
    one_student: bool = False,
    hide_key: bool = False,
    parameters: Settings = None,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Gradebook:
    """Mark decks, folders or zips against a key, and write the feedback in the folder `out`.

    `key` may be a folder with a key for each problem. `student` or `one_student` takes all the
    files as one student's. `jobs=None` uses all the cores if that pays. `progress` is called like
    `tqdm(marks, total=count)`.
    """
    if sheet and not out:
        raise UsageError("--sheet needs --out DIR, where the filled sheet goes")
    if column and not sheet:
        raise UsageError("--column names a column of --sheet")
    jobs = None if jobs is None else whole_number("jobs", jobs, 1, 256)
    alone = one_student or bool(student)
    decks = listed_decks(submissions)
    download = collected(
        decks, [key, roster, answers, sheet, overrides, out], student, layout, alone=alone
    )
    models = key_models(key, parameters)
    keys = [AnswerKey(model, wants_sketches=bool(out)) for model in models.values()]
    lists = Lists(*map(_cells, (roster, answers, sheet, overrides)))
    course = Course(keys, download, lists, column, alone=alone)
    if not (download.submissions or roster or answers):
        raise UsageError(f"there are no decks in {listed(list(map(str, decks))) or 'the list'}")
    penalty = None if late_penalty is None else late_penalty_of(late_penalty, course.out_of)

    tasks, absent = course.workload(deadline_of(due) if due else None)
    as_sent = [*marked(keys, tasks, jobs, progress, hide_key=hide_key), *absent]
    marks = course.as_set_by_hand(as_sent)
    remarks = [download.remark] if download.submissions and not alone else []
    if penalty:
        marks = [penalty.charged(mark) for mark in marks]
        remarks.append(penalty.remark(as_sent, marks))
    upload = course.filled_sheet(marks)

    book = Gradebook(
        homework_title(key, models),
        tuple(marks),
        tuple(download.ignored),
        (*course.warnings, *upload.warnings),
        download.layout,
        tuple(remarks),
        tuple(upload.changes),
    )
    return _written(book, upload.text, Path(out)) if out else book


def _cells(file: File | None) -> Spreadsheet | None:
    return read_spreadsheet(Path(file)) if file else None


def _written(book: Gradebook, upload: str, folder: Path) -> Gradebook:
    """The same, with any warnings that writing it gave."""
    warnings = write_feedback(folder, book.title, book.marks, book.layout)
    write_file(folder / "gradebook.csv", book.render("csv"))
    if upload:
        write_file(folder / "upload.csv", upload)
    elif (folder / "upload.csv").exists():
        warnings.append(f"{folder / 'upload.csv'} has an earlier run's marks; --sheet renews it")
    return replace(book, warnings=(*book.warnings, *warnings))
