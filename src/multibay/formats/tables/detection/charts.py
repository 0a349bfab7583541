"""Describes a from-to chart, a REL chart, or a matrix that lacks labels."""

from collections.abc import Mapping

from multibay.formats import numbers
from multibay.formats.names import Names
from multibay.formats.tables.chart_labels import figure_columns, named_heads
from multibay.formats.tables.description import CellRange, Source, column_letters
from multibay.formats.tables.detection.number_style import Habits, decimal_mark
from multibay.formats.tables.header import Header, looks_numeric
from multibay.formats.tables.question import Question
from multibay.formats.tables.ratings import WEIGHTS, rating
from multibay.formats.tables.table import HEAD_ROWS, Row, Table
from multibay.formats.tables.vocabulary import is_total


def label_column(header: Header, names: Names) -> int | None:
    """The column of row names, if this header is that of a chart."""
    row = named_heads(header, [], names)
    left = [column for column in header.used[:3] if _holds_labels(header, column, names) and row[column] not in names]
    if not left:
        return _label_column_last(header, names)
    row = named_heads(header, left, names)
    inside = [column for column in row.filled() if column > left[-1]]
    if all(header.holds_names(column, names) and header.share(column, _is_rating) < 1 for column in inside):
        return None  # steps of routes stand where the flows would
    heads = [text for text in row.cells[left[-1] + 1 :] if text and not is_total(text)]
    known = sum(text in names for text in heads)
    amounts = sum(text not in names and numbers.is_number(text) for text in heads)  # a row of a list has one
    return left[-1] if heads and 2 * known >= len(heads) and known > amounts else None


def _holds_labels(header: Header, column: int, names: Names) -> bool:
    """A key to the letters may follow a small chart, and outnumber its rows."""
    first = [row[column] for row in header.sample[:4]]
    return header.share(column, names.__contains__) >= 0.5 or (
        len({*first}) == 4 and all(text in names and not numbers.is_number(text) for text in first)
    )


def _label_column_last(header: Header, names: Names) -> int | None:
    """The names of the rows stand to the right of the figures."""
    *columns, last = header.used
    if len(columns) < 2 or header.row[last] in names or not all(header.row[column] in names for column in columns):
        return None
    labels = [row[last] for row in header.sample]
    entries = all(_is_entry(row[column]) for row in header.sample[:9] for column in columns[:HEAD_ROWS])
    return last if entries and len({*labels}) == len(labels) > 1 and header.holds_names(last, names) else None


def _is_rating(text: str) -> bool:
    return rating(text) is not None


def describe_chart(header: Header, names: Names, habits: Habits) -> Source:
    labels = header.column("from") if "from" in header.table.source.columns else label_column(header, names)
    labels = header.used[0] if labels is None else labels
    figures = figure_columns(header, labels)
    ratings = _ratings(header, figures.start, figures.stop)
    decimal = None if ratings else decimal_mark(header, figures, "a flow", habits)
    described = header.description({}, shape="chart", decimal=decimal, ratings=ratings)
    return described.with_keys(columns={"from": f"column {column_letters(labels)}"})


def _ratings(header: Header, left: int, end: int | None = None) -> Mapping[str, float]:
    """The weights, if the cells are letters. An x may cross out a cell, and an O may be a slip for 0."""
    cells = [text for row in header.sample for text in row.cells[left:end][:HEAD_ROWS] if not numbers.is_blank(text)]
    letters = [letter for text in cells if (letter := rating(text)) not in (None, "X")]
    figures = sum(map(looks_numeric, cells))
    is_rated = len(letters) >= 0.3 * len(cells) and len({*letters}) > bool(figures)
    return {**WEIGHTS, **header.table.source.ratings} if is_rated else {}


