"""`run --vary`. By statics each bar of the arch carries -P L / 2h, and each pin pushes 2P / h."""

import csv
import io
import json
import os
from pathlib import Path

import pytest
from helpers import BALCONY, close, column, edited, invoke, soak
from two_bar_arch import ARCH, ARCH_INP, BUCKLING_ARCH_INP

from trusssolve.api.sweep import Sweep


@pytest.fixture(autouse=True)
def decks(here):
    Path("arch.yaml").write_text(ARCH)
    Path("arch.inp").write_text(ARCH_INP)


def run(words, stdin=None):
    return invoke("run", *words.split(), stdin=stdin)


def rows(text):
    return list(csv.DictReader(io.StringIO(text), strict=True))


def records(words, stdin=None):
    return list(map(json.loads, run(f"{words} -f json", stdin).stdout.splitlines()))


@pytest.mark.parametrize("deck", ["arch.yaml", "arch.inp", "-", soak("arch.yaml -j 2")])
def test_a_grid_gives_a_line_for_each_variant_and_the_last_parameter_changes_fastest(deck):
    found = records(f"{deck} --vary P=6:12:6 --vary h=3,7.5", ARCH)
    assert column(found, "parameters") == [{"P": P, "h": h} for P in (6, 12) for h in (3, 7.5)]
    assert column(found, "variant") == ["1", "2", "3", "4"]
    close([own["cases"][0]["elements"][0]["force"] for own in found], [-5, -3.4, -10, -6.8])


def test_each_failed_variant_has_a_row_of_csv_even_the_first():
    result = run("arch.yaml --set P=6 --vary h=0,3,1/0 -f csv --table reactions")
    found = rows(result.stdout)
    assert list(found[0]) == [
        "deck",
        "case",
        "node",
        "rx",
        "ry",
        "force_unit",
        "P",
        "h",
        "variant",
        "error",
    ]
    assert column(found, "variant") == ["1", "2", "2", "3"]
    assert column(found, "h") == ["0.0", "3.0", "3.0", "1/0"]
    assert [own["error"].partition(":")[0] for own in found] == ["unstable", "", "", "invalid"]
    assert column(found, "rx")[::3] == ["", ""]
    close(float(found[1]["rx"]), 4)
    assert result.exit_code == 4
    assert result.stderr.endswith("arch.yaml: 2 of 3 variants failed: variants 1 and 3\n")


@pytest.mark.parametrize("style", ["text", "markdown", "csv", "json"])
@pytest.mark.parametrize("table", ["", soak("--table envelope"), soak("--table extremes")])
def test_a_failure_shows_in_every_format(style, table):
    result = run(f"arch.yaml --vary A=-1,1 -f {style} {table}")
    assert result.exit_code == 3
    assert "invalid" in result.stdout or "Variant 1 failed" in result.stdout
    assert "-8.333" in result.stdout


def test_an_invalid_variant_has_its_values_in_the_decks_units():
    (found,) = records("arch.yaml --vary P=2000N --vary A=-1")
    assert (found["parameters"], found["error"]["kind"]) == ({"P": 2, "A": -1}, "invalid")


def test_every_file_shows_the_failures_even_if_all_fail():
    for heights, variants in (("3,0", {"1", "2"}), ("0", {"1"})):
        assert run(f"arch.yaml --vary h={heights} --out results").stdout == ""
        for name in ("displacements", "reactions", "elements"):
            found = rows(Path(f"results/{name}.csv").read_text())
            assert set(column(found, "variant")) == variants
            assert found[-1]["error"].startswith("unstable")


def test_a_failure_keeps_the_column_of_conditions_in_its_place():
    cables = edited(ARCH, "E: 1000", "only: tension, E: 1000")
    found = rows(run("- --vary A=0,1 --set P=-6 -f csv --table elements", cables).stdout)
    assert list(found[0])[-3:] == ["variant", "error", "condition"]
    assert column(found, "condition") == [""] * 3
    close([float(own["force"]) for own in found[1:]], [5, 5])


def test_the_summary_has_a_row_for_each_variant():
    lines = run("arch.yaml --set P=6 --vary h=3,0 --table extremes --digits 3").stdout.splitlines()
    assert lines[2].split() == [
        "variant",
        "error",
        "P",
        "h",
        "displacement",
        "at",
        "compression",
        "in",
        "stress",
        "in",
    ]
    moved = 5 * 5 / 1000 * 5 / 3
    assert lines[5].split() == f"1 6 3 {moved:.3} T -5 a -5 a".split()
    assert lines[6].split() == ["2", "unstable", "6", "0"]


