"""Signs that a chart lost its end. Blanks count as zero, so it would pass for a whole one."""

from collections.abc import Mapping

from multibay.formats.names import Names
from multibay.formats.tables.header import Header
from multibay.formats.tables.table import Row, Table, listed

_USUAL_SINKS = 2  # such as Shipping and Scrap, which send nothing and so may have no row


def refuse_cut_row(header: Header, labels: int, names: Names, rows: list[Row]) -> None:
    last, width = header.table.rows[-1], len(header.row.cells)
    padded = all(len(row.cells) == width for row in rows if row is not last)
    due = last[labels] in names or len(rows) < sum(text in names for text in header.row.cells)
    if header.table.ends_mid_line and padded and due and len(last.cells) < width:
        raise header.table.cell(last, len(last.cells)).error(
            "the file stops in the middle of this row. Save it again, or end the line if nothing is missing."
        )


def question_lost_rows(
    table: Table, names: Names, rows: dict[int, Row], columns: list[int], flows: Mapping[tuple[int, int], float]
) -> None:
    """Rows may be left out on purpose. They are taken for lost where the file just stops before the last ones."""
    rowless = [i for i in columns if i not in rows]
    if not rowless or table.source.missing_rows:
        return
    last, lacking = table.rows[-1], listed(names.names[i] for i in rowless)
    stops = table.separator and last in rows.values() and columns[-len(rowless) :] == rowless
    if stops and (len(rowless) > _USUAL_SINKS or _is_part_of_symmetric(rows, flows)):
        cure = table.source.cure("give them empty rows", missing_rows="zero")
        raise table.cell(last, 0).error(
            f"the chart ends here, with no row for {lacking}. Is the file cut short? Or do they send nothing? {cure}"
        )
    table.note(f"the chart has a column but no row for {lacking}, so nothing leaves there. Is it whole?")


def _is_part_of_symmetric(rows: dict[int, Row], flows: Mapping[tuple[int, int], float]) -> bool:
    """Whether the rows mirror each other, and some flow's mirror image would be in a row that is not there."""
    mirrored = [flows.get((j, i)) == amount for (i, j), amount in flows.items() if j in rows]
    return 0 < len(mirrored) < len(flows) and all(mirrored)
