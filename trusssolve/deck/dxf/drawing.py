"""The straight lines of a DXF drawing's model space, in world coordinates."""

import io
import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.files import read_file
from trusssolve.errors import DeckError, Problem
from trusssolve.model import Array
from trusssolve.support.extras import require_extra
from trusssolve.support.wording import listed, quoted, way_out

_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 12: "nm", 13: "um"}
_FITTED = 2 | 4  # the flags of a polyline that is drawn as a curve


class Drawing(NamedTuple):
    segments: Array  # (m, 2, 3)
    layers: list[str]  # of each segment
    unit: str  # blank if it names none
    skipped: Counter[str]


def read_drawing(path: Path, layers: Sequence[str]) -> Drawing:
    """Only the named layers, or else all that are shown."""
    require_extra("dxf")
    logging.getLogger("ezdxf").addHandler(logging.NullHandler())
    name, data = str(path), read_file(path, str(path))
    try:
        document, repairs = _document(data, path)
        walk = _Walk(document, layers, name)
        walk.add(document.modelspace(), None, "0", 0)
    except (DeckError, MemoryError):
        raise
    except Exception:  # a damaged drawing can fail in many ways
        message = "this is not a DXF drawing, or is damaged; export it again as DXF"
        raise DeckError(Problem(message, name)) from None
    walk.skipped["damaged item, mended or dropped"] = repairs
    walk.check()
    # Before version 2000 there was no $INSUNITS, and the library makes one up.
    unit = _UNITS.get(document.units, "") if b"$INSUNITS" in data else ""
    return Drawing(np.array(walk.segments), walk.layers, unit, +walk.skipped)


def _document(data: bytes, path: Path) -> tuple[Any, int]:
    from ezdxf import filemanagement, recover

    if data.startswith(b"AutoCAD Binary DXF"):
        return filemanagement.readfile(path), 0
    document, audit = recover.read(io.BytesIO(data), errors="replace")
    return document, len(audit.errors) + sum(fix.entity is not None for fix in audit.fixes)


class _Walk:
    def __init__(self, document: Any, wanted: Sequence[str], name: str) -> None:
        self.segments: list[list[tuple[float, ...]]] = []
        self.layers: list[str] = []
        self.skipped: Counter[str] = Counter()
        self._name, self._steps = name, 0
        self._wanted = {layer.casefold(): layer for layer in wanted}
        self._met: dict[str, str] = {}  # layers by their names in lower case, as CAD compares them
        self._frozen = {own.dxf.name.casefold() for own in document.layers if own.is_frozen()}
        self._off = {own.dxf.name.casefold() for own in document.layers if own.is_off()}

    def add(self, entities: Iterable[Any], matrix: Any, inherited: str, depth: int) -> None:
        """Within a block, `matrix` leads to the world, and layer 0 is that of the block."""
        for entity in entities:
            self._step(depth)
            kind = entity.dxftype()
            if kind not in ("INSERT", "LINE", "LWPOLYLINE", "POLYLINE"):
                self.skipped[kind] += 1
                continue
            layer = inherited if entity.dxf.layer == "0" else entity.dxf.layer
            layer = self._met.setdefault(layer.casefold(), layer)
            if entity.dxf.invisible or self._is_left_out(layer.casefold(), kind):
                why = "left out" if self._wanted else "hidden"
                self.skipped[f"{kind} on layer {quoted(layer)}, {why}"] += 1
            elif kind == "INSERT":
                self._add_block(entity, matrix, layer, depth)
            else:
                for ends in self._straight_parts(entity):
                    self._step(depth)
                    placed = matrix.transform_vertices(ends) if matrix else ends
                    self.segments.append([end.xyz for end in placed])
                    self.layers.append(layer)

    def check(self) -> None:
        for folded, layer in self._wanted.items():
            if folded not in self._met:
                hint = way_out(layer, list(self._met.values()), "layers")
                raise self._fault(f"the drawing has no line on layer {quoted(layer)}{hint}")
        if not self.segments:
            only = f", only {listed(list(+self.skipped))}" if +self.skipped else ""
            raise self._fault(f"the drawing's model space has no straight lines{only}")
        if not np.abs(self.segments).max() <= bounds.LARGEST:
            raise self._fault(f"a coordinate is not a number within {bounds.LARGEST:g}")

    def _is_left_out(self, layer: str, kind: str) -> bool:
        if self._wanted:
            return kind != "INSERT" and layer not in self._wanted
        return layer in self._frozen or (kind != "INSERT" and layer in self._off)

    def _add_block(self, insert: Any, matrix: Any, layer: str, depth: int) -> None:
        block = insert.block()
        if block is None or block.block_record.is_xref:
            self.skipped["block from another file"] += 1
            return
        self._step(depth, insert.mcount)
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            own = copy.matrix44()
            self.add(block, own @ matrix if matrix else own, layer, depth + 1)

    def _straight_parts(self, entity: Any) -> Iterator[tuple[Any, Any]]:
        if entity.dxftype() == "LINE":
            yield entity.dxf.start, entity.dxf.end
            return
        if entity.dxftype() == "LWPOLYLINE":
            points = entity.vertices_in_wcs()
            bulges = [bulge for (bulge,) in entity.get_points("b")]
        elif (entity.is_2d_polyline or entity.is_3d_polyline) and not entity.dxf.flags & _FITTED:
            points, bulges = entity.points_in_wcs(), [own.dxf.bulge for own in entity.vertices]
        else:
            self.skipped["mesh or curved POLYLINE"] += 1
            return
        corners = list(points)
        sides = pairwise(corners + corners[: entity.is_closed])
        for ends, bulge in zip(sides, bulges, strict=False):
            if bulge:
                self.skipped["arc in a polyline"] += 1
            else:
                yield ends

    def _step(self, depth: int, count: int = 1) -> None:
        self._steps += count
        if depth > bounds.INCLUDE_DEPTH:
            raise self._fault(f"blocks nest beyond the limit of {bounds.INCLUDE_DEPTH}")
        if self._steps > bounds.DRAWN_ITEMS:
            raise self._fault(f"the drawing is beyond the limit of {bounds.DRAWN_ITEMS:,} items")

    def _fault(self, message: str) -> DeckError:
        return DeckError(Problem(message, self._name))
