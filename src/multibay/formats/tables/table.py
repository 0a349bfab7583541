"""A grid of text from a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import dropwhile
from typing import NamedTuple

from multibay.formats.tables.description import CellRange, column_letters
from multibay.formats.tables.description import Source as Source
from multibay.support.errors import InputError

# A header is looked for in this many rows that are not empty, and a column is judged by as many.
HEAD_ROWS = 50
_TURNED_CELLS = 200_000


class Unrecognised(InputError):
    """A sheet is not of the kind asked for. Another sheet of the workbook may be."""


class Stored(str):
    """A number that a workbook stores as a number, so that its decimal mark is not in doubt."""

    __slots__ = ()


@dataclass(slots=True)
class Row:
    number: int
    cells: list[str]

    def __getitem__(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def with_cell(self, column: int, text: str) -> "Row":
        """Rows are shared by every reading of a file, so none is changed in place."""
        cells = self.cells + [""] * (column + 1 - len(self.cells))
        cells[column] = text
        return Row(self.number, cells)

    def filled(self) -> list[int]:
        return [column for column, text in enumerate(self.cells) if text]


@dataclass
class Table:
    """The rows that are not empty. `notes` gather what a reader wants the user to know."""

    source: Source
    rows: list[Row]
    sheet: str | None = None
    separator: str | None = None
    ends_mid_line: bool = False
    is_turned: bool = False  # its rows are the file's columns
    notes: list[str] = field(default_factory=list)
    above: list[Row] = field(default_factory=list)  # the titles that a range leaves out
    beyond: list[Row] = field(default_factory=list)  # the rest of the table, if a range ends before it does
    origin: str = ""  # the same for one table of a file, however it is described

    def __str__(self) -> str:
        return str(self.source.path) + self._sheet_label()

    def _sheet_label(self) -> str:
        return f", sheet {self.sheet!r}" if self.sheet else ""

    def note(self, text: str) -> None:
        self.notes.append(f"{self.source.path.name}{self._sheet_label()}: {text}")

    def described_by(self, source: Source) -> "Table":
        return replace(self, source=source)

    def extent(self, rows: list[Row]) -> CellRange:
        """The cells that some of its rows take in the file."""
        left = min(next(c for c, text in enumerate(row.cells) if text) for row in rows)
        right = max(next(c for c in range(len(row.cells) - 1, -1, -1) if row.cells[c]) for row in rows)
        if self.is_turned:
            return CellRange(left + 1, rows[0].number - 1, right + 1, rows[-1].number - 1)
        return CellRange(rows[0].number, left, rows[-1].number, right)

    def cell(self, row: Row, column: int) -> "Cell":
        return Cell(self, row, column)

    def turned(self) -> "Table | None":
        """The table below its titles, with rows for columns, unless it is larger than any that is written that way."""
        rows = {row.number: row for row in dropwhile(lambda row: len(row.filled()) < 2, self.rows)}
        height, width = max(rows, default=0), max((len(row.cells) for row in rows.values()), default=0)
        if not 0 < height * width <= _TURNED_CELLS:
            return None
        columns = [Row(c + 1, [rows[n][c] if n in rows else "" for n in range(1, height + 1)]) for c in range(width)]
        return replace(self, rows=[row for row in columns if row.filled()], is_turned=True)


class Cell(NamedTuple):
    """A place in a table. It is put into words only when a message needs it."""

    table: Table
    row: Row
    column: int

    def __str__(self) -> str:
        number, column = self.row.number, self.column
        if self.table.is_turned:
            number, column = column + 1, number - 1
        line = "" if self.table.sheet else f", line {number}"
        return f"{self.table}{line}, cell {column_letters(column)}{number}"

    def error(self, message: str) -> InputError:
        return InputError(f"{self}: {message}")


def listed(texts: Iterable[object], most: int = 6) -> str:
    shown = [repr(text) for text in texts]
    return ", ".join(shown[:most]) + (f" and {len(shown) - most} more" if len(shown) > most else "")
