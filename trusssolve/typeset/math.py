"""Formulas and matrices in TeX's notation, for LaTeX and for Markdown."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from trusssolve.support.wording import printable
from trusssolve.typeset.document import LONG_EXPRESSION, Formula, Matrix, Symbol
from trusssolve.typeset.numbers import rounded
from trusssolve.typeset.text import formula_text, in_blocks

_OPERATORS = {"x": r"\times", "sum": r"\sum", ",": r",\quad", "alpha": r"\alpha "}
_OPERATORS |= {sign: sign for sign in "=+-/()"}
# Outside \text, these mean the same to LaTeX, MathJax and KaTeX, and nothing to Markdown or HTML.
_SPECIAL = {
    "\\": r"\backslash", "{": r"\lbrace", "}": r"\rbrace", "[": r"\lbrack", "]": r"\rbrack",
    "<": r"\lt", ">": r"\gt", "|": r"\vert", "*": r"\ast", "~": r"\sim", "^": r"\wedge",
    "`": r"\prime", "_": r"\_", "#": r"\#", "%": r"\%", "&": r"\&", "$": r"\$",
}  # fmt: skip
_PAGE_CHARACTERS, _PAGE_ROWS = 88, 36


def typesettable(text: str) -> str:
    """pdfLaTeX has only Western letters, so any other character is shown by its code."""
    return re.sub(r"[^ -~À-ÖØ-öø-ÿ]", lambda found: f"(U+{ord(found[0]):04X})", printable(text))


def text_math(text: str, *, for_web: bool) -> str:
    pieces = re.split(
        r"([\\{}\[\]<>|*~^`_#%&$])", printable(text) if for_web else typesettable(text)
    )
    return "".join(
        f"{{{_SPECIAL[piece]}}}" if piece in _SPECIAL else rf"\text{{{piece}}}"
        for piece in pieces
        if piece
    )


def value_math(value: Any, digits: int, *, for_web: bool) -> str:
    if not hasattr(value, "free_symbols"):
        mantissa, _, exponent = rounded(value, digits).partition("e")
        return rf"{mantissa}\times 10^{{{int(exponent)}}}" if exponent else mantissa
    if not for_web and len(text := str(value)) > 2 * LONG_EXPRESSION:  # TeX cannot break a fraction
        terms = text.replace("**", "^").replace("*", " ").split(" + ")
        return "+".join(
            "-".join(text_math(part, for_web=False) for part in term.split(" - ")) for term in terms
        )
    import sympy

    odd = [
        symbol
        for symbol in value.free_symbols
        if not re.fullmatch(r"[A-Za-z]+(_?[A-Za-z0-9]+)?", symbol.name)
    ]
    return str(
        sympy.latex(
            value, symbol_names={symbol: text_math(symbol.name, for_web=for_web) for symbol in odd}
        )
    )


def formula_math(formula: Formula, digits: int, *, for_web: bool) -> str:
    words = []
    for part in formula:
        if isinstance(part, Symbol):
            below = f"_{{{text_math(part.subscript, for_web=for_web)}}}" if part.subscript else ""
            words.append(part.letter + below + (r"^{\mathsf{T}}" if part.transposed else ""))
        elif not isinstance(part, str):
            words.append(value_math(part, digits, for_web=for_web))
        elif part:
            words.append(_OPERATORS.get(part) or _words_math(part, for_web=for_web))
    return " ".join(words)


def _words_math(words: str, *, for_web: bool) -> str:
    """A power at the end is raised, as in mm^2."""
    found = re.fullmatch(r"(.*\w)\^(\d)", words)
    base, power = (found[1], f"^{{{found[2]}}}") if found else (words, "")
    return text_math(f" {base}", for_web=for_web) + power


def matrix_math(matrix: Matrix, digits: int, *, for_web: bool) -> Iterator[str]:
    """One display for each block of the matrix that fits a page."""
    lead = formula_math(matrix.lead, digits, for_web=for_web)
    is_exact = matrix.values.dtype == object
    sizes = np.array([[len(rounded(value, digits)) for value in row] for row in matrix.values])
    widths = (
        np.maximum(sizes.max(axis=0) * (0.7 if is_exact else 1), list(map(len, matrix.columns))) + 2
    )
    room = _PAGE_CHARACTERS - len(formula_text(matrix.lead, digits))
    cells = [["", *(text_math(label, for_web=for_web) for label in matrix.columns)]]
    for label, row in zip(matrix.rows, matrix.values, strict=True):
        values = (value_math(value, digits, for_web=for_web) for value in row)
        cells.append([text_math(label, for_web=for_web), *values])
    for chosen in in_blocks([max(map(len, matrix.rows)) + 2, *widths], room):
        head, *body = (" & ".join(own[at] for at in (0, *chosen)) for own in cells)
        for first in range(0, len(body), _PAGE_ROWS):
            rows = " \\\\\n".join(body[first : first + _PAGE_ROWS])
            yield (
                f"{lead} \\begin{{array}}{{r|{'r' * len(chosen)}}}\n{head} \\\\ \\hline\n{rows}\n"
                f"\\end{{array}}"
            )
            lead = r"\cdots\quad"
