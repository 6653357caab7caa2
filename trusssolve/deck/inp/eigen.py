"""*FREQUENCY and *BUCKLE: how many modes are wanted, and about which state."""

from trusssolve.deck.inp.blocks import Block, Row, RowError
from trusssolve.deck.inp.keywords import LOADS
from trusssolve.deck.inp.procedures import Step
from trusssolve.deck.problems import Problems
from trusssolve.model.extensions import EigenStep

# What follows the number of modes on the data line. The other fields tune the eigensolver.
_FIELDS = {
    ("FREQUENCY", ""): ("lowest", "highest", "shift"),
    ("FREQUENCY", "LANCZOS"): ("lowest", "highest", "shift"),
    ("FREQUENCY", "AMS"): ("lowest", "highest"),
    ("FREQUENCY", "SUBSPACE"): ("highest", "shift"),
    ("BUCKLE", ""): ("highest",),
    ("BUCKLE", "SUBSPACE"): ("highest",),
    ("BUCKLE", "LANCZOS"): ("lowest", "highest"),
}


def read_eigen_step(
    step: Step, name: str, last_case: str | None, freedoms: int, problems: Problems
) -> EigenStep:
    block, rows = step.procedure, list(step.procedure.rows())
    if step.load_cases:
        raise RowError(f"*LOAD CASE is not supported in a {block.keyword} step")
    if len(rows) != 1:
        raise RowError(
            rows[1].stray if rows else f"{block.keyword} needs a line with the number of modes"
        )
    is_buckling = block.name == "BUCKLE"
    lowest, highest = _range(block, rows[0], problems)
    modes = rows[0].whole(0, "the number of modes", 0)
    if not modes and highest is None:
        raise RowError(f"{block.keyword} needs the number of modes, or the highest that is wanted")
    for load in () if is_buckling else step.blocks:
        if load.name in LOADS and any(load.rows()):
            problems.warn_once(
                "loads do nothing in a *FREQUENCY step; to stress the truss, put them in a "
                "*STEP, NLGEOM before it",
                load.line,
            )
    base = _base(step, last_case, problems)
    return EigenStep(name, modes or freedoms, name, base, is_buckling, lowest, highest)


def _range(block: Block, row: Row, problems: Problems) -> tuple[float | None, float | None]:
    form = block.name, block.option("EIGENSOLVER")
    numbers = row.numbers(1, 6, f"a value of {block.keyword}").tolist()
    values = dict(zip(_FIELDS[form], numbers, strict=False))
    lowest, highest = max(values.get("lowest", 0), 0), values["highest"]
    if values.get("shift", 0) > 0:
        raise RowError("a positive shift on *FREQUENCY is not supported; give the lowest frequency")
    if highest < 0 or 0 < highest < lowest:
        raise RowError(f"the highest value on {block.keyword} must be positive, above the lowest")
    if form == ("BUCKLE", "") and highest:
        readings = ["the highest factor, as in Abaqus", "an accuracy, as in CalculiX"]
        taken, other = readings[::-1] if highest < 1 else readings
        problems.warn(f"{highest:g} on *BUCKLE is read as {taken}, not as {other}", row.line)
        highest *= highest >= 1
    return lowest or None, highest or None


def _base(step: Step, last_case: str | None, problems: Problems) -> str | None:
    """Abaqus goes by NLGEOM for a frequency, and CalculiX by PERTURBATION for either."""
    if last_case is None:
        return None
    is_stressed = step.is_large or step.procedure.name == "BUCKLE"
    if is_stressed and not last_case:
        raise RowError("this cannot follow a step with load cases, which has no single result")
    if is_stressed != ("PERTURBATION" in step.opener.parameters):
        reading = (
            "counts, as in Abaqus; CalculiX leaves it out unless this *STEP has PERTURBATION"
            if is_stressed
            else "is left out, as in Abaqus when that step has no NLGEOM; CalculiX would count it"
        )
        problems.warn_once(f"the stress from the step before {reading}", step.opener.line)
    return last_case if is_stressed else None
