"""`grade`"""

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from trusssolve.api.inputs import Deck, Settings
from trusssolve.api.keys import homework_title, key_models
from trusssolve.api.submissions import collected, listed_decks
from trusssolve.deck.tables.spreadsheet import read_spreadsheet
from trusssolve.errors import UsageError
from trusssolve.grading.answer_key import AnswerKey, roster_parameters
from trusssolve.grading.findings import Mark, without_key_values
from trusssolve.grading.gradebook import Gradebook
from trusssolve.grading.homework import summed
from trusssolve.grading.intake.roster import Roster
from trusssolve.grading.lateness import against_deadline, deadline_of, late_penalty_of
from trusssolve.grading.likeness import with_likeness
from trusssolve.grading.output.feedback import write_feedback
from trusssolve.grading.overrides import Overrides
from trusssolve.grading.sheets import GradeSheet
from trusssolve.grading.student_keys import workload
from trusssolve.grading.untrusted import Task, mark_submission, unmarked
from trusssolve.support.arguments import whole_number
from trusssolve.support.atomic_write import write_file
from trusssolve.support.cores import job_count
from trusssolve.support.parallel import in_order
from trusssolve.support.wording import listed
from trusssolve.typeset.parameters import parameters_set

File = str | os.PathLike[str]
Progress = Callable[..., Iterable[Any]]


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
    ours = [
        Path(own)
        for own in (key, roster, answers, sheet, overrides, out)
        if isinstance(own, str | os.PathLike)
    ]
    download = collected(decks, ours, student, layout, alone=alone)
    handed_in = download.submissions
    models = key_models(key, parameters)
    keys = [AnswerKey(model, wants_sketches=bool(out)) for model in models.values()]
    warnings = [
        str(own.model.source.problem(text)) for own in keys for text in own.solved().warnings
    ]
    if not (handed_in or roster or answers):
        raise UsageError(f"there are no decks in {listed(list(map(str, decks))) or 'the list'}")
    out_of = sum(model.grading.points for model in models.values())
    penalty = None if late_penalty is None else late_penalty_of(late_penalty, out_of)

    grade_sheet = GradeSheet(read_spreadsheet(Path(sheet)), column) if sheet else None
    enrolled = Roster(read_spreadsheet(Path(roster)), roster_parameters(keys)) if roster else None
    by_hand = Overrides(read_spreadsheet(Path(overrides)), out_of) if overrides else None
    others = [*download.people, *(grade_sheet.people if grade_sheet else ())]
    rostered = [row.person for row in enrolled.students] if enrolled else []
    if answers:
        from trusssolve.grading.reading.form import with_form_answers

        form = read_spreadsheet(Path(answers))
        handed_in, said = with_form_answers(
            handed_in, form, keys, [*others, *rostered], alone=alone
        )
        warnings += said
    handed_in = grade_sheet.informed(handed_in) if grade_sheet else handed_in
    handed_in = against_deadline(handed_in, deadline_of(due)) if due else handed_in
    tasks, absent, doubts = workload(keys, handed_in, enrolled, others)
    warnings += [f"{roster}: {text}" for text in doubts]

    marks = _marked(keys, tasks, jobs, progress, hide_key=hide_key)
    marks += [] if alone else [mark._replace(max_score=out_of) for mark in absent]
    remarks = [download.remark] if download.submissions and not alone else []
    if by_hand:
        marks = by_hand.applied(marks, [*others, *rostered], are_all=not alone)
        warnings += by_hand.warnings
    if penalty:
        marks = [penalty.charged(mark) for mark in marks]
        remarks.append(penalty.remark(marks))

    known = rostered or download.people
    upload, cautions, changes = grade_sheet.filled(marks, known) if grade_sheet else ("", [], [])
    book = Gradebook(
        homework_title(key, models),
        tuple(marks),
        tuple(download.ignored),
        (*download.warnings, *warnings, *cautions),
        layout=download.layout,
        remarks=tuple(remarks),
        changes=tuple(changes),
    )
    return _written(book, upload, Path(out), download.layout) if out else book


def _marked(
    keys: Sequence[AnswerKey],
    tasks: Sequence[Task],
    jobs: int | None,
    progress: Progress | None,
    *,
    hide_key: bool,
) -> list[Mark]:
    """Each submission's mark, summed over the problems."""
    mark, lost = partial(mark_submission, keys), partial(unmarked, keys)
    with closing(
        in_order(mark, tasks, job_count(jobs, [0] * len(tasks) * len(keys)), lost)
    ) as work:
        by_student = list(progress(work, total=len(tasks)) if progress else work)
    variants = [variant for variant, _ in tasks]
    by_problem = []
    for at, key in enumerate(keys):
        marks = with_likeness([own[at] for own in by_student], key, variants)
        by_problem.append(
            [
                without_key_values(own)
                if hide_key
                else own._replace(settings=parameters_set(key.solved(variant).model))
                for own, variant in zip(marks, variants, strict=True)
            ]
        )
    names = [key.name for key in keys]
    return [summed(dict(zip(names, own, strict=True))) for own in zip(*by_problem, strict=True)]


def _written(book: Gradebook, upload: str, folder: Path, layout: str) -> Gradebook:
    """The same, with any warnings that writing it gave."""
    warnings = write_feedback(folder, book.title, book.marks, layout)
    write_file(folder / "gradebook.csv", book.render("csv"))
    if upload:
        write_file(folder / "upload.csv", upload)
    return replace(book, warnings=(*book.warnings, *warnings))
