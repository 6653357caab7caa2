"""What the names of a student's files say: which problem each is, or which version."""

import posixpath
import re

_LONGEST = 300  # characters that are looked at; a zip's names can have thousands
_PROBLEM = re.compile(
    r"(?<![a-z])(?:(?:problem|prob|question|part|task|exercise|aufgabe|(?:load[ _-]?)?case)"
    r"[ _.-]?(?:(\d{1,4}[a-h]?)|([a-h]))|(?:p|q|ex|lc)[ _.-]?(\d{1,4}[a-h]?))(?![a-z\d])"
)
_VERSION = re.compile(
    r"\(\d{1,2}\)|(?<![a-z])(?:(?:v|ver|version|rev|attempt|try)[ _.-]?\d{1,3}"
    r"|(?:final|draft|old|new|copy|backup|fixed|corrected|revised|updated)\d?(?![a-z]))"
)
_RESENT = re.compile(r"-\d{1,2}$")  # Canvas numbers a file that is handed in again


def are_versions(path: str, other: str) -> bool:
    """hw.yaml, hw-1.yaml, hw (2).inp and old/hw_v3.yaml; but not hw-1.yaml and hw-2.yaml."""
    first, second = (_VERSION.sub("", _stem(own)).strip(" _./-") for own in (path, other))
    return first in (second, _RESENT.sub("", second)) or second == _RESENT.sub("", first)


def are_different_problems(path: str, other: str) -> bool:
    """problem1.yaml and problem2.yaml, or q1/truss.yaml and q2/truss.yaml."""
    first, second = _problem(path), _problem(other)
    return bool(first and second) and first != second


def is_named_for(path: str, key: str) -> bool:
    """hw3_q2.yaml is named for the key problem2, and my_crane.yaml for the key crane."""
    name = _VERSION.sub("", _stem(path))
    if re.search(rf"(?<![a-z\d]){re.escape(key.lower())}(?![a-z\d])", name):
        return bool(key) and not are_different_problems(path, key)
    ours, theirs = (
        _problem(own) or re.findall(r"[1-9]\d*[a-h]?(?![a-z])", own) for own in (key.lower(), name)
    )
    return bool(ours) and ours[-1:] == theirs[-1:]


def _problem(path: str) -> list[str]:
    return ["".join(parts).lstrip("0") for parts in _PROBLEM.findall(path[-_LONGEST:].lower())]


def _stem(path: str) -> str:
    return posixpath.splitext(path[-_LONGEST:])[0].lower()
