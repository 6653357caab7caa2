"""`assign`"""

from collections.abc import Sequence
from pathlib import Path

from trusssolve.api.inputs import Deck, File, Settings
from trusssolve.api.keys import homework_title, key_models
from trusssolve.deck.tables.spreadsheet import read_spreadsheet
from trusssolve.explanation.methods import TITLES
from trusssolve.grading.answer_key import AnswerKey, roster_parameters
from trusssolve.grading.assignment.draw import answerable
from trusssolve.grading.assignment.plan import cautions, planned, remarks, roster_doubts
from trusssolve.grading.assignment.record import ROSTER, Assignment, roster_columns, write_roster
from trusssolve.grading.assignment.students import SOURCES
from trusssolve.grading.intake.roster import Roster
from trusssolve.support.arguments import one_of, whole_number
from trusssolve.support.extras import require_extra
from trusssolve.support.parallel import Progress


def assign(
    key: Deck,
    roster: File,
    *,
    out: File | None = None,
    seed: str | int = "",
    by: str | None = None,
    method: str | None = None,
    parameters: Settings = None,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Assignment:
    """Draw each student's numbers from the key's `vary`, and write their pages in the folder `out`.

    `key` may be a folder with a key for each problem. Values that the roster gives are kept. `by`
    is what to draw from, such as "email" or "group". `method` is that of the worked solutions.
    """
    by = None if by is None else one_of("by", by, list(SOURCES))
    method = "" if method is None else one_of("method", method, list(TITLES))
    jobs = None if jobs is None else whole_number("jobs", jobs, 1, 256)
    if out is not None:
        require_extra("plot")
    models = key_models(key, parameters)
    keys = [AnswerKey(model) for model in models.values()]
    warnings = [
        str(own.model.source.problem(text))
        for own in keys
        for text in answerable(own.solved()).warnings
    ]
    enrolled = Roster(read_spreadsheet(Path(roster)), roster_parameters(keys), _varied(keys))
    shares = planned(keys, enrolled, str(seed), by)
    columns = roster_columns(keys, shares)
    warnings += [f"{roster}: {text}" for text in roster_doubts(enrolled, shares)]
    warnings += cautions(keys, shares)
    said, sheets = list(remarks(shares)), []
    if out is not None:
        from trusssolve.grading.assignment.handouts import Pages

        pages = Pages(Path(out), keys, shares)
        pages.write(method, jobs, progress)
        is_input = Path(roster).resolve() == Path(out, ROSTER).resolve()
        warnings += [*write_roster(Path(out), keys, columns, is_input=is_input), *pages.warnings()]
        said += [*pages.guide(), f"Grade with --roster {Path(out, ROSTER)}"]
        sheets = pages.sheets
    title = homework_title(key, models) or "Truss problem"
    return Assignment(title, tuple(sheets), tuple(warnings), columns, tuple(said))


def _varied(keys: Sequence[AnswerKey]) -> set[str]:
    """The columns in which a blank can be filled for every key that they serve."""
    columns = {key.qualified(name) for key in keys for name in key.model.grading.vary}
    fixed = {name for key in keys for name in key.model.parameters.keys() - key.model.grading.vary}
    return columns | {name for key in keys for name in key.model.grading.vary} - fixed
