"""`trusssolve influence`"""

from functools import partial
from typing import Any

import click

import trusssolve
from trusssolve.cli import options
from trusssolve.cli.batches import Outcome, run_batch


@click.command()
@options.decks
@click.option("--path", metavar="A,B,C", help="The nodes that the load passes, in order.")
@click.option("--axles", metavar="P,P,...", help="The axles' loads, from the front.")
@click.option("--spacing", metavar="S,...", help="The distance from each axle to the next.")
@click.option("--uniform", metavar="W", help="A load per length, on any parts of the path.")
@click.option(
    "--load-direction",
    metavar="WAY",
    help="The load's direction, like -z or 3,-4.  [default: down]",
)
@click.option(
    "--element", multiple=True, metavar="LABEL", help="Only this element. May be repeated."
)
@click.option(
    "--node",
    multiple=True,
    metavar="LABEL",
    help="Also this node's displacements. May be repeated.",
)
@click.option("--case", metavar="NAME", help="Add this case or combination as the dead load.")
@options.formats("text", "csv", "json", "markdown")
@click.option("--table", type=options.choice("ordinates", "extremes"), help="Only this table.")
@options.parameters
@options.units
@options.digits
@options.jobs
@options.allow_mechanisms
@click.pass_context
def influence(
    ctx: click.Context, /, decks: tuple[str, ...], style: str, jobs: int | None, **choices: Any
) -> None:
    """Find influence lines, and where a moving load does most harm.

    The options for the load replace those keys of the deck's moving_load. With neither axles nor a
    uniform load, a unit load moves.

    \b
    Examples:
      trusssolve influence truck.yaml --case dead --node C
      trusssolve influence bridge.yaml --path L0,L1,L2,L3,L4 --axles 40,160 --spacing 4
    """
    job = partial(_influence_of, style=style, **choices)
    ctx.exit(run_batch(job, decks, jobs, style, None, choices["parameters"]))


def _influence_of(
    deck: Any, *, style: str, table: str | None, digits: int | None, **choices: Any
) -> Outcome:
    result = trusssolve.influence(deck, **choices)
    text = result.render(style, table=table, digits=digits)
    return Outcome(options.name_of(deck), warnings=result.warnings).showing(text, style)
