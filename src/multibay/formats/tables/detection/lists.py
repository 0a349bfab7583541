"""Describes a list of departments with their areas, or of products with their volumes."""

import re
from collections.abc import Callable
from itertools import islice

from multibay.formats import numbers
from multibay.formats.names import folded
from multibay.formats.tables.detection import meanings
from multibay.formats.tables.detection.area import AreaEvidence
from multibay.formats.tables.detection.area_headers import Says, says_area, side_columns
from multibay.formats.tables.detection.figures import Figures
from multibay.formats.tables.detection.floor import Floor
from multibay.formats.tables.detection.number_style import decimal_mark
from multibay.formats.tables.detection.quantity import quantity_columns
from multibay.formats.tables.detection.rule_columns import role_of, rule_columns
from multibay.formats.tables.detection.scale import area_scale, floor_unit
from multibay.formats.tables.header import Header, headers, looks_numeric
from multibay.formats.tables.question import Question
from multibay.formats.tables.table import Row, Table, Unrecognised
from multibay.formats.tables.vocabulary import fit, is_code, is_total

# The folded texts of the table that will refer to this one. Loading that table can wait until they are needed.
Mentions = Callable[[], set[str]]

AREA_ROLES = ("area", "length", "width", "dimensions", "count")
_YEAR = re.compile("20[0-9][0-9]")
_ORDERS = re.compile(
    "order|auftrag|aufträge|bestell|commande|pedido|ordin[ei]|sipariş|zamówien|заказ|주문|수주|订单|注文"
)
_DATE = re.compile(r"[0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{2,4}\b")
_OCCASIONS = re.compile(r"\b(date|due|week|month|customer|datum|woche|monat|kunde)\b")


def describe_departments(header: Header, floor: Floor, mentions: Mentions) -> Table:
    table, source = header.table, header.table.source
    columns: dict[str, list[int]] = {role: header.columns(role) for role in AREA_ROLES}
    name = _name_column(header, "department", "area", mentions)
    sides = {} if any(columns.values()) or is_headed_as_areas(header, sides=False) else side_columns(header)
    rules = rule_columns(header, [column for own in sides.values() for column in own])
    if not any(columns[role] for role in AREA_ROLES[:-1]):
        found = AreaEvidence(header, floor, {row[name] for row in table.rows[header.index + 1 :]} - {""}).columns()
        columns |= {role: list(own) for role, own in found.items()}
        if (
            "area" in found
            and says_area(header, found["area"][0]) < Says.YES
            and not is_total(header.row[found["area"][0]])
        ):
            header.note_guess(found["area"][0], "area")
    figures = [column for own in columns.values() for column in own]
    header.taken += figures
    scale = source.scale or area_scale(header, columns, floor_unit(header, columns, floor))

    def fits(mark: numbers.DecimalMark) -> bool:
        marked = Header(table.described_by(source.with_keys(decimal=mark)), header.index)
        factors = [own[0] for own in columns.values() if own]
        area = Figures(marked, factors, table.rows[header.index + 1 :]).total(*factors)
        return not floor.is_overfilled_by(area * (scale or 1) / 2)

    decimal = decimal_mark(header, figures, "the area", {}, fits if floor.area else None)
    decimal = decimal or decimal_mark(header, (c for own in rules.values() for c in own), "the number", {})
    roles = {"department": [name], **columns, "code": _code_columns(header, "department", name, mentions), **rules}
    return table.described_by(header.description(roles, scale=scale, decimal=decimal))


def describe_volumes(header: Header, mentions: Mentions) -> Table:
    name = _name_column(header, "product", "volume", mentions)
    columns = quantity_columns(header, "volume")
    header.note_guess(columns["volume"][0] if columns["volume"] else header.required("volume", []), "volume")
    decimal = decimal_mark(header, (column for own in columns.values() for column in own), "the volume", {})
    roles = {"product": [name], **columns, "code": _code_columns(header, "product", name, mentions)}
    repeats = header.table.source.repeats or _repeats(header, name)
    return header.table.described_by(header.description(roles, decimal=decimal, repeats=repeats))


