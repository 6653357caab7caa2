"""`trusssolve example`"""

from pathlib import Path

import click

import trusssolve
from trusssolve.cli import options

CLASS, STUDENTS = "class", "students"
_ROSTER = "student,id\nStudent One,20261815\nStudent Two,20261878\n"


@click.command()
@click.argument("name", required=False)
@options.parameters
def example(name: str | None, parameters: dict[str, str]) -> None:
    """List the example decks, or print one.

    \b
    Examples:
      trusssolve example
      trusssolve example balcony > balcony.yaml
      trusssolve example pratt --set panels=8 --set span=24
      trusssolve example balcony.inp | trusssolve run -
    """
    from trusssolve.deck.examples import example_deck, example_titles, examples_folder

    if parameters and name in (None, CLASS, STUDENTS):
        raise click.UsageError(
            "--set needs an example to size, like `example pratt --set panels=8`"
        )
    if name == CLASS:
        _copy_class(examples_folder() / CLASS)
    elif name == STUDENTS:
        click.echo(_ROSTER, nl=False)
    elif name is None:
        titles = example_titles()
        titles[CLASS] = f"Submissions of the balcony, to grade: writes the folder {CLASS}"
        titles[STUDENTS] = "A roster, to assign the homework to"
        width = max(map(len, titles))
        click.echo("\n".join(f"{own:<{width}}  {title}" for own, title in titles.items()))
    else:
        text = example_deck(name, parameters)[1]
        if parameters:
            trusssolve.example(
                name, parameters=parameters
            )  # which refuses values that make no truss
        click.echo(text, nl=False)


def _copy_class(source: Path) -> None:
    import shutil

    if Path(CLASS).exists():
        raise click.UsageError(f"{CLASS} is here already; move it, or run this in another folder")
    shutil.copytree(source, CLASS)
    click.echo(
        f"Wrote {CLASS}. To mark it: trusssolve example balcony | trusssolve grade - {CLASS}",
        err=True,
    )
