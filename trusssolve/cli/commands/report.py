"""`trusssolve report`"""

from pathlib import Path
from typing import Any

import click

import trusssolve
from trusssolve.cli import options
from trusssolve.cli.console import warn
from trusssolve.cli.method_options import method_options


@click.command()
@options.deck
@options.output_file("The page to write, ending in .html.")
@options.cases
@method_options
@options.parameters
@options.digits
@options.allow_mechanisms
def report(deck: str, output: Path, **choices: Any) -> None:
    """Write one self-contained page of pictures, tables and checks.

    A small truss also gets its worked solution, and so does any for which --method is given. An
    unstable one gets its diagnosis, and exits 4.

    \b
    Examples:
      trusssolve report roof.yaml -o roof.html
    """
    if output.suffix.lower() not in (".html", ".htm"):
        raise click.UsageError(f"{output.name} must end in .html")
    page = trusssolve.report(options.deck_named(deck), **choices)
    page.save(output)
    warn(options.name_of(deck), page.warnings)
    if page.error:
        raise page.error
