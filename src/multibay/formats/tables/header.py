"""A header row, and which of its columns plays which role."""

from collections.abc import Callable, Iterator
from functools import cached_property

from multibay.formats import numbers
from multibay.formats.names import Names, folded
from multibay.formats.tables.table import HEAD_ROWS, Row, Table, column_letters, listed
from multibay.formats.tables.vocabulary import fit, is_code, is_no_quantity, is_remark, is_share, is_total
from multibay.support.errors import suggestion

AREA_UNITS = ("m²", "m2", "㎡", "sqm", "sq m", "ft²", "ft2", "sqft", "sq ft")


class Header:
    """The row at `index` taken as the header; at -1, a table without one. Each column is taken once."""

    def __init__(self, table: Table, index: int) -> None:
        self.table, self.index = table, index
        self.row = table.rows[index] if index >= 0 else Row(table.rows[0].number, [])
        self.sample = table.rows[index + 1 : index + 1 + HEAD_ROWS]
        self.taken: list[int] = []

    @cached_property
    def used(self) -> list[int]:
        return sorted({column for row in (self.row, *self.sample) for column in row.filled()})

    def free(self) -> list[int]:
        return [column for column in self.used if column not in self.taken]

    def fitting(self, role: str, test: Callable[[int], bool] = lambda _: True) -> list[int]:
        """The free columns that a key names for a role, or else those whose header fits it best."""
        if wanted := self.table.source.columns.get(role):
            named = [column for column in self.free() if folded(self.row[column]) == folded(wanted)]
            return named or [column for column in self.free() if column_letters(column) == wanted]
        fits = {column: fit(self.row[column], role) for column in self.row.filled() if column not in self.taken}
        fits = {column: grade for column, grade in fits.items() if grade and test(column)}
        best = max(fits.values(), default=0)
        return [column for column, grade in fits.items() if grade == best]

    def optional(self, role: str, candidates: list[int] | None = None) -> int | None:
        """Take the one column for a role, if there is one. A choice between two is the user's to make."""
        candidates = self.fitting(role) if candidates is None else candidates
        if wanted := self.table.source.columns.get(role):
            candidates = self.fitting(role)
            if not candidates:
                hint = suggestion(wanted, self.row.cells)
                raise self.table.cell(self.row, 0).error(f"the header has no column {wanted!r}.{hint}")
        if len(candidates) > 1:
            labels = [self.label(column) for column in candidates]
            setting = labels[0] if labels[0] != labels[1] else column_letters(candidates[0])
            cure = self.table.source.cure(f'columns: {{{role}: "{setting}"}}', "keep one of them")
            raise self.table.cell(self.row, candidates[1]).error(
                f"the {role} could be in any of the columns {listed(labels)}. {cure}"
            )
        self.taken += candidates
        return candidates[0] if candidates else None

    def exactly(self, role: str) -> int | None:
        """For an optional column that changes the result, a header that merely holds the word is not enough."""
        return self.optional(role, self.fitting(role, lambda column: fit(self.row[column], role) == 2))

    def required(self, role: str, candidates: list[int] | None = None) -> int:
        column = self.optional(role, candidates)
        if column is None:
            cure = self.table.source.cure(f"columns: {{{role}: HEADER}}", f"head a column {role!r}")
            raise self.table.cell(self.row, 0).error(f"no column holds the {role}. {cure}")
        return column

    def numbers_for(self, role: str) -> list[int]:
        """The columns of numbers that are headed as the role; else any so headed; else those with an unknown header."""

        def is_neutral(column: int) -> bool:
            head = self.row[column]
            return not is_share(head) and (fit(head, role) == 2 or not (fit(head, "other") or is_code(head)))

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
        as_written = self.index >= 0 and self.row is self.table.rows[self.index]
        return f"column {self.label(column) if as_written else column_letters(column)!r}"

    def body(self, is_name: Callable[[str], bool] = lambda _: False) -> list[Row]:
        """The rows below, without repeats of the header and without remarks that stand alone on a row."""
        rows = [row for row in self.table.rows[self.index + 1 :] if row.cells != self.row.cells]
        rows = [row for row in rows if any(row[column] for column in self.taken)]
        kept = [row for row in rows if not self._is_aside(row, is_name)]
        while len(kept) > 1 and self._is_footer(kept[-1], kept[-2], is_name):
            kept.pop()
        if len(kept) < len(rows):
            numbers_kept = {row.number for row in kept}
            remarks = [row[row.filled()[0]][:40] for row in rows if row.number not in numbers_kept]
            self.table.note(f"skipped as remarks: {listed(remarks, 3)}.")
        return kept

    def _is_aside(self, row: Row, is_name: Callable[[str], bool]) -> bool:
        first, *rest = (text for text in row.cells if text)
        if is_name(first) or any(map(looks_numeric, rest)):
            return False
        under_header = row is self.sample[0] and not any(map(is_name, rest)) and not looks_numeric(first)
        units = under_header and (not row[self.used[0]] or first[0] + first[-1] in ("()", "[]"))
        return units or first.startswith("#") or (not rest and is_remark(first))

    def _is_footer(self, row: Row, above: Row, is_name: Callable[[str], bool]) -> bool:
        first, *rest = (text for text in row.cells if text)
        apart = row.number > above.number + 1 or any(map(is_total, above.cells))
        return apart and not rest and not is_name(first) and " " in first

    def refuse_split_number(self, row: Row, column: int) -> None:
        """An unquoted 1,200 in a file of commas falls into two cells, and would be read as 1."""
        if self.table.separator != "," or not (row[column][-1:].isdigit() and row[column + 1][:1].isdigit()):
            return
        source, head, whole = self.table.source, self.row[column + 1], f"{row[column]},{row[column + 1]}"
        if column + 1 in self.taken or not numbers.is_number(whole):
            return
        cell, cure = self.table.cell(row, column), f"If {whole} is one number, quote it or drop the comma."
        if not head or len(row.cells) > len(self.row.cells):
            raise cell.error(f"the row has more cells than the header. {cure}")
        if fit(head, "note") == 2 and numbers.parse(whole) is not None and not source.separator:
            other = source.cure('separator: ","', "put a word before the note")
            raise cell.error(f"the note beside it is only a number. {cure} Are they two cells? {other}")

    def note_guess(self, column: int, role: str) -> None:
        if self.row[column] and not fit(self.row[column], role) and role not in self.table.source.columns:
            self.table.note(f"check that {self.origin(column)} is the {role}: its header does not say so.")

    def note_ignored(self) -> None:
        if ignored := [self.row[column] for column in self.free() if self.row[column]]:
            self.table.note(f"columns not used: {listed(ignored)}.")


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
    return text, ""
