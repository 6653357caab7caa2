"""Choose the axes and units in which a submission has the fewest slips."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product, takewhile
from typing import NamedTuple

from trusssolve.grading.comparison.answers import judge_answers
from trusssolve.grading.comparison.cases import Paired, pair_cases
from trusssolve.grading.comparison.constraints import constraint_findings
from trusssolve.grading.comparison.frames import (
    Frame,
    meanings,
    scaled_frames,
    turns,
    twisted_frames,
)
from trusssolve.grading.comparison.laws import law_findings, mass_findings
from trusssolve.grading.comparison.matching import Matcher
from trusssolve.grading.comparison.properties import has_wrong_values, property_findings
from trusssolve.grading.comparison.shape import shape_of
from trusssolve.grading.comparison.side_by_side import Comparison, is_about, usual_ea
from trusssolve.grading.comparison.supports import EXCHANGED
from trusssolve.grading.comparison.unit_systems import Conversion, conversions, misnamed
from trusssolve.grading.comparison.weight import has_weight
from trusssolve.grading.findings import Finding, merged
from trusssolve.model import Model
from trusssolve.solution import Solution

_LIKELY = 0.8  # how far, as a logarithm, a unit may be from the ratio of typical lengths
_SOME_BARS = 1 / 3  # of the key's, that must have their like before other axes are tried
_MOST_BARS = 3 / 4  # likewise in any frame, once a large truss has been fitted with few slips
_MANY_NODES = 200
_FEW_SLIPS = 0.02  # for each node


class Fit(NamedTuple):
    both: Comparison
    paired: Paired  # with every finding but those of geometry, results and answers
    is_relabelled: bool  # whether it has the key's labels, but on other nodes

    @property
    def strain(self) -> tuple[bool, bool]:
        """What tells against it in a tie. A truss that is whole in other axes is meant so."""
        match = self.both.match
        return self.is_relabelled, match.cost > match.frame.has_own_axes


def best_fits(key: Solution, student: Model) -> list[Fit]:
    """The best, then any that have as few slips."""
    fits = sorted(_fewest_slips(key.model, student), key=lambda fit: fit.strain)
    alike = list(takewhile(lambda fit: fit.both.match.frame.has_own_axes, fits))
    if len(alike) > 1:  # a symmetric truss fits several ways, and only its answers tell which
        alike.sort(key=lambda fit: (fit.strain, _answer_faults(fit, key)))
    return [*alike, *fits[len(alike) :]]


def _answer_faults(fit: Fit, key: Solution) -> int:
    return len(judge_answers(fit.both, key, None, fit.paired.names).findings)


def _fewest_slips(key: Model, student: Model) -> list[Fit]:
    search = _Search(key, student)
    possible = conversions(key, student)
    likely, unlikely = _frames(key, student, possible)
    search.among(likely, possible)
    if search.fewest > 1:  # an unlikely frame is as good as a slip
        search.among(unlikely, possible)
    if search.fewest > 1 or (search.fewest == 1 and search.is_open):
        search.among(twisted_frames(key, likely), possible)
    if search.fewest > 1:
        search.among(scaled_frames(key, student, [*likely, *unlikely]), possible)
    if search.fewest > 1 and (meant := _meant_units(key, student)):
        search.among(_frames(key, student, meant)[0], meant)
    if search.fewest > 2:
        search.among(scaled_frames(key, student, twisted_frames(key, likely[:1])), possible)
    return search.fits


class _Search:
    def __init__(self, key: Model, student: Model) -> None:
        self.key, self.student, self.matcher = key, student, Matcher(key, student)
        self.has_key_labels = set(key.nodes) == set(student.nodes)
        self.fits: list[Fit] = []
        self.fewest = math.inf

    @property
    def is_open(self) -> bool:
        """Whether other axes with as few slips are worth knowing of."""
        return all(
            fit.both.match.cost > 0
            or self._may_be_mirrored(fit)
            or (fit.is_relabelled and self.has_key_bars)
            for fit in self.fits
        )

    @cached_property
    def has_key_bars(self) -> bool:
        """By their nodes' labels. If not, no other axes can put the labels back in place."""
        ours, theirs = (
            {frozenset((model.nodes[i], model.nodes[j])) for i, j in model.connectivity.tolist()}
            for model in (self.key, self.student)
        )
        return ours == theirs

    def _may_be_mirrored(self, fit: Fit) -> bool:
        slips = [finding.slip for finding in fit.paired.findings]
        return EXCHANGED in slips and not self.has_key_labels

    def among(self, frames: Iterable[Frame], possible: Sequence[Conversion]) -> None:
        for frame in frames:
            if not self._could_win(frame, frame.slips) or not self._may_fit(frame):
                continue
            match = self.matcher.match(frame)
            for meaning, conversion in product(meanings(frame), possible):
                if conversion.length == frame.unit and self._could_win(meaning, match.cost):
                    own = match._replace(frame=meaning)
                    self._weigh(Comparison(self.key, self.student, own, conversion))

    def _could_win(self, frame: Frame, slips: int) -> bool:
        wins_a_tie = frame.has_own_axes and self.is_open
        return slips < self.fewest or (slips == self.fewest and wins_a_tie)

    def _may_fit(self, frame: Frame) -> bool:
        """A full match is slow for each of up to 47 twists, and for a large truss in any frame."""
        count = len(self.key.nodes)
        is_hard_to_beat = count > _MANY_NODES and self.fewest < _FEW_SLIPS * count
        if frame.twist is None and not is_hard_to_beat:
            return True
        least = 1 if frame.slips == self.fewest else _MOST_BARS if is_hard_to_beat else _SOME_BARS
        return self.matcher.share_alike(frame) >= least

    def _weigh(self, both: Comparison) -> None:
        if self.fewest <= 1 + both.match.cost and _has_other_loads(both) and _has_other_bars(both):
            return  # two slips, as in most wrong units, and it is slow to word them all
        paired = pair_cases(both)
        paired.findings.extend(_of_structure(both))
        slips = both.match.cost + bool(both.conversion.meant) + len(merged(paired.findings))
        if slips < self.fewest:
            self.fits, self.fewest = [], slips
        if slips == self.fewest:
            self.fits.append(Fit(both, paired, self._is_relabelled(both)))

    def _is_relabelled(self, both: Comparison) -> bool:
        if not self.has_key_labels:
            return False
        theirs = [self.student.node_index[label] for label in self.key.nodes]
        return bool(both.match.nodes.tolist() != theirs)


