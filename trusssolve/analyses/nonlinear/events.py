"""Notice when a member yields, goes slack or taut, and when a support lifts or lands."""

from collections.abc import Iterator

import numpy as np

from trusssolve.analyses.nonlinear.state import State
from trusssolve.analyses.nonlinear.truss import Truss
from trusssolve.model import Array, positions


class Watch:
    """A member that hovers at a kink of its law stays what it was until it has clearly left."""

    def __init__(self, truss: Truss, state: State) -> None:
        self.truss, self._flow = truss, state.reply.history.flow
        self._is_slack = truss.is_slack(state)
        self._is_yielding = np.zeros(len(self._flow), bool)

    def changes(self, state: State) -> Iterator[tuple[str, str]]:
        """The kind and the label of each event since the last state."""
        truss, law, margin = self.truss, self.truss.law, self.truss.margin(state)
        is_taut = law.only * state.elastic_stretch > margin
        is_slack = truss.is_slack(state) | (self._is_slack & ~is_taut)
        spare = (law.strength(state.reply.history) - np.abs(state.reply.forces)) / law.stiffness
        is_yielding = state.reply.history.flow - self._flow > margin
        is_yielding |= self._is_yielding & (spare <= margin)
        takes_up = self._is_slack & ~is_slack
        kinds = [  # within one step, it is what gives way that lets a gap close
            (is_slack & ~self._is_slack, "goes slack", "lifts"),
            (is_yielding & ~self._is_yielding, "yields", ""),
            (takes_up & (law.only > 0), "goes taut", "lands"),
            (takes_up & (law.only < 0), "bears", "lands"),
        ]
        self._is_slack, self._is_yielding = is_slack, is_yielding
        self._flow = state.reply.history.flow
        for changed, of_element, of_support in kinds:
            for member in positions(changed):
                if member < truss.count:
                    yield of_element, truss.model.elements[member]
                else:
                    yield of_support, truss.model.nodes[truss.grounded.nodes[member - truss.count]]

    def final(self, state: State, elongations: Array) -> Iterator[tuple[str, str]]:
        """The events at a collapse, in which the members lengthen by so much."""
        reply = self.truss.law.reply(stretch := state.stretch + elongations, state.reply.history)
        return self.changes(state._replace(stretch=stretch, reply=reply))
