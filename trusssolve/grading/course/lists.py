"""The instructor's lists of a class, held against its download before and after the marking."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from trusssolve.deck.tables.spreadsheet import Spreadsheet
from trusssolve.grading.answer_key import AnswerKey, roster_parameters
from trusssolve.grading.course.lateness import against_deadline
from trusssolve.grading.course.overrides import Overrides
from trusssolve.grading.course.student_keys import workload
from trusssolve.grading.findings import Mark
from trusssolve.grading.intake.download import Collection
from trusssolve.grading.intake.roster import Roster
from trusssolve.grading.marking.untrusted import Task
from trusssolve.grading.sheets import GradeSheet
from trusssolve.grading.sheets.filling import Filled
from trusssolve.support.wording import listed


class Lists(NamedTuple):
    roster: Spreadsheet | None
    form: Spreadsheet | None
    sheet: Spreadsheet | None
    overrides: Spreadsheet | None


class Course:
    """`alone` says that the download is one student's, so that the rest are not missed."""

    def __init__(
        self,
        keys: Sequence[AnswerKey],
        download: Collection,
        lists: Lists,
        column: str | None,
        *,
        alone: bool,
    ) -> None:
        roster, form, sheet, overrides = lists
        self._keys, self._download, self._form, self._alone = keys, download, form, alone
        self.out_of = sum(key.model.grading.points for key in keys)
        self.warnings = [*download.warnings]
        for key in keys:
            texts = [*key.solved().warnings, *(() if roster else _unvaried(key))]
            self.warnings += [str(key.model.source.problem(text)) for text in texts]
        self._sheet = GradeSheet(sheet, column) if sheet else None
        self._roster = Roster(roster, roster_parameters(keys)) if roster else None
        self._overrides = Overrides(overrides, self.out_of) if overrides else None
        # Each list's rows lead from one kind of id to another, for the other lists.
        self._known = [download.people, self._sheet.people if self._sheet else ()]
        self._enrolled = [row.person for row in self._roster.students] if self._roster else []

    def workload(self, due: datetime | None) -> tuple[list[Task], list[Mark]]:
        """What there is to mark, and the blank marks of those who handed in nothing."""
        handed_in = self._download.submissions
        if self._form:
            from trusssolve.grading.reading.form import with_form_answers

            lists = [*self._known, self._enrolled]
            handed_in, warnings = with_form_answers(
                handed_in, self._form, self._keys, lists, alone=self._alone
            )
            self.warnings += warnings
        if self._sheet:
            handed_in = self._sheet.informed(handed_in)
        if due:
            handed_in = against_deadline(handed_in, due)
        tasks, absent, doubts = workload(self._keys, handed_in, self._roster, self._known)
        if self._roster:
            self.warnings += [f"{self._roster.sheet.name}: {text}" for text in doubts]
        return tasks, [mark._replace(max_score=self.out_of) for mark in absent if not self._alone]

    def as_set_by_hand(self, marks: list[Mark]) -> list[Mark]:
        if self._overrides is None:
            return marks
        self.warnings += self._overrides.warnings
        lists = [*self._known, self._enrolled]
        return self._overrides.applied(marks, lists, are_all=not self._alone)

    def filled_sheet(self, marks: Sequence[Mark]) -> Filled:
        if self._sheet is None:
            return Filled("", [], [])
        return self._sheet.filled(marks, self._enrolled or self._download.people)


def _unvaried(key: AnswerKey) -> Iterator[str]:
    if names := [name for name in key.model.grading.vary if name not in key.model.source.settings]:
        yield (
            f"the key varies {listed(names)}, but everyone is marked on its own values; "
            "give --roster the roster.csv that `assign` wrote"
        )
