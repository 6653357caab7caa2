"""Look up the labels that a deck's nodes and elements go by."""

from collections.abc import Collection, Mapping
from functools import cached_property
from itertools import count
from operator import eq

import numpy as np

from trusssolve.deck.problems import Problems
from trusssolve.deck.yaml.tree import Packed, Scalar
from trusssolve.model import Array
from trusssolve.support.member_names import MembersByJoints, could_be
from trusssolve.support.wording import defined_twice, label_range, quoted

_FEW = 150  # labels, up to which looking up each is quicker than reading them as numbers


class Labels:
    """The labels of the nodes or of the elements, for looking up references to them."""

    def __init__(self, noun: str, labels: list[str], lines: Array, problems: Problems) -> None:
        self.noun = noun
        self.labels = labels
        self.lines = lines
        self._problems = problems
        self._range = ""
        if len(self._distinct()) < len(labels):
            first: dict[str, int] = {}
            for index, label in enumerate(labels):
                if first.setdefault(label, index) != index:
                    line = problems.source.problem("", lines[first[label]]).line  # in its own file
                    problems.add(defined_twice(noun, label, line or 0), lines[index])

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def index(self) -> Mapping[str, int]:
        return dict(zip(self.labels, range(len(self.labels)), strict=True))

    @cached_property
    def _first(self) -> int | None:
        """0 or 1 if the labels count up from there, so that each tells its index."""
        first = int(self.labels[:1] != ["0"])
        return first if all(map(eq, self.labels, map(repr, count(first)))) else None

    def _distinct(self) -> Collection[str]:
        """Nodes will be looked up, so they need their index anyway. A set is quicker to make."""
        return self.index if self.noun == "node" else set(self.labels)

    def find(
        self, label: Scalar, who: str, problems: Problems | None = None, *, besides: str = ""
    ) -> int:
        """The index of a label, or -1 with a problem noted. No hint suggests `besides`."""
        found = self.index.get(label.text, -1)
        if found < 0 and self.labels:
            self._range = self._range or label_range(self.labels)
            folded = label.text.casefold().lstrip("0")
            alike = [
                known
                for known in self.labels[:2000]
                if known.casefold().lstrip("0") == folded and label.text and known != besides
            ]
            (self._problems if problems is None else problems).add(
                f"{who} names {self.noun} {label.text or quoted('')}, which is not defined "
                f"({self.noun}s: {self._range}){f'; did you mean {alike[0]}?' if alike else ''}",
                label.line,
            )
        return found

    def find_all(self, labels: Collection[str]) -> Array | None:
        """The indices of many labels, or None if any is not defined."""
        text = labels.text if isinstance(labels, Packed) and len(labels) > _FEW else ""
        if _are_numbers(text) and self._first is not None:
            indices = np.fromstring(text, np.int64, sep=" ") - self._first
            return indices if indices.min() >= 0 and indices.max() < len(self) else None
        try:
            return np.fromiter(map(self.index.__getitem__, labels), np.intp, len(labels))
        except KeyError:
            return None


def _are_numbers(text: str) -> bool:
    """Whether these are whole numbers without leading zeros: 07 is not the label 7."""
    return text.replace(" ", "").encode().isdigit() and " 0" not in f" {text}"


class ElementLabels(Labels):
    """An element also goes by its two joints, in either order, unless that is a label too."""

    def __init__(
        self, labels: list[str], lines: Array, problems: Problems, nodes: Labels, ends: Array
    ) -> None:
        super().__init__("element", labels, lines, problems)
        self.nodes, self.ends = nodes, ends

    @cached_property
    def _by_joints(self) -> MembersByJoints:
        return MembersByJoints(self.nodes.labels, self.ends.tolist())

    def find(
        self, label: Scalar, who: str, problems: Problems | None = None, *, besides: str = ""
    ) -> int:
        found = [] if label.text in self.index else self._by_joints.named(label.text)
        if not found:
            return super().find(label, who, problems, besides=besides)
        if len(found) == 1:
            return found[0]
        doubt = could_be(label.text, [self.labels[at] for at in found])
        (self._problems if problems is None else problems).add(f"in {who}, {doubt}", label.line)
        return -1
