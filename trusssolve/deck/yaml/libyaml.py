"""Build the tree from libyaml's events, within the limits on nesting and aliases."""

from typing import Any

import yaml

from trusssolve.deck import bounds
from trusssolve.deck.yaml.parse import entries_of, items_of
from trusssolve.deck.yaml.tree import TOO_DEEP, Entry, List, Map, ParseError, Rows, Scalar, Value
from trusssolve.support.wording import quoted

_Parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_PLAIN_TAGS = {
    None,
    "!",
    *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "map", "seq")),
}
_ADVICE = {
    "nesting depth": TOO_DEEP,
    "expected ',' or ']'": "a [ is not closed, or a comma is missing",
    "expected ',' or '}'": "a { is not closed, or a comma is missing",
    "expected ':'": "a colon is missing; write `key: value`",
    "mapping values": "check the indentation, and that each key has its colon and its own line",
    "expected key": "check the indentation and the brackets; entries of a block must line up",
    "'-' indicator": "check the indentation; the entries of a list must line up",
    "block end": "check the indentation and the brackets; entries of a block must line up",
    "end of stream": "a quotation mark is not closed",
    "alphabetic or numeric": "a value that starts with * or & needs quotes",
    "cannot start any token": "a value that starts with this character needs quotes",
}


def parse_fully(text: str, first_line: int, lifted: dict[str, Rows]) -> Value:
    """The one document in `text`. Each placeholder met is taken out of `lifted` into the tree."""
    parser = None
    try:
        parser = _Parser(text)
        return _Builder(parser, first_line, lifted).document()
    except yaml.MarkedYAMLError as error:
        raise _explained(error, text, first_line) from None
    except (yaml.YAMLError, UnicodeError):
        lines = text.split("\n")
        odd = next((at for at, line in enumerate(lines) if not line.isprintable()), 0)
        message = "this line has a control character; type it again"
        raise ParseError(message, first_line + odd) from None
    finally:
        if parser:
            parser.dispose()


class _Builder:
    def __init__(self, parser: Any, first_line: int, lifted: dict[str, Rows]) -> None:
        self._next = parser.get_event
        self._first_line = first_line
        self._lifted = lifted
        self._anchors: dict[str, tuple[Value, int]] = {}  # with its size
        self._written = 0
        self._aliased = 0

    def document(self) -> Value:
        self._next()
        documents: list[Value] = []
        while type(self._next()) is yaml.DocumentStartEvent:
            value = self._value(self._next(), 0)
            self._next()
            if isinstance(value, Scalar) and not value.text:
                continue
            if documents:
                raise ParseError(
                    "a second document starts here; keep one deck in a file", value.line
                )
            documents.append(value)
        return documents[0] if documents else Scalar("", self._first_line)

    def _value(self, event: Any, depth: int) -> Value:
        line = event.start_mark.line + self._first_line
        kind = type(event)
        if kind is yaml.AliasEvent:
            return self._alias(event.anchor, line)
        if event.tag not in _PLAIN_TAGS:
            raise ParseError(
                f"the tag {quoted(event.tag)} has no meaning in a deck; remove it", line
            )
        before = self._written + self._aliased
        self._written += 1
        value: Value
        if kind is yaml.ScalarEvent:
            value = Scalar(event.value.strip(), line)
        elif depth >= bounds.NESTING:
            raise ParseError(TOO_DEEP, line)
        else:
            build = self._list if kind is yaml.SequenceStartEvent else self._map
            value = build(event, line, depth + 1)
        if event.anchor:
            size = self._written + self._aliased - before
            self._anchors[event.anchor] = value, size
        return value

    def _alias(self, anchor: str, line: int) -> Value:
        if anchor not in self._anchors:
            raise ParseError(f"the alias *{anchor} has no anchor &{anchor} before it", line)
        value, size = self._anchors[anchor]
        self._aliased += size
        if self._aliased > bounds.ALIAS_VALUES + 10 * self._written:
            message = f"aliases expand beyond the limit of {bounds.ALIAS_VALUES:,} values"
            raise ParseError(message, line)
        return value

    def _list(self, start: Any, line: int, depth: int) -> List:
        result = List([], line, [])
        last = None
        while type(event := self._next()) is not yaml.SequenceEndEvent:
            item = self._value(event, depth)
            match item:
                case List([Scalar(name)]) if not start.flow_style and name in self._lifted:
                    result.items.append(self._take_rows(name))
                    continue
            if type(event) is not yaml.ScalarEvent:
                last = None
            else:
                touching = last and event.start_mark.index == last.end_mark.index + 1
                if last and touching and last.value[-1:].isdigit() and event.value[:1].isdigit():
                    result.commas.append((last.value, event.value))
                last = event
            result.items.append(item)
        return result

    def _map(self, start: Any, line: int, depth: int) -> Map:
        result = Map([], line)
        merged: list[Value] = []
        while type(event := self._next()) is not yaml.MappingEndEvent:
            key, value = self._value(event, depth), self._value(self._next(), depth)
            if not isinstance(key, Scalar):
                raise ParseError("a key must be one name, not a list or mapping", key.line)
            if key.text == "<<":
                merged += items_of(value) if isinstance(value, List) else [value]
            elif not start.flow_style and key.text in self._lifted:
                result.entries.append(self._take_rows(key.text))
            else:
                result.entries.append(Entry(key, value))
        if merged:
            _merge(result, merged)
        return result

    def _take_rows(self, placeholder: str) -> Rows:
        rows = self._lifted.pop(placeholder)
        self._written += len(rows.cells) + 2 * rows.size
        return rows


def _merge(mapping: Map, others: list[Value]) -> None:
    """YAML's `<<`: a mapping's own keys win, then those of the earlier of the others."""
    taken = {key.text for key, _ in entries_of(mapping)}
    inherited: list[Entry] = []
    for other in others:
        if not isinstance(other, Map):
            raise ParseError("<< takes the alias of a mapping, like `<<: *steel`", other.line)
        inherited += [entry for entry in entries_of(other) if entry.key.text not in taken]
        taken.update(key.text for key, _ in inherited)
    mapping.entries[:0] = inherited


def _explained(error: yaml.MarkedYAMLError, text: str, first_line: int) -> ParseError:
    problem, context = error.problem or "", error.context or ""
    # An unclosed bracket or a missing colon is noticed late; the context has where it began.
    began_earlier = any(word in context for word in ("flow", "quoted", "simple key"))
    mark = error.context_mark if began_earlier else error.problem_mark
    at = mark.line if mark else 0
    advice = next((advice for clue, advice in _ADVICE.items() if clue in problem), problem)
    lines = text.split("\n", at + 1)
    typed = lines[at].strip() if at < len(lines) else ""
    return ParseError(
        f"cannot read {quoted(typed) if typed else 'this'}: {advice}", first_line + at
    )
