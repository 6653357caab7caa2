"""What the title of a column means: a key of the deck, and perhaps a unit."""

import re
from typing import NamedTuple
from unicodedata import normalize

from trusssolve.deck.yaml.forms import vocabulary as words
from trusssolve.units import UnitError, parse_unit

FIELD_OF = {
    **dict.fromkeys(("x", "y", "z", "diameter", "thickness", "width", "height"), "length"),
    **dict.fromkeys(("fx", "fy", "fz", "magnitude", "EA"), "force"),
    **dict.fromkeys(("k", "kx", "ky", "kz"), "stiffness"),
    "E": "stress",
    "yield": "stress",
    "A": "area",
    "I": "inertia",
    "angle": "angle",
    "density": "density",
    "alpha": "expansion",
}
ANGLE_UNITS = ("deg", "rad")
TITLE_ROWS = 50  # among which the header is sought
REMARK = words.SKIPPED  # the key of a column that has no bearing on the truss
_LABELS = "id name no nr num number # node_label node_number node_name joint_no joint_number node#"
_FORCES = {title: key for title, key in words.LOAD.items() if key in FIELD_OF and len(title) > 1}
# For each block: what columns are called, and which of the keys that they stand for are read.
_TITLES = {
    "nodes": _FORCES | words.NODE | words.table(label=f"{_LABELS} nodes joints"),
    "elements": words.ELEMENT
    | words.table(label="nr # elem element_no member_no bar_no", skipped="length l"),
    "supports": words.SUPPORT | words.table(label=_LABELS),
    "loads": words.LOAD | words.table(label="no nr # node#"),
}
_READ = {
    "nodes": "label x y z support fx fy fz",
    "elements": "label start end nodes material section E A I EA k density alpha yield diameter "
    "thickness width height",
    "supports": "label support x y z fix_x fix_y fix_z kx ky kz",
    "loads": "label fx fy fz magnitude angle direction",
}
_SAME = {"id": "label", "node": "label", "type": "support", "hold": "support"} | {
    kind + axis: axis for kind in "ur" for axis in "xyz"
}
_UNIT_AFTER = (r"(.+?) ?[(\[] ?(?:in )?(.*?) ?[)\]]", r"(.+?) in (\S+)", r"(.+?) ?[,/] ?(\S+)")


class Heading(NamedTuple):
    key: str  # blank if the title is not known
    unit: str = ""


def heading_of(title: str, block: str) -> Heading:
    if len(title) > 100:
        return Heading("")
    title = normalize("NFKC", title)
    if key := _key(title, block):
        return Heading(key)
    for form in (*_UNIT_AFTER, r"(.+)[ _](\S+)"):
        if (found := re.fullmatch(form, title)) and (key := _key(found[1], block)):
            unit = unit_in(found[2])
            if form == _UNIT_AFTER[0] or is_unit(unit):
                return Heading(key, unit)
    return Heading("")


def unit_in(text: str) -> str:
    unit = text.strip().strip("()[]").replace(" ", "").rstrip(".")
    if unit.lower() in ("°", "degrees", "degree"):
        return "deg"
    return "" if unit == "-" else words.unit_named(unit) or unit


def unit_ending(title: str) -> str:
    """The unit at the end of any title, or ""."""
    found = re.search(r"[(\[]([^(\[]*)[)\]]$|[ _]([^ _]+)$", title[-100:])
    unit = unit_in(found[1] or found[2] or "") if found else ""
    return unit if is_unit(unit) else ""


def is_unit(text: str) -> bool:
    try:
        return text in ANGLE_UNITS or (text not in ("", "1") and bool(parse_unit(text)))
    except UnitError:
        return False


def keys_of(block: str) -> list[str]:
    return _READ[block].split()


def _key(title: str, block: str) -> str:
    if block == "elements" and title == "I":  # beside J it is a node, which the header decides
        return "I"
    word = _TITLES[block].get(words.fold(title.lstrip("#").strip("*:") or title), "")
    key = _SAME.get(word, word)
    if key not in (REMARK, *keys_of(block)):
        return ""
    return f"hold {key}" if block == "supports" and key in ("x", "y", "z") else key
