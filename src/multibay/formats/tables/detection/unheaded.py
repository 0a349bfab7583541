"""Routings with no header, or one in unknown words, where the cells show what each column is."""

from itertools import pairwise

from multibay.formats import numbers
from multibay.formats.names import Names
from multibay.formats.tables.detection.routings import in_numbered_order
from multibay.formats.tables.header import Header, headers
from multibay.formats.tables.route_text import has_step, is_step
from multibay.formats.tables.table import Row, Table
from multibay.formats.tables.vocabulary import fit


def implied_header(table: Table, names: Names) -> Header | None:
    """A header whose description has the roles that the rows imply: the steps in a row, a cell or a column."""
    top = next(headers(table), None)
    if top is None:
        return None
    is_data = any(numbers.is_number(text) or has_step(text, names) for text in top.row.cells)
    header = Header(table, top.index - is_data)
    if is_data:
        header.row = Row(top.row.number, [])
    if not (roles := _roles(header, names)):
        return None
    given = table.source.columns
    header.table = table.described_by(
        header.description({r: c for r, c in roles.items() if r not in given}, shape="routings")
    )
    return header


def _roles(header: Header, names: Names) -> dict[str, list[int]] | None:
    figures = list(filter(header.is_numeric, header.used))
    texts = [column for column in header.used if column not in figures]
    places = [column for column in texts if header.share(column, lambda text: has_step(text, names)) > 0.5]
    if not places:
        return None
    roles = {"product": [column for column in texts if column < places[0]][:1]}
    if len(places) > 1:
        if any(places[0] < column < places[-1] for column in figures):
            return None
        roles["steps"] = in_numbered_order(header, [column for column in texts if column >= places[0]])
    elif header.share(places[0], lambda text: text in names or ("/" not in text and is_step(text, names))) < 0.5:
        roles["route"] = places
    elif roles["product"]:
        moves = _moves_within_products(header.sample, roles["product"][0])
        figures = [column for column in figures if not _counts_up(moves, column)]
        if not moves or any(below[c] not in ("", row[c]) for row, below in moves for c in figures):
            return None
        roles["department"] = places
    else:
        return None
    kept = [c for c in figures if not any(fit(header.row[c], role) for role in ("other", "area", "step", "code"))]
    if header.table.source.volumes or (header.row.cells and roles["product"] and (len(kept) > 1 or not figures)):
        return roles
    return roles | {"volume": kept} if len(kept) == 1 and not header.counts_rows(kept[0]) else None


def _moves_within_products(rows: list[Row], product: int) -> list[tuple[Row, Row]]:
    return [(row, below) for row, below in pairwise(rows) if below[product] in ("", row[product])]


def _counts_up(moves: list[tuple[Row, Row]], column: int) -> bool:
    """Step numbers that agree with the order of the rows can be done without."""
    return all(0 < (numbers.parse(row[column]) or 0) < (numbers.parse(below[column]) or 0) for row, below in moves)
