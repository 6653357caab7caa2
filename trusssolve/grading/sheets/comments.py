"""The comment in a sheet: ours is replaced on a regrade, and a person's own is kept.

A platform may strip markup from a comment, so ours ends in a seal of plain text, the checksum of
its words. That finds where it starts among a person's, and shows whether they have edited it.
"""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple
from zlib import crc32

from trusssolve.grading.findings import Mark, points_text
from trusssolve.typeset.csv import inert

_ALL_CORRECT = "All correct."
_LONGEST = 1500  # characters of findings; the student's page has them all
_SEARCHED, _MOST_SEALS = 20_000, 4  # characters before a seal, and seals in a cell
_SEAL = re.compile(r"\[auto ([0-9a-f]{6})\]")
_WORD = re.compile(r"</?[a-zA-Z][^<>]{0,200}>|&#?\w{1,8};|(\w+)")  # markup is no word
_DECODED_WORD = re.compile(r"(\w+)")  # where an export has turned a label's &lt; back into <
# Version 0.1 wrote findings without a seal. They are one sentence, and known by their wording.
_UNSEALED = re.compile(
    r"(?<![^\s>])(?:line \d+: |as a result, |your answer for |the (?:\w+ ){1,2}(?:at|from|is) )"
    r"(?:(?![.!?](?:\s|$)| (?<!case )[A-Z][a-z]|</?(?:p|br|div)\b).)*"
)
_OUR_WORDING = re.compile(
    r"but should |should (be -?\d|not be there)|from the key's|(%|times) too |too far \w+"
    r"|\d\)?( \w+)?,? is missing|is not given|the truss is unstable|did you mean '|belongs (at|on) "
)


class Comment(NamedTuple):
    text: str
    unsealed: str = ""  # what was taken for ours by its wording alone, and dropped
    is_edited: bool = False  # an earlier one of ours stays, as a person has changed it


def comment_on(mark: Mark, *, with_score: bool) -> str:
    """As plain text."""
    findings = "; ".join(finding.message for finding in mark.findings)
    if len(findings) > _LONGEST:
        findings = findings[:_LONGEST].rpartition(" ")[0] + " ..."
    out_of = points_text(mark.max_score)
    remarks = [findings or (_ALL_CORRECT if mark.status == "graded" else "")]
    if mark.override is not None:
        remarks.append("Excused." if mark.override == "excused" else "The instructor set the mark.")
    else:
        by_hand = "The instructor " + ("added" if mark.adjustment > 0 else "took off")
        for cause, points in (("Lateness cost", mark.penalty), (by_hand, abs(mark.adjustment))):
            if points:  # as a share, since the sheet may have another maximum
                remarks.append(f"{cause} {points_text(100 * points / mark.max_score)} %.")
    if with_score and mark.override != "excused":
        remarks.append(f"Score: {points_text(mark.score)} out of {out_of}.")
    *first, last = [remark for remark in (*remarks, mark.comment) if remark] or [""]
    return " ".join([*(text if text[-1] in ".?" else f"{text}." for text in first), last])


def renewed(cell: str, ours: str) -> Comment:
    """The cell with our comment, in HTML as the platforms show it, in place of any earlier one."""
    theirs = re.sub(rf"(?<![^\s>]){re.escape(_ALL_CORRECT)}", "", _without_sealed(cell))
    unsealed = [] if _SEAL.search(cell) else _unsealed_findings(theirs)
    for text in unsealed:
        theirs = theirs.replace(text, "", 1)
    if theirs != cell:
        theirs = re.sub(r"<p[^<>]{0,200}>\s*</p>", "", theirs)
    written = _sealed(html.escape(inert(ours), quote=False))
    dropped = " ".join(text for text in unsealed if text not in written)
    return Comment(f"{theirs.strip()} {written}".strip(), dropped, bool(_SEAL.search(theirs)))


def _unsealed_findings(cell: str) -> list[str]:
    sentences = _UNSEALED.findall(cell[:_SEARCHED])
    return [text.strip() for text in sentences if _OUR_WORDING.search(text)]


def _sealed(text: str) -> str:
    if text in ("", _ALL_CORRECT):
        return text
    text = _SEAL.sub(r"(auto \1)", text)  # a student's label is no seal
    checksums = [checksum for _, checksum in _checksums(text, _WORD)]
    return f"{text} [auto {checksums[-1]}]" if checksums else text


def _without_sealed(cell: str) -> str:
    for _ in range(_MOST_SEALS):
        seals = list(_SEAL.finditer(cell))[-_MOST_SEALS:]
        span = next((span for seal in seals if (span := _span_of(seal))), None)
        if span is None:
            break
        before = re.sub(r"(?<![^\s>])[^\w\s>]{1,9}\Z", "", cell[: span[0]])  # as the ( of "(a)"
        cell = f"{before.rstrip()} {cell[span[1] :].lstrip()}"
    return cell


def _span_of(seal: re.Match[str]) -> tuple[int, int] | None:
    """From the first of the words that the seal is the checksum of."""
    first = max(0, seal.start() - _SEARCHED)
    for pattern in (_WORD, _DECODED_WORD):
        for start, checksum in _checksums(seal.string[first : seal.start()], pattern):
            if checksum == seal[1]:
                return first + start, seal.end()
    return None


def _checksums(text: str, words: re.Pattern[str]) -> Iterator[tuple[int, str]]:
    """Of the words from each start to the end, shortest first, so that one pass tries them all."""
    checksum = 0
    for word in reversed(list(words.finditer(text))):
        if word[1]:
            checksum = crc32(word[1].encode(), checksum)
            yield word.start(), f"{checksum:08x}"[:6]
