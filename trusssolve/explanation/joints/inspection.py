"""Zero-force members by inspection: at some joint, nothing else has a part in their direction."""

import heapq
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.algebra import independent_rows
from trusssolve.explanation.statics.equilibrium import Equilibrium
from trusssolve.explanation.statics.vectors import cross
from trusssolve.explanation.working import Working
from trusssolve.model import Array, in_space, positions
from trusssolve.solver.accuracy.tolerances import DOUBTFUL, OUT_OF_PLANE, ROUND_OFF
from trusssolve.support.wording import listed, named

_SLIGHT = 0.05  # of the largest force: more than this is not "nearly zero", whatever the kink


class Finding(NamedTuple):
    joint: int
    members: list[int]
    rule: str  # why, as a clause


class Pull(NamedTuple):
    vector: Array
    member: int | None = None
    name: str = ""  # of what is not a member


def by_inspection(truss: Equilibrium) -> list[Finding]:
    """In the order found, since each may uncover the next."""
    return list(_search(truss, set(), ROUND_OFF, lambda member: True))


def but_for_a_kink(truss: Equilibrium, forces: Array) -> list[Finding]:
    """The members whose force is slight, and would be zero if their neighbours were in line."""
    sizes = np.abs(truss.work.algebra.floats(forces))
    slight = sizes <= _SLIGHT * sizes.max(initial=0)
    zero = set(positions(forces == 0))
    return list(_search(truss, zero, OUT_OF_PLANE, lambda member: bool(slight[member])))


def members_named(work: Working, members: Collection[int]) -> str:
    return named("member", [work.member_name(at) for at in members])


def _search(
    truss: Equilibrium, zero: set[int], tolerance: float, may_be: Callable[[int], bool]
) -> Iterator[Finding]:
    work, zero = truss.work, set(zero)
    # Joints with nothing but members come first, since their rules are the familiar ones.
    is_busy = (work.case.supports.supported | (work.joint_loads != 0).any(axis=1)).tolist()
    waiting = sorted((busy, node) for node, busy in enumerate(is_busy))
    while waiting:
        _, joint = heapq.heappop(waiting)
        pulls = _pulls(truss, joint, zero)
        alone = [
            own.member
            for own in pulls
            if own.member is not None
            and may_be(own.member)
            and _stands_out(work, own, pulls, tolerance)
        ]
        if alone:
            gone = [at for at in truss.at_place[joint] if at in zero]
            others = [own for own in pulls if own.member not in alone]
            yield Finding(
                joint, alone, _given(work, gone, others) + _rule(work, alone, others, tolerance)
            )
            zero.update(alone)
            for node in work.model.connectivity[alone].ravel().tolist():
                heapq.heappush(waiting, (is_busy[node], node))


def _pulls(truss: Equilibrium, joint: int, zero: set[int]) -> list[Pull]:
    """All that acts at a joint, with its load and its known reactions as one force."""
    work, pulls, known = truss.work, [], {}
    if ((load := work.joint_loads[joint]) != 0).any():
        known["load"] = load
    for at in truss.at_place[joint]:
        symbol, way = truss.unknowns[at].symbol, truss.unknowns[at].pulls[joint]
        if at < truss.member_count:
            pulls += [] if at in zero else [Pull(way, at)]
        elif at not in truss.reactions:
            pulls.append(Pull(way, name=f"the force {symbol.letter}"))
        elif at not in truss.values:
            pulls.append(Pull(way, name="the reaction"))
        elif truss.values[at] != 0:
            known["reaction"] = known.get("reaction", 0) + truss.values[at] * way
    if known:
        name = "the sum of the load and the reaction" if len(known) > 1 else f"the {min(known)}"
        pulls.append(Pull(work.total(*known.values()), name=name))
    return [own for own in pulls if (own.vector != 0).any()]


def _directions(work: Working, pulls: list[Pull]) -> Array:
    vectors = np.array([own.vector for own in pulls]).reshape(-1, work.model.dimension)
    vectors = work.algebra.floats(vectors).astype(float)
    sizes = np.linalg.norm(vectors, axis=1, keepdims=True)
    return np.asarray(vectors / np.where(sizes > 0, sizes, 1))


def _across(directions: Array, tolerance: float) -> Array:
    """The unit vectors along which none of these directions has a part."""
    if not len(directions):
        return np.eye(directions.shape[1])
    _, sizes, axes = np.linalg.svd(directions)
    return np.asarray(axes[(sizes > tolerance).sum() :])


def _stands_out(work: Working, pull: Pull, pulls: list[Pull], tolerance: float) -> bool:
    others = [own for own in pulls if own is not pull]
    directions = _directions(work, others)
    part = _across(directions, tolerance) @ _directions(work, [pull])[0]
    if np.linalg.norm(part) <= max(10 * tolerance, OUT_OF_PLANE):  # less may be mere rounding
        return False
    return not work.model.is_exact or tolerance > ROUND_OFF or _always(work, others, directions)


def _always(work: Working, pulls: list[Pull], directions: Array) -> bool:
    """Whether they are in line, or in one plane, for all values of the symbols."""
    vectors = [in_space(own.vector[None])[0] for own in pulls]
    basis = [vectors[row] for row in independent_rows(directions)]
    if len(basis) == 1:
        vectors = [cross(basis[0], own) for own in vectors]
    elif basis:
        vectors = [own @ cross(*basis[:2]) for own in vectors]
    return not (work.algebra.tidy(np.array(vectors, object)) != 0).any()


def _given(work: Working, gone: list[int], others: list[Pull]) -> str:
    facts = [] if any(own.name for own in others) else ["no load"]
    facts += [f"no force in {members_named(work, gone)}"] if gone else []
    return f"with {' and '.join(facts)}, " if facts else ""


def _rule(work: Working, alone: list[int], others: list[Pull], tolerance: float) -> str:
    if not others:
        shape = {2: "line", 3: "one plane"}.get(len(alone))
        which = members_named(work, alone)
        return f"only {which} meet, and not in {shape}" if shape else f"{which} is alone"
    names = [work.member_name(own.member) for own in others if own.member is not None]
    if names:
        names[0] = f"member{'s' * (len(names) > 1)} {names[0]}"
    names += dict.fromkeys(own.name for own in others if own.name)
    directions = _directions(work, others)
    across = _across(directions, tolerance)
    shape = "line" if work.model.dimension - len(across) == 1 else "plane"
    kink = np.degrees(2 * np.linalg.norm(directions @ across.T, axis=1).max())
    how = f"within {kink:.2g} degrees of" if kink > DOUBTFUL else "in"
    return (
        f"{listed(names)} {'lies' if len(names) == 1 else 'lie'} {how} one {shape} and "
        f"{members_named(work, alone)} {'does' if len(alone) == 1 else 'do'} not"
    )
