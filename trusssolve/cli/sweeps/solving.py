"""One deck's variants, each made into its output, and then their summary."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import NamedTuple

from trusssolve.analyses.sweep import Variant
from trusssolve.api.sweep import Sweep
from trusssolve.cli.batches import Outcome
from trusssolve.cli.console import with_progress
from trusssolve.cli.sweeps import Output
from trusssolve.cli.sweeps.messages import Messages
from trusssolve.errors import DeckError, Problem, TrussError, UnstableError
from trusssolve.reports.results.summary import MOST_ROWS
from trusssolve.reports.results.variants import Extremes, extremes_of, summary, variant_text
from trusssolve.support.parallel import in_order
from trusssolve.typeset import render
from trusssolve.typeset.numbers import DIGITS


class Report(NamedTuple):
    """What is kept of one variant. Without a variant, it is of a whole deck."""

    outcome: Outcome
    variant: Variant | None = None  # without its solution
    extremes: Sequence[Extremes] = ()


def reports_of(sweep: Sweep, jobs: int, output: Output) -> Iterator[Report]:
    rows, messages = list[Extremes](), Messages(sweep.deck)
    job, lost = partial(_solved, sweep, output), partial(_lost, sweep, output)
    with closing(in_order(job, range(len(sweep)), jobs, lost)) as reports:
        for outcome, variant, extremes in with_progress(reports, len(sweep), "variants"):
            assert variant
            yield Report(outcome._replace(warnings=()), variant)
            messages.tell(variant, outcome.warnings)
            if output.table or len(sweep) <= MOST_ROWS:  # a longer summary must be asked for
                rows += extremes
    if rows and output.style:
        text = render(summary(sweep.deck, rows), output.style, output.digits or DIGITS)
        yield Report(Outcome(sweep.deck, text=text))
    messages.sum_up(len(sweep))


def _solved(sweep: Sweep, output: Output, index: int) -> Report:
    return _report(sweep.deck, sweep[index], output)


def _lost(sweep: Sweep, output: Output, index: int, reason: str) -> Report:
    error = DeckError(Problem(f"the variant was not solved: {reason}", sweep.deck))
    return _report(sweep.deck, sweep.unsolved(index)._replace(error=error), output)


def _report(deck: str, variant: Variant, output: Output) -> Report:
    style = output.own_style
    try:
        if variant.solution:
            outcome = output.show(deck, variant.solution, style=style).finished()
    except TrussError as error:
        variant = variant._replace(solution=None, error=error)
    if variant.error:
        outcome = Outcome(deck, variant.error.exit_code)
    if isinstance(variant.error, UnstableError):  # without its mechanism, which holds a model
        variant = variant._replace(error=UnstableError(str(variant.error), variant.error.nodes))
    if style and style != "csv":
        outcome = outcome._replace(text=variant_text(deck, variant, outcome.text, style))
    extremes = extremes_of(variant) if output.has_summary else ()
    return Report(outcome, variant._replace(solution=None), extremes)
