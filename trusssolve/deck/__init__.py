"""Read decks, in YAML or Abaqus INP, into models."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from trusssolve.deck.files import decode, read_file
from trusssolve.deck.options import Reader, ReadOptions, settings_of
from trusssolve.errors import DeckError, Problem, UsageError
from trusssolve.model import Model, Parameters, Source
from trusssolve.support.machine import require_memory, too_large

_FORMATS = {".inp": "inp", ".yaml": "yaml", ".yml": "yaml", ".json": "yaml"}
_PLAIN = ReadOptions()
_LEAST_MEMORY = 3  # bytes that reading takes for each byte of a deck


def read_deck(
    path: str | os.PathLike[str], *, parameters: Mapping[str, float | str] | None = None
) -> Model:
    """Read a YAML or INP deck. `parameters` replace the deck's own, as `--set` does."""
    name, options = os.fspath(path), ReadOptions(settings_of(parameters))
    return read_bytes(read_file(Path(path), name), name, options)


def read_bytes(data: bytes, name: str, options: ReadOptions = _PLAIN) -> Model:
    """Read the contents of a deck file that messages call `name`."""
    return reader_of(data, name, options)(options)


def read_mapping(deck: Mapping[str, Any], options: ReadOptions = _PLAIN) -> Model:
    """Read a deck that is already Python data."""
    from trusssolve.deck.yaml.data import tree_of

    return reader_of(tree_of(deck), "", options)(options)


def read_again(source: Source, options: ReadOptions) -> Model:
    """Read a model's deck with further parameters set, or in another arithmetic."""
    options = options._replace(parameters={**source.settings, **options.parameters})
    return reader_of(source.content, source.name, options)(options)


def reader_of(content: Any, name: str, options: ReadOptions = _PLAIN) -> Reader:
    """Parse a deck's bytes or tree, with its includes and tables, for any values of parameters."""
    if content is None:
        raise UsageError("this model has been changed since it was read, so it has no parameters")
    try:
        return partial(_read, _parsed(content, name, options), content, name)
    except MemoryError as error:
        raise DeckError(Problem(too_large(error), name)) from None


def _parsed(content: Any, name: str, options: ReadOptions) -> Reader:
    if isinstance(content, bytes):
        require_memory(_LEAST_MEMORY * len(content))
        content = decode(content, name)
        if not content or content.isspace():
            message = "the deck is empty; `trusssolve example balcony` prints one to start from"
            raise DeckError(Problem(message, name))
        if format_of(name, content) == "inp":
            from trusssolve.deck.inp import inp_reader

            return inp_reader(content, name, options)
    from trusssolve.deck.yaml import yaml_reader

    return yaml_reader(content, name, options)


def _read(read: Reader, content: Any, name: str, options: ReadOptions) -> Model:
    try:
        model = read(options)
    except MemoryError as error:
        raise DeckError(Problem(too_large(error), name)) from None
    source = model.source._replace(content=content, settings=options.parameters)
    return replace(model, source=source, parameters=Parameters(model.parameters))


def format_of(name: str, text: str) -> str:
    """Either "inp" or "yaml": by the extension, else by whether a keyword precedes any key."""
    if known := _FORMATS.get(Path(name).suffix.lower()):
        return known
    keys = "nodes|joints|points|elements|members|bars|connectivity|truss"
    first = re.search(rf"^[^\S\n]*(?:([*＊])|\{{|[\"']?(?:{keys})\b)", text[: 2**20], re.M | re.I)
    return "inp" if first and first[1] else "yaml"
