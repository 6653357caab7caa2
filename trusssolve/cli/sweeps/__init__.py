"""`run --vary`: take each deck through its variants, and pass their output on as it is made."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from trusssolve.cli.batches import Outcome, deck_failure, pass_on
from trusssolve.cli.console import complain
from trusssolve.cli.options import deck_named
from trusssolve.errors import TrussError, UsageError
from trusssolve.support.cores import file_size, job_count, share_threads

_PLENTY = 10_000  # variants, which are work for every core


class Request(NamedTuple):
    """What was asked for."""

    show: Callable[..., Outcome]  # of a deck's name and a solution, in a `style`
    style: str | None
    table: str | None
    digits: int | None
    folder: Path | None

    @property
    def has_summary(self) -> bool:
        return self.style in ("text", "markdown") and self.table in (None, "extremes")

    @property
    def own_style(self) -> str | None:
        """That of each variant, which has none if the summary says it all."""
        return None if self.has_summary and self.table else self.style


def run_sweep(
    decks: Sequence[str],
    vary: Sequence[str],
    jobs: int | None,
    request: Request,
    *,
    symbolic: bool,
    **choices: Any,
) -> int:
    """Print and write every variant of every deck, and return the highest exit code."""
    if symbolic:
        raise UsageError("--symbolic gives one result for all values; leave out it or --vary")
    sizes = [file_size(deck) for deck in decks]
    share_threads(job_count(jobs, [max(sizes)] * _PLENTY), sizes)  # before numpy is imported
    from trusssolve.api.sweep import Sweep
    from trusssolve.cli.sweeps.rows import with_rows
    from trusssolve.cli.sweeps.solving import VariantOutput, outputs_of
    from trusssolve.deck.sweep import Grid

    grid = Grid(vary)
    for warning in grid.warnings:
        complain(warning)

    def outputs() -> Generator[VariantOutput, None, None]:
        for deck, size in zip(decks, sizes, strict=True):
            try:
                sweep = Sweep(deck_named(deck), grid, **choices)
            except TrussError as error:
                yield VariantOutput(deck_failure(request.style, choices["parameters"], deck, error))
            else:
                count = job_count(jobs, [size] * min(len(sweep), _PLENTY))
                yield from outputs_of(sweep, count, request)

    with closing(outputs()) as made:
        outcomes = with_rows(made, request)
        return pass_on(outcomes, request.style, request.folder, is_batch=len(decks) > 1)