def test_the_summary_never_puts_two_units_in_one_column():
    deck = edited(ARCH, "units: {length: m, force: kN}\n", "")
    deck = edited(deck, "defaults: {E: 1000, A: A}\n", "")
    lines = run("- --vary P=6kN,12N --table extremes", deck).stdout.splitlines()
    assert lines[3].split() == ["(kN)", "(N)"]
    assert lines[5].index("-5") < lines[3].index("(kN)") + 4 < lines[6].index("-10")


def test_rows_are_written_before_the_next_variant_is_solved(monkeypatch):
    solve = Sweep.__getitem__

    def stopping(sweep, index):
        if index:
            raise KeyboardInterrupt
        return solve(sweep, index)

    monkeypatch.setattr(Sweep, "__getitem__", stopping)
    result = run("arch.yaml --vary P=1:1000000:1 -f csv --table reactions")
    assert (result.exit_code, len(rows(result.stdout))) == (130, 2)


@pytest.mark.soak
def test_a_process_that_dies_loses_only_its_variant(monkeypatch):
    solve = Sweep.__getitem__
    monkeypatch.setattr("trusssolve.support.worker.START_METHOD", "fork")
    monkeypatch.setattr(Sweep, "__getitem__", lambda own, at: solve(own, at) if at else os._exit(9))
    first, second = records("arch.yaml --vary P=1,2 -j 2")
    assert "was not solved" in first["error"]["message"]
    assert second["cases"]


def test_decks_share_one_header_and_a_missing_one_stops_no_other():
    Path("balcony.yaml").write_text(BALCONY)
    result = run("arch.inp gone.yaml balcony.yaml --vary P=6,12 -f csv --table extremes")
    close([float(own["compression"]) for own in rows(result.stdout)], [-5, -10, -18, -36])
    assert result.exit_code == 3


def test_a_parameter_keeps_clear_of_the_sweeps_own_columns():
    deck = ARCH.replace("P", "error")
    found = rows(run("- --vary error=6,x -f csv", deck).stdout)
    assert (found[0]["set:error"], found[0]["error"], found[-1]["set:error"]) == ("6.0", "", "x")


def test_a_warning_that_repeats_is_given_once_with_the_variants_that_have_it():
    first, second = run("- --vary bay=30:33:1", BALCONY).stderr.splitlines()
    assert "variant 1 (bay = 30): bay is 3 ft in the deck but is set to a bare 30" in first
    assert "'bay is 3 ft in the deck" in second
    assert second.endswith("was said of variant 1, and holds for variants 2, 3 and 4 too")


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        ("--vary p=1,2", 3, "no parameter 'p' to set; did you mean 'P'?"),
        ("--vary P=1,2 --case wind", 3, "no case 'wind'"),
        ("--vary runs.csv", 3, "runs.csv: no such file"),
        ("--vary P", 2, "needs its values"),
        ("--vary P=", 2, "is not NAME=VALUES"),
        ("--vary P=1:5", 2, "a range is start:stop:step"),
        ("--vary P=1,000", 2, "commas part the values"),
        ("--vary P=1 --vary P=2", 2, "is varied twice"),
        ("--vary P=1 --set P=2", 2, "both set and varied"),
        ("--vary P=1 --symbolic", 2, "one result for all values"),
        ("--vary P=1:1001:1 --vary h=1:1000:1", 2, "more than the limit of 1,000,000"),
    ],
)
def test_what_is_wrong_for_every_variant_is_said_once(words, code, message):
    result = run(f"arch.yaml {words}")
    assert (result.exit_code, result.stdout, result.stderr.count(message)) == (code, "", 1)


@pytest.mark.parametrize("values", ["1-5", "1..5", "1 to 5", "1 2 5", "1;2;5", "100-500 kN"])
def test_a_range_or_list_in_another_notation_is_refused_and_not_taken_for_arithmetic(values):
    result = invoke("run", "arch.yaml", "--vary", f"P={values}")
    assert result.exit_code == 2 and "start:stop:step" in result.stderr


def test_each_variant_of_an_inp_deck_has_its_own_eigenvalue_steps():
    """The apex buckles sideways when 2 EA cos² / L = 2 N sin² / L, so at P = 2 EA cos² / sin."""
    found = rows(run("- --vary h=3,7.5 --case sway -f csv", BUCKLING_ARCH_INP).stdout)
    factors = [float(row["value"]) for row in found if row["quantity"] == "factor"]
    # The shallow arch snaps down first, at P = 2 EA sin³ / cos².
    close(factors, [200 * 0.6**3 / 0.8**2, 200 * (8 / 17) ** 2 / (15 / 17)])


def test_extremes_of_an_eigenvalue_step_are_refused_and_not_left_blank():
    result = run("- --vary h=3,7.5 --case sway --table extremes", BUCKLING_ARCH_INP)
    assert result.exit_code == 3 and "no table of extremes" in result.stderr
