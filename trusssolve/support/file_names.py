"""Name files after people, and sort names as people do."""

import re
from collections.abc import Iterable, Iterator

_RESERVED = r"(?i)con|prn|aux|nul|com\d|lpt\d"  # on Windows


def safe_stems(people: Iterable[tuple[str, str]]) -> Iterator[str]:
    """For each name and id, a stem that is safe, and unique even where case does not count."""
    taken: set[str] = set()
    for person, identifier in people:
        words = "_".join(filter(None, (person[:60], identifier[:20])))
        stem = re.sub(r"[^\w-]+", "_", words).strip("_-") or "student"
        stem = stem.encode()[:200].decode(errors="ignore")  # a file system counts bytes
        name, number = stem + ("_" if re.fullmatch(_RESERVED, stem) else ""), 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem}-{number}"
        taken.add(name.casefold())
        yield name


def natural_order(name: str) -> str:
    """A key for sorting that puts p2 before p10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), name)
