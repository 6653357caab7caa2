"""The arguments and options that commands share."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from trusssolve.deck.files import Stream

Decorator = Callable[[Any], Any]
_STDIN = "<stdin>"


def deck_named(argument: str) -> str | Stream:
    """A path; or standard input, which only the main process can read."""
    if argument != "-":
        return argument
    from trusssolve.deck.files import Stream, read_stream

    return Stream(_STDIN, read_stream(sys.stdin.buffer, _STDIN) if sys.stdin else b"")


def name_of(deck: str | Stream) -> str:
    return _STDIN if deck == "-" or not isinstance(deck, str) else deck


def _settings(ctx: click.Context, param: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    settings: dict[str, str] = {}
    for pair in pairs:
        name, _, value = (part.strip() for part in pair.partition("="))
        if not name or not value:
            raise click.BadParameter(f"{pair!r} is not NAME=VALUE, like P=750")
        if settings.setdefault(name, value) != value:
            raise click.BadParameter(
                f"{name!r} is set to both {settings[name]!r} and {value!r}; give it one value"
            )
    return settings


class _AnyCase(click.Choice):  # type: ignore[type-arg]
    """A choice that is shown as we spell it, and taken in any letter case."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        spelt = {choice.lower(): choice for choice in self.choices}
        return super().convert(spelt.get(value.lower(), value), param, ctx)


def choice(*names: str) -> _AnyCase:
    return _AnyCase(names)


def formats(*names: str, default: str | None = "text") -> Decorator:
    help_text = "How to write the output.  [default: text]"
    return click.option(
        "-f", "--format", "style", type=choice(*names), default=default, help=help_text
    )


def output_file(help_text: str, *, required: bool = True) -> Decorator:
    kind = click.Path(dir_okay=False, path_type=Path)
    return click.option(
        "-o", "--output", type=kind, required=required, metavar="FILE", help=help_text
    )


def output_folder(help_text: str) -> Decorator:
    return click.option(
        "--out", type=click.Path(file_okay=False, path_type=Path), metavar="DIR", help=help_text
    )


deck = click.argument("deck")
decks = click.argument("decks", nargs=-1, required=True, metavar="DECK...")
parameters = click.option(
    "--set",
    "parameters",
    multiple=True,
    metavar="NAME=VALUE",
    callback=_settings,
    help="Replace a parameter of the deck. May be repeated.",
)
cases = click.option(
    "--case",
    multiple=True,
    metavar="NAME",
    help="Only this case or combination. May be repeated.",
)
case = click.option("--case", metavar="NAME", help="The case or combination.  [default: the first]")
units = click.option(
    "--units",
    type=choice("SI", "mm", "US"),
    help="Give results in m, N, Pa; in mm, N, MPa; or in in, lbf, psi.",
)
digits = click.option(
    "--digits",
    type=click.IntRange(1, 17),
    metavar="N",
    help="Significant digits.  [default: 6; all in any CSV or JSON]",
)
jobs = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(1, 256),
    metavar="N",
    help="Processes to use.  [default: all cores, if that pays]",
)
mass = click.option(
    "--mass",
    type=choice("consistent", "lumped"),
    help="The bars' mass matrix.  [default: consistent]",
)
symbolic = click.option(
    "--symbolic", is_flag=True, help="Keep parameters as symbols and numbers exact."
)
allow_mechanisms = click.option(
    "--allow-mechanisms", is_flag=True, help="Solve a mechanism that the loads do not move."
)
