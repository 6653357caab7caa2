"""`sweep`"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, overload

from trusssolve.analyses.variants.arrays import check_variant_count, record
from trusssolve.analyses.variants.variant import Variant
from trusssolve.api.inputs import Deck, Labels, Settings, as_model, narrowed, solved
from trusssolve.api.solve import in_units, solved_in_full, units_named
from trusssolve.api.variants import Variants, steps_left_out
from trusssolve.deck import reader_of
from trusssolve.deck.expressions.scope import Scope, is_plain_number
from trusssolve.deck.files import Stream, read_file
from trusssolve.deck.options import NO_PARAMETER, ReadOptions, settings_of
from trusssolve.deck.sweep import Grid, Vary
from trusssolve.deck.yaml.data import tree_of
from trusssolve.errors import ArgumentError, DeckError, Problem, TrussError, UsageError
from trusssolve.model import Model, Source
from trusssolve.solution import Solution
from trusssolve.support.arguments import labels_in
from trusssolve.support.wording import named, quoted


class Sweep:
    """The variants of one deck. Each is solved when it is asked for, and none is kept."""

    def __init__(
        self,
        deck: Deck | Solution,
        grid: Grid,
        *,
        case: Labels = None,
        parameters: Settings = None,
        units: str | None = None,
        allow_mechanisms: bool = False,
    ) -> None:
        check_variant_count(grid.size)
        fixed = settings_of(parameters)
        if both := [name for name in grid.names if name in fixed]:
            raise UsageError(f"{quoted(both[0])} is both set and varied; keep one")
        source = _source_of(deck)
        self.deck, self.warnings, self._grid = source.name, grid.warnings, grid
        self._read = reader_of(source.content, source.name, ReadOptions(is_repeated=True))
        self._fixed = {**source.settings, **fixed}
        self._cases, self._units = labels_in("case", case), units
        self._allow_mechanisms = allow_mechanisms
        self._check_arguments()

    def __len__(self) -> int:
        return self._grid.size

    def __iter__(self) -> Iterator[Variant]:
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Variant: ...
    @overload
    def __getitem__(self, index: slice) -> list[Variant]: ...
    def __getitem__(self, index: int | slice) -> Variant | list[Variant]:
        if isinstance(index, slice):
            return [self[at] for at in range(len(self))[index]]
        return self._solved(index, solved_in_full)

    def _solved(self, index: int, solve: Callable[..., Solution]) -> Variant:
        variant, scopes = self.unsolved(index), list[Scope]()

        def watched(*arguments: Any) -> Scope:
            """It has the parameters' values even if they make the deck invalid."""
            scopes.append(Scope(*arguments))
            return scopes[-1]

        try:
            model = self._read(ReadOptions(variant.settings, scope=watched))
            variant = variant.knowing(model.parameters)
            solution = solve(model, self._cases, allow_mechanisms=self._allow_mechanisms)
            return variant._replace(solution=in_units(solution, self._units))
        except TrussError as error:
            variant = variant.knowing(scopes[-1].values if scopes else {})
            return variant._replace(error=self._blank_in(variant) or error)

    def _blank_in(self, variant: Variant) -> DeckError | None:
        """The reader would call an empty cell an expression that ends too soon."""
        blank = [name for name, text in variant.settings.items() if not text.strip()]
        if not blank:
            return None
        return DeckError(Problem(f"no value is given for {named('parameter', blank)}", self.deck))

    def __repr__(self) -> str:
        return f"<Sweep of {self.deck or 'a deck'} over {self._grid.names}: {len(self):,} variants>"

    def arrays(self) -> Variants:
        """Solve them all, into the arrays of `solve_many`."""
        model = self._first_model()
        units = units_named(narrowed(model, self._cases), self._units)
        warnings = (*self.warnings, *steps_left_out(model, self._cases))
        variants = Variants(model, len(self), self._cases, units)
        for index in range(len(self)):
            variant = self._solved(index, solved)
            if outcome := variant.solution or variant.error:
                record(variants, index, outcome)
        variants.warnings = [(*warnings, *own) for own in variants.warnings]
        return variants

    def unsolved(self, index: int) -> Variant:
        """Its name and values alone."""
        index = range(len(self))[index]
        typed = self._fixed | self._grid.settings(index)
        values = {name: float(it) if is_plain_number(it) else it for name, it in typed.items()}
        return Variant(self._grid.label(index), typed, {**typed}).knowing(values)

    def _first_model(self) -> Model:
        """That of the first valid variant, or else the deck's own, for the labels of the axes."""
        for index in range(len(self)):
            with suppress(DeckError):
                return self._read(ReadOptions(self.unsolved(index).settings))
        return self._read(ReadOptions(self._fixed))

    def _check_arguments(self) -> None:
        """What would be wrong with every variant is said once, before any is solved."""
        try:
            model = self._read(ReadOptions(self.unsolved(0).settings))
        except DeckError as error:
            if unknown := [own for own in error.problems if own.message.startswith(NO_PARAMETER)]:
                raise ArgumentError(*unknown) from None
        else:
            units_named(narrowed(model, self._cases), self._units)


def sweep(
    model: Deck | Solution,
    vary: Vary | Iterable[Vary],
    *,
    case: Labels = None,
    parameters: Settings = None,
    units: str | None = None,
    allow_mechanisms: bool = False,
) -> Sweep:
    """Solve a deck for each value of some parameters, one variant at a time as they are iterated.

    `vary` is "P=100:500:100", "P=1,2,5", the path of a table, or a mapping of columns whose rows
    are the variants. A list of these makes a grid. Each variant has `parameters`, and either a
    `solution` or an `error`.
    """
    return Sweep(
        model,
        Grid(vary),
        case=case,
        parameters=parameters,
        units=units,
        allow_mechanisms=allow_mechanisms,
    )


def _source_of(deck: Deck | Solution) -> Source:
    """Not yet read, since a deck need not be valid with the values that it has itself."""
    match deck:
        case Model():
            return deck.source
        case Stream(name, data):
            return Source(name, content=data)
        case Mapping():
            return Source(content=tree_of(deck))
        case str() | Path() if "\n" not in (name := str(deck)):
            return Source(name, content=read_file(Path(name), name))
    return as_model(deck).source
