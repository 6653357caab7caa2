"""A key that varies, with its expressions: written as values, nothing in it would vary."""

import re
from collections.abc import Iterator, Mapping

from trusssolve.deck import read_again, read_bytes
from trusssolve.deck.files import decode
from trusssolve.deck.options import ReadOptions
from trusssolve.deck.problems import Problems
from trusssolve.deck.tables.insertion import with_tables
from trusssolve.deck.yaml.parse import entries_of, items_of, parse
from trusssolve.deck.yaml.rows import has_table
from trusssolve.deck.yaml.tree import Entry, List, Map, Scalar, Value
from trusssolve.errors import DeckError
from trusssolve.export.to_yaml.syntax import flow_list, scalar
from trusssolve.model import Model, Source, case_names

_WIDTH = 60  # characters; a longer list or mapping is written as a block
_ARITHMETIC = re.compile(r"-?[\w(.][\w ()*/^+.%-]*(?<! )", re.ASCII).fullmatch


def as_typed(model: Model) -> str:
    """With tables written in, and any values that were set. Blank if it would be another model."""
    source = model.source
    if source.content is None or case_names(read_again(source, ReadOptions())) != case_names(model):
        return ""
    blocks = [
        Entry(key, _with_settings(value, source.settings) if _is_parameters(key) else value)
        for key, value in _entries(_tree(source))
    ]
    text = "".join(f"{line}\n" for line in _lines(Map([*blocks], 0)))
    try:
        again = read_bytes(text.encode(), "key.yaml", ReadOptions())
    except DeckError:
        return ""
    is_same = (again.parameters, again.grading.vary) == (model.parameters, model.grading.vary)
    return text if is_same else ""


def _tree(source: Source) -> Value:
    tree: Value = source.content
    if isinstance(source.content, bytes):
        tree = parse(decode(source.content, source.name))
    if has_table(tree):
        return with_tables(tree, Problems(Source(source.name)), ReadOptions())
    return tree


def _is_parameters(key: Scalar) -> bool:
    return key.text.casefold() == "parameters"


def _with_settings(block: Value, settings: Mapping[str, str]) -> Map:
    return Map(
        [
            Entry(key, Scalar(settings[key.text], 0) if key.text in settings else value)
            for key, value in _entries(block)
        ],
        0,
    )


def _entries(block: Value) -> list[Entry]:
    return entries_of(block) if isinstance(block, Map) else []


def _lines(block: Value, indent: str = "") -> Iterator[str]:
    if isinstance(block, List):
        yield from (f"{indent}- {_flow(item)}" for item in items_of(block))
    for key, value in _entries(block):
        start, text = f"{indent}{scalar(key.text)}:", _flow(value)
        if isinstance(value, Scalar) or len(text) <= _WIDTH:
            yield f"{start} {text}"
        else:
            yield start
            yield from _lines(value, indent + "  ")


def _flow(value: Value) -> str:
    if isinstance(value, Scalar):
        return value.text if _ARITHMETIC(value.text) else scalar(value.text)
    if isinstance(value, List):
        return flow_list(map(_flow, items_of(value)))
    pairs = (f"{scalar(key.text)}: {_flow(own)}" for key, own in _entries(value))
    return f"{{{', '.join(pairs)}}}"
