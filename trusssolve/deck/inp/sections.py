"""*MATERIAL with its properties, *SOLID SECTION, *SPRING and *MASS."""

import re

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.inp.assembly import Assembly
from trusssolve.deck.inp.blocks import COMMA_ADVICE, Block, Row, RowError, folded, reporting
from trusssolve.deck.inp.mesh import SPRING, SPRING1
from trusssolve.deck.inp.outline import BlockGroup
from trusssolve.deck.problems import Problems
from trusssolve.model import PROPERTIES, Array, labels_at
from trusssolve.support.wording import named, quoted, way_out

_KEYWORDS = {
    "ELASTIC": ("modulus", "E"),
    "DENSITY": ("density", "the density"),
    "PLASTIC": ("plastic", "the yield stress"),
    "EXPANSION": ("alpha", "alpha"),
}
_ONE_WAY = {"NOCOMPRESSION": 1.0, "NOTENSION": -1.0}
_SECTIONS = ("*SOLID SECTION",) * 2 + ("*SPRING",) * 3 + ("*MASS",)  # by the kind of element
_FITS = {keyword: np.array(_SECTIONS) == keyword for keyword in _SECTIONS}
Properties = dict[str, tuple[float, int]]  # value and line, by the model's name for each


def read_sections(
    assembly: Assembly, materials: dict[str, BlockGroup], problems: Problems
) -> tuple[dict[str, Array], dict[str, Array]]:
    """The elements' properties, and the lines that give them.

    Some decks have more than the model's: `only`, `mass`, `plastic` (the line of the element's
    *PLASTIC), and the `first_axis` and `second_axis` along which a SPRING1 or SPRING2 acts.
    """
    count = len(assembly.elements)
    element_lines = assembly.mesh.elements.table()[2].astype(np.int32)
    known = {name: _material(group, problems) for name, group in materials.items()}
    values = {part: np.full(count, np.nan) for part in PROPERTIES}
    lines = dict.fromkeys(PROPERTIES[:5], element_lines)  # shared, until a section changes one
    assigned, names = np.zeros(count, bool), {}
    for keyword, fits in _FITS.items():
        for block, scope in assembly.named(folded(keyword[1:])):
            with reporting(problems, block.line):
                is_bar = keyword == _SECTIONS[0]
                found = _bar(block, materials, known, problems) if is_bar else {}
                chosen = assembly.mesh.elements.select(block.required("ELSET"), scope)
                if len(wrong := chosen[~fits[assembly.kinds[chosen]]]):
                    right = _SECTIONS[assembly.kinds[wrong[0]]]
                    raise RowError(f"{_who(assembly, wrong)} must have {right}, not {keyword}")
                if len(twice := chosen[assigned[chosen]]):
                    raise RowError(
                        f"this is a second section for {_who(assembly, twice)}; keep one"
                    )
                assigned[chosen] = True
                if keyword == "*SPRING":
                    found = _spring(block, assembly, chosen)
                elif keyword == "*MASS":
                    found = _mass(block)
                for part, (value, line) in found.items():
                    if part not in values:
                        values[part] = np.full(count, np.nan)
                    if lines.get(part, element_lines) is element_lines:
                        lines[part] = element_lines.copy()
                    values[part][chosen], lines[part][chosen] = value, line
                    is_of_material = is_bar and part != "area"
                    names[line] = block.parameters["MATERIAL" if is_of_material else "ELSET"]
    if not problems and len(bare := (~assigned).nonzero()[0]):
        problems.add(
            f"there is no {_SECTIONS[assembly.kinds[bare[0]]]} for {_who(assembly, bare)}; add "
            "one for their set",
            element_lines[bare[0]],
        )
    values["alpha"][np.isnan(values["alpha"])] = 0  # as in Abaqus, no *EXPANSION means none
    problems.source = problems.source._replace(names=names)
    return values, lines


def _who(assembly: Assembly, indices: Array) -> str:
    return named("element", labels_at(assembly.elements, indices))


def _only_row(block: Block) -> Row | None:
    rows = list(block.rows())
    if len(rows) > 1:
        raise RowError(
            f"{block.keyword} has {len(rows)} data lines, but a property that varies is not "
            "supported; give one"
        )
    return rows[0] if rows else None


