"""A form's spreadsheet: a row for each student, and a column for each answer."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime

from trusssolve.analyses.checks.answers import described
from trusssolve.deck.tables.spreadsheet import Row, Spreadsheet
from trusssolve.deck.yaml.answer_values import with_sense, with_way
from trusssolve.deck.yaml.tree import Entry, Map, Scalar
from trusssolve.grading.answer_key import AnswerKey, required_answers
from trusssolve.grading.intake.class_lists import naming_columns, people_in
from trusssolve.grading.intake.directory import Directory
from trusssolve.grading.intake.people import Person, Student
from trusssolve.grading.intake.submission import Submission
from trusssolve.grading.reading.answers_only import Numbers
from trusssolve.grading.reading.questions import Question, question_in
from trusssolve.model import Answer
from trusssolve.support.wording import listed, quoted

_MOST_COLUMNS, _TITLE_ROWS, _LONGEST = 500, 10, 300
_SENT = r"(?i)time ?stamp|completion time|submitted( (at|on))?|date"
_BOOKKEEPING = r"(?i)id|(start|last modified) time|(total )?(score|points)|(points|feedback) - .*|"
_TIMES = ("%Y/%m/%d %I:%M:%S %p", "%Y/%m/%d %H:%M:%S")  # with the year first, so of one meaning


def with_form_answers(
    submissions: Sequence[Submission],
    sheet: Spreadsheet,
    keys: Sequence[AnswerKey],
    through: Iterable[Sequence[Person]] = (),
    *,
    alone: bool = False,
) -> tuple[list[Submission], list[str]]:
    """The submissions with their answers, then those who sent only the form; and warnings."""
    header, rows, questions = _headed(sheet, keys)
    columns = naming_columns(header, rows, but=questions)
    if any(re.fullmatch("(?i)completion time", title) for title in header):
        columns.pop(0, None)  # the ID of Microsoft Forms counts the responses
    if not columns:
        raise sheet.fault("no column names the student; head one name, id or email")
    _check_required(sheet, keys, list(questions.values()), header)
    people, cells = people_in(header, rows, columns), dict(rows)
    sent = {line: _sent(header, row) for line, row in rows}
    latest = _latest(people, sent)
    warnings = _unused(header, rows, {*columns, *questions}, people)

    def answered(submission: Submission, person: Person | None) -> Submission:
        row, notes = cells[person.line] if person else [], [*submission.notes]
        numbers = {key.model.source.name: _numbers(key.name, questions, row) for key in keys}
        review = [*submission.review]
        if person and (count := latest[person]) > 1:
            notes.append(f"the form was sent {count} times, and the latest was marked")
            if not person.ids:
                review.append("the form has this name several times and no id; are they namesakes?")
        if person and submission.sent and (form_sent := sent[person.line]):
            submission = submission._replace(
                sent=max(submission.sent.replace(tzinfo=None), form_sent)
            )
        answers = {name: own for name, own in numbers.items() if own.asked}
        return submission._replace(answers=answers, notes=notes, review=review)

    directory = Directory(latest, [own.student for own in submissions], through)
    joined, left = [], dict.fromkeys(latest)
    for submission in submissions:
        found, doubt, note = directory.find(submission.student)
        if doubt:
            raise sheet.fault(f"{doubt}; mend the row, so that no one gets another's answers")
        warnings += [note] if note else []
        for person in found:
            left.pop(person, None)
        last = max(found, key=lambda person: person.line, default=None)
        joined.append(answered(submission, last))
    for person in () if alone else left:
        kind, identifier = person.ids[0] if person.ids else ("", "")
        student, file = Student(person.name, identifier, kind), f"{sheet.name}:{person.line}"
        own = Submission(student, file, fault="no deck was handed in", sent=sent[person.line])
        joined.append(answered(own, person))
    return joined, [f"{sheet.name}: {text}" for text in dict.fromkeys(warnings)]


def _headed(
    sheet: Spreadsheet, keys: Sequence[AnswerKey]
) -> tuple[list[str], list[Row], dict[int, Question]]:
    """The header is the first row that asks for a result, and names the student too."""
    for at, (line, row) in enumerate(sheet.rows[:_TITLE_ROWS]):
        if len(row) > _MOST_COLUMNS:
            raise sheet.fault(f"there are more than the limit of {_MOST_COLUMNS} columns", line)
        header = [" ".join(title.split())[:_LONGEST] for title in row]
        naming = naming_columns(header, [])
        found = {
            place: question_in(title, keys)
            for place, title in enumerate(header)
            if not re.fullmatch(_BOOKKEEPING, title)
        }
        questions = {place: it for place, it in found.items() if it and place not in naming}
        if questions and sum(map(bool, header)) > 1:
            first: dict[object, int] = {}
            for place, it in questions.items():
                if (other := first.setdefault((*it[:2], it.answer[:3]), place)) != place:
                    both = listed([quoted(header[other]), quoted(header[place])])
                    raise sheet.fault(f"the columns {both} ask for the same; keep one", line)
            return header, sheet.rows[at + 1 :], questions
    raise sheet.fault(
        "no column names a result of the key; head them like `Force in AB (kN)` or `uy at 5`, "
        "with the name of the case or of the problem if there are several"
    )


def _check_required(
    sheet: Spreadsheet, keys: Sequence[AnswerKey], questions: Sequence[Question], header: list[str]
) -> None:
    """The whole class would lose an answer that the form does not ask for."""
    asked = {(own.problem, own.case, own.answer[:3]) for own in questions}
    lacking = [
        described(answer) + f" in case {case}" * (len(key.model.cases) > 1)
        for key in keys
        if any(own.problem == key.name for own in questions)
        for case, required in required_answers(key.model).items()
        for answer in required
        if (key.name, case, answer[:3]) not in asked
    ]
    if lacking:
        raise sheet.fault(
            f"the key requires {listed(list(dict.fromkeys(lacking)))}, but no column asks for that "
            f"(columns: {listed(list(map(quoted, header)), most=20)}); head one like "
            "`Force in AB (kN)`"
        )


def _numbers(problem: str, questions: Mapping[int, Question], row: Sequence[str]) -> Numbers:
    blocks: dict[str, Map] = {}
    asked: dict[str, tuple[Answer, ...]] = {}
    for at, (own, case, name, unit, answer) in questions.items():
        if own != problem:
            continue
        asked[case] = (*asked.get(case, ()), answer)
        if cell := " ".join(row[at].split()).lstrip("'")[:_LONGEST] if at < len(row) else "":
            entry = Entry(Scalar(name, 0), Scalar(_with_unit(cell, unit), 0))
            blocks.setdefault(case, Map([], 0)).entries.append(entry)
    tree = Map([Entry(Scalar(case, 0), block) for case, block in blocks.items()], 0)
    return Numbers(tree, asked=asked)


def _with_unit(cell: str, unit: str) -> str:
    """The column's unit, unless the cell has its own."""
    size, _, _, word = min(with_sense(cell), with_way(cell, 2), key=lambda it: len(it.size))
    is_bare = not re.search(r"[^\W\d_]", re.sub(r"sqrt|pi|(?<=\d)[eE](?=[-+\d])", "", size))
    if not (unit and is_bare):
        return cell
    is_sum = re.search(r"(?<=[\d)]) *[-+*/]", size)
    return f"{f'({size})' if is_sum else size} {unit} {word}".rstrip()


