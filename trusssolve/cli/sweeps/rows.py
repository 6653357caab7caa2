"""A sweep's CSV, in which a variant that failed has a row too."""

from collections.abc import Iterable, Iterator, Mapping

from trusssolve.cli.batches import Outcome
from trusssolve.cli.sweeps import Request
from trusssolve.cli.sweeps.solving import VariantOutput
from trusssolve.reports.results.tables import USUAL_TABLES
from trusssolve.reports.results.variants import failure_sheet, variant_sheet
from trusssolve.typeset.csv import Sheet


def with_rows(outputs: Iterable[VariantOutput], request: Request) -> Iterator[Outcome]:
    """Failures wait until a variant is solved, since only that shows what the columns are."""
    names = [""] * (request.style == "csv")
    if request.folder:
        names += [f"{name}.csv" for name in ([request.table] if request.table else USUAL_TABLES)]
    like: Mapping[str, Sheet | None] = {}
    waiting: list[VariantOutput] = []
    for made in outputs:
        like = made.outcome.sheets or like
        waiting.append(made)
        if like or not names:
            yield from (_marked(own, like) for own in waiting)
            waiting.clear()
    yield from (_marked(own, dict.fromkeys(names)) for own in waiting)


def _marked(made: VariantOutput, like: Mapping[str, Sheet | None]) -> Outcome:
    outcome, variant, _ = made
    if not variant:
        return outcome
    sheets = outcome.sheets
    if variant.error:
        sheets = {name: failure_sheet(outcome.deck, variant, own) for name, own in like.items()}
    return outcome._replace(
        sheets={name: variant_sheet(own, variant) for name, own in sheets.items()}
    )
