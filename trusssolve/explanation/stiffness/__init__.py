"""The stiffness method for one case, step by step, as a document."""

from collections.abc import Iterator

from trusssolve.explanation.counting import count_of_unknowns
from trusssolve.explanation.methods import Selection, not_applicable
from trusssolve.explanation.problem import problem
from trusssolve.explanation.stiffness import forces, setting_up, solving
from trusssolve.explanation.stiffness.check import check_by_statics
from trusssolve.explanation.working import Working
from trusssolve.model import CONSTANT_EA_NOTE
from trusssolve.typeset.document import Block, Heading, Lines, Paragraph, messages

STEPS = (
    "The problem",
    "The elements",
    "Element stiffness matrices",
    "Assembly",
    "The reduced system",
    "Reactions",
    "Element forces",
    "Check by statics",
)
MOST_ELEMENTS = 30  # that are worked in full unasked


def worked(work: Working, selection: Selection) -> Iterator[Block]:
    model = work.model
    if selection.method and not (work.has_stiffness or selection.steps or work.mechanism):
        why = "the stiffness method needs E and A for every element, which the deck does not give"
        raise not_applicable(work, why, ["joints"])
    is_summary = len(model.elements) > MOST_ELEMENTS and not selection.asks_for_detail
    if model.has_constant_ea:
        yield Paragraph(f"{CONSTANT_EA_NOTE}. Stiffnesses are multiples of EA.")
    if model.plasticity is not None and not work.mechanism:
        yield Paragraph("Nothing yields in this case, so the working is that of the elastic truss.")
    chosen = selection.acting(work)
    if work.whole:
        from trusssolve.explanation.one_way import which_act

        yield from which_act(work, [] if is_summary else selection.chosen(work.whole_model))
        if not chosen:
            return
    steps = sorted(set(selection.steps)) or _usual_steps(work, selection, is_summary=is_summary)
    for place, number in enumerate(steps, 1):
        if work.mechanism and number > 5:
            break
        title = f"Step {number}. {STEPS[number - 1]}"
        if not (work.has_stiffness or selection.steps):
            title = f"Step {place}. {'Statics' if number == 8 else STEPS[number - 1]}"
        yield Heading(title, 2)
        yield from _step(work, number, chosen, with_nodes=not is_summary)
    if is_summary:
        yield Paragraph(
            f"With more than {MOST_ELEMENTS} elements the working is long, so ask for what you "
            "need:"
        )
        yield Lines(
            [
                "--element LABEL for one element's geometry, matrices and force",
                "--step N for one of the steps 1 to 8",
                "--all for everything",
                "--format csv for K",
            ]
        )
    if work.mechanism:
        yield Heading("Why the truss is unstable", 2)
        yield messages(work.mechanism.diagnosis)


def _usual_steps(work: Working, selection: Selection, *, is_summary: bool) -> list[int]:
    if is_summary:
        return [1]
    if work.has_stiffness:
        return [2, 3, 7] if selection.elements else list(range(1, 9))
    return [2, 7] if selection.elements else [1, 2, 8, 7]


def _step(work: Working, number: int, chosen: list[int], *, with_nodes: bool) -> Iterator[Block]:
    if number == 1:
        yield from problem(work, with_nodes=with_nodes, by_label=True)
        yield from count_of_unknowns(work)
    elif number == 2:
        yield from setting_up.element_table(work, chosen)
    elif number == 8:
        yield from check_by_statics(work)
    elif not work.has_stiffness and number == 7:
        yield Paragraph("From statics:")
        yield solving.reaction_table(work)
        yield from forces.force_table(work, chosen)
    elif not work.has_stiffness:
        yield Paragraph(
            "Steps 3 to 6 need E and A for every element, which the deck does not give."
        )
    elif number == 3:
        yield from setting_up.element_matrices(work, chosen)
    elif number == 7:
        yield from forces.element_forces(work, chosen)
    elif number == 4:
        yield from setting_up.assembled(work)
    elif work.model.is_constrained:
        from trusssolve.explanation.constraints.solving import reactions, reduced_system

        yield from reduced_system(work) if number == 5 else reactions(work)
    else:
        yield from solving.reduced_system(work) if number == 5 else solving.reactions(work)
