"""Sort a deck's blocks into parts, instances, materials and steps, as its keywords nest."""

from typing import NamedTuple

from trusssolve.deck import bounds
from trusssolve.deck.inp.blocks import Block, RowError, folded, reporting
from trusssolve.deck.inp.keywords import LOADS, PROCEDURES, PROPERTIES
from trusssolve.deck.problems import Problems
from trusssolve.support.wording import defined_twice, quoted, way_out

_WITHOUT_DATA = ("PART", "ASSEMBLY", "MATERIAL", "LOADCASE", "NOCOMPRESSION", "NOTENSION")
_ANYWHERE = ("HEADING", "PARAMETER", "INCLUDE", "NSET", "ELSET", "AMPLITUDE")
_PARENTS = {"PART": "", "ASSEMBLY": "", "STEP": "", "INSTANCE": "ASSEMBLY", "LOADCASE": "STEP"}


class BlockGroup(NamedTuple):
    """A keyword that opens a stretch of the deck, and what stands within."""

    opener: Block
    blocks: list[Block]
    load_cases: list["BlockGroup"]


class Outline:
    def __init__(self, blocks: list[Block], problems: Problems) -> None:
        self.model: list[Block] = []  # outside any part, instance or step
        self.instances: list[BlockGroup] = []  # each with its part's blocks first
        self.materials: dict[str, BlockGroup] = {}
        self.steps: list[BlockGroup] = []
        self._problems = problems
        self._parts: dict[str, BlockGroup] = {}
        self._open: list[BlockGroup] = []
        self._material: BlockGroup | None = None
        for block in blocks:
            with reporting(problems, block.line):
                self._place(block)
        for group in self._open:
            keyword = group.opener.keyword
            problems.warn(
                f"{keyword} has no *END {keyword[1:]}; is the deck cut short?", group.opener.line
            )
        self._instantiate()

    def _place(self, block: Block) -> None:
        name = block.name
        if name in _WITHOUT_DATA or name.startswith("END"):
            for row in block.rows():
                self._problems.add(
                    f"{block.keyword} takes no data, but {quoted(row.text.strip())} follows it",
                    row.line,
                )
                break
        if name in PROPERTIES:
            if self._material is None:
                raise RowError(f"{block.keyword} must follow the *MATERIAL that it belongs to")
            self._material.blocks.append(block)
            return
        self._material = None
        inside = self._open[-1].opener.name if self._open else ""
        in_step = inside in ("STEP", "LOADCASE")
        if name in _PARENTS:
            self._begin(block, inside)
        elif name.startswith("END"):
            if inside != name[3:]:
                raise RowError(f"{block.keyword} has no *{block.keyword[4:].strip()} to close")
            self._open.pop()
        elif name in (*LOADS, *PROCEDURES) or (name == "BOUNDARY" and (in_step or self.steps)):
            if not in_step:
                raise RowError(
                    f"{block.keyword} is outside any step; put it between *STEP and *END STEP"
                )
            if name in PROCEDURES and inside == "LOADCASE":
                raise RowError(f"{block.keyword} is inside a *LOAD CASE; put it below *STEP")
            self._open[-1].blocks.append(block)
        elif in_step and name not in _ANYWHERE:
            raise RowError(f"{block.keyword} is inside a step; move it above the first *STEP")
        elif name == "MATERIAL":
            self._material = BlockGroup(block, [], [])
            self._name(self._material, self.materials)
        elif inside in ("PART", "INSTANCE") and name not in ("AMPLITUDE", "HEADING"):
            if name in ("BOUNDARY", "INITIALCONDITIONS"):
                raise RowError(f"{block.keyword} is inside a part; move it below *END ASSEMBLY")
            self._open[-1].blocks.append(block)
        else:
            self.model.append(block)

    def _begin(self, block: Block, inside: str) -> None:
        parent = _PARENTS[block.name]
        if inside != parent:
            if inside and (not parent or inside == block.name):
                unclosed = self._open.pop().opener.keyword
                message = (
                    f"{block.keyword} comes before the *END {unclosed[1:]} of the {unclosed} above"
                )
            else:
                message = f"{block.keyword} must be inside *{parent}"
            self._problems.add(message, block.line)
        group = BlockGroup(block, [], [])
        if block.name == "LOADCASE" and self.steps:
            self.steps[-1].load_cases.append(group)
        self._open.append(group)
        if block.name == "PART":
            self._name(group, self._parts)
        elif block.name in ("STEP", "INSTANCE"):
            (self.steps if block.name == "STEP" else self.instances).append(group)

    @staticmethod
    def _name(group: BlockGroup, known: dict[str, BlockGroup]) -> None:
        name = group.opener.required("NAME")
        if known.setdefault(folded(name), group) is not group:
            noun = group.opener.name.lower()
            raise RowError(defined_twice(noun, quoted(name)))

    def _instantiate(self) -> None:
        if not self.instances:  # a part that is never instanced is plainly meant to be the model
            self.instances = [part for part in self._parts.values() if part.blocks]
            return
        total = 0
        for opener, blocks, _ in self.instances:
            with reporting(self._problems, opener.line):
                name = opener.required("PART")
                if folded(name) not in self._parts:
                    names = [part.opener.parameters["NAME"] for part in self._parts.values()]
                    raise RowError(
                        f"part {quoted(name)} is not defined{way_out(name, names, 'parts')}"
                    )
                blocks[:0] = self._parts[folded(name)].blocks
            total += len(blocks) + 1
            if total > bounds.INSTANCED_KEYWORDS:
                message = (
                    f"the instances go beyond the limit of {bounds.INSTANCED_KEYWORDS:,} keywords"
                )
                self._problems.fail(message, opener.line)
