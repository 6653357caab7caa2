"""What sizing finds, in the model's own units."""

from typing import NamedTuple

from trusssolve.analyses.sizing.groups import has_area
from trusssolve.errors import TrussError
from trusssolve.model import Array, Model
from trusssolve.model.assessment import Section


class Governing(NamedTuple):
    """What keeps a group from being smaller."""

    limit: str  # as `checks.limits` names it; or a bound like "min_area"; or "no force"
    case: str | None = None
    element: str | None = None
    node: str | None = None
    utilisation: float | None = None  # of that limit; None for a bound


class Design(NamedTuple):
    model: Model  # with the new sizes
    areas: Array  # (g,)
    governing: list[Governing]  # (g,)
    chosen: tuple[Section, ...] = ()  # (g,) if the deck has `choices`
    warnings: tuple[str, ...] = ()
    is_global: bool = False  # whether it is proved that no design is lighter


class NoDesignError(TrussError):
    """No sizes were found that meet every limit. The message names the one that is not met."""

    kind = "no design"
    exit_code = 1

    def __init__(self, message: str, unmet: Governing | None = None) -> None:
        super().__init__(message)
        self.unmet = unmet


def objective(model: Model) -> tuple[str, Array]:
    """Mass, or volume if any bar lacks a density; and (m,) how much a unit of area adds."""
    if (model.density[has_area(model)] > 0).all():
        return "mass", model.lengths * model.density
    return "volume", model.lengths
