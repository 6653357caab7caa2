"""A mechanism under a moving load. The loads that found it are not the user's, so none is shown."""

import re
from dataclasses import replace

import numpy as np

from trusssolve.solution import MechanismError

_LOAD_ON_A_BAR = r"\n  Likely cause: the load at node (.*) stands along a straight run of bars, .*"
_POINT_ON_A_BAR = (
    r"\n  Likely cause: node \1 of the path is a point along a straight run of bars; "
    "leave it out of the path, and let one bar span the run."
)


def without_trial_loads(error: MechanismError) -> MechanismError:
    model = error.mechanism.model
    message = re.sub(_LOAD_ON_A_BAR, _POINT_ON_A_BAR, str(error))
    cases = tuple(case._replace(loads=np.zeros_like(case.loads)) for case in model.cases)
    diagnosis = [error.mechanism.diagnosis[0], *message.split("\n  ")[1:]]
    mechanism = error.mechanism._replace(model=replace(model, cases=cases), diagnosis=diagnosis)
    return MechanismError(message, error.nodes, mechanism)