def _material(group: BlockGroup, problems: Problems) -> Properties:
    found: Properties = {}
    for block in group.blocks:
        with reporting(problems, block.line):
            if block.name in _ONE_WAY:
                if "only" in found:
                    raise RowError("a material can have only one *NO COMPRESSION or *NO TENSION")
                found["only"] = _ONE_WAY[block.name], block.line
                continue
            part, what = _KEYWORDS[block.name]
            if part in found:
                raise RowError(f"the material has {block.keyword} twice; keep one")
            if part == "plastic":
                found[part] = block.line, block.line
                continue
            found[part] = np.nan, block.line
            if (row := _only_row(block)) is None:
                raise RowError(f"{block.keyword} needs a data line with {what}")
            with reporting(problems, row.line):
                found[part] = _property(block, row, what), row.line
    return found


def _property(block: Block, row: Row, what: str) -> float:
    """The first value. Those after it do not bear on a truss, but can reveal a stray comma."""
    is_elastic = block.name == "ELASTIC"
    row.at_most(3 if is_elastic else 2, block.keyword)
    value = row.number(0, what)
    other = "Poisson's ratio" if is_elastic else "the temperature"
    second, _ = row.number(1, other, 0.0), row.number(2, other, 0.0)
    split = re.match(r" *-?\d+,(\d[^,]*)", row.text)
    if split and (not is_elastic or re.match(r"0\d|[1-9]", split[1])):
        raise RowError(f"{quoted(row.text.strip())} is unclear: {COMMA_ADVICE}")
    if is_elastic and not -1 <= second <= 0.5:
        raise RowError(f"Poisson's ratio is {row.word(1)}, but must be from -1 to 0.5")
    return value


def _bar(
    block: Block, materials: dict[str, BlockGroup], known: dict[str, Properties], problems: Problems
) -> Properties:
    area = 1.0, block.line
    if row := _only_row(block):
        with reporting(problems, row.line):
            row.at_most(1, "the area of a bar")
            area = row.number(0, "the area"), row.line
    name = block.required("MATERIAL")
    if folded(name) not in known:
        names = [group.opener.parameters["NAME"] for group in materials.values()]
        raise RowError(f"material {quoted(name)} is not defined{way_out(name, names, 'materials')}")
    if "modulus" not in known[folded(name)]:
        raise RowError(f"material {quoted(name)} has no *ELASTIC; give its E")
    return known[folded(name)] | {"area": area}


def _spring(block: Block, assembly: Assembly, chosen: Array) -> Properties:
    kinds = set(assembly.kinds[chosen].tolist())
    if len(kinds) > 1:
        raise RowError("SPRINGA, SPRING1 and SPRING2 elements each need a *SPRING of their own")
    if kinds != {SPRING}:
        return _directed_spring(block, 1 if kinds == {SPRING1} else 2, assembly.dimension)
    if (row := _only_row(block)) is None:
        raise RowError("*SPRING needs a blank line, then a line with the stiffness")
    with reporting(assembly.mesh.problems, row.line):
        row.at_most(1, "the stiffness of a SPRINGA")
        return {"spring": (row.number(0, "the stiffness"), row.line)}
    return {}


def _directed_spring(block: Block, ends: int, dimension: int) -> Properties:
    rows = list(block.rows())
    if len(rows) != 2:
        raise RowError(
            f"*SPRING for a SPRING{ends} takes two lines: the direction at each node, then one "
            "stiffness"
        )
    rows[0].at_most(ends, f"the directions of a SPRING{ends}")
    first, second = (rows[0].whole(at, "the direction at a node") for at in (0, ends - 1))
    for direction in (first, second):
        if not 1 <= direction <= dimension:
            raise RowError(
                f"a SPRING{ends} in direction {direction} is not supported: the truss has only 1 "
                f"to {dimension}"
            )
    return {
        "spring": (_size(rows[1], "the stiffness", bounds.SMALLEST), rows[1].line),
        "first_axis": (first - 1, rows[0].line),
        "second_axis": (second - 1, rows[0].line),
    }


def _mass(block: Block) -> Properties:
    if (row := _only_row(block)) is None:
        raise RowError("*MASS needs a data line with the mass")
    return {"mass": (_size(row, "the mass", 0), row.line)}


def _size(row: Row, what: str, least: float) -> float:
    row.at_most(1, what)
    if not least <= (value := row.number(0, what)) <= bounds.LARGEST:
        raise RowError(f"{what} must be from {least:g} to {bounds.LARGEST:g}")
    return value
