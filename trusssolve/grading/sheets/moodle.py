"""Moodle's offline grading worksheet.

Its titles are translated, but its order is not: identifier, [name, ...], status, [group], [marker],
grade, maximum or scale, ..., time of the submission, [online text], time of the grade, [comments].
So a column whose title is not known is found by its place and by what it holds.
"""

import re
from collections.abc import Sequence

from trusssolve.deck.tables.spreadsheet import Spreadsheet
from trusssolve.grading.intake.class_lists import naming_columns, people_in
from trusssolve.grading.intake.people import Person
from trusssolve.grading.sheets.columns import SheetColumns, header_of, no_column, number_in, titled
from trusssolve.grading.sheets.status import days_in

_GRADE = "grade|bewertung|note|calificación|valutazione|nota|cijfer|оценка|成绩"
_MAXIMUM = r".*(max|máx|best|höchst|massim|макс|最高).*"
_SCALE = r"scale|skala|escala|barème|scala|schaal|шкала"
_STATUS = r"status|statut|stato|esta(do|t)|статус|состояние|durum|状态|狀態|ステータス|상태"
_GROUP = r"gr(ou|u|oe|up)p.{0,2}|групп.|skupina|nhóm|taldea|ryhmä|小组|グループ"
_FEEDBACK = r".*(feedback|comm?ent|komment|отзыв|评语|反馈).*"
_CHANGEABLE = r".*(can be changed|kann geändert|être modifiée|puede ser|pode ser|быть изменена).*"
_WHEN = re.compile(r"-|.{0,60}\d{4}.{0,40}\d[:.h]\d\d.{0,10}")


def moodle(sheet: Spreadsheet, asked: str | None) -> SheetColumns | None:
    header = header_of(sheet)
    columns = list(zip(*(row for _, row in sheet.rows[1:]), strict=False))[: len(header)]
    if not columns or not all(re.fullmatch(r"[^\d#@]+\d+", cell.strip()) for cell in columns[0]):
        return None
    grade = _grade_column(sheet, columns, asked)
    limit = _limit_column(header, columns, grade)
    written = "" if limit is None else next(filter(None, columns[limit]), "")
    is_scale = limit is not None and number_in(written) is None
    status = titled(header[:grade], _STATUS) or _status_column(columns[:grade])
    return SheetColumns(
        "Moodle",
        _people(sheet, status, grade),
        grade,
        "" if is_scale else written,
        written.splitlines() if is_scale else (),
        titled(header, _FEEDBACK, grade + 1) or _after_the_times(columns, grade),
        status,
        titled(header, _CHANGEABLE, grade + 1),
    )


def _grade_column(sheet: Spreadsheet, columns: Sequence[Sequence[str]], asked: str | None) -> int:
    header = header_of(sheet)
    limits = [at for at in range(2, len(header)) if _is_limit(columns[at])]
    named_limit = titled(header, f"{_MAXIMUM}|{_SCALE}", 2)
    # The last is taken, as a class may all have one number before it, such as one grade.
    limit = named_limit or (limits[-1] if limits else None)
    found = titled(header, _GRADE, 1) or (limit - 1 if limit else None)
    if asked:
        chosen = titled(header, re.escape(asked.strip()), 1)
        if chosen is None or (found and named_limit and chosen != found):
            raise no_column(sheet, asked, [header[found]] if found else header[1:])
        return chosen
    if found is None:
        raise no_column(sheet, None, header[1:])
    return found


def _is_limit(cells: Sequence[str]) -> bool:
    """The same maximum, or the same list of a scale's names, in every row."""
    is_one = "\n" in cells[0].strip() or re.fullmatch(r"\d{1,4}([.,]\d{1,5})?", cells[0].strip())
    return bool(is_one) and len(set(cells)) == 1


def _limit_column(header: list[str], columns: Sequence[Sequence[str]], grade: int) -> int | None:
    following = grade + 1
    if following < len(header) and _is_limit(columns[following]):
        return following
    return titled(header, f"{_MAXIMUM}|{_SCALE}", following)


def _status_column(columns: Sequence[Sequence[str]]) -> int | None:
    """Only a status that tells of lateness matters, and it shows itself by a length of time."""
    for at, cells in enumerate(columns):
        if any(days_in(cell.partition(" - ")[2]) for cell in cells):
            return at
    return None


def _after_the_times(columns: Sequence[Sequence[str]], grade: int) -> int | None:
    times = [at for at in range(grade, len(columns)) if all(map(_WHEN.fullmatch, columns[at]))]
    return times[-1] + 1 if times and times[-1] + 1 < len(columns) else None


def _people(sheet: Spreadsheet, status: int | None, grade: int) -> list[Person]:
    header, rows = header_of(sheet), sheet.rows[1:]
    if group := titled(header[:grade], _GROUP):
        header[group] = "Group"
    others = {*range(grade, len(header)), *([status] if status else [])}
    return people_in(header, rows, naming_columns(header, rows, "moodle", others))
