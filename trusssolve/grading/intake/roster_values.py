"""A roster's values as spreadsheets write them: `2,5 kN`, `1 200` or `1,200.5`.

A cell may also be an expression, whose commas are left alone.
"""

import re


def could_be_read_two_ways(cell: str, delimiter: str | None) -> bool:
    """As 1,500 could. A sheet with semicolons comes from where it is 1.500 that is in doubt."""
    mark = "." if delimiter == ";" else ","
    pattern = rf"[-+−]?[1-9]\d{{0,2}}\{mark}\d{{3}}(?![\deE.,])\D*\d?"
    return bool(re.fullmatch(pattern, _without_gaps(cell)))


def with_decimal_point(cell: str) -> str:
    """And with no mark between its thousands."""
    text = _without_gaps(cell)
    is_number = re.fullmatch(r"[-+−]?[\d.,]+([eE][-+]?\d+)?\s*[^\d.,]*\d?", text)
    if not is_number or not (marks := re.findall(r"(?<=\d)[.,](?=\d)", text)):
        return text
    thousands = rf"[-+−]?\d{{1,3}}(\{marks[0]}\d{{3}})+(?![\d\{marks[0]}])"
    if len(marks) > 1 and re.match(thousands, text):
        text = text.replace(marks[0], "")
    return text.replace(",", ".")


def _without_gaps(cell: str) -> str:
    return re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", cell.lstrip("'"))
