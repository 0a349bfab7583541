"""Reads described routings with volumes: a row for each step (long), or a row for each product (wide)."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from multibay.formats import numbers
from multibay.formats.names import Names
from multibay.formats.tables.amounts import Amounts, is_sum
from multibay.formats.tables.chart import Flows
from multibay.formats.tables.header import Header
from multibay.formats.tables.listings import routes_in_rows, routes_in_steps
from multibay.formats.tables.named_values import NamedValues, quantity_origin
from multibay.formats.tables.route_shares import route_shares
from multibay.formats.tables.routes import Step, moves
from multibay.formats.tables.rows import body, refuse_split_number
from multibay.formats.tables.steps import StepReader
from multibay.formats.tables.table import Row, listed
from multibay.formats.tables.vocabulary import is_total
from multibay.support.errors import suggestion


def read_routings(header: Header, names: Names, volumes: NamedValues | None = None) -> Flows:
    """Flows between departments, those from one to itself included. Alternatives join `names` as groups."""
    table, known_groups = header.table, len(names.groups)
    products, load = header.columns("product"), header.column("per_load")
    shared, sampling = header.column("share"), header.column("percent")
    parts = [] if volumes else header.columns("volume")
    wide = header.columns("steps") or header.columns("route")
    places = wide or header.columns("department")
    reader, amounts = StepReader(header, names), Amounts(table)
    rows = [row for row in body(header, names.__contains__) if not _is_total(row, places, parts, names, header)]
    rows = _with_alternatives(header, rows, places)
    if wide:
        _refuse_unlisted_steps(header, names, wide)
        listings = routes_in_rows(header, rows, products, parts)
    else:
        listings = routes_in_steps(header, rows, products, places[0])
    sizes = _own_volumes(header, [own[0][0] for own in listings], products, volumes) if volumes else []
    flows: Flows = defaultdict(float)
    for number, routes in enumerate(listings):
        for route, share in zip(routes, route_shares(header, routes, shared, sampling), strict=True):
            if wide:
                steps = [(route[0], step) for step in reader.wide_steps(route[0], places)]
            else:
                steps = reader.long_steps(route, places[0])
            size = sizes[number] if volumes else sum(_volume(header, route, column, amounts) for column in parts)
            for source, target, amount in _loads(steps, size * share, route[0], load, amounts):
                flows[source, target] += amount
    origin = quantity_origin(header, parts, load) if parts else "their own table" + quantity_origin(header, [], load)
    table.note(
        f"read as the routings of {len(listings)} products in {header.extent}, with the steps from "
        f"{listed(map(header.label, places), 12)} and volumes from {origin}. Each move from one step to the next "
        f"carries the volume: {sum(amount for (i, j), amount in flows.items() if i != j):.10g} in all."
    )
    if wide and products and (again := _listed_again(listings, products)):
        table.note(f"listed more than once with different volumes, which add up: {listed(again)}.")
    if shared is not None:
        table.note(f"a product's routes share its volume as {header.origin(shared)} says.")
    if not wide and reader.order is None:
        table.note("no column is headed as the step, so each product's steps run in the order of the rows.")
    if offered := [group.name for group in names.groups[known_groups:]]:
        table.note(
            f"alternative departments, read as replicas: {listed(offered)}. They share the work by area, unless "
            "percents stand beside their names or `replicas` gives their shares."
        )
    return flows


def _with_alternatives(header: Header, rows: list[Row], places: list[int]) -> list[Row]:
    """A column of alternatives belongs to the step on its left."""
    for column in header.columns("alternative"):
        step = max((place for place in places if place < column), default=places[0])
        rows = [
            row if numbers.is_blank(row[column]) else row.with_cell(step, f"{row[step]} or {row[column]}")
            for row in rows
        ]
    return rows


def _refuse_unlisted_steps(header: Header, names: Names, steps: list[int]) -> None:
    """A description lists the columns of steps, and must not hide one that was added after it was written."""
    after = max(steps) + 1
    if len(steps) > 1 and after in header.free() and header.holds_names(after, names):
        source = header.table.source
        cure = source.cure("add it to `steps`", ignore=(*source.ignore, header.reference(after)))
        raise header.table.cell(header.row, after).error(f"this column names departments. Is it no step? {cure}")


def _listed_again(listings: list[list[list[Row]]], products: list[int]) -> list[str]:
    counts = Counter(" ".join(own[0][0][column] for column in products).strip() for own in listings)
    return [product for product, count in counts.items() if product and count > 1]


def _loads(
    steps: list[tuple[Row, Step]], pieces: float, first: Row, column: int | None, amounts: Amounts
) -> Iterator[tuple[int, int, float]]:
    """A load's size holds for the move that leaves its step, and for later ones until another is given."""
    if column is None:
        yield from moves([step for _, step in steps], pieces)
        return
    sized = [next((row for row in (first, *(row for row, _ in steps)) if not numbers.is_blank(row[column])), first)]
    for row, _ in steps:
        sized.append(sized[-1] if numbers.is_blank(row[column]) else row)
    ends = [step.department or 0 for _, step in steps]
    places = [step if step.department is None else step._replace(department=i) for i, (_, step) in enumerate(steps)]
    for i, j, amount in moves(places, pieces):
        yield ends[i], ends[j], amounts.loads(sized[i + 1], column, amount)


def _is_total(row: Row, places: list[int], volumes: list[int], names: Names, header: Header) -> bool:
    """A row with no step that says so, or that is the last and adds up the volumes above it."""
    if any(row[column] and not is_total(row[column]) for column in places):
        return False
    if any(is_total(text) and text not in names for text in row.cells):
        return True
    rows, amounts = header.table.rows[header.index + 1 :], Amounts(header.table)
    if row is not rows[-1] or len(rows) < 3 or not volumes:
        return False
    return is_sum(amounts.value(row[volumes[0]]), (amounts.value(above[volumes[0]]) or 0 for above in rows[:-1]))


def _own_volumes(header: Header, rows: list[Row], products: list[int], volumes: NamedValues) -> list[float]:
    """The volume for each product's first row. Where they come from orders, a product may have none."""
    table, known = header.table, volumes.names
    column = max(products or [0], key=lambda column: sum(row[column] in known for row in rows))
    routed = {known.find(row[column]) for row in rows}
    unrouted = [name for i, name in enumerate(known.names) if i not in routed]
    from_orders = volumes.header is not None and volumes.header.table.source.repeats == "add" and routed != {None}
    idle = [row for row in rows if from_orders and row[column] not in known and not suggestion(row[column], unrouted)]
    sizes = [0.0 if row in idle else volumes.values[known.index(row[column], table.cell(row, column))] for row in rows]
    if idle:
        table.note(f"no order, so no flow, for {listed(row[column] for row in idle)}.")
    if unrouted:
        table.note(f"a volume but no route, so no flow, for {listed(unrouted)}.")
    return sizes


def _volume(header: Header, rows: list[Row], column: int, amounts: Amounts) -> float:
    given = [row for row in rows if not numbers.is_blank(row[column])] or [row for row in rows if row[column]]
    if not given:
        raise header.table.cell(rows[0], column).error("the volume is missing. Write 0 for a product that is not made.")
    volume = amounts.amount(given[0], column, "the volume")
    for row in given:
        refuse_split_number(header, row, column)
        if amounts.amount(row, column, "the volume") != volume:
            raise header.table.cell(row, column).error(
                f"the volume is {row[column]} here but {given[0][column]} in row {given[0].number}. "
                "Give a product one volume, or give the flows as a list of pairs."
            )
    return volume
