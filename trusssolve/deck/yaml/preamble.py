"""The `units` and `parameters` blocks, in which all other values are read."""

from collections.abc import Mapping

from trusssolve.deck.expressions.arithmetic import Arithmetic
from trusssolve.deck.expressions.scope import Scope
from trusssolve.deck.options import ReadOptions
from trusssolve.deck.problems import Problems
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.tree import Scalar, Value, is_blank
from trusssolve.support.wording import quoted
from trusssolve.units import FIELDS, NUMBER, SYSTEMS, UnitError, Units, parse_unit

_EXAMPLES = dict(zip(Units._fields, ("m", "kN", "MPa", "mm^2", "mm", "degC"), strict=True))


def read_units(fields: Fields, block: Value | None) -> Units:
    if block is None or is_blank(block):
        return Units()
    if isinstance(block, Scalar):
        for name, units in SYSTEMS.items():
            if name.casefold() == block.text.casefold():
                return units
        message = (
            f"units is {quoted(block.text)}; write SI, mm, US, or like {{length: m, force: kN}}"
        )
        fields.problems.fail(message, block.line)
    before = len(fields.problems)
    keys = fields.keys(block, "units", Units._fields)
    names = {
        field: fields.text(keys[field], f"the {field} unit").replace(" ", "") for field in keys
    }
    for field, name in names.items():
        try:
            if parse_unit(name).dimension != FIELDS[field] or len(name) > 40:
                raise UnitError(
                    f"{quoted(name)} is not a unit of {field}; use one like {_EXAMPLES[field]}"
                )
            if field in ("length", "force") and not name.isalpha():
                raise UnitError(f"the {field} unit must be one name, like {_EXAMPLES[field]}")
        except UnitError as error:
            fields.problems.add(str(error), keys[field].line)
    if not {"length", "force"} <= names.keys() and len(fields.problems) == before:
        message = "units needs both length and force, like {length: m, force: kN}"
        fields.problems.add(message, block.line)
    if len(fields.problems) > before:  # every value with a unit would now seem wrong too
        fields.problems.raise_any()
    return Units.of(**names)


def read_parameters(
    fields: Fields, block: Value | None, units: Units, options: ReadOptions
) -> Scope:
    problems = fields.problems
    entries = fields.named(block, "parameter", "of names to values, like `P: 500`")
    texts = {name: fields.text(entry.value, f"parameter {name}") for name, entry in entries.items()}
    options.check_parameters(list(texts), problems)
    overrides = {name: text.strip() for name, text in options.parameters.items() if name in texts}
    scope = (options.scope or Scope)(units, texts | overrides, options.arithmetic)
    for name, (key, _) in entries.items():
        if not _can_name_parameter(name):
            message = f"{quoted(name)} cannot name a parameter; use letters, digits and _, not pi"
            problems.add(message, key.line)
        scope.define(name)
    for name, fault in scope.faults.items():
        if name in overrides:
            problems.add_unreadable(f"parameter {name} is set to {quoted(overrides[name])}", fault)
        else:
            line = entries[name].key.line
            problems.add_unreadable(f"parameter {name} is {quoted(texts[name])}", fault, line)
    _warn_of_lost_units(scope, texts, overrides, problems)
    return scope


def _can_name_parameter(name: str) -> bool:
    return name != "pi" and name.replace("_", "a").isalnum() and not name[0].isdecimal()


def _warn_of_lost_units(
    scope: Scope, texts: Mapping[str, str], overrides: Mapping[str, str], problems: Problems
) -> None:
    original = Scope(scope.units, texts, Arithmetic())
    for name, text in overrides.items():
        if scope.dimension_of(name) == NUMBER and original.dimension_of(name) not in (NUMBER, None):
            problems.warn(
                f"{name} is {texts[name]} in the deck but is set to a bare {text}, which is read "
                "in the deck's own units; add the unit if you meant another"
            )
