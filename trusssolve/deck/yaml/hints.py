"""What to say of a key that is not ours. A hint must leave a sound deck if it is followed."""

from collections.abc import Sequence

from trusssolve.deck.yaml.fields import COMMA_ADVICE
from trusssolve.deck.yaml.tree import Entry, List, Scalar, is_blank
from trusssolve.support.wording import closest, listed, quoted

# What people call a key, where spelling alone would not lead to ours. The value stays as it is.
_SYNONYMS = {
    "diameter": "d", "k": "stiffness", "thickness": "t", "x": "ux dx", "y": "uy dy", "z": "uz dz",
    "EA": "ae axial_rigidity",
}  # fmt: skip
_ALONG_MEMBERS = (
    "udl udls distributed distributed_load distributed_loads line_load line_loads uniform_load "
    "uniform_loads span_loads per_length"
)
# Keys that no renaming mends: a key of the block that they are met in, their spellings, and advice.
_ADVICE = (
    ("diameter", "radius r", "give the diameter, which is twice the radius"),
    ("density", "weight unit_weight specific_weight", "give the density, as mass per volume"),
    ("k", "length l", "an element's length follows from its nodes"),
    *(
        (beside, _ALONG_MEMBERS, "a load along an element belongs under member_loads")
        for beside in ("loads", "fx", "k")
    ),
    ("fx", "m mx my mz moment", "a pinned node takes no moment; give it as a pair of forces"),
    ("units", "reactions stresses", "hand results belong under answers"),
    ("units", "displacements", "known ones belong under settlements, hand results under answers"),
    ("units", "safety_factor", "it belongs under limits"),
    ("E", "a i diameter thickness width height", "it belongs in a section or under defaults"),
    ("A", "e density alpha yield", "it belongs in a material or under defaults"),
    ("A", "plastic tangent_modulus hardening", "it belongs in a material or under defaults"),
    ("E", "only gap", "it belongs in a section, an element or defaults"),
    ("units", "only gap plastic tangent_modulus hardening", "it belongs under defaults"),
    ("only", "tension_only cable", "write `only: tension`"),
    ("only", "compression_only lift_off", "write `only: compression`"),
    ("hold", "gap", "a support has none; use an element with `only: compression` and the gap"),
    ("k", "prestress pretension preload", "it belongs under `prestress`, beside the loads"),
    ("units", "after", "it belongs inside a case"),
    ("loads", "large_displacement nlgeom", "write `analysis: {large_displacement: true}`"),
    ("strain", "nlgeom nonlinear large_deflection", "write `large_displacement: true`"),
    ("loads", "rigid equations masses", "it belongs at the top level, and holds in every case"),
)
_SAME_BLOCK = {"elements", "members"}


def unknown_key(entries: Sequence[Entry], at: int, what: str, allowed: Sequence[str]) -> str:
    """The message for the entry of a mapping at an index."""
    (key, _), value = entries[at]
    before = entries[at - 1].value if at else None
    follows_digit = isinstance(before, Scalar) and before.text[-1:].isdigit()
    if key[:1].isdigit() and is_blank(value) and follows_digit:
        return f"{what} has a stray ,{key}: {COMMA_ADVICE}"
    present = {entry.key.text.casefold() for entry in entries[:100]}
    if present & _SAME_BLOCK:
        present |= _SAME_BLOCK
    hint = _hint(entries[at], allowed, present) or f" (keys: {listed(allowed, most=40)})"
    return f"{what} has an unknown key {quoted(key)}{hint}"


def _hint(entry: Entry, allowed: Sequence[str], present: set[str]) -> str:
    (key, _), value = entry
    folded = key.casefold().replace(" ", "_").replace("-", "_")
    for beside, spellings, advice in _ADVICE:
        if beside in allowed and folded in spellings.split():
            return f"; {advice}"
    if key.isdigit() and isinstance(value, List):
        return "; if it belongs to the block above, indent it"
    synonyms = (ours for ours in allowed if folded in _SYNONYMS.get(ours, "").split())
    word = key.replace("=", " ").partition(" ")[0] if is_blank(value) else key
    guess = next(synonyms, None) or closest(word, allowed)
    if not guess or guess.casefold() in present or _clashes(guess, present):
        return ""
    return f"; did you mean `{guess}: ...`?" if is_blank(value) else f"; did you mean '{guess}'?"


def _clashes(guess: str, present: set[str]) -> bool:
    """Whether the key is one that cannot stand beside those that are there."""
    rivals = {
        "k": {"e", "a", "material", "section"},
        "EA": {"e", "a", "diameter", "width", "height"},
        "A": {"diameter", "width", "height"},
        "diameter": {"a", "width", "height", "b"},
        "thickness": {"a", "width", "height", "b"},
    }
    return not present.isdisjoint(rivals.get(guess, ()))
