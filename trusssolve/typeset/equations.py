"""An equation among displacements, as text."""

from collections.abc import Sequence

import numpy as np

from trusssolve.model import AXES, Array
from trusssolve.typeset.numbers import rounded


def equation_terms(labels: Sequence[str], nodes: Array, coefficients: Array) -> str:
    """'uy(2) - 0.5 uy(4)', for (k,) nodes and their (k, d) coefficients."""
    text = ""
    for at, axis in np.argwhere(coefficients).tolist():
        size = float(coefficients[at, axis])
        factor = "" if abs(size) == 1 else f"{rounded(abs(size))} "
        sign = (" - " if text else "-") if size < 0 else " + " * bool(text)
        text += f"{sign}{factor}u{AXES[axis]}({labels[nodes[at]]})"
    return text
