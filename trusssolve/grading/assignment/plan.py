"""Settle every student's numbers before anything is written."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trusssolve.errors import DeckError
from trusssolve.grading.answer_key import AnswerKey, Variant
from trusssolve.grading.assignment.draw import Drawn, NoVariant, draw, plain_identity
from trusssolve.grading.assignment.students import Identity, identity_of
from trusssolve.grading.intake.class_lists import naming_columns
from trusssolve.grading.intake.people import Person
from trusssolve.grading.intake.roster import Enrolled, Roster
from trusssolve.support.wording import counted, listed, quoted
from trusssolve.typeset.parameters import assignments

_MOST_WARNINGS = 5


class Share(NamedTuple):
    """One student's part in the homework."""

    person: Person
    identity: Identity
    drawn: tuple[Drawn, ...]  # for each key

    @property
    def variants(self) -> tuple[Variant, ...]:
        return tuple(own.variant for own in self.drawn)


def planned(keys: Sequence[AnswerKey], roster: Roster, seed: str, by: str | None) -> list[Share]:
    if not any(key.model.grading.vary for key in keys) and not roster.students[0].parameters:
        example = next(iter(keys[0].model.parameters), "P")
        message = (
            "nothing varies, so every student would have the same problem; add a line like "
            f"`grading: {{vary: {{{example}: 400:600:25}}}}` for a parameter of this YAML key, or "
            "give the roster a column for it"
        )
        raise DeckError(keys[0].model.source.problem(message))
    return [_share(keys, roster, row, seed, by) for row in roster.students]


def _share(
    keys: Sequence[AnswerKey], roster: Roster, row: Enrolled, seed: str, by: str | None
) -> Share:
    if (identity := identity_of(row.person, by)) is None:
        message = f"{quoted(row.person.name)} has no {by} to draw from; give one, or change --by"
        raise roster.sheet.fault(message, row.line)
    drawn = []
    for key in keys:
        given = {**key.model.source.settings, **dict(key.own_part(row.parameters))}
        try:
            drawn.append(draw(key, identity.text, seed, given))
        except NoVariant as failure:
            example = assignments(dict(failure.variant))
            values = f"all the values tried for {quoted(row.person.name)}, such as {example}"
            raise roster.blame(row, failure.error, values) from None
    return Share(row.person, identity, tuple(drawn))


def roster_doubts(roster: Roster, shares: Sequence[Share]) -> Iterator[str]:
    yield from roster.warnings
    above = [row for line, row in roster.sheet.rows if line < shares[0].person.line]
    if not roster.students[0].parameters and not any(naming_columns(row, []) for row in above):
        yield (
            f"{quoted(above[0][0])} was taken for a column's title; if that is a student, add a "
            "first row that says `student`"
        )
    names: dict[tuple[str, str], list[str]] = {}
    for person, (kind, text), _ in shares:
        names.setdefault((kind, plain_identity(text)), []).append(person.name)
    for (kind, _), own in names.items():
        if len(own) > 1 and kind != "group":
            yield f"{listed(own)} have the same {kind}, and so draw the same numbers"


def cautions(keys: Sequence[AnswerKey], shares: Sequence[Share]) -> Iterator[str]:
    """Of values that were passed over, and of those that had to be taken with a warning."""
    for at, key in enumerate(keys):
        source = key.model.source
        if again := [own.drawn[at] for own in shares if own.drawn[at].passed_over]:
            variant, why = again[0].passed_over[0]
            cause = why.removeprefix(source.name).lstrip(":0123456789 ").partition("\n")[0]
            text = (
                f"the numbers of {counted(len(again), 'student')} were drawn again; "
                f"for example, with {assignments(dict(variant))}: {cause}"
            )
            yield str(source.problem(text))
        whose: dict[str, list[str]] = {}
        for share in shares:
            for warning in share.drawn[at].warnings:
                whose.setdefault(warning, []).append(share.person.name)
        for warning, names in list(whose.items())[:_MOST_WARNINGS]:
            yield str(source.problem(f"with the numbers of {listed(names, most=3)}: {warning}"))
        if len(whose) > _MOST_WARNINGS:
            yield str(source.problem(f"and {len(whose) - _MOST_WARNINGS:,} more such warnings"))


def remarks(shares: Sequence[Share]) -> Iterator[str]:
    kinds = Counter(share.identity.kind for share in shares)
    sources = [f"{kind} ({count:,})" if len(kinds) > 1 else kind for kind, count in kinds.items()]
    yield f"Numbers are drawn from each student's {listed(sources, 'or')}."
    identities = {(share.identity, share.variants) for share in shares}
    sharing = Counter(variants for _, variants in identities)
    if count := sum(own for own in sharing.values() if own > 1):
        noun = "group" if "group" in kinds else "student"
        yield f"{counted(count, noun)} have the same numbers as another."
