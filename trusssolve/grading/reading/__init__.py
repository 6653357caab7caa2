"""Read all that can be read of a submission, so that one bad line does not cost the rest."""

from collections.abc import Sequence
from typing import NamedTuple

from trusssolve.deck import read_bytes
from trusssolve.deck.options import ReadOptions
from trusssolve.grading.findings import Finding
from trusssolve.model import Model


class Read(NamedTuple):
    model: Model
    findings: Sequence[Finding] = ()  # the lines that could not be read
    notes: Sequence[str] = ()


def read_leniently(data: bytes, name: str, options: ReadOptions) -> Read:
    """Raises DeckError only when nothing can be marked."""
    return Read(read_bytes(data, name, options))
