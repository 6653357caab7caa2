"""Tell what a file is from a glance at its bytes, in any encoding, without reading it as a deck."""

import posixpath
import re
from contextlib import suppress
from functools import cache

from trusssolve.errors import DeckError
from trusssolve.grading.intake.folders_and_zips import FILE_BYTES, Entry

DECKS = (".yaml", ".yml", ".inp")
TEXTS = (*DECKS, ".json", ".txt", ".dat", ".inc", ".msh", ".nam", ".csv", ".tsv", ".xlsx", "")
_TABLE = rb""": {0,20}["']?([^:,"'{}\r\n]{1,200}\.(?:csv|tsv|xlsx|txt|dat))\b"""
_INP_KEYWORD = rb"\*(?:node ?[,\r\n]|step ?[,\r\n]|include ?,)"


def text_of(entry: Entry) -> bytes:
    with suppress(DeckError):
        return entry.read(FILE_BYTES) if entry.suffix in TEXTS else b""
    return b""


def looks_like_deck(data: bytes) -> bool:
    text = _narrow(data)
    has_keys = all(re.search(_yaml_key(word), text) for word in ("nodes", "elements"))
    return has_keys or bool(re.search(_INP_KEYWORD, text))


def has_part_of_deck(data: bytes) -> bool:
    """A YAML deck that is unfinished or misspelt, or holds only answers."""
    text = _narrow(data)
    return any(re.search(_yaml_key(word), text) for word in ("nodes", "elements", "answers"))


@cache
def _yaml_key(word: str) -> bytes:
    """A pattern for a top-level key, in any spelling that the reader takes."""
    from trusssolve.deck.yaml.forms.vocabulary import DECK

    # `node` and `element` alone also head lines of results.
    spellings = (key for key, its in DECK.items() if its == word and key != word[:-1])
    either = "|".join("[_ -]?".join(spelling) for spelling in spellings).encode()
    return rb"\b(?:" + either + rb")[\"']? ?[:\xef\xa3]"


def included_names(data: bytes) -> set[str]:
    paths = re.findall(rb'input *= *"?([^,"\r\n]+)', _narrow(data))
    paths += re.findall(_TABLE, _narrow(data))
    return {base_name(path.decode("utf-8", "replace").strip().replace("\\", "/")) for path in paths}


def base_name(path: str) -> str:
    return posixpath.basename(path).lower()


def _narrow(data: bytes) -> bytes:
    """Lower case, and without the zero bytes of UTF-16."""
    return data.replace(b"\0", b"").lower()
