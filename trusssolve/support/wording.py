"""Small pieces of English that messages share."""

import re
from collections.abc import Container, Iterable, Sequence
from itertools import islice

# Control characters, and the marks that reorder text, would let a deck rewrite a terminal.
_UNPRINTABLE = r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"

_MOST = 8  # items that a message lists


def printable(text: str, *, multiline: bool = False) -> str:
    """Users' text with its control characters spelt out, safe to show in a terminal."""
    if text.isprintable():
        return text
    if not multiline:
        text = text.replace("\n", " ").replace("\t", " ")
    return re.sub(_UNPRINTABLE, lambda found: ascii(found[0])[1:-1], text)


def quoted(text: str, longest: int = 60) -> str:
    """Users' text in quotes, on one line and cut short."""
    return f"'{printable(text if len(text) <= longest else text[:longest] + '...')}'"


def counted(count: int, noun: str) -> str:
    """'1 node', '1,200 nodes'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str], conjunction: str = "and", most: int = _MOST) -> str:
    """'a, b and c', or 'a, b and 40 more'."""
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most:,} more"
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def named(noun: str, labels: Sequence[str], most: int = _MOST) -> str:
    """'node 3', 'nodes 3 and 4'."""
    return f"{noun}{'' if len(labels) == 1 else 's'} {listed(labels, most=most)}"


def label_range(labels: Sequence[str]) -> str:
    """'1 to 5' for labels that count up, else a short list."""
    if len(labels) > 2 and labels[0].isdecimal() and len(labels[0]) < 18:
        numbers = range(int(labels[0]), int(labels[0]) + len(labels))
        if all(label == str(number) for label, number in zip(labels, numbers, strict=True)):
            return f"{labels[0]} to {labels[-1]}"
    return listed(labels) or "none"


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The one choice that `word` is likely a slip for; None if there is none, or a tie."""
    from difflib import SequenceMatcher, get_close_matches

    word = word[:100].casefold()
    by_folded = {choice.casefold(): choice for choice in islice(choices, 2000)}
    likeness = {
        match: SequenceMatcher(None, match, word).ratio()
        for match in get_close_matches(word, by_folded, n=5, cutoff=0.7)
        if _could_be_slip(word, match)
    }
    best = [match for match in likeness if likeness[match] == max(likeness.values())]
    return by_folded[best[0]] if len(best) == 1 else None


def _could_be_slip(word: str, meant: str) -> bool:
    """Cut short or mistyped, rather than another word (weight, height) or number (S235, S355)."""
    from difflib import SequenceMatcher

    ours, theirs = (re.findall(r"[1-9]\d*", text) for text in (meant, word))
    if ours and theirs and ours != theirs:
        return False
    if meant.startswith(word):
        return True
    starts_alike = word[:1] in meant[:2] or meant[:1] in word[:2]
    kept = sum(block.size for block in SequenceMatcher(None, meant, word).get_matching_blocks())
    return starts_alike and max(len(word), len(meant)) - kept <= (1 if len(meant) < 7 else 2)


def way_out(word: str, choices: Sequence[str], plural: str, taken: Container[str] = ()) -> str:
    """The end of a message about an unknown name: the likely one, or else those there are.

    A name that is `taken` is not suggested, since it would then be there twice.
    """
    if (guess := closest(word, choices)) and guess != word and guess not in taken:
        return f"; did you mean {quoted(guess)}?"
    return f" ({plural}: {listed(choices, most=20) or 'none'})"


def defined_twice(noun: str, name: str, first_line: int = 0) -> str:
    where = f" (first on line {first_line})" if first_line else ""
    return f"{noun} {name} is defined twice{where}; give each its own name"
