"""What a line that cannot be read costs: one charge, and no more than if it were wrong."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from trusssolve.grading.findings import Finding
from trusssolve.grading.reading.draft import GUESSED, LEFT_OUT, RETYPED
from trusssolve.grading.reading.outline import SHARED
from trusssolve.model import Model, Source
from trusssolve.support.wording import counted

if TYPE_CHECKING:
    from trusssolve.grading.reading.mending import Mend

_SLIPS = {
    RETYPED: "a typing slip",
    GUESSED: "a value cannot be read",
    LEFT_OUT: "a line cannot be read",
}
NO_UNITS = "the units are not named"
_SHOWN = 100  # characters of a mended line


def charges_for(model: Model, mends: Sequence["Mend"]) -> tuple[list[Finding], list[str]]:
    """A finding for each line that an item depends on, and a note for each other."""
    findings, notes = [], []
    by_line: dict[tuple[str, int, str], list[Mend]] = {}
    for mend in mends:
        by_line.setdefault((mend.problem.file, mend.problem.line or 0, mend.said), []).append(mend)
    for (file, line, _), own in by_line.items():
        last, kind = own[-1], max((mend.kind for mend in own), key=list(_SLIPS).index)
        text = f"{own[0].problem.message.rstrip('.')} ({last.said or _treatment(last, kind)})"
        if last.item:
            # Units and parameters have no item of their own, and are a part of the geometry's.
            item, subject = ("geometry", SHARED) if last.item == SHARED else (last.item, "")
            line = _numbered(model.source, file, line)
            faults = 0 if kind != GUESSED or subject else 0.5 if item == "properties" else 1
            uses = tuple(_numbered(model.source, file, use) for use in last.uses)
            finding = Finding(item, _SLIPS[kind], text, text, line, faults, subject=subject)
            findings.append(finding._replace(uses=uses))
        else:
            notes.append(f"{f'{file}, ' * (file != model.source.name)}line {line}: {text}")
    return findings, notes


def _treatment(mend: "Mend", kind: str) -> str:
    if mend.kind == LEFT_OUT or not mend.text:
        return "it was left out" if mend.item else "it was left out, and costs nothing"
    if "\n" in mend.text:
        return "the rest was marked as if it were there"
    text = " ".join(mend.text.split())
    shown = f"as `{text}`" if len(text) <= _SHOWN else "with that mended"
    return f"the line was read {shown}" if kind == RETYPED else f"the rest was marked {shown}"


def _numbered(source: Source, file: str, line: int) -> int:
    """A file's line in the model's numbering, which runs through all its files."""
    starts = [(own, first) for first, name, own in source.spans if name == file and own <= line]
    own, first = max(starts, default=(1, 1))
    return first + line - own


def unread_doubts(unread: Sequence[Finding]) -> list[str]:
    """A slip that was only retyped needs no second look."""
    count = sum(line.slip not in (_SLIPS[RETYPED], NO_UNITS) for line in unread)
    return [f"{counted(count, 'line')} could not be read; the rest was marked"] if count else []


def with_unread(findings: Sequence[Finding], unread: Sequence[Finding]) -> list[Finding]:
    """An unread line and what it leaves wrong or missing are one finding, at the latter's cost.

    Those that leave nothing wrong are one finding for each item. A stand-in that happens to be
    right is still a wrong value; slips of typing are a habit, and cost the least that one can.
    """
    left, joined, alone = list(dict.fromkeys(findings)), [], []
    for line in unread:
        effects = [finding for finding in left if _follows(finding, line)]
        if not effects:
            alone.append(line)
            continue
        effect = min(effects, key=lambda finding: finding.line != line.line)
        is_supplied = line.item == "properties" and line.slip == _SLIPS[GUESSED]
        rows = (*line.uses, *[line.line] * is_supplied)
        shared = [it for it in effects if it.line in rows] or [effect]
        effect = effect if effect in shared else shared[0]
        left = [finding for finding in left if finding not in shared]
        effect = effect._replace(faults=sum(finding.faults for finding in shared))
        # What was made of a stand-in would only mislead.
        is_told = line.slip != _SLIPS[GUESSED]
        joined.append(
            effect._replace(
                slip=line.slip,
                message=line.message + f"; {effect.message}" * is_told,
                hint=line.hint + f"; {effect.hint}" * is_told,
                line=line.line,
                cause="",
            )
        )
    for item in dict.fromkeys(line.item for line in alone):
        first, *others = (line for line in alone if line.item == item)
        text = "; ".join([first.message, *(line.message for line in others[:3])])
        text += f"; and {len(others) - 3} more" if others[3:] else ""
        charged = [at for at, finding in enumerate(joined) if finding.item == item]
        # As the bars of a node that is missing, or the second of two parameters that place it.
        if charged and (first.slip == _SLIPS[LEFT_OUT] or (first.uses and first.faults)):
            own = joined[charged[0]]
            joined[charged[0]] = own._replace(
                message=f"{own.message}; {text}", hint=f"{own.hint}; {text}"
            )
        else:
            faults = sum(line.faults for line in (first, *others))
            joined.append(first._replace(message=text, hint=text, faults=faults, subject=""))
    return [*joined, *left]


def _follows(finding: Finding, unread: Finding) -> bool:
    if finding.item == "results" or (finding.item == "answers") != (unread.item == "answers"):
        return False
    if unread.slip == NO_UNITS or (unread.uses and unread.slip == _SLIPS[RETYPED]):
        return False
    if unread.uses and not unread.subject:
        return finding.item == unread.item
    if finding.line == unread.line or unread.slip == _SLIPS[RETYPED]:
        return finding.line == unread.line
    if unread.subject == SHARED:
        return True
    # A property is reported at the element that lacks it, and a missing thing at no line.
    is_elsewhere = unread.item == "properties" or not finding.line or "missing" in finding.slip
    return finding.item == unread.item and is_elsewhere
