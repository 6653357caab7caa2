"""Put each table that a deck names, or has pasted in, in the place of its block."""

import re
from pathlib import Path

from trusssolve.deck import bounds
from trusssolve.deck.expressions.scope import Scope
from trusssolve.deck.files import read_named
from trusssolve.deck.options import ReadOptions
from trusssolve.deck.problems import Problems
from trusssolve.deck.tables.blocks import parts_of, runs_of
from trusssolve.deck.tables.columns import IGNORE, Table, table_of
from trusssolve.deck.tables.headers import ANGLE_UNITS, FIELD_OF, is_unit
from trusssolve.deck.tables.numbers import mend_numbers
from trusssolve.deck.tables.spreadsheet import Spreadsheet, split_text, spreadsheet_of
from trusssolve.deck.yaml.fields import Fields, scalar_items
from trusssolve.deck.yaml.forms.values import entries
from trusssolve.deck.yaml.forms.vocabulary import DECK, fold
from trusssolve.deck.yaml.parse import expand
from trusssolve.deck.yaml.preamble import read_units
from trusssolve.deck.yaml.rows import is_table
from trusssolve.deck.yaml.tree import Entry, List, Map, Rows, Scalar, Value
from trusssolve.errors import DeckError
from trusssolve.support.wording import quoted
from trusssolve.units import FIELDS, Units, parse_unit

_KEYS = ("file", "sheet", "decimal", "columns", "ignore")
_BLOCKS = ("nodes", "elements", "supports", "loads")
_FIRST_LINE = bounds.FILE_BYTES + 1  # past the deck's own lines; `Source.spans` maps them back
_LAST_LINE = 2**31 - 1


def with_tables(tree: Value, problems: Problems, options: ReadOptions) -> Value:
    return _Tables(problems, options).in_deck(tree)


