"""Answers that come without a truss. They use the key's labels and axes, and its units if bare."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trusssolve.deck import format_of
from trusssolve.deck.expressions.arithmetic import Arithmetic
from trusssolve.deck.expressions.scope import Scope
from trusssolve.deck.files import decode
from trusssolve.deck.options import ReadOptions
from trusssolve.deck.problems import Problems
from trusssolve.deck.yaml.answer_places import HEADINGS, answers_by_case
from trusssolve.deck.yaml.answers import AnswerReader
from trusssolve.deck.yaml.data import tree_of
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.forms.cases import plain_answers
from trusssolve.deck.yaml.forms.reading import Reading
from trusssolve.deck.yaml.forms.units import plain_units
from trusssolve.deck.yaml.forms.values import entries
from trusssolve.deck.yaml.forms.vocabulary import ANSWERS, DECK, fold, look_up
from trusssolve.deck.yaml.labels import ElementLabels, Labels
from trusssolve.deck.yaml.parse import parse
from trusssolve.deck.yaml.preamble import read_parameters, read_units
from trusssolve.deck.yaml.tree import Entry, Map, ParseError, Value
from trusssolve.errors import DeckError, Problem
from trusssolve.model import Answer, Model, Source
from trusssolve.units import FIELDS, SYSTEMS, UNITS, Units, parse_unit

_MOST_BAD_LINES = 10


class Numbers(NamedTuple):
    """As they were typed: what they mean depends on the key."""

    answers: Map
    preamble: Mapping[str, Value] = {}  # the deck's own `units` and `parameters`
    unread: tuple[Problem, ...] = ()
    asked: Mapping[str, tuple[Answer, ...]] | None = None  # by case; only a form says

    @property
    def is_empty(self) -> bool:
        return not self.answers.entries


class Offered(NamedTuple):
    by_case: Mapping[str, tuple[Answer, ...]]  # in the key's consistent units
    unread: tuple[Problem, ...]
    notes: list[str]


def numbers_in(data: bytes, name: str) -> Numbers | None:
    """None unless the deck has answers and no truss."""
    text = decode(data, name)
    if format_of(name, text) == "inp" or not (parsed := _parsed(text)):
        return None
    tree, unread = parsed
    deck = {look_up(key.text, DECK)[0]: value for key, value in entries(tree)}
    if deck.keys() & {"nodes", "elements", "wrapper"}:
        return None
    found = _answers_of(tree)
    for case, block in entries(deck.get("cases")):
        found.append(Entry(case, Map([*_answers_of(block)], block.line)))
    if not any(value[0] for _, value in found):
        return None
    preamble: dict[str, Value] = {
        word: value for word, value in deck.items() if word in {"units", "parameters"}
    }
    return Numbers(Map([*found], tree.line), preamble, unread)


def _answers_of(block: Value) -> list[Entry]:
    """Those under `answers` or a heading like it, and any `forces` or the like beside it."""
    found: list[Entry] = []
    for key, value in entries(block):
        if fold(key.text) in HEADINGS:
            found += entries(value)
        elif fold(key.text) in ANSWERS:
            found.append(Entry(key, value))
    return found


def _parsed(text: str) -> tuple[Value, tuple[Problem, ...]] | None:
    """With its slips of form mended, and without the lines that still do not parse."""
    from trusssolve.grading.reading.mending import parsable

    with suppress(ParseError):
        return parse(text), ()
    if re.search(r"^\W*(?:nodes|joints|elements|members)\b", text, re.M | re.I):
        return None
    found = parsable(text, _MOST_BAD_LINES)
    return found and (parse(found[0]), found[1])


def offered(numbers: Numbers, key: Model) -> Offered:
    problems = Problems(Source())
    fields = _fields(numbers, key, problems)
    by_case = {}
    with suppress(DeckError):  # too many problems, of which the first are kept
        blocks: Mapping[str, Value] = {case.text: own for case, own in entries(numbers.answers)}
        if not numbers.asked:  # a form's are sorted by case already
            block = plain_answers(Reading(problems), numbers.answers)
            blocks = answers_by_case(fields, block, [case.name for case in key.cases])
        for case in (case for case in key.cases if case.name in blocks):
            answers = reader_for(key, case.name, fields).read(blocks[case.name])
            by_case[case.name] = tuple(_converted(it, fields.scope.units, key) for it in answers)
    return Offered(by_case, (*numbers.unread, *problems.in_order()), problems.warnings)


def with_answers(model: Model, numbers: Numbers, file: str) -> Model:
    """From a file beside the deck, so in the model's own labels. Its lines are not the deck's."""
    by_case, unread, _ = offered(numbers, model)
    cases = tuple(
        case._replace(answers=tuple(it._replace(line=0) for it in by_case.get(case.name, ())))
        for case in model.cases
    )
    unread = tuple(Problem(str(problem._replace(file=file))) for problem in unread)
    return replace(model, cases=cases, unread_answers=unread)


def reader_for(key: Model, case: str, fields: Fields) -> AnswerReader:
    nodes = Labels("node", list(key.nodes), np.zeros(len(key.nodes)), fields.problems)
    lines = np.zeros(len(key.elements))
    elements = ElementLabels(list(key.elements), lines, fields.problems, nodes, key.connectivity)
    supports = next(own.supports for own in key.cases if own.name == case)
    return AnswerReader(fields, elements, supports, key.has_constant_ea)


def _fields(numbers: Numbers, key: Model, problems: Problems) -> Fields:
    """A key without units gives no way to convert, so any that the answers name are only labels."""
    trial = Fields(Scope(Units(), {}, Arithmetic()), Problems(Source()))
    units = key.units or _units_named(numbers.answers, problems)
    if key.units and "units" in numbers.preamble:
        try:
            own = plain_units(Reading(trial.problems), numbers.preamble["units"])
            units = read_units(trial, _filled(own, key.units)) or units
        except DeckError as error:
            problems.warn(f"{error.problems[0].message} (the problem's own units were used)")
    scope = read_parameters(trial, numbers.preamble.get("parameters"), units, ReadOptions())
    for fault in trial.problems.in_order() if scope.faults else ():
        problems.add(fault.message, fault.line or 0)
    return Fields(scope, problems)


def _filled(units: Value, key: Units) -> Value:
    """`units: {force: N}` is enough for answers that are all forces."""
    if not isinstance(units, Map):
        return units
    named = {name.text.casefold() for name, _ in entries(units)}
    rest = {field: key.name(field) for field in ("length", "force") if field not in named}
    return Map([*entries(units), *entries(tree_of(rest))], units.line)


def _units_named(block: Value, problems: Problems) -> Units:
    words = [word for word in re.findall(r"(?<=[\d ])[A-Za-z]+", _text(block)) if word in UNITS]
    first = {
        field: next((word for word in words if UNITS[word].dimension == FIELDS[field]), "")
        for field in ("length", "force")
    }
    if not any(first.values()):
        return Units()
    problems.warn("the key names no units, so the answers' own were taken to be the key's")
    return Units.of(*(first[field] or SYSTEMS["SI"].name(field) for field in first))


def _text(value: Value) -> str:
    if isinstance(value, Map):
        return " ".join(_text(own) for _, own in entries(value))
    return value[0] if isinstance(value[0], str) else ""


def _converted(answer: Answer, units: Units, key: Model) -> Answer:
    if not key.units:
        return answer
    length, force, *_ = FIELDS[key.measure(answer.field)]
    ratios = (
        parse_unit(a).size / parse_unit(b).size
        for a, b in zip(units[:2], key.units[:2], strict=True)
    )
    per_length, per_force = map(float, ratios)
    return answer._replace(value=answer.value * per_length**length * per_force**force)
