"""The lightest areas that pass `check`.

`problem` states the limits as rows, with exact derivatives from `response`. `continuous` runs a
`descent` from several starts, and `discrete` picks from a list of sections. `optimum` joins them.
"""

from trusssolve.analyses.sizing.design import Design
from trusssolve.analyses.sizing.groups import Groups
from trusssolve.model import Model
from trusssolve.support.extras import require_extra


def lightest(model: Model, groups: Groups, *, allow_mechanisms: bool = False) -> Design:
    """A local optimum over every case and combination. Raises NoDesignError if none is found."""
    require_extra("size")
    from trusssolve.analyses.sizing.optimum import optimum

    return optimum(model, groups, allow_mechanisms=allow_mechanisms)
