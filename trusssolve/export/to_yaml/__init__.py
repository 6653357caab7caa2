"""A model as a YAML deck that a person would be glad to edit."""

from collections.abc import Iterator

from trusssolve.errors import DeckError
from trusssolve.export import Converted
from trusssolve.export.to_yaml.actions import actions_block, heated_springs, other_weight
from trusssolve.export.to_yaml.assessment import answers_block, grading_block, limits_entry
from trusssolve.export.to_yaml.extensions import (
    analysis_entry,
    eigen_step_warnings,
    how_solved,
    moving_load_block,
    node_blocks,
    shared_strain,
    with_first_yield,
)
from trusssolve.export.to_yaml.numbers import Numbers, is_from_inp, units_entry
from trusssolve.export.to_yaml.properties import Library, library_of
from trusssolve.export.to_yaml.sizing import with_sizing
from trusssolve.export.to_yaml.supports import supports_block
from trusssolve.export.to_yaml.syntax import (
    Block,
    can_be_key,
    flow_mapping,
    lines_of,
    scalar,
    title_scalar,
)
from trusssolve.model import DEFAULT_CASE, LoadCase, Model, Supports, case_names
from trusssolve.support.wording import quoted

_INP_UNITS = "# The numbers are in the INP deck's own consistent units; name them like `units: SI`."
_UNNAMED_STEP = "Step-1"


def to_yaml(model: Model) -> Converted:
    """The deck that reads back as this model, and a warning for whatever it says another way."""
    if model.grading.vary:
        from trusssolve.export.to_yaml.as_typed import as_typed

        if text := as_typed(model):
            return Converted(text, [])
    _check_labels(model)
    model, numbers = with_first_yield(model), Numbers(model)
    library = library_of(model, numbers)
    library, sizing = with_sizing(model.sizing, library, numbers)
    deck = {
        "analysis": analysis_entry(shared_strain(model)),
        **library.blocks,
        "nodes": dict(zip(model.nodes, numbers.vectors(model.coordinates, "length"), strict=True)),
        "elements": _elements(model, library),
        **node_blocks(model, numbers),
        **_supports_and_cases(model, numbers),
        "combinations": _combinations(model, numbers),
        "moving_load": moving_load_block(model, numbers),
        "limits": limits_entry(model.limits, numbers),
        "sizing": sizing,
        "grading": grading_block(model.grading, numbers),
        "allow": f"[{', '.join(model.source.allowed)}]" if model.source.allowed else "",
    }
    lines = [*_preamble(model), *lines_of(deck)]
    return Converted("\n".join(lines) + "\n", list(_warnings(model, library)))


def _check_labels(model: Model) -> None:
    for label in (*model.nodes, *model.elements, *model.rigid, *case_names(model)):
        if not can_be_key(label):
            message = f"a YAML deck cannot have the label {quoted(label)}; rename it"
            raise DeckError(model.source.problem(message))


def _preamble(model: Model) -> Iterator[str]:
    if model.title:
        yield f"title: {title_scalar(model.title)}"
    if model.units:
        assumed = " and ".join(model.source.assumed_units)
        remark = f"  # check the {assumed}: the first deck named none" if assumed else ""
        yield f"units: {units_entry(model.units)}{remark}"
    elif is_from_inp(model):
        yield _INP_UNITS


def _elements(model: Model, library: Library) -> Block:
    nodes = [scalar(label) for label in model.nodes]
    ends = (f"[{nodes[i]}, {nodes[j]}]" for i, j in model.connectivity.tolist())
    return {
        label: f"{{nodes: {pair}, {own}}}" if own else pair
        for label, pair, own in zip(model.elements, ends, library.by_element, strict=True)
    }


def _supports_and_cases(model: Model, numbers: Numbers) -> Block:
    usual = model.cases[0].supports
    supports = {"supports": supports_block(model, usual, numbers)}
    if _has_one_unnamed_case(model):
        return {**supports, **_case(model, model.cases[0], usual, numbers)}
    cases = {case.name: _case(model, case, usual, numbers) or "{}" for case in model.cases}
    return {**supports, "cases": cases}


def _has_one_unnamed_case(model: Model) -> bool:
    names = [case.name for case in model.cases]
    is_lone_step = is_from_inp(model) and case_names(model) == [_UNNAMED_STEP]
    return names == [DEFAULT_CASE] or is_lone_step


def _case(model: Model, case: LoadCase, usual: Supports, numbers: Numbers) -> Block:
    block = {
        **how_solved(model, case),
        **actions_block(model, case, numbers),
        "answers": answers_block(case.answers, numbers),
    }
    if not case.supports.same_as(usual):
        block = {"supports": supports_block(model, case.supports, numbers) or "{}", **block}
    return {key: value for key, value in block.items() if value}


def _combinations(model: Model, numbers: Numbers) -> Block:
    return {
        name: flow_mapping({case: numbers.one(factor) for case, factor in factors.items()})
        for name, factors in model.combinations.items()
    }


def _warnings(model: Model, library: Library) -> Iterator[str]:
    if model.parameters:
        yield "the parameters are written as their values"
    if model.grading.vary:
        yield "vary is left out, as no parameters remain; to keep it, convert the whole key"
    if library.loses_names:
        yield "some names of materials or sections are left out; every element keeps its properties"
    if any(heated_springs(model, case).any() for case in model.cases):
        yield "a spring has no alpha in a YAML deck, so its expansion is written as misfit"
    if any(other_weight(model, case).any() for case in model.cases):
        yield "a YAML deck has one gravity for bars and masses; the difference is written as loads"
    yield from eigen_step_warnings(model)
    if model.unread_answers:
        yield "the answers that could not be read are left out"
