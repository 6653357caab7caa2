"""Choose, among a student's files, the deck that is marked for each problem.

Content decides which problem a deck is for, and among the decks for one problem the latest is
marked, however it scores. A choice that could have gone the other way is left for review.
"""

from collections.abc import Iterator, Mapping, Sequence

from trusssolve.grading.choosing.file_names import (
    are_different_problems,
    are_versions,
    is_named_for,
)
from trusssolve.grading.choosing.sorting import Sorter, was_sent_after
from trusssolve.grading.choosing.split_cases import marked_together
from trusssolve.grading.choosing.trial import Trial, loadings
from trusssolve.grading.findings import points_text
from trusssolve.grading.intake.submission import HandedDeck
from trusssolve.support.wording import listed


def chosen(sorter: Sorter) -> tuple[dict[str, Trial], list[HandedDeck]]:
    """The choice for each problem that a deck fits, with notes; and the decks that fit none."""
    if len(sorter.decks) == len(sorter.keys) == 1:
        return {problem: sorter.trial(sorter.decks[0], problem) for problem in sorter.keys}, []
    homes = sorter.problems()
    if len(sorter.keys) == 1 and not any(homes.values()):
        homes = dict.fromkeys(homes, next(iter(sorter.keys)))
    strays = [deck for deck, home in homes.items() if home is None]
    choice = {}
    for problem in sorter.keys:
        if trials := [sorter.trial(deck, problem) for deck in homes if homes[deck] == problem]:
            choice[problem] = marked_together(trials, sorter.attempt) or _latest(trials, problem)
    for problem in sorter.keys:
        if problem not in choice and (shared := _serving_both(sorter, problem, choice)):
            choice[problem] = shared
    return {
        problem: _with_doubts(trial, [sorter.trial(deck, problem) for deck in strays], sorter)
        for problem, trial in choice.items()
    }, strays


def _latest(trials: Sequence[Trial], problem: str) -> Trial:
    """Of files that are named as different problems, the best fit; of the rest, the latest."""
    if any(own.model for own in trials) and (loose := [own for own in trials if own.answers]):
        best = _latest([own for own in trials if not own.answers], problem)
        doubt = f"{best.deck.path} was marked, and not the answers in {loose[0].deck.path}"
        return _remarked(best, [], [doubt])
    current = [
        trial
        for at, trial in enumerate(trials)
        if all(are_different_problems(trial.deck.path, later.deck.path) for later in trials[:at])
    ]
    best = min(
        current,
        key=lambda own: (own.distance > 0, not is_named_for(own.deck.path, problem), own.distance),
    )
    path, others = best.deck.path, [trial for trial in trials if trial is not best]
    apart = [own.deck for own in others if are_different_problems(own.deck.path, path)]
    earlier = [own for own in others if own.deck not in apart]
    notes = [_passed_over(path, apart)] if apart else []
    if earlier:
        paths = [own.deck.path for own in reversed(earlier)]
        names = listed([f"an earlier {own}" if own == path else own for own in paths])
        notes.append(f"the latest of {len(earlier) + 1} decks was marked: {path}, not {names}")
    review = [
        f"{path} was marked as the latest, but {own.deck.path} would score "
        f"{points_text(own.mark.score)}"
        for own in earlier
        if own.mark.score > best.mark.score
        and not (best.fits and _is_plainly_earlier(own.deck, best.deck))
    ]
    return _remarked(best, notes, review[:1])


def _is_plainly_earlier(deck: HandedDeck, latest: HandedDeck) -> bool:
    return are_versions(deck.path, latest.path) or was_sent_after(latest, deck)


def _serving_both(sorter: Sorter, problem: str, choice: Mapping[str, Trial]) -> Trial | None:
    """Another problem's deck, if it has no further slip as this one's, or has cases for both."""
    for used in choice.values():
        trial = sorter.trial(used.deck, problem)
        if trial.model and trial.fits:
            known = {slip.message for slip in used.slips}
            further = [slip for slip in trial.slips if slip.message not in known]
            has_cases = loadings(trial.model) >= loadings(used.key.model) + loadings(
                trial.key.model
            )
            if all(has_cases and slip.item == "loads" for slip in further):
                return _remarked(trial, [f"{used.deck.path} was marked for this problem too"], [])
    return None


def _with_doubts(trial: Trial, strays: Sequence[Trial], sorter: Sorter) -> Trial:
    notes = [_passed_over(trial.deck.path, [own.deck for own in strays])] if strays else []
    return _remarked(trial, notes, list(_doubts(trial, strays, sorter)))


def _doubts(trial: Trial, strays: Sequence[Trial], sorter: Sorter) -> Iterator[str]:
    path, place = trial.deck.path, sorter.decks.index
    if len(sorter.keys) > 1 and trial.model and not trial.fits:
        yield f"{path} was marked for this problem, though it is not much like it"
    for stray in strays:
        if are_different_problems(name := stray.deck.path, path):
            continue
        if stray.answers:
            yield f"{path} was marked, and not the answers in {name}"
        elif place(stray.deck) < place(trial.deck):
            if not stray.is_read:
                yield f"{path} was marked; {name} is later, but cannot be read"
            elif stray.resembles or was_sent_after(stray.deck, trial.deck):
                yield f"{path} was marked; {name} is later, but seems to be another truss"


def _passed_over(path: str, others: Sequence[HandedDeck]) -> str:
    names = listed([deck.path for deck in reversed(others)], "or")
    return f"{path} was marked as the deck for this problem, not {names}"


def _remarked(trial: Trial, notes: Sequence[str], review: Sequence[str]) -> Trial:
    mark = trial.mark
    return trial._replace(
        mark=mark._replace(notes=[*notes, *mark.notes], review=[*mark.review, *review])
    )
