"""Who a student is, to a platform and to a roster."""

from typing import NamedTuple


class Student(NamedTuple):
    name: str
    identifier: str = ""
    kind: str = ""  # of the identifier: each platform numbers people its own way
