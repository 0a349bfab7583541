"""The values of a rule, from the cells of one row."""

import re
from collections.abc import Mapping
from typing import Any

from multibay.formats import numbers
from multibay.formats.names import Names, folded
from multibay.formats.tables.amounts import Amounts
from multibay.formats.tables.assignment import side_in
from multibay.formats.tables.detection.meanings import METRES, length_unit
from multibay.formats.tables.header import Header
from multibay.formats.tables.table import Row
from multibay.formats.tables.vocabulary import terms

_BETWEEN_NAMES = (r"\s*;\s*", r"\s*[;,]\s*", r"\s*(?:[;,+&/]|\band\b|\bund\b)\s*", r"[;,\s]+")
_STRETCH = re.compile(r"\[?(\S+?),? ?(?:-|\u2013|\.\.|~|;| to | and | bis | ) ?(\S+?)\]?")
_LENGTHS = ("at", "distance", "min_width", "min_depth")
_OF_NAMES = ("together", "apart", "departments", "others")
_PLACEHOLDERS = {""} | terms(
    "none, no, n, false, n/a, na, n.a, nan, nil, null, nothing, not applicable, any, empty, blank, tbd, nein, kein,"
    "keine, keiner, k.a, entfällt, egal, non, aucun, aucune, néant, ninguno, ninguna, nessuno, geen, nee, brak, yok,"
    "нет, 없음, 无, なし"
)


class RuleCells:
    """`unit` is that of the floor, to which a column in another unit is converted."""

    def __init__(self, header: Header, columns: Mapping[str, list[int]], names: Names, unit: str | None) -> None:
        self._header, self._columns, self._names, self._unit = header, columns, names, unit
        self._amounts = Amounts(header.table)
        # No bay has its centre at 0. Sides that are numbered from 0 must be refused, so there a 0 is no blank.
        sides = [row[column] for column in columns.get("side", ()) for row in header.sample]
        is_sparse = "2" in sides or sides.count("0") > 2 * sides.count("1")
        self._zero_is_blank = (*_OF_NAMES, "tag", "min_width", "min_depth", "at", "between", *["side"] * is_sparse)

    def filled(self, row: Row, role: str) -> list[int]:
        return [column for column in self._columns.get(role, ()) if not self._is_empty(row[column], role)]

    def _is_empty(self, text: str, role: str) -> bool:
        """A price of `n/a` may mean that a department cannot move, so it is not passed over."""
        if numbers.is_blank(text):
            return True
        if role == "move_cost" or (role in _OF_NAMES and text in self._names):
            return False
        is_zero = role in self._zero_is_blank and self._amounts.value(text) == 0
        return is_zero or folded(text).strip("#()<>.?/ ") in _PLACEHOLDERS

    def split(self, text: str) -> list[str]:
        """At the plainest mark that leaves only known names, or else at commas."""
        text = text if text in self._names else text.strip("[] ")
        cuts = [[text], *([part for part in re.split(mark, text) if part] for mark in _BETWEEN_NAMES)]
        return next((parts for parts in cuts if all(part in self._names for part in parts)), cuts[2])

    def departments(self, row: Row, column: int, text: str | None = None) -> list[str]:
        cell, parts = self._header.table.cell(row, column), self.split(row[column] if text is None else text)
        return [member for part in parts for member in self._names.members(part, cell)]

    def values(self, row: Row) -> dict[str, Any]:
        """The side, the stretch and the lengths that the row gives, under the keys of a rule."""
        table = self._header.table
        found: dict[str, Any] = {role: self._length(row, c, role) for role in _LENGTHS for c in self.filled(row, role)}
        for column in self.filled(row, "side"):
            if row[column].lower() not in ("both", "any", "either"):
                found["side"] = side_in(table, row, column)
        for column in self.filled(row, "between"):
            if not (ends := _STRETCH.fullmatch(row[column])):
                raise table.cell(row, column).error(f"write a stretch as '20 to 60', not {row[column]!r}.")
            found["between"] = [
                self._length(row.with_cell(column, end), column, "the stretch") for end in ends.groups()
            ]
        ends_at = self.filled(row, "between_from") + self.filled(row, "between_to")
        if any(self._amounts.value(row[column]) != 0 for column in ends_at):
            if len(ends_at) != 2 or "between" in found:
                raise table.cell(row, ends_at[0]).error("a stretch needs one start and one end.")
            found["between"] = [self._length(row, column, "the stretch") for column in ends_at]
        return found

    def _length(self, row: Row, column: int, what: str) -> float:
        own, value = length_unit(self._header.row[column]), self._amounts.amount(row, column, what)
        return float(f"{value * METRES[own] / METRES[self._unit]:.12g}") if own and self._unit else value
