"""Workbooks of Excel 97 to 2003."""

import io
from typing import Any

import xlrd

from multibay.formats.names import tidy
from multibay.formats.tables.table import Row, Source, Table
from multibay.formats.tables.workbook import fill_down, reading, stored_number

_KIND = "old .xls workbook"


class XlsWorkbook:
    def __init__(self, raw: bytes, source: Source) -> None:
        self._source = source
        with reading(source, _KIND):
            self._book = xlrd.open_workbook(
                file_contents=raw, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        self.sheets = self._book.sheet_names()
        self.visible = [sheet.name for sheet in self._book.sheets() if not sheet.visibility]

    def table(self, title: str) -> Table:
        with reading(self._source, _KIND):
            sheet = self._book.sheet_by_name(title)
            every = (Row(number, list(map(self._shown, cells))) for number, cells in enumerate(sheet.get_rows(), 1))
            rows = {row.number: row for row in every if any(row.cells)}
            for above, bottom, left, _ in sheet.merged_cells:
                fill_down(rows, left, above + 1, bottom)
        return Table(self._source, list(rows.values()), sheet=title)

    def _shown(self, cell: Any) -> str:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER:
                style = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
                return stored_number(cell.value, (style and style.format_str) or "")
            case xlrd.XL_CELL_DATE:
                return str(xlrd.xldate_as_datetime(cell.value, self._book.datemode))
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code.get(cell.value, "#ERROR")
            case xlrd.XL_CELL_BOOLEAN:
                return str(bool(cell.value))
        return tidy(cell.value)
