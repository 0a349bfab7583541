"""Reads a described table of names with one number each: departments with areas, or products with volumes."""

import re
from collections.abc import Callable
from typing import NamedTuple

from multibay.formats import numbers
from multibay.formats.limits import limit_departments
from multibay.formats.names import Names, checked_name, folded
from multibay.formats.tables.amounts import Amounts
from multibay.formats.tables.header import AREA_UNITS, Header, without_unit
from multibay.formats.tables.rows import body, refuse_split_number
from multibay.formats.tables.table import Row, listed
from multibay.formats.tables.totals import without_totals
from multibay.support.errors import InputError

TIMES = re.compile(r"(?<=[0-9]) ?m? ?[xX\u00d7*] ?(?=[0-9])")  # between the dimensions in 15 x 8


class NamedValues(NamedTuple):
    names: Names
    values: tuple[float, ...]
    header: Header | None = None  # of the table that they come from
    rows: tuple[Row, ...] = ()
    factors: tuple[tuple[float, ...], ...] = ()  # the columns that multiply into the values, which a total row may sum


class _Measure(NamedTuple):
    """How the cells of a row give its number."""

    columns: list[int]
    value: Callable[[Row, str], float]
    origin: str
    factors: tuple[int, ...] = ()


def read_named_values(header: Header, kind: str) -> NamedValues:
    table, quantity = header.table, "area" if kind == "department" else "volume"
    name_column = header.column(kind) or 0
    measure = _area(header) if kind == "department" else _volume(header)
    rows = body(header)
    if kind == "department":
        limit_departments(len(rows) // 2, table)
        _refuse_mixed_units(header, rows)
    amounts = Amounts(table)
    summed = [
        amounts.value(row[measure.factors[0]]) if measure.factors else _value_or_none(measure, row) for row in rows
    ]
    rows = without_totals(table, rows, name_column, summed)
    if not rows:
        raise table.cell(header.row, name_column).error(f"no {kind} follows the header.")
    headings = _section_headings(rows, name_column, measure.columns[0])
    rows = [row for row in rows if row.number not in headings]
    groups = _by_name(header, rows, name_column, kind)
    limit_departments(len(groups), table)
    for row in rows:
        for column in measure.columns:
            refuse_split_number(header, row, column)
    values = [sum(measure.value(row, f"the {quantity} of {name!r}") for row in own) for name, own in groups.items()]
    added = f", added up from {len(rows)} rows" * (len(rows) > len(groups))
    table.note(
        f"{len(groups)} {kind}s in {header.extent}, with the {quantity} from {measure.origin}{added}: "
        f"{sum(values):.10g} in all."
    )
    # Other tables may call a department by its code where this one has both a code and a name.
    codes = header.columns("code")
    known = Names(list(groups), [(own[0][c], i) for c in codes for i, own in enumerate(groups.values())], kind)
    for row in headings.values():
        name, cell = row[name_column], table.cell(row, measure.columns[0])
        known.withheld[folded(name)] = f"{cell}: the {quantity} of {name!r} is missing."
    if headings:
        table.note(f"taken for headings, with no {quantity}: {listed(row[name_column] for row in headings.values())}.")
    factors = tuple(
        tuple(amounts.value(row[c]) or 0.0 for row in rows) for c in measure.factors if len(rows) == len(groups)
    )
    return NamedValues(known, tuple(values), header, tuple(own[0] for own in groups.values()), factors)


def _value_or_none(measure: _Measure, row: Row) -> float | None:
    try:
        return None if all(numbers.is_blank(row[column]) for column in measure.columns) else measure.value(row, "")
    except InputError:
        return None


def _area(header: Header) -> _Measure:
    """The sum of the columns of `area`, or length times width; times the count, and times the scale."""
    table, parts, both = header.table, header.columns("area"), header.column("dimensions")
    sides = [column for role in ("length", "width", "count") if (column := header.column(role)) is not None]
    roles = {*table.source.columns} & {"area", "dimensions", "length", "width"}
    if roles not in ({"area"}, {"dimensions"}, {"length", "width"}):
        raise InputError(
            f"{table}: `columns` takes `area`, or `length` and `width`, or `dimensions`: one of the three."
        )
    amounts, scale = _with_unit(header, parts, AREA_UNITS), table.source.scale or 1.0
    lengths = {column: _with_unit(header, [column], ("mm", "cm", "m", "ft")) for column in sides}

    def value(row: Row, what: str) -> float:
        area = scale
        if parts:
            area *= amounts.total(row, parts, what) if len(parts) > 1 else amounts.size(row, parts[0], what)
        for column in sides:
            area *= lengths[column].size(row, column, f"{header.label(column)!r} for {what}")
        if both is not None:
            first, second, *_ = *TIMES.split(row[both].removesuffix("m").strip()), ""
            area *= amounts.size(row.with_cell(both, first), both, f"the length for {what}")
            area *= amounts.size(row.with_cell(both, second), both, f"the width for {what}")
        area = area if len(columns) == 1 and parts and scale == 1 else float(f"{area:.13g}")
        return numbers.in_range(area, table.cell(row, columns[0]), what)

    columns = [*parts, *([] if both is None else [both]), *sides]
    terms = [" + ".join(map(header.origin, parts)), *map(header.origin, columns[len(parts) :])]
    origin = " times ".join(filter(None, [*terms, f"{scale:g}" * (scale != 1)]))
    return _Measure(columns, value, origin, (*parts[:1], *sides) if sides else ())


def _with_unit(header: Header, columns: list[int], known: tuple[str, ...]) -> Amounts:
    """Cells may end in a unit, if it is the same throughout."""
    units = {without_unit(row[column])[1] for row in header.table.rows for column in columns}.intersection(known)
    return Amounts(header.table, units.pop() if len(units) == 1 else "")


def _volume(header: Header) -> _Measure:
    parts, load, amounts = header.columns("volume"), header.column("per_load"), Amounts(header.table)
    return _Measure(
        parts,
        lambda row, what: amounts.loads(row, load, amounts.total(row, parts, what)),
        quantity_origin(header, parts, load),
        () if load is None else (parts[0],),
    )


def quantity_origin(header: Header, parts: list[int], load: int | None) -> str:
    return " + ".join(map(header.origin, parts)) + ("" if load is None else f" divided by {header.origin(load)}")


def _section_headings(rows: list[Row], name_column: int, value_column: int) -> dict[int, Row]:
    """A name alone on its row may lack its number by mistake. It is a heading only where the layout marks it as one."""
    alone = [i for i, row in enumerate(rows[:-1]) if row.filled()[-1] == name_column and not row[value_column]]
    in_sections = len(alone) > 1 and alone[0] == 0

    def is_marked(i: int) -> bool:
        above, row, below = rows[i - 1 : i + 2] if i else (rows[0], *rows[:2])
        set_apart = row.number - above.number > below.number - row.number
        capitals = row[name_column].isupper() and len(row[name_column]) > 4 and not below[name_column].isupper()
        return bool(below[value_column]) and (in_sections or set_apart or capitals)

    return {rows[i].number: rows[i] for i in alone if is_marked(i)}


def _refuse_mixed_units(header: Header, rows: list[Row]) -> None:
    for other in header.free():
        in_feet = {"f" in row[other]: row for row in rows if row[other] in AREA_UNITS}
        if len(in_feet) > 1:
            cell = header.table.cell(in_feet[True], other)
            raise cell.error("some areas are in feet and some in metres. Use one unit.")


def _by_name(header: Header, rows: list[Row], column: int, kind: str) -> dict[str, list[Row]]:
    table = header.table
    groups: dict[str, list[Row]] = {}
    spellings: dict[str, str] = {}
    for row in rows:
        cell = table.cell(row, column)
        name = checked_name(str(row[column]), cell, f"the {kind}'s name")
        own = groups.setdefault(spellings.setdefault(folded(name), name), [])
        if own and table.source.repeats != "add":
            cure = table.source.cure("merge or rename them", repeats="add")
            raise cell.error(
                f"the {kind} {name!r} is repeated; it is in row {own[0].number} too. Do they add up? {cure}"
            )
        own.append(row)
    return groups
