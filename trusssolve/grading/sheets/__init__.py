"""The grade sheets of course platforms: what they tell of a class, and filling them in."""

from trusssolve.grading.sheets.grade_sheet import GradeSheet

__all__ = ["GradeSheet"]
