"""What is said of the primary truss."""

from collections.abc import Iterator

from trusssolve.explanation.formulas import vector_of
from trusssolve.explanation.primary.truss import Primary
from trusssolve.explanation.statics.reactions import joint_loads
from trusssolve.model import Array
from trusssolve.support.wording import named
from trusssolve.typeset.document import Block, Equations, Formula, Paragraph, Symbol


def releases(primary: Primary) -> str:
    """'cut member AC and remove the reaction R_By'."""
    unknowns = primary.unknowns
    cut = [unknowns.name(at) for at in primary.redundants if at not in unknowns.holds]
    freed = [unknowns.name(at) for at in primary.redundants if at in unknowns.holds]
    parts = [f"remove the support {named('force', freed, most=50)}"] if freed else []
    return ", and ".join(parts + ([f"cut {named('member', cut, most=50)}"] if cut else []))


def by_joints(*, in_full: bool) -> str:
    offer = "" if in_full else ", as --all shows"
    return f"The method of joints gives the members' forces{offer}."


def redundant(number: int) -> Symbol:
    return Symbol("X", str(number + 1))


def values_of(primary: Primary, forces: Array, most: int | None = None) -> Equations:
    """X_1 = R_By = 12 kN, for each redundant."""
    symbol, unit = primary.unknowns.symbol, primary.work.unit("force")
    return Equations(
        [
            ("", [redundant(number), "=", symbol(at), "=", forces[at], unit])
            for number, at in enumerate(primary.redundants[:most])
        ]
    )


def conventions(primary: Primary) -> Iterator[Block]:
    """What the supports' symbols stand for, and the loads where weight adds to them."""
    unknowns = primary.unknowns
    springs = " S is the force of a support spring on its joint." * bool(primary.work.spring_count)
    yield Paragraph(f"Take each reaction R as positive along its axis.{springs}")
    lines: list[tuple[str, Formula]] = []
    for at in unknowns.supports:
        if (hold := unknowns.holds[at]).axis.endswith("'"):
            lines.append(("", [unknowns.symbol(at), "is positive along", *vector_of(hold.way)]))
    if lines:
        yield Equations(lines)
    yield from joint_loads(primary.work)
