"""Gather the fronts into stacks, each of which numpy factorises in a few calls.

Fronts that are equally high in the tree do not wait for each other, so those of one width can go
together, with their borders padded to the longest. Nor do the branches of the tree wait for each
other, so each can have a core of its own; the trunk comes after them, height by height.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.sparse.pattern import Plan

BRANCH_NODES = 16_000  # at most, which bounds the updates that wait for their parents
_BRANCH_SHARE = 0.55  # of the nodes at most; two halves make the largest stacks for two cores
_LEAST_BRANCH = 5000  # nodes; a smaller one is done before a thread has paid for itself
_STACK_BLOCKS = 100_000  # in the fronts of a stack, so that it stays in the cache


class Stack(NamedTuple):
    fronts: Array
    own: Array  # (fronts, width) nodes
    border: Array  # (fronts, longest border) nodes, padded with any


Job = list[Stack]  # in order


class Schedule(NamedTuple):
    stages: list[list[Job]]  # in order; the jobs of one can run side by side
    kept_blocks: int  # in the factors
    passing_blocks: int  # in the updates and the fronts, at most


def scheduled(plan: Plan) -> Schedule:
    widths, borders = np.diff(plan.bounds), np.diff(plan.border_bounds)
    heights, branches = _heights_and_branches(plan.parents.tolist(), widths.tolist())
    keys = np.array([borders, widths, heights, branches])
    order = np.lexsort(keys)
    is_new = np.diff(keys[1:, order]).any(axis=0)
    by_branch: dict[int, Job] = defaultdict(list)
    trunk: dict[int, list[Job]] = defaultdict(list)
    for alike in np.split(order, 1 + np.flatnonzero(is_new)):
        most = max(1, _STACK_BLOCKS // (widths[alike[0]] + borders[alike[-1]]) ** 2)
        parts = np.array_split(alike, -(-len(alike) // most))
        if (branch := branches[alike[0]]) >= 0:
            by_branch[branch] += [_stack(plan, part) for part in parts]
        else:
            trunk[heights[alike[0]]] += [[_stack(plan, part)] for part in parts]
    stages = [list(by_branch.values()), *(jobs[::-1] for jobs in trunk.values())]  # widest first
    return Schedule(stages, int(widths @ (widths + borders)), _passing(plan, stages))


def _heights_and_branches(parents: list[int], widths: list[int]) -> tuple[list[int], list[int]]:
    """For each front, how many lie below it at most, and the number of its branch or else -1."""
    count = len(parents)
    heights, sizes = [0] * (count + 1), [*widths, 0]  # the last is the roots' parent
    for front, parent in enumerate(parents):
        heights[parent] = max(heights[parent], heights[front] + 1)
        sizes[parent] += sizes[front]
    most = min(BRANCH_NODES, max(_LEAST_BRANCH, int(_BRANCH_SHARE * sizes[-1])))
    branches, number, room = [-1] * (count + 1), 0, most
    for front in reversed(range(count)):
        branches[front] = branches[parents[front]]
        if branches[front] < 0 and sizes[front] <= most:
            if sizes[front] > room:
                number, room = number + 1, most
            branches[front], room = number, room - sizes[front]
    return heights[:count], branches[:count]


def _passing(plan: Plan, stages: list[list[Job]]) -> int:
    """Updates that their parents have not yet taken, and the fronts that two cores work on."""
    order = np.concatenate([stack.fronts for jobs in stages for job in jobs for stack in job])
    widths, borders = np.diff(plan.bounds), np.diff(plan.border_bounds)
    taken = np.bincount(plan.parents + 1, borders**2, len(widths) + 1)[1:]
    waiting = np.cumsum((borders**2 - taken)[order])
    return int((waiting + 2 * (taken + (widths + borders) ** 2)[order]).max())


def _stack(plan: Plan, fronts: Array) -> Stack:
    last, starts = fronts[-1], plan.border_bounds[fronts]
    own = plan.bounds[fronts, None] + np.arange(plan.bounds[last + 1] - plan.bounds[last])
    places = starts[:, None] + np.arange(plan.border_bounds[last + 1] - starts[-1])
    return Stack(fronts, own, plan.borders.take(places, mode="clip"))
