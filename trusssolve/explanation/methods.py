"""The methods that a solution can be worked by, and what is asked of one."""

from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NamedTuple

from trusssolve.errors import ArgumentError, DeckError, UsageError
from trusssolve.explanation.working import Working
from trusssolve.model import Model
from trusssolve.support.wording import label_range, listed, quoted
from trusssolve.typeset.document import Block, Paragraph

TITLES = {
    "stiffness": "the stiffness method",
    "joints": "the method of joints",
    "sections": "the method of sections",
    "virtual-work": "virtual work",
    "force": "the force method",
}
# The options that only some methods use, by their fields in a Selection.
_OPTIONS = {
    "steps": ("--step", ["stiffness", "joints"]),
    "elements": ("--element", ["stiffness", "sections", "joints"]),
    "node": ("--node", ["virtual-work"]),
    "direction": ("--direction", ["virtual-work"]),
    "redundants": ("--redundant", ["force", "virtual-work"]),
}


class Selection(NamedTuple):
    """With no `method`: the stiffness method, or joints for a deck without E and A."""

    steps: Sequence[int] = ()
    elements: Sequence[str] = ()
    in_full: bool = False
    method: str = ""
    node: str | None = None
    direction: str | None = None
    redundants: Sequence[str] = ()

    @property
    def asks_for_detail(self) -> bool:
        return bool(self.steps or self.elements or self.in_full)

    def chosen(self, model: Model) -> list[int]:
        """The elements asked for, or else all."""
        found = [at for at in map(model.find_element, self.elements) if at is not None]
        return list(dict.fromkeys(found)) or list(range(len(model.elements)))

    def acting(self, work: Working) -> list[int]:
        """Those of them that are not slack, as elements of the truss that is worked."""
        labels = (work.whole_model.elements[at] for at in self.chosen(work.whole_model))
        return [work.model.element_index[own] for own in labels if own in work.model.element_index]

    def refuse_unused(self) -> None:
        method = self.method or "stiffness"
        for field, (option, methods) in _OPTIONS.items():
            if getattr(self, field) not in (None, (), []) and method not in methods:
                users = listed(methods, "or")
                raise UsageError(f"{option} is for --method {users}, not {TITLES[method]}")

    def check(self, model: Model) -> None:
        for label in self.elements:
            if model.find_element(label) is None:
                known = label_range(model.elements)
                message = f"the deck has no element {quoted(label)} (elements: {known})"
                raise ArgumentError(model.source.problem(message))
        if self.node is not None and self.node not in model.node_index:
            message = (
                f"the deck has no node {quoted(self.node)} (nodes: {label_range(model.nodes)})"
            )
            raise ArgumentError(model.source.problem(message))


class NotApplicable(DeckError):
    """The method that was asked for cannot work this truss."""


def not_applicable(work: Working, why: str, instead: Sequence[str]) -> NotApplicable:
    """`why` is a clause that names the method, and `instead` the methods that do apply."""
    others = listed([f"--method {name}" for name in instead or ["stiffness"]], "or")
    return NotApplicable(work.model.source.problem(f"{why}; use {others}"))


def worked_solution(work: Working, selection: Selection) -> list[Block]:
    selection.check(work.whole_model)
    if work.mechanism and selection.method not in ("", "stiffness"):
        why = f"The truss is unstable, so neither {TITLES[selection.method]} nor any other applies."
        return [Paragraph(why), *_by("stiffness", work, Selection(steps=[1]))]
    if not (selection.method or work.has_stiffness or work.mechanism):
        with suppress(NotApplicable, ArgumentError):  # as for --step 8, which only stiffness has
            return _by("joints", work, selection._replace(method="joints"))
    return _by(selection.method or "stiffness", work, selection)


def _by(method: str, work: Working, selection: Selection) -> list[Block]:
    """Each method's folder has its `worked`."""
    module = import_module(f"trusssolve.explanation.{method.replace('-', '_')}")
    return list(module.worked(work, selection))