def _repeats(header: Header, name: int) -> str | None:
    """Orders add up. Other repeats may be one product's volumes for two years, or a slip."""
    table, first_rows = header.table, dict[str, Row]()
    rows = [row for row in table.rows[header.index + 1 :] if row[name] and row.cells != header.row.cells]
    repeat = next((row for row in rows if first_rows.setdefault(folded(row[name]), row) is not row), None)
    others = [column for column in header.used if column != name and column not in header.taken]
    titles = folded(" ".join([table.source.path.stem, table.sheet or "", *header.row.cells]))
    numbered = any(_is_one_to_a_row(header, column) for column in others)
    dated = _OCCASIONS.search(titles) or any(
        header.share(c, lambda text: bool(_DATE.match(text))) > 0.5 for c in others
    )
    if _ORDERS.search(titles) or (repeat and (numbered or dated)):
        return "add"
    if repeat:
        cell, first = table.cell(repeat, name), first_rows[folded(repeat[name])]
        doubt = f"the product {repeat[name]!r} is repeated; it is in row {first.number} too. Keep one, or add them up."
        raise Question(f"{cell}: {doubt}", "repeats: add", [table.source.with_keys(repeats="add")])
    return None


def _is_one_to_a_row(header: Header, column: int) -> bool:
    texts = [row[column] for row in header.sample if row[column]]
    coded = all(re.search("[0-9]", text) and not _YEAR.fullmatch(text) for text in texts)
    return (
        len({*texts}) == len(texts) > 2
        and coded
        and (header.is_text(column) or Figures(header, [column]).are_serials(column))
    )


def list_header(table: Table, kind: str, quantity: str) -> Header:
    """The row of words right above the data. Titles, and facts such as `Year, 2024`, may stand above that."""
    if table.source.header is not None:
        return Header.described(table)
    table = _upright(table)
    candidates = list(headers(table))
    worded = [header for header in candidates if not any(map(looks_numeric, header.row.cells))]
    headed = [header for header in (candidates if table.source.columns else worded) if _heads(header, quantity)]
    named = [header for header in headed if any(header.fitting(role) for role in (kind, "name", "code"))]
    if choices := named or [header for header in headed if any(map(header.is_numeric, _heads(header, quantity)))]:
        return max(choices, key=lambda header: max(fit(text, quantity) for text in header.row.cells))
    unrecognised = Unrecognised(f"{table}: found no {kind}s. It needs the columns {kind!r} and {quantity!r}.")
    data = [header for header in candidates if header not in worded]
    if not data:
        raise unrecognised
    first = next((header for header in data if not _YEAR.fullmatch(header.row[header.row.filled()[-1]])), data[0])
    header = next((header for header in reversed(worded) if header.index < first.index), None)
    if header is None:
        header = Header(table, data[0].index - 1)
        header.row = Row(data[0].row.number, [])
    elif len(filled := header.row.filled()) == 2 and is_failed_number(header.row[filled[1]]):
        raise table.cell(header.row, filled[1]).error(f"the {quantity} must be a finite number.")
    if not header.row.cells and len(header.used) == 3 and header.counts_rows(header.used[0]):
        header.taken.append(header.used[0])
    if _is_another_table(header) or len(header.free()) > (12 if header.row.cells else 2):
        raise unrecognised
    return header


def _heads(header: Header, quantity: str) -> list[int]:
    if (found := header.fitting(quantity)) or quantity != "area":
        return found
    keyed = [column for role in AREA_ROLES if role in header.table.source.columns for column in header.fitting(role)]
    sides = [] if any(map(looks_numeric, header.row.cells)) else side_columns(header).values()
    return keyed or [column for own in sides for column in own]


def is_headed_as_areas(header: Header, *, sides: bool = True) -> bool:
    named = any(header.is_numeric(c) and says_area(header, c) >= Says.PERHAPS for c in header.row.filled()[:100])
    return named or (sides and bool(side_columns(header)))


