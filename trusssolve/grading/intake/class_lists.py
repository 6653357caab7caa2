"""Read who is on a list from its header and rows, be it a platform's export or made by hand."""

import re
from collections.abc import Container, Mapping, Sequence

from trusssolve.deck.tables.spreadsheet import Row
from trusssolve.grading.intake.names import words_of
from trusssolve.grading.intake.people import (
    BRIGHTSPACE,
    CANVAS,
    EMAIL,
    LOGIN,
    NUMBER,
    PARTICIPANT,
    UNSAID,
    Person,
)

NAME, _FIRST, _LAST, TEAM = "name", "first name", "last name", "group"
_WHOSE = "(?:your|student|students|studenten|full|complete|preferred|sortable|display|user)*"
# Tried in turn on a title without case, accents and spaces.
_TITLES = {
    CANVAS: r"canvas(user)?id",
    PARTICIPANT: r"(moodle)?participant(id|number)?",
    BRIGHTSPACE: r"(brightspace|d2l)(user)?id",
    EMAIL: r".*e?mail(address|adresse?)?|.*courriel|.*correo.*|.*почты|.*邮箱|.*邮件.*",
    LOGIN: _WHOSE + r"((sis)?login(id|name)?|username|user|netid|(anmelde|benutzer)name)",
    NUMBER: _WHOSE + r"(id|registration|roll|candidate)?(number|no|nr|num|nummer)|sis(user)?id"
    r"|[su]id|orgdefinedid|matri[ck].*|学号|学籍番号",
    UNSAID: _WHOSE + r"(id|identifier)",
    _FIRST: _WHOSE + r"((first|given|fore|vor)names?|first|prenom|voornaam|имя|名)",
    _LAST: _WHOSE + r"((last|family|sur|nach)name|last|nomdefamille|apellidos?|cognome"
    r"|achternaam|фамилия|姓)",
    TEAM: r"(groups?|team)(name)?|gruppe|groupe|grupo|gruppo|groep|grupa|grupp"
    r"|группа|小组|クルーフ",
    NAME: _WHOSE + r"(name|student|(vollstandiger)name|nom(complet)?|nombre(completo)?|naam"
    r"|nome(completo)?|etudiant|estudiante|alumno|полноеимя|姓名|氏名|全名)",
}
_PARTICIPANT = re.compile(
    r"(?i)(?:part[ie]cipant|teilnehmer|deelnemer|delta[gk]|uczestnik|osallistuja|účastník|katılımcı"
    r"|участник|учасник|参与|参加|參與|참가|참여)\D{0,8}(\d+)"
)
_EXPORTED = re.compile(
    r"(?i)Section|Integration ID|Root Account|Last Access|Availability|Child Course ID"
    r"|End-of-Line Indicator|.*(?:\(\d+\)|\|\d+|\bGrade\b.*|\bScore|\bPoints)"
)
_MOODLES = re.compile(
    r"Grade|Group|Bewertung|Bestwertung|Note|Calificación|Nota|Cijfer|Оценка|成绩"
)
_NOBODY = re.compile(r"(?i)totals?|sum|mean|average")


def people_in(
    header: Sequence[str], rows: Sequence[Row], columns: Mapping[int, str] | None = None
) -> list[Person]:
    """A Person, with the row's line, for each row that names someone."""
    columns = naming_columns(header, rows) if columns is None else columns
    titles = [title.strip() for title in header]
    return [
        person
        for line, row in rows
        if [cell.strip() for cell in row] != titles
        and not is_summary(row)
        and (person := _person(line, row, columns)).name
    ]


def is_summary(row: Sequence[str]) -> bool:
    first = next((cell.strip() for cell in row if cell.strip()), "")
    return bool(_NOBODY.fullmatch(first) or re.search(r"(?i)points\spossible", ",".join(row[:12])))


