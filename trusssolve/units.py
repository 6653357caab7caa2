"""Units of measurement, with exact sizes.

A table of our own, tested against pint: loading pint's registry takes longer than a whole run.
"""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from trusssolve.support.wording import listed, quoted


class Dimension(NamedTuple):
    """Exponents of the base quantities. Mass is force·time²/length."""

    length: float = 0
    force: float = 0
    time: float = 0
    temperature: float = 0
    angle: float = 0

    def times(self, other: "Dimension", power: float = 1) -> "Dimension":
        return Dimension(*(a + power * b for a, b in zip(self, other, strict=True)))


NUMBER = Dimension()
FIELDS = {
    "length": Dimension(length=1),
    "displacement": Dimension(length=1),
    "area": Dimension(length=2),
    "inertia": Dimension(length=4),
    "force": Dimension(force=1),
    "stress": Dimension(length=-2, force=1),
    "stiffness": Dimension(length=-1, force=1),
    "moment": Dimension(length=1, force=1),
    "mass": Dimension(length=-1, force=1, time=2),
    "density": Dimension(length=-4, force=1, time=2),
    "acceleration": Dimension(length=1, time=-2),
    "time": Dimension(time=1),
    "temperature": Dimension(temperature=1),
    "expansion": Dimension(temperature=-1),
    "angle": Dimension(angle=1),
    "number": NUMBER,
}


class Unit(NamedTuple):
    size: Fraction  # in metres, newtons, seconds and kelvins
    dimension: Dimension


_ONE = Fraction(1)
_INCH = Fraction(254, 10_000)
_POUND = Fraction(45_359_237, 10**8)
STANDARD_GRAVITY = Fraction(980_665, 10**5)
_LBF = _POUND * STANDARD_GRAVITY
_PSI = _LBF / _INCH**2
_SIZES: dict[str, dict[str, Fraction | int]] = {
    "length": {
        "m meter meters metre metres": 1,
        "km": 1000,
        "cm": Fraction(1, 100),
        "mm": Fraction(1, 1000),
        "um µm μm": Fraction(1, 10**6),
        "nm": Fraction(1, 10**9),
        "in inch inches": _INCH,
        "ft foot feet": 12 * _INCH,
        "yd": 36 * _INCH,
    },
    "force": {
        "N newton newtons": 1,
        "uN µN μN": Fraction(1, 10**6),
        "mN": Fraction(1, 1000),
        "kN KN": 1000,
        "MN": 10**6,
        "lbf lb lbs": _LBF,
        "kip kips": 1000 * _LBF,
        "kgf": STANDARD_GRAVITY,
        "tf": 1000 * STANDARD_GRAVITY,
    },
    "stress": {
        "Pa": 1,
        "kPa KPa": 1000,
        "MPa Mpa": 10**6,
        "GPa Gpa": 10**9,
        "psi": _PSI,
        "ksi": 1000 * _PSI,
        "Msi Mpsi": 10**6 * _PSI,
        "psf": _PSI / 144,
        "ksf": 1000 * _PSI / 144,
    },
    "mass": {
        "kg": 1,
        "g": Fraction(1, 1000),
        "t tonne": 1000,
        "lbm": _POUND,
        "slug": _LBF / (12 * _INCH),
    },
    "time": {"s sec": 1},
    "temperature": {"K degC °C C": 1, "degF °F F": Fraction(5, 9)},
}
UNITS = {
    name: Unit(Fraction(size), FIELDS[field])
    for field, sizes in _SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
}


class UnitError(ValueError):
    """The text does not name a unit."""


@lru_cache(maxsize=256)
def parse_unit(text: str) -> Unit:
    """Read a product of named units, such as `kN/m`, `mm^2`, `mm2` or `1/degC`."""
    plain = text.replace("**", "^").translate(str.maketrans("²³⁴·", "234*", " "))
    # Per volume, a pound is the pound of mass: handbooks give densities that way.
    plain = re.sub(r"^lbs?(?=/\w+\^?3$)", "lbm", plain)
    size, dimension = Fraction(1), NUMBER
    for factor in re.split(r"\*|(?=/)", plain.removeprefix("1")):
        if not factor:
            continue
        found = re.fullmatch(r"(/?)([^\d^]+)(?:\^?(-?[1-9]))?", factor)
        if not found or found[2] not in UNITS:
            raise UnitError(unknown_unit(found[2] if found else text))
        power = int(found[3] or 1) * (-1 if found[1] else 1)
        size *= UNITS[found[2]].size ** power
        dimension = dimension.times(UNITS[found[2]].dimension, power)
    return Unit(size, dimension)


