"""What `solve_many` gives: the arrays of many variants, and how they show themselves."""

from collections.abc import Sequence

from trusssolve.analyses.variants import arrays
from trusssolve.api.inputs import refuse_eigen_steps
from trusssolve.errors import DeckError
from trusssolve.model import Model
from trusssolve.typeset.numbers import DIGITS


class Variants(arrays.Variants):
    """The results of v variants. Those of a variant that is not `ok` are NaN."""

    def __repr__(self) -> str:
        shapes = f"forces {self.forces.shape}, displacements and reactions {self.reactions.shape}"
        return f"{super().__repr__().removesuffix('>')}; {shapes}>"

    def __str__(self) -> str:
        from trusssolve.reports.variants import variants_document
        from trusssolve.typeset import render

        return render(list(variants_document(self._model, self)), "text", DIGITS)

    def _repr_html_(self) -> str:
        from trusssolve.reports.variants import variants_document
        from trusssolve.typeset.html import html_fragment

        return html_fragment(list(variants_document(self._model, self)), DIGITS)


def steps_left_out(model: Model, names: Sequence[str]) -> tuple[str, ...]:
    """Arrays hold static results: a warning of any other steps, or an error if they are wanted."""
    refuse_eigen_steps(model, names)
    if model.eigen_steps and all(case.is_hidden for case in model.cases):
        message = "the deck has no static step; `sweep` gives each variant's modes"
        raise DeckError(model.source.problem(message))
    if names or not model.eigen_steps:
        return ()
    return ("arrays leave out *FREQUENCY and *BUCKLE steps; `sweep` gives them",)
