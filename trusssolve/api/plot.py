"""`plot`"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from trusssolve.api.inputs import Deck, Labels, Settings, model_of, one_case, opened, solved
from trusssolve.errors import TrussError, UnstableError, UsageError
from trusssolve.solution import CaseResult, MechanismError, Solution
from trusssolve.support.arguments import labels_in, one_of, whole_number
from trusssolve.support.extras import require_extra
from trusssolve.typeset.numbers import checked_digits

if TYPE_CHECKING:
    from trusssolve.figures.figure import TrussFigure
    from trusssolve.model import Model

_VIEWS = (
    *("model", "forces", "stresses", "deformed", "utilisation", "path"),
    *("modes", "buckling", "free-body", "influence", "problem"),
)


def plot(
    model: Deck | Solution,
    *,
    view: str = "forces",
    case: str | None = None,
    parameters: Settings = None,
    digits: int | None = None,
    allow_mechanisms: bool = False,
    mode: int | None = None,
    mass: str | None = None,
    node: Labels = None,
    element: Labels = None,
    path: Labels = None,
) -> TrussFigure:
    """A matplotlib Figure of the "model", its "forces" or "stresses", or its "deformed" shape.

    "utilisation" shows what `check` finds, and "path" the load path that `capacity` follows.
    "modes" and "buckling" show one `mode`, by default the first, as `modes` finds it.
    "free-body" shows the whole truss, the joint `node`, or the cut that gives an `element`.
    "influence" shows the lines of `element` and `node`, for a load that moves along `path`.
    "problem" is the model as a textbook sets it, with its dimensions.
    An unstable truss is drawn with its mechanism, whatever the view.
    """
    require_extra("plot")
    from trusssolve.figures.problem import problem_view
    from trusssolve.figures.utilisation import utilisation_view
    from trusssolve.figures.views import RESULT_VIEWS, drawn, mechanism_view, model_view

    view, digits = one_of("view", view, _VIEWS), checked_digits(digits)
    nodes, elements = labels_in("node", node), labels_in("element", element)
    if view not in ("free-body", "influence") and (nodes or elements):
        raise UsageError("--node and --element are for --view free-body or influence")
    if view != "influence" and path is not None:
        raise UsageError("--path is for --view influence")
    if view == "free-body" and len(nodes) + bool(elements) > 1:
        raise UsageError("a picture has one free body; give one --node, or else --element")
    subject = opened(model, parameters)
    if view in ("modes", "buckling"):
        return _mode(model_of(subject), view, case, 1 if mode is None else mode, mass, digits)
    if mode is not None or mass is not None:
        raise UsageError("--mode and --mass are for the views modes and buckling")
    name, warnings = one_case(subject, case)
    failure = None
    try:
        if view == "path":
            return _load_path(model_of(subject), name, warnings, digits, allow_mechanisms)
        if view == "influence":
            from trusssolve.api.influence import influence_picture

            return influence_picture(
                model_of(subject), path, elements, nodes, case, digits, allow_mechanisms
            )
        solution = solved(subject, name, allow_mechanisms=allow_mechanisms)
    except MechanismError as error:
        figure = drawn(mechanism_view, error.mechanism, digits=digits)
        figure.warnings, figure.error = warnings + error.mechanism.model.warnings, error
        return figure
    except TrussError as error:
        # The model can be drawn without its E and A, or under a load that it cannot carry.
        if view not in ("model", "problem"):
            raise
        warnings += subject.warnings
        failure = error if isinstance(error, UnstableError) else None
    else:
        warnings += solution.warnings
        if any(own.fixed_in_place for own in model_of(subject).cases):
            subject = solution  # whose model has the settlements that those come to
    if view in ("model", "problem"):
        unsolved = model_view if view == "model" else problem_view
        figure = drawn(unsolved, model_of(subject), name, digits=digits)
    elif view == "free-body":
        figure = _free_body(solution.case(name), nodes, elements, digits)
    else:
        draw = utilisation_view if view == "utilisation" else RESULT_VIEWS[view]
        figure = drawn(draw, solution.case(name), digits=digits)
    figure.warnings, figure.error = warnings + figure.warnings, failure
    return figure


def _free_body(
    result: CaseResult, nodes: Sequence[str], elements: Sequence[str], digits: int | None
) -> TrussFigure:
    from trusssolve.explanation.chosen_body import chosen_body
    from trusssolve.figures.free_body import free_body_view
    from trusssolve.figures.views import FIGURE_DIGITS, drawn

    body, warnings = chosen_body(result, nodes, elements, digits or FIGURE_DIGITS)
    figure = drawn(free_body_view, body, digits=digits)
    figure.warnings = warnings
    return figure


def _mode(
    model: Model, view: str, case: str | None, mode: int, mass: str | None, digits: int | None
) -> TrussFigure:
    from trusssolve.analyses.modes import USUAL_COUNT
    from trusssolve.api.modes import MOST_MODES, mode_set
    from trusssolve.figures.modes import mode_figure

    mode = whole_number("mode", mode, 1, MOST_MODES)
    # The usual count gives a repeated root the same shapes that `modes` lists.
    count = None if mode <= USUAL_COUNT and not model.eigen_steps else mode
    found = mode_set(model, count, mass, case, buckling=view == "buckling")
    figure = mode_figure(found, mode, digits)
    figure.warnings = (*found.model.warnings, *found.warnings)
    return figure


def _load_path(
    model: Model, name: str, warnings: tuple[str, ...], digits: int | None, allow_mechanisms: bool
) -> TrussFigure:
    from trusssolve.api.capacity import capacities, warnings_of
    from trusssolve.figures.load_path import path_figure

    found = capacities(model, [name], allow_mechanisms=allow_mechanisms)
    figure = path_figure(found[0], digits)
    figure.warnings = warnings + warnings_of(found)
    return figure
