"""Fill in a grade sheet downloaded from Canvas or Moodle, leaving the rest of it as it is."""

import csv
import html
import io
import re
from collections.abc import Sequence
from typing import NamedTuple

from trusssolve.deck.tables.spreadsheet import Spreadsheet
from trusssolve.grading.findings import Mark
from trusssolve.grading.intake.names import name_forms
from trusssolve.grading.intake.submission import Submission
from trusssolve.support.wording import listed, quoted
from trusssolve.typeset.csv import inert
from trusssolve.typeset.numbers import rounded

_GRADE = ("grade", "bewertung", "note", "calificación", "valutazione", "nota", "cijfer", "成绩")
_MAXIMUM = r"(?i)max|máx|best|höchst|massim|最高"
_FEEDBACK = r"(?i)feedback|comment|komment|coment|评语|反馈"


class Filled(NamedTuple):
    text: str
    warnings: list[str]  # each starts with the sheet's name
    changes: list[str]  # a line for each mark that the sheet had and that is now another


class GradeSheet:
    def __init__(self, sheet: Spreadsheet, column: str | None) -> None:
        self._sheet = sheet
        self._header, *self._rows = (list(row) for _, row in sheet.rows)
        for row in self._rows:
            row += [""] * (len(self._header) - len(row))
        titles = [title.strip().casefold() for title in self._header]
        self._is_canvas = "id" in titles and titles[0].startswith(("student", "lastname"))
        if not self._is_canvas and not (
            self._rows and all(re.search(r"\D\d+$", row[0]) for row in self._rows)
        ):
            raise sheet.fault(
                "this is neither a Canvas gradebook (Student, ID, ...) nor a Moodle grading "
                "worksheet (Identifier, ...)"
            )
        self._id = titles.index("id") if self._is_canvas else 0
        self._maximum = None if self._is_canvas else self._titled(_MAXIMUM)
        self._feedback = None if self._is_canvas else self._titled(_FEEDBACK)
        self._grade = self._grade_column(titles, column)

    def informed(self, submissions: Sequence[Submission]) -> list[Submission]:
        return list(submissions)

    def filled(self, marks: Sequence[Mark]) -> Filled:
        out_of = next(
            (
                row[self._grade]
                for row in self._rows
                if row[0].strip().casefold() == "points possible"
            ),
            "",
        )
        ids = [re.sub(r"^\D+", "", row[self._id].strip()) for row in self._rows]
        names = [
            name_forms(row[0 if self._is_canvas else 1]) if len(row) > 1 else set()
            for row in self._rows
        ]
        unplaced = []
        for mark in (mark for mark in marks if mark.status != "missing"):
            rows = [
                row
                for row, own in zip(self._rows, ids, strict=True)
                if own and own == (mark.identifier or mark.student)
            ]
            if not rows and not mark.identifier:
                forms = name_forms(mark.student)
                rows = [
                    row
                    for row, own in zip(self._rows, names, strict=True)
                    if own & forms or mark.student in row[1:5]
                ]
            if len(rows) != 1:
                unplaced.append(f"{mark.student} {mark.identifier}".strip())
                continue
            rows[0][self._grade] = self._scaled(
                mark, out_of if self._maximum is None else rows[0][self._maximum]
            )
            if self._feedback is not None:  # Moodle shows it as HTML
                comment = "; ".join(finding.message for finding in mark.findings) or "All correct."
                comment, earlier = html.escape(comment, quote=False), rows[0][self._feedback]
                rows[0][self._feedback] = (
                    earlier if comment in earlier else inert(f"{earlier} {comment}".strip())
                )
        text = io.StringIO()
        csv.writer(text, delimiter=self._sheet.delimiter or ",").writerows(
            [self._header, *self._rows]
        )
        names_left = listed(unplaced, most=50)
        warning = f"{self._sheet.name}: there is no row for {names_left}; enter those marks by hand"
        return Filled(text.getvalue(), [warning] if unplaced else [], [])

    def _titled(self, pattern: str) -> int | None:
        return next(
            (
                at
                for at, title in reversed(list(enumerate(self._header)))
                if re.search(pattern, title)
            ),
            None,
        )

    def _grade_column(self, titles: list[str], asked: str | None) -> int:
        if asked:
            choices = [
                at
                for at, title in enumerate(titles)
                if asked.casefold() in (title, re.sub(r" \(\d+\)$", "", title))
            ]
        elif self._is_canvas:
            choices = [at for at, title in enumerate(titles) if re.search(r"\(\d+\)$", title)]
            choices = choices or list(
                range(titles.index("section") + 1, len(titles)) if "section" in titles else []
            )
        else:
            choices = [at for at, title in enumerate(titles) if title in _GRADE] or (
                [self._maximum - 1] if self._maximum else []
            )
        if len(choices) != 1:
            start = (
                f"there is no column {quoted(asked)}"
                if asked
                else "it is not clear which column takes the marks"
            )
            options = [self._header[at] for at in choices] or self._header
            raise self._sheet.fault(
                f"{start}; name one with --column ({listed(options, 'or', 20)})"
            )
        return choices[0]

    def _scaled(self, mark: Mark, out_of: str) -> str:
        """On the sheet's own scale, and with its decimal mark."""
        is_number = re.fullmatch(r"\d+([.,]\d+)?", out_of.strip())
        points = float(out_of.replace(",", ".")) if is_number else 0
        text = rounded(round(mark.score * (points / mark.max_score or 1), 2))
        return text.replace(".", ",") if "," in out_of else text
