"""How a case is to be solved: its `analysis`, and the case that it comes `after`."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.parse import entries_of
from trusssolve.deck.yaml.tree import Map, Value
from trusssolve.deck.yaml.words import FLAGS, read_word
from trusssolve.model import STRAINS, LoadCase
from trusssolve.support.wording import quoted, way_out


class Analysis(NamedTuple):
    is_large: bool = False
    strain: str = STRAINS[0]


def with_analyses(
    fields: Fields,
    cases: Iterable[LoadCase],
    blocks: Mapping[str, Mapping[str, Value]],
    deck: Mapping[str, Value],
) -> Iterator[LoadCase]:
    """`blocks` are the keys of each case that the deck names."""
    is_last_word = not any("analysis" in keys for keys in blocks.values())
    usual = _analysis(fields, deck.get("analysis"), "the analysis", Analysis(), is_last_word)
    names = list(blocks)
    for case in cases:
        keys, what = blocks.get(case.name, {}), f"the analysis of case {case.name}"
        own = _analysis(fields, keys.get("analysis"), what, usual, is_last_word=True)
        after = _after(fields, keys["after"], case.name, names, deck) if "after" in keys else None
        yield case._replace(strain=own.strain if own.is_large else None, after=after)


def _analysis(
    fields: Fields, block: Value | None, what: str, usual: Analysis, is_last_word: bool
) -> Analysis:
    """What the block leaves out stays as usual."""
    if block is None:
        return usual
    keys = fields.keys(block, what, ("large_displacement", "strain"))
    is_large, strain = usual
    if "large_displacement" in keys:
        is_large = read_word(fields, keys["large_displacement"], "large_displacement", FLAGS) != 0
    if "strain" in keys:
        numbered = {name: number for number, name in enumerate(STRAINS)}
        number = read_word(fields, keys["strain"], "strain", numbered)
        strain = STRAINS[int(number)] if number == number else strain
        if is_last_word and not is_large and "large_displacement" not in keys:
            message = f"the strain of {what} has no effect without `large_displacement: true`"
            fields.problems.add(f"{message}; add that, or remove it", keys["strain"].line)
    return Analysis(is_large, strain)


def _after(
    fields: Fields, value: Value, name: str, cases: list[str], deck: Mapping[str, Value]
) -> str | None:
    before = len(fields.problems)
    other = fields.text(value, f"`after` of case {name}")
    earlier = cases[: cases.index(name)]
    if other in earlier or len(fields.problems) > before:
        return other or None
    block = deck.get("combinations")
    combinations = entries_of(block) if isinstance(block, Map) else ()
    if other == name:
        fault = "itself; name an earlier case"
    elif other in cases:
        fault = f"case {other}, which stands later in the deck; put {other} first"
    elif any(key.text == other for key, _ in combinations):
        fault = f"{other}, which is a combination; write that as a case of its own"
    else:
        fault = f"{quoted(other)}, which is not defined{way_out(other, earlier, 'earlier cases')}"
    fields.problems.add(f"case {name} comes after {fault}", value.line)
    return None
