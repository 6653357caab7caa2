"""A support as a record, whose type, axes, slope and springs must agree."""

import re

from trusssolve.deck.yaml.forms.holds import Holds, Numerals, is_yes
from trusssolve.deck.yaml.forms.reading import Reading, Record, block_of
from trusssolve.deck.yaml.forms.values import entries, is_number, is_zero, map_of, shown, text_of
from trusssolve.deck.yaml.forms.vocabulary import (
    DEGREES,
    HELD,
    MOVEMENT,
    SUPPORT,
    SUPPORTS,
    SURFACES,
    fold,
)
from trusssolve.deck.yaml.tree import Entry, Map, Scalar, Value

_STEEPEST = 45  # degrees; a greater `angle` is as likely to be that of the reaction


class Support(Holds):
    """One node's support in any form, and the `movement` that it prescribes by axis."""

    def __init__(self, reading: Reading, node: Scalar, value: Value, numerals: Numerals) -> None:
        super().__init__(reading, node, value, numerals)
        self.movement: dict[str, Value] = {}

    def plain(self) -> Value | None:
        """The documented form; None for a node that is left free."""
        value = self._record() if isinstance(self.value, Map) else self._held(self.value)
        return None if text_of(value) == "free" else value

    def _record(self) -> Value:
        record = self.reading.record(self.value, SUPPORT, self.what)
        self.reading.skip_second_label(record, "node")
        kind = record.pop("type", None)
        is_roller = "roll" in fold(text_of(kind)) or fold(text_of(kind)) == "rocker"
        if is_roller and (unclear := self._unclear_roller(record)):
            return unclear
        self._slope(record)
        self._settlement(record)
        held = self._stated(record)
        self._prescribed(record, text_of(held))
        for word in ("rx", "ry", "rz"):  # any that are left are rotations, which a pin has not
            if text_of(record.get(word)).casefold() in (*HELD, "0", "1"):
                self.reading.skip(record.typed[word])
                del record[word]
        self._springs(record)
        if kind and held:
            self._check(kind, held, is_roller)
        elif kind and not (is_roller and record.keys() & {"roller", "normal"}):
            held = None if fold(text_of(kind)) == "spring" and record else self._held(kind)
        record.refuse(*record.keys() - {"roller", "normal", "spring"})
        if held and not record and not record.rest:
            return held
        if held and text_of(held) != "free":
            record["hold"] = held
        return record.as_map()

    def _unclear_roller(self, record: Record) -> Scalar | None:
        if "angle" in record and record.keys().isdisjoint(("roller", "normal")):
            angle = shown(record["angle"])
            size = re.fullmatch(rf"[-+]?(\d+\.?\d*) ?{DEGREES}?", angle)
            if not size or float(size[1]) > _STEEPEST:
                return self._unclear({
                    "if that is the slope of the roller's surface": f"{{roller: {angle}}}",
                    "if it is that of its reaction": f"{{roller: {angle} - 90}}",
                })  # fmt: skip
            record["roller"] = record.pop("angle")
            self._note_slope()
        if "direction" in record:
            if axis := self._axis(fold(text_of(record["direction"]))):
                return self._roller_in(axis)
            record.refuse("direction")
        return None

    def _slope(self, record: Record) -> None:
        """`surface: vertical` and `reaction_angle: 120`."""
        surface = fold(text_of(record.get("roller")))
        axis = SURFACES.get(f"{surface}surface") or SURFACES.get(surface, "")
        is_named = axis and len(surface) > 1 and self.reading.dimension == 2
        # `roller: vertical` may as well mean that it holds y.
        if is_named and "normal" not in record and fold(record.typed["roller"].text) != "roller":
            record["normal"] = Scalar(axis, record.pop("roller").line)
        angle = record.get("reaction_angle")
        if angle and is_number(angle) and "roller" not in record:
            record["roller"] = Scalar(f"{text_of(record.pop('reaction_angle'))} - 90", angle.line)

    def _settlement(self, record: Record) -> None:
        if isinstance(record.get("settlement"), Map):
            moves = self.reading.record(record["settlement"], MOVEMENT, self.what)
            if not moves.rest and "node" not in moves and not record.keys() & {"ux", "uy", "uz"}:
                self.movement |= moves
                del record["settlement"]

    def _prescribed(self, record: Record, held: str) -> None:
        """`{dof: y, value: -0.01}`. A value of 1 may as well be a flag."""
        value = record.get("value")
        if not value or not re.fullmatch("[xyz]+", held):
            return
        if is_zero(value):
            del record["value"]
        elif len(held) == 1 and is_number(value) and text_of(value) != "1":
            self.movement[held] = record.pop("value")

    def _named(self, value: Value) -> Value:
        """What a key such as `restrain` has under it."""
        if not isinstance(value, Map):
            return self._counted(value) or self._held(value)
        inner = self.reading.record(value, SUPPORT, self.what)
        for axis in inner.keys() & set("xyz"):  # under such a key, 1 can only mean held
            if any(text_of(flag) == "1" for flag in inner.values()):
                inner[f"fix_{axis}"] = inner.pop(axis)
        held = self._by_axis(inner)
        return held if held and not inner and not inner.rest else value

    def _stated(self, record: Record) -> Value | None:
        """What a record holds by naming axes, in any one way."""
        ways = [self._named(record.pop(word)) for word in ("hold", "direction") if word in record]
        if axis := self._axis(fold(text_of(record.get("normal")))):
            del record["normal"]
            ways.append(self._axes(axis))
        free = text_of(self._held(record["free"])) if "free" in record else ""
        if re.fullmatch("[xyz]+", free):
            del record["free"]
            ways.append(self._axes(self._others(free)))
        if flags := self._by_axis(record):
            ways.append(flags)
        if len({"".join(sorted(shown(way))) for way in ways}) > 1:
            self._unclear({f"to hold {shown(way)}": shown(way) for way in ways})
        return ways[0] if ways else None

    def _by_axis(self, record: Record) -> Value | None:
        words = [f"{prefix}{axis}" for prefix in ("", "u", "fix_") for axis in "xyz"]
        # Beside ux and uy, rx would be a rotation.
        present = [word for word in words if word in record]
        present = present or [
            word for word in ("rx", "ry", "rz")[: self.reading.dimension] if word in record
        ]
        values = {word: record.pop(word) for word in present}
        held = ""
        for word, value in values.items():
            flag = "0" if is_zero(value) else text_of(value).casefold()
            if flag in HELD or (word[0] in "fr" and flag in ("0", "1")):
                held += word[-1] * is_yes(flag)
            elif flag == "0":
                held += word[-1]
            elif word[0] == "u" and text_of(value) != "1":
                held += word[-1]
                self.movement[word[-1]] = value
            else:
                return self._unclear_numbers(values)
        if "z" in held and self.reading.dimension == 2 and "z" not in self.movement:
            held = held.replace("z", "")  # a plane truss is held in its plane anyway
        return self._axes(held) if values else None

    def _unclear_numbers(self, values: dict[str, Value]) -> Scalar:
        def axes(*, zero: bool) -> str:
            chosen = [word[-1] for word, value in values.items() if is_zero(value) == zero]
            return f"[{', '.join(chosen)}]" if chosen else "free"

        moves = {f"u{word[-1]}": shown(value) for word, value in values.items()}
        length = ", ".join(f"{word}: {size}{'.0' * (size == '1')}" for word, size in moves.items())
        return self._unclear({
            "if 0 is free": axes(zero=False),
            "if 0 is held": axes(zero=True),
            "if they are displacements": f"{{{length}}}",
        })  # fmt: skip

    def _springs(self, record: Record) -> None:
        if "spring" not in record:
            springs = {axis: record.pop(f"k{axis}") for axis in "xyz" if f"k{axis}" in record}
            if springs:
                record["spring"] = map_of(springs, record.line)
        elif keys := entries(record["spring"]):
            plain = (
                Entry(key._replace(text=re.sub("^k(?=[xyz]$)", "", key.text)), k) for key, k in keys
            )
            record["spring"] = block_of(plain, record["spring"].line)

    def _check(self, kind: Value, held: Value, is_roller: bool) -> None:
        """Refuse a type that the axes beside it contradict."""
        word = fold(text_of(kind))
        holds_all = text_of(held) == "pin" or set(text_of(held)) >= set(self.reading.axes)
        is_pin = SUPPORTS.get(word) == "pin" and word != "fixed"  # which may be in some axes only
        if word not in SUPPORTS and not is_roller and word != "spring":
            message = (
                f"{self.what} has the type {shown(kind)}; write pin or roller, or leave it out"
            )
            self.reading.problems.add(message, kind.line)
        elif (is_roller and holds_all) or (is_pin and not holds_all):
            self._unclear({"by its type": shown(kind), "by its axes": shown(held)})
