"""The load case that a step's supports and loads make at its end."""

import numpy as np

from trusssolve.deck.inp.actions import BODY_FORCE
from trusssolve.deck.inp.assembly import Assembly
from trusssolve.deck.inp.constraints import Constraints
from trusssolve.deck.inp.initial import InitialConditions
from trusssolve.deck.inp.loading import State
from trusssolve.model import Array, LoadCase


class Cases:
    def __init__(self, assembly: Assembly, properties: dict[str, Array]) -> None:
        self.constraints = Constraints(assembly)
        self.initial = InitialConditions(assembly)
        self.has_body_force = False
        self._assembly, self._properties = assembly, properties
        self._problems = assembly.mesh.problems

    def of(self, name: str, state: State, now: dict[str, Array], is_perturbation: bool) -> LoadCase:
        """`now` has the values of the keywords that are in use."""
        boundary, loads, gravity, body, heat = state.values()
        supports, settlements = self.constraints.supports(
            boundary.defined, now["BOUNDARY"], boundary.lines
        )
        case = LoadCase(name, supports, self.constraints.to_global(now["CLOAD"]))
        lines = {"loads": loads.lines.copy(), "settlements": boundary.lines.copy()}
        if np.count_nonzero(settlements):
            case = case._replace(settlements=settlements)
        if fixed := boundary.fixed():
            shares = {
                earlier: self.constraints.shares_of_movement(boundary.defined, directions)
                for earlier, directions in fixed.items()
            }
            case = case._replace(fixed_in_place=shares)
        if BODY_FORCE in now:
            self.has_body_force = True
            bars = np.flatnonzero(body.defined.any(axis=1))
            case = case._replace(loads=case.loads + self._at_ends(bars, now[BODY_FORCE][bars]))
            np.maximum.at(lines["loads"], self._assembly.connectivity[bars], body.lines[bars, None])
        if "DLOAD" in now:
            case, lines["gravity"] = case._replace(gravity=now["DLOAD"]), gravity.lines.copy()
        if "TEMPERATURE" in now:
            rise = now["TEMPERATURE"][:, 0] - (0 if is_perturbation else self.initial.temperature)
            ends = self._assembly.connectivity
            case = case._replace(temperature=(rise * heat.defined[:, 0])[ends].mean(axis=1))
            lines["temperature"] = heat.lines[ends].max(axis=1)
            if rise.any() and not self._properties["alpha"].any():
                self._problems.warn(
                    "*TEMPERATURE has no effect, as no material has *EXPANSION",
                    int(heat.lines.max()),
                )
        return case._replace(lines=lines)

    def with_initial_stress(self, case: LoadCase, *, is_nonlinear: bool) -> LoadCase:
        """In a linear truss, a bar that starts in tension is one that was made too short."""
        if self.initial.stress is None:
            return case
        (stress, lines), properties = self.initial.stress, self._properties
        if is_nonlinear:
            forces = stress * np.nan_to_num(properties["area"])
            return case._replace(prestress=forces, lines={**case.lines, "prestress": lines})
        lengths = self._assembly.lengths(np.arange(len(stress)))
        misfit = np.where(stress, -stress * lengths / properties["modulus"], 0)
        return case._replace(misfit=misfit, lines={**case.lines, "misfit": lines})

    def _at_ends(self, bars: Array, per_volume: Array) -> Array:
        """(n, d): half of each bar's body force at each of its ends."""
        assembly = self._assembly
        volumes = np.nan_to_num(self._properties["area"][bars]) * assembly.lengths(bars)
        loads = np.zeros((len(assembly.nodes), assembly.dimension))
        for end in assembly.connectivity[bars].T:
            np.add.at(loads, end, per_volume * volumes[:, None] / 2)
        return loads
