"""From a file's bytes to its text, however it was saved."""

import codecs
import re
from pathlib import Path
from stat import S_ISDIR
from typing import BinaryIO, NamedTuple

from trusssolve.deck import bounds
from trusssolve.errors import DeckError, Problem

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = (
    (b"PK\x03\x04", "a zip archive or an Office document"),
    (b"%PDF", "a PDF"),
    (b"{\\rtf", "rich text (RTF)"),
    (b"\xd0\xcf\x11\xe0", "an Office document or an Abaqus/CAE database"),
)
_CHUNK = 2**16  # bytes
_TOO_LARGE = f"the file is larger than the limit of {bounds.FILE_BYTES // 2**20} MiB"


class Stream(NamedTuple):
    """A deck that has no path, such as standard input."""

    name: str
    data: bytes


def read_file(path: Path, name: str) -> bytes:
    """The bytes of the file that messages call `name`."""
    try:
        status = path.stat()
        if S_ISDIR(status.st_mode):
            reason = "this is a folder; name the decks in it"
        elif status.st_size > bounds.FILE_BYTES:
            reason = _TOO_LARGE
        else:
            with path.open("rb") as stream:
                return read_stream(stream, name)
    except FileNotFoundError:
        reason = f"no such file{_similar_file(path)}"
    except (OSError, ValueError) as error:
        reason = f"cannot read the file: {getattr(error, 'strerror', None) or error}"
    raise DeckError(Problem(reason, name))


def read_named(*places: Path) -> tuple[str, bytes]:
    """A file that a deck names, from the first place that has it; on Windows, in any case."""
    first = places[0]
    try:
        found = next((place for place in places if place.exists()), None) or next(
            (file for file in first.parent.glob("*") if file.name.lower() == first.name.lower()),
            first,
        )
        if found.exists() and not found.is_file():
            raise DeckError(Problem("it is not a regular file"))
    except (OSError, ValueError):
        raise DeckError(Problem("no such file")) from None
    return str(found), read_file(found, str(found))


def read_stream(stream: BinaryIO, name: str) -> bytes:
    """All of a stream, which may be endless."""
    chunks = [stream.read(_CHUNK)]
    while len(chunks[-1]) == _CHUNK:  # only the last one is short
        if len(chunks) * _CHUNK > bounds.FILE_BYTES:
            raise DeckError(Problem(_TOO_LARGE, name))
        chunks.append(stream.read(_CHUNK))
    return b"".join(chunks)


def decode(data: bytes, name: str) -> str:
    """Text with `\\n` line ends and no byte-order mark."""
    if advice := _advice_on(name):
        raise DeckError(Problem(advice, name))
    for mark, kind in _NOT_TEXT:
        if data.startswith(mark):
            raise DeckError(Problem(f"this is {kind}; save the deck as plain text", name))
    try:
        text = _decode_any(data)
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        raise DeckError(Problem("this is not a text file; save the deck as plain text", name))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if text[:100].lstrip().startswith("```"):  # copied from a page with its fence
        text = re.sub(r"(?m)^ *```\w* *$", "", text)
    return text


def _advice_on(name: str) -> str:
    """What to do with a drawing that was given as a deck."""
    if name.lower().endswith(".dxf"):
        command = f"trusssolve convert {name} -o {Path(name).with_suffix('.yaml')}"
        return f"this is a drawing; make a deck of it with `{command}`, then add supports and loads"
    return "this is a DWG drawing; export it as DXF" if name.lower().endswith(".dwg") else ""


def _decode_any(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) // 8:
        return data.decode("utf-16-be" if even > odd else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return _decode_code_page(data)


def _decode_code_page(data: bytes) -> str:
    """Chinese or Western Windows text: Chinese characters are pairs of high bytes."""
    runs = re.findall(rb"[\x80-\xff]+", data[: 2**20])
    paired = sum(len(run) for run in runs if len(run) > 1)
    if 2 * paired > sum(map(len, runs)):
        try:
            text = data.decode("gb18030")
            # Two accents side by side, as in "Größe", also make a character, but a rare one.
            common = text[: 2**20].encode("gb2312", "ignore")
            if len(common) >= len(text[: 2**20].encode("gb18030")) - paired // 4:
                return text
        except UnicodeError:
            pass
    return data.decode("cp1252", "replace")


def _similar_file(path: Path) -> str:
    from trusssolve.support.wording import closest

    try:
        guess = closest(path.name, (sibling.name for sibling in path.parent.iterdir()))
    except OSError:
        return ""
    return f"; did you mean {path.with_name(guess)}?" if guess and guess != path.name else ""
