"""What marking says about a submission."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from trusssolve.grading.intake.people import Student
from trusssolve.grading.sketch import TrussSketch, named_in, sketch_of
from trusssolve.model import Model
from trusssolve.support.wording import listed
from trusssolve.typeset.numbers import rounded
from trusssolve.typeset.parameters import Setting

if TYPE_CHECKING:
    from trusssolve.grading.likeness.fingerprint import Fingerprint, OtherVariant

_MOST_OF_A_KIND = 6


class Finding(NamedTuple):
    item: str  # one of GRADED_ITEMS
    slip: str  # its kind, by which the class's most common are counted
    message: str  # in the student's own labels and units
    hint: str  # the same without the key's values
    line: int = 0  # in the numbering of the student's model
    faults: float = 1  # how many of the item's things it makes wrong
    cause: str = ""  # shared by findings that one slip may have caused
    subject: str = ""  # how such a finding is named when it is added to another
    nodes: tuple[int, ...] = ()  # where it shows on the student's truss, by their positions
    elements: tuple[int, ...] = ()
    uses: tuple[int, ...] = ()  # the lines that rest on one which could not be read


class Mark(NamedTuple):
    student: str
    file: str
    status: str  # "graded", "invalid" or "unstable"; "missing" for no submission
    max_score: float
    scores: Mapping[str, tuple[float, float]] = {}  # earned and possible, by item
    findings: Sequence[Finding] = ()  # with their places written into the text
    notes: Sequence[str] = ()
    identifier: str = ""
    late: bool = False
    settings: Mapping[str, Setting] = {}  # of the key that it was marked against
    kind: str = ""  # of the identifier
    review: Sequence[str] = ()  # why the instructor should look; never shown to the student
    comment: str = ""  # the instructor's own, for the student
    parts: Mapping[str, "Mark"] = {}  # by problem, in a homework of several
    days_late: float | None = None  # where that is known
    penalty: float = 0  # the points that lateness costs
    adjustment: float = 0  # the points that the instructor added, or took
    override: float | Literal["excused"] | None = None  # the instructor's, in place of all else
    sketch: TrussSketch | None = None  # of the student's truss, if feedback will be written
    fingerprint: "Fingerprint | None" = None  # by which it is compared with the rest of the class
    fits: "OtherVariant | None" = None  # another student's numbers, if it has those

    @property
    def author(self) -> Student:
        return Student(self.student, self.identifier, self.kind)

    @property
    def has_news(self) -> bool:
        """There is something to tell the student: they handed in, or the instructor has spoken."""
        is_set_by_hand = bool(self.comment or self.adjustment) or self.override is not None
        return self.status != "missing" or is_set_by_hand

    @property
    def score(self) -> float:
        """The final mark."""
        if isinstance(self.override, float | int):
            return self.override
        return round(max(0.0, self.earned - self.penalty + self.adjustment), 2)

    @property
    def earned(self) -> float:
        """What the work itself is worth."""
        if self.parts:
            return round(sum(part.earned for part in self.parts.values()), 2)
        if self.status == "graded" and not self.findings:
            return self.max_score
        return round(sum(earned for earned, _ in self.scores.values()), 2)


def merged(findings: Sequence[Finding]) -> list[Finding]:
    """Findings with one cause become one."""
    groups: dict[object, list[Finding]] = {}
    for finding in findings:
        groups.setdefault((finding.slip, finding.cause) if finding.cause else finding, []).append(
            finding
        )
    return [
        _with_others(first, others) if first.cause and others else first
        for first, *others in groups.values()
    ]


def _with_others(first: Finding, others: list[Finding]) -> Finding:
    likewise = f"; likewise {listed([other.subject for other in others])}"
    faults = first.faults + sum(other.faults for other in others)
    return first._replace(
        message=first.message + likewise,
        hint=first.hint + likewise,
        faults=faults,
        **_places([first, *others]),
    )


def _places(findings: Sequence[Finding]) -> dict[str, Any]:
    return {
        "nodes": tuple(sorted({node for own in findings for node in own.nodes})),
        "elements": tuple(sorted({element for own in findings for element in own.elements})),
    }


def abridged(findings: Sequence[Finding]) -> list[Finding]:
    """Each finding once, and only the first few of each kind."""
    kept: list[Finding] = []
    by_slip: dict[str, list[Finding]] = {}
    for finding in dict.fromkeys(findings):
        by_slip.setdefault(finding.slip, []).append(finding)
    for slip, alike in by_slip.items():
        kept += alike[:_MOST_OF_A_KIND]
        if rest := alike[_MOST_OF_A_KIND:]:
            text = f"{len(rest):,} more of this kind ({slip})"
            kept.append(Finding(rest[0].item, slip, text, text, 0, sum(one.faults for one in rest)))
    return kept


def with_sketch(mark: Mark, student: Model) -> Mark:
    return mark._replace(sketch=sketch_of(student, [slip.message for slip in mark.findings]))


def without_key_values(mark: Mark) -> Mark:
    return mark._replace(
        findings=[_as_hint(finding, mark.sketch) for finding in mark.findings],
        parts={name: without_key_values(part) for name, part in mark.parts.items()},
    )


def _as_hint(finding: Finding, sketch: TrussSketch | None) -> Finding:
    """It keeps only the places that the hint names: the ends of a missing bar are the key's."""
    if sketch and finding.hint != finding.message:
        finding = finding._replace(
            nodes=named_in(finding.hint, "node", sketch.nodes, finding.nodes),
            elements=named_in(finding.hint, "element", sketch.elements, finding.elements),
        )
    return finding._replace(message=finding.hint)


def points_text(value: float) -> str:
    return rounded(round(float(value), 2))


def set_by_hand(mark: Mark) -> str:
    """'8.5', 'excused', '2 more' or '2 less'; blank if the mark is the grader's own."""
    if mark.override is not None:
        return mark.override if isinstance(mark.override, str) else points_text(mark.override)
    way = "more" if mark.adjustment > 0 else "less"
    return f"{points_text(abs(mark.adjustment))} {way}" if mark.adjustment else ""
