"""Rows that another column shows to be of different kinds, so that their amounts may not add up."""

from collections.abc import Collection

from multibay.formats.names import Names, folded
from multibay.formats.tables.detection import meanings
from multibay.formats.tables.header import Header
from multibay.formats.tables.table import listed
from multibay.formats.tables.vocabulary import fit, terms

_MOST_KINDS = 8
_MASSES = terms("kg, t, lb, lbs, ton, tons, tonne, tonnes")
_PIECES = terms("pc, pcs, piece, pieces, ea, each, st, stk, stück, pallet, pallets, pal, box, boxes, trips, loads")
_VOID = terms(
    "cancelled, canceled, void, deleted, obsolete, inactive, discontinued, storniert, storno, annulé, annulée, "
    "cancelado, anulado, annullato, 취소, 取消"
)


def refuse_unlike_rows(header: Header, names: Names) -> None:
    table = header.table
    heads = [header.row[column] for role in ("amount", "volume") for column in header.given(role)]
    # Trips add up, whatever they carry.
    are_trips = "per_load" in table.source.columns or any(map(meanings.counts_moves, heads))
    for column in header.free():
        rows = {folded(row[column]): row for row in reversed(table.rows[header.index + 1 :]) if row[column]}
        if len(rows) > _MOST_KINDS or header.holds_names(column, names):
            continue
        if why := _difference(rows, are_trips=are_trips):
            source, first = table.source, min(rows.values(), key=lambda row: row.number)
            line = source.with_keys(ignore=(*source.ignore, header.reference(column))).line()
            raise table.cell(first, column).error(f"{header.origin(column)} {why} If all rows add up, write `{line}`.")
        if len(rows) > 1 and all(map(meanings.is_year, rows)) and not fit(header.row[column], "code"):
            table.note(f"warning: the rows of {listed(sorted(rows))} in {header.origin(column)} are added up.")


def _difference(kinds: Collection[str], *, are_trips: bool) -> str | None:
    if not are_trips and _MASSES.intersection(kinds) and len((_MASSES | _PIECES).intersection(kinds)) > 1:
        return f"holds different units, {listed(sorted(kinds))}. Convert the amounts to one unit."
    if void := _VOID.intersection(kinds):
        return f"marks rows as {min(void)!r}. Delete the rows that do not count."
    short = [kind for kind in kinds if " " not in kind and kind not in ("new", "neu", "alt")]
    if any(map(meanings.is_present, short)) and any(map(meanings.is_planned, short)):
        return f"tells the present from a plan: {listed(sorted(kinds))}. Keep the rows of one."
    return None
