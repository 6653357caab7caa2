import csv
import io
import json
import os
import re
import signal
import subprocess
import time

import pytest
from helpers import (
    BALCONY,
    BALCONY_FORCES,
    BALCONY_INP,
    DECKS,
    PROGRAM,
    SQUARE,
    as_json,
    close,
    column,
    edited,
    invoke,
    process,
    solved,
)
from pytest import approx

from benchmarks import structures

DECK = DECKS / "balcony.yaml"


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize(
    "path", [path for path in sorted(DECKS.iterdir()) if path.is_file()], ids=lambda path: path.name
)
def test_every_shipped_deck_solves_cleanly_from_standard_input(path):
    deck = invoke("example", path.name).stdout
    result = invoke("run", "-", stdin=deck)
    assert (result.exit_code, result.stderr, deck) == (0, "", path.read_text())
    assert "every joint balances" in result.stdout
    assert not re.search(r"-0(?![.\d])|e-1\d", result.stdout)
    assert path.name.removesuffix(".yaml") in invoke("example").stdout


def test_the_balcony_fits_80_columns():
    assert max(map(len, invoke("run", "-", stdin=BALCONY).stdout.splitlines())) <= 80


def test_the_json_contract():
    record = as_json("run", DECK)
    assert list(record) == [
        "schema",
        "deck",
        "title",
        "dimension",
        "indeterminacy",
        "units",
        "warnings",
        "cases",
    ]
    assert record["units"] == {"length": "in", "force": "lbf", "stress": "psi"}
    (case,) = record["cases"]
    assert list(case) == ["name", "displacements", "reactions", "elements", "equilibrium"]
    assert case["displacements"][0] == {"node": "1", "ux": 0.0, "uy": 0.0}
    assert list(case["elements"][0]) == [
        "element",
        "node_i",
        "node_j",
        "length",
        "force",
        "stress",
        "strain",
        "elongation",
        "state",
    ]
    assert case["equilibrium"]["residual"] < 1e-14


@pytest.mark.parametrize("panels", [4, 600])
def test_csv_and_json_floats_read_back_exactly(panels):
    deck = structures.pratt(panels).as_yaml()
    result = solved(deck)
    rows = table(invoke("run", "-", "-f", "csv", "--table", "elements", stdin=deck).stdout)
    assert [float(row["strain"]) for row in rows] == result.strains.tolist()
    assert (
        column(as_json("run", "-", stdin=deck)["cases"][0]["elements"], "force")
        == result.forces.tolist()
    )


def test_the_long_form():
    rows = table(invoke("run", DECK, "-f", "csv", "--digits", "4").stdout)
    assert len(rows) == 10 + 4 + 30
    assert {
        "deck": str(DECK),
        "case": "default",
        "table": "elements",
        "id": "5",
        "quantity": "stress",
        "value": "-88.39",
        "unit": "psi",
    } in rows


def test_what_needs_stiffness_is_empty_or_null():
    deck = edited(BALCONY, "material: fir, ", "")
    assert (
        table(invoke("run", "-", "-f", "csv", "--table", "displacements", stdin=deck).stdout)[1][
            "ux"
        ]
        == ""
    )
    element = as_json("run", "-", stdin=deck)["cases"][0]["elements"][0]
    assert (element["stress"], element["strain"], element["elongation"]) == (
        approx(-187.5),
        None,
        None,
    )


def test_a_batch_keeps_its_order_and_the_highest_exit_code(here):
    (here / "square.yaml").write_text(SQUARE)
    (here / "typo.yaml").write_text(edited(BALCONY, "[2, 5]", "[2, 7]"))
    result = invoke("run", "square.yaml", "typo.yaml", "absent.yaml", DECK, "-f", "json")
    square, typo, absent, balcony = map(json.loads, result.stdout.splitlines())
    assert result.exit_code == 4
    assert (square["error"]["kind"], square["error"]["nodes"]) == ("unstable", ["3", "4"])
    assert (typo["error"]["kind"], typo["error"]["line"]) == ("invalid", 21)
    assert "no such file" in absent["error"]["message"] and balcony["title"] == "Balcony truss"
    assert "typo.yaml:21: element 5 names node 7" in result.stderr


def test_a_batch_of_mixed_dimensions_and_units():
    words = (
        "run",
        DECK,
        DECKS / "tower.yaml",
        DECKS / "spring-chain.yaml",
        "-f",
        "csv",
        "--table",
        "reactions",
    )
    result = invoke(*words)
    assert [bool(row["rz"]) for row in table(result.stdout)] == [False] * 2 + [True] * 3 + [
        False
    ] * 2
    assert {line.count(",") for line in result.stdout.splitlines()} == {6}
    assert "differ in units" in result.stderr
    converted = invoke(*words, "--units", "si")
    assert float(table(converted.stdout)[0]["rx"]) == approx(1500 * 4.4482216152605)
    assert converted.stderr == ""


def test_set_units_and_their_faults():
    close(
        column(as_json("run", DECK, "--set", "P=1 kip")["cases"][0]["elements"], "force"),
        [2 * force for force in BALCONY_FORCES],
    )
    assert as_json("run", DECK, "--units", "mm")["cases"][0]["elements"][0]["length"] == approx(
        914.4
    )
    assert "did you mean 'P'?" in invoke("run", DECK, "--set", "p=1").stderr
    assert invoke("run", DECK, "--set", "P").exit_code == 2
    assert "names no units" in invoke("run", "-", "--units", "SI", stdin=BALCONY_INP).stderr


