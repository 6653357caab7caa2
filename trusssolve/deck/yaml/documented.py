"""From a tree in the documented form to a model, block by block."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from trusssolve.deck.expressions.scope import Scope
from trusssolve.deck.options import ReadOptions
from trusssolve.deck.problems import Problems
from trusssolve.deck.slips import with_slips
from trusssolve.deck.validate import validated
from trusssolve.deck.yaml.cases import CASE_KEYS, read_cases, read_combinations, with_weighed_masses
from trusssolve.deck.yaml.elements import Elements, read_elements
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.labels import Labels
from trusssolve.deck.yaml.library import Library
from trusssolve.deck.yaml.nodes import read_nodes
from trusssolve.deck.yaml.parse import entries_of
from trusssolve.deck.yaml.preamble import read_parameters, read_units
from trusssolve.deck.yaml.slips import as_typed, read_allowed
from trusssolve.deck.yaml.tree import Map, Value, is_blank
from trusssolve.model import Array, Grading, Limits, Model
from trusssolve.units import Units

_NODE_BLOCKS = ("rigid", "equations", "masses")
DECK_KEYS = (
    *("title", "units", "parameters", "materials", "sections", "defaults"),
    *("nodes", "elements", "members", *CASE_KEYS, "cases", "combinations", "limits", "grading"),
    *("allow", "sizing", "moving_load", *_NODE_BLOCKS),
)


def read_documented(tree: Value, problems: Problems, options: ReadOptions) -> Model:
    fields = Fields(Scope(Units(), {}, options.arithmetic), problems)
    deck = _top_level(fields, tree)
    units = read_units(fields, deck.get("units")) or options.units
    fields = Fields(read_parameters(fields, deck.get("parameters"), units, options), problems)
    library = Library(fields, deck)
    nodes, coordinates = read_nodes(fields, deck.get("nodes"))
    elements = read_elements(fields, deck.get("elements"), nodes, library)
    dimension = coordinates.shape[1]
    for_answers = (
        Fields(fields.scope, Problems(problems.source)) if options.is_submission else fields
    )
    cases = read_cases(fields, for_answers, deck, nodes, elements, coordinates)
    names, size = [case.name for case in cases], len(nodes) + len(elements.labels)
    grading = Grading()
    if "grading" in deck and not options.is_submission:
        from trusssolve.deck.yaml.assessment import read_grading

        grading = read_grading(fields, deck, nodes, elements.labels, dimension)
    lines = {"node": nodes.lines, "element": elements.labels.lines} | elements.lines
    extras, extra_lines = _read_extras(fields, deck, nodes, elements, library, dimension)
    if extras.get("masses") is not None:
        cases = tuple(map(with_weighed_masses, cases))
    model = Model(
        nodes=nodes.labels,
        coordinates=coordinates,
        elements=elements.labels.labels,
        connectivity=elements.connectivity,
        **elements.properties,  # type: ignore[arg-type]
        has_constant_ea=elements.has_constant_ea,
        **extras,
        cases=cases,
        combinations=read_combinations(fields, deck.get("combinations"), names, size),
        title=" ".join(fields.text(deck["title"], "the title").split()) if "title" in deck else "",
        units=units,
        parameters=fields.scope.values,
        limits=_read_limits(fields, deck.get("limits"), dimension),
        own_limits=elements.limits,
        grading=grading,
        unread_answers=for_answers.problems.in_order() if options.is_submission else (),
        source=problems.source._replace(
            lines=lines | extra_lines,
            names=library.names,
            shapes=tuple(map(dict, library.shapes)),
            definitions=fields.scope.definitions,
            named_by=elements.named_by,
            has_shared_loads=any("member_loads" in case.lines for case in cases),
            allowed=read_allowed(fields, deck.get("allow")),
            typed_units=tuple(filter(None, fields.scope.typed_units)),
            has_unlabelled_elements=elements.are_unlabelled,
        ),
    )
    if for_answers is not fields:
        problems.warnings += for_answers.problems.warnings
    _warn_of_idle_input(fields, library, options)
    return with_slips(validated(model, problems), as_typed(fields, deck, library))


def _read_extras(
    fields: Fields,
    deck: Mapping[str, Value],
    nodes: Labels,
    elements: Elements,
    library: Library,
    dimension: int,
) -> tuple[dict[str, Any], dict[str, Array]]:
    """The model's fields that most decks leave out, and their lines."""
    parts: dict[str, Any] = {}
    lines: dict[str, Array] = {}
    if deck.keys() & _NODE_BLOCKS:
        from trusssolve.deck.yaml.constraints import read_node_blocks

        parts, lines = read_node_blocks(fields, deck, nodes, dimension)
    if elements.laws:
        from trusssolve.deck.yaml.laws import read_laws

        parts |= read_laws(fields, elements, library.curves)
    if "moving_load" in deck and fields.arithmetic.dtype is not object:  # it has no symbols
        from trusssolve.deck.yaml.moving_load import read_moving_load

        parts["moving_load"] = read_moving_load(fields, deck["moving_load"], nodes, dimension)
    if "sizing" in deck:
        from trusssolve.deck.yaml.sizing import read_sizing

        parts["sizing"] = read_sizing(fields, deck["sizing"], library)
    if isinstance(block := deck.get("combinations"), Map):
        lines["combinations"] = np.array([key.line for key, _ in entries_of(block)])
    return parts, lines


def _read_limits(fields: Fields, block: Value | None, dimension: int) -> Limits:
    if block is None:
        return Limits()
    from trusssolve.deck.yaml.limits import read_limits

    return read_limits(fields, block, dimension)


def _top_level(fields: Fields, tree: Value) -> dict[str, Value]:
    problems = fields.problems
    if not isinstance(tree, Map):
        state = "empty" if is_blank(tree) else "not a mapping with nodes and elements"
        problems.fail(
            f"the deck is {state}; `trusssolve example balcony` prints one to start from", tree.line
        )
    deck = fields.keys(tree, "the deck", DECK_KEYS)
    if "members" in deck:
        if "elements" in deck:
            problems.add("the deck has both elements and members; keep one", deck["members"].line)
        deck["elements"] = deck["members"]
    misspelt = len(problems)
    for key, example in (("nodes", "[0, 0]"), ("elements", "[1, 2]")):
        block = deck.get(key)
        if block is not None and not is_blank(block) and block[0]:
            continue
        if key == "elements" and deck.keys() & _NODE_BLOCKS:
            deck[key] = Map([], block.line if block else 0)  # `validated` judges if that will do
        elif not misspelt:
            problems.add(
                f"the deck has no {key}; list them under `{key}:`, like `1: {example}`",
                block.line if block else 0,
            )
    return deck


def _warn_of_idle_input(fields: Fields, library: Library, options: ReadOptions) -> None:
    problems = fields.problems
    for what, line in library.unused.items():
        problems.warn(f"no element uses {what}; name it under defaults or in an element", line)
    for name in options.parameters.keys() - fields.scope.used:
        problems.warn(f"parameter {name} is set, but nothing in the deck uses it")
    if fields.scope.converts_temperature and fields.scope.has_bare_temperature:
        problems.warn(
            f"some temperatures or alphas have a unit and some do not; bare ones are read in "
            f"{fields.scope.units.temperature}, so give each its unit if you meant another"
        )
