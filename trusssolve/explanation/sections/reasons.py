"""Why an equation is the one to write, in words."""

from collections.abc import Collection, Iterator

from trusssolve.explanation.formulas import vector_of
from trusssolve.explanation.sections.equation import Equation
from trusssolve.explanation.sections.options import Step
from trusssolve.explanation.statics.balances import MOST_LOADS
from trusssolve.model import AXES
from trusssolve.typeset.document import Block, Equations, Formula, Paragraph, Symbol


def reason(step: Step, equations: list[Equation], known: Collection[int]) -> Iterator[Block]:
    equation, unknowns = equations[0], equations[0].unknowns
    wanted = unknowns.names(step.gives)
    if len(equations) > 1:
        sentences = [f"No simple axis isolates one of {wanted}, so solve for them together."]
    else:
        others = [own for own in step.piece.unknowns if own not in equation.present]
        gone = [own for own in others if own in step.piece.members or own not in known]
        sentences = [f"For {wanted}, {_action(equation)}.", _dropping_out(equation, gone)]
    sentences += [remark for own in equations for remark in _remarks(own)]
    yield Paragraph(" ".join(filter(None, dict.fromkeys(sentences))))
    if geometry := list(_geometry(equation)):
        yield Equations(geometry)


def _action(equation: Equation) -> str:
    unknowns, (way, centre) = equation.unknowns, equation.sum
    nodes = unknowns.work.model.nodes
    if not centre and equation.is_on_axis:
        return f"sum the forces along {AXES[way.of[0]]}"
    if not centre:
        return f"sum the forces along n, at right angles to {unknowns.names(way.of)}"
    if len(centre) == 1:
        point = f"joint {nodes[centre[0]]}"
    else:
        lines = unknowns.names(centre)
        point = f"the point {equation.centre_name} where the lines of {lines} meet"
    if unknowns.work.model.dimension == 2:
        return f"take moments about {point}"
    if way.kind == "between":
        return f"take moments about the axis n from {point} to joint {nodes[way.of[1]]}"
    if way.kind == "along":
        return (
            f"take moments about the axis n, parallel to {unknowns.names(way.of)}, through {point}"
        )
    return f"take moments about the axis parallel to {AXES[way.of[0]]} through {point}"


def _dropping_out(equation: Equation, gone: list[int]) -> str:
    if not gone:
        return ""
    if len(gone) == 2 and tuple(gone) == equation.sum.centre:
        return "Both drop out."
    is_one = len(gone) == 1
    if equation.centre is None:
        why = f"{'has' if is_one else 'have'} no component that way"
    elif equation.work.model.dimension == 2:
        why = f"{'passes' if is_one else 'pass'} through it"
    else:
        why = "meets it or is parallel to it" if is_one else "meet it or are parallel to it"
    who = equation.unknowns.names(gone)
    return f"{who[0].upper()}{who[1:]} {why}, and so drop{'s' if is_one else ''} out."


def _remarks(equation: Equation) -> Iterator[str]:
    unknowns = equation.unknowns
    for member, node in equation.slid.items():
        yield (
            f"Slide the force of {unknowns.names([member])} along its line to joint "
            f"{unknowns.work.model.nodes[node]}, and resolve it there."
        )
    if equation.centre is not None and not equation.is_on_axis:
        yield (
            "A force's arm is n . (r x e), where e is its direction and r runs to it from "
            f"{equation.centre_name}."
        )
    if equation.centre is None and not equation.is_on_axis:
        yield "Each force is multiplied by the cosine of its angle to n."
    if len(equation.of_loads) > MOST_LOADS:
        yield "The loads are many, so the last term is the sum of theirs."


def _geometry(equation: Equation) -> Iterator[tuple[str, Formula]]:
    work, dimension = equation.work, equation.work.model.dimension
    if equation.centre is not None and len(equation.sum.centre) > 1:
        centre = vector_of(equation.centre[:dimension])
        yield f"{equation.centre_name} is at", [*centre, work.unit("length")]
    if not equation.is_on_axis:
        yield "", [Symbol("n"), "=", *vector_of(equation.way[:dimension])]
