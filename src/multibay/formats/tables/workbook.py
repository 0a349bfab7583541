"""Excel workbooks, read for the values that their cells show."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from multibay.formats import limits
from multibay.formats.names import tidy
from multibay.formats.tables.table import Row, Source, Stored, Table
from multibay.support.errors import InputError

_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f\b[^<>]*/>)\s*(?:<v\s*/>|<v></v>|</c>)")
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')


class Workbook:
    def __init__(self, raw: bytes, source: Source) -> None:
        self._raw, self._source = raw, source
        with reading(source, "xlsx workbook"):
            limit_inflation(raw, source)
            self._book = self._open(values=True)
        self.sheets = [sheet.title for sheet in self._book.worksheets]
        self.visible = [sheet.title for sheet in self._book.worksheets if sheet.sheet_state == "visible"]

    def table(self, title: str) -> Table:
        with reading(self._source, "xlsx workbook"):
            sheet = self._book[title]
            # The quick, read-only mode of openpyxl tells of neither merged cells nor formulas: the XML does.
            with sheet._get_source() as part:
                xml = part.read()
            formulas = self._formulas(title) if _FORMULA_WITHOUT_VALUE.search(xml) else {}
            filled = (row for row in self._cells(sheet) if any(_shown(cell, formulas) for cell in row[1]))
            rows = {number: Row(number, [_shown(cell, formulas) for cell in cells]) for number, cells in filled}
            for area in _MERGED.findall(xml):
                left, top, _, bottom = (bound or 1 for bound in range_boundaries(area.decode()))
                fill_down(rows, left - 1, top, bottom)
        return Table(self._source, list(rows.values()), sheet=title)

    def _open(self, *, values: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(self._raw), read_only=True, data_only=values, keep_links=False)

    def _cells(self, sheet: Any) -> Iterator[tuple[int, Any]]:
        sheet.reset_dimensions()  # some programs state a wrong extent
        count = 0
        for number, cells in enumerate(sheet.iter_rows(), 1):
            count += len(cells)
            limit_sheet(number, count, self._source, sheet.title)
            if cells:
                yield number, cells

    def _formulas(self, title: str) -> dict[tuple[int, int], str]:
        rows = self._cells(self._open(values=False)[title])
        return {
            (cell.row, cell.column): getattr(cell.value, "text", cell.value) or "="
            for _, cells in rows
            for cell in cells
            if cell.data_type == "f"
        }


def _shown(cell: Any, formulas: dict[tuple[int, int], str]) -> str:
    value = cell.value
    if value is None:
        # A formula that was never calculated must not pass for a blank, which would count as zero.
        uncalculated = formulas and hasattr(cell, "row") and cell.data_type != "str"
        return formulas.get((cell.row, cell.column), "") if uncalculated else ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return tidy(str(value).replace("_x000D_", " "))
    return stored_number(value, cell.number_format or "")


def stored_number(value: float, style: str) -> Stored:
    """With the percent sign or the leading zeros that its number format shows."""
    if style.endswith("%"):
        return Stored(f"{value * 100:.15g}%")
    text = repr(value).removesuffix(".0")
    return Stored(text.zfill(len(style)) if not style.strip("0") else text)


def fill_down(rows: dict[int, Row], column: int, top: int, bottom: int) -> None:
    """A name that is merged over several rows holds for each of them."""
    text = rows[top][column] if top in rows else ""
    if text and not isinstance(text, Stored):
        for number in range(top + 1, bottom + 1):
            if number not in rows:
                break
            rows[number] = rows[number].with_cell(column, text)


@contextmanager
def reading(source: Source, kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged archive raises errors of every kind, from zlib to the XML parser
        raise InputError(
            f"{source.path} is not a whole {kind} ({error}). Save it again as .xlsx or CSV, with no password."
        ) from None


def limit_inflation(raw: bytes, source: Source) -> None:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise InputError(
                f"{source.path} unpacks to more than the limit of {limits.WORKBOOK_BYTES // 10**6} MB. "
                "Save the one sheet as CSV."
            )


def limit_sheet(rows: int, cells: int, source: Source, title: str) -> None:
    if rows > limits.ROWS or cells > limits.CELLS:
        raise InputError(
            f"{source.path}, sheet {title!r} passes the limit of {limits.ROWS:,} rows or {limits.CELLS:,} cells."
        )
