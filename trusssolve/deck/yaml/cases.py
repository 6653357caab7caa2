"""Load cases and their combinations."""

from collections.abc import Mapping

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.expressions.arithmetic import Number
from trusssolve.deck.validate import check_case_count
from trusssolve.deck.yaml.elements import Elements
from trusssolve.deck.yaml.fields import COMMA_ADVICE, Fields
from trusssolve.deck.yaml.forces import Place
from trusssolve.deck.yaml.labels import Labels
from trusssolve.deck.yaml.loads import read_actions
from trusssolve.deck.yaml.supports import read_supports
from trusssolve.deck.yaml.tree import Map, Value, is_blank
from trusssolve.model import ACTIONS, DEFAULT_CASE, Array, LoadCase
from trusssolve.support.wording import way_out

ACTION_KEYS = (*ACTIONS, "member_loads")
CASE_KEYS = (*ACTION_KEYS, "supports", "answers", "analysis")


def read_cases(
    fields: Fields,
    for_answers: Fields,
    deck: Mapping[str, Value],
    nodes: Labels,
    elements: Elements,
    coordinates: Array,
) -> tuple[LoadCase, ...]:
    place, dimension = Place(nodes, coordinates), coordinates.shape[1]
    usual = read_supports(fields, deck.get("supports"), nodes, dimension)

    def case(name: str, keys: Mapping[str, Value]) -> LoadCase:
        supports = usual
        if keys is not deck and "supports" in keys:
            supports = read_supports(fields, keys["supports"], nodes, dimension)
        found = read_actions(fields, keys, name, supports, place, elements)
        if "answers" not in keys:
            return found
        from trusssolve.deck.yaml.answers import AnswerReader

        reader = AnswerReader(for_answers, elements.labels, supports, elements.has_constant_ea)
        return found._replace(answers=reader.read(keys["answers"]))

    blocks = _case_blocks(fields, deck, len(nodes) + len(elements.labels))
    if blocks and "answers" in deck:
        _share_answers(for_answers, deck["answers"], blocks)
    cases = tuple(map(case, blocks, blocks.values())) or (case(DEFAULT_CASE, deck),)
    if not any("analysis" in keys or "after" in keys for keys in (deck, *blocks.values())):
        return cases
    from trusssolve.deck.yaml.analysis import with_analyses

    return tuple(with_analyses(fields, cases, blocks, deck))


def _case_blocks(
    fields: Fields, deck: Mapping[str, Value], model_size: int
) -> dict[str, dict[str, Value]]:
    """The keys of each case that the deck names."""
    named = fields.named(deck.get("cases"), "case", "of names to loads, like `wind: {loads: ...}`")
    if not named:
        return {}
    check_case_count(len(named), model_size, fields.problems)
    for key in ACTION_KEYS:
        if key in deck:
            fields.problems.add(outside_cases(key), deck[key].line)
    allowed = (*CASE_KEYS, "after")
    return {name: fields.keys(named[name].value, f"case {name}", allowed) for name in named}


def outside_cases(what: str) -> str:
    return f"the deck has cases, so {what} must stand inside a case, not at the top level"


def _share_answers(fields: Fields, block: Value, cases: Mapping[str, dict[str, Value]]) -> None:
    from trusssolve.deck.yaml.answer_places import answers_by_case

    for name, answers in answers_by_case(fields, block, list(cases)).items():
        own = cases[name].setdefault("answers", answers)
        if own is not answers:
            both = (fields.entries(it, "answers", "of results") for it in (own, answers))
            cases[name]["answers"] = Map([entry for it in both for entry in it], own.line)


def with_weighed_masses(case: LoadCase) -> LoadCase:
    """The case's gravity pulls on the nodes' own masses too."""
    if case.gravity is None or not len(case.gravity):
        return case
    return case._replace(mass_gravity=np.broadcast_to(case.gravity[0], case.loads.shape))


def read_combinations(
    fields: Fields, block: Value | None, cases: list[str], model_size: int
) -> dict[str, dict[str, Number]]:
    combinations: dict[str, dict[str, Number]] = {}
    form = "of names to factors, like `design: {dead: 1.2, live: 1.6}`"
    named = fields.named(block, "combination", form)
    check_case_count(len(cases) + len(named), model_size, fields.problems)
    for name, (key, value) in named.items():
        what = f"combination {name}"
        factors = combinations[name] = {}
        if name in cases:
            fields.problems.add(f"{what} has the name of a case; rename one", key.line)
        before = len(fields.problems)
        terms = fields.entries(value, what, "of cases to factors, like {dead: 1.2}")
        listed_cases = {case.text for case, _ in terms}
        for case, factor in terms:
            if case.text in factors:
                fields.problems.add(f"{what} names case {case.text} twice; keep one", case.line)
            elif case.text not in cases and case.text in named:
                message = f"{what} names combination {case.text}; list that one's cases instead"
                fields.problems.add(message, case.line)
            elif case.text not in cases:
                hint = (
                    f"; has ,{case.text} {COMMA_ADVICE}"
                    if is_blank(factor) and case.text.isdigit()
                    else way_out(case.text, cases, "cases", taken=listed_cases)
                )
                fields.problems.add(
                    f"{what} names case {case.text}, which is not defined{hint}", case.line
                )
            else:
                number = fields.number(factor, "number", f"the factor of {case.text} in {what}")
                if abs(fields.arithmetic.approximate(number)) > bounds.LARGEST:
                    fields.problems.add(
                        f"a factor of {what} is beyond {bounds.LARGEST:g}", case.line
                    )
                factors[case.text] = number
        if not factors and len(fields.problems) == before:
            fields.problems.add(f"{what} is empty; name its cases and their factors", key.line)
    return combinations
