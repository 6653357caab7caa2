"""From Python data to the tree that the parser would give, with every value on line 0."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.yaml.properties import PROPERTY_KEYS
from trusssolve.deck.yaml.rows import FEWEST_ROWS
from trusssolve.deck.yaml.tree import TOO_DEEP, Entry, List, Map, Rows, Scalar, Value
from trusssolve.errors import DeckError, Problem

_SCALARS = (str, int, float, bytes)
_IN_ROWS = ("nodes", "elements", "members", "loads")
_IN_TAILS = {*PROPERTY_KEYS, "fx", "fy", "fz"}
_WORD = re.compile(r"[-+]?\w[\w.+-]{0,200}", re.A)


def tree_of(data: Any, depth: int = 0, name: str = "") -> Value:
    """`name` is the key that the data stands under."""
    if depth > bounds.NESTING:
        raise DeckError(Problem(TOO_DEEP))
    if isinstance(data, _SCALARS) or not isinstance(data, Iterable):
        return Scalar("" if data is None else str(data).strip(), 0)
    is_mapping = isinstance(data, Mapping)
    values = list(data.values() if is_mapping else data)  # type: ignore[attr-defined]
    if name in _IN_ROWS and (rows := _as_rows(list(data) if is_mapping else [], values)):
        return Map([rows], 0) if is_mapping else List([rows], 0, [])
    if not is_mapping:
        return List([tree_of(item, depth + 1) for item in values], 0, [])
    pairs = zip(map(str, data), values, strict=True)
    return Map([Entry(Scalar(key, 0), tree_of(item, depth + 1, key)) for key, item in pairs], 0)


def _as_rows(keys: list[Any], values: list[Any]) -> Rows | None:
    """A block as one run, if its rows are alike: vectors, or flat records with the same keys."""
    if len(values) < FEWEST_ROWS:
        return None
    if set(map(type, values)) != {dict}:
        columns = {"nodes": values}
    elif len(set(map(tuple, values))) == 1 and values[0].keys() - {"nodes"}:
        columns = {key: [record[key] for record in values] for key in values[0]}
    else:
        return None
    cells = _cells(columns.pop("nodes")) if "nodes" in columns else []
    labels, tails = _words(keys), _tails(columns)
    if labels is None or cells is None or tails is None:
        return None
    source = partial(_yaml, labels, cells, tails, len(values))
    return Rows(source, 0, len(values), labels, cells, tails, [0] * len(values))


def _cells(vectors: list[Any]) -> list[str] | None:
    if not set(map(type, vectors)) <= {list, tuple, np.ndarray}:
        return None
    is_even = set(map(len, vectors)) in ({1}, {2}, {3})
    return _words(list(chain.from_iterable(vectors))) if is_even else None


def _tails(columns: Mapping[Any, list[Any]]) -> list[str] | None:
    pairs = []
    for key, column in columns.items():
        if key not in _IN_TAILS or (words := _words(column)) is None:
            return None
        pairs.append([f"{key}: {word}" for word in words])
    return list(map(", ".join, zip(*pairs, strict=True)))


def _words(values: Sequence[Any]) -> list[str] | None:
    """The values as text, if YAML would need no quotes for any."""
    kinds = {kind for kind in set(map(type, values)) if not issubclass(kind, Real)}
    if not all(issubclass(kind, str) for kind in kinds):
        return None
    words = list(map(str, values))
    return None if kinds and not all(map(_WORD.fullmatch, set(words))) else words


def _yaml(labels: list[str], cells: list[str], tails: list[str], size: int) -> str:
    """All on one line."""
    width = len(cells) // size
    rows = [f"[{', '.join(cells[width * at : width * (at + 1)])}]" for at in range(size)]
    if tails:
        pairs = zip(rows, tails, strict=True)
        rows = [f"{{nodes: {ends}, {tail}}}" if width else f"{{{tail}}}" for ends, tail in pairs]
    if not labels:
        return f"[{', '.join(rows)}]"
    return "{" + ", ".join(map(": ".join, zip(labels, rows, strict=True))) + "}"
