import decimal

import pytest

from trusssolve.support.ranges import RangeError, values_in


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("400:475:25", ["400", "425", "450", "475"]),
        ("0.1:0.35:0.1", ["0.1", "0.2", "0.3"]),
        ("3 ft : 4 ft : 0.50 ft", ["3 ft", "3.5 ft", "4 ft"]),
        ("1:−1:-1kN", ["1 kN", "0 kN", "-1 kN"]),
        ("2e11:2.1e11:1e10", ["2e11", "2.1e11"]),
        ("11e-6:12e-6:1e-6/degC", ["1.1e-5 /degC", "1.2e-5 /degC"]),
        ("5:5:1", ["5"]),
        ("0, 2 kN, 3 kip", ["0", "2 kN", "3 kip"]),
    ],
)
def test_values_are_exact_decimals(text, values):
    with decimal.localcontext() as context:
        context.prec = 1
        assert list(values_in(text)) == values


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("400:600", "start:stop:step"),
        ("400:25:600", "leads away"),
        ("2:2.5:6", "past the stop"),
        ("1:2:0", "zero"),
        ("3 ft:4 ft:6 in", "one unit"),
        ("0:1e99:1e-99", "limit"),
        ("a:2:1", "'a' is not a number"),
        ("2, 3 kN", "2 has no unit"),
        ("2,,3", "blank"),
    ],
)
def test_a_faulty_range_says_how(text, words):
    with pytest.raises(RangeError, match=words):
        values_in(text)