def naming_columns(
    header: Sequence[str], rows: Sequence[Row], platform: str = "", but: Container[int] = ()
) -> dict[int, str]:
    """What each column that tells of the student holds: a kind of id, or a name or group.

    `platform` is "canvas" or "moodle", if the caller knows the list to be its export.
    """
    columns = {
        at: holds
        for at, title in enumerate(header)
        if at not in but and (holds := _holds(title, _cells(rows, at)))
    }
    if platform == "canvas" or _is_canvas(header):
        columns |= {at: CANVAS for at, title in enumerate(header) if title.strip() == "ID"}
        if 0 not in but and not {NAME, _LAST} & set(columns.values()):
            columns.setdefault(0, NAME)
    elif platform == "moodle" or (columns.get(0) == PARTICIPANT and len(header) > 4):
        columns[0] = PARTICIPANT
        # In any language the name comes next, unless marking is blind and the status does.
        names = _cells(rows, 1)
        is_status = not names or re.match(r"(?i)stat|esta|стат|состоян|状态", header[1])
        if not is_status and 1 not in but and 2 * len(set(names)) > len(names):
            columns.setdefault(1, NAME)
    if _FIRST in columns.values() and _LAST not in columns.values():  # as in Name, Vorname
        columns |= {at: _LAST for at, holds in columns.items() if holds == NAME}
    return dict(sorted(columns.items()))


def platforms_own(header: Sequence[str], rows: Sequence[Row]) -> set[int]:
    """The columns that a platform wrote, if the list is its export; else none."""
    if len(header) > 4 and _holds(header[0], _cells(rows, 0)) == PARTICIPANT:
        # Moodle's titles are translated, so it is the added columns that are recognised.
        return {at for at, title in enumerate(header) if not _is_added_to_moodle(title, rows, at)}
    titles = {title.strip() for title in header}
    is_export = _is_canvas(header) or titles & {"Last Access", "End-of-Line Indicator"}
    if not is_export and not any(re.search(r"\] ?\|\d+$", title) for title in titles):
        return set()
    return {at for at, title in enumerate(header) if _EXPORTED.fullmatch(title.strip())}


def _is_added_to_moodle(title: str, rows: Sequence[Row], at: int) -> bool:
    is_word = re.fullmatch(r"\w+\s*([(\[].*[)\]])?", title) and not _MOODLES.fullmatch(title)
    cells = _cells(rows, at)
    return bool(is_word and cells) and all(re.match(r"[-+−]?\.?\d", cell) for cell in cells)


def _holds(title: str, cells: Sequence[str]) -> str:
    if cells and all(map(_PARTICIPANT.fullmatch, cells)):
        return PARTICIPANT
    plain = "".join(words_of(re.sub(r"\(\D*\)", "", title)))
    told = next((holds for holds, titles in _TITLES.items() if re.fullmatch(titles, plain)), "")
    are_emails = cells and all(re.fullmatch(r"[^@\s]+@[^@\s]+", cell) for cell in cells)
    if told == PARTICIPANT and not all(cell[-1].isdigit() for cell in cells):
        return NAME
    return told or (EMAIL if are_emails and 2 * len(set(cells)) > len(cells) else "")


def _is_canvas(header: Sequence[str]) -> bool:
    titles = [title.strip() for title in header]
    return "ID" in titles and any(
        re.search(r"(?i)^SIS (User|Login) ID$|\(\d+\)$", title) for title in titles
    )


def _cells(rows: Sequence[Row], at: int) -> list[str]:
    return [cell for _, row in rows[:50] if not is_summary(row) and (cell := _cell(row, at))]


def _cell(row: Sequence[str], at: int) -> str:
    """Without a spreadsheet's quote or .0, or the # of Brightspace."""
    cell = row[at].strip().lstrip("'#").strip() if at < len(row) else ""
    return whole[1] if (whole := re.fullmatch(r"(\d+)[.,]0+", cell)) else cell


def _person(line: int, row: Sequence[str], columns: Mapping[int, str]) -> Person:
    cells = [(holds, cell) for at, holds in columns.items() if (cell := _cell(row, at))]
    said = dict(cells)
    whole = " ".join(said[half] for half in (_FIRST, _LAST) if half in said)
    names, ids = [whole] if whole else [], []
    for holds, cell in cells:
        if holds == PARTICIPANT:
            ids.append((holds, re.sub(r"^\D+", "", cell)))
        elif "@" in cell and " " not in cell and holds in (NAME, UNSAID):
            ids.append((EMAIL, cell))
        elif holds == NAME and cell.isdigit():
            ids.append((UNSAID, cell))
        elif holds == NAME:
            names.append(cell)
        elif holds not in (_FIRST, _LAST, TEAM):
            ids.append((holds, cell))
    return Person(line, tuple(names), tuple(ids), said.get(TEAM, ""))
