"""Change some keys of a YAML text, and keep all else as it was typed, comments too.

A layout that cannot be changed raises LookupError.
"""

from collections.abc import Callable, Collection, Mapping
from itertools import accumulate

import yaml
from yaml import MappingNode, Node, ScalarNode

from trusssolve.export.to_yaml.syntax import flow_mapping, scalar


class Editor:
    """`meaning` gives the name by which a typed key is looked for."""

    def __init__(self, text: str, meaning: Callable[[str], str]) -> None:
        self._text, self._meaning = text, meaning
        self._starts = [0, *accumulate(map(len, text.splitlines(keepends=True)))]
        self._edits: list[tuple[int, int, str]] = []
        root = yaml.compose(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        if root is None:
            raise LookupError("the text is empty")
        self.root: Node = root

    def entries(self, node: Node | None, *, are_names: bool = False) -> dict[str, Node]:
        """A mapping's values. The user's own names are taken as they stand."""
        pairs = node.value if isinstance(node, MappingNode) else ()
        return {key.value if are_names else self._meaning(key.value): own for key, own in pairs}

    def typed(self, node: Node) -> str:
        return self._text[self._at(node.start_mark) : self._end(node)]

    def replace(self, node: Node, text: str) -> None:
        start, end = self._at(node.start_mark), self._end(node)
        self._edits.append((start, end, " " * (start == end) + text))

    def update(self, node: Node, values: Mapping[str, str], dropped: Collection[str] = ()) -> None:
        """Give a mapping these values, and take out those of the `dropped` keys that get none."""
        if not isinstance(node, MappingNode):
            self.replace(node, flow_mapping(values))
            return
        present = self.entries(node)
        added = [f"{scalar(key)}: {text}" for key, text in values.items() if key not in present]
        kept = []
        for key, value in node.value:
            if (name := self._meaning(key.value)) in values:
                self.replace(value, values[name])
            if name in values or name not in dropped:
                kept.append(key)
        (self._update_flow if node.flow_style else self._update_block)(node, kept, added)

    def _update_flow(self, node: MappingNode, kept: list[Node], added: list[str]) -> None:
        end, has_any = self._at(node.start_mark) + 1, False
        for key, value in node.value:
            start, end = end, self._end(value)
            if key not in kept:
                self._edits.append((start, end, ""))
            elif not has_any and key is not node.value[0][0]:
                self._edits.append((start, self._at(key.start_mark), ""))  # the comma before it
            has_any |= key in kept
        self._edits.append((end, end, ", ".join([""] * has_any + added)))

    def _update_block(self, node: MappingNode, kept: list[Node], added: list[str]) -> None:
        for key, value in node.value:
            if key not in kept:
                start, end = self._at(key.start_mark), self._line_end(value)
                is_alone = not self._text[self._starts[key.start_mark.line] : start].strip()
                start = max(start - key.start_mark.column - 1, 0) if is_alone else start
                self._edits.append((start, end, ""))
        key, value = node.value[-1]
        end, indent = self._line_end(value), "\n" + " " * key.start_mark.column
        self._edits.append((end, end, "".join(indent + entry for entry in added)))

    def result(self) -> str:
        pieces, done = [], 0
        for start, end, text in sorted(self._edits, key=lambda edit: edit[:2]):
            if start < done:
                raise LookupError("an alias makes one text stand in two places")
            pieces += [self._text[done:start], text]
            done = end
        return "".join([*pieces, self._text[done:]])

    def _at(self, mark: yaml.Mark) -> int:
        return self._starts[mark.line] + mark.column

    def _end(self, node: Node) -> int:
        """A block's own mark lies past any comments that follow it."""
        while not (isinstance(node, ScalarNode) or getattr(node, "flow_style", False)):
            node = node.value[-1][1] if isinstance(node, MappingNode) else node.value[-1]
        return self._at(node.end_mark)

    def _line_end(self, node: Node) -> int:
        end = self._text.find("\n", self._end(node))
        return end if end >= 0 else len(self._text)
