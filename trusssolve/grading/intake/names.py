"""Match the names of students, however a platform writes them."""

import re
import unicodedata
from collections.abc import Sequence

from trusssolve.support.wording import listed

_UNACCENTED = str.maketrans("øłđðı", "olddi") | {ord("æ"): "ae", ord("œ"): "oe"}
_MOST_WORDS = 12
_WORK = re.compile(
    r"(?:hw|homework|assignment|exercise|ex|lab|problem|prob|pset|question|task|part|case|truss"
    r"|deck|model|project|solution|answers?|main|final|draft|old|new|copy|try|attempt|version"
    r"|class|section|sec|submissions?|downloads?)\d*[a-d]?|[pqv]\d"
)


def words_of(name: str) -> list[str]:
    """Without case, accents or punctuation."""
    plain = name[:300].casefold()
    if not plain.isascii():
        letters = unicodedata.normalize("NFKD", plain).translate(_UNACCENTED)
        plain = "".join(char for char in letters if not unicodedata.combining(char))
        # The vowel signs of Indian scripts are part of a word, though no letters.
        return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in plain).split()
    return re.findall(r"[a-z0-9]+", plain)


def name_forms(name: str) -> set[str]:
    """A name as platforms mangle it: without spaces, and with the last name first or last."""
    words = words_of(name)
    if sum(word.isdigit() for word in words) > 1:  # 1-12 is not 11-2, nor 12-1
        return {" ".join(words)}
    if len(words) == 1 and words[0].isdigit():  # a spreadsheet drops leading zeros
        return {words[0].lstrip("0") or "0"}
    return {"".join(words[at:] + words[:at]) for at in range(min(len(words), _MOST_WORDS))}


def parts_of(name: str) -> set[str]:
    """The runs of words that may be a student's name or id, as s042 is in hw3_s042."""
    words = words_of(name)[:_MOST_WORDS]
    runs = ("".join(words[at:end]) for end in range(len(words) + 1) for at in range(end))
    # Short numbers and years count homeworks and days, not students.
    return {
        run.lstrip("0") if run.isdigit() else run
        for run in runs
        if not re.fullmatch(r"\d{1,3}|20\d\d|.", run) and (run in words or not run.isdigit())
    }


def are_alike(one: str, other: str) -> bool:
    """They share a word, as a name does with and without a nickname or a middle name.

    A file's name may have lost its accented letters altogether.
    """
    return any(
        len(word) > 2 - (not word.isascii()) and word in "".join(words_of(second))
        for first, second in ((one, other), (other, one))
        for word in (*words_of(first), *words_of(first.encode("ascii", "ignore").decode()))
    )


def roll_call(names: Sequence[str], most: int) -> str:
    """Among several, a name like Lee, Ann is quoted, so as not to read as two."""
    return listed([f"'{own}'" if "," in own and names[1:] else own for own in names], most=most)


def names_work(name: str, but: str = "") -> bool:
    """Whether it names a piece of work, as hw3_final does, and nobody other than `but`."""
    words = [word for word in words_of(name) if not re.fullmatch(r"\d\d?|20\d\d", word)]
    own = words_of(but)
    return bool(words) and all(word in own or _WORK.fullmatch(word) for word in words)
