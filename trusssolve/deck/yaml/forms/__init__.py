"""Turn the forms that people write unprompted into the documented one.

A form is read only if it has one meaning. Whatever is not known here passes through as it is, for
the readers to accept or refuse, and every value keeps its line.
"""

import re

from trusssolve.deck.options import ReadOptions
from trusssolve.deck.problems import Problems
from trusssolve.deck.yaml.forms.cases import (
    gather_cases,
    plain_case,
    plain_cases,
    plain_combinations,
    refuse_outside_cases,
)
from trusssolve.deck.yaml.forms.columns import with_columns
from trusssolve.deck.yaml.forms.kinds import sort_loads
from trusssolve.deck.yaml.forms.loads import vectors_by_node
from trusssolve.deck.yaml.forms.members import ends_named, plain_members
from trusssolve.deck.yaml.forms.nodes import plain_nodes
from trusssolve.deck.yaml.forms.outcome import check_lengths, in_brief
from trusssolve.deck.yaml.forms.properties import plain_library
from trusssolve.deck.yaml.forms.reading import Reading, Record, block_of
from trusssolve.deck.yaml.forms.runs import node_runs
from trusssolve.deck.yaml.forms.supports import by_node, gather_supports
from trusssolve.deck.yaml.forms.units import plain_units
from trusssolve.deck.yaml.forms.values import (
    cells,
    entries,
    items,
    list_of,
    map_of,
    shown,
    spaced_rows,
    text_of,
)
from trusssolve.deck.yaml.forms.vocabulary import DECK, LOAD, SKIPPED, TRUSS, fold, look_up
from trusssolve.deck.yaml.implied_units import Reader
from trusssolve.deck.yaml.tree import Entry, List, Map, Scalar, Value
from trusssolve.errors import DeckError
from trusssolve.model import Model
from trusssolve.support.wording import closest, counted, listed, quoted


def read_forms(read: Reader, tree: Map, problems: Problems, options: ReadOptions) -> Model:
    """`read` takes the documented form."""
    reading = Reading(problems)
    try:
        model = read(normalise(tree, reading), problems, options)
    except DeckError as error:
        raise in_brief(error) from None
    check_lengths(model, reading.from_members["length"], problems.source, options)
    return model


def normalise(tree: Map, reading: Reading) -> Map:
    """A new tree in the documented form. Faults and notes go to the reading's problems."""
    deck = reading.record(block_of(_unwrapped(reading, tree), tree.line), DECK, "the deck")
    _refuse_if_far(deck, reading.problems)
    _preamble(reading, deck)
    for word in deck.keys() & {"nodes", "elements", "loads"}:
        deck[word] = spaced_rows(deck[word])
    plain_library(reading, deck)
    _structure(reading, deck)
    gather_supports(reading, deck)
    sort_loads(reading, deck)
    _add_from_nodes(reading, deck)
    gather_cases(deck)
    plain_case(reading, deck)
    _add_from_members(reading, deck)
    if "cases" in deck:
        deck["cases"] = plain_cases(reading, deck["cases"])
    if entries(deck.get("cases")):
        refuse_outside_cases(reading, deck)
    if "combinations" in deck:
        cases = {name.text for name, _ in entries(deck.get("cases"))}
        deck["combinations"] = plain_combinations(reading, deck["combinations"], cases)
    reading.note_skipped()
    return deck.as_map()


def _unwrapped(reading: Reading, block: Value, *, is_metadata: bool = False) -> list[Entry]:
    """The top-level entries, with those inside `truss:` and `metadata:` among them."""
    found: list[Entry] = []
    for key, value in entries(block):
        word = look_up(key.text, DECK)[0]
        if word in ("wrapper", "metadata") and isinstance(value, Map):
            found += _unwrapped(reading, value, is_metadata=word == "metadata")
        elif word == "wrapper" and isinstance(value, Scalar):
            found.append(Entry(key._replace(text="description"), value))
        elif is_metadata and isinstance(value, Scalar) and word in ("", "type", SKIPPED):
            reading.skip(key)
        else:
            found.append(Entry(key, value))
    return found


def _refuse_if_far(deck: Record, problems: Problems) -> None:
    unknown = [key.text for key, _ in deck.rest]
    is_near = any(closest(key, ("nodes", "elements", "members")) for key in unknown[:100])
    missing = [word for word in ("nodes", "elements") if word not in deck]
    if missing and not is_near and len(unknown) >= (1 if len(missing) == 2 else 3):
        problems.fail(
            f"this is far from a deck: it has no {listed(missing, 'or')}, but "
            f"{listed([quoted(key) for key in unknown[:100]], most=4)}; "
            "`trusssolve example balcony` prints one to start from",
            deck.line,
        )


