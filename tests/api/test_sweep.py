import pickle
from pathlib import Path

import numpy as np
import pytest
from helpers import DECKS, close, edited, read
from two_bar_arch import ARCH, ARCH_INP, BUCKLE_STEP

import trusssolve as ts
from trusssolve.deck.yaml import parse

pytestmark = pytest.mark.usefixtures("here")


def forces(variants):
    return [own.solution.case().forces[0] for own in variants]


def from_table(text):
    Path("runs.csv").write_text(text, "utf-8")
    return ts.sweep(read(ARCH), "runs.csv")


def test_columns_go_together_and_a_list_of_them_makes_a_grid():
    columns = {"P": np.array([6, 12]), "h": [3, "750 cm"], "A": 2}
    close(forces(ts.sweep(read(ARCH), columns)), [-5, -6.8])
    close(forces(ts.sweep(read(ARCH), [{"P": "6:12:6"}, "h=3,7.5"])), [-5, -3.4, -10, -6.8])
    with pytest.raises(ValueError, match="P has 2 and h has 1"):
        ts.sweep(read(ARCH), {"P": [1, 2], "h": [3]})


def test_a_variant_is_solved_only_when_asked_for_and_keeps_what_was_set():
    variants = ts.sweep(read(ARCH, h="7.5"), "P=1:1000000:1", units="SI")
    assert (len(variants), variants[-1].parameters) == (10**6, {"h": 7.5, "P": 1e6})
    close(forces([variants[5]]), [-3400])


def test_solve_many_gathers_the_variants_of_parameters_into_arrays():
    many = ts.solve_many(read(ARCH), parameters={"P": 6, "h": ["x", 3, 0, 7.5]}, units="SI")
    assert [error and error.kind for error in many.errors] == ["invalid", None, "unstable", None]
    close(many.forces[many.ok, 0], [[-5000, -5000], [-3400, -3400]])
    assert np.isnan(many.forces[~many.ok]).all()
    assert not ts.solve_many(read(ARCH), parameters={"A": [0, -1]}).ok.any()


def test_beside_arrays_a_parameter_has_one_value():
    many = ts.solve_many(read(ARCH), area=[1, 2], parameters={"P": 6})
    close(many.displacements[:, 0, 2, 1], [-1 / 24, -1 / 48])
    with pytest.raises(ValueError, match="either the parameters or area"):
        ts.solve_many(read(ARCH), area=[1, 2], parameters={"P": [6, 12]})


def test_a_deck_need_not_be_valid_with_its_own_values():
    Path("arch.yaml").write_text(edited(ARCH, "A: 1}", "A: 0}"))
    failed, solved = ts.sweep("arch.yaml", "A=0,1", parameters={"P": 6})
    assert (failed.solution, failed.error.kind, solved.error) == (None, "invalid", None)
    close(forces([solved]), [-5])


def test_decks_includes_and_tables_are_read_once():
    files = {
        "a.inp": "*INCLUDE, INPUT=all.inp\n",
        "all.inp": ARCH_INP,
        "a.yaml": edited(ARCH, "{L: [0, 0], R: [8, 0], T: [4, h]}", "nodes.csv"),
        "nodes.csv": "node,x,y\nL,0,0\nR,8,0\nT,4,h\n",
        "runs.csv": "P,h\n6,3\n6,7.5\n",
    }
    for name, text in files.items():
        Path(name).write_text(text)
    sweeps = [ts.sweep(deck, "runs.csv") for deck in ("a.inp", "a.yaml")]
    for name in files:
        Path(name).unlink()
    for sweep in sweeps:
        close(forces(sweep), [-5, -3.4])
        close(forces(pickle.loads(pickle.dumps(sweep))), [-5, -3.4])  # as for another process


def test_no_variant_parses_yaml_again(monkeypatch):
    spare = "".join(f"\n  n{at}: [h, {at}]" for at in range(99))
    nodes = "\n  L: [0, 0]\n  R: [8, 0]\n  T: [4, h]" + spare
    sweep = ts.sweep(read(edited(ARCH, "{L: [0, 0], R: [8, 0], T: [4, h]}", nodes)), "h=3,7.5")
    monkeypatch.delattr(parse, "parse_plain")
    close(forces(sweep), [-50 / 6, -34 / 6])