class _Tables:
    def __init__(self, problems: Problems, options: ReadOptions) -> None:
        self._problems, self._options = problems, options
        self._fields = Fields(Scope(Units(), {}, options.arithmetic), problems)
        self._units = Units()
        self._line, self._files, self._size = _FIRST_LINE, 0, 0

    def in_deck(self, deck: Value) -> Value:
        """The deck, or one of its cases, with its tables read."""
        if not isinstance(deck, Map):
            return deck
        for entry in deck.entries:
            if isinstance(entry, Entry) and DECK.get(fold(entry.key.text)) == "units":
                self._units = self._stated_units(entry.value)
        return deck._replace(entries=[self._in_entry(entry) for entry in deck.entries])

    def _in_entry(self, entry: Entry | Rows) -> Entry | Rows:
        if isinstance(entry, Rows):
            return entry
        key, value = entry
        block = DECK.get(fold(key.text))
        if block in _BLOCKS:
            return Entry(key, self._block(block, value)) if is_table(value) else entry
        if block == "cases" and isinstance(value, List):
            items = [case if isinstance(case, Rows) else self.in_deck(case) for case in value.items]
            return Entry(key, value._replace(items=items))
        if block == "cases" and isinstance(value, Map):
            cases = [
                case if isinstance(case, Rows) else Entry(case.key, self.in_deck(case.value))
                for case in value.entries
            ]
            return Entry(key, value._replace(entries=cases))
        return Entry(key, self.in_deck(value)) if block == "wrapper" else entry

    def _stated_units(self, block: Value) -> Units:
        try:
            return read_units(Fields(self._fields.scope, Problems(self._problems.source)), block)
        except DeckError:  # the deck's own reader says what is wrong
            return Units()

    def _block(self, block: str, value: Value) -> Map:
        keys = {"file": value}
        if isinstance(value, Map):
            keys = self._fields.keys(value, f"the table of {block}", _KEYS)
        text, tab, decimal = (
            self._fields.text(keys[key], key) if key in keys else ""
            for key in ("file", "sheet", "decimal")
        )
        if decimal not in ("", ".", ","):
            self._problems.add('decimal must be "." or ","', keys["decimal"].line)
        renamed = self._renamed(keys)
        self._problems.raise_any()
        line = value.line
        sheet = self._pasted(text, line) if "\n" in text else self._file(text, tab, line)
        table = table_of(sheet, block, renamed)
        mend_numbers(table, decimal)
        return Map(self._entries(table, block), line)

    def _renamed(self, keys: dict[str, Value]) -> dict[str, str]:
        form = "of titles to what they mean, like {Easting: x (m)}"
        columns = self._fields.entries(keys.get("columns"), "columns", form)
        renamed = {key.text: self._fields.text(meant, "a column") for key, meant in columns}
        if ignored := keys.get("ignore"):
            titles = [ignored] if isinstance(ignored, Scalar) else scalar_items(ignored)
            if titles is None:
                self._problems.add("ignore must be a list of titles, like [Notes]", ignored.line)
            renamed |= {title.text: IGNORE for title in titles or ()}
        return {title.casefold(): meant for title, meant in renamed.items()}

    def _pasted(self, text: str, line: int) -> Spreadsheet:
        sheet = split_text(text, self._problems.source.name).in_rows()
        return sheet._replace(rows=[(line + at, cells) for at, cells in sheet.rows])

    def _file(self, path: str, sheet: str, line: int) -> Spreadsheet:
        self._files += 1
        deck, include = self._problems.source.name, self._options.include
        path = path.replace("\\", "/")
        try:
            name, data = include(deck, path) if include else read_named(Path(deck).parent / path)
        except DeckError as error:
            message = f"cannot read the table {quoted(path)}: {error.problems[0].message}"
            self._problems.fail(message, line)
        self._size += len(data)
        if self._files > bounds.INCLUDES or self._size > bounds.FILE_BYTES:
            limits = f"{bounds.INCLUDES:,} files or {bounds.FILE_BYTES // 2**20} MiB"
            self._problems.fail(f"the tables are beyond the limit of {limits}", line)
        return spreadsheet_of(data, name, sheet)

    def _entries(self, table: Table, block: str) -> list[Entry | Rows]:
        is_float = self._options.arithmetic.dtype is float
        parts = parts_of(table, block, self._units if is_float else Units())
        shift = self._numbered(table)
        _note_units_above(table, self._units)
        for message, line in table.notes.values():
            self._problems.warn(message, line + shift)
        runs = list(runs_of(parts, table.lines, shift))
        if block == "supports":
            rows = (entry for run in runs for entry in expand(run))
            return [_support(row) for row in rows if entries(row.value)]  # a free node has none
        # Units that the deck has yet to learn, and keys of other forms, need the general path.
        has_new_units = not self._units and any(column.unit for column in table.columns.values())
        if has_new_units or (block == "nodes" and parts.tails) or "direction" in table.columns:
            return [entry for run in runs for entry in expand(run)]
        return list(runs)

    def _numbered(self, table: Table) -> int:
        """Give the table lines of its own, and return what to add to its row numbers."""
        source, first = self._problems.source, self._line
        self._line += table.lines[-1]
        if self._line > _LAST_LINE:
            raise table.sheet.fault("the tables have too many rows")
        self._problems.source = source._replace(spans=[*source.spans, (first, table.sheet.name, 1)])
        return first - 1


def _support(entry: Entry) -> Entry:
    """A support that only holds is given by its name, which may be any that a deck can use."""
    match entry.value:
        case Map([Entry(Scalar("hold"), name)]):
            return Entry(entry.key, name)
    return entry


def _note_units_above(table: Table, units: Units) -> None:
    """A title like "Coordinates in mm" does not set a unit, though its author may think so."""
    for line, cells in table.above:
        for word in re.findall(r"\b(?!in\b(?![)\]]))[^\W\d]\w*", " ".join(cells)[:1000]):
            for key, unit, _ in table.columns.values():
                if unit or key not in FIELD_OF or not is_unit(word) or word in ANGLE_UNITS:
                    continue
                own, named = units.name(FIELD_OF[key]), parse_unit(word)
                if own and named.dimension == FIELDS[FIELD_OF[key]] and named != parse_unit(own):
                    message = (
                        f"this line names {word}, but {key} is read in the deck's {own}; "
                        f"head the column `{key} ({word})` if it is in {word}"
                    )
                    table.notes.setdefault("units", (message, line))
