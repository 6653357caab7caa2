"""Set the blocks of a `document`, and the columns of a `table`, in each format."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from trusssolve.typeset.document import Block


def render(blocks: Iterable[Block], style: str, digits: int) -> str:
    """Set a document as "text", "markdown" or "latex"."""
    from trusssolve.typeset.document import Sketch, unfolded

    module = import_module(f"trusssolve.typeset.{style}")
    written = (unfolded(block) for block in blocks if not isinstance(block, Sketch))
    return str(getattr(module, f"render_{style}")(written, digits))
