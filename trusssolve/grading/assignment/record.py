"""The roster of an assignment, which is the one record of what each student was set."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from trusssolve.deck.tables.spreadsheet import Spreadsheet, read_spreadsheet, split_text
from trusssolve.errors import DeckError
from trusssolve.grading.answer_key import AnswerKey, roster_parameters
from trusssolve.grading.assignment.plan import Share
from trusssolve.grading.assignment.students import label_of, people_columns, value_columns
from trusssolve.grading.intake.roster import Roster
from trusssolve.support.atomic_write import write_file
from trusssolve.support.wording import counted, listed, printable
from trusssolve.typeset import csv

ROSTER = "roster.csv"


@dataclass(frozen=True, repr=False)
class Assignment:
    """What each student was set. `sheets` are their pages, in the roster's order."""

    title: str
    sheets: tuple[Path, ...]
    warnings: tuple[str, ...]
    _columns: dict[str, list[str]]
    _remarks: tuple[str, ...]

    def table(self) -> dict[str, list[str]]:
        """The roster as a mapping of columns."""
        return {title: list(cells) for title, cells in self._columns.items()}

    def __str__(self) -> str:
        count = len(next(iter(self._columns.values())))
        lines = [f"{self.title}: {counted(count, 'student')}.", *self._remarks]
        return "".join(f"{printable(line)}\n" for line in lines)

    def __repr__(self) -> str:
        return f"<Assignment {self.title!r}>"


def roster_columns(keys: Sequence[AnswerKey], shares: Sequence[Share]) -> dict[str, list[str]]:
    """Read back as `grade` will, so that nobody is marked on numbers that they were not set."""
    naming = people_columns([share.person for share in shares])
    columns = naming | value_columns(keys, [share.variants for share in shares])
    rows = []
    with suppress(DeckError):
        rows = Roster(_as_read(_text(columns)), roster_parameters(keys)).students
    found = [[dict(key.own_part(row.parameters)) for key in keys] for row in rows]
    if found != [[dict(own) for own in share.variants] for share in shares]:
        message = (
            f"a roster with the columns {listed(list(columns), most=20)} would not be read back "
            "as written; rename any parameter that is named like a column of the students"
        )
        raise DeckError(keys[0].model.source.problem(message))
    return columns


def write_roster(
    folder: Path, keys: Sequence[AnswerKey], columns: dict[str, list[str]], *, is_input: bool
) -> list[str]:
    """An earlier one is kept if it told anything that this does not. Returns the warnings."""
    path, text, warnings = folder / ROSTER, _text(columns), []
    if path.is_file() and (loss := _loss(path, text, keys, is_input=is_input)):
        kept = next(own for own in _spare_names(folder) if not own.exists())
        write_file(kept, path.read_bytes())
        warnings.append(f"{path}: {loss}; the earlier roster is kept as {kept.name}")
    write_file(path, text)
    return warnings


def _loss(path: Path, text: str, keys: Sequence[AnswerKey], *, is_input: bool) -> str:
    def values(roster: Roster) -> dict[tuple[str, str], list[dict[str, str]]]:
        return {
            label_of(row.person): [dict(key.own_part(row.parameters)) for key in keys]
            for row in roster.students
        }

    names = roster_parameters(keys)
    try:
        before = values(Roster(read_spreadsheet(path), names, to_draw=names))
    except DeckError:
        return "it was not a roster of this key"
    now = values(Roster(_as_read(text), names))
    if is_input:
        return "the class's own list was replaced" if _has_more_columns(path, text) else ""
    if changed := [who[0] for who, own in before.items() if now.get(who, own) != own]:
        return f"the numbers of {listed(changed)} have changed, so their sheets have too"
    gone = [who[0] for who in before if who not in now]
    return f"it no longer has {listed(gone)}" if gone else ""


def _has_more_columns(path: Path, text: str) -> bool:
    before, now = (own.rows[0][1] for own in (read_spreadsheet(path), _as_read(text)))
    return not set(before) <= set(now)


def _spare_names(folder: Path) -> Iterator[Path]:
    return (folder / f"roster-before-{number}.csv" for number in range(1, 10**9))


def _text(columns: dict[str, list[str]]) -> str:
    return "".join(map(csv.line, [columns, *zip(*columns.values(), strict=True)]))


def _as_read(text: str) -> Spreadsheet:
    return split_text(text, ROSTER).in_rows()
