"""The little of a deck that it takes to compare it with all the others of a class."""

import re
from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b
from itertools import islice
from typing import NamedTuple

from trusssolve.grading.answer_key import Variant
from trusssolve.grading.findings import Finding
from trusssolve.model import Model

_MOST = 40  # comments, words, slips or numbers of a line that are kept
_MOST_SEARCHED = 1000  # comments
_LONGEST = 200  # characters of a line
_SPACING = b" \t\n\r\v\f"
_COMMENT = re.compile(r"(?:^ *\*\*|(?<!\S)#)(.+)", re.M)
_NUMBER = re.compile(r"(?<![\w.^])(?:\d{1,20}\.?\d{0,20}|\.\d{1,20})(?:[eE][-+]?\d{1,2})?")
_INSTRUCTION = re.compile(r"\b(?:todo|fill|your|here|replace|template|do not)\b")


class Slip(NamedTuple):
    kind: str
    numbers: tuple[float, ...]  # on its line
    is_answer: bool


class OtherVariant(NamedTuple):
    """Numbers that a deck has, though they are not its author's."""

    variant: Variant
    is_of_answers: bool = False  # only its hand answers have them


class Fingerprint(NamedTuple):
    model: bytes  # a digest of its numbers in their order, without labels
    text: bytes  # a digest of the file, without its spacing
    comments: Sequence[str]
    words: Sequence[str]  # of its labels
    slips: dict[Slip, str]  # each with its line's text
    units: tuple[str, ...]


def fingerprint(model: Model, data: bytes, findings: Sequence[Finding]) -> Fingerprint:
    text = data.replace(b"\0", b"").decode("utf-8", "replace")
    return Fingerprint(
        _digest(_numbers_of(model)),
        _digest([data.translate(None, _SPACING)]) if data else b"",
        comments_in(text)[:_MOST],
        label_words(model)[:_MOST],
        dict(_slips(text, model, findings[:_MOST])),
        tuple(model.units[:2]),
    )


def comments_in(text: str) -> list[str]:
    """Those of three words or more that do not read like a template's instructions."""
    if "#" not in text and "**" not in text:  # which is far quicker than the search
        return []
    found = (plain(comment[1]) for comment in islice(_COMMENT.finditer(text), _MOST_SEARCHED))
    return [
        comment
        for comment in dict.fromkeys(found)
        if len(re.findall(r"[^\W\d_]{2,}", comment)) >= 3 and not _INSTRUCTION.search(comment)
    ]


def label_words(model: Model) -> list[str]:
    labels = " ".join([*model.nodes[:_MOST], *model.elements[:_MOST]])
    return [*dict.fromkeys(word.lower() for word in re.findall("[A-Z]?[a-z]{3,30}", labels))]


def magnitudes_in(text: str) -> list[float]:
    return [float(number) for number in _NUMBER.findall(text)]


def plain(line: str) -> str:
    return " ".join(line[:_LONGEST].casefold().split()).strip("#*-= ")


def _slips(text: str, model: Model, findings: Sequence[Finding]) -> Iterator[tuple[Slip, str]]:
    """Those on a line of the deck's own file. What is left out is left out alike by everyone."""
    placed = [own for own in findings if own.message.startswith(f"line {own.line}: ")]
    lines = text.split("\n") if placed else []
    for finding in placed:
        line = plain(_COMMENT.sub("", "".join(lines[finding.line - 1 : finding.line])))
        numbers = tuple(
            number
            for number in magnitudes_in(line)[:_MOST]
            if number and f"{number:g}" not in model.node_index
            if f"{number:g}" not in model.element_index
        )
        if numbers:
            yield Slip(finding.slip, numbers, finding.item == "answers"), line


def _numbers_of(model: Model) -> Iterator[bytes]:
    arrays = [model.coordinates, model.connectivity, model.modulus, model.area, model.spring]
    for case in model.cases:
        arrays += [case.loads, case.supports.held, case.supports.springs]
        actions = case.settlements, case.temperature, case.misfit, case.prestress
        arrays += [action for action in actions if action is not None]
        yield repr([answer.value for answer in case.answers]).encode()
    yield from ((array + 0).tobytes() for array in arrays)  # which makes -0.0 into 0.0


def _digest(parts: Iterable[bytes]) -> bytes:
    return blake2b(b"".join(parts), digest_size=16).digest()
