"""What `changes` does for one model, for many: the same values with a leading axis of variants."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.changes import real_numbers, rows_named, without_rigidity
from trusssolve.deck.slips.screen import may_have_slips
from trusssolve.errors import ArgumentError, TrussError
from trusssolve.model import ACTIONS, Array, Model, given
from trusssolve.support.wording import listed, quoted

Arrays = Mapping[str, Array]  # by the keywords of `Model.replace`, for v variants


class _Column(NamedTuple):
    name: str  # of the model's array
    place: tuple[int, ...]  # the part of it that the values replace
    values: Array  # (v, ...)


class ManyChanges:
    """The caller's own arrays, which are spread over the model's only a few variants at a time."""

    def __init__(self, model: Model, changes: Mapping[str, Any]) -> None:
        self.model, self.names = model, list(changes)
        self._own = {name: getattr(model, name) for name in changes}
        self._columns = [
            column for name, values in changes.items() for column in _columns(model, name, values)
        ]
        self.count = _count(self._columns)
        self.warnings = tuple(
            f"{name} has as many values as there are elements, and is read as one value for each "
            f"variant; give it the shape ({self.count}, 1) to say so, or (1, {self.count}) for "
            "one variant"
            for name in ("area", "modulus")
            if 1 < self.count == len(model.elements)
            and np.shape(changes.get(name, 0)) == (self.count,)
        )
        if model.rigidity is not None and self.count:  # a lone E or A is wrong in every variant
            first = self.arrays([0])
            parts = {name: values[0] for name, values in first.items()}
            if all(np.isfinite(column.values[0]).all() for column in self._columns):
                without_rigidity(model, model.rigidity, parts)

    def arrays(self, rows: Array | list[int]) -> Arrays:
        arrays = {name: np.repeat(own[None], len(rows), axis=0) for name, own in self._own.items()}
        for name, place, values in self._columns:
            index: Any = (slice(None), *place)
            arrays[name][index] = values[rows]
        for name in arrays.keys() & {"area", "modulus"}:
            arrays[name][:, given(self.model.spring)] = np.nan
        return arrays

    def variant(self, at: int) -> Model:
        """Raises TrussError if it is invalid."""
        parts: dict[str, Any] = {name: own[0] for name, own in self.arrays([at]).items()}
        try:
            return self.model.replace(**parts)
        except TrussError:
            raise
        except ValueError as error:
            raise ArgumentError(self.model.source.problem(str(error))) from None


def is_alike(valid: Model, arrays: Arrays) -> Array:
    """(v,) bool: whether each variant has values, in range, just where this valid one has."""
    checks = []
    for name, values in arrays.items():
        if name in ("area", "modulus"):
            in_range = (values >= bounds.SMALLEST) & (values <= bounds.LARGEST)
            in_range = np.where(given(getattr(valid, name)), in_range, np.isnan(values))
        else:
            in_range = np.abs(values) <= bounds.LARGEST
        checks.append(in_range.reshape(len(values), -1).all(axis=1))
    return np.asarray(np.all(checks, axis=0))


def is_unremarkable(valid: Model, arrays: Arrays) -> Array:
    """(v,) bool: of variants that are alike, those that surely get the same warnings, no error."""
    count = len(next(iter(arrays.values())))
    points, (start, end) = arrays.get("coordinates", valid.coordinates[None]), valid.connectivity.T
    with np.errstate(all="ignore"):
        lengths = np.linalg.norm(points[:, end] - points[:, start], axis=2)
        shortest = 16 * np.finfo(float).eps * np.abs(points).max(axis=(1, 2)) + 2 * bounds.SMALLEST
        usual = (lengths.min(axis=1) > shortest) & ~may_have_slips(valid, arrays, lengths)
    if "loads" in arrays and not any(_has_other_actions(valid)):
        usual = usual & arrays["loads"].any(axis=(1, 2, 3))
    return np.broadcast_to(usual, count)


def _has_other_actions(model: Model) -> Iterator[bool]:
    for case in model.cases:
        yield from (bool(np.any(getattr(case, part))) for part in ACTIONS if part != "loads")


def _columns(model: Model, name: str, values: Any) -> Iterator[_Column]:
    shape, cases = getattr(model, name).shape, [case.name for case in model.cases]
    if name != "loads":
        yield from _parts(model, name, (), shape, values)
        return
    is_mapping = isinstance(values, Mapping)
    if len(cases) == 1 and is_mapping and (list(values) != cases or cases[0] in model.node_index):
        values = {cases[0]: values}
    elif not is_mapping:
        values = real_numbers(model, name, values)
        is_one_case = len(cases) == 1 and values.ndim < 4
        yield from _parts(model, name, (0,) * is_one_case, shape[is_one_case:], values)
        return
    if not set(values) <= set(cases):
        raise ValueError(f"loads must be given by case, for {listed(cases, 'or')}")
    for case, own in values.items():
        yield from _parts(model, name, (cases.index(case),), shape[1:], own)


def _parts(
    model: Model, name: str, place: tuple[int, ...], shape: tuple[int, ...], values: Any
) -> Iterator[_Column]:
    """From values (v, *shape), or from a mapping of some labels to their rows of those."""
    if isinstance(values, Mapping):
        for label, (at, own) in zip(values, rows_named(model, name, values).items(), strict=True):
            own = real_numbers(model, name, own)
            _check_shape(f"{name} of {quoted(str(label))}", own, shape[1:])
            yield _Column(name, (*place, at), own)
        return
    array = real_numbers(model, name, values)
    if len(shape) == 1 and array.ndim and array.shape[1:] in ((), (1,)):  # one for all elements
        array = array.reshape(-1, 1)
    else:
        _check_shape(name, array, shape)
    yield _Column(name, place, array)


def _check_shape(what: str, array: Array, shape: tuple[int, ...]) -> None:
    if not array.ndim or array.shape[1:] != shape:
        wanted = ", ".join(["variants", *map(str, shape)]) if shape else "variants,"
        hint = "; set what all variants share with model.replace" * (array.shape in (shape, ()))
        raise ValueError(f"{what} must have the shape ({wanted}), not {array.shape}{hint}")


def _count(columns: list[_Column]) -> int:
    names = {len(column.values): column.name for column in columns}
    if not names:
        raise ValueError("nothing varies; give area, modulus, coordinates or loads")
    if len(names) > 1:
        counts = listed([f"{count:,} in {name}" for count, name in names.items()])
        raise ValueError(f"the numbers of variants must agree, but there are {counts}")
    return next(iter(names))
