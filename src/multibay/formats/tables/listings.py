"""Which rows of a table of routings make up one route, where a product may be listed more than once."""

from collections import Counter, defaultdict
from itertools import pairwise

from multibay.formats.names import folded
from multibay.formats.tables.amounts import Amounts
from multibay.formats.tables.header import Header
from multibay.formats.tables.question import Question
from multibay.formats.tables.steps import step_number
from multibay.formats.tables.table import Row

Route = list[Row]


def routes_in_rows(header: Header, rows: list[Row], products: list[int], volumes: list[int]) -> list[list[Route]]:
    """For each product its routes, where a row is a route. Rows whose `volumes` differ each carry their own."""
    source = header.table.source
    groups = _by_product(header, rows, products) if products and not volumes else rows_by_product(rows, products)
    listings: list[list[Route]] = []
    for own in groups:
        if "share" in source.columns or has_one_volume(header, own, volumes):
            listings.append([[row] for row in own])
        else:
            listings += _by_volume(header, own, volumes)
    is_open = source.repeats is None and "share" not in source.columns
    if is_open and (twice := next((own for own in listings if len(own) > 1), None)):
        raise repeats_question(header, twice, products[0], ("share", "separate"))
    return listings


def _by_volume(header: Header, rows: list[Row], volumes: list[int]) -> list[list[Route]]:
    """Among rows that differ, two with one volume may still be two routes for it, or one row entered twice.

    In a list of orders they are told apart by another column.
    """
    amounts, others = Amounts(header.table), header.free()
    groups: dict[object, list[Route]] = defaultdict(list)
    for row in rows:
        stated = tuple(amounts.value(row[column]) for column in volumes)
        groups[(stated, *(row[column] for column in others)) if any(stated) else row.number].append([row])
    return list(groups.values())


def has_one_volume(header: Header, rows: list[Row], volumes: list[int]) -> bool:
    """Whether the rows state one volume that is not 0, or leave it to another table."""
    amounts = Amounts(header.table)
    stated = {tuple(amounts.value(row[column]) for column in volumes) for row in rows}
    return not volumes or (len(stated) == 1 and any(*stated))


def rows_by_product(rows: list[Row], columns: list[int]) -> list[list[Row]]:
    """A row with no product goes on with the one above, or stands alone if there is none."""
    groups: dict[tuple[str, ...] | int, list[Row]] = defaultdict(list)
    product = ("",) * len(columns)
    for row in rows:
        product = tuple(folded(row[column]) or above for column, above in zip(columns, product, strict=True))
        groups[product if any(product) else row.number].append(row)
    return list(groups.values())


def routes_in_steps(header: Header, rows: list[Row], products: list[int], place: int) -> list[list[Route]]:
    """For each product its routes, where a row is a step."""
    source, order = header.table.source, header.column("step")
    groups = _by_product(header, rows, products)
    if len(groups) == len(rows):
        cure = source.cure("give each step's row the name of its product", columns={"product": "HEADER"})
        raise header.table.cell(header.row, products[0]).error(f"no product has more than one step. {cure}")
    if source.repeats in ("join", "alternatives") or (order is not None and source.repeats is None):
        return [[own] for own in groups]
    if order is not None:
        return [_cut(own, _restarts(own, order)) for own in groups]
    position = {row.number: index for index, row in enumerate(rows)}
    endings = [own[-1][place] for own in groups]
    inner = Counter(row[place] for own in groups for row in own[1:])
    starts = Counter(own[0][place] for own in groups)
    # Other routes begin there too, and none comes back to it but this one, once.
    entrances = {name for name, count in starts.items() if count > 1 and inner[name] == 1}
    is_spaced = len(groups) > 1 and all(b[0].number > a[-1].number + 1 for a, b in pairwise(groups))
    listings = []
    for own in groups:
        beginnings = _new_beginnings(own, position, products[0], place, endings)
        if not beginnings:
            beginnings = _second_route(own, place, entrances, is_spaced=is_spaced)
        listings.append(_cut(own, beginnings))
    if source.repeats is None and (twice := next((own for own in listings if len(own) > 1), None)):
        raise repeats_question(header, twice, products[0], ("separate", "share", "join"))
    return listings


def _by_product(header: Header, rows: list[Row], columns: list[int]) -> list[list[Row]]:
    if rows and not any(rows[0][column] for column in columns):
        raise header.table.cell(rows[0], columns[0]).error("the product is missing.")
    return rows_by_product(rows, columns)


def _cut(rows: list[Row], beginnings: list[int]) -> list[Route]:
    return [rows[start:end] for start, end in pairwise([0, *beginnings, len(rows)])]


def _restarts(rows: list[Row], order: int) -> list[int]:
    beginnings, seen = [], set[float | None]()
    for index, row in enumerate(rows):
        if (number := step_number(row[order])) in seen:
            beginnings.append(index)
            seen = set()
        seen.add(number)
    return beginnings


def _new_beginnings(rows: list[Row], position: dict[int, int], product: int, place: int, ends: list[str]) -> list[int]:
    """Where a second whole route seems to begin. Steps that merely alternate with other products' are one route."""
    later = range(2, len(rows) - 1)
    resumed = [i for i in range(1, len(rows)) if position[rows[i].number] > position[rows[i - 1].number] + 1]
    if not all(len(route) > 1 for route in _cut(rows, resumed)):
        resumed = []
    restated = [i for i in later if rows[i][product] and not rows[i - 1][product]]
    # Back to its first department, straight from the one where this and every other route ends.
    looped = [i for i in later if rows[i][place] == rows[0][place] and {*ends} == {rows[i - 1][place]}]
    again = [i for i in restated if rows[i][place] == rows[0][place]]
    return sorted({*resumed, *again, *(looped if len(ends) > 1 or len(looped) == 1 < looped[0] - 1 else ())})


def _second_route(rows: list[Row], place: int, entrances: set[str], *, is_spaced: bool) -> list[int]:
    """From where the product ends straight to where it began; or after an empty row, if those part the products."""
    first, last = rows[0][place], rows[-1][place]
    return [
        i
        for i in range(2, len(rows) - 1)
        if (rows[i][place] == first and first in entrances and rows[i - 1][place] == last)
        or (is_spaced and rows[i].number > rows[i - 1].number + 1)
    ]


def repeats_question(header: Header, routes: list[Route], product: int, readings: tuple[str, ...]) -> Question:
    first, second = routes[0][0], routes[1][0]
    meanings = {
        "separate": "routes that each carry the volume",
        "share": "routes that share the volume",
        "join": "one route",
    }
    return Question(
        f"{header.table.cell(second, product)}: the product {first[product]!r} seems to begin again here, after row "
        f"{first.number}. Are these {', or '.join(meanings[reading] for reading in readings)}?",
        "repeats: ...",
        [header.table.source.with_keys(repeats=reading) for reading in readings],
    )
