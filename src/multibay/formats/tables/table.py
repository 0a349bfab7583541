"""A grid of text from a file, and the keys that say how to read it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

from multibay.formats import limits
from multibay.formats.numbers import DecimalMark
from multibay.support.errors import InputError

# A header is looked for in this many rows that are not empty, and a column is judged by as many.
HEAD_ROWS = 50
_TURNED_CELLS = 200_000


class Unrecognised(InputError):
    """A sheet is not of the kind asked for. Another sheet of the workbook may be."""


class Stored(str):
    """A number that a workbook stores as a number, so that its decimal mark is not in doubt."""

    __slots__ = ()


@dataclass(frozen=True)
class Source:
    """A table's file, with what the instance file says about it under `key`."""

    path: Path
    key: str | None = None
    written: str = ""  # the path as the instance file gives it
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: DecimalMark | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    shape: str | None = None
    symmetric: str | None = None
    missing_rows: str | None = None
    skip: tuple[str, ...] = ()
    volumes: "Source | None" = None
    # By separator, the decimal mark of the instance's other table: the same spreadsheet will have saved both.
    habits: Mapping[str | None, DecimalMark] = field(default_factory=dict)

    @property
    def most_rows(self) -> int:
        """Reading stops here. A list of departments that is this long is refused, whatever follows."""
        return 2 * limits.DEPARTMENTS if self.key in ("departments", "volumes") else limits.ROWS + 1

    def cure(self, setting: str, otherwise: str) -> str:
        """How to settle a doubt: by a key where the table belongs to an instance file, or else in the table."""
        if self.key is None:
            return f"{otherwise[0].upper()}{otherwise[1:]}."
        return f"In the instance file write `{self.key}: {{file: {self.written}, {setting}}}`, or {otherwise}."


@dataclass(slots=True)
class Row:
    number: int
    cells: list[str]

    def __getitem__(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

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

    def __str__(self) -> str:
        return str(self.source.path) + self._sheet_label()

    def _sheet_label(self) -> str:
        return f", sheet {self.sheet!r}" if self.sheet else ""

    def note(self, text: str) -> None:
        self.notes.append(f"{self.source.path.name}{self._sheet_label()}: {text}")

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


def column_letters(column: int) -> str:
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def listed(texts: Iterable[object], most: int = 6) -> str:
    shown = [repr(text) for text in texts]
    return ", ".join(shown[:most]) + (f" and {len(shown) - most} more" if len(shown) > most else "")
