"""Findings about how the cases are solved: large displacement, and which comes after which."""

from collections.abc import Iterator, Mapping

from trusssolve.grading.comparison.side_by_side import Comparison
from trusssolve.grading.findings import Finding
from trusssolve.model import LoadCase
from trusssolve.support.wording import named


def analysis_findings(
    both: Comparison, pairs: list[tuple[LoadCase, LoadCase]]
) -> Iterator[Finding]:
    """`pairs` holds each of the key's cases that the student has, with the student's."""
    faults: dict[str, list[str]] = {}
    for ours, own in pairs:
        if fault := _strain_fault(both, ours, own):
            faults.setdefault(fault, []).append(own.name)
    for fault, cases in faults.items():
        start = "the analysis" + f" of {named('case', cases)}" * (len(cases) < len(pairs))
        yield Finding("loads", "the analysis is wrong", f"{start} {fault}", f"{start} is wrong")
    if both.key.plasticity is not None:  # or else the order of loading leaves no trace
        yield from _order(pairs, {case.name: case for case in both.student.cases})


def _strain_fault(both: Comparison, ours: LoadCase, theirs: LoadCase) -> str:
    if ours.strain == theirs.strain:
        return ""
    if not ours.strain or not theirs.strain:
        return f"should be for {'large' if ours.strain else 'small'} displacement"
    if "inp" in (both.key.source.format, both.student.source.format):
        return ""  # INP has no say in its strain measure
    return f"should use {ours.strain} strain, not {theirs.strain}"


def _order(
    pairs: list[tuple[LoadCase, LoadCase]], cases: Mapping[str, LoadCase]
) -> Iterator[Finding]:
    names = {ours.name: theirs.name for ours, theirs in pairs}
    marked = set(names.values())
    for ours, theirs in pairs:
        if ours.after and ours.after not in names:  # that case is missing
            continue
        needs, has = names.get(ours.after or ""), theirs.after
        while has and has not in marked:  # a stage on the way
            has = cases[has].after
        if has != needs:
            way = f"come after {needs}" if needs else "start from the unloaded truss"
            message = f"case {theirs.name} should {way}" + f", not after {has}" * bool(has)
            hint = f"case {theirs.name} starts from the wrong state"
            yield Finding("loads", "the order of loading is wrong", message, hint)
