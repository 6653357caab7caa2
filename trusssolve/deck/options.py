"""What a caller can ask of the readers."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from trusssolve.deck import bounds
from trusssolve.deck.expressions.arithmetic import Arithmetic
from trusssolve.deck.problems import Problems
from trusssolve.model import Model
from trusssolve.support.wording import quoted, way_out
from trusssolve.units import Units

if TYPE_CHECKING:
    from trusssolve.deck.expressions.scope import Scope

# Given the name of a deck and the path of an include or a table that it asks for, an include reader
# returns the name and bytes of that file, or raises DeckError.
IncludeReader = Callable[[str, str], tuple[str, bytes]]
NO_PARAMETER = "the deck has no parameter"


class ReadOptions(NamedTuple):
    parameters: Mapping[str, str] = {}  # values that replace the deck's own
    arithmetic: Arithmetic = Arithmetic()
    include: IncludeReader | None = None  # None reads from disk, beside the including file
    is_submission: bool = False  # its `grading` is not read, and a faulty answer is not fatal
    most_rows: int = bounds.RESULT_ROWS  # cases times nodes and elements
    units: Units = Units()  # for a YAML deck that names none
    scope: Callable[..., "Scope"] | None = (
        None  # called in place of Scope, to watch its expressions
    )
    is_repeated: bool = False  # whether it will be read for many values, so that more is kept

    def check_parameters(self, defined: Sequence[str], problems: Problems) -> None:
        """A value set for a parameter that the deck lacks would be lost without a word."""
        for name in self.parameters:
            if name not in defined:
                hint = way_out(name, defined, "parameters")
                problems.add(f"{NO_PARAMETER} {quoted(name)} to set{hint}")


Reader = Callable[[ReadOptions], Model]  # of one deck, which has been parsed already


def settings_of(parameters: Mapping[str, float | str] | None) -> dict[str, str]:
    """A caller's values for parameters, as the text that a deck would have."""
    if parameters is not None and not isinstance(parameters, Mapping):
        raise TypeError(f"parameters must be a mapping like {{'P': 750}}, not {parameters!r}")
    return {name: str(value) for name, value in (parameters or {}).items()}
