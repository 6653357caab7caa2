"""Find members that are named after two joints, but join others."""

from collections.abc import Container

from trusssolve.model import Model

_JOINERS = ("", "-", "_", "–", " ")
_SAMPLE = 40  # labels, from which a deck's way of naming is told
_LONGEST = 40  # characters in a label made of two others


def misnamed_elements(model: Model) -> list[int]:
    """`BC` may be a bottom chord and `12` the twelfth bar, so the deck's habit decides."""
    count = len(model.elements)
    sample = range(0, count, -(-count // _SAMPLE))
    reads_numbers = 2 * sum(_name_their_ends(model, sample.step)) > len(sample)
    if not reads_numbers and all(model.elements[element].isdecimal() for element in sample):
        return []
    nodes = set(map(str.casefold, model.nodes))

    def names_joints(element: int) -> bool:
        label = model.elements[element]
        return (reads_numbers or not label.isdecimal()) and _is_two_of(nodes, label.casefold())

    if 2 * sum(map(names_joints, sample)) < len(sample):
        return []
    return [at for at, apt in enumerate(_name_their_ends(model)) if not apt and names_joints(at)]


def _name_their_ends(model: Model, step: int = 1) -> list[bool]:
    """Whether each element does, of those that are a step apart."""
    nodes, labels = model.nodes, map(str.casefold, model.elements[::step])
    return [
        (i := nodes[start].casefold()) in label
        and (j := nodes[end].casefold()) in label
        and (_is_joined(label, i, j) or _is_joined(label, j, i))
        for label, start, end in zip(labels, *model.connectivity[::step].T.tolist(), strict=True)
    ]


def _is_joined(label: str, first: str, second: str) -> bool:
    joiner = label[len(first) : -len(second)]
    return joiner in _JOINERS and label == first + joiner + second


def _is_two_of(nodes: Container[str], label: str) -> bool:
    return len(label) <= _LONGEST and any(
        label[cut:].removeprefix(joiner) in nodes
        for cut in range(1, len(label))
        if label[:cut] in nodes
        for joiner in _JOINERS
    )
