"""`trusssolve grade`"""

from functools import partial
from pathlib import Path
from typing import Any

import click

import trusssolve
from trusssolve.cli import options
from trusssolve.cli.console import complain, with_progress
from trusssolve.support.atomic_write import write_file
from trusssolve.support.cores import share_threads

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_LAYOUTS = (
    "canvas",
    "moodle",
    "blackboard",
    "brightspace",
    "gradescope",
    "plain",
    "folders",
    "files",
)


@click.command()
@click.argument("key")
@click.argument(
    "submissions",
    nargs=-1,
    metavar="SUBMISSION...",
    type=click.Path(exists=True, readable=False, path_type=Path),
)
@options.formats("text", "csv", "json", "gradescope")
@options.output_folder("Write gradebook.csv and each student's feedback here.")
@click.option(
    "--roster", type=_FILE, help="A CSV or .xlsx with a row for each student's parameters."
)
@click.option("--answers", type=_FILE, help="A form's spreadsheet, with a column for each answer.")
@click.option("--sheet", type=_FILE, help="A platform's grade sheet, to fill in under --out.")
@click.option(
    "--column", metavar="NAME", help="The column of the grade sheet that takes the marks."
)
@click.option(
    "--overrides", type=_FILE, help="A CSV or .xlsx of marks and comments that you set by hand."
)
@click.option(
    "--late-penalty", metavar="COST", help="What lateness costs: 10%, 10%/day, or points, as 2."
)
@click.option(
    "--due",
    metavar="DATE",
    help="The deadline, where the download gives times: '2026-10-05 17:00'.",
)
@click.option(
    "--layout",
    type=click.Choice(_LAYOUTS),
    metavar="NAME",
    help=f"How the files are named, if not as they seem: {', '.join(_LAYOUTS)}.",
)
@click.option("--student", metavar="NAME", help="Take all the files as this one student's.")
@click.option("--hide-key", is_flag=True, help="Say what is wrong without giving the right values.")
@options.parameters
@options.jobs
def grade(key: str, style: str, **choices: Any) -> None:
    """Mark homework against a key, with feedback for each student.

    KEY is a deck, or a folder with one for each problem. A SUBMISSION is a deck, a folder or a
    zip, as downloaded from a course platform. The exit code is 0 once the class is marked, whatever
    the marks.

    \b
    Examples:
      trusssolve grade balcony.yaml class
      trusssolve grade balcony.yaml class --out marks --hide-key
    """
    if not choices["submissions"] and not choices["answers"]:
        raise click.UsageError("Missing argument 'SUBMISSION...'.")
    share_threads(1, [0])  # submissions are small
    book = trusssolve.grade(
        options.deck_named(key),
        one_student=style == "gradescope",
        progress=partial(with_progress, noun="submissions"),
        **choices,
    )
    for warning in book.warnings:
        complain(f"warning: {warning}")
    text = book.render(style)
    if choices["out"] and style == "gradescope":
        write_file(choices["out"] / "results.json", text)
    click.echo(text, nl=False)