def _sent(header: Sequence[str], row: Sequence[str]) -> datetime | None:
    for title, cell in zip(header, row, strict=False):
        if re.fullmatch(_SENT, title):
            with suppress(ValueError):
                return datetime.fromisoformat(cell.strip()).replace(tzinfo=None)
            for form in _TIMES:
                with suppress(ValueError):
                    return datetime.strptime(re.sub(r" (?![AP]M)[A-Z]{3}.*", "", cell), form)
    return None


def _latest(people: Sequence[Person], sent: Mapping[int, datetime | None]) -> dict[Person, int]:
    """Each student's latest row, by its time or else its place, and how many they have."""
    if all(sent[person.line] for person in people):
        people = sorted(people, key=lambda person: sent[person.line] or datetime.min)
    rows: dict[tuple[str, ...], list[Person]] = {}
    for person in people:
        who = [value for _, value in person.ids] or person.names
        rows.setdefault(tuple(part.casefold() for part in who), []).append(person)
    return {own[-1]: len(own) for own in rows.values()}


def _unused(
    header: Sequence[str], rows: Sequence[Row], used: set[int], people: Sequence[Person]
) -> list[str]:
    idle = [
        quoted(title)
        for at, title in enumerate(header)
        if at not in used
        and not re.fullmatch(_BOOKKEEPING, title)
        and not re.fullmatch(_SENT, title)
    ]
    named = {person.line for person in people}
    nameless = [f"line {line}" for line, _ in rows if line not in named]
    return [
        text
        for text, things in (
            (f"not marked, as naming no one result of the key: {listed(idle, most=20)}", idle),
            (f"not marked, as naming no student: {listed(nameless, most=20)}", nameless),
        )
        if things
    ]
