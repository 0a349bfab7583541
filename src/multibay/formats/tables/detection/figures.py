"""What the columns of numbers show: their sums, and which of them is the sum or the product of others."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations

from multibay.formats import numbers
from multibay.formats.tables.header import Header, without_unit
from multibay.formats.tables.named_values import TIMES
from multibay.formats.tables.table import Row, Stored
from multibay.formats.tables.vocabulary import may_be_total

_ROWS = 30  # on which a relation is tested
_MOST_COLUMNS, _MOST_MIXED = 40, 8


class Figures:
    """The numbers of some columns, read leniently, on the rows that are no totals. A blank is 0."""

    def __init__(self, header: Header, columns: Iterable[int], rows: list[Row] | None = None) -> None:
        self.columns = list(columns)[:_MOST_COLUMNS]
        self._decimal = header.table.source.decimal or ("," if header.table.separator == ";" else ".")
        rows = [row for row in rows or header.sample if not any(may_be_total(text) for text in row.cells[:3] if text)]
        rows = [row for row in rows if any(self._value(row[column]) for column in self.columns)]
        self.values = {column: [self._value(row[column]) for row in rows] for column in self.columns}
        if len(rows) > 3 and any(own[-1] and _near(own[-1], sum(own[:-1])) for own in self.values.values()):
            self.values = {column: own[:-1] for column, own in self.values.items()}

    def _value(self, text: str) -> float:
        if TIMES.search(text):
            return math.prod(map(self._value, TIMES.split(text.removesuffix("m").strip())[:2]))
        bare = without_unit(text)[0]
        first = numbers.parse(bare, "." if isinstance(text, Stored) else self._decimal)
        value = first or numbers.parse(bare, ".") or numbers.parse(bare, ",") or 0.0
        return value if abs(value) < 1e40 else 0.0

    def total(self, *factors: int) -> float:
        """The sum of a column, or of the product of several."""
        return sum(map(math.prod, zip(*(self.values[column] for column in factors), strict=True)))

    def are_counts(self, column: int, most: int = 200) -> bool:
        """Whole numbers from 1 that are not all 1, and do not number the rows."""
        own = self.values[column]
        return (
            all(1 <= value <= most and value.is_integer() for value in own)
            and {*own} > set()
            and max(own) > 1
            and not self.numbers_rows(column)
        )

    def numbers_rows(self, column: int) -> bool:
        own = self.values[column]
        return len(own) > 2 and own == list(range(1, len(own) + 1))

    def small_numbers(self, *taken: int) -> list[int]:
        """Beside the size of one machine, any column of small whole numbers may count them, whatever its header."""
        others = {column: own for column, own in self.values.items() if column not in taken}
        return [c for c, own in others.items() if 1 < max(own, default=0) <= 200 and all(v.is_integer() for v in own)]

    def are_serials(self, column: int) -> bool:
        """Rising whole numbers of one length, such as those of orders."""
        own = self.values[column]
        rising = len(own) > 2 and own == sorted({*own}) and all(value.is_integer() for value in own)
        return rising and (own[-1] - own[0] == len(own) - 1 or (own[0] >= 1000 and own[-1] < 1.1 * own[0]))

    def parts_of(self, total: int) -> tuple[int, ...]:
        """The columns that add up to this one, if any do."""
        whole = self.total(total)
        smaller = [column for column in self.columns if column != total and 0 < self.total(column) < whole]
        return next((parts for parts in _selections(smaller) if self._holds(total, parts, math.fsum)), ())

    def factors_of(self, total: int) -> tuple[int, ...]:
        """The columns whose product this one is, if any."""
        others = [column for column in self.columns[:12] if column != total and {*self.values[column]} - {0, 1}]
        sets = (factors for size in (2, 3) for factors in combinations(others, size))
        return next((factors for factors in sets if self._holds(total, factors, math.prod)), ())

    def is_quotient(self, quotient: int, dividend: int, divisor: int) -> bool:
        """Exactly, or rounded to whole loads."""
        rows = list(zip(*(self.values[column] for column in (quotient, dividend, divisor)), strict=True))
        return len(rows) > 1 and all(size > 0 and abs(own - pieces / size) < 1 for own, pieces, size in rows)

    def ratio(self, one: int, other: int) -> float | None:
        """The factor that turns `other` into `one` on every row."""
        factor = self.total(one) / (self.total(other) or math.inf)
        return factor if factor and self._holds(one, (other,), lambda values: factor * values[0]) else None

    def _holds(self, total: int, others: tuple[int, ...], combine: Callable[[list[float]], float]) -> bool:
        """On every row, but for one in six that may have been overwritten."""
        stated = self.values[total][:_ROWS]
        misses = len(stated) // 6
        for index, value in enumerate(stated):
            misses -= not _near(value, combine([self.values[column][index] for column in others]))
            if misses < 0:
                return False
        return len(stated) > 1


def _selections(columns: list[int]) -> Iterator[tuple[int, ...]]:
    """Of a few columns any, and of many only neighbours. The widest come first."""
    for size in range(len(columns), 1, -1):
        if len(columns) <= _MOST_MIXED:
            yield from combinations(columns, size)
        else:
            yield from (tuple(columns[start : start + size]) for start in range(len(columns) - size + 1))


def _near(stated: float, value: float) -> bool:
    """Allowing for figures that are shown rounded."""
    return math.isclose(stated, value, rel_tol=0.002, abs_tol=0.5 if stated >= 20 and stated.is_integer() else 0.05)
