"""Which rows of a table of routings make up one route, where a product may be listed more than once."""

from collections import defaultdict
from itertools import pairwise

from multibay.formats.names import folded
from multibay.formats.tables.header import Header
from multibay.formats.tables.question import Question
from multibay.formats.tables.steps import step_number
from multibay.formats.tables.table import Row

Route = list[Row]


def routes_in_rows(header: Header, rows: list[Row], products: list[int], *, share_volume: bool) -> list[list[Route]]:
    """For each product its routes, where a row is a route. Only a volume from another table leaves a doubt."""
    if not share_volume or not products:
        return [[[row]] for row in rows]
    listings = [[[row] for row in own] for own in _by_product(header, rows, products)]
    if header.table.source.repeats is None and (twice := next((own for own in listings if len(own) > 1), None)):
        raise _question(header, twice, products[0], ("share", "separate"))
    return listings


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
    listings = [_cut(own, _new_beginnings(own, position, products[0], place, endings)) for own in groups]
    if source.repeats is None and (twice := next((own for own in listings if len(own) > 1), None)):
        raise _question(header, twice, products[0], ("separate", "share", "join"))
    return listings


def _by_product(header: Header, rows: list[Row], columns: list[int]) -> list[list[Row]]:
    """A row with no product goes on with the one above."""
    groups: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    product = ("",) * len(columns)
    for row in rows:
        product = tuple(folded(row[column]) or above for column, above in zip(columns, product, strict=True))
        if not any(product):
            raise header.table.cell(row, columns[0]).error("the product is missing.")
        groups[product].append(row)
    return list(groups.values())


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


def _question(header: Header, routes: list[Route], product: int, readings: tuple[str, ...]) -> Question:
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
