"""Which columns give the amount of a flow or the volume of a product, and the pieces in one load."""

from collections.abc import Callable

from multibay.formats.tables.detection import meanings
from multibay.formats.tables.detection.figures import Figures
from multibay.formats.tables.header import Columns, Header
from multibay.formats.tables.question import Question
from multibay.formats.tables.vocabulary import fit, is_code, is_no_quantity, may_be_total, terms, words

_NO_LOADS = terms("week, month, day, shift, crew, workers, operators, scrap, yield, ref, line")


def quantity_columns(header: Header, role: str, allowed: Callable[[int], bool] = lambda _: True) -> Columns:
    """Takes the columns for `role` and `per_load`. The former is empty if there is none."""
    given = {own: header.columns(own) for own in (role, "per_load")}
    figures = Figures(header, (c for c in (*given[role], *header.free()) if header.is_numeric(c) and allowed(c)))
    sizes = [column for column in figures.columns if meanings.is_load_size(header.row[column])]
    found = given[role] or _amount(header, role, figures, lambda column: allowed(column) and column not in sizes)
    found = found or _amount(header, role, figures, lambda c: allowed(c) and fit(header.row[c], role) > 0)
    header.taken += found
    return {role: found, "per_load": given["per_load"] or (load_column(header, figures, role, found) if found else [])}


def _amount(header: Header, role: str, figures: Figures, allowed: Callable[[int], bool]) -> list[int]:
    head = header.row
    found = header.numbers_for(role, allowed)
    unknown = [column for column in figures.columns if allowed(column) and _is_unknown(header, figures, column)]
    if not any(fit(head[column], role) for column in found):
        found = unknown or [column for column in found if not _is_no_amount(head[column])]
    for whole in dict.fromkeys([*found, *unknown, *header.fitting(role, figures.columns.__contains__)]):
        if whole in figures.columns and (parts := figures.parts_of(whole)) and {*parts} & {*found}:
            is_plain = any(fit(head[part], role) == 2 for part in parts) and not may_be_total(head[whole])
            found = [*dict.fromkeys([*(column for column in found if is_plain or column not in parts), whole])]
    if len(found) > 1:
        found = [column for column in found if not _is_cost_of_travel(header, figures, column)] or found
    trips = [c for c in figures.columns if allowed(c) and meanings.counts_moves(head[c]) and not fit(head[c], "other")]
    if (
        trips
        and not any(map(trips.__contains__, found))
        and not any(figures.parts_of(c) for c in found if c in figures.values)
    ):
        found = trips + found
    if len(found) == 1 and meanings.is_mass(head[found[0]]) and head[found[0]].lower() != "weight":  # a graph's word
        found = [column for column in unknown if column not in found and not meanings.is_mass(head[column])] + found
    if len(found) > 1:
        found = [column for column in found if column in trips and _counts_loads_of(figures, column, found)] or found
    if len(found) > 1:
        alike = not any(meanings.is_mass(head[column]) for column in found) and len({c in trips for c in found}) == 1
        sizes = [c for c in found if c in unknown and _divides(figures, c, [other for other in found if other != c])]
        loads: list[Columns] = [{role: [c], "per_load": [size]} for size in sizes for c in found if c != size]
        raise header.question(role, found, loads or ([{role: found}] if alike else []))
    return found


def _is_no_amount(head: str) -> bool:
    return bool(meanings.length_unit(head) or meanings.has_other_unit(head) or meanings.is_expense(head))


def _is_unknown(header: Header, figures: Figures, column: int) -> bool:
    head = header.row[column]
    known = any(fit(head, role) for role in ("amount", "other", "code", "area")) or is_code(head) or head == "#"
    return not (known or is_no_quantity(head) or _is_no_amount(head) or figures.are_serials(column))


def _is_cost_of_travel(header: Header, figures: Figures, column: int) -> bool:
    factors = figures.factors_of(column) if column in figures.values else ()
    return any(_is_no_amount(header.row[factor]) for factor in factors)


def _counts_loads_of(figures: Figures, trips: int, rivals: list[int]) -> bool:
    """Whether the trips were worked out from each rival and the size of a load."""
    others = [column for column in figures.columns if column != trips]
    pairs = [(pieces, size) for pieces in others for size in others if figures.is_quotient(trips, pieces, size)]
    return any(pieces != size and {*rivals} <= {trips, pieces, size} for pieces, size in pairs)


def _divides(figures: Figures, size: int, amounts: list[int]) -> bool:
    """Whether amounts are whole multiples of a column that varies as the size of a load does."""
    sizes = figures.values[size]
    if (
        len(amounts) != 1
        or amounts[0] not in figures.values
        or len({*sizes} - {0}) < 2
        or sum(each >= 10 for each in sizes) < 2
    ):
        return False
    rows = list(zip(figures.values[amounts[0]], sizes, strict=True))
    return len(rows) > 2 and all(
        each >= 1 and pieces >= each and pieces % each == 0 for pieces, each in rows if each or pieces
    )


def load_column(header: Header, figures: Figures, role: str, amounts: list[int]) -> list[int]:
    """Pieces are no moves where a column gives the pieces in a load. A lot may or may not travel as one load."""
    head, others = header.row, [column for column in figures.columns if column in header.free()]
    if any(meanings.counts_moves(head[column]) for column in amounts):
        return []
    by_mass = any(meanings.is_mass(head[column]) for column in amounts)
    sizes = [c for c in others if meanings.is_load_size(head[c]) and meanings.is_mass(head[c]) == by_mass]
    if sizes:
        return [header.required("per_load", sizes)]
    lots = [column for column in others if meanings.may_be_load_size(head[column])]
    doubts = [column for column in lots if len({*figures.values[column]} - {0}) > 1]
    unknown = [c for c in others if _is_unknown(header, figures, c) and _NO_LOADS.isdisjoint(words(head[c]))]
    doubts += [column for column in unknown if _divides(figures, column, amounts)]
    if doubts:
        source = header.table.source
        unused = header.source_with({role: amounts}, ignore=(*source.ignore, *map(header.reference, doubts)))
        doubt = f"is {header.label(doubts[0])!r} the number of pieces that travel as one load?"
        choices = [header.source_with({role: amounts, "per_load": [column]}) for column in doubts]
        raise Question(f"{header.table.cell(head, doubts[0])}: {doubt}", "columns: {per_load: ...}", [*choices, unused])
    for column in lots:
        header.table.note(
            f"not divided by {header.origin(column)}, which is the same for all and so would change no layout. "
            f"To count loads, set `columns: {{per_load: {header.reference(column)}}}`."
        )
    return []
