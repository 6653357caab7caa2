"""The pages of a homework: a sheet and a solution for each student, and all the sheets in one."""

from collections.abc import Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple

from trusssolve.grading.answer_key import AnswerKey, Variant
from trusssolve.grading.assignment.plan import Share
from trusssolve.grading.assignment.sheet import headed, page, problem_html
from trusssolve.grading.assignment.students import label_of
from trusssolve.grading.assignment.worked import solution_html
from trusssolve.grading.intake.people import Student
from trusssolve.support.atomic_write import write_file
from trusssolve.support.cores import job_count
from trusssolve.support.file_names import safe_stems
from trusssolve.support.parallel import Progress, in_order
from trusssolve.support.wording import listed
from trusssolve.typeset.parameters import assignments

_SHEETS, _SOLUTIONS, _ALL = "sheets", "solutions", "all-sheets.html"
_DECKS_A_PAGE = 10  # a page with figures takes at least as long as solving so many decks


class _Problem(NamedTuple):
    title: str
    numbers: str
    sheet: str
    solution: str


class Pages:
    def __init__(self, folder: Path, keys: Sequence[AnswerKey], shares: Sequence[Share]) -> None:
        self._folder, self._keys, self._shares = folder, keys, shares
        stems = safe_stems(label_of(share.person) for share in shares)
        self.sheets = [folder / _SHEETS / f"{stem}.html" for stem in stems]

    def write(self, method: str, jobs: int | None, progress: Progress | None) -> None:
        """Students who have the same numbers share the work of drawing them."""
        sharing: dict[tuple[Variant, ...], list[int]] = {}
        for at, share in enumerate(self._shares):
            sharing.setdefault(share.variants, []).append(at)
        processes = min(job_count(jobs, [0] * len(sharing) * _DECKS_A_PAGE), len(sharing))
        articles: dict[int, list[str]] = {}
        job = partial(_problems, self._keys, method)
        with closing(in_order(job, list(sharing), processes)) as work:
            made = progress(work, total=len(sharing)) if progress else work
            for problems, owners in zip(made, sharing.values(), strict=True):
                articles |= {at: self._write_own(at, problems) for at in owners}
        in_turn = [article for at in sorted(articles) for article in articles[at]]
        write_file(self._folder / _ALL, page("All the sheets", in_turn))

    def warnings(self) -> list[str]:
        """Of the pages of an earlier run, which are not ours to delete."""
        ours = {path.name for path in self.sheets}
        paths = [
            path for part in (_SHEETS, _SOLUTIONS) for path in self._folder.glob(f"{part}/*.html")
        ]
        others = sorted(str(path) for path in paths if path.name not in ours)
        return [f"these are for nobody on the roster; delete them: {listed(others)}"] * bool(others)

    def guide(self) -> list[str]:
        return [
            f"Hand out {self._folder / _SHEETS}, or print {self._folder / _ALL}",
            f"Keep {self._folder / _SOLUTIONS} until the work is in",
        ]

    def _write_own(self, at: int, problems: Sequence[_Problem]) -> list[str]:
        """Returns the sheet's articles."""
        student, path = str(Student(*label_of(self._shares[at].person))), self.sheets[at]
        sheet = [headed(own.title, student, own.numbers, own.sheet) for own in problems]
        solved = [
            headed(f"Solution: {own.title}", student, own.numbers, own.solution) for own in problems
        ]
        write_file(path, page(f"Problem sheet for {student}", sheet))
        write_file(self._folder / _SOLUTIONS / path.name, page(f"Solution for {student}", solved))
        return sheet


def _problems(
    keys: Sequence[AnswerKey], method: str, variants: Sequence[Variant]
) -> list[_Problem]:
    return [
        _problem(key, variant, method, is_named=len(keys) > 1)
        for key, variant in zip(keys, variants, strict=True)
    ]


def _problem(key: AnswerKey, variant: Variant, method: str, *, is_named: bool) -> _Problem:
    """Only the parameters that were set are told: the others may be steps towards the answers."""
    solution = key.solved(variant)
    return _Problem(
        ": ".join(filter(None, [key.name * is_named, key.model.title])) or "Truss problem",
        f"Your numbers are {assignments(dict(variant))}." if variant else "",
        problem_html(solution.model),
        solution_html(solution, method),
    )