def _preamble(reading: Reading, deck: Record) -> None:
    deck.refuse("wrapper", "metadata")
    titles = [word for word in ("title", "name", "description") if word in deck]
    for word in titles[1:]:
        reading.skip(deck.typed[word])
        del deck[word]
    if titles:
        deck["title"] = deck.pop(titles[0])
    reading.drop_kind(deck, TRUSS, "only a pin-jointed truss can be solved")
    reading.parameters = {name.text for name, _ in entries(deck.get("parameters"))}
    loose = [word for word in ("length_unit", "force_unit") if word in deck]
    if loose and "units" not in deck:
        line = deck[loose[0]].line
        deck["units"] = map_of({word.removesuffix("_unit"): deck.pop(word) for word in loose}, line)
    if (system := deck.pop("system", None)) and isinstance(units := deck.get("units"), Map):
        deck["units"] = map_of({"system": system}, units.line, entries(units))
    elif system and deck.setdefault("units", system) is not system:
        reading.problems.add("the deck has both a unit system and units; keep one", system.line)
    if "units" in deck:
        deck["units"] = plain_units(reading, deck["units"])


def _structure(reading: Reading, deck: Record) -> None:
    stated = deck.pop("dimension", None)
    found = re.fullmatch(r"([123])d?", fold(text_of(stated)))
    reading.dimension = int(found[1]) if found else 0
    if "nodes" in deck:
        deck["nodes"] = node_runs(deck["nodes"], reading.dimension)
        ends: set[str] = set()
        if isinstance(deck["nodes"], List) and not _has_ids(deck["nodes"]):
            ends = ends_named(deck["elements"]) if "elements" in deck else ends
            if not found and all(cells(row) for row in items(deck["nodes"])):
                reading.dimension = _dimension_of_loads(reading, deck)
        deck["nodes"] = reading.points = plain_nodes(reading, deck["nodes"], ends)
    if stated and not (found and int(found[1]) == reading.dimension):
        has = counted(reading.dimension, "coordinate")
        message = f"the dimension is {shown(stated)}, but the nodes have {has}; make them agree"
        reading.problems.add(message, stated.line)
    reading.dimension = reading.dimension or 2
    if (freedoms := deck.pop("freedoms", None)) and text_of(freedoms) != str(reading.dimension):
        message = (
            f"{deck.typed['freedoms'].text} is {shown(freedoms)}, but a pinned node in "
            f"{reading.dimension}D has {counted(reading.dimension, 'freedom')}; leave it out"
        )
        reading.problems.add(message, freedoms.line)
    if "elements" in deck:
        deck["elements"] = plain_members(reading, deck["elements"])
        deck["elements"] = with_columns(reading, deck["elements"])


def _has_ids(nodes: List) -> bool:
    first = items(nodes._replace(items=nodes.items[:1]))
    return any(key.text == "id" for node in first for key, _ in entries(node))


def _dimension_of_loads(reading: Reading, deck: Record) -> int:
    """The number of components that every load has, or 0."""
    loads = vectors_by_node(reading, deck["loads"], LOAD) if "loads" in deck else None
    sizes = {len(cells(load)) for _, load in loads or ()} - {0}
    keys = {LOAD.get(fold(key.text)) for _, load in loads or () for key, _ in entries(load)}
    sizes |= {3} if "fz" in keys else set()
    supports = by_node(reading, deck["supports"]) if "supports" in deck else None
    sizes |= {2 for _, support in supports or () if text_of(support) == "roller"}
    return sizes.pop() if len(sizes) == 1 else 0


def _add_from_nodes(reading: Reading, deck: Record) -> None:
    """Put the supports and loads that nodes carry with the others."""
    for word, own in reading.from_nodes.items():
        block = deck.get(f"{word}s", Map([], own[0].key.line))
        others = (
            by_node(reading, block) if word == "support" else vectors_by_node(reading, block, LOAD)
        )
        if others is None:
            message = f"some nodes have their own {word}, so {word}s must name the node of each"
            reading.problems.add(message, block.line)
        elif word == "support":
            deck["supports"] = block_of([*own, *others], block.line)
        else:
            records = (
                map_of({"node": node, "force": load}, node.line) for node, load in [*own, *others]
            )
            deck["loads"] = list_of(records, block.line)


def _add_from_members(reading: Reading, deck: Record) -> None:
    for word in ("temperature", "misfit"):
        if own := reading.from_members[word]:
            others = deck.get(word, Map([], own[0].key.line))
            if not isinstance(others, Map):
                message = f"some elements have their own {word}, so {word} must name each other one"
                reading.problems.add(message, others.line)
            deck[word] = block_of([*own, *entries(others)], others.line)
