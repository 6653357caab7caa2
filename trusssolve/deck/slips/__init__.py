"""Warn of slips that solve cleanly: the truss is valid, but is probably not the one meant."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace

from trusssolve.deck.problems import Problems
from trusssolve.deck.slips import kinds
from trusssolve.deck.slips.kinds import Slip, Typed
from trusssolve.model import Model, Source
from trusssolve.support.wording import quoted, way_out

# By the name that `allow` takes: the finder, and the parts of a model whose change can alter it.
KINDS = {
    "thick_bars": (kinds.thick_bars, {"area", "coordinates"}),
    "bare_areas": (kinds.bare_areas, {"area"}),
    "mixed_units": (kinds.mixed_units, set()),
    "member_names": (kinds.member_names, set()),
    "duplicate_bars": (kinds.duplicate_bars, {"area", "modulus"}),
    "overlapping_bars": (kinds.overlapping_bars, {"coordinates"}),
    "coincident_nodes": (kinds.nodes_at_one_place, {"coordinates"}),
}
_UNKNOWN = Typed()


def with_slips(
    model: Model, typed: Typed = _UNKNOWN, changed: Collection[str] | None = None
) -> Model:
    """A valid model, with a warning for each kind of slip that it has and does not allow.

    After a change to some parts, only the kinds that depend on them are looked for again.
    """
    if model.is_exact or not len(model.elements):  # an exact one has been read as floats before
        return model
    source, found = model.source, {}
    for kind, (find, parts) in KINDS.items():
        if changed is not None and parts.isdisjoint(changed):
            found[kind] = source.slips.get(kind, "")
        elif kind not in source.allowed and (slip := find(model, typed)):
            found[kind] = _warning(source, kind, slip)
    slips = {kind: warning for kind, warning in found.items() if warning}
    if slips == source.slips:
        return model
    others = [warning for warning in model.warnings if warning not in source.slips.values()]
    return replace(model, source=source._replace(slips=slips), warnings=(*others, *slips.values()))


def allowed_kinds(words: Iterable[str]) -> tuple[tuple[str, ...], list[str]]:
    """The kinds that the words name, and a complaint of each word that names none."""
    by_kind = {word.casefold().replace("-", "_"): word for word in words}
    complaints = [
        f"allow names {quoted(word)}, which is no kind of slip{way_out(word, list(KINDS), 'kinds')}"
        for kind, word in by_kind.items()
        if kind not in KINDS
    ]
    return tuple(kind for kind in KINDS if kind in by_kind), complaints


def allowing_by_comment(model: Model, text: str) -> Model:
    """INP has no keyword to spare, so it says `** allow: duplicate_bars, thick_bars`."""
    lists = re.findall(r"\*\*[ \t]{0,9}(?i:allow)[ \t]{0,9}:(.{0,300})", text)
    if not lists:
        return model
    allowed, complaints = allowed_kinds(re.findall(r"[\w-]+", " ".join(lists[:100])))
    source = model.source._replace(allowed=allowed)
    return replace(model, source=source, warnings=(*model.warnings, *complaints[:1]))


def _warning(source: Source, kind: str, slip: Slip) -> str:
    switch = (
        f"add the line `** allow: {kind}`"
        if source.format == "inp"
        else f"list it like `allow: [{kind}]`"
    )
    placed = Problems(source)
    placed.warn(f"{slip.message}; if it is meant, {switch}", slip.line)
    return placed.warnings[0]
