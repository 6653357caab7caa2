"""Why a person should look at a mark. An ordinary slip, however costly, is no reason."""

from collections.abc import Iterator, Sequence

from trusssolve.grading.comparison.best_fit import Fit
from trusssolve.grading.comparison.cases import action_count
from trusssolve.grading.comparison.side_by_side import Comparison
from trusssolve.grading.findings import Finding
from trusssolve.support.wording import listed

_FEW_CASES = 2  # beyond the problem's: more may be guesses, of which the best was marked


def doubts(fits: Sequence[Fit], findings: Sequence[Finding]) -> list[str]:
    """`fits` are equally good, and the first was marked."""
    best = fits[0]
    if far := _far_from_key(best.both):
        return [far]
    return [*_of_reading(best, fits[1:]), *_of_attempt(best), *_of_results(findings)]


def _far_from_key(both: Comparison) -> str:
    if both.match.cost < 2:
        return ""
    nodes, bars = len(both.key.nodes), len(both.key.elements)
    placed = int((~both.match.offsets[both.our_nodes].any(axis=1)).sum())
    joined, own = len(both.our_elements), len(both.student.elements)
    if 2 * placed > nodes and 3 * joined >= 2 * max(bars, own):
        return ""
    return (
        f"far from the key, and perhaps unfinished or another problem: nodes in place, {placed:,} "
        f"of {nodes:,}; bars paired, {joined:,} of {max(bars, own):,}"
    )


def _of_reading(best: Fit, rivals: Sequence[Fit]) -> Iterator[str]:
    conversion = best.both.conversion
    if conversion.meant:
        yield f"the units were guessed: it is marked in {conversion.meant}, not in those it names"
    for rival in rivals:
        if _slips(rival) == _slips(best) or rival.strain > best.strain:
            continue
        other = listed(sorted(_slips(rival) - _slips(best))) or "the fault lies elsewhere"
        if rival.both.conversion.assumed != conversion.assumed:
            yield f"the units were guessed ({conversion.assumed}); in others that fit, {other}"
            return
        if rival.both.match.frame.has_own_axes != best.both.match.frame.has_own_axes:
            yield "the match is doubtful: it has as few slips in other axes as in the problem's"
            return


def _slips(fit: Fit) -> set[str]:
    return {finding.slip for finding in fit.paired.findings}


def _of_attempt(best: Fit) -> Iterator[str]:
    key, student = best.both.key, best.both.student
    has_wrong_loads = any(finding.item == "loads" for finding in best.paired.findings)
    if has_wrong_loads and not any(map(action_count, student.cases)):
        yield "it has no loads at all, and earns its marks for the rest of the model"
    if not student.cases[0].supports.supported.any() and key.cases[0].supports.supported.any():
        yield "it has no supports at all, and earns its marks for the rest of the model"
    if (count := len(best.paired.extra)) > _FEW_CASES:
        yield f"it has {count:,} cases beyond the problem's, and those that fit best were marked"


def _of_results(findings: Sequence[Finding]) -> Iterator[str]:
    """A slip and a wrong result should come together."""
    items = {finding.item for finding in findings if finding.faults} - {"answers"}
    if items == {"results"}:
        yield "no slip in the model explains why it does not give the key's results"
    elif "results" not in items and items & {"geometry", "supports"}:
        yield "it is marked down, yet gives the key's results; it may be a fair model"
