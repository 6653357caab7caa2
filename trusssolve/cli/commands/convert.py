"""`trusssolve convert`"""

from pathlib import Path
from typing import Any

import click

import trusssolve
from trusssolve.cli import options
from trusssolve.cli.console import warn


@click.command()
@options.deck
@options.output_file("The file to write: .yaml, .inp or .vtu.")
@options.cases
@options.parameters
@click.option(
    "--tolerance",
    type=float,
    metavar="LENGTH",
    help="Merge a drawing's ends within this, in its unit. [default: 1/1000 of its median line]",
)
@click.option("--layer", multiple=True, metavar="NAME", help="Only this layer. May be repeated.")
def convert(
    deck: str, output: Path, tolerance: float | None, layer: tuple[str, ...], **choices: Any
) -> None:
    """Convert between YAML and INP, from DXF, or to ParaView.

    DECK may be a .dxf drawing, whose lines become the bars of a .yaml deck.

    \b
    Examples:
      trusssolve convert balcony.yaml -o exported.inp
      trusssolve convert balcony.inp -o imported.yaml
      trusssolve convert tower.yaml -o tower.vtu
    """
    suffix = output.suffix.lower()
    if suffix not in (".yaml", ".yml", ".inp", ".vtu"):
        raise click.UsageError(f"{output.name} must end in .yaml, .inp or .vtu")
    if suffix != ".vtu":
        choices |= {"tolerance": tolerance, "layer": layer}
    elif tolerance is not None or layer:
        raise click.UsageError("--tolerance and --layer are for turning a .dxf drawing into .yaml")
    write = trusssolve.write_vtu if suffix == ".vtu" else trusssolve.write_deck
    warn(options.name_of(deck), write(options.deck_named(deck), output, **choices))
