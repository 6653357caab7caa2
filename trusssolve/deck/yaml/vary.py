"""An answer key's `vary`: the values from which each student's parameters are drawn."""

from collections.abc import Sequence
from dataclasses import replace

from trusssolve.deck.expressions.arithmetic import Arithmetic
from trusssolve.deck.expressions.scope import Scope
from trusssolve.deck.yaml.fields import Fields, scalar_items
from trusssolve.deck.yaml.tree import Entry, Map, Scalar, Value
from trusssolve.support.ranges import RangeError, Steps, listed_values, number_and_unit, values_in
from trusssolve.support.wording import quoted, way_out
from trusssolve.units import NUMBER, UnitError, field_of, parse_unit

_FORMS = "write a range like 400:600:25, or a list like [400, 450, 600]"


def read_vary(fields: Fields, block: Value, typed: Value | None) -> dict[str, Sequence[str]]:
    """`typed` is the deck's `parameters`, whose units count whatever has been set since."""
    vary: dict[str, Sequence[str]] = {}
    entries = typed.entries if isinstance(typed, Map) else []
    texts = {
        own.key.text: own.value.text
        for own in entries
        if isinstance(own, Entry) and isinstance(own.value, Scalar)
    }
    scope = Scope(fields.scope.units, {**fields.scope.definitions, **texts}, Arithmetic())
    known = list(scope.definitions)
    for (name, line), value in fields.entries(block, "vary", "like {P: 400:600:25}"):
        if name not in known:
            hint = way_out(name, known, "parameters")
            fields.problems.add(f"the deck has no parameter {quoted(name)} to vary{hint}", line)
        elif name in vary:
            fields.problems.add(f"vary has {name} twice; keep one", line)
        else:
            try:
                vary[name] = _readable(scope, name, _with_unit(scope, name, _values(value)))
            except RangeError as error:
                fields.problems.add(f"{name} cannot vary so: {error}", line)
    return vary


def _values(value: Value) -> Sequence[str]:
    if isinstance(value, Scalar):
        if ":" not in value.text:
            raise RangeError(_FORMS)
        return values_in(value.text)
    items = scalar_items(value)
    if not items or any(":" in item.text for item in items):
        raise RangeError(_FORMS)
    if any(len(after) == 3 and after[0] == "0" for _, after in getattr(value, "commas", ())):
        raise RangeError("write numbers without a thousands separator")
    return listed_values([item.text for item in items])


def _readable(scope: Scope, name: str, values: Sequence[str]) -> Sequence[str]:
    """A slip here would otherwise show only when some student happened to draw it."""
    for value in [values[0]] if isinstance(values, Steps) else values:
        trial = Scope(scope.units, {**scope.definitions, name: value}, Arithmetic())
        trial.define(name)
        if fault := str(trial.faults.get(name, "")):
            raise RangeError(f"{quoted(value)} cannot be read, as {fault}")
        kinds = {trial.dimension_of(name), scope.dimension_of(name)} - {NUMBER, None}
        if len(kinds) > 1:
            own = scope.definitions[name]
            raise RangeError(f"{quoted(value)} is another kind of quantity than the deck's {own}")
    return values


def _with_unit(scope: Scope, name: str, values: Sequence[str]) -> Sequence[str]:
    """Bare values for `bay: 3 ft` could be in feet or in the deck's unit, unless those are one."""
    parts = list(map(number_and_unit, [values[0]] if isinstance(values, Steps) else values))
    dimension = scope.dimension_of(name)
    if dimension is None or dimension == NUMBER or not all(own and not own[1] for own in parts):
        return values
    _, unit = number_and_unit(scope.definitions[name]) or (None, "")
    field = field_of(dimension) or ""
    if not _is_decks_unit(scope, unit, field):
        raise RangeError(
            f"it is {scope.definitions[name]} in the deck, but these values have no unit; add one"
        )
    if isinstance(values, Steps):
        return replace(values, unit=unit)
    return tuple(f"{value} {unit}" for value in values)


def _is_decks_unit(scope: Scope, unit: str, field: str) -> bool:
    if field == "angle":
        return unit in ("deg", "°")
    # A length may be a coordinate or a settlement, and those may have different units.
    names = [scope.units.name(own) for own in (field, "displacement")[: 1 + (field == "length")]]
    try:
        return bool(unit) and all(parse_unit(unit) == parse_unit(own) for own in names)
    except UnitError:
        return False
