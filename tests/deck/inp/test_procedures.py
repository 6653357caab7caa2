"""NLGEOM, nonlinear materials, RIKS, *FREQUENCY and *BUCKLE, as the model has them."""

import pytest
from deck.inp.corner import CORNER, PULL, step, warnings
from helpers import edited, invoke, read, refusal

from trusssolve.export.to_yaml import to_yaml

LARGE = step("*CLOAD\n2, 1, 10", ", NLGEOM")
NUDGE = step("*CLOAD\n2, 1, 1", ", PERTURBATION")


def made_of(law):
    return edited(CORNER, "*DENSITY", f"{law}\n*DENSITY")


def eigen(card, options=""):
    return f"*STEP{options}\n{card}\n*END STEP\n"


PLASTIC = made_of("*PLASTIC\n500, 0\n700, 0.01")


def test_nlgeom_stays_on_and_steps_follow_one_another():
    deck = CORNER + NUDGE + PULL + LARGE + step() + step("", ", NLGEOM=NO")
    assert [(case.after, case.strain) for case in read(deck).cases] == [
        (None, None),
        (None, None),
        *((f"Step-{number}", "logarithmic") for number in (2, 3, 4)),
    ]
    assert "stays on" in warnings(deck)
    assert [case.after for case in read(CORNER + PULL + PULL).cases] == [None, None]


@pytest.mark.parametrize(
    ("setting", "slope"),
    [("HARDENING=ISOTROPIC", 0), ("EXTRAPOLATION=CONSTANT", 0), ("EXTRAPOLATION=LINEAR", 2e4)],
)
def test_a_table_is_constant_after_its_last_point_unless_it_says_otherwise(setting, slope):
    table = read(edited(PLASTIC, "*PLASTIC", f"*PLASTIC, {setting}") + PULL).plasticity
    assert [own[0].tolist() for own in table] == [[500, 700], [0, 0.01], slope]


@pytest.mark.parametrize(("law", "sign"), [("*NO COMPRESSION", 1), ("*No Tension", -1)])
def test_a_material_may_work_one_way(law, sign):
    assert read(made_of(law) + PULL).only.tolist() == [sign, sign]


def driven(table, more="", options=""):
    return f"*AMPLITUDE, NAME=A\n{table}\n" + step(f"*CLOAD, AMPLITUDE=A\n2, 1, 10{more}", options)


@pytest.mark.parametrize(
    ("steps", "is_straight"),
    [
        (driven("0, 0, 0.2, 0.9, 1, 1"), True),
        (driven("0, 1, 1, 1"), True),
        (driven("0, 0, 1, 1", "\n*CLOAD\n2, 2, 3"), True),
        (PULL + driven("0, 1, 1, -1"), True),
        (driven("0, 0, 0.5, 1, 1, 0"), False),
        (driven("0, 0, 0.5, 0.5, 0.5001, 9, 0.5002, 0.5, 1, 1"), False),
        (driven("0, 0, 0.2, 0.9, 1, 1", "\n*CLOAD\n2, 2, 3"), False),
        (PULL + driven("0, 0, 1, 2"), False),
    ],
)
def test_with_yielding_an_amplitude_must_lead_straight_to_the_end(steps, is_straight):
    if is_straight:
        assert abs(read(PLASTIC + steps).cases[-1].loads[1, 0]) == 10
    else:
        assert "turn back or grow out of proportion" in refusal(PLASTIC + steps)


@pytest.mark.parametrize(
    ("card", "expected"),
    [
        ("*FREQUENCY\n2", (2, None, None)),
        ("*FREQUENCY, SOLVER=SPOOLES, STORAGE=YES\n2, 1., 9.", (2, 1, 9)),
        ("*Frequency, eigensolver=Lanczos, sim, acoustic coupling=on\n, , 9., -1.", (6, None, 9)),
        ("*FREQUENCY, EIGENSOLVER=SUBSPACE, NORMALIZATION=MASS\n2, 9., , 8, 30", (2, None, 9)),
        ("*FREQUENCY, EIG=AMS, DAMPING PROJECTION=ON, PROPERTY EVAL=1\n2, 1, 9, 5", (2, 1, 9)),
        ("*BUCKLE\n2, , 4, 30", (2, None, None)),
        ("*BUCKLE, SOLVER=SPOOLES\n2, 0.01", (2, None, None)),
        ("*BUCKLE\n2, 50.", (2, None, 50)),
        ("*BUCKLE, EIGENSOLVER=LANCZOS\n2, 0.5, 50.", (2, 0.5, 50)),
    ],
)
def test_the_data_line_has_the_layout_of_its_eigensolver(card, expected):
    [own] = read(CORNER + eigen(card)).eigen_steps
    assert (own.modes, own.lowest, own.highest) == expected


@pytest.mark.parametrize(
    ("before", "card", "base"),
    [
        (PULL, "*FREQUENCY", None),
        (LARGE, "*FREQUENCY", "Step-1"),
        (PULL, "*BUCKLE", "Step-1"),
        (NUDGE, "*BUCKLE", None),
    ],
)
def test_the_base_state_is_that_of_abaqus(before, card, base):
    assert read(CORNER + before + eigen(f"{card}\n1")).eigen_steps[0].base == base


