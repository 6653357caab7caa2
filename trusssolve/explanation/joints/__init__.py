"""The method of joints: on its own, and as the check of the stiffness method."""

from collections.abc import Iterator, Sequence

from trusssolve.errors import ArgumentError
from trusssolve.explanation.counting import count_of_unknowns
from trusssolve.explanation.joints.solution import ByJoints
from trusssolve.explanation.methods import Selection, not_applicable
from trusssolve.explanation.problem import problem
from trusssolve.explanation.working import MOST_ROWS, Working
from trusssolve.solution import determinacy
from trusssolve.typeset.document import Block, Heading, Lines, Paragraph

STEPS = ("The problem", "The reactions", "Zero-force members", "Joint by joint", "Results")
MOST_MEMBERS = 60  # that are worked in full unasked


def worked(work: Working, selection: Selection) -> Iterator[Block]:
    _check(work, selection)
    is_summary = len(work.model.elements) > MOST_MEMBERS and not selection.asks_for_detail
    named, chosen = selection.chosen(work.whole_model), selection.acting(work)
    if work.whole:
        from trusssolve.explanation.one_way import which_act

        yield from which_act(work, [] if is_summary else named)
    steps = sorted(set(selection.steps)) or range(1, len(STEPS) + 1)
    if is_summary or 1 in steps:
        yield Heading(f"Step 1. {STEPS[0]}", 2)
        yield from _problem(work, with_nodes=not is_summary)
    if is_summary:
        yield from _offer(work)
    elif (later := [number for number in steps if number > 1]) and (chosen or not named):
        yield from _solution(work, chosen, later)


def as_check(work: Working) -> Iterator[Block]:
    solution = ByJoints(work, range(len(work.model.elements)))
    yield Heading("The free bodies" if work.model.is_constrained else "The method of joints", 3)
    yield Paragraph("The truss is determinate, so statics alone gives its forces, without K.")
    yield from solution.reactions()
    if solution.findings:
        yield from solution.inspection()
    yield from solution.joints()
    if work.has_stiffness:
        yield solution.verdict("the reactions and forces of steps 6 and 7")
    yield from solution.zero_forces()


def _check(work: Working, selection: Selection) -> None:
    if (last := max(selection.steps, default=0)) > len(STEPS):
        message = f"the method of joints has steps 1 to {len(STEPS)}, and no step {last}"
        raise ArgumentError(work.model.source.problem(message))
    if work.is_loose:
        why = "the method of joints needs a stable truss, and what acts here could move unloaded"
        raise not_applicable(work, why, ["stiffness"])
    if work.indeterminacy:
        why = (
            f"the truss is {determinacy(work.indeterminacy)}, so the method of joints has too few "
            "equations"
        )
        is_plain = not (work.whole or work.model.is_constrained)
        raise not_applicable(work, why, ["force", "stiffness"] if is_plain else ["stiffness"])


def _problem(work: Working, *, with_nodes: bool) -> Iterator[Block]:
    yield from problem(work, with_nodes=with_nodes)
    yield from count_of_unknowns(work)
    case = work.case
    actions = (case.temperature, case.misfit, case.prestress, case.settlements)
    if any(own is not None and (own != 0).any() for own in actions):
        yield Paragraph(
            "A determinate truss is free to follow a change in a member's length or a support's "
            "movement, so these cause no force."
        )


def _offer(work: Working) -> Iterator[Block]:
    lead = f"With more than {MOST_MEMBERS} members the working is long, so ask for what you need:"
    yield Paragraph(lead)
    offers = [
        "--element LABEL for the joints that lead to one member",
        f"--step N for one of the steps 1 to {len(STEPS)}",
        "--all for everything",
    ]
    by_cut = "--method sections --element LABEL for one member from a cut"
    yield Lines([*(offers if len(work.held) <= MOST_ROWS else []), by_cut])


def _solution(work: Working, chosen: list[int], steps: Sequence[int]) -> Iterator[Block]:
    if len(work.held) > MOST_ROWS:
        why = f"{len(work.model.nodes):,} joints are too many to take one by one"
        raise not_applicable(work, why, ["sections", "stiffness"])
    solution = ByJoints(work, chosen)
    for number in steps:
        yield Heading(f"Step {number}. {STEPS[number - 1]}", 2)
        if number == 2:
            yield from solution.reactions()
        elif number == 3:
            yield from solution.inspection()
        elif number == 4:
            yield from solution.geometry()
            yield from solution.joints()
            yield from solution.check()
        else:
            yield from solution.results()
            if solution.is_whole:
                yield from solution.zero_forces()
            yield solution.verdict("the solver's results")
