"""Who a student is: as a download tells it, and as a row of a list does."""

from typing import NamedTuple

# The kinds of id. A platform's own numbers mean nothing outside it.
CANVAS, ANONYMOUS = "Canvas id", "anonymous id"
PARTICIPANT, GROUP = "Moodle participant id", "Moodle group id"
BRIGHTSPACE = "Brightspace id"
LOGIN, EMAIL, NUMBER = "username", "email address", "student number"
UNSAID = "id"  # in a column that does not tell its kind
PERSONAL = (LOGIN, EMAIL, NUMBER, UNSAID)  # which students know, and name their files by


class Student(NamedTuple):
    name: str
    identifier: str = ""
    kind: str = ""  # of the identifier: each platform numbers people its own way

    def __str__(self) -> str:
        has_both = self.identifier not in ("", self.name)
        return f"{self.name} ({self.identifier})" if has_both else self.name


class Person(NamedTuple):
    """A row of a list."""

    line: int
    names: tuple[str, ...] = ()
    ids: tuple[tuple[str, str], ...] = ()  # kind and value
    group: str = ""

    @property
    def name(self) -> str:
        """What to call them."""
        return next(iter([*self.names, *(value for _, value in self.ids), self.group]))

    def id(self, kind: str) -> str:
        return next((value for its, value in self.ids if its == kind), "")

    def as_student(self) -> Student:
        told = ((value, kind) for kind, value in self.ids if kind not in (UNSAID, PARTICIPANT))
        return Student(self.name, *next(told, ()))
