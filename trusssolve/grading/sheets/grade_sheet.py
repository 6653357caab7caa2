"""A grade sheet as a platform exports it, and what it tells of the submissions."""

from collections.abc import Sequence

from trusssolve.deck.tables.spreadsheet import Spreadsheet
from trusssolve.grading.findings import Mark
from trusssolve.grading.intake.directory import Directory, Match, taken_for
from trusssolve.grading.intake.people import Person
from trusssolve.grading.intake.submission import Submission
from trusssolve.grading.sheets.columns import SheetColumns
from trusssolve.grading.sheets.filling import Filled, Filling
from trusssolve.grading.sheets.gradebooks import blackboard, brightspace, canvas
from trusssolve.grading.sheets.moodle import moodle
from trusssolve.grading.sheets.status import is_draft, lateness_in
from trusssolve.support.wording import listed, quoted

_MOST_CELLS = 5_000_000


class GradeSheet:
    def __init__(self, sheet: Spreadsheet, column: str | None) -> None:
        self._sheet = _padded(sheet)
        self._cells = dict(self._sheet.rows)
        self._columns = _columns_of(self._sheet, column)

    @property
    def people(self) -> Sequence[Person]:
        return self._columns.people

    def informed(self, submissions: Sequence[Submission]) -> list[Submission]:
        """With what the sheet adds: lateness, drafts and a group's members."""
        directory = Directory(self.people, [submission.student for submission in submissions])
        return [self._informed(own, directory.find(own.student)) for own in submissions]

    def filled(self, marks: Sequence[Mark], through: Sequence[Person] = ()) -> Filled:
        """`through` are the rows of a roster, which may lead from a name to the sheet's ids."""
        directory = Directory(self.people, [mark.author for mark in marks], [through])
        return Filling(self._sheet, self._columns).of(marks, directory)

    def _informed(self, submission: Submission, match: Match) -> Submission:
        notes, review = list(submission.notes), list(submission.review)
        if (said := match.doubt or match.note) not in ("", taken_for(submission.student.kind)):
            review.append(f"grade sheet: {said}")
        if len(match.rows) > 1:
            members = listed([person.name for person in match.rows], most=12)
            notes.append(f"the group's mark goes to {members}")
        if match.rows and (column := self._columns.status) is not None:
            statuses = [self._cells[person.line][column] for person in match.rows]
            told = sorted(map(lateness_in, statuses), key=lambda own: (own.late, own.days or 0))
            if told[0] != told[-1]:
                review.append("its members have different deadlines, and the latest was taken")
            if is_draft(statuses[0]):
                review.append(f"its status is {quoted(statuses[0])}")
            if told[0].late:
                submission = submission._replace(late=True, days_late=told[0].days)
        return submission._replace(notes=notes, review=review)


def _padded(sheet: Spreadsheet) -> Spreadsheet:
    """Every row as wide as the header."""
    width = len(sheet.rows[0][1])
    if width * len(sheet.rows) > _MOST_CELLS:
        raise sheet.fault(f"it has more than the limit of {_MOST_CELLS:,} cells; export less")
    for line, row in sheet.rows:
        if any(cell.strip() for cell in row[width:]):
            raise sheet.fault("this row has more cells than the header has titles", line)
    rows = [(line, [*row, *[""] * (width - len(row))]) for line, row in sheet.rows]
    return sheet._replace(rows=rows)


def _columns_of(sheet: Spreadsheet, column: str | None) -> SheetColumns:
    for platform in (blackboard, brightspace, canvas, moodle):
        if columns := platform(sheet, column):
            return columns
    raise sheet.fault(
        "this is not a grade sheet of Canvas (Student, ID, ...), Moodle (Identifier, ...), "
        "Blackboard (Username, ... [Total Pts: ...]) or Brightspace (... Points Grade); "
        "give the file as the platform exports it"
    )
