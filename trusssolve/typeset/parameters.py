"""The parameters that were set for a run, as every output names them."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from trusssolve.model import Model

if TYPE_CHECKING:
    from trusssolve.typeset.document import Block


class Setting(NamedTuple):
    typed: str
    value: float | str  # in the deck's units; an INP parameter may be a word


def parameters_set(model: Model) -> dict[str, Setting]:
    """Of a model in numbers, not symbols."""
    return {
        name: Setting(typed, float(model.parameters[name]) if name in model.parameters else typed)
        for name, typed in model.source.settings.items()
    }


def assignments(typed: Mapping[str, str]) -> str:
    """'P = 2 kip, span = 12'."""
    return ", ".join(f"{name} = {text}" for name, text in typed.items())


def departure(model: Model) -> str:
    """How a model differs from the deck that it is named after; blank if it does not."""
    source = model.source
    if source.name and source.content is None:
        return "changed since its deck was read"
    return f"with {assignments(source.settings)}" if source.settings else ""


def departure_note(model: Model) -> "list[Block]":
    from trusssolve.typeset.document import Paragraph  # which JSON and CSV do without

    if model.source.settings:
        return [Paragraph(f"Parameters set: {assignments(model.source.settings)}")]
    return [Paragraph(f"The model was {change}.")] if (change := departure(model)) else []


def parameter_keys(settings: Mapping[str, Setting]) -> dict[str, Any]:
    """For JSON: their values, and what was typed."""
    if not settings:
        return {}
    return {
        "parameters": {name: setting.value for name, setting in settings.items()},
        "set": {name: setting.typed for name, setting in settings.items()},
    }


def parameter_columns(
    settings: Mapping[str, Setting], taken: Iterable[str]
) -> dict[str, float | str]:
    """For CSV. No parameter's name has a colon, so a title with one is free."""
    taken = {name.casefold() for name in taken} if settings else ()
    return {
        f"set:{name}" if name.casefold() in taken else name: setting.value
        for name, setting in settings.items()
    }
