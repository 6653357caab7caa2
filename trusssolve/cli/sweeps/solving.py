"""One deck's variants, each made into its output, and then their summary."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import NamedTuple

from trusssolve.analyses.variants.variant import Variant
from trusssolve.api.sweep import Sweep
from trusssolve.cli.batches import Outcome
from trusssolve.cli.console import with_progress
from trusssolve.cli.sweeps import Request
from trusssolve.cli.sweeps.messages import Messages
from trusssolve.errors import DeckError, Problem, TrussError, UnstableError
from trusssolve.reports.results.summary import MOST_ROWS
from trusssolve.reports.results.variants import SummaryRow, summary, summary_rows, variant_text
from trusssolve.support.parallel import in_order
from trusssolve.typeset import render
from trusssolve.typeset.numbers import DIGITS


class VariantOutput(NamedTuple):
    """What is kept of one variant. Without a variant, it is of a whole deck."""

    outcome: Outcome
    variant: Variant | None = None  # without its solution
    extremes: Sequence[SummaryRow] = ()


def outputs_of(sweep: Sweep, jobs: int, request: Request) -> Iterator[VariantOutput]:
    rows, messages = list[SummaryRow](), Messages(sweep.deck)
    job, lost = partial(_solved, sweep, request), partial(_lost, sweep, request)
    with closing(in_order(job, range(len(sweep)), jobs, lost)) as outputs:
        for outcome, variant, extremes in with_progress(outputs, len(sweep), "variants"):
            assert variant
            yield VariantOutput(outcome._replace(warnings=()), variant)
            messages.tell(variant, outcome.warnings)
            if request.table or len(sweep) <= MOST_ROWS:  # a longer summary must be asked for
                rows += extremes
    if rows and request.style:
        text = render(summary(sweep.deck, rows), request.style, request.digits or DIGITS)
        yield VariantOutput(Outcome(sweep.deck, text=text))
    messages.sum_up(len(sweep))


def _solved(sweep: Sweep, request: Request, index: int) -> VariantOutput:
    return _output_of(sweep.deck, sweep[index], request)


def _lost(sweep: Sweep, request: Request, index: int, reason: str) -> VariantOutput:
    error = DeckError(Problem(f"the variant was not solved: {reason}", sweep.deck))
    return _output_of(sweep.deck, sweep.unsolved(index)._replace(error=error), request)


def _output_of(deck: str, variant: Variant, request: Request) -> VariantOutput:
    style = request.own_style
    try:
        if variant.solution:
            # Eigenvalue steps have no extremes. Showing their table is what says so.
            asked = style if variant.solution.cases else request.style
            outcome = request.show(deck, variant.solution, style=asked).finished()
    except TrussError as error:
        variant = variant._replace(solution=None, error=error)
    if variant.error:
        outcome = Outcome(deck, variant.error.exit_code)
    if isinstance(variant.error, UnstableError):  # without its mechanism, which holds a model
        variant = variant._replace(error=UnstableError(str(variant.error), variant.error.nodes))
    if style and style != "csv":
        outcome = outcome._replace(text=variant_text(deck, variant, outcome.text, style))
    extremes = summary_rows(variant) if request.has_summary else ()
    return VariantOutput(outcome, variant._replace(solution=None), extremes)
