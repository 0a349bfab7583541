"""The steps of a routing: their order, their departments, and the lots that skip or repeat them."""

import re
from collections.abc import Iterator

from multibay.formats import numbers
from multibay.formats.names import Names, folded
from multibay.formats.tables.alternatives import alternatives
from multibay.formats.tables.amounts import Amounts
from multibay.formats.tables.header import Header
from multibay.formats.tables.question import Question
from multibay.formats.tables.route_text import ARROW, split_route
from multibay.formats.tables.routes import Step
from multibay.formats.tables.table import Cell, Row
from multibay.support.errors import InputError, suggestion


class StepReader:
    """Takes the described columns for the step number, sampling and rework."""

    def __init__(self, header: Header, names: Names) -> None:
        self.table, self.names, self._header = header.table, names, header
        self._skipped = {folded(name) for name in self.table.source.skip}
        self._columns = {role: header.column(role) for role in ("rework_to", "rework_percent", "percent")}
        self.order = header.column("step")
        self._amounts = Amounts(self.table)
        if (column := self._columns["percent"]) is not None:
            self._refuse_fractions(column)
            self.table.note(f"column {header.label(column)!r} is the percent of lots that visit a step.")

    def _refuse_fractions(self, column: int) -> None:
        rows = [row for row in self.table.rows[self._header.index + 1 :] if not numbers.is_blank(row[column])]
        if rows and all(not row[column].endswith("%") and (self._amounts.value(row[column]) or 0) <= 1 for row in rows):
            raise self.table.cell(rows[0], column).error(
                f"{rows[0][column]} is ambiguous: a fraction or a percent? Write the column with a % sign, as in 50%."
            )

    def department(self, text: str, cell: Cell) -> int | None:
        """A department, a group of alternatives, or None for a step that is skipped."""
        if self._skipped and folded(text) in self._skipped:
            return None
        if offered := alternatives(text, self.names):
            return self.names.group_of(list(offered), [share for share in offered.values() if share is not None])
        try:
            return self.names.index(text, cell)
        except InputError as error:
            if not text or folded(text) in self.names.withheld:
                raise
            raise InputError(f"{error}{self._hint(text)}") from None

    def _hint(self, text: str) -> str:
        """Skipping is advised only for a step that neither holds nor resembles a department's name."""
        spaced = " ".join(["", *re.findall(r"\w+", folded(text)), ""])
        held = [name for name in self.names.names if " ".join(["", *re.findall(r"\w+", folded(name)), ""]) in spaced]
        if len(held) > 1 or (held and re.search(r"[/|]|\bor\b", text)):
            one, other = [*held, "OTHER"][:2]
            return f" Write '{one} or {other}' for alternative departments, and '{one} > {other}' for two steps."
        if held or suggestion(text, self.names.names):
            return ""
        source = self.table.source
        return f" Is it a wait, or work done outside? {source.cure('delete the step', skip=(*source.skip, text))}"

    def wide_steps(self, row: Row, columns: list[int]) -> Iterator[Step]:
        if all(numbers.is_blank(row[column]) for column in columns):
            raise self.table.cell(row, columns[0]).error("the route is missing.")
        for column in columns:
            cell, parts = self.table.cell(row, column), split_route(row[column], self.names)
            if len(parts) > 1 and "steps" in self.table.source.columns and self._offers_choice(cell, parts):
                parts = [row[column] if alternatives(row[column], self.names) else " or ".join(parts)]
            yield from (Step(self.department(part, cell)) for part in parts if not numbers.is_blank(part))

    def _offers_choice(self, cell: Cell, parts: list[str]) -> bool:
        """Whether several departments in the cell of one step are alternatives. An arrow or a stroke tells."""
        source, text = self.table.source, cell.row[cell.column]
        is_list = not re.search(ARROW, text) and all(part in self.names for part in parts)
        if alternatives(text, self.names) or (is_list and source.several):
            return source.several != "sequence"
        if not is_list:
            return False
        raise Question(
            f"{cell}: {text!r} stands in one step. Are these alternative departments, or does one follow the other?",
            "several: ...",
            [source.with_keys(several=reading) for reading in ("alternatives", "sequence")],
        )

    def long_steps(self, rows: list[Row], column: int) -> list[tuple[Row, Step]]:
        # A product's own row, with its volume and no step, may stand above its steps.
        if len(rows) > 1 and not rows[0][column] and not rows[0][self.order]:
            rows = rows[1:]
        by_number = self._numbered(rows, column)
        places = {number: index for index, number in enumerate(by_number)}
        return [(row, self._step(row, column, index, places)) for index, row in enumerate(by_number.values())]

    def _numbered(self, rows: list[Row], column: int) -> dict[float, Row]:
        if self.order is None:
            return dict(enumerate(rows, 1))
        by_number: dict[float, Row] = {}
        for row in rows:
            cell, number = self.table.cell(row, self.order), step_number(row[self.order])
            if number is None:
                raise cell.error(f"the step must be a number, not {row[self.order]!r}.")
            if (first := by_number.setdefault(number, row)) is row:
                continue
            if self.table.source.repeats != "alternatives":
                raise self._repeated(cell, first, column, is_next=rows[rows.index(row) - 1] is first)
            offered = dict.fromkeys([*first[column].split(" or "), row[column]])
            by_number[number] = first.with_cell(column, " or ".join(offered))
        return dict(sorted(by_number.items()))

    def _repeated(self, cell: Cell, first: Row, column: int, *, is_next: bool) -> Question:
        """A step that repeats at once offers another machine. One that repeats later begins another route."""
        readings = ["alternatives"] if is_next else ["separate", "share", "alternatives"]
        product = "".join(f" of {cell.row[c]!r}" for c in self._header.columns("product")[-1:] if cell.row[c])
        return Question(
            f"{cell}: step {cell.row[cell.column]}{product} is repeated; it is in row {first.number} too. "
            f"Are {first[column]!r} and {cell.row[column]!r} alternative departments, or is this another route?",
            "repeats: ...",
            [self.table.source.with_keys(repeats=reading) for reading in readings],
        )

    def _step(self, row: Row, column: int, index: int, places: dict[float, int]) -> Step:
        department = self.department(row[column], self.table.cell(row, column))
        share, rework = self._share(row, "percent", 1.0), self._share(row, "rework_percent", 0.0)
        if not rework:
            return Step(department, share)
        back_to = places.get(step_number(row[self._columns["rework_to"]]) or 0.0)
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


def step_number(text: str) -> float | None:
    """10, 0010, 10.5, or with a word before it: Op 10."""
    return numbers.parse(text.lower().lstrip("abcdefghijklmnopqrstuvwxyz#-_ ").replace(",", "."))
