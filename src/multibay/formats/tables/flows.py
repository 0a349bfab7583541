"""Flows from a table, in whichever of the three shapes it has."""

from collections.abc import Sequence

from multibay.formats import numbers
from multibay.formats.names import Names
from multibay.formats.tables.chart import Flows, label_column, read_chart
from multibay.formats.tables.header import Header, headers
from multibay.formats.tables.loading import read_table
from multibay.formats.tables.named_values import NamedValues, read_named_values
from multibay.formats.tables.pairs import header_by_content, heads_pairs, read_pairs
from multibay.formats.tables.routings import heads_routings, read_routings
from multibay.formats.tables.table import Source, Table, Unrecognised, listed
from multibay.formats.tables.unheaded import implied_header
from multibay.formats.tables.vocabulary import mentions_total

SHAPES = ("chart", "pairs", "routings")


def read_flows(source: Source, names: Names) -> tuple[Flows, list[str]]:
    volumes, notes = None, list[str]()
    if source.volumes:
        volumes, notes = read_table(
            source.volumes, lambda table: read_named_values(table, "product", "volume"), "volume|demand|product"
        )
    flows, own = read_table(source, lambda table: flows_in(table, names, volumes), "flow|from|chart|rout|물동|흐름")
    return flows, notes + own


def flows_in(table: Table, names: Names, volumes: NamedValues | None = None) -> Flows:
    shapes = [table.source.shape] if table.source.shape else SHAPES
    header, shape = _find_header(table, names, shapes)
    if shape == "chart":
        flows = read_chart(header, names)
    else:
        flows = read_pairs(header, names) if shape == "pairs" else read_routings(header, names, volumes)
    linked = {end for ends, amount in flows.items() if amount for end in ends}
    served = {name for end in linked for name in names.members(names.names[end], table)}
    if idle := [name for name in names.names[: names.size] if name not in served]:
        table.note(f"no flow to or from {listed(idle)}.")
    return flows


def _find_header(table: Table, names: Names, shapes: Sequence[str]) -> tuple[Header, str]:
    if found := _written_header(table, names, shapes):
        return found
    if "pairs" in shapes and (header := header_by_content(table, names)):
        return header, "pairs"
    if "routings" in shapes and (header := _unusual_routings(table, names)):
        return header, "routings"
    top = next((header.row for header in headers(table)), table.rows[0])
    raise Unrecognised(
        f"{table.cell(top, top.filled()[0])}: found no flows under {listed(text[:30] for text in top.cells if text)}. "
        f"A chart has the departments ({listed(names.names, 3)}) across the top and down the left; pairs have "
        "the columns from, to and amount; routings have product, volume and the steps."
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
    return implied_header(table, names) or (implied_header(turned, names) if turned else None)


def _is_title(header: Header, names: Names, shapes: Sequence[str]) -> bool:
    """Whether another header follows before the first amounts do."""
    for index, row in enumerate(header.sample[:5], header.index + 1):
        figures = [text for text in row.cells if numbers.is_number(text)]
        if any(text not in names for text in figures) or len(figures) > len(row.filled()) / 2:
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
