"""The zip of pages that Canvas or Moodle takes back, and hands to each student.

Both find the student by the start of a file's name, so it is copied from the download.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trusssolve.grading.findings import Mark
from trusssolve.grading.output.feedback.page import feedback_page
from trusssolve.grading.output.feedback.text import feedback_text
from trusssolve.support.wording import listed

PLATFORMS = ("canvas", "moodle")
_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_")
_CHARSET = '<meta charset="utf-8">\n'
_RENAME = "To see this with your truss drawn, rename the file to feedback.html and open it."


class Address(NamedTuple):
    file: str  # in the zip
    name: str  # of the student or group


def feedback_zip(
    title: str, marks: Sequence[Mark], pages: Sequence[str], platform: str
) -> tuple[bytes, list[str]]:
    """The zip, which is empty if there is nothing to send; and warnings."""
    addressed: dict[Address, list[tuple[Mark, str]]] = {}
    left_out, warnings = [], []
    for mark, page in zip(marks, pages, strict=True):
        if address := _on_canvas(mark) if platform == "canvas" else _on_moodle(mark):
            addressed.setdefault(address, []).append((mark, page))
        else:
            left_out.append(mark.student)
    if left_out:
        warnings.append(
            f"feedback.zip has no page for {listed(left_out, most=50)}, as {platform.title()} "
            "takes one back only for a file in its download; attach theirs from feedback/ by hand"
        )
    files = {}
    for address, members in addressed.items():
        mark, page = members[0]
        if len(members) > 1:
            mark = _in_common([own for own, _ in members], address.name, warnings)
            page = feedback_page(title, mark)
        files[address.file] = _with_text(page, title, mark) if platform == "canvas" else page
    return _zipped(files) if files else b"", warnings


def _on_moodle(mark: Mark) -> Address | None:
    """Moodle takes the id from after the first underscore, and skips hidden files."""
    for part in _path_parts(mark):
        if found := _MOODLE.match(part):
            name = re.sub(r"[\W_]+", " ", found["name"]).strip()[:80] or "student"
            return Address(f"{name}_{found['id']}_assignsubmission_file_feedback.html", name)
    return None


def _on_canvas(mark: Mark) -> Address | None:
    """Canvas wants the ids of the user and of one of their attachments."""
    ids = f"_{mark.identifier}_"
    for part in _path_parts(mark):
        name, _, rest = part.partition(ids)
        if attachment := re.match(r"\d+_", rest):
            name = re.sub(r"\W+", "", name) or "student"
            return Address(f"{name}{ids}{attachment[0]}feedback.html", mark.student)
    return None


def _path_parts(mark: Mark) -> Iterator[str]:
    """The outermost first: the names within a student's folder are theirs to choose."""
    for own in mark.parts.values() or [mark]:
        yield from re.split(r"[/\\]", own.file)


def _in_common(members: Sequence[Mark], group: str, warnings: list[str]) -> Mark:
    """A group shares one page, which must not tell what was meant for one of its members."""
    personal = {(own.score, own.override, own.comment, own.penalty) for own in members}
    mark = members[0]._replace(student=group)
    if len(personal) == 1:
        return mark
    warnings.append(
        f"the members of {group} share a page in feedback.zip, but not a mark or comment, so it "
        "shows only what the work earned; their own pages are in feedback/"
    )
    return mark._replace(override=None, comment="", penalty=0, adjustment=0)


def _with_text(page: str, title: str, mark: Mark) -> str:
    """Canvas names the page after the student's deck, so it may well open in a text editor."""
    text = re.sub(r"(--[!\s]*)>", r"\1&gt;", feedback_text(title, mark))  # it would end a comment
    return page.replace(_CHARSET, f"{_CHARSET}<!--\n\n{text}\n{_RENAME}\n\n-->\n", 1)


def _zipped(files: dict[str, str]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, page in files.items():
            member = zipfile.ZipInfo(name)  # undated, so that the same marks give the same zip
            member.external_attr = 0o100644 << 16
            archive.writestr(member, page, zipfile.ZIP_DEFLATED, 1)
    return stream.getvalue()
