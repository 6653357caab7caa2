"""`trusssolve size`"""

from functools import partial
from pathlib import Path
from typing import Any

import click

import trusssolve
from trusssolve.cli import options
from trusssolve.cli.batches import Outcome, run_batch
from trusssolve.support.atomic_write import write_file
from trusssolve.support.extras import require_extra


@click.command()
@options.decks
@options.output_file("Write the deck with its new sizes: .yaml.", required=False)
@click.option(
    "--plot",
    "picture",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Draw the sized truss: .svg, .png or .pdf.",
)
@options.formats("text", "csv", "json", "markdown")
@options.cases
@options.parameters
@options.units
@options.digits
@options.jobs
@options.allow_mechanisms
@click.pass_context
def size(
    ctx: click.Context, /, decks: tuple[str, ...], style: str, jobs: int | None, **choices: Any
) -> None:
    """Find the lightest areas that pass check, and what governs.

    Elements that share a named section share a size. Exits 1 if no design meets the limits.

    \b
    Examples:
      trusssolve size canopy.yaml -o lighter.yaml
      trusssolve size canopy.yaml --format json
    """
    _check_files(decks, choices["output"], choices["picture"])
    job = partial(_size_of, style=style, **choices)
    ctx.exit(run_batch(job, decks, jobs, style, None, choices["parameters"]))


def _check_files(decks: tuple[str, ...], output: Path | None, picture: Path | None) -> None:
    """Before the search, which may be long."""
    if len(decks) > 1 and (output or picture):
        raise click.UsageError("--output and --plot take one deck at a time")
    if output:
        from trusssolve.api.size import checked_output

        checked_output(output, decks[0])
    if picture:
        if picture.suffix.lower() not in (".svg", ".png", ".pdf"):
            raise click.UsageError(f"{picture.name} must end in .svg, .png or .pdf")
        require_extra("plot")


def _size_of(
    deck: Any,
    *,
    style: str,
    digits: int | None,
    output: Path | None,
    picture: Path | None,
    **choices: Any,
) -> Outcome:
    result = trusssolve.size(deck, **choices)
    warnings = [*result.warnings, *(result.write(output) if output else ())]
    if style == "csv":
        warnings += [f"not checked: {note}" for note in result.not_checked]
    if picture:
        data, lacking = result.plot(digits=digits).picture(picture.suffix.lower()[1:])
        write_file(picture, data)
        warnings += lacking
    text = result.render(style, digits=digits)
    return Outcome(options.name_of(deck), warnings=warnings).showing(text, style)
