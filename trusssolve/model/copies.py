"""Copies of a model. A loop over designs makes two for each, so they are kept quick."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from trusssolve.model.truss import Model

_MUTABLE = (np.ndarray, list)


def snapshot(model: Model, **changes: Any) -> Model:
    """A copy, with any changes, that no later change to the model's arrays or labels can reach."""
    parts = {name: getattr(model, name) for name in model.__dataclass_fields__} | changes
    parts.update(zip(parts, _copies(parts.values()), strict=True))
    supports = {id(case.supports): case.supports for case in parts["cases"]}
    supports = {key: own._make(_copies(own)) for key, own in supports.items()}
    parts["cases"] = tuple(
        case._make((case.name, supports[id(case.supports)], *_copies(case[2:])))
        for case in parts["cases"]
    )
    parts["rigid"] = dict(zip(model.rigid, _copies(model.rigid.values()), strict=True))
    parts["equations"] = tuple(own._make(_copies(own)) for own in parts["equations"])
    if (plasticity := parts["plasticity"]) is not None:
        parts["plasticity"] = plasticity._make(_copies(plasticity))
    copy = object.__new__(type(model))
    vars(copy).update(parts)  # a frozen class's own __init__ takes as long as all the copying
    return copy


def _copies(values: Any) -> list[Any]:
    return [
        own.copy()
        if own is not None
        and isinstance(own, _MUTABLE)
        and (isinstance(own, list) or own.flags.writeable)
        else own
        for own in values
    ]
