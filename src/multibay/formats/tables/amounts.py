"""The numbers of a table, all read with the one decimal mark that its description gives."""

import math
from collections.abc import Iterable, Sequence

from multibay.formats import numbers
from multibay.formats.tables.table import Row, Stored, Table


class Amounts:
    """Reads cells as numbers, each of which may end in `unit`."""

    def __init__(self, table: Table, unit: str = "") -> None:
        self._table, self._unit = table, unit
        self._known: dict[str, float] = {}

    def _bare(self, text: str) -> str:
        return text.removesuffix(self._unit).removesuffix("%").rstrip()

    def size(self, row: Row, column: int, what: str) -> float:
        return numbers.in_range(self.number(row, column, what), self._table.cell(row, column), what)

    def amount(self, row: Row, column: int, what: str) -> float:
        """A number of 0 or more, where a blank or a dash is 0."""
        text = row[column]
        if type(text) is str and text in self._known:
            return self._known[text]
        value = 0.0 if numbers.is_blank(text) else self.number(row, column, what)
        numbers.in_range(value, self._table.cell(row, column), what, zero=True)
        if type(text) is str:
            self._known[text] = value
        return value

    def loads(self, row: Row, column: int | None, pieces: float) -> float:
        """The loads that carry so many pieces, where a column gives the pieces in one."""
        return pieces if column is None or not pieces else pieces / self.size(row, column, "the number in one load")

    def total(self, row: Row, columns: Sequence[int], what: str) -> float:
        return sum(self.amount(row, column, what) for column in columns)

    def number(self, row: Row, column: int, what: str, *, percent: bool = False) -> float:
        text = row[column]
        value = self.value(text) if percent or not text.endswith("%") else None
        if value is None:
            raise self._table.cell(row, column).error(self._complaint(text, what))
        return value

    def value(self, text: str) -> float | None:
        bare = self._bare(text)
        if isinstance(text, Stored):
            return float(bare)
        if self._table.source.decimal or numbers.is_ambiguous(bare):
            # No key can settle a layout's table, but there the checker would catch a width that is 1,000 times off.
            mark = self._table.source.decimal or (None if self._table.source.key else "," if "," in bare else ".")
            return numbers.parse(bare, mark) if mark else None
        return point if (point := numbers.parse(bare, ".")) is not None else numbers.parse(bare, ",")

    def _complaint(self, text: str, what: str) -> str:
        source, bare = self._table.source, self._bare(text)
        if numbers.is_blank(text):
            return f"{what} is missing."
        if text.startswith("="):
            return f"{what} is a formula with no saved value, {text}. Open the file in a spreadsheet and save it."
        if text.endswith("%") or not numbers.is_number(bare):
            return f"{what} must be a finite number, not {text[:60]!r}."
        if source.decimal:
            return f"{what} is {text}, which is no number with `decimal: {source.decimal!r}`."
        return f"{what} is {text}, which is ambiguous. {source.cure('drop its thousands separator', decimal='.')}"


def is_sum(total: float | None, parts: Iterable[float]) -> bool:
    """Whether a figure is the sum of others, allowing for each being shown rounded."""
    return total is not None and math.isclose(total, math.fsum(parts), rel_tol=0.005)