def _frames(
    key: Model, student: Model, possible: Sequence[Conversion]
) -> tuple[list[Frame], list[Frame]]:
    """Those with no slip: in the units that the size of the truss makes likely, and in the rest."""
    ratio = _size_ratio(key, student)
    misfits = {own.length: abs(math.log(own.length) - math.log(ratio or 1)) for own in possible}
    most = max(_LIKELY, min(misfits.values()))
    usual = turns(key, student)
    frames = [Frame(turn, unit) for unit in misfits for turn in usual]
    return (
        [frame for frame in frames if misfits[frame.unit] <= most],
        [frame for frame in frames if not misfits[frame.unit] <= most],
    )


def _meant_units(key: Model, student: Model) -> list[Conversion]:
    """A wrong `units` line is one slip, however many values it spoils. Size and EA tell which."""
    ours, theirs = usual_ea(key), usual_ea(student)
    ratio = _size_ratio(key, student)
    return [
        own
        for own in misnamed(key, student)
        if is_about(theirs * own.force, ours) and math.isclose(own.length, ratio, rel_tol=0.25)
    ]


def _size_ratio(key: Model, student: Model) -> float:
    return shape_of(key).typical_length / shape_of(student).typical_length


def _has_other_loads(both: Comparison) -> bool:
    """A quick test that errs towards no: their one case has over ten times too much or little."""
    cases = (*both.key.cases, *both.student.cases)
    if len(cases) > 2 or any(map(has_weight, cases)):
        return False
    ours, theirs = (float(abs(case.loads).max()) for case in cases)
    return not ours / 10 <= theirs * both.conversion.force <= ours * 10 and ours > 0


def _has_other_bars(both: Comparison) -> bool:
    return has_wrong_values(both) or any(_of_structure(both))


def _of_structure(both: Comparison) -> Iterator[Finding]:
    """What does not depend on a case."""
    key, student = both.key, both.student
    yield from property_findings(both)
    yield from law_findings(both)
    # Masses that have weight are judged with it, as that may be put on the joints by hand.
    if key.masses is not None and all(case.mass_gravity is None for case in key.cases):
        yield from mass_findings(both)
    if key.is_constrained or student.is_constrained:
        yield from constraint_findings(both)
