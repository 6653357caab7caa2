"""Apply a step's *BOUNDARY, *CLOAD, *DLOAD and *TEMPERATURE to what earlier steps have left.

Where Abaqus and CalculiX read a card differently, a warning says which reading is taken.
"""

import numpy as np

from trusssolve.deck.inp.actions import BODY_FORCE, Entries, read_entries
from trusssolve.deck.inp.amplitudes import Amplitude, read_amplitude
from trusssolve.deck.inp.assembly import Assembly
from trusssolve.deck.inp.blocks import Block, RowError, folded, reporting
from trusssolve.deck.inp.history import History
from trusssolve.model import Array
from trusssolve.support.wording import defined_twice, quoted, way_out

State = dict[str, History]  # by keyword; *DLOAD has gravity, and BODY_FORCE the rest of it


class Loading:
    def __init__(self, assembly: Assembly, density: Array) -> None:
        self._assembly, self._density, self._problems = assembly, density, assembly.mesh.problems
        self._amplitudes: dict[str, Amplitude | None] = {}
        self._gravities: dict[int, object] = {}  # the set and direction on each line with GRAV
        for block, _ in assembly.named("AMPLITUDE"):
            with reporting(self._problems, block.line):
                if (name := folded(block.required("NAME"))) in self._amplitudes:
                    raise RowError(defined_twice("amplitude", quoted(name)))
                self._amplitudes[name] = None  # so that a fault in it is reported once
                self._amplitudes[name] = read_amplitude(block)

    def unloaded(self, boundary: History) -> State:
        """A state with these supports, none of which moves."""
        nodes, size = boundary.defined.shape
        elements = len(self._assembly.elements)
        boundary.zero()
        return {
            "BOUNDARY": boundary,
            "CLOAD": History(nodes, size, adds_within_step=True),
            "DLOAD": History(elements, size, adds_within_step=True),
            BODY_FORCE: History(elements, size, adds_within_step=True),
            "TEMPERATURE": History(nodes, 1, adds_within_step=False),
        }

    def before_first_step(self) -> State:
        assembly = self._assembly
        boundary = History(len(assembly.nodes), assembly.dimension, adds_within_step=False)
        state = self.unloaded(boundary)
        self.apply(state, [block for block, _ in assembly.named("BOUNDARY")], None)
        if np.count_nonzero(moved := boundary.magnitudes()):
            self._problems.warn(
                "*BOUNDARY has a displacement before the first step, where Abaqus allows only "
                "zero. It is applied from the first general step on, as in CalculiX; move it into "
                "a step",
                boundary.lines[moved.any(axis=1)].min(),
            )
        boundary.begin_step()
        return state

    def apply(self, state: State, blocks: list[Block], last_case: str | None) -> None:
        """`last_case` is where FIXED holds a node: None for where it began, "" if it is unclear."""
        first_cards: dict[str, Block] = {}
        for block in blocks:
            if block.name not in state:
                continue
            with reporting(self._problems, block.line):
                first = first_cards.setdefault(block.name, block)
                if block.option("OP") == "NEW":
                    self._clear(state, block, is_first=first is block)
                amplitude = self._amplitude(block)
                for entries in read_entries(self._assembly, block, self._density):
                    if "FIXED" in block.parameters:
                        self._fix(state["BOUNDARY"], entries, last_case)
                    else:
                        self._give(state, entries.kind or block.name, entries, amplitude)

    def _clear(self, state: State, block: Block, *, is_first: bool) -> None:
        for name in (block.name, BODY_FORCE) if block.name == "DLOAD" else (block.name,):
            if is_first:
                state[name].clear_earlier()
            elif state[name].inherited.any():
                self._problems.warn_once(
                    f"OP=NEW counts only on a step's first {block.keyword}, as in CalculiX, so "
                    "this one clears nothing; put it on the first",
                    block.line,
                )

    def _give(self, state: State, name: str, entries: Entries, amplitude: Amplitude | None) -> None:
        if amplitude and amplitude.is_absolute:
            entries = entries._replace(values=np.ones(len(entries.rows)))
        if name == "DLOAD":
            self._warn_of_replaced_gravity(state[name], entries)
        elif name == "BOUNDARY" and np.count_nonzero(
            clash := state[name].contradicts(*entries[:3])
        ):
            self._problems.warn_once(
                "*BOUNDARY gives a direction a second displacement in the same step; the last is "
                "taken, as in CalculiX",
                entries.lines[clash][0],
            )
        state[name].give(*entries[:4], amplitude)

    def _fix(self, boundary: History, entries: Entries, last_case: str | None) -> None:
        if last_case == "":
            raise RowError("FIXED cannot follow a step with load cases, which has no single result")
        if entries.values.any():
            self._problems.warn_once(
                "*BOUNDARY, FIXED holds a node where it is, so this displacement is left out",
                entries.lines[entries.values != 0][0],
            )
        shares = np.full(len(entries.rows), float(last_case is not None))
        boundary.give(entries.rows, entries.columns, shares, entries.lines, last_case)

    def _warn_of_replaced_gravity(self, gravity: History, entries: Entries) -> None:
        line = int(entries.lines[0])
        self._gravities[line] = entries.origin
        replaced = entries.rows[gravity.is_inherited(entries.rows, entries.columns)]
        earlier = set(gravity.lines[replaced].tolist()) - {line}
        if any(self._gravities[own] != entries.origin for own in earlier):
            self._problems.warn_once(
                "this GRAV replaces an earlier step's, which has another direction or set; "
                "CalculiX would keep both. Use *DLOAD, OP=NEW and list all that should act",
                line,
            )

    def _amplitude(self, block: Block) -> Amplitude | None:
        if "AMPLITUDE" not in block.parameters:
            return None
        name = block.required("AMPLITUDE")
        if "FIXED" in block.parameters:
            raise RowError("FIXED holds a node still, so it cannot follow an AMPLITUDE; keep one")
        if folded(name) not in self._amplitudes:
            hint = way_out(name, list(self._amplitudes), "amplitudes")
            raise RowError(f"amplitude {quoted(name)} is not defined{hint}")
        amplitude = self._amplitudes[folded(name)]
        if amplitude and amplitude.is_absolute and block.name == "DLOAD":
            raise RowError("an amplitude with VALUE=ABSOLUTE is not supported on *DLOAD")
        return amplitude
