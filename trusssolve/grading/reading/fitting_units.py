"""The units of a deck whose `units` line is missing or spoilt: those that bring it nearest the key.

Lengths and forces settle those two units; then the moduli settle that of stress, and so on. A value
is compared with the key's nearest of its kind, so that nothing has to be paired first.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from trusssolve.errors import DeckError
from trusssolve.grading.comparison.unit_systems import USUAL
from trusssolve.model import Array, Model
from trusssolve.solution import Solution
from trusssolve.units import FIELDS, Units, parse_unit

Sizes = dict[str, Array]  # by kind, the sorted logarithms of values in metres and newtons

_FIELD_OF = {
    "length": "length",
    "load": "force",
    "spring": "stiffness",
    "rigidity": "force",
    "force": "force",
    "modulus": "stress",
    "stress": "stress",
    "area": "area",
    "movement": "displacement",
    "displacement": "displacement",
}
_OTHERS = {  # metric, then imperial
    "stress": ("MPa GPa Pa kPa", "psi ksi Msi"),
    "area": ("mm^2 cm^2 m^2", "in^2 ft^2"),
    "displacement": ("mm cm m", "in ft"),
}
_BETTER = 0.7  # as a logarithm: a value that is merely twice too large is no sign of other units
_EXACT = 0.02


class Fitted(NamedTuple):
    model: Model
    misfit: float

    @property
    def is_exact(self) -> bool:
        return self.misfit < _EXACT


def fitted(key: Solution, read_in: Callable[[Units], Model]) -> Fitted:
    """Raises DeckError if the deck can be read in none."""
    read_once, best = cache(read_in), None
    for units in [key.model.units] if key.model.units else [Units.of(*it) for it in USUAL]:
        own = _fitted(_in_si(_asked(key), units), units, read_once)
        if best is None or own.misfit < best.misfit - _BETTER:
            best = own
        if best.is_exact:
            break
    assert best
    return best


def units_line(units: Units) -> str:
    """As a deck would have it, without those that follow from length and force."""
    implied = Units.of(*units[:2])._replace(length="", force="")
    named = (it for it in zip(Units._fields, units, implied, strict=True) if it[1] != it[2])
    return f"units: {{{', '.join(f'{field}: {unit}' for field, unit, _ in named)}}}"


def _fitted(ours: Sizes, first: Units, read_in: Callable[[Units], Model]) -> Fitted:
    def misfit(units: Units, fields: Iterable[str]) -> float:
        with suppress(DeckError):
            return _misfit(_in_si(_given(read_in(units)), units), ours, set(fields))
        return np.inf

    def best_of(choices: Sequence[Units], *fields: str) -> Units:
        """The first, unless another is clearly better."""
        if (own := misfit(choices[0], fields)) < _BETTER:
            return choices[0]
        best = min(choices, key=lambda units: round(misfit(units, fields), 2))
        return best if misfit(best, fields) < own - _BETTER else choices[0]

    units = best_of([first, *_systems(first)], "length", "force", "stiffness")
    for field, names in _OTHERS.items():
        implied = Units.of(*units[:2]).name(field)
        choices = (units.name(field), implied, *names[units.is_imperial].split())
        units = best_of([units._replace(**{field: name}) for name in choices], field)
    return Fitted(read_in(units), misfit(units, FIELDS))


def _systems(first: Units) -> Iterator[Units]:
    """Someone who works in mm where the key has m may well keep its MPa, but not its m^2."""
    plain = Units.of(*first[:2])
    chosen = {it: first.name(it) for it in _OTHERS if first.name(it) != plain.name(it)}
    for pair in (*USUAL, ("cm", "kN")):
        is_kin = Units(*pair).is_imperial == first.is_imperial
        yield Units.of(*pair, **(chosen if is_kin else {}))


def _misfit(theirs: Sizes, ours: Sizes, fields: set[str]) -> float:
    total = 0.0
    for kind, values in theirs.items():
        if _FIELD_OF[kind] in fields and len(values) and len(known := ours[kind]):
            above = np.searchsorted(known, values).clip(max=len(known) - 1)
            gaps = np.minimum(abs(known[above] - values), abs(known[(above - 1).clip(0)] - values))
            total += float(gaps.mean())
    return total


def _given(model: Model) -> dict[str, list[Array | None]]:
    """By kind. Its answers stand under the names of their fields."""
    cases = model.cases
    values: dict[str, list[Array | None]] = {
        "length": [model.lengths],
        "load": [it for own in cases for it in (np.linalg.norm(own.loads, axis=1), own.prestress)],
        "spring": [model.spring, cases[0].supports.springs],
        "rigidity": [None if model.has_constant_ea else model.rigidity],
        "modulus": [model.modulus],
        "area": [model.area],
        "movement": [it for own in cases for it in (own.settlements, own.misfit)],
    }
    answers = [answer for own in cases for answer in own.answers]
    for field in ("force", "stress", "displacement"):
        values[field] = [np.array([it.value for it in answers if it.field == field])]
    return values


def _asked(key: Solution) -> dict[str, list[Array | None]]:
    """The key's own values, with its results in place of answers."""
    results = {
        "force": [it for own in key.cases for it in (own.forces, own.reactions)],
        "stress": [own.stresses for own in key.cases],
        "displacement": [own.displacements for own in key.cases],
    }
    values = _given(key.model)
    values["rigidity"] = [key.model.ea]
    for field, parts in results.items():
        values[field] = [part / key.model.factor(field) for part in parts]
    return values


def _in_si(values: Mapping[str, Sequence[Array | None]], units: Units) -> Sizes:
    length, force = (np.log(float(parse_unit(name).size)) for name in units[:2])
    sizes = {}
    for kind, parts in values.items():
        own = abs(np.concatenate([[], *(np.ravel(part) for part in parts if part is not None)]))
        powers = FIELDS[_FIELD_OF[kind]]
        own = np.sort(np.log(own[np.isfinite(own) & (own > 0)]))
        sizes[kind] = own + powers.length * length + powers.force * force
    return sizes
