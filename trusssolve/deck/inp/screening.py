"""Pick the blocks to read. Whatever could change the answer but is not read is a problem."""

import re
from collections.abc import Iterator

from trusssolve.deck.inp.blocks import Block, Row, folded
from trusssolve.deck.inp.keywords import (
    OF_A_MATERIAL,
    PARAMETERS,
    REASONS,
    SKIPPED,
    SPELLINGS,
    SWITCHES,
    spelt_out,
)
from trusssolve.deck.problems import Problems
from trusssolve.support.wording import closest, listed, quoted

_NUMBER = re.compile(r"[-+]?[\d.]+(?:[eEdD][-+]?\d+)?")
_SKIPPED = set(map(folded, SKIPPED))
_SKIPPED_WITH_NUMBERS = {
    *("CONTROLS", "SOLVERCONTROLS", "TIMEPOINTS", "SECTIONPRINT", "SECTIONFILE"),
    *("CONDUCTIVITY", "SPECIFICHEAT", "DAMPING"),
}
_WHY_NOT = {
    "HARDENING": "only isotropic hardening is solved",
    "NONLINEAR": "only linear springs are solved",
}


def screen(blocks: list[Block], problems: Problems) -> list[Block]:
    kept = []
    refused: dict[str, list[int]] = {}
    for block in _without_unused_properties(blocks):
        if block.name in PARAMETERS:
            kept.append(_with_checked_parameters(block, problems))
        elif block.name in REASONS:
            message = f"{block.keyword} is not supported: {REASONS[block.name]}"
            refused.setdefault(message, []).append(block.line)
        elif block.name in _SKIPPED:
            _check_skipped(block, problems)
        else:
            message = f"{block.keyword[:60]} is not a supported keyword{_hint(block)}"
            problems.add(message, block.line)
    for message, lines in refused.items():
        problems.add(message, *lines)
    return kept


def _without_unused_properties(blocks: list[Block]) -> Iterator[Block]:
    """A material that no section names may hold anything, as in a library of materials."""
    used = {block.option("MATERIAL") for block in blocks if "MATERIAL" in block.parameters}
    is_unused = False
    for block in blocks:
        if is_unused and block.name in OF_A_MATERIAL:
            continue
        name = block.parameters.get("NAME", "")
        is_unused = block.name == "MATERIAL" and folded(name) not in used
        yield block._replace(parameters={"NAME": name}) if is_unused else block


def _hint(block: Block) -> str:
    """Only a keyword that could take this block's parameters and data is worth suggesting."""
    given = block.parameters.keys()
    fitting = [name for name, allowed in PARAMETERS.items() if given <= allowed.keys()]
    if "MATERIAL" in given and fitting:
        return "; did you mean *SOLID SECTION?"
    fitting += sorted(_SKIPPED if _first_numbers(block) is None else _SKIPPED_WITH_NUMBERS)
    starts = [f"*{SPELLINGS[name]}" for name in fitting if name.startswith(block.name)]
    if starts and block.name:
        return f"; write it in full, like {listed(starts[:4], 'or')}"
    guess = closest(block.keyword[1:], [SPELLINGS[name] for name in fitting])
    if guess and abs(len(folded(guess)) - len(block.name)) <= 2:  # a slip, not another keyword
        return f"; did you mean *{guess}?"
    return ", and it could change the answer"


def _first_numbers(block: Block) -> Row | None:
    return next((row for row in block.rows() if any(map(_NUMBER.fullmatch, row.fields))), None)


def _check_skipped(block: Block, problems: Problems) -> None:
    """Loads whose own keyword was lost must not be skipped along with a request for output."""
    if block.name not in _SKIPPED_WITH_NUMBERS and (row := _first_numbers(block)):
        problems.add(f"{block.keyword} takes no numbers; {row.stray}", row.line)
    if block.name == "RESTART" and any(
        spelt_out(key, ["READ"]) == "READ" for key in block.parameters
    ):
        problems.add(
            "*RESTART, READ is not supported: the earlier analysis is not here", block.line
        )


def _with_checked_parameters(block: Block, problems: Problems) -> Block:
    """The block with its abbreviated values spelt out."""
    allowed, parameters = PARAMETERS[block.name], dict(block.parameters)
    for key, value in block.parameters.items():
        value = value or ("YES" if key == "NLGEOM" else "")
        setting = f"{block.keyword}, {key}{'=' if value else ''}{value.upper()[:60]}"
        if key not in allowed:
            del parameters[key]  # so that it is not acted on as another keyword's
            why = f"it takes {listed(list(allowed), most=12) or 'no parameters'}"
            setting = f"the parameter {quoted(key)} of {block.keyword}"
        elif key in SWITCHES and folded(value) not in ("", "YES"):
            why = f"{key} takes no value; write it alone, or leave it out"
        elif not allowed[key]:
            continue
        elif (full := spelt_out(folded(value), allowed[key])) in allowed[key]:
            parameters[key] = full
            continue
        else:
            why = f"{key} can be {listed(allowed[key], 'or')}"
        problems.add(f"{setting} is not supported: {_WHY_NOT.get(key, why)}", block.line)
    return block if parameters == block.parameters else block._replace(parameters=parameters)
