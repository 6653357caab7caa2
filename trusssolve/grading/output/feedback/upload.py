"""The zip of pages that Canvas or Moodle takes back, and hands to each student.

Both find the student by the start of a file's name, so it is copied from the download.
"""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence

from trusssolve.grading.findings import Mark
from trusssolve.grading.output.feedback.text import feedback_text
from trusssolve.support.wording import listed

PLATFORMS = ("canvas", "moodle")
_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_")
_CHARSET = '<meta charset="utf-8">\n'
_RENAME = "To see this with your truss drawn, rename the file to feedback.html and open it."


def feedback_zip(
    title: str, marks: Sequence[Mark], pages: Sequence[str], platform: str
) -> tuple[bytes, list[str]]:
    """The zip, which is empty if there is nothing to send; and warnings."""
    names = list(map(_on_canvas if platform == "canvas" else _on_moodle, marks))
    claims = Counter(names)
    files, left_out = {}, []
    for mark, name, page in zip(marks, names, pages, strict=True):
        if name and claims[name] == 1:  # or else one student would get another's page
            files[name] = _with_text(page, title, mark) if platform == "canvas" else page
        else:
            left_out.append(mark.student)
    warning = (
        f"feedback.zip has no page for {listed(left_out, most=50)}, as {platform.title()} takes "
        "one back only for a student's own file in its download; send theirs from feedback/"
    )
    return _zipped(files) if files else b"", [warning] if left_out else []


def _on_moodle(mark: Mark) -> str | None:
    """Moodle takes the id from after the first underscore, and skips hidden files."""
    for part in _path_parts(mark):
        if found := _MOODLE.match(part):
            name = re.sub(r"[\W_]+", " ", found["name"]).strip()[:80] or "student"
            return f"{name}_{found['id']}_assignsubmission_file_feedback.html"
    return None


def _on_canvas(mark: Mark) -> str | None:
    """Canvas wants the ids of the user and of one of their attachments."""
    ids = f"_{mark.identifier}_"
    for part in _path_parts(mark):
        name, _, rest = part.partition(ids)
        if attachment := re.match(r"\d+_", rest):
            name = re.sub(r"\W+", "", name) or "student"
            return f"{name}{ids}{attachment[0]}feedback.html"
    return None


def _path_parts(mark: Mark) -> Iterator[str]:
    """The outermost first: the names within a student's folder are theirs to choose."""
    for own in mark.parts.values() or [mark]:
        yield from re.split(r"[/\\]", own.file)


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
