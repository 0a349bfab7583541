"""Describes a list of pairs."""

from multibay.formats.names import Names
from multibay.formats.tables.description import Source
from multibay.formats.tables.detection.number_style import Habits, decimal_mark
from multibay.formats.tables.detection.other_places import question_stops
from multibay.formats.tables.detection.quantity import quantity_columns
from multibay.formats.tables.header import Header, headers, looks_numeric
from multibay.formats.tables.ratings import WEIGHTS, rating
from multibay.formats.tables.table import Row, Table
from multibay.formats.tables.vocabulary import fit


def heads_pairs(header: Header) -> bool:
    sources, targets = header.fitting("from"), header.fitting("to")
    return bool(sources and targets) and sources != targets and len(header.row.filled()) > 2


def header_by_content(table: Table, names: Names) -> Header | None:
    """Where a list with no header, or with one in unknown words, begins: at two names and a number or a rating."""
    for header in headers(table):
        cells = [text for text in header.row.cells if text]
        if len(cells) == 3 and cells[0] not in names and rating(cells[0]):
            cells.append(cells.pop(0))  # the rating may come first
        if len(cells) > 2 and sum(text in names for text in cells[:3]) >= 2 and _has_value(cells):
            index = header.index - 1
            while index >= 0 and _is_data(table.rows[index], names):
                index -= 1
            above = Header(table, index)
            if len(above.row.filled()) < 3:
                above.row = Row(header.row.number, [])
            return None if _is_routings(above, names) else above
    return None


def _has_value(cells: list[str]) -> bool:
    return any(map(looks_numeric, cells)) or any(map(rating, cells[2:]))


def _is_routings(header: Header, names: Names) -> bool:
    """Routes have a third column of departments, or a row of volumes. Read as pairs they would lose steps."""
    labels = (row[header.used[0]] for row in header.sample)
    has_volumes = any(fit(label, "volume") == 2 and label not in names for label in labels)
    places = [column for column in header.used if header.holds_names(column, names)]
    only_letters = not any(map(header.is_numeric, header.used))
    return has_volumes or any(not (only_letters and _holds_ratings(header, column)) for column in places[2:])


def _is_data(row: Row, names: Names) -> bool:
    """A first row with a misspelt name must be refused, not taken for the header."""
    cells = [text for text in row.cells if text]
    return any(text in names for text in cells) or (len(cells) > 2 and _has_value(cells))


def _holds_ratings(header: Header, column: int) -> bool:
    return header.share(column, lambda text: rating(text) is not None) >= 0.7


def describe_pairs(header: Header, names: Names, habits: Habits) -> Source:
    table, given = header.table, header.table.source.columns
    ends = {role: [header.required(role, _end_columns(header, role, names))] for role in ("from", "to")}
    first = header.row[ends["from"][0]]
    if twin := next((column for column in header.free() if first and header.row[column] == first), None):
        raise table.cell(header.row, twin).error("a second list begins here. Move its rows below those of the first.")
    if "from" not in given:
        question_stops(header, names, ends["from"][0], ends["to"][0])
    rated = [column for column in header.free() if _holds_ratings(header, column)]
    has_amounts = "amount" in given or header.fitting("amount", header.is_numeric)
    if "rating" in given or (rated and not has_amounts):
        columns = {**ends, "rating": [header.required("rating", rated)]}
        return header.description(columns, shape="pairs", ratings={**WEIGHTS, **table.source.ratings})
    amounts = quantity_columns(header, "amount")
    if "amount" not in given:
        header.note_guess(amounts["amount"][0] if amounts["amount"] else header.required("amount", []), "amount")
    for column in rated:
        table.note(f"{header.origin(column)} looks like closeness ratings. They are not used, so no X is a rule.")
    decimal = decimal_mark(header, (column for own in amounts.values() for column in own), "a flow", habits)
    return header.description({**ends, **amounts}, shape="pairs", decimal=decimal)


def _end_columns(header: Header, role: str, names: Names) -> list[int]:
    """`From code` and `From name` say the same, so the first column that holds names will do."""

    def holds_names(column: int) -> bool:
        return header.share(column, names.__contains__) >= 0.5

    by_content = [column for column in header.free() if holds_names(column)]
    return (header.fitting(role, holds_names) or header.fitting(role) or by_content)[:1]
