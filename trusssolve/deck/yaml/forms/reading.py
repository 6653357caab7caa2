"""What is known of a deck so far, and the shapes met everywhere: records and labelled blocks."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from trusssolve.deck.problems import Problems
from trusssolve.deck.yaml.forms.values import (
    as_quantity,
    entries,
    items,
    list_of,
    map_of,
    shown,
    text_of,
    with_unit,
)
from trusssolve.deck.yaml.forms.vocabulary import SKIPPED, Words, fold, look_up
from trusssolve.deck.yaml.tree import Entry, Map, Scalar, Value, is_blank
from trusssolve.support.wording import listed

_SIZES = {"E", "A", "I", "EA", "k", "density", "alpha", "yield", "diameter", "magnitude"}


class Record(dict[str, Value]):
    """A mapping's values under our words. Keys that we do not know are left for the readers."""

    def __init__(self, line: int) -> None:
        self.line = line
        self.rest: list[Entry] = []
        self.typed: dict[str, Scalar] = {}

    def refuse(self, *words: str) -> None:
        """Give keys back as they were typed, for the readers to judge."""
        self.rest += [Entry(self.typed[word], self.pop(word)) for word in words if word in self]

    def as_map(self) -> Map:
        lines = {word: self.typed.get(word, value).line for word, value in self.items()}
        ours = (Entry(Scalar(word, lines[word]), value) for word, value in self.items())
        return Map([*ours, *self.rest], self.line)


class Reading:
    """One pass over one deck."""

    def __init__(self, problems: Problems) -> None:
        self.problems = problems
        self.nodes: set[str] = set()
        self.points: Value | None = None  # the nodes, in the documented form
        self.needed_holds: dict[str, str] = {}  # the one axis by which a roller can be of any use
        self.dimension = 0  # until it is known
        self.parameters: set[str] = set()
        self.names: dict[str, set[str]] = {"material": set(), "section": set()}
        self.carried: dict[tuple[str, str], Record] = {}  # a material's area, a section's modulus
        self.property_units: dict[str, str] = {}
        self.from_nodes: dict[str, list[Entry]] = defaultdict(list)  # supports and loads
        self.from_members: dict[str, list[Entry]] = defaultdict(list)  # heat, misfits, lengths
        self.columns: dict[str, Value] = {}  # a property, given for each member in turn
        self.lacks_only_area = False  # which a number after a member's nodes must then be
        self.skipped: dict[str, int] = {}

    @property
    def axes(self) -> str:
        return "xyz"[: self.dimension]

    def record(self, value: Value, words: Words, what: str) -> Record:
        found = Record(value.line)
        for key, item in entries(value):
            word, unit = look_up(key.text, words)
            item = as_quantity(item) if word in _SIZES else item
            meant = with_unit(item, unit) if unit else item
            if word == SKIPPED:
                self.skip(key)
            elif not word or meant is None:
                found.rest.append(Entry(key, item))
            elif word in found:
                first = found.typed[word].text
                is_same = first.casefold() == key.text.casefold()
                both = f"{word} twice" if is_same else f"both {first} and {key.text}"
                self.problems.add(f"{what} has {both}; keep one", key.line)
            else:
                found[word], found.typed[word] = meant, key
        return found

    def skip(self, key: Scalar) -> None:
        self.skipped.setdefault(key.text, key.line)

    def skip_second_label(self, record: Record, word: str) -> None:
        """A `name` beside an `id`, or a load's `id` beside its node. A second node is a fault."""
        if word in record and (word == "id" or fold(record.typed[word].text) == "id"):
            self.skip(record.typed[word])
            del record[word]
        record.refuse(word)

    def note_skipped(self) -> None:
        if self.skipped:
            message = f"skipped, as no result depends on it: {listed(list(self.skipped))}"
            self.problems.warn(message, min(self.skipped.values()))

    def drop_kind(self, record: Record, kinds: Words, only: str) -> None:
        """Take out a `type` that says what is so anyway, and refuse another."""
        if (kind := record.pop("type", None)) and fold(text_of(kind)) not in kinds:
            self.problems.add(f"the type {shown(kind)} is not supported; {only}", kind.line)

    def unclear(self, what: str, value: Value, meanings: Mapping[str, str]) -> None:
        """Refuse a value, and show how to write each thing that it may mean."""
        ways = listed([f"`{way}` {meaning}" for meaning, way in meanings.items()], "or")
        message = f"{what} is `{shown(value)}`, which has more than one meaning; write {ways}"
        self.problems.add(message, value.line)


def split_label(item: Value, words: Words, word: str) -> tuple[Value | None, Value]:
    """The label that an item of a list carries, as `{id: A, ...}` or `{A: ...}`, and the rest."""
    keys = entries(item)
    if places := [at for at, (key, _) in enumerate(keys) if words.get(fold(key.text)) == word]:
        # `id` comes before `name` as a label, but after `node` as the place of a load.
        at = min(places, key=lambda at: (fold(keys[at].key.text) == "id") != (word == "id"))
        return keys[at].value, Map([*keys[:at], *keys[at + 1 :]], item.line)
    if len(keys) == 1 and words.get(fold(keys[0].key.text)) not in ("nodes", "coordinates"):
        return keys[0]
    return None, item


def labelled(block: Value, words: Words, word: str) -> list[Entry] | None:
    """A mapping's entries, or those that a list of records stands for; None if it is neither."""
    if is_blank(block):
        return []
    if isinstance(block, Map):
        named = entries(block)
        if word != "node" or not named or not all(_names_node(value) for _, value in named):
            return named
        block = list_of((value for _, value in named), block.line)  # `P1: {node: C, fy: -5}`
    found: list[Entry] = []
    for item in items(block):
        label, value = split_label(item, words, word)
        if label is None or isinstance(label, Map):
            return None
        found += [Entry(Scalar(text_of(one), one.line), value) for one in items(label)]
    return found


def _names_node(value: Value) -> bool:
    return any(fold(key.text) in ("node", "joint") for key, _ in entries(value))


def block_of(found: Iterable[Entry], line: int) -> Map:
    return map_of({}, line, found)
