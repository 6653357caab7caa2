"""What every verb starts with: from a path, a mapping or a model, to the cases that are wanted."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from trusssolve.analyses.algebra import ExactSolution
from trusssolve.analyses.statics import solve_statics, with_only
from trusssolve.deck import read_again, read_bytes, read_deck, read_mapping
from trusssolve.deck.files import Stream
from trusssolve.deck.options import ReadOptions, settings_of
from trusssolve.errors import ArgumentError
from trusssolve.model import Model, case_names, snapshot
from trusssolve.solution import Solution
from trusssolve.support.arguments import labels_in
from trusssolve.support.wording import listed, quoted, way_out

File = str | os.PathLike[str]
Deck = File | Mapping[str, Any] | Model | Stream
Labels = str | int | Iterable[str | int] | None
Settings = Mapping[str, float | str] | None


def as_model(deck: Deck | Solution, parameters: Settings = None) -> Model:
    """A model that no caller holds, so that what is made of it can never change."""
    options = ReadOptions(settings_of(parameters))
    match deck:
        case Solution():
            return as_model(_numeric(deck).model, parameters)
        case Model() if options.parameters or deck.is_exact:
            return read_again(deck.source, options)
        case Model():
            return snapshot(deck)
        case Stream(name, data):
            return read_bytes(data, name, options)
        case Mapping():
            return read_mapping(deck, options)
        case str() if "\n" in deck:
            raise ValueError("this is a deck's text; give the path of its file, or a mapping")
        case str() | os.PathLike():
            return read_deck(deck, parameters=parameters)
    raise TypeError(f"a deck must be a path, a mapping or a Model, not {type(deck).__name__}")


def model_and_cases(
    deck: Deck | Solution, case: Labels, parameters: Settings
) -> tuple[Model, Sequence[str]]:
    """With the names of the cases that are wanted. A solution stands for those that it has."""
    names, model = labels_in("case", case), as_model(deck, parameters)
    if isinstance(deck, Solution):
        names = names or tuple(own.name for own in deck.cases)
    return model, names


def opened(deck: Deck | Solution, parameters: Settings) -> Model | Solution:
    """A solution is kept, unless other parameters make it another problem."""
    if isinstance(deck, Solution) and deck.cases and not settings_of(parameters):
        return _numeric(deck)
    return as_model(deck, parameters)


def solved(subject: Model | Solution, cases: Labels, *, allow_mechanisms: bool = False) -> Solution:
    """The named cases and combinations, or all if none is named."""
    names = labels_in("case", cases)
    _check_cases(subject, names)
    if isinstance(subject, Model):
        refuse_eigen_steps(subject, names)
        subject = narrowed(subject, names)
        subject = solve_statics(subject, allow_mechanisms=allow_mechanisms)
    if not names:
        return subject
    return replace(subject, cases=tuple(case for case in subject.cases if case.name in names))


def narrowed(model: Model, names: Sequence[str]) -> Model:
    """The model with only the cases that are needed, so that no other can stand in the way."""
    if not names:
        return model
    _check_cases(model, names)
    return with_only(model, names)


def one_case(subject: Model | Solution, case: str | None) -> tuple[str, tuple[str, ...]]:
    """The named case, or else the first, with a warning that there are others."""
    names = labels_in("case", case)
    if len(names) > 1:
        raise ValueError(f"case must be one name, not {case!r}")
    _check_cases(subject, names)
    hidden = {own.name for own in model_of(subject).cases if own.is_hidden}
    known = _case_names(subject)
    first, *others = names or [name for name in known if name not in hidden] or known[:1]
    warning = f"this is case {first}; --case chooses {listed(others, 'or')}"
    return first, (warning,) if others else ()


def model_of(subject: Model | Solution) -> Model:
    return subject.model if isinstance(subject, Solution) else subject


def refuse_eigen_steps(model: Model, names: Sequence[str]) -> None:
    hidden = [case.name for case in model.cases if case.is_hidden]
    if len(hidden) < len(model.cases) and (asked := [name for name in names if name in hidden]):
        message = f"{asked[0]} is no static step; `modes` gives its frequencies or buckling factors"
        raise ArgumentError(model.source.problem(message))


def _numeric(solution: Solution) -> Solution:
    return solution.numeric if isinstance(solution, ExactSolution) else solution


def _case_names(subject: Model | Solution) -> list[str]:
    if isinstance(subject, Model) or not subject.cases:
        return case_names(model_of(subject))
    return [case.name for case in subject.cases]


def _check_cases(subject: Model | Solution, names: Sequence[str]) -> None:
    for name in names:
        if name not in (known := _case_names(subject)):
            message = f"the deck has no case {quoted(name)}{way_out(name, known, 'cases')}"
            raise ArgumentError(model_of(subject).source.problem(message))
