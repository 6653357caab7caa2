"""Set a document as one HTML page that needs nothing else: no script, font or network."""

import base64
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path

import numpy as np

from trusssolve.support.extras import has_extra
from trusssolve.support.wording import printable
from trusssolve.typeset.document import (
    Block,
    Equations,
    Figure,
    Formula,
    Heading,
    Lines,
    Matrix,
    Message,
    Notated,
    Paragraph,
    Sketch,
    Symbol,
    with_code,
)
from trusssolve.typeset.numbers import rounded
from trusssolve.typeset.table import Table
from trusssolve.typeset.text import formula_text

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_SIGNS = {"x": "×", "-": "−", "sum": "Σ"}
_MOST_SKETCHES = 36
_MARKED = {"tension", "compression", "failed", "passed"}


def render_html(blocks: Iterable[Block | Figure], digits: int) -> str:
    blocks = list(_with_sketches_drawn(blocks, digits))
    title = next(block.text for block in blocks if isinstance(block, Heading))
    chapters = [
        (at, block.text)
        for at, block in enumerate(blocks)
        if isinstance(block, Heading) and block.level == 2
    ]
    body = _set(blocks, digits)
    links = "".join(
        f'<a href="#part-{at}">{_text(text.partition(" = ")[0])}</a>' for at, text in chapters
    )
    if len(chapters) > 1:
        body.insert(chapters[0][0], f"<nav>{links}</nav>")
    return html_page(title, body)


def html_body(blocks: Iterable[Block | Figure], digits: int) -> list[str]:
    return _set(_with_sketches_drawn(blocks, digits), digits)


def html_page(title: str, body: Iterable[str], more_style: str = "") -> str:
    """`body` is HTML already."""
    style = Path(__file__).with_name("page.css").read_text("utf-8") + more_style
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f"<title>{_text(title)}</title>\n<style>\n{style}</style>\n</head>\n<body>\n"
        + "\n".join(body)
        + "\n</body>\n</html>\n"
    )


def html_fragment(blocks: Iterable[Block | Figure], digits: int) -> str:
    """For a page that has its own style, and that must not take users' dollar signs for math."""
    lowered = (
        block._replace(level=block.level + 2) if isinstance(block, Heading) else block
        for block in blocks
    )
    body = "\n".join(_set(lowered, digits))
    return f'<div class="tex2jax_ignore mathjax_ignore">\n{body}\n</div>'


def _with_sketches_drawn(blocks: Iterable[Block | Figure], digits: int) -> Iterator[Block | Figure]:
    """As many as keep a page light, with one sentence where the rest begin."""
    blocks, most = list(blocks), _MOST_SKETCHES
    why = f"Only {most} diagrams are drawn; `trusssolve plot --view free-body` draws any other."
    if any(isinstance(block, Sketch) for block in blocks) and not has_extra("plot"):
        most, why = 0, "The diagrams need matplotlib: `pip install matplotlib`."
    count = 0
    for block in blocks:
        if not isinstance(block, Sketch):
            yield block
        elif (count := count + 1) <= most:
            yield block.draw(digits)
        elif count == most + 1:
            yield Paragraph(Message(why))


def _text(text: str) -> str:
    if isinstance(text, Notated):
        return "".join(_text(own) if isinstance(own, str) else _symbol(own) for own in text.parts)
    return escape(printable(text))


def _symbol(symbol: Symbol) -> str:
    below = f"<sub>{_text(symbol.subscript)}</sub>" if symbol.subscript else ""
    return f"<var>{symbol.letter}</var>{below}{'<sup>T</sup>' if symbol.transposed else ''}"


def _prose(text: str) -> str:
    if isinstance(text, Notated):
        return _text(text)
    return with_code(text, _text, lambda code: f"<code>{_text(code)}</code>")


def _set(blocks: Iterable[Block | Figure], digits: int) -> list[str]:
    return [_block(block, at, digits) for at, block in enumerate(blocks)]


