"""Turn each *STEP, or each *LOAD CASE within one, into a load case."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from trusssolve.deck.inp.assembly import Assembly
from trusssolve.deck.inp.blocks import RowError, reporting
from trusssolve.deck.inp.cases import Cases
from trusssolve.deck.inp.loading import Loading, State
from trusssolve.deck.inp.outline import BlockGroup
from trusssolve.deck.inp.procedures import (
    Step,
    read_steps,
    warn_of_lapsed_supports,
    warn_of_perturbations,
)
from trusssolve.deck.validate import check_case_count
from trusssolve.model import Array, LoadCase

if TYPE_CHECKING:
    from trusssolve.model.extensions import EigenStep


class Steps:
    def __init__(
        self,
        groups: list[BlockGroup],
        assembly: Assembly,
        properties: dict[str, Array],
        cases: Cases,
    ) -> None:
        self.eigen_steps: list[EigenStep] = []
        self._assembly, self._properties, self._cases = assembly, properties, cases
        self._problems = assembly.mesh.problems
        count = sum(len(group.load_cases) or 1 for group in groups)
        check_case_count(count, len(assembly.nodes) + len(assembly.elements), self._problems)
        self._steps = list(read_steps(groups, assembly))
        self._has_nonlinear_material = "plastic" in properties or "only" in properties
        self._is_nonlinear = self._has_nonlinear_material or any(s.is_large for s in self._steps)
        self._loading = Loading(assembly, properties["density"])
        self._names: set[str] = set()
        # Where the last general step ended. Its case is "" if it had several.
        self._clock = 0.0
        self._last_case: str | None = None
        self._values = {"TEMPERATURE": cases.initial.temperature[:, None]}

    def cases(self, strain: str) -> Iterator[LoadCase]:
        warn_of_perturbations(self._steps, self._problems)
        general = self._loading.before_first_step()
        held = general["BOUNDARY"].defined
        for number, step in enumerate(self._steps, 1):
            state = general
            if step.is_perturbation:
                state = self._loading.unloaded(general["BOUNDARY"].branch())
            with reporting(self._problems, step.opener.line):
                self._check_linearity(step)
            yield from self._cases_of(step, f"Step-{number}", state, strain)
            before, held = held, state["BOUNDARY"].defined
            if before is not held and (before & ~held).any():
                warn_of_lapsed_supports(step, self._problems)

    def _cases_of(self, step: Step, default: str, state: State, strain: str) -> Iterator[LoadCase]:
        name = step.opener.parameters.get("NAME") or default
        start = None if step.is_perturbation else self._last_case
        self._apply(step, state, start)
        for own, blocks, _ in step.load_cases:
            branch = {keyword: history.branch() for keyword, history in state.items()}
            self._loading.apply(branch, blocks, start)
            own_name = self._unique(own.parameters.get("NAME") or name, name)
            yield self._case(own_name, step, branch, self._end(step, branch))
        if self._is_nonlinear and not step.is_perturbation:
            self._check_path(step, state)
        name, now = "" if step.load_cases else self._unique(name, default), self._end(step, state)
        case = self._case(name, step, state, now)
        if step.is_eigen:
            with reporting(self._problems, step.procedure.line):
                self._add_eigen_step(step, name)
        elif not step.is_perturbation:
            case = case._replace(
                after=start if self._is_nonlinear else None,
                strain=strain if step.is_large else None,
                is_riks=step.is_riks,
            )
            self._clock, self._last_case = self._clock + step.period, name
            if self._is_nonlinear:  # the next step's path starts here
                heat = now.get("TEMPERATURE", 0) + self._resting_temperature(state)
                self._values = now | {"TEMPERATURE": heat}
        if not step.load_cases:
            yield case

    def _apply(self, step: Step, state: State, start: str | None) -> None:
        """In a *BUCKLE step, supports with LOAD CASE=2 are those of the modes, not of the loads."""
        for block in step.all_blocks:
            if block.option("LOADCASE") == "2" and step.procedure.name != "BUCKLE":
                self._problems.add("LOAD CASE=2 is supported only in a *BUCKLE step", block.line)
        of_modes = [block for block in step.blocks if block.option("LOADCASE") == "2"]
        modes = {"BOUNDARY": state["BOUNDARY"].branch()} if of_modes else {}
        self._loading.apply(modes, of_modes, start)
        self._loading.apply(state, [own for own in step.blocks if own not in of_modes], start)
        if modes and (modes["BOUNDARY"].defined != state["BOUNDARY"].defined).any():
            self._problems.add(
                "*BOUNDARY, LOAD CASE=2 is supported only if it holds what LOAD CASE=1 holds",
                of_modes[0].line,
            )

    def _end(self, step: Step, state: State) -> dict[str, Array]:
        return {
            keyword: history.end_step(step.period, self._clock + step.period)
            for keyword, history in state.items()
            if keyword in ("BOUNDARY", "CLOAD") or np.count_nonzero(history.defined)
        }

    def _case(self, name: str, step: Step, state: State, now: dict[str, Array]) -> LoadCase:
        case = self._cases.of(name, state, now, step.is_perturbation)
        if step.is_perturbation:
            return case._replace(is_hidden=step.is_eigen)
        return self._cases.with_initial_stress(case, is_nonlinear=self._is_nonlinear)

    def _check_linearity(self, step: Step) -> None:
        if step.is_perturbation and not step.is_eigen:
            if step.is_large or self._has_nonlinear_material:
                raise RowError(
                    "a static PERTURBATION step is not supported after NLGEOM, or with *PLASTIC, "
                    "*NO COMPRESSION or *NO TENSION; make it a general step"
                )
        elif step.load_cases and (self._is_nonlinear or step.is_riks):
            raise RowError("*LOAD CASE needs a linear step; give each case a step of its own")

    def _check_path(self, step: Step, state: State) -> None:
        from trusssolve.deck.inp.load_path import is_straight

        yields = "plastic" in self._properties or step.is_riks
        heat = self._values["TEMPERATURE"] - self._resting_temperature(state)
        starts = self._values | {"TEMPERATURE": heat}
        if not (yields or step.is_large) or is_straight(state, starts, step.period, self._clock):
            return
        what = "an AMPLITUDE makes this step's loads turn back or grow out of proportion"
        advice = "give each stretch a step of its own"
        if yields:
            message = f"{what}, which is not supported with *PLASTIC or RIKS; {advice}"
            self._problems.add(message, step.opener.line)
        else:
            message = f"{what}, but they are taken straight to their last values. If the truss "
            self._problems.warn(
                f"{message}could snap through on the way, {advice}", step.opener.line
            )

    def _resting_temperature(self, state: State) -> Array:
        """(n, 1): the initial temperature of the nodes that no *TEMPERATURE sets; else 0."""
        return np.where(state["TEMPERATURE"].defined, 0, self._cases.initial.temperature[:, None])

    def _add_eigen_step(self, step: Step, name: str) -> None:
        from trusssolve.deck.inp.eigen import read_eigen_step

        freedoms = len(self._assembly.nodes) * self._assembly.dimension
        eigen = read_eigen_step(step, name, self._last_case, freedoms, self._problems)
        self.eigen_steps.append(eigen)
        if self._last_case is None and self._cases.initial.stress is not None:
            raise RowError(
                f"{step.procedure.keyword} straight from an initial stress is not supported; put "
                "a *STEP, NLGEOM with *STATIC before it"
            )
        if self._last_case and not eigen.base and "only" in self._properties:
            raise RowError(
                "*FREQUENCY with *NO COMPRESSION or *NO TENSION is supported only if the step "
                "before it has NLGEOM"
            )

    def _unique(self, name: str, prefix: str) -> str:
        if name in self._names:
            name = f"{prefix}.{name}"
        while name in self._names:
            name += f"-{len(self._names)}"
        self._names.add(name)
        return name
