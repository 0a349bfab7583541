"""The steps of a routing: their order, their departments, and the lots that skip or repeat them."""

from multibay.formats import numbers
from multibay.formats.names import Names, folded
from multibay.formats.tables.amounts import Amounts
from multibay.formats.tables.header import Header
from multibay.formats.tables.routes import Step
from multibay.formats.tables.table import Row
from multibay.support.errors import InputError


class StepReader:
    """With `details`, takes the header's columns for the step number, sampling and rework, where it has them."""

    def __init__(self, header: Header, names: Names, *, details: bool) -> None:
        self.table, self.names, self._header = header.table, names, header
        self._skipped = {folded(name) for name in self.table.source.skip}
        roles = ("rework_to", "rework_percent", "percent") if details else ()
        self._columns = {role: header.exactly(role) for role in roles}
        self._order = header.optional("step", header.fitting("step", self._counts)) if details else None
        if details and self._order is None:
            self.table.note("no column is headed as the step, so each product's steps run in the order of the rows.")
        shares = [column for role, column in self._columns.items() if role != "rework_to"]
        self._amounts = Amounts(self.table, (row[c] for row in self.table.rows[header.index + 1 :] for c in shares))
        if (column := self._columns.get("percent")) is not None:
            self._refuse_fractions(column)
            self.table.note(f"column {header.label(column)!r} is the percent of lots that visit a step.")

    def _counts(self, column: int) -> bool:
        timed = any(word in folded(self._header.row[column]) for word in ("time", "cost", "min", "hour"))
        return not timed and self._header.share(column, lambda text: _step_number(text) is not None) >= 0.5

    def _refuse_fractions(self, column: int) -> None:
        rows = [row for row in self.table.rows[self._header.index + 1 :] if not numbers.is_blank(row[column])]
        if rows and all(not row[column].endswith("%") and (self._amounts.value(row[column]) or 0) <= 1 for row in rows):
            raise self.table.cell(rows[0], column).error(
                f"{rows[0][column]} is ambiguous: a fraction or a percent? Write the column with a % sign, as in 50%."
            )

    def department(self, name: str, row: Row, column: int) -> int | None:
        if self._skipped and folded(name) in self._skipped:
            return None
        try:
            return self.names.index(name, self.table.cell(row, column))
        except InputError as error:
            if not name or folded(name) in self.names.withheld:
                raise
            cure = self.table.source.cure(f"skip: [{name}]", "delete the step")
            raise InputError(f"{error} Is it a wait, or work done outside? {cure}") from None

    def long_steps(self, rows: list[Row], column: int) -> list[Step]:
        # A product's own row, with its volume and no step, may stand above its steps.
        if len(rows) > 1 and not rows[0][column] and not rows[0][self._order]:
            rows = rows[1:]
        by_number = self._numbered(rows)
        places = {number: index for index, number in enumerate(by_number)}
        return [self._step(row, column, index, places) for index, row in enumerate(by_number.values())]

    def _numbered(self, rows: list[Row]) -> dict[float, Row]:
        if self._order is None:
            return dict(enumerate(rows, 1))
        by_number: dict[float, Row] = {}
        for row in rows:
            cell, number = self.table.cell(row, self._order), _step_number(row[self._order])
            if number is None:
                raise cell.error(f"the step must be a number, not {row[self._order]!r}.")
            if (first := by_number.setdefault(number, row)) is not row:
                raise cell.error(
                    f"step {row[self._order]} is repeated; it is in row {first.number} too. "
                    "Give an alternative route a product name and a volume of its own."
                )
        return dict(sorted(by_number.items()))

    def _step(self, row: Row, column: int, index: int, places: dict[float, int]) -> Step:
        department = self.department(row[column], row, column)
        share, rework = self._share(row, "percent", 1.0), self._share(row, "rework_percent", 0.0)
        if not rework:
            return Step(department, share)
        back_to = places.get(_step_number(row[self._columns["rework_to"]]) or 0.0)
        if back_to is None or back_to > index or rework == 1 or department is None:
            raise self.table.cell(row, self._columns["rework_percent"] or 0).error(
                "rework needs a percent below 100 at a department, and the number of this step or an earlier one "
                "in a column 'rework to'."
            )
        return Step(department, share, rework, back_to)

    def _share(self, row: Row, role: str, blank: float) -> float:
        column = self._columns[role]
        if column is None or numbers.is_blank(row[column]):
            return blank
        percent = self._amounts.number(row, column, "the percent", percent=True)
        if not 0 <= percent <= 100:
            raise self.table.cell(row, column).error(f"the percent must be from 0 to 100, not {row[column]}.")
        return percent / 100


def _step_number(text: str) -> float | None:
    """10, 0010, 10.5, or with a word before it: Op 10."""
    return numbers.parse(text.lower().lstrip("abcdefghijklmnopqrstuvwxyz#-_ ").replace(",", "."))
