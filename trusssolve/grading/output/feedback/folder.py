"""Write a class's feedback, and clear away what an earlier marking left."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from zlib import crc32

from trusssolve.grading.findings import Mark
from trusssolve.grading.output.feedback.page import feedback_page
from trusssolve.grading.output.feedback.text import feedback_text
from trusssolve.grading.output.feedback.upload import PLATFORMS, feedback_zip
from trusssolve.support.atomic_write import write_file
from trusssolve.support.file_names import safe_stems
from trusssolve.support.wording import listed

_ZIP = "feedback.zip"
_RECORD = ".feedback.json"  # the checksum of each file that was written, to know it again


def write_feedback(folder: Path, title: str, marks: Sequence[Mark], layout: str) -> list[str]:
    """Write feedback/, and feedback.zip if the platform takes one. Returns warnings."""
    told = [own for own in marks if own.has_news]
    pages = [feedback_page(title, mark) for mark in told]
    files = {}
    stems = safe_stems((mark.student, mark.identifier) for mark in told)
    for mark, stem, page in zip(told, stems, pages, strict=True):
        files[f"feedback/{stem}.txt"] = feedback_text(title, mark).encode()
        files[f"feedback/{stem}.html"] = page.encode()
    warnings: list[str] = []
    if layout in PLATFORMS:
        archive, warnings = feedback_zip(title, told, pages, layout)
        files |= {_ZIP: archive} if archive else {}
    warnings += _clear_stale(folder, files)
    for name, content in files.items():
        write_file(folder / name, content)
    write_file(folder / _RECORD, json.dumps({name: crc32(data) for name, data in files.items()}))
    return warnings


def _clear_stale(folder: Path, current: Mapping[str, bytes]) -> list[str]:
    """A file is removed only if it is just as an earlier marking wrote it."""
    written = _recorded(folder)
    paths = [*folder.glob("feedback/*.txt"), *folder.glob("feedback/*.html"), *folder.glob(_ZIP)]
    removed, kept = [], []
    for path in sorted(paths):
        name = path.relative_to(folder).as_posix()
        if name in current or path.name.startswith(".") or not path.is_file():
            continue
        if name in written and written[name] == crc32(path.read_bytes()):
            path.unlink()
            removed.append(name)
        else:
            kept.append(name)
    reports = {
        "removed what an earlier marking wrote and this one does not": removed,
        "not from this marking, so perhaps out of date": kept,
    }
    return [f"{folder}: {what}: {listed(names)}" for what, names in reports.items() if names]


def _recorded(folder: Path) -> dict[str, int]:
    try:
        return dict(json.loads((folder / _RECORD).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
