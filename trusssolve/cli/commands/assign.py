"""`trusssolve assign`"""

from functools import partial
from pathlib import Path
from typing import Any

import click

import trusssolve
from trusssolve.cli import options
from trusssolve.cli.console import complain, with_progress
from trusssolve.support.cores import share_threads


@click.command()
@click.argument("key")
@click.option(
    "--roster",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    required=True,
    help="The class: a CSV or .xlsx with a row for each student.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    required=True,
    metavar="DIR",
    help="Write roster.csv, the problem sheets and the solutions here.",
)
@click.option("--seed", default="", metavar="TEXT", help="Any text, to draw other numbers.")
@click.option(
    "--by",
    type=options.choice("number", "id", "username", "email", "name", "group"),
    help="What to draw from.  [default: the first of these that a student has]",
)
@click.option(
    "--method",
    type=options.choice("stiffness", "joints", "sections", "virtual-work", "force"),
    help="How the solutions are worked.  [default: stiffness, or joints without E and A]",
)
@options.parameters
@options.jobs
def assign(key: str, **choices: Any) -> None:
    """Set each student a problem with their own numbers.

    KEY is a deck with `grading: {vary: {P: 400:600:25}}`, or a folder with one for each problem.
    Hand out DIR/sheets, keep DIR/solutions, and give DIR/roster.csv to `grade --roster`.

    \b
    Examples:
      trusssolve example homework > homework.yaml
      trusssolve example students > students.csv
      trusssolve assign homework.yaml --roster students.csv --out hw1
    """
    share_threads(1, [0])  # the problems are small
    assignment = trusssolve.assign(
        options.deck_named(key), progress=partial(with_progress, noun="sheets"), **choices
    )
    for warning in assignment.warnings:
        complain(f"warning: {warning}")
    click.echo(str(assignment), nl=False)
