"""`trusssolve run`"""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import trusssolve
from trusssolve.cli import options
from trusssolve.cli.batches import Outcome, run_batch

if TYPE_CHECKING:
    from trusssolve.solution import Solution


@click.command()
@options.decks
@options.formats("text", "csv", "json", "markdown", default=None)
@click.option(
    "--table",
    type=options.choice(
        "displacements", "reactions", "elements", "end_forces", "envelope", "extremes"
    ),
    help="Only this table.",
)
@options.cases
@options.output_folder("Write displacements.csv, reactions.csv and elements.csv here.")
@options.parameters
@click.option(
    "--vary",
    multiple=True,
    metavar="NAME=VALUES|FILE",
    help="Solve for each value: P=100:500:100, P=1,2,5, or each row of a CSV or .xlsx table. "
    "Repeat it for a grid.",
)
@options.units
@options.digits
@options.jobs
@options.symbolic
@options.allow_mechanisms
@click.pass_context
def run(
    ctx: click.Context,
    /,
    decks: tuple[str, ...],
    style: str | None,
    out: Path | None,
    jobs: int | None,
    table: str | None,
    digits: int | None,
    vary: tuple[str, ...],
    **choices: Any,
) -> None:
    """Solve decks: displacements, reactions and element forces.

    A DECK is a YAML or Abaqus INP file, or - for standard input.

    \b
    Examples:
      trusssolve run balcony.yaml
      trusssolve run balcony.yaml --set P=750 --units mm
      trusssolve run balcony.inp --format csv --table elements
      trusssolve run balcony.yaml --vary P=100:500:100 --table extremes
      trusssolve run *.yaml --out results
    """
    style = (None if style == "csv" else style) if out else style or "text"  # files are CSV already
    show = partial(_outcome, to_files=out is not None, table=table, digits=digits)
    if vary:
        from trusssolve.cli.sweeps import Request, run_sweep

        ctx.exit(run_sweep(decks, vary, jobs, Request(show, style, table, digits, out), **choices))
    job = partial(_run_deck, partial(show, style=style), **choices)
    ctx.exit(run_batch(job, decks, jobs, style, out, choices["parameters"]))


def _run_deck(show: partial[Outcome], deck: Any, **choices: Any) -> Outcome:
    return show(options.name_of(deck), trusssolve.solve(deck, **choices))


def _outcome(
    deck: str,
    solution: Solution,
    *,
    style: str | None,
    to_files: bool,
    table: str | None,
    digits: int | None,
) -> Outcome:
    from trusssolve.reports.results.formats import sheet_of
    from trusssolve.reports.results.tables import USUAL_TABLES

    text, sheets = "", {}
    if to_files:
        names = [table] if table else USUAL_TABLES if solution.cases else ()
        sheets = {f"{name}.csv": sheet_of(solution, name, digits) for name in names}
    if to_files and solution.eigen_steps and not table:
        from trusssolve.reports.modes.steps import steps_sheets

        sheets |= steps_sheets(solution, digits)
    if style == "csv":
        sheets[""] = sheet_of(solution, table, digits)
    elif style:
        text = solution.render(style, table=table, digits=digits)
    units = tuple(map(solution.units.name, ("length", "force", "stress", "displacement")))
    return Outcome(deck, 0, text, sheets, solution.warnings, units=units)
