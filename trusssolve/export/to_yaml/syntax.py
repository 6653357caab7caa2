"""YAML's punctuation, in the shapes that the reader takes fastest."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

# Keys are raw text; values are finished YAML, or the list or block to indent below the key.
Block: TypeAlias = Mapping[str, "str | list[str] | Block"]

_PLAIN = re.compile(r"\w([\w .()-]*[\w.)])?").fullmatch
_FULL_WIDTH = re.compile("[０-ｚ]").search  # the reader makes these ASCII unless they are quoted
_CURLY_QUOTES = "“„‘＂"  # the reader takes these to open a string, even inside another
_LONGEST_KEY = 1000  # YAML allows 1024 characters


def lines_of(block: Block, indent: str = "") -> Iterator[str]:
    """The block's lines, without the keys that have nothing under them."""
    for key, value in block.items():
        if not value:
            continue
        if isinstance(value, str):
            yield f"{indent}{scalar(key)}: {value}"
        elif isinstance(value, list):
            yield f"{indent}{scalar(key)}:"
            yield from (f"{indent}  - {item}" for item in value)
        else:
            yield f"{indent}{scalar(key)}:"
            yield from lines_of(value, indent + "  ")


def flow_list(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def flow_mapping(entries: Mapping[str, str]) -> str:
    return f"{{{pairs(entries)}}}"


def flow_mapping_if_any(entries: Mapping[str, str]) -> str:
    """Blank if there are none, so that its key is left out."""
    return flow_mapping(entries) if entries else ""


def pairs(entries: Mapping[str, str]) -> str:
    return ", ".join(f"{scalar(key)}: {value}" for key, value in entries.items())


def scalar(text: str) -> str:
    """A label or name, in quotes only if it needs them."""
    if text.isascii() and text.isalnum() and text != "null":  # most are, and patterns are slow
        return text
    return text if _is_plain(text) and not _FULL_WIDTH(text) else _in_quotes(text, _CURLY_QUOTES)


def title_scalar(text: str) -> str:
    """A title needs less care than a label, since the reader does not mend its characters."""
    return text if _is_plain(text) else _in_quotes(text)


def can_be_key(text: str) -> bool:
    """Even in quotes, the reader strips a key's spaces and takes `<<` for a merge."""
    return text == text.strip() and text != "<<" and len(scalar(text)) <= _LONGEST_KEY


def _is_plain(text: str) -> bool:
    return bool(_PLAIN(text)) and text != "null"


def _in_quotes(text: str, also_escaped: str = "") -> str:
    def written(char: str) -> str:
        if char in '"\\':
            return "\\" + char
        if char.isprintable() and char not in also_escaped:
            return char
        return f"\\u{ord(char):04x}" if ord(char) <= 0xFFFF else f"\\U{ord(char):08x}"

    return '"' + "".join(map(written, text)) + '"'
