"""`trusssolve plot`"""

from pathlib import Path
from typing import Any

import click

import trusssolve
from trusssolve.cli import options
from trusssolve.cli.console import warn
from trusssolve.support.atomic_write import write_file

_VIEWS = (
    *("model", "forces", "stresses", "deformed", "utilisation", "path"),
    *("modes", "buckling", "free-body", "influence", "problem"),
)


@click.command()
@options.deck
@options.output_file("The picture to write: .svg, .png or .pdf.")
@click.option(
    "--view",
    type=options.choice(*_VIEWS),
    default="forces",
    metavar="VIEW",
    help=f"What to show: {', '.join(_VIEWS)}.  [default: forces]",
)
@click.option(
    "--mode", type=click.IntRange(1, 100_000), metavar="N", help="Which mode.  [default: 1]"
)
@options.mass
@click.option(
    "--node",
    multiple=True,
    metavar="LABEL",
    help="The free body of this node, or its influence lines. May be repeated.",
)
@click.option(
    "--element",
    multiple=True,
    metavar="LABEL",
    help="The free body of a cut through this element, or its influence line. May be repeated.",
)
@click.option("--path", metavar="A,B,C", help="The nodes that a moving load passes, in order.")
@options.case
@options.parameters
@click.option(
    "--digits", type=click.IntRange(1, 17), metavar="N", help="Significant digits.  [default: 4]"
)
@options.allow_mechanisms
def plot(deck: str, output: Path, **choices: Any) -> None:
    """Draw the truss or its results.

    An unstable truss is drawn with its mechanism, and exits 4.

    \b
    Examples:
      trusssolve plot balcony.yaml -o balcony.svg
      trusssolve plot roof.yaml --view deformed --case winter -o roof.png
      trusssolve plot roof.yaml --view free-body --element BC -o cut.svg
    """
    kind = output.suffix.lower()[1:]
    if kind not in ("svg", "png", "pdf"):
        raise click.UsageError(f"{output.name} must end in .svg, .png or .pdf")
    figure = trusssolve.plot(options.deck_named(deck), **choices)
    data, warnings = figure.picture(kind)
    write_file(output, data)
    warn(options.name_of(deck), [*figure.warnings, *warnings])
    if figure.error:
        raise figure.error
