"""The checks of what only some models have: constraints, masses, nonlinearity, `EA: constant`."""

from collections.abc import Iterator

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.problems import Problems, blame_elements
from trusssolve.model import Array, LoadCase, Model, given, positions
from trusssolve.support.wording import listed


def check_extensions(model: Model, problems: Problems) -> None:
    is_sound = not problems  # or else what is missing may be what could not be read
    _check_constraints(model, problems)
    _check_sizes(model, problems)
    if not is_sound:
        return
    for case in model.cases:
        if case.prestress is not None:
            _check_prestress(model, case, case.prestress, problems)
    if model.nonlinearities:
        for at, name in enumerate(model.combinations):
            _check_combination(model, name, model.source.line("combinations", at), problems)
    elif model.source.format != "inp" and any(case.after for case in model.cases):
        problems.warn("`after` changes nothing in a linear model; a case's actions are totals")


def check_constant_ea(model: Model, problems: Problems) -> None:
    """Only under loads alone are the forces free of EA, and the displacements inverse to it."""
    for what, line in _needing_ea(model):
        problems.add(
            f"`EA: constant` cannot be used with {what}, as the results depend on the size of EA; "
            "give EA a value",
            line or model.source.line("rigidity", 0),
        )


def _needing_ea(model: Model) -> Iterator[tuple[str, int]]:
    """What makes the results depend on the size of EA, and its line."""
    for case in model.cases:
        for part in ("settlements", "temperature", "misfit", "prestress"):
            if (values := getattr(case, part)) is not None and values.any():
                yield part, case.lines[part].max()
        if (sprung := case.supports.springs.any(axis=1)).any():
            lines = case.supports.lines
            yield "a support spring", 0 if lines is None else lines[sprung.argmax()]
    if model.gap is not None:
        yield "a gap", model.source.line("gap", int(model.gap.argmax()))
    if any(case.strain for case in model.cases):
        yield "large displacement", 0
    for equation in [equation for equation in model.equations if equation.value][:1]:
        yield "an equation whose value is not 0", equation.line
    if model.limits.displacement or model.limits.displacement_by_axis:
        yield "a limit on displacement", 0


def _check_constraints(model: Model, problems: Problems) -> None:
    sizes = [len(equation.nodes) for equation in model.equations]
    if sum(sizes) + sum(map(len, model.rigid.values())) > bounds.TIED_NODES:
        problems.fail(
            f"the rigid bodies and equations name more than the limit of {bounds.TIED_NODES:,} "
            "nodes in all"
        )
    for nodes, coefficients, value, line in model.equations:
        largest = np.abs(coefficients).max(initial=0)
        if len(nodes) > bounds.EQUATION_NODES:
            fault = f"has more than the limit of {bounds.EQUATION_NODES:,} nodes"
        elif largest == 0:
            outcome = "cannot be met" if value else "has no effect"
            fault = f"{outcome}, as its terms are 0 or cancel; correct them, or remove it"
        elif largest < bounds.SMALLEST or max(largest, abs(value)) > bounds.LARGEST:
            fault = f"has numbers outside {bounds.SMALLEST:g} to {bounds.LARGEST:g}"
        else:
            continue
        problems.add(f"the equation {fault}", line)


def _check_sizes(model: Model, problems: Problems) -> None:
    beyond = f"is beyond {bounds.LARGEST:g}"
    if model.gap is not None:
        lines, message = model.source.lines.get("gap"), f"the gap of {{}} {beyond}"
        blame_elements(model.elements, model.gap > bounds.LARGEST, lines, message.format, problems)
    if model.masses is not None:
        for node in positions(model.masses > bounds.LARGEST):
            message = f"the mass at node {model.nodes[node]} {beyond}"
            problems.add(message, model.source.line("masses", node))


def _check_prestress(model: Model, case: LoadCase, prestress: Array, problems: Problems) -> None:
    lines = case.lines.get("prestress")
    blame_elements(
        model.elements,
        (prestress != 0) & ~given(model.ea) & ~given(model.spring),
        lines,
        "a prestress needs the stiffness of {}; give E and A, or EA".format,
        problems,
    )
    if model.only is None:
        return
    for at in positions(prestress * model.only < 0)[:1]:
        sense = "tension" if model.only[at] > 0 else "compression"
        problems.warn(
            f"element {model.elements[at]} takes only {sense}, so its prestress leaves it slack; "
            "tension is positive",
            0 if lines is None else lines[at],
        )


def _check_combination(model: Model, name: str, line: int, problems: Problems) -> None:
    """It is solved as one case, so its cases must agree on all but their actions."""
    cases = [case for case in model.cases if case.name in model.combinations[name]]
    strains = sorted({case.strain for case in cases if case.strain})
    if len(strains) > 1:
        fault = f"its cases differ in their strain ({listed(strains)})"
    elif model.load_case(name) is None:
        fault = "its cases are on different supports"
    elif later := next((case for case in cases if case.after), None):
        fault = f"case {later.name} comes after {later.after}, whose history it would lose"
    else:
        if strains and not all(case.strain for case in cases):
            message = f"combination {name} has large displacement, since one of its cases does"
            problems.warn(message, line)
        return
    problems.add(
        f"the model is nonlinear, so combination {name} is solved as one case, but {fault}; "
        "write it as a case of its own",
        line,
    )
