"""Today's commands, held against what each release gave for its own decks."""

import json
import re
import shutil
from pathlib import Path

import pytest
from helpers import invoke
from release.promise import breaches, outcome

HERE = Path(__file__).parent
# The seventh of the class has one line that cannot be read, which no longer costs it every mark.
CORRECTED = re.compile(r"\S+/6(/status|/score)? was ")
RECORDS = [
    pytest.param(path.parent, record, id=f"{path.parent.name} {record['call'][:70]}")
    for path in sorted(HERE.glob("v*/calls.jsonl"))
    for record in map(json.loads, path.read_text("utf-8").splitlines())
]


@pytest.mark.parametrize(("release", "record"), RECORDS)
def test_a_call_gives_what_the_release_gave(release, record, here):
    for source in (HERE / "inputs", release):
        shutil.copytree(source, here, dirs_exist_ok=True)
    result = invoke(*record["call"].split())
    found = breaches(record["gave"], outcome(result.exit_code, result.stdout, here))
    is_grading = record["call"].startswith("grade")
    assert [breach for breach in found if not (is_grading and CORRECTED.match(breach))] == []


def test_there_is_a_release_to_hold_to():
    assert RECORDS


@pytest.mark.parametrize(
    ("before", "after", "is_kept"),
    [
        ('{"a": 1.0, "message": "x"}', '{"b": 2, "a": 1.000000001, "message": "y"}', True),
        ('{"a": 1.0}', '{"a": 1.00001}', False),
        ('{"a": 1.0, "message": "x"}', '{"a": 1.0}', False),
        ('{"a": [1]}', '{"a": [1, 2]}', False),
        ("a,notes\n1,x\n", "a,notes,b\n1.0,y,2\n", True),
        ("a,b\n1,2\n", "b,a\n2,1\n", False),
        ("a\n1\n", "", False),
    ],
)
def test_only_additions_prose_and_round_off_may_differ(before, after, is_kept, here):
    found = list(breaches(outcome(0, before, here), outcome(0, after, here)))
    assert (not found) == is_kept
