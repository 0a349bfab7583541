"""Tables as Markdown."""

import re
from collections.abc import Iterable

from multibay.report.grid import Cell, Grid
from multibay.support.wording import printable

_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def escape(text: str) -> str:
    """Text that no Markdown reader takes for markup, HTML, mathematics or the edge of a cell."""
    return re.sub(r"([\\`*_\[\]|$~])", r"\\\1", printable(text)).translate(_ENTITIES)


def document(title: str, lead: Iterable[str], grids: Iterable[Grid]) -> str:
    return "\n\n".join([f"# {escape(title)}", *map(escape, lead), *map(_table, grids)]) + "\n"


def _table(grid: Grid) -> str:
    firsts = {column.group: column for column in reversed(grid.columns) if column.group}
    titles = [escape(f"{c.group}: {c.title}" if firsts.get(c.group) is c else c.title) for c in grid.columns]
    body = [[_cell(cell) for cell in row] for row in grid.rows]
    widths = [max(3, *map(len, texts)) for texts in zip(titles, *body, strict=True)]
    shapes = list(zip(widths, (column.numeric for column in grid.columns), strict=True))
    rule = ["-" * (width - 1) + (":" if numeric else "-") for width, numeric in shapes]
    lines = [
        " | ".join(
            text.rjust(width) if numeric else text.ljust(width)
            for text, (width, numeric) in zip(row, shapes, strict=True)
        )
        for row in (titles, rule, *body)
    ]
    parts = [f"## {escape(grid.title)}", escape(grid.note), "\n".join(f"| {line} |" for line in lines)]
    return "\n\n".join(filter(None, parts))


def _cell(cell: Cell) -> str:
    return (f"**{escape(cell.text)}**" if cell.best else escape(cell.text)) + (r"\*" if cell.proven else "")