def unknown_unit(name: str) -> str:
    alike = (
        ["kip"]
        if name == "k"
        else [known for known in UNITS if known.casefold() == name.casefold()]
    )
    hint = f"did you mean {listed(alike, 'or')}?" if alike else "use one such as m, in, kN or psi"
    return f"{quoted(name)} is not a known unit; {hint}"


def field_of(dimension: Dimension) -> str | None:
    """The plainest field that has this dimension."""
    return next((field for field, its in FIELDS.items() if its == dimension), None)


class Units(NamedTuple):
    """The units that a deck is written and reported in. All are blank if it names none.

    A model's arrays are in the consistent system of `length`, `force`, `temperature` and seconds.
    """

    length: str = ""
    force: str = ""
    stress: str = ""
    area: str = ""
    displacement: str = ""
    temperature: str = ""

    def __bool__(self) -> bool:
        return bool(self.length)

    @property
    def is_imperial(self) -> bool:
        return parse_unit(self.length).size % _INCH == 0

    @property
    def everyday_mass(self) -> str:
        """The unit in which people give a mass, unlike the one that length and force imply."""
        return "lbm" if self.is_imperial else "kg"

    @classmethod
    @lru_cache(maxsize=64)
    def of(cls, length: str, force: str, **others: str) -> "Units":
        """Units in which those not named follow from length and force."""
        stress = f"{force}/{length}^2"
        unit = parse_unit(stress)
        implied = {
            "stress": next((name for name, known in UNITS.items() if known == unit), stress),
            "area": f"{length}^2",
            "displacement": length,
            "temperature": "degF" if cls(length).is_imperial else "degC",
        }
        return cls(length, force, **(implied | others))

    def name(self, field: str) -> str:
        """What to print beside a value of this field; blank if there is nothing to say."""
        return _names(self).get(field, "") if self.length else ""

    def size(self, field: str) -> Fraction:
        """One of the deck's units for this field, in the model's consistent system."""
        name = self.name(field)
        return _consistent_size(self, name) if name else _ONE

    def size_of(self, unit: str) -> Fraction:
        """One `unit`, in the model's consistent system."""
        return _consistent_size(self, unit)

    def ratio(self, field: str, shown: "Units | None" = None) -> Fraction:
        """What turns a model's value into the deck's unit for the field, or into `shown`'s."""
        name = (shown or self).name(field)
        return 1 / self.size_of(name) if name else _ONE

    def factor(self, field: str, shown: "Units | None" = None) -> float:
        return float(self.ratio(field, shown))


@lru_cache(maxsize=64)
def _names(units: Units) -> dict[str, str]:
    length, force = units.length, units.force
    return units._asdict() | {
        "inertia": f"{length}^4",
        "stiffness": f"{force}/{length}",
        "moment": f"{force}*{length}",
        "mass": f"{force}*s^2/{length}",
        "density": f"{force}*s^2/{length}^4",
        "acceleration": f"{length}/s^2",
        "expansion": f"1/{units.temperature}",
        "time": "s",
    }


@lru_cache(maxsize=1024)
def _consistent_size(units: Units, name: str) -> Fraction:
    size, dimension = parse_unit(name)
    for base in ("length", "force", "temperature"):
        size /= parse_unit(getattr(units, base)).size ** int(getattr(dimension, base))
    return size


SYSTEMS = {
    "SI": Units("m", "N", "Pa", "m^2", "m", "degC"),
    "mm": Units("mm", "N", "MPa", "mm^2", "mm", "degC"),
    "US": Units("in", "lbf", "psi", "in^2", "in", "degF"),
}


def section_unit(units: Units, field: str) -> str:
    """For a section's length, area or inertia, which nobody gives in metres or feet."""
    return re.sub(r"^ft\b", "in", re.sub(r"^m\b", "mm", units.name(field)))
