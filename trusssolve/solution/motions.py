"""The ways in which a truss moves: as a mechanism, in vibration and in buckling."""

from collections.abc import Sequence
from typing import NamedTuple

from trusssolve.errors import UnstableError
from trusssolve.model import Array, Model, Supports


class Mechanism(NamedTuple):
    """One way in which an unstable model can move."""

    model: Model  # without its unused nodes
    case: str  # the first case on the supports that allow it
    supports: Supports  # those, with any holds that keep a flat truss flat
    motion: Array  # (n, d), scaled so that the largest movement is 1
    ways: int | None  # how many are independent; None where a large model has too many to count
    diagnosis: Sequence[str]  # sentences


class MechanismError(UnstableError):
    """An unstable truss whose movement is known, and so can be drawn and explained."""

    def __init__(self, message: str, nodes: Sequence[str], mechanism: Mechanism) -> None:
        super().__init__(message, nodes)
        self.mechanism = mechanism

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (str(self), self.nodes, self.mechanism)


class ModeSet(NamedTuple):
    """The lowest modes of vibration or of buckling, in the model's consistent units."""

    model: Model  # without the nodes that were left out
    supports: Supports  # the deck's own
    points: Array  # (n, d) where the joints rest
    values: Array  # (k,) frequencies in Hz, or buckling factors
    shapes: Array  # (k, n, d), each with a largest component of 1
    residual: float  # the largest imbalance of any mode, over its largest force
    orthogonality: float  # the largest cosine between two modes, through the mass or K_g
    warnings: tuple[str, ...]
    case: str | None = None  # that stresses the truss, or whose actions grow
    step: str | None = None  # of an INP deck
    growth: str = ""  # for buckling: which actions grow and which stay
    mass: str | None = None  # "consistent" or "lumped"; None for buckling
    total_mass: float = 0.0
    modal_masses: Array | None = None  # (k,) φᵀ M φ
    participation: Array | None = None  # (k, d) effective masses, as shares of the total

    @property
    def is_buckling(self) -> bool:
        return self.mass is None
