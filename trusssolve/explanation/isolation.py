"""What acts on some nodes once they are cut free, in the symbols of the worked solution."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from trusssolve.explanation.statics.balances import total
from trusssolve.explanation.statics.holds import holds_of
from trusssolve.explanation.working import Working
from trusssolve.figures.drawing import short
from trusssolve.figures.force_labels import Label
from trusssolve.figures.free_body import Force, FreeBody
from trusssolve.model import AXES, DEFAULT_CASE, Model, labels_at, positions
from trusssolve.support.wording import listed, named
from trusssolve.typeset.numbers import rounded, with_unit


class Isolation:
    def __init__(
        self, work: Working, nodes: Sequence[int], digits: int, *, with_values: bool
    ) -> None:
        self.work, self.model, self.digits, self.with_values = work, work.model, digits, with_values
        self.kept = np.isin(np.arange(len(self.model.nodes)), nodes)
        self.cut = positions(self.kept[self.model.connectivity].sum(axis=1) == 1)
        self.axes = np.eye(self.model.dimension)

    def free_body(self) -> FreeBody:
        work = self.work
        values = {at: work.solved.forces[at] if self.with_values else None for at in self.cut}
        pulls = {at: self._unknown("N", work.member_name(at), own) for at, own in values.items()}
        forces = [*self._loads(), *self._reactions(), *self._ties()]
        letters = {own.label.text[-1] for own in forces if own.kind != "load"}
        return FreeBody(
            _in_numbers(work),
            self.kept,
            pulls,
            forces,
            self._distance,
            self._title(),
            self._caption(letters),
            self.model.is_exact,
        )

    def _loads(self) -> Iterator[Force]:
        """By components, as they enter the equations."""
        loads = self.work.joint_loads
        for node in positions(self.kept):
            for way, load, number in zip(
                self.axes, loads[node], self.work.algebra.floats(loads[node]), strict=True
            ):
                if load != 0:
                    text = self._text(-load if number < 0 else load, "force")
                    yield Force(node, way * (number or 1), Label(text), "load")

    def _reactions(self) -> Iterator[Force]:
        work, shares = self.work, {}
        if self.with_values:
            sprung = work.spring_forces
            shares = {
                "R": work.total(work.solved.reactions, -sprung),
                "S": work.algebra.tidy(sprung),
            }
        for letter, node, axis, way in holds_of(work):
            if self.kept[node]:
                value = total(work, shares[letter][node] * way) if shares else None
                label = self._unknown(letter, self.model.nodes[node] + axis, value)
                yield Force(node, work.algebra.floats(way).astype(float), label, "reaction")

    def _ties(self) -> Iterator[Force]:
        """The forces of the equations, and of the rigid bodies that are not kept whole."""
        for number, (nodes, coefficients, *_) in enumerate(self.model.equations, 1):
            for node, own in zip(nodes, self.work.algebra.floats(coefficients), strict=True):
                for axis in positions((own != 0) & self.kept[node]):
                    times = (
                        "" if abs(own[axis]) == 1 else f"{rounded(abs(own[axis]), self.digits)} "
                    )
                    label = Label(f"{times}Q", str(number))
                    yield Force(node, own * self.axes[axis], label, "tie")
        for name, nodes in self.model.rigid.items():
            for node in () if self.kept[nodes].all() else nodes[self.kept[nodes]]:
                for axis, way in enumerate(self.axes):
                    label = Label("P", f"{self.model.nodes[node]}{AXES[axis]},{name}")
                    yield Force(node, -way, label, "tie")

    def _unknown(self, letter: str, name: str, value: Any) -> Label:
        return Label(letter, name, "" if value is None else self._text(value, "force"))

    def _distance(self, start: int, end: int, axis: int) -> str:
        places = self.model.coordinates[:, axis]
        return self._text(total(self.work, [places[end], -places[start]]), "length")

    def _text(self, value: Any, field: str) -> str:
        return with_unit(value, self.work.unit(field), self.digits).replace("-", "−", 1)

    def _title(self) -> str:
        labels = [short(label) for label in labels_at(self.model.nodes, self.kept)]
        if self.kept.all():
            what = "the whole truss"
        elif len(labels) > 1 and self.cut:
            what = "a cut through " + listed([short(self.work.member_name(at)) for at in self.cut])
        else:
            what = named("joint", labels)
        name = self.work.case.name
        kind = "combination" if name in self.model.combinations else "case"
        return f"Free body of {what}" + ("" if name == DEFAULT_CASE else f", {kind} {short(name)}")

    def _has_angles(self) -> bool:
        """Only a plane joint's slanting members have them."""
        if self.kept.sum() > 1 or self.model.dimension != 2 or self.model.is_exact:
            return False
        return bool((np.abs(self.work.cosines[self.cut]) > 1e-3).all(axis=1).any())

    def _caption(self, letters: set[str]) -> str:
        whole = self.work.whole
        notes = {
            "members are drawn in tension": self.cut,
            "angles are to the x axis": self._has_angles(),
            "a negative force acts against its arrow": self.with_values,
            "S is the force of a support spring": "S" in letters,
            "Q is the force of an equation": "Q" in letters,
            "P is the force between a joint and a rigid body": "P" in letters,
            "the loads include the weight": (self.work.weight[self.kept] != 0).any(),
            "slack members are left out": whole and len(whole.forces) > len(self.model.elements),
            "lifted supports are left out": whole and whole.lifted,
        }
        caption = "; ".join(note for note, applies in notes.items() if applies)
        return caption[:1].upper() + caption[1:]


def _in_numbers(work: Working) -> Model:
    """Enough of an exact model to lay it out, at its parameters' values."""
    model, floats = work.model, work.algebra.floats
    if not model.is_exact:
        return model
    cases = (work.case._replace(loads=floats(work.case.loads)),)
    return replace(model, coordinates=floats(model.coordinates), cases=cases)
