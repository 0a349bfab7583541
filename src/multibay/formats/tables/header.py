"""A header row, and which of its columns plays which role."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from multibay.formats import numbers
from multibay.formats.names import Names, folded
from multibay.formats.tables.description import CellRange, Source, column_letters
from multibay.formats.tables.question import Question
from multibay.formats.tables.table import HEAD_ROWS, Row, Table, Unrecognised, listed
from multibay.formats.tables.vocabulary import fit, is_code, is_no_quantity, is_share, is_total
from multibay.support.errors import suggestion

AREA_UNITS = ("m²", "m2", "㎡", "sqm", "sq m", "ft²", "ft2", "sqft", "sq ft")
_WITH_LENGTH = re.compile(r"([0-9][0-9.,]*) ?(mm|cm|m|ft)")
Columns = Mapping[str, Sequence[int]]  # by role


class Header:
    """The row at `index` taken as the header; at -1, a table without one. Each column is taken once."""

    def __init__(self, table: Table, index: int) -> None:
        self.table, self.index = table, index
        self.row = table.rows[index] if index >= 0 else Row(table.rows[0].number, [])
        self.sample = table.rows[index + 1 : index + 1 + HEAD_ROWS]
        self.taken: list[int] = []

    @classmethod
    def described(cls, table: Table) -> "Header":
        """The header that the table's description gives: the first row of its range, titles aside, or none."""
        source = table.source
        if source.across and not table.is_turned:
            table = table.turned() or table
        top = (source.range.left + 1 if table.is_turned else source.range.top) if source.range else 0
        inside = (
            i for i, row in enumerate(table.rows) if row.number >= top and len(row.filled()) > bool(source.header)
        )
        if (index := next(inside, None)) is None:
            raise Unrecognised(f"{table} has no table at {source.range or 'its top'}.")
        header = cls(table, index if source.header else index - 1)
        if not source.header:
            header.row = Row(table.rows[index].number, [])
        return header

    @cached_property
    def ignored(self) -> set[int]:
        return {column for wanted in self.table.source.ignore for column in self._called(wanted, self.used)}

    @cached_property
    def used(self) -> list[int]:
        return sorted({column for row in (self.row, *self.sample) for column in row.filled()})

    def free(self) -> list[int]:
        return [column for column in self.used if column not in self.taken and column not in self.ignored]

    def _called(self, wanted: str, columns: list[int]) -> list[int]:
        named = [column for column in columns if folded(self.row[column]) == folded(wanted)]
        return named or [column for column in columns if self._address(column) == wanted.removeprefix("column ")]

    def _address(self, column: int) -> str:
        return f"row {column + 1}" if self.table.is_turned else column_letters(column)

    def columns(self, role: str) -> list[int]:
        """Take the columns that the description gives a role."""
        self.taken += (found := self.given(role))
        return found

    def given(self, role: str) -> list[int]:
        wanted, found = self.table.source.columns.get(role, ()), []
        for name in [wanted] if isinstance(wanted, str) else wanted:
            called = self._called(name, self.used) or self._called(name, self._beyond_sample)
            if not called:
                hint = suggestion(name, self.row.cells)
                raise self.table.cell(self.row, 0).error(f"the header has no column {name!r}.{hint}")
            if len(called) > 1:
                raise self.question(role, called)
            found += called
        return found

    @cached_property
    def _beyond_sample(self) -> list[int]:
        return list(range(max(len(row.cells) for row in self.table.rows)))

    def column(self, role: str) -> int | None:
        found = self.columns(role)
        if len(found) > 1:
            raise self.table.cell(self.row, found[1]).error(f"`columns` takes one column for {role}.")
        return found[0] if found else None

    def reference(self, column: int) -> str:
        """What a description calls a column: its header where that is enough, or else its letter."""
        choices = (self.row[column], self._address(column))
        unique = (
            str(name) for name in choices if name and self._called(name, sorted({*self.used, column})) == [column]
        )
        return next(unique, f"column {self._address(column)}")

    def source_with(self, columns: Columns, **keys: Any) -> Source:
        """The table's description so far, with these roles."""
        named = {role: tuple(map(self.reference, found)) for role, found in columns.items() if found}
        return self.table.source.with_keys(columns={r: n if len(n) > 1 else n[0] for r, n in named.items()}, **keys)

    def description(self, columns: Columns, **keys: Any) -> Source:
        """The whole description: these roles, and where the table begins."""
        given, found = self.table.source.range, self.extent
        cells = CellRange(found.top, found.left, *(given[2:] if given else ()))
        return self.source_with(columns, range=cells, header=bool(self.row.cells), across=self.table.is_turned, **keys)

    @property
    def extent(self) -> CellRange:
        return self.table.extent(self.table.rows[self.index + (not self.row.cells) :])

    def question(self, role: str, rivals: Sequence[int], more: Sequence[Columns] = ()) -> Question:
        doubt = f"the {role} could be in any of the columns {listed(map(self.label, rivals))}."
        return self.ask(rivals[1], doubt, [*({role: [column]} for column in rivals), *more])

    def ask(self, column: int, doubt: str, readings: Sequence[Columns]) -> Question:
        key = f"columns: {{{next(iter(readings[0]))}: ...}}"
        return Question(f"{self.table.cell(self.row, column)}: {doubt}", key, list(map(self.source_with, readings)))

    def warn(self, doubt: str, other: Columns) -> None:
        """Where one reading is much the likelier it is taken, and the other is shown as a line to paste."""
        line = self.source_with(other).line()
        self.table.note(f"warning: {doubt} If so, write `{line}`. If not, list that column under `ignore`.")

    def fitting(self, role: str, test: Callable[[int], bool] = lambda _: True) -> list[int]:
        """The free columns that a key names for a role, or else those whose header fits it best."""
        if wanted := self.table.source.columns.get(role):
            return self._called(wanted if isinstance(wanted, str) else wanted[0], self.free())
        fits = {column: fit(self.row[column], role) for column in self.free() if self.row[column]}
        fits = {column: grade for column, grade in fits.items() if grade and test(column)}
        best = max(fits.values(), default=0)
        return [column for column, grade in fits.items() if grade == best]

    def optional(self, role: str, candidates: list[int] | None = None) -> int | None:
        """Take the one column for a role, if there is one. A choice between two is the user's to make."""
        if role in self.table.source.columns:
            return self.column(role)
        candidates = self.fitting(role) if candidates is None else candidates
        if len(candidates) > 1:
            raise self.question(role, candidates)
        self.taken += candidates
        return candidates[0] if candidates else None

    def exactly(self, role: str) -> int | None:
        """For an optional column that changes the result, a header that merely holds the word is not enough."""
        return self.optional(role, self.fitting(role, lambda column: fit(self.row[column], role) == 2))

    def required(self, role: str, candidates: list[int] | None = None) -> int:
        column = self.optional(role, candidates)
        if column is None:
            cure = self.table.source.cure(f"head a column {role!r}", columns={role: "HEADER"})
            raise self.table.cell(self.row, 0).error(f"no column holds the {role}. {cure}")
        return column

    def numbers_for(self, role: str, allowed: Callable[[int], bool]) -> list[int]:
        """The columns of numbers that are headed as the role; else any so headed; else those with an unknown header."""

        def is_neutral(column: int) -> bool:
            head = self.row[column]
            return (
                allowed(column)
                and not is_share(head)
                and (fit(head, role) == 2 or not (fit(head, "other") or is_code(head)))
            )

        def is_unknown(column: int) -> bool:
            head = self.row[column]
            return is_neutral(column) and not fit(head, "code") and head != "#" and not is_no_quantity(head)

        return (
            self.fitting(role, lambda column: is_neutral(column) and self.is_numeric(column))
            or self.fitting(role, lambda column: is_neutral(column) and fit(self.row[column], role) == 2)
            or [column for column in self.free() if is_unknown(column) and self.is_numeric(column)]
            or self.fitting(role, is_neutral)
        )

    def share(self, column: int, test: Callable[[str], bool]) -> float:
        """The share of a column's first cells that pass a test, blanks left out."""
        texts = [row[column] for row in self.sample if not numbers.is_blank(row[column]) and len(row.filled()) > 1]
        texts = [text for text in texts if text != self.row[column] and not is_total(text)]
        return sum(map(test, texts)) / len(texts) if texts else 0.0

    def is_numeric(self, column: int) -> bool:
        return self.share(column, looks_numeric) >= 0.5

    def is_text(self, column: int) -> bool:
        return self.share(column, lambda text: not looks_numeric(text)) > 0.5

    def holds_names(self, column: int, names: Names) -> bool:
        """Whether a column is one of names beyond doubt: where departments are numbered, amounts look the same."""
        return self.is_text(column) and self.share(column, names.__contains__) > 0.5

    def counts_rows(self, column: int) -> bool:
        return len(self.sample) > 2 and all(row[column] == str(i) for i, row in enumerate(self.sample, 1))

    def label(self, column: int) -> str:
        return self.row[column] or column_letters(column)

    def origin(self, column: int) -> str:
        """A column as the user sees it in the file, for a note."""
        if self.table.is_turned:
            return f"row {column + 1}"
        return f"column {self.label(column)!r}"

    def note_guess(self, column: int, role: str) -> None:
        if self.row[column] and not fit(self.row[column], role):
            self.table.note(f"check that {self.origin(column)} is the {role}: its header does not say so.")

    def note_ignored(self) -> None:
        unused = [c for c in self.used if c not in self.taken and (self.row[c] or self.is_numeric(c))]
        if unused:
            self.table.note(f"columns not used: {listed(map(self.label, unused), 20)}.")


def headers(table: Table) -> Iterator[Header]:
    """Each row near the top that could be a header: titles have one cell."""
    for index, row in enumerate(table.rows[:HEAD_ROWS]):
        if len(row.filled()) > 1:
            yield Header(table, index)


def looks_numeric(text: str) -> bool:
    """Also true of a number with a unit, and of a formula, so that the reader gets to say what is wrong with them."""
    return numbers.is_number(text) or numbers.is_number(without_unit(text)[0]) or text.startswith("=")


def without_unit(text: str) -> tuple[str, str]:
    for unit in (*AREA_UNITS, "%"):
        if text.endswith(unit):
            return text.removesuffix(unit).rstrip(), unit
    length = _WITH_LENGTH.fullmatch(text) if text.endswith(("m", "ft")) else None
    return (length[1], length[2]) if length else (text, "")
