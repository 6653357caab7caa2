"""The `answers` block: results worked by hand, named and signed as students write them."""

from collections.abc import Container, Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from trusssolve.deck.yaml.answer_values import Worded, with_sense, with_way
from trusssolve.deck.yaml.assessment import QUANTITIES, component_names
from trusssolve.deck.yaml.fields import Fields, scalar_items
from trusssolve.deck.yaml.labels import ElementLabels
from trusssolve.deck.yaml.parse import entries_of
from trusssolve.deck.yaml.tree import Entry, Map, Scalar, Value, is_blank
from trusssolve.model import AXES, Answer, Supports
from trusssolve.support.wording import quoted

if TYPE_CHECKING:
    from trusssolve.deck.yaml.answer_names import AnswerNames


class AnswerReader:
    """Reads the answers of one case."""

    def __init__(
        self, fields: Fields, elements: ElementLabels, supports: Supports, has_constant_ea: bool
    ) -> None:
        self._fields, self._elements, self._nodes = fields, elements, elements.nodes
        self._supports, self._has_constant_ea = supports, has_constant_ea
        self._dimension = supports.held.shape[1]

    @cached_property
    def names(self) -> "AnswerNames":
        from trusssolve.deck.yaml.answer_names import AnswerNames

        ends = self._elements.ends.tolist()
        return AnswerNames(self._nodes.labels, self._elements.labels, ends, self._dimension)

    def read(self, block: Value) -> tuple[Answer, ...]:
        found: dict[tuple[str, str, int | None], Answer] = {}
        for blank, value in self._named(block):
            for answer in self._components(blank, value):
                if answer.value != answer.value:
                    continue
                if found.setdefault(answer[:3], answer).value != answer.value:
                    self._fault(f"{_what(answer)} is given twice; keep one", answer.line)
        return tuple(found.values())

    def _named(self, block: Value) -> Iterator[tuple[Answer, Value]]:
        """Those that name their own quantity, then those under a heading."""
        if isinstance(block, Map):
            headed: list[Entry] = []
            for name, value in _rejoined(entries_of(block), self._elements.index):
                if name.text.casefold() not in QUANTITIES and (it := self.names.asked(name.text)):
                    yield Answer(*it, 0.0, name.line), value
                else:
                    headed.append(Entry(name, value))
            block = Map([*headed], block.line)
        for key, table in self._fields.keys(block, "answers", list(QUANTITIES)).items():
            rows = self._fields.entries(table, f"the {key} under answers", "of labels to values")
            for name, value in _rejoined(rows, self._elements.index):
                if blank := self._under(QUANTITIES[key], name):
                    yield blank, value

    def _under(self, quantity: str, name: Scalar) -> Answer | None:
        labels = self._elements if quantity in ("force", "stress") else self._nodes
        if name.text not in labels.index and (asked := self.names.asked(name.text, quantity)):
            return Answer(*asked, 0.0, name.line)
        index = labels.find(name, "an answer", self._fields.problems)
        return Answer(quantity, labels.labels[index], None, 0.0, name.line) if index >= 0 else None

    def _components(self, blank: Answer, value: Value) -> Iterator[Answer]:
        what = _what(blank)
        if blank.quantity in ("force", "stress"):
            words = scalar_items(value) or []
            if len(words) == 2 and words[1].text.isalpha():  # [22.5, T]
                value = Scalar(" ".join(word.text for word in words), value.line)
            yield self._valued(blank, value, what)
        elif isinstance(value, Map) and blank.axis is None:
            names = component_names(blank.quantity, self._dimension)
            value = Map([*_rejoined(entries_of(value))], value.line)
            for name, item in self._fields.keys(value, what, names).items():
                own = blank._replace(axis=names.index(name), line=item.line)
                yield self._valued(own, item, f"{name} of {what}")
        elif (axis := self._axis(blank, value)) is not None:
            yield self._valued(blank._replace(axis=axis), value, what)
        elif (items := scalar_items(value)) and any(self._worded(blank, it).sign for it in items):
            for at, item in enumerate(items):
                axis = self._worded(blank, item).axis
                yield self._valued(blank._replace(axis=at if axis is None else axis), item, what)
        else:
            numbers = self._fields.vector(value, self._field(blank), what, [self._dimension])
            yield from (blank._replace(axis=at, value=it) for at, it in enumerate(numbers))

    def _axis(self, blank: Answer, value: Value) -> int | None:
        """Of one number at a node: by its name, its words, or the one way that a roller holds."""
        if blank.axis is not None or not isinstance(value, Scalar):
            return blank.axis
        if (axis := self._worded(blank, value).axis) is not None:
            return axis
        node, supports = self._nodes.index[blank.label], self._supports
        bound = supports.held[node] | (supports.springs[node] != 0)
        is_inclined = supports.is_inclined(node)
        is_plain = blank.quantity == "reaction" and bound.sum() == 1 and not is_inclined
        return int(bound.argmax()) if is_plain else None

    def _worded(self, blank: Answer, value: Scalar) -> Worded:
        is_axial = blank.quantity in ("force", "stress")
        return with_sense(value.text) if is_axial else with_way(value.text, self._dimension)

    def _valued(self, blank: Answer, value: Value, what: str) -> Answer:
        """Its value is NaN if it cannot be read."""
        if not isinstance(value, Scalar):
            return blank._replace(value=self._fields.number(value, self._field(blank), what))
        worded, start = self._worded(blank, value), f"{what} is {quoted(value.text)}"
        if (blank.axis or 0) >= self._dimension or worded.axis not in (None, blank.axis):
            way = AXES[min(blank.axis or 0, self._dimension - 1)]
            return blank._replace(value=self._fault(f"{start}, not along {way}", value.line))
        if worded.sign > 0 and worded.is_negative:
            doubt = f"{start}, where the sign and the word disagree; keep one"
            return blank._replace(value=self._fault(doubt, value.line))
        if worded.sign and worded.is_negative:
            note = f"{start}; the minus and the {worded.word} are taken to say the same thing"
            self._fields.problems.warn(note, value.line)
        number = self._fields.number(value._replace(text=worded.size), self._field(blank), what)
        is_reversed = worded.sign < 0 and not worded.is_negative
        return blank._replace(value=-number if is_reversed else number)

    def _field(self, blank: Answer) -> str:
        is_times_ea = blank.quantity == "displacement" and self._has_constant_ea
        return "moment" if is_times_ea else blank.field

    def _fault(self, message: str, line: int) -> float:
        self._fields.problems.add(message, line)
        return float("nan")


def _what(answer: Answer) -> str:
    noun = "element" if answer.quantity in ("force", "stress") else "node"
    return f"the answer for the {answer.quantity} of {noun} {answer.label}"


def _rejoined(entries: Iterable[Entry], labels: Container[str] = ()) -> list[Entry]:
    """In braces, the comma of `AB: 22,5` or `AB: 22.5, T` starts an entry with no value."""
    found: list[Entry] = []
    for key, value in entries:
        last = found[-1].value if found else None
        is_stray = is_blank(value) and key.text not in labels
        if is_stray and isinstance(last, Scalar) and last.line == key.line > 0:
            is_digits = last.text[-1:].isdigit() and key.text[:1].isdigit()
            if is_digits or with_sense(f"1 {key.text}").sign:
                text = f"{last.text},{'' if is_digits else ' '}{key.text}"
                found[-1] = found[-1]._replace(value=last._replace(text=text))
                continue
        found.append(Entry(key, value))
    return found