@pytest.mark.soak
@pytest.mark.parametrize(
    "deck",
    [own for own in sorted(DECKS.glob("*.yaml")) if "\nparameters:" in own.read_text("utf-8")],
)
def test_a_variant_is_what_setting_its_values_gives(deck):
    typed = ts.read_deck(deck).source.definitions
    for name, text in list(typed.items())[:2]:
        for own in ts.sweep(deck, {name: [f"1.1*({text})", "0", text]}):
            try:
                alone = ts.solve(deck, parameters=own.settings).render("json")
            except ts.TrussError as error:
                alone = str(error)
            assert alone == (own.solution.render("json") if own.solution else str(own.error))


@pytest.mark.parametrize(
    "text",
    [
        "P (N),h [cm]\n6000,300\n2*6000,7.5 m\n",
        "\ufeffP;h\n6;3\n\n12;7,5\n",
        "Two trials\nP,h\nN,m\n6000,3\n12000,7.5\n",
        "variant,P （kN）,h,# remarks\na,6,3,low\nb,12,7.5,\nTotal,18,10.5,\n",
        ",P,h\n0,6,3\n1,12,7.5\n",
        "set:P\th\t\n6\t3\t\n# a remark\n12\t7.5\t\n",
    ],
)
def test_tables_as_people_save_them(text):
    close(forces(from_table(text)), [-5, -6.8])


def test_a_table_may_name_its_rows_and_a_bad_cell_spoils_only_its_own():
    variants = list(from_table("A study\nVariant,P\nlight,6\nblank,\nodd,n/a\n"))
    assert [(own.name, bool(own.error)) for own in variants] == [
        ("light", False),
        ("blank", True),
        ("odd", True),
    ]
    grid = ts.sweep(read(ARCH), ["runs.csv", "h=3,4"])
    assert grid[1].name == "light/2"
    assert grid.warnings == ["runs.csv:1: warning: this line is above the header, and is not read"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("6,3\n12,4\n", "needs a header row"),
        ("P,h\n", "no rows below its header"),
        ("P,P\n1,2\n", "is there twice"),
        ("P,,h\n1,2,3\n", "has no title"),
        ("P,the rise\n1,2\n", "is not headed like"),
        ("P,notes\n1,x\n", "no parameter 'notes'"),
        ("P\n1,5\n", "more cells than the header"),
        ("P (N),h\nkN,m\n1,2\n", "keep one unit"),
        ('P,h\n"1,500",3\n', "could be 1.5 or 1500; write one of these$"),
    ],
)
def test_a_table_in_doubt_is_refused(text, message):
    with pytest.raises(ts.DeckError, match=message):
        from_table(text)


@pytest.mark.soak
def test_a_sheet_of_a_workbook_is_chosen_in_brackets():
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("May")
    for row in (["P (kN)", "h"], [6, 3], [12, 7.5]):
        sheet.append(row)
    book.save("runs.xlsx")
    close(forces(ts.sweep(read(ARCH), "runs.xlsx[May]")), [-5, -6.8])
    with pytest.raises(ts.DeckError, match=r"like `runs.xlsx\[NAME\]`"):
        ts.sweep(read(ARCH), "runs.xlsx")


def test_a_slice_gives_those_variants():
    close(forces(ts.sweep(read(ARCH), "P=6:600:6")[1:3]), [-10, -15])


@pytest.mark.parametrize("varied", [{"parameters": {"P": [6, 6000]}}, {"area": [[1], [1e-3]]}])
def test_arrays_leave_out_eigenvalue_steps_whatever_varies(varied):
    """The second variant has buckled before its *BUCKLE step, which fails no static result."""
    model = read(ARCH_INP + BUCKLE_STEP)
    many = ts.solve_many(model, **varied)
    assert many.ok.all() and any("leave out *FREQUENCY" in text for text in many.warnings[0])
    with pytest.raises(ValueError, match="sway is no static step"):
        ts.solve_many(model, case="sway", **varied)
    with pytest.raises(ts.DeckError, match="no static step"):
        ts.solve_many(read(ARCH_INP.split("*STEP")[0] + BUCKLE_STEP), **varied)


def test_a_blank_cell_is_called_a_missing_value():
    assert "no value is given for parameter P" in str(from_table("P,h\n6,3\n,3\n")[1].error)
