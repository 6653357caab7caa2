"""The command line. Each command is a module, imported only when it is used."""

import io
import os
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

import click

from trusssolve.cli.console import complain
from trusssolve.errors import TrussError, UsageError
from trusssolve.support.extras import MissingExtraError
from trusssolve.support.version import __version__

GROUPS = {  # as --help lists them
    "Solve": ("run", "modes", "plot", "report", "convert"),
    "Learn": ("explain", "example"),
    "Design": ("check", "capacity", "influence", "size"),
    "Teach": ("assign", "grade"),
}
COMMANDS = tuple(name for names in GROUPS.values() for name in names)
INTERRUPTED, PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE


def _command(name: str) -> click.Command:
    command: click.Command = getattr(import_module(f"trusssolve.cli.commands.{name}"), name)
    return command


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, COMMANDS))
        for title, names in GROUPS.items():
            with formatter.section(title):
                formatter.write_dl(
                    [
                        (name.ljust(width), _command(name).get_short_help_str(formatter.width))
                        for name in names
                    ]
                )

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in COMMANDS:
            return _command(cmd_name)
        if ctx.resilient_parsing:
            return None
        from trusssolve.support.wording import quoted, way_out

        hint = (
            f"; to solve it, use `trusssolve run {cmd_name}`"
            if "." in cmd_name
            else way_out(cmd_name, COMMANDS, "commands")
        )
        raise click.UsageError(f"{quoted(cmd_name)} is not a command{hint}", ctx)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except TrussError as error:
            complain(str(error))
            ctx.exit(error.exit_code)
        except (UsageError, MissingExtraError) as error:
            raise click.UsageError(str(error)) from None
        except KeyboardInterrupt:
            ctx.exit(INTERRUPTED)
        except MemoryError:
            complain("the work is too large for this computer's memory")
            ctx.exit(TrussError.exit_code)
        except OSError as error:
            _abandon_output()
            if isinstance(error, BrokenPipeError):
                ctx.exit(PIPE_CLOSED)
            complain(f"cannot write {error.filename or 'the output'}: {error.strerror}")
            ctx.exit(click.UsageError.exit_code)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="trusssolve", message="%(prog)s %(version)s")
def cli() -> None:
    """Solve pin-jointed trusses by the direct stiffness method, from YAML or Abaqus INP decks.

    \b
    Examples:
      trusssolve example balcony > balcony.yaml
      trusssolve run balcony.yaml
      trusssolve explain balcony.yaml

    \b
    Exit codes:
      0 done, 1 a check failed, 2 usage,
      3 invalid or unsupported deck, 4 unstable truss
    """


def run_as_program() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a file or pipe is UTF-8; a console does its best
            stream.reconfigure(
                encoding=None if stream.isatty() else "utf-8", errors="backslashreplace"
            )
    cli(prog_name="trusssolve")


def _abandon_output() -> None:
    """Or else Python tries to flush it again at exit, and says so."""
    with suppress(OSError):  # it may not be a real file
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
