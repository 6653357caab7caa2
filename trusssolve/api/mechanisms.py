"""A mechanism's diagnosis, with its advice fitted to the command that met it."""

from collections.abc import Iterator
from contextlib import contextmanager

from trusssolve.solution import MechanismError


@contextmanager
def advice_for(command: str) -> Iterator[None]:
    """The solver offers `run --allow-mechanisms`, which answers another question."""
    try:
        yield
    except MechanismError as error:
        message = str(error).replace("`run --allow-mechanisms`", f"`{command} --allow-mechanisms`")
        raise MechanismError(message, error.nodes, error.mechanism) from None
