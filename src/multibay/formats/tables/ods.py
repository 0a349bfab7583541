"""OpenDocument workbooks, as LibreOffice saves them."""

import io
from typing import Any

import odfdo

from multibay.formats import limits
from multibay.formats.names import tidy
from multibay.formats.tables.table import Row, Source, Table
from multibay.formats.tables.workbook import fill_down, limit_inflation, limit_sheet, reading, stored_number

_KIND = ".ods workbook"


class OdsWorkbook:
    def __init__(self, raw: bytes, source: Source) -> None:
        self._source = source
        with reading(source, _KIND):
            limit_inflation(raw, source)
            document = odfdo.Document(io.BytesIO(raw))
            self._sheets = {str(sheet.name): sheet for sheet in document.body.tables}
            self.visible = [title for title in self._sheets if document.get_table_displayed(title)]
        self.sheets = list(self._sheets)

    def table(self, title: str) -> Table:
        """Repeats are counted before they are spelt out: a sheet ends in one empty row, repeated a million times."""
        rows: dict[int, Row] = {}
        merged: list[tuple[int, int, int]] = []
        number, count = 1, 0
        with reading(self._source, _KIND):
            for row in self._sheets[title].get_elements("descendant::table:table-row"):
                times = _count(row, "rows-repeated")
                if cells := self._cells(row, number, merged):
                    count += times * len(cells)
                    limit_sheet(number + times - 1, count, self._source, title)
                    rows |= {each: Row(each, cells) for each in range(number, number + times)}
                number += times
            for area in merged:
                fill_down(rows, *area)
        return Table(self._source, list(rows.values()), sheet=title)

    def _cells(self, row: Any, number: int, merged: list[tuple[int, int, int]]) -> list[str]:
        cells: list[str] = []
        column = 0
        for cell in row.children:
            times = _count(cell, "columns-repeated")
            if cell.tag == "table:table-cell" and (text := _shown(cell)):
                if column + times > limits.COLUMNS:
                    raise ValueError(f"row {number} has more than {limits.COLUMNS:,} columns")
                cells += [""] * (column - len(cells)) + [text] * times
                if (height := _count(cell, "rows-spanned")) > 1:
                    merged.append((column, number, number + height - 1))
            column += times
        return cells


def _count(element: Any, attribute: str) -> int:
    return max(1, int(element.get_attribute_string(f"table:number-{attribute}") or 1))


def _shown(cell: Any) -> str:
    text = tidy(" ".join(paragraph.inner_text for paragraph in cell.get_elements("text:p")))
    value = cell.get_attribute_string("office:value")
    if value is not None and not text.startswith(("#", "Err:")):
        zeros = "0" * len(text) if text.isdigit() and text[0] == "0" else ""
        return stored_number(float(value), "%" if cell.type == "percentage" else zeros)
    if cell.formula and not text and cell.type is None and not cell.get_elements("text:p"):
        return cell.formula.removeprefix("of:")  # never calculated, so it must not pass for a blank
    return text or tidy(str(cell.value or ""))
