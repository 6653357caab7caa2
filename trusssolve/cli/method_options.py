"""The options that choose a worked solution, which `explain` and `report` share."""

from typing import Any

import click

from trusssolve.cli import options


def _once(ctx: click.Context, param: click.Parameter, values: tuple[str, ...]) -> str | None:
    if len(set(values)) > 1:
        raise click.BadParameter("give just one, and run the command again for another")
    return values[0] if values else None


_OPTIONS = (
    click.option(
        "--method",
        type=options.choice("stiffness", "joints", "sections", "virtual-work", "force"),
        multiple=True,
        callback=_once,
        help="How to work it.  [default: stiffness, or joints without E and A]",
    ),
    click.option(
        "--element",
        multiple=True,
        metavar="LABEL",
        help="Only this element, for stiffness, joints or sections. May be repeated.",
    ),
    click.option(
        "--node",
        multiple=True,
        callback=_once,
        metavar="LABEL",
        help="The node whose displacement virtual-work finds.",
    ),
    click.option(
        "--direction",
        multiple=True,
        callback=_once,
        metavar="WAY",
        help="The direction of that displacement, like x or -y.",
    ),
    click.option(
        "--redundant",
        multiple=True,
        metavar="NAME",
        help="An element or reaction to release, for force or virtual-work. May be repeated.",
    ),
)


def method_options(command: Any) -> Any:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
