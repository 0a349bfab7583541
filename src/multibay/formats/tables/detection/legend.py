"""The key to a REL chart's letters, which may give them other weights than the usual ones."""

from collections.abc import Iterable

from multibay.formats import numbers
from multibay.formats.tables.question import Question
from multibay.formats.tables.ratings import WEIGHTS
from multibay.formats.tables.table import Row, Table

_MOST_ROWS = 300


def question_legend(sheets: Iterable[Table], chart: Table) -> None:
    for sheet in sheets:
        found: dict[str, tuple[Row, int, float]] = {}
        for row in sheet.rows if len(sheet.rows) < _MOST_ROWS else ():
            if entry := _entry(row):
                found[row[entry[0]]] = (row, *entry)
        weights = {letter: found[letter][2] for letter in WEIGHTS if letter in found}
        falling = [*weights.values()] == sorted({*weights.values()}, reverse=True)
        if len(weights) >= 4 and falling and min(weights.values()) >= 0 and {**WEIGHTS, **weights} != WEIGHTS:
            row, column, _ = next(iter(found.values()))
            raise Question(
                f"{sheet.cell(row, column)}: a key gives the closeness ratings figures. Are they the weights?",
                "ratings: {...}",
                [chart.source.with_keys(ratings=own) for own in (weights, WEIGHTS)],
            )


def _entry(row: Row) -> tuple[int, float] | None:
    """A letter that begins a run of cells, and a number among the next two."""
    for column in row.filled():
        if row[column] in WEIGHTS and not (column and row[column - 1]):
            values = (numbers.parse(text) for text in row.cells[column + 1 : column + 3])
            if (value := next((value for value in values if value is not None), None)) is not None:
                return column, value
    return None
