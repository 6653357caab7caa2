"""Find bare parameters that are read in one unit here and in another there.

A parameter is known to have a field's unit where it stands alone there, as `span` or `span/2`.
In `10*f` it may be a pure factor, which proves nothing.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple

from trusssolve.units import FIELDS, NUMBER, Units

_MOST = 12  # terms of a value, and parameters of a term; a bound keeps the work linear


class Term(NamedTuple):
    """A product of bare parameters: `3*a^2/4` is a², times 3, over 4."""

    powers: tuple[tuple[str, float], ...] = ()
    times: float = 1
    over: float = 1

    @property
    def lone_parameter(self) -> str:
        """The one that stands alone, as in `span` or `span/2`; else blank."""
        (name, power), *others = self.powers
        return name if power == 1 and self.times == 1 and not others else ""

    def __mul__(self, other: "Term") -> "Term":  # type: ignore[override]
        powers = dict(self.powers)
        for name, power in other.powers:
            powers[name] = powers.get(name, 0) + power
        kept = tuple(item for item in powers.items() if item[1])
        return Term(kept, self.times * other.times, self.over * other.over)

    def __pow__(self, exponent: float) -> "Term":
        powers = tuple((name, power * exponent) for name, power in self.powers)
        if exponent < 0:
            return Term(powers, self.over, self.times)
        return Term(powers, self.times, self.over)


Terms = tuple[Term, ...]


def bounded(terms: Iterable[Term]) -> Terms:
    return tuple(term for term in dict.fromkeys(terms) if len(term.powers) <= _MOST)[:_MOST]


def mixed_units(uses: Iterable[tuple[Term, str]], units: Units) -> list[str]:
    """A sentence for each such parameter, given the terms that were read in each field."""
    uses = [(term, field) for term, field in uses if units.name(field)]
    fields: dict[str, str] = {}
    for term, field in sorted(uses, key=lambda use: (use[0].over != 1, use[1] != "length")):
        if name := term.lone_parameter:
            fields.setdefault(name, field)
    found: dict[str, str] = {}
    for term, field in uses:
        known = [(name, power) for name, power in term.powers if name in fields]
        if known and _is_misread(term, known, field, fields, units):
            # Blame the one whose unit is not made of the deck's length and force.
            name = max(known, key=lambda item: units.size(fields[item[0]]) != 1)[0]
            found.setdefault(name, _sentence(name, fields[name], field, units))
    return list(found.values())


def _is_misread(
    term: Term,
    known: Sequence[tuple[str, float]],
    field: str,
    fields: Mapping[str, str],
    units: Units,
) -> bool:
    dimension = NUMBER
    for name, power in known:
        dimension = dimension.times(FIELDS[fields[name]], power)
    if dimension != FIELDS[field] or not all(power in range(-8, 9) for _, power in known):
        return False
    size = prod(units.size(fields[name]) ** int(power) for name, power in known)
    ratio = Fraction(size) / units.size(field)
    is_converted = term.times % ratio == 0 if ratio > 1 else term.over % (1 / ratio) == 0
    return ratio != 1 and not is_converted  # `span*1000/250` has seen to it


def _sentence(name: str, own: str, other: str, units: Units) -> str:
    own_unit = units.name(own)
    return (
        f"parameter {name} has no unit, so it is in {own_unit} for {own}, but gives {other} in "
        f"{units.name(other)} with no conversion; if {own_unit} is meant, add it to the value"
    )
