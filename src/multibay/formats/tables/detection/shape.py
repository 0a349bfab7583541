"""Describes a table of flows, in whichever shape it has."""

from collections.abc import Sequence

from multibay.formats import numbers
from multibay.formats.names import Names
from multibay.formats.tables.detection.charts import describe_chart, describe_matrix, label_column
from multibay.formats.tables.detection.number_style import Habits
from multibay.formats.tables.detection.pairs import describe_pairs, header_by_content, heads_pairs
from multibay.formats.tables.detection.routings import describe_routings, heads_routings
from multibay.formats.tables.detection.unheaded import implied_header
from multibay.formats.tables.header import Header, headers
from multibay.formats.tables.ratings import rating
from multibay.formats.tables.table import Table, Unrecognised, listed
from multibay.formats.tables.vocabulary import mentions_total

_DESCRIBERS = {"chart": describe_chart, "pairs": describe_pairs, "routings": describe_routings}
SHAPES = (*_DESCRIBERS, "matrix")


def describe_flows(table: Table, names: Names, habits: Habits) -> Table:
    if table.source.shape in (None, "matrix") and (matrix := describe_matrix(table, names, habits)):
        return table.described_by(matrix)
    header, shape = _find_header(table, names, [table.source.shape] if table.source.shape else [*_DESCRIBERS])
    return header.table.described_by(_DESCRIBERS[shape](header, names, habits))


def _find_header(table: Table, names: Names, shapes: Sequence[str]) -> tuple[Header, str]:
    if table.source.header is not None:
        given = Header.described(table)
        if shape := table.source.shape or (_shape(given, names, shapes) if given.row.cells else None):
            return given, shape
    if not table.source.across and (found := _written_header(table, names, shapes)):
        return found
    if "pairs" in shapes and not table.source.across and (header := header_by_content(table, names)):
        return header, "pairs"
    if "routings" in shapes and (header := _unusual_routings(table, names)):
        return header, "routings"
    top = next((header.row for header in headers(table)), table.rows[0])
    raise Unrecognised(
        f"{table.cell(top, top.filled()[0])}: found no flows under {listed(text[:30] for text in top.cells if text)}. "
        f"A chart has the departments ({listed(names.names, 3)}) across the top and down the left, or else no labels "
        f"and {names.size} rows and columns; pairs have the columns from, to and amount; routings have product, "
        "volume and the steps."
    )


def _written_header(table: Table, names: Names, shapes: Sequence[str]) -> tuple[Header, str] | None:
    """The first row that heads a table of some shape, unless it is a title that stands above such a row."""
    for header in headers(table):
        if shape := _shape(header, names, shapes):
            if not _is_title(header, names, shapes):
                return header, shape
        elif sum(text in names for text in header.row.cells) > 1 and header.row[header.used[0]] in names:
            break  # the data has begun
    return None


def _unusual_routings(table: Table, names: Names) -> Header | None:
    """With a column for each product, or with no header that says what the columns are, or both."""
    turned = table.turned()
    if turned and (found := _written_header(turned, names, ["routings"])):
        return found[0]
    upright = None if table.source.across else implied_header(table, names)
    across = implied_header(turned, names) if turned else None
    has_volumes = [header for header in (upright, across) if header and "volume" in header.table.source.columns]
    return has_volumes[0] if has_volumes else upright


def _is_title(header: Header, names: Names, shapes: Sequence[str]) -> bool:
    """Whether another header follows before the first amounts do."""
    for index, row in enumerate(header.sample[:5], header.index + 1):
        figures = [text for text in row.cells if numbers.is_number(text)]
        if any(text not in names for text in figures) or len(figures) > len(row.filled()) / 2:
            break
        if row[header.used[0]] in names and any(map(rating, row.cells[header.used[0] + 1 :])):
            break
        shape = _shape(Header(header.table, index), names, shapes)
        if shape == "chart" or (shape and not any(text in names for text in row.cells)):
            return True
    return False


def _is_row_total(header: Header, column: int, names: Names) -> bool:
    """`Total trips` after columns that departments head, unless those could be the numbers of steps."""
    named = any(text in names and not numbers.is_number(text) for text in header.row.cells[:column])
    return named and mentions_total(header.row[column])


def _shape(header: Header, names: Names, shapes: Sequence[str]) -> str | None:
    chart, routings = label_column(header, names) is not None, heads_routings(header, names)
    # Where departments are numbered, the steps 1, 2, 3 of a routing look like the head of a chart.
    volumes = header.fitting("volume", lambda column: column > header.used[0] and header.row[column] not in names)
    volumes = [column for column in volumes if not _is_row_total(header, column, names)]
    fits = {"chart": chart and not (routings and volumes), "pairs": heads_pairs(header), "routings": routings}
    return next((shape for shape in shapes if fits[shape] and header.sample), None)
