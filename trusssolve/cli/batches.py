"""Take many decks through one job, and pass each one's output on in order."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from trusssolve.cli.console import complain, status, warn, with_progress
from trusssolve.cli.csv_stream import CsvStream
from trusssolve.cli.options import deck_named, name_of
from trusssolve.errors import DeckError, Problem, TrussError
from trusssolve.support.cores import file_size, job_count, share_threads
from trusssolve.support.parallel import in_order

if TYPE_CHECKING:
    from trusssolve.deck.files import Stream
    from trusssolve.typeset.csv import Sheet

    Job = Callable[[str | Stream], "Outcome"]
    Failure = Callable[[str | Stream, TrussError], "Outcome"]

_SLOW_BYTES = 1_000_000


class Outcome(NamedTuple):
    """All that one deck has to show, ready to be written."""

    deck: str
    exit_code: int = 0
    text: str = ""
    sheets: Mapping[str, Sheet] = {}  # by file name; "" is standard output
    warnings: Sequence[str] = ()
    error: str = ""
    units: tuple[str, ...] | None = None

    def showing(self, text: str, style: str) -> Outcome:
        """With this output. CSV gives up its header, which a batch shares."""
        if style != "csv":
            return self._replace(text=text)
        from trusssolve.typeset.csv import Sheet

        header, _, rows = text.partition("\n")
        return self._replace(sheets={"": Sheet(header.split(","), [rows])})

    def finished(self) -> Outcome:
        """With all its rows made, so that it holds no solution and can leave its process."""
        sheets = {
            name: sheet._replace(rows=list(sheet.rows)) for name, sheet in self.sheets.items()
        }
        return self._replace(sheets=sheets)


def run_batch(
    job: Job,
    arguments: Sequence[str],
    jobs: int | None,
    style: str | None,
    folder: Path | None,
    settings: Mapping[str, str],
) -> int:
    """Print each deck's output, write any files in `folder`, and return the highest exit code."""
    sizes = [file_size(argument) for argument in arguments]
    jobs = job_count(jobs, sizes)
    share_threads(jobs, sizes)
    if len(arguments) == 1 and sizes[0] > _SLOW_BYTES:
        status(f"solving {arguments[0]} ...")
    decks = [deck_named(argument) for argument in arguments]
    if jobs > 1:  # once, for all the processes that are forked; numbers use orjson if it is loaded
        import orjson  # noqa: F401

        import trusssolve.api.solve  # noqa: F401
    failed = partial(deck_failure, style, settings)
    attempt, lost = partial(_attempt, job, failed, len(decks) > 1), partial(_lost, failed)
    with closing(in_order(attempt, decks, jobs, lost)) as outcomes:
        shown = with_progress(outcomes, len(decks), "decks")
        return pass_on(shown, style, folder, is_batch=len(decks) > 1)


def pass_on(
    outcomes: Iterable[Outcome], style: str | None, folder: Path | None, *, is_batch: bool
) -> int:
    """Print and write each outcome as it comes, and return the highest exit code."""
    stream = partial(CsvStream, is_batch=is_batch)
    outcomes = _printed(outcomes, style, stream(sys.stdout.write))
    exit_code, first_with_units = 0, dict[tuple[str, ...], str]()
    for outcome in _written(outcomes, folder, stream) if folder else outcomes:
        exit_code = max(exit_code, outcome.exit_code)
        if outcome.units:
            first_with_units.setdefault(outcome.units, outcome.deck)
    _warn_of_mixed_units(first_with_units)
    return exit_code


def _printed(outcomes: Iterable[Outcome], style: str | None, rows: CsvStream) -> Iterator[Outcome]:
    gap = ""
    for outcome in outcomes:
        if outcome.text:
            sys.stdout.write(gap + outcome.text)
            gap = "" if style == "json" else "\n"
        if "" in outcome.sheets:
            rows.add(outcome.deck, outcome.sheets[""])
        sys.stdout.flush()
        warn(outcome.deck, outcome.warnings)
        if outcome.error:
            complain(outcome.error)
        yield outcome
    rows.flush()


def _written(
    outcomes: Iterable[Outcome], folder: Path, stream: partial[CsvStream]
) -> Iterator[Outcome]:
    from trusssolve.support.atomic_write import replacing_text

    with ExitStack() as stack:
        files: dict[str, CsvStream] = {}
        for outcome in outcomes:
            for name, sheet in outcome.sheets.items():
                if name not in files:
                    status(f"writing {name} ...")
                    files[name] = stream(stack.enter_context(replacing_text(folder / name)))
                files[name].add(outcome.deck, sheet)
            yield outcome
        for rows in files.values():
            rows.flush()
    status("")


def _attempt(job: Job, failed: Failure, in_batch: bool, deck: str | Stream) -> Outcome:
    try:
        return job(deck).finished() if in_batch else job(deck)
    except TrussError as error:
        return failed(deck, error)


def _lost(failed: Failure, deck: str | Stream, reason: str) -> Outcome:
    error = DeckError(Problem(f"the deck was not solved: {reason}", name_of(deck)))
    return failed(deck, error)


def deck_failure(
    style: str | None, settings: Mapping[str, str], deck: str | Stream, error: TrussError
) -> Outcome:
    text = ""
    if style == "json":
        from trusssolve.reports.results.records import failure
        from trusssolve.typeset.json import dumps

        text = dumps(failure(name_of(deck), error, settings)) + "\n"
    return Outcome(name_of(deck), error.exit_code, text, error=str(error))


def _warn_of_mixed_units(first_with_units: Mapping[tuple[str, ...], str]) -> None:
    if len(first_with_units) > 1:
        examples = [
            f"{deck}: {', '.join(dict.fromkeys(units)) or 'none'}"
            for units, deck in first_with_units.items()
        ]
        complain(
            f"warning: the decks differ in units ({'; '.join(examples[:2])}); --units converts "
            "those that name theirs"
        )