def _block(block: Block | Figure, at: int, digits: int) -> str:
    match block:
        case Heading(text, level):
            return f'<h{level} id="part-{at}">{_text(text)}</h{level}>'
        case Paragraph(text):
            return f"<p>{_prose(text)}</p>"
        case Lines(items):
            return f"<ul>{''.join(f'<li>{_prose(item)}</li>' for item in items)}</ul>"
        case Equations(equations):
            return "".join(
                f'<p class="formula">{_text(words)} {_formula(formula, digits)}</p>'
                for words, formula in equations
            )
        case Table():
            return _table(block, digits)
        case Matrix():
            return _matrix(block, digits)
        case Sketch(draw):
            return _block(draw(digits), at, digits)
        case Figure(svg, description):
            # As an image, the figure's text can never become part of the page.
            return (
                f'<figure><img alt="{_text(description)}" '
                f'src="data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"></figure>'
            )


def _formula(formula: Formula, digits: int) -> str:
    words = []
    for part in formula:
        if isinstance(part, Symbol):
            words.append(_symbol(part))
        else:
            words.append(
                _text(_SIGNS.get(part, part) if isinstance(part, str) else rounded(part, digits))
            )
    text = " ".join(filter(None, words)).replace("( ", "(").replace(" )", ")")
    return text.replace(" ,", ",&ensp;")


def _table(table: Table, digits: int) -> str:
    head, columns, widths = [], [], []
    for name, values, unit in table.columns:
        kind = ' class="number"' if isinstance(values, np.ndarray) else ""
        head.append(f"<th{kind}>{_text(name)}<small>{_text(unit)}</small></th>")
        if isinstance(values, np.ndarray):
            texts = _aligned([rounded(value, digits) for value in values])
            marks = [kind] * len(texts)
        else:
            marked = _MARKED if name in ("state", "status") else ()
            texts, marks = values, [f' class="{text}"' * (text in marked) for text in values]
        widths.append(max(map(len, [name, unit, *texts])))
        cells = zip(marks, texts, strict=True)
        columns.append([f"<td{mark}>{_text(text)}</td>" for mark, text in cells])
    rows = "\n".join(f"<tr>{''.join(row)}</tr>" for row in zip(*columns, strict=True))
    return (
        f'<div class="wide" style="--width: {_width(widths)}"><table>\n'
        f"<thead><tr>{''.join(head)}</tr></thead>\n<tbody>\n{rows}\n</tbody></table></div>"
    )


def _width(columns: Iterable[int]) -> int:
    """In characters, with each column's padding. The style shrinks a wide table's type by it."""
    return sum(width + 2 for width in columns)


def _aligned(numbers: Sequence[str]) -> list[str]:
    """Pad with spaces as wide as a digit and as a point, so that the points line up."""
    decimals = [len(text.partition(".")[2]) for text in numbers]
    most = max(decimals, default=0)
    return [
        text + ("\u2008" if most > 0 == own else "") + "\u2007" * (most - own)
        for text, own in zip(numbers, decimals, strict=True)
    ]


def _matrix(matrix: Matrix, digits: int) -> str:
    rows = ["".join(f"<th>{_text(label)}</th>" for label in ["", *matrix.columns])]
    texts = [[rounded(value, digits) for value in row] for row in matrix.values]
    for label, row in zip(matrix.rows, texts, strict=True):
        cells = "".join(f"<td>{_text(text)}</td>" for text in row)
        rows.append(f"<th>{_text(label)}</th>{cells}")
    columns = [
        [formula_text(matrix.lead, digits)],
        matrix.rows,
        *zip(matrix.columns, *texts, strict=True),
    ]
    width = _width(max(map(len, own), default=0) for own in columns)
    return (
        f'<div class="wide matrix" style="--columns: {len(columns)}; --width: {width}">'
        f"<span>{_formula(matrix.lead, digits)}</span>"
        f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table></div>"
    )
