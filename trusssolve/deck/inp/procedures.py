"""What kind of step each *STEP is: its procedure, and whether displacements are large."""

from collections.abc import Iterator
from typing import NamedTuple

from trusssolve.deck.inp.assembly import Assembly
from trusssolve.deck.inp.blocks import Block, RowError, reporting
from trusssolve.deck.inp.keywords import LOADS, PROCEDURES, parameter_named
from trusssolve.deck.inp.outline import BlockGroup
from trusssolve.deck.problems import Problems
from trusssolve.support.wording import quoted


class Step(NamedTuple):
    opener: Block
    blocks: list[Block]
    load_cases: list[BlockGroup]
    procedure: Block
    period: float
    is_perturbation: bool
    is_large: bool  # with NLGEOM; for a perturbation, that is its base state's

    @property
    def is_eigen(self) -> bool:
        return self.procedure.name in ("FREQUENCY", "BUCKLE")

    @property
    def is_riks(self) -> bool:
        return "RIKS" in self.procedure.parameters

    @property
    def all_blocks(self) -> list[Block]:
        return self.blocks + [block for case in self.load_cases for block in case.blocks]


def read_steps(groups: list[BlockGroup], assembly: Assembly) -> Iterator[Step]:
    problems, is_large = assembly.mesh.problems, False
    for group in groups:
        opener = group.opener
        _check_title(opener, assembly)
        procedures = [block for block in group.blocks if block.name in PROCEDURES]
        if len(procedures) != 1 and not problems:
            message = "a step needs one *STATIC, *FREQUENCY or *BUCKLE, straight after *STEP"
            problems.add(message, opener.line)
        procedure = procedures[0] if procedures else opener._replace(name="STATIC", data=[])
        is_static = procedure.name == "STATIC"
        is_perturbation = "PERTURBATION" in opener.parameters or not is_static
        is_large = _is_large(opener, is_large, is_perturbation, problems)
        period = _period(procedure, problems) if is_static else 1.0
        step = Step(*group, procedure, period, is_perturbation, is_large)
        if step.is_riks and (is_perturbation or group is not groups[-1]):
            message = "RIKS has no set end, so it is supported only in a last, general step"
            problems.add(message, procedure.line)
        yield step


def _is_large(opener: Block, was_large: bool, is_perturbation: bool, problems: Problems) -> bool:
    setting = opener.option("NLGEOM")
    if is_perturbation:
        if setting == "YES" and not was_large:
            problems.warn_once(
                "NLGEOM does nothing in a perturbation step, which is linear; put it on a general "
                "step before this one",
                opener.line,
            )
        return was_large
    if setting == "NO" and was_large:
        problems.warn_once(
            "NLGEOM stays on from the earlier step, as in Abaqus; CalculiX would switch it off",
            opener.line,
        )
    return was_large or setting == "YES"


def _period(static: Block, problems: Problems) -> float:
    period = 1.0
    for index, row in enumerate(static.rows()):
        with reporting(problems, row.line):
            if index or row.word(0)[:1].isalpha():
                raise RowError(row.stray)
            times = row.numbers(0, 4, "a time of *STATIC")
            period = float(times[1]) or 1.0
            if times.min() < 0 or times[2] > period:  # the least increment cannot be that
                raise RowError(row.stray)
            if "RIKS" in static.parameters and len(row.fields) > 4:
                problems.warn(
                    "the load factor or displacement at which RIKS should stop is not used; "
                    "`capacity` finds the path's own limit",
                    row.line,
                )
    return period


def _check_title(opener: Block, assembly: Assembly) -> None:
    """The lines below *STEP are its title, but may have been meant as something else."""
    for row in opener.rows():
        is_about_a_node = row.word(1).isdecimal() and assembly.mesh.nodes.has(row.word(0))
        if is_about_a_node and row.word(2)[-1:] in tuple("0123456789."):
            assembly.mesh.problems.add(row.stray, row.line)
        elif is_about_a_node or any(map(_is_weighty_parameter, row.fields)):
            assembly.mesh.problems.warn(
                f"{quoted(row.text.strip())} is read as the step's title, and does nothing",
                row.line,
            )


def _is_weighty_parameter(text: str) -> bool:
    """Whether this would change the answer if it stood on the *STEP line."""
    return parameter_named(text.partition("=")[0], "STEP") in ("PERTURBATION", "NLGEOM")


def warn_of_perturbations(steps: list[Step], problems: Problems) -> None:
    loaded = ""  # the kind of the last perturbation with loads, since a general step
    for step in steps:
        if step.is_perturbation:
            if not step.is_eigen:
                loaded = "PERTURBATION"
            elif any(block.name in LOADS for block in step.blocks):
                loaded = f"*{step.procedure.name}"
            for block in step.all_blocks:
                if "AMPLITUDE" in block.parameters:
                    problems.warn_once(
                        "the AMPLITUDE is taken at the end of this step, as in CalculiX; in "
                        "Abaqus a perturbation step takes no time, so give the value itself",
                        block.line,
                    )
        elif loaded:
            if not any(block.option("OP") == "NEW" for block in step.blocks):
                problems.warn_once(
                    f"this step goes on from before the {loaded} step, as in Abaqus; "
                    "CalculiX would carry on with the perturbation's loads",
                    step.opener.line,
                )
            loaded = ""


def warn_of_lapsed_supports(step: Step, problems: Problems) -> None:
    """For a step that holds less than the one before it."""
    if not any(block.name == "BOUNDARY" and block.option("OP") == "NEW" for block in step.blocks):
        problems.warn_once(
            "the supports given in the step before end with it, as in Abaqus; CalculiX would keep "
            "them. Give them again here if they are meant",
            step.opener.line,
        )
