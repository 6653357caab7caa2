"""Part a YAML file in which a student has put several decks, one after another."""

import re

from trusssolve.deck.yaml.forms.vocabulary import DECK, fold

_TOP_LEVEL = re.compile(rb"^(?:---|(\w[\w ]{0,40}):)", re.M)
_WHOLE = {"nodes", "elements", "supports"}
_OPENING = {"---", "title", "units"}


def decks_in(data: bytes, most: int) -> list[bytes]:
    """Each keeps its lines' numbers. What follows the last whole deck stays with it."""
    starts, seen = [0], set[str]()
    for found in _TOP_LEVEL.finditer(data):
        key = (found[1] or found[0]).decode()
        word = DECK.get(fold(key), key)
        if seen >= _WHOLE and (word in seen or word in _OPENING) and len(starts) < most:
            starts.append(found.start())
            seen = set()
        seen.add(word)
    if not seen >= _WHOLE:
        starts = starts[:-1] or [0]
    return [
        b"\n" * data.count(b"\n", 0, start) + data[start:end]
        for start, end in zip(starts, [*starts[1:], len(data)], strict=True)
    ]