def _upright(table: Table) -> Table:
    """Names may also run across the sheet, with their numbers in the row below."""
    rows = list(islice((row for row in table.rows if len(row.filled()) > 1), 12))
    is_flat = (
        len(rows) > 1 and len(rows[1].filled()) > 3 and all(looks_numeric(rows[1][c]) for c in rows[1].filled()[1:])
    )
    if is_flat and len(rows) > 2:
        labels = [row[row.filled()[0]] for row in rows[1:]]
        is_flat = len(rows) < 12 and _name_sizes(labels) and not any(fit(head, "area") for head in rows[0].cells)
        is_flat = is_flat and not _name_sizes(rows[0].cells) and {*labels}.isdisjoint(rows[0].cells)
    return (table.turned() or table) if is_flat or table.source.across else table


def _name_sizes(labels: list[str]) -> bool:
    roles = {
        role for role in ("area", "length", "breadth") for label in labels if len(label) > 3 and fit(label, role) == 2
    }
    return "area" in roles or len(roles) == 2


def _is_another_table(header: Header) -> bool:
    """Flows, routings and layouts have names beside numbers too, and may share the workbook."""
    figures = any(header.fitting(role, header.is_numeric) for role in ("bay", "amount"))
    labels = {row[column] for row in header.sample for column in header.used[:2]} - {""}
    is_chart = sum(text in labels for text in header.row.cells) > 1
    return is_chart or bool(header.fitting("from")) or (figures and len(header.used) > 2)


def is_failed_number(text: str) -> bool:
    """In a table without a header, a first row with a bad number must not pass for the header."""
    return text[:1].isdigit() or text.lower() in ("nan", "inf", "-inf", "n/a", "-", "#n/a", "tbd", "?")


def mentioned(header: Header, column: int, mentions: Mentions) -> float:
    known = mentions()
    return header.share(column, lambda text: folded(text) in known)


def _name_column(header: Header, kind: str, quantity: str, mentions: Mentions) -> int:
    """The column headed as such, else the one that the other table refers to, else the first of text or of all."""
    values = header.fitting(quantity, header.is_numeric)
    texts = [column for column in header.free() if header.is_text(column) and not role_of(header.row[column])]
    texts.sort(key=lambda column: _holds_groups(header, column))

    def referred_to() -> list[int]:
        rivals = header.free() if kind == "product" else [c for c in texts if not _holds_groups(header, c)]
        shares = {column: mentioned(header, column, mentions) for column in rivals} if len(rivals) > 1 else {}
        return [column for column, share in shares.items() if share == max(shares.values()) >= 0.5]

    def headed() -> list[int]:
        """`Job` and `Part` both head products, and the routings show which of them they are for."""
        own = header.fitting(kind, header.is_text)
        is_other = kind == "product" and own and mentioned(header, own[0], mentions) < 0.5
        return (referred_to() or own) if is_other else own

    choices = (
        headed,
        lambda: header.fitting("name", lambda column: not fit(header.row[column], "other")),
        # Numbers under `Machines` are a count, not names, if text stands before them.
        lambda: header.fitting(kind, lambda c: header.is_numeric(c) and c < min(texts, default=c + 1)),
        referred_to,
        lambda: texts,
        header.free,
    )
    named = next(filter(None, ([column for column in choice() if column not in values] for choice in choices)), [])
    named.sort(key=lambda column: (fit(header.row[column], "other"), not fit(header.row[column], "name")))
    return header.required(kind, named[:1])


def _holds_groups(header: Header, column: int) -> bool:
    """A column such as `Hall` says the same on many rows, or says it once for several."""
    return 3 * len({row[column] for row in header.sample} - {""}) <= 2 * len(header.sample)


def _code_columns(header: Header, kind: str, name: int, mentions: Mentions) -> list[int]:
    """Other labels for the same rows: those headed as one, and those that the other table uses."""
    if "code" in header.table.source.columns:
        return header.columns("code")
    names = {row[name] for row in header.sample}

    def is_label(column: int) -> bool:
        head = header.row[column]
        if head in names or meanings.is_count(head):
            return False
        if any(fit(head, role) for role in (kind, "name", "code")):
            return header.is_text(column) or is_code(head) or fit(head, kind) == 2
        is_own = header.is_text(column) and not header.share(column, names.__contains__)
        return is_own and not _holds_groups(header, column) and mentioned(header, column, mentions) >= 0.5

    return list(filter(is_label, header.free()))