def test_a_buckling_step_keeps_its_loads_and_supports_to_itself():
    both = "".join(f"*BOUNDARY, LOAD CASE={number}\n2, 1\n" for number in (1, 2))
    _, hidden, last = read(
        CORNER + PULL + eigen(f"*BUCKLE\n1\n{both}*CLOAD\n2, 2, 4") + step()
    ).cases
    assert hidden.is_hidden and hidden.loads[1].tolist() == [0, 4] and hidden.supports.held[1, 0]
    assert last.loads[1].tolist() == [10, 0] and not last.supports.held[1, 0]


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        (LARGE + eigen("*FREQUENCY\n1"), "CalculiX leaves it out"),
        (PULL + eigen("*FREQUENCY\n1", ", PERTURBATION"), "CalculiX would count it"),
        (eigen("*FREQUENCY\n1", ", NLGEOM"), "NLGEOM does nothing"),
        (eigen("*FREQUENCY\n1\n*CLOAD\n2, 1, 1"), "loads do nothing"),
        (eigen("*FREQUENCY\n1"), "Abaqus lumps"),
        (eigen("*BUCKLE\n1, 0.01"), "read as an accuracy"),
        (driven("0, 0, 0.5, 1, 1, 0", options=", NLGEOM"), "could snap through"),
        (edited(LARGE, "*STATIC", "*STATIC, RIKS\n0.1, 1, , , 2."), "should stop is not used"),
    ],
)
def test_another_reading_gets_a_warning(steps, words):
    assert words in warnings(CORNER + steps)


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (made_of("*PLASTIC, HARDENING=KINEMATIC\n5, 0") + PULL, "only isotropic hardening"),
        (made_of("*PLASTIC, RATE=1\n5, 0") + PULL, "RATE"),
        (made_of("*PLASTIC\n5, 0.002") + PULL, "must start at 0"),
        (made_of("*PLASTIC\n5, 0, 20\n4, 0, 90") + PULL, "varies with temperature"),
        (made_of("*PLASTIC\n5, 0\n4, 1") + PULL, "softens"),
        (made_of("*PLASTIC") + PULL, "needs a data line"),
        (made_of("*NO TENSION\n*NO COMPRESSION") + PULL, "only one"),
        (made_of("*NO TENSION") + PULL + eigen("*FREQUENCY\n1"), "only if the step before"),
        (PLASTIC + NUDGE, "static PERTURBATION"),
        (CORNER + LARGE + NUDGE, "static PERTURBATION"),
        (PLASTIC + step("*LOAD CASE, NAME=A\n*END LOAD CASE"), "needs a linear step"),
        (CORNER + edited(LARGE, "*STATIC", "*STATIC, RIKS") + PULL, "last, general step"),
        (CORNER + eigen("*FREQUENCY"), "number of modes"),
        (CORNER + eigen("*FREQUENCY\n0"), "number of modes"),
        (CORNER + eigen("*FREQUENCY\n1, 9, 2"), "above the lowest"),
        (CORNER + eigen("*FREQUENCY\n1, , , 5"), "positive shift"),
        (CORNER + eigen("*FREQUENCY, RESIDUAL MODES\n1"), "RESIDUALMODES"),
        (CORNER + eigen("*BUCKLE\n1\n2, 1, 5."), "missing, or its *"),
        (CORNER + eigen("*BUCKLE\n1\n*BOUNDARY, LOAD CASE=2\n2, 1"), "what LOAD CASE=1 holds"),
        (CORNER + step("*BOUNDARY, LOAD CASE=2\n2, 1"), "only in a *BUCKLE step"),
        (
            CORNER + "*INITIAL CONDITIONS, TYPE=STRESS\n1, 50.\n" + eigen("*BUCKLE\n1"),
            "straight from an initial stress",
        ),
    ],
)
def test_what_cannot_be_done_right_is_refused_by_name(deck, words):
    assert words in refusal(deck)


def test_run_sends_a_riks_step_to_capacity():
    result = invoke("run", "-", stdin=CORNER + edited(LARGE, "*STATIC", "*STATIC, RIKS"))
    assert result.exit_code == 3 and "`trusssolve capacity`" in result.stderr


def test_so_does_its_conversion_to_yaml():
    [warning] = to_yaml(read(CORNER + edited(LARGE, "*STATIC", "*STATIC, RIKS"))).warnings
    assert "RIKS" in warning and "`trusssolve capacity`" in warning


def test_a_buckling_step_is_called_by_its_own_name():
    said = warnings(CORNER + eigen("*BUCKLE\n1\n*CLOAD\n2, 1, -1") + PULL)
    assert "from before the *BUCKLE step" in said and "PERTURBATION" not in said


def test_a_base_state_is_warned_of_once_and_no_sum_is_split():
    deck = CORNER + step("*CLOAD\n2, 1, 100", ", NLGEOM") + eigen("*FREQUENCY\n1")
    result = invoke("run", "-", stdin=deck)
    assert result.stderr.count("element 1 has a strain") == 1 and "M = 0" in result.stdout


@pytest.mark.parametrize(
    ("card", "warns"),
    [("", True), ("*BOUNDARY\n2, 2", False), ("*BOUNDARY, OP=NEW\n1, 1, 2\n3, 1, 2", False)],
)
def test_supports_that_end_with_an_eigenvalue_step_are_pointed_out(card, warns):
    deck = CORNER + "*STEP\n*FREQUENCY\n1\n*BOUNDARY\n2, 2\n*END STEP\n" + step(card)
    assert ("CalculiX would keep them" in warnings(deck)) == warns


@pytest.mark.parametrize("card", ["*DLOAD, FIXED\nBARS, BX, 1", "*CLOAD, FIXED\n2, 1, 5"])
def test_another_keywords_parameter_is_refused_and_not_acted_on(card):
    more = "*ELEMENT, TYPE=T2D2, ELSET=BARS\n3, 1, 3\n4, 1, 3\n"
    assert "the parameter 'FIXED'" in refusal(CORNER + more + step(card))