CASES = edited(
    BALCONY,
    "loads:\n  4: [0, -P]\n  5: [0, -P]\n",
    """cases:
  down: {loads: {5: [0, -100]}}
  out: {loads: {5: [300, 0]}}
combinations: {up: {down: -2}}
""",
)


def test_the_envelope():
    assert as_json("run", "-", stdin=CASES)["envelope"][5] == {
        "element": "6",
        "max_tension": approx(300),
        "tension_case": "out",
        "max_compression": approx(-200),
        "compression_case": "up",
    }
    assert "Envelope" in invoke("run", "-", stdin=CASES).stdout
    assert (
        len(table(invoke("run", "-", "--table", "envelope", "-f", "csv", stdin=CASES).stdout)) == 6
    )


def test_one_case_is_solved_whatever_the_others_do():
    deck = edited(CASES, "out: {", "out: {supports: {}, ")
    assert "unstable in case out" in invoke("run", "-", stdin=deck).stderr
    assert column(as_json("run", "-", "--case", "up", stdin=deck)["cases"], "name") == ["up"]
    assert invoke("run", "-", "--case", "wind", stdin=deck).exit_code == 3


def test_a_failed_run_leaves_earlier_files_whole(here, monkeypatch):
    assert invoke("run", DECK, "--out", "out").stdout == ""
    before = {path.name: path.read_text() for path in (here / "out").iterdir()}
    assert sorted(before) == ["displacements.csv", "elements.csv", "reactions.csv"]
    assert invoke("run", "-", "--out", "out", stdin=SQUARE).exit_code == 4

    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("trusssolve.cli.batches.CsvStream.flush", interrupted)
    assert invoke("run", DECKS / "tower.yaml", "--out", "out").exit_code == 130
    assert {path.name: path.read_text() for path in (here / "out").iterdir()} == before


def test_an_unwritable_place_is_one_line(here):
    (here / "file").write_text("")
    result = invoke("run", DECK, "--out", "file/inside")
    assert result.exit_code == 2 and result.stderr.startswith("cannot write")


def test_users_text_stays_text():
    deck = BALCONY.replace("  6: [", '  "=1+1,\\"x\\"|<b>\\e[31m": [')
    assert (
        table(invoke("run", "-", "-f", "csv", "--table", "elements", stdin=deck).stdout)[5][
            "element"
        ]
        == '\'=1+1,"x"|<b>\\x1b[31m'
    )
    assert "\x1b" not in invoke("run", "-", stdin=deck).stdout
    assert "\\|&lt;b&gt;" in invoke("run", "-", "-f", "markdown", stdin=deck).stdout
    assert (
        as_json("run", "-", stdin=deck)["cases"][0]["elements"][5]["element"]
        == '=1+1,"x"|<b>\x1b[31m'
    )


def test_a_huge_model_gets_its_extremes_and_a_way_to_the_rest():
    text = invoke("run", "-", stdin=structures.pratt(600).as_inp()).stdout
    assert "Largest compression: -33750 in element" in text and "--out DIR" in text
    assert len(text.splitlines()) < 20


def test_a_console_that_is_not_utf8():
    done = process(
        "run",
        "-",
        input=edited(BALCONY, "Balcony", "阳台").encode(),
        environment={"PYTHONIOENCODING": "ascii", "LC_ALL": "C"},
    )
    assert (done.returncode, done.stderr) == (0, b"")


def test_any_number_of_jobs_gives_the_same_output():
    words = "run", *sorted(DECKS.glob("*.yaml")), "absent.yaml", "-f", "csv"
    one, three = process(*words, "--jobs", 1), process(*words, "--jobs", 3)
    assert (one.returncode, one.stdout, one.stderr) == (3, three.stdout, three.stderr)


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("stop", ["pipe", "interrupt"])
def test_a_closed_pipe_or_ctrl_c_stops_everything_quietly(stop, jobs):
    running = subprocess.Popen(
        [*PROGRAM, "run", *[DECK.name] * 20_000, "-f", "json", "--jobs", jobs],
        cwd=DECKS, stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )  # fmt: skip
    running.stdout.readline()
    if stop == "pipe":
        running.stdout.close()
    else:
        os.killpg(running.pid, signal.SIGINT)
        running.stdout.read()
    assert running.stderr.read() == b""  # at its end only when every worker has gone too
    assert running.wait(60) == (141 if stop == "pipe" else 130)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal(monkeypatch):
    from trusssolve.cli import console

    reader, writer = os.openpty()
    with os.fdopen(writer, "w") as terminal:
        monkeypatch.setattr("sys.stderr", terminal)
        for _ in console.with_progress(range(2), 2, "decks"):
            time.sleep(0.25)
        assert b"1 of 2 decks" in os.read(reader, 1000)


def test_a_plain_run_imports_nothing_heavy():
    imported = process(
        "run", DECK, "-f", "json", environment={"PYTHONPROFILEIMPORTTIME": "1"}
    ).stderr.decode()
    assert not re.search(
        r"\| +(tabulate|sympy|matplotlib|scipy|orjson|multiprocessing)\b", imported
    )


@pytest.mark.parametrize(
    ("words", "extra"),
    [
        (["run", "--symbolic"], "symbolic"),
        (["plot", "-o", "a.svg"], "plot"),
        (["report", "-o", "a.html"], "plot"),
    ],
)
def test_a_missing_extra_gives_the_install_command(words, extra, monkeypatch):
    monkeypatch.setattr("trusssolve.support.extras.find_spec", lambda name: None)
    result = invoke(*words, DECK)
    package = {"symbolic": "sympy", "plot": "matplotlib"}[extra]
    assert result.exit_code == 2 and f"`{extra}` extra" in result.stderr
    assert f" -m pip install {package}`" in result.stderr