def describe_matrix(table: Table, names: Names, habits: Habits) -> Source | None:
    """A square with a row and a column for each department, and names along one edge at most."""
    source, size = table.source, len(table.source.order) or names.size
    rows = _without_titles(table.rows, size)
    if source.shape != "matrix":
        if (found := _square(rows, names, size)) is None:
            return None
        rows, left, order = found
        _question_labels(table, rows, left, names)
    else:
        left, order = source.range.left if source.range else 0, list(source.order)
    header = Header(table, table.rows.index(rows[0]) - 1)
    cells = CellRange(rows[0].number, left, *(source.range[2:] if source.range else ()))
    ratings = _ratings(header, left)
    decimal = None if ratings else decimal_mark(header, slice(left, None), "a flow", habits)
    return source.with_keys(
        shape="matrix", range=cells, header=False, order=tuple(order), decimal=decimal, ratings=ratings
    )


def _without_titles(rows: list[Row], size: int) -> list[Row]:
    while len(rows) > size and len(rows[0].filled()) == 1 and not _is_entry(rows[0][rows[0].filled()[0]]):
        rows = rows[1:]
    while len(rows) > size and len(rows[-1].filled()) == 1 and not _is_entry(rows[-1][rows[-1].filled()[0]]):
        rows = rows[:-1]
    is_counted = len(rows) == size + 1 and [text for text in rows[0].cells if text] == [str(size)]
    return rows[1:] if is_counted and len(rows[1].filled()) == size else rows


def _is_entry(text: str) -> bool:
    return numbers.is_blank(text) or looks_numeric(text) or _is_rating(text)


def _square(rows: list[Row], names: Names, size: int) -> tuple[list[Row], int, list[str]] | None:
    if size < 2 or len(rows) not in (size, size + 1):
        return None
    sample = [*rows[:HEAD_ROWS], rows[-1]]
    right = max(row.filled()[-1] for row in sample)
    first = min(row.filled()[0] for row in sample)
    left = right + 1 - size
    body = rows[-size:]
    if (
        left < 0
        or first not in (left - 1, left, left + 1)
        or not all(all(map(_is_entry, row.cells[left:])) for row in body[:9])
    ):
        return None
    top = rows[0].cells[left : right + 1] if len(rows) > size else []
    side = [row[left - 1] for row in body] if first < left else []
    edges = [edge for edge in (top, side) if edge]
    named = [edge for edge in edges if len({names.find(text) for text in edge} - {None}) == size]
    counted = [edge for edge in edges if edge not in named and _counts(edge)]
    if len(named) > 1 or len(named) + len(counted) < len(edges):
        return None
    diagonal = [row[left + place] for place, row in enumerate(body)]
    is_hollow = all(not numbers.parse(text.replace(",", ".")) and rating(text) in (None, "X") for text in diagonal)
    is_list = size < 5 and all(text in names for row in body for text in row.cells[first : first + 2])
    is_numbered = any(numbers.is_number(name) for name in names.names)
    if (not is_hollow and (is_numbered or is_list)) or (named and counted and top in counted):
        return None
    return body, left, [str(text) for text in named[0]] if named else []


def _counts(edge: list[str]) -> bool:
    return any(edge == [str(start + place) for place in range(len(edge))] for start in (0, 1))


def _question_labels(table: Table, rows: list[Row], left: int, names: Names) -> None:
    """Where departments are numbered, the first row and column of a matrix can be the labels of a smaller chart."""
    top, side = rows[0].cells[left + 1 :], [row[left] for row in rows[1:]]
    ends = [[names.find(text) for text in edge if text] for edge in (top, side)]
    if any(None in edge or len({*edge}) < len(rows) - 1 for edge in ends):
        return
    if not any(
        numbers.parse(row[left + 1 + ends[0].index(end)])
        for row, end in zip(rows[1:], ends[1], strict=True)
        if end in ends[0]
    ):
        raise Question(
            f"{table.cell(rows[0], left)}: the first row and column could be labels of departments, or flows.",
            "shape: ...",
            [table.source.with_keys(shape=shape) for shape in ("chart", "matrix")],
        )
