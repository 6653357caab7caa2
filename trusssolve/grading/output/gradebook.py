"""A class's marks, and the forms in which they are shown."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from math import nan
from typing import Any

from trusssolve.grading.findings import Mark
from trusssolve.grading.output.gradescope import gradescope_record
from trusssolve.grading.output.records import class_record, gradebook_rows, numeric_columns
from trusssolve.grading.output.summary import summary
from trusssolve.support.arguments import one_of
from trusssolve.typeset import csv, render
from trusssolve.typeset.document import Block, warning_lines
from trusssolve.typeset.numbers import DIGITS


@dataclass(frozen=True, repr=False)
class Gradebook:
    """A class's marks. Those on the roster who did not hand in have the status "missing"."""

    title: str
    marks: tuple[Mark, ...]
    ignored: tuple[str, ...]
    warnings: tuple[str, ...]
    layout: str = ""  # that the download was taken to have
    remarks: tuple[str, ...] = ()  # how else the inputs were taken
    changes: tuple[str, ...] = ()  # to marks that the sheet already had

    def table(self) -> dict[str, list[Any]]:
        """The gradebook as a mapping of columns."""
        header, *rows = gradebook_rows(self.marks)
        columns: dict[str, list[Any]] = {
            str(name): [row[at] for row in rows] for at, name in enumerate(header)
        }
        for name in numeric_columns(self.marks):
            columns[name] = [float(text or nan) for text in columns[name]]
        return columns

    def render(self, format: str = "text") -> str:
        """As "text", "csv" or "json"; or one student's mark as "gradescope"."""
        style = one_of("format", format, ("text", "csv", "json", "gradescope"))
        if style == "text":
            return render(self._summary(), style, DIGITS)
        if style == "csv":
            return "".join(map(csv.line, gradebook_rows(self.marks)))
        if style == "json":
            return (
                json.dumps(class_record(self.marks, self.ignored, self.layout, self.changes)) + "\n"
            )
        if len(self.marks) != 1:
            raise ValueError("Gradescope takes one student's mark; grade with one_student=True")
        return json.dumps(gradescope_record(self.marks[0])) + "\n"

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"<Gradebook {self.title!r}: {len(self.marks)} students>"

    def _repr_html_(self) -> str:
        from trusssolve.typeset.html import html_fragment

        return html_fragment([*self._summary(), *warning_lines(self.warnings)], DIGITS)

    def _summary(self) -> Iterator[Block]:
        return summary(self.title, self.marks, self.remarks, self.ignored, self.changes)
