"""Pair the key's cases with the student's, by what they hold rather than by their names."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import isclose
from typing import NamedTuple

from trusssolve.grading.comparison.analysis import analysis_findings
from trusssolve.grading.comparison.loads import load_findings
from trusssolve.grading.comparison.side_by_side import Comparison
from trusssolve.grading.comparison.supports import support_findings
from trusssolve.grading.findings import Finding
from trusssolve.model import LoadCase, case_names
from trusssolve.support.wording import named
from trusssolve.typeset.numbers import rounded


class Paired(NamedTuple):
    names: dict[str, str]  # the student's case or combination for each of the key's that has one
    findings: list[Finding]
    notes: list[str]
    extra: list[str]  # the student's cases that the problem does not ask for


class _Option(NamedTuple):
    ours: LoadCase
    theirs: LoadCase
    findings: list[Finding]  # about its actions
    held: list[Finding]  # about its supports

    @property
    def cost(self) -> tuple[float, float, bool, bool, bool]:
        """Of equals, an attempt comes before an empty case, then the name and answers decide."""
        ours, theirs = self.ours, self.theirs
        return (
            sum(finding.faults for finding in self.findings),
            sum(finding.faults for finding in self.held),
            bool(self.findings) and not action_count(theirs),
            ours.name.casefold() != theirs.name.casefold(),
            not theirs.answers,
        )


def pair_cases(both: Comparison) -> Paired:
    key, student = both.key, both.student
    chosen: dict[str, _Option] = {}
    for option in sorted(_options(both), key=lambda option: option.cost):
        if all(option.theirs.name != other.theirs.name for other in chosen.values()):
            chosen.setdefault(option.ours.name, option)
    paired = Paired({name: option.theirs.name for name, option in chosen.items()}, [], [], [])
    missing = [case for case in key.cases if case.name not in chosen and not case.is_hidden]
    for option in chosen.values():
        if option.findings and missing and _holds_all(both, option, missing):
            option, missing = option._replace(findings=[_together(option, missing)]), []
        paired.findings.extend(_findings_of(both, option))
    for ours in missing:
        finding = _plain("a case is missing", f"the load case {ours.name} is missing")
        paired.findings.append(finding._replace(faults=action_count(ours)))
    paired.findings.extend(analysis_findings(both, [option[:2] for option in chosen.values()]))
    used = set(paired.names.values())
    used.update(case for name in list(used) for case in student.combinations.get(name, ()))
    spare = {own.name: own for own in student.cases if own.name not in used and not own.is_hidden}
    for name in key.combinations:
        paired.findings.extend(_pair_combination(both, name, spare, paired))
    leads_to_last = student.source.format == "inp" and student.cases[-1].name not in spare
    for name, case in spare.items():
        if leads_to_last or not action_count(case):
            paired.notes.append(f"{name} is taken as a stage on the way, and is not marked")
        else:
            paired.extra.append(name)
    if paired.extra:
        paired.notes.append(f"not in the problem, and not marked: {named('case', paired.extra)}")
    return paired


def action_count(case: LoadCase) -> int:
    """How many things there are to get right in a case."""
    at_nodes = [part for part in (case.loads, case.settlements) if part is not None]
    others = [case.temperature, case.misfit, case.gravity, case.prestress]
    count = sum(int(part.any(axis=1).sum()) for part in at_nodes)
    return count + sum(part is not None and bool(part.any()) for part in others)


def _options(both: Comparison) -> Iterator[_Option]:
    """A case of the key may also be built up from parts, as a combination."""
    student = both.student
    held: dict[tuple[int, int], list[Finding]] = {}
    for ours in both.key.cases:
        for name in case_names(student):
            theirs = student.load_case(name)
            if theirs is None or (theirs.is_hidden and not ours.is_hidden):  # it has no results
                continue
            if (pair := (id(ours.supports), id(theirs.supports))) not in held:
                held[pair] = list(support_findings(both, ours.supports, theirs.supports))
            option = _Option(ours, theirs, list(load_findings(both, ours, theirs)), held[pair])
            if name in student.combinations and option.findings and both.key.combinations:
                continue  # it is more likely meant for one of the key's combinations
            yield option
            if not any(option.cost[:4]):
                break


def _holds_all(both: Comparison, option: _Option, missing: list[LoadCase]) -> bool:
    factors = {case.name: 1.0 for case in (option.ours, *missing)}
    together = replace(both.key, combinations={"": factors}).factored("")
    return not any(load_findings(both, together, option.theirs))


def _together(option: _Option, missing: list[LoadCase]) -> Finding:
    names = named("load case", [case.name for case in (option.ours, *missing)])
    return _plain("cases are applied together", f"the {names} act at once, but should be apart")


def _findings_of(both: Comparison, option: _Option) -> Iterator[Finding]:
    """Each names its case, unless it is about what all the cases share."""
    ours, theirs, findings, held = option
    # A case that is all wrong costs no more than one that is left out.
    faults = sum(finding.faults for finding in findings if finding.item == "loads")
    share = min(1, max(1, action_count(ours)) / faults) if faults > 1 else 1
    findings = [
        own._replace(faults=own.faults * share) if own.item == "loads" else own for own in findings
    ]
    same_supports = all(
        case.supports.same_as(model.cases[0].supports)
        for model in (both.key, both.student)
        for case in model.cases[1:]
    )
    for finding in [*findings, *held]:
        is_shared = finding.item == "properties" or (finding.item == "supports" and same_supports)
        if is_shared or len(both.student.cases) == 1:
            yield finding
        else:
            yield finding._replace(
                message=f"in case {theirs.name}, {finding.message}",
                hint=f"in case {theirs.name}, {finding.hint}",
                subject=f"{finding.subject} in case {theirs.name}",
            )


def _pair_combination(
    both: Comparison, name: str, spare: dict[str, LoadCase], paired: Paired
) -> list[Finding]:
    """With a combination of the same factors, or a case or step that applies them all at once."""
    names, combinations = paired.names, both.student.combinations
    factors = both.key.combinations[name]
    wanted = {names[case]: factors[case] for case in factors if factors[case] and case in names}
    unused = [own for own in combinations if own not in names.values()]
    whole = both.key.load_case(name)
    right = [own for own in unused if _same_factors(combinations[own], wanted)]
    right += [own for own in spare if whole and not any(load_findings(both, whole, spare[own]))]
    taken = {other.casefold() for other in both.key.combinations}
    near = [own for own in unused if own.casefold() == name.casefold()]
    near += [
        own for own in unused if own.casefold() not in taken and {*combinations[own]} == {*wanted}
    ]
    chosen = next(iter([*right, *near, *spare]), None)
    if chosen is None:
        return [_plain("a combination is missing", f"the combination {name} is missing")]
    names[name] = chosen
    spare.pop(chosen, None)
    if right or (not near and paired.findings):  # a step repeats the slips of its cases
        return []
    formula = " + ".join(f"{rounded(factor)} x {case}" for case, factor in wanted.items())
    start = f"{'combination' if near else 'case'} {chosen}"
    finding = _plain("a combination is wrong", f"{start} has the wrong factors")
    return [finding._replace(message=f"{start} should be {formula}")]


def _same_factors(theirs: Mapping[str, float], ours: Mapping[str, float]) -> bool:
    return all(
        isclose(theirs.get(case, 0), ours.get(case, 0), rel_tol=1e-3) for case in {*theirs, *ours}
    )


def _plain(slip: str, text: str) -> Finding:
    return Finding("loads", slip, text, text)
