"""Which columns give the amount of a flow or the volume of a product, and the pieces in one load."""

from collections.abc import Callable

from multibay.formats.tables.detection import meanings
from multibay.formats.tables.detection.figures import Figures
from multibay.formats.tables.header import Columns, Header
from multibay.formats.tables.question import Question
from multibay.formats.tables.vocabulary import fit, is_code, is_no_quantity, may_be_total, terms, words

_NO_LOADS = terms(
    "week, month, day, shift, crew, workers, operators, scrap, yield, ref, line, date, stock, priority, setup"
)
_BACK = terms("return, back, reverse, zurück, retour")


def quantity_columns(header: Header, role: str, allowed: Callable[[int], bool] = lambda _: True) -> Columns:
    """Takes the columns for `role` and `per_load`. The former is empty if there is none."""
    given = {own: header.columns(own) for own in (role, "per_load")}
    figures = Figures(header, (c for c in (*given[role], *header.free()) if header.is_numeric(c) and allowed(c)))
    sizes = [column for column in figures.columns if meanings.is_load_size(header.row[column])]
    found = given[role] or _amount(header, role, figures, lambda column: allowed(column) and column not in sizes)
    found = found or _amount(header, role, figures, lambda c: allowed(c) and fit(header.row[c], role) > 0)
    header.taken += found
    load = given["per_load"] or (load_column(header, figures, role, found) if found else [])
    header.taken += load
    if found and not given[role] and not load:
        _warn_of_unknown(header, figures, role, found, allowed)
    return {role: found, "per_load": load}


def _warn_of_unknown(
    header: Header, figures: Figures, role: str, found: list[int], allowed: Callable[[int], bool]
) -> None:
    """Pieces beside a column of unknown meaning: that may be the trips, or the pieces in a load."""
    head = header.row
    if meanings.counts_moves(head[found[0]]) or found[0] not in figures.values or figures.parts_of(found[0]):
        return
    for column in (c for c in header.free() if c in figures.values and allowed(c) and _is_unknown(header, figures, c)):
        own = figures.values[column]
        if (
            len({*own}) > 1
            and 10 <= max(own) > 1.1 * min(own)
            and all(map(float.is_integer, own))
            and _may_count(head[column])
        ):
            doubt = f"{header.label(column)!r} is not used. It may be the trips, or the pieces in one load."
            header.warn(doubt, {role: found, "per_load": [column]})
            return


def _amount(header: Header, role: str, figures: Figures, allowed: Callable[[int], bool]) -> list[int]:
    head = header.row
    found = header.numbers_for(role, allowed)
    unknown = [column for column in figures.columns if allowed(column) and _is_unknown(header, figures, column)]
    found = [column for column in found if not _numbers_loads(header, figures, column)]
    if not any(fit(head[column], role) for column in found):
        found = unknown or [column for column in found if not _is_no_amount(head[column])]
    for whole in dict.fromkeys([*found, *unknown, *header.fitting(role, figures.columns.__contains__)]):
        if whole in figures.columns and (parts := figures.parts_of(whole)) and {*parts} & {*found}:
            is_plain = any(fit(head[part], role) == 2 for part in parts) and not may_be_total(head[whole])
            found = [*dict.fromkeys([*(column for column in found if is_plain or column not in parts), whole])]
    if len(found) > 1:
        found = [column for column in found if not _is_cost_of_travel(header, figures, column)] or found
    elif found and _is_cost_of_travel(header, figures, found[0]):
        found = [column for column in figures.factors_of(found[0]) if not _is_no_amount(head[column])] or found
    trips = [c for c in figures.columns if allowed(c) and meanings.counts_moves(head[c]) and not fit(head[c], "other")]
    if (
        trips
        and not any(map(trips.__contains__, found))
        and not any(figures.parts_of(c) for c in found if c in figures.values)
    ):
        found = trips + found
    if len(found) == 1 and (meanings.is_mass(head[found[0]]) or meanings.is_vague_amount(head[found[0]])):
        rivals = [*unknown, *(c for c in figures.columns if allowed(c) and meanings.is_per_period(head[c]))]
        if head[found[0]].lower() in ("weight", "value", "load"):  # also a graph's words for the amount itself
            rivals = [c for c in rivals if max(figures.values[c], default=0) > 10 and _may_count(head[c])]
            rivals = [c for c in rivals if c < found[0] or meanings.is_per_period(head[c])]
        found = [c for c in dict.fromkeys(rivals) if c not in found and not meanings.is_mass(head[c])] + found
    if len(found) == 1 and found[0] in figures.values and not figures.parts_of(found[0]):
        found += [c for c in figures.columns if allowed(c) and c != found[0] and _may_replace(header, c, found[0])]
    if len(found) > 1:
        found = [column for column in found if column in trips and _counts_loads_of(figures, column, found)] or found
    if len(found) > 1:
        alike = not any(meanings.is_mass(head[column]) for column in found) and len({c in trips for c in found}) == 1
        sizes = [c for c in found if c in unknown and _divides(figures, c, [other for other in found if other != c])]
        loads: list[Columns] = [{role: [c], "per_load": [size]} for size in sizes for c in found if c != size]
        more: list[Columns] = [{role: found}] if alike else []
        if not loads and len(found) == 2 and all(column in figures.values for column in found):
            size, pieces = sorted(found, key=figures.total)
            if min(figures.values[size], default=0) >= 1 and not meanings.counts_moves(head[size]):
                more.append({role: [pieces], "per_load": [size]})
        raise header.question(role, found, loads or more)
    return found


def _numbers_loads(header: Header, figures: Figures, column: int) -> bool:
    """`Pallet` or `Lot` above long numbers that are all nearly the same: each is the number of one."""
    own = figures.values.get(column, [])
    is_serial = len({*own}) == len(own) > 2 and min(own) >= 1000 and max(own) < 1.1 * min(own)
    return is_serial and meanings.names_a_load(header.row[column])


def _may_count(head: str) -> bool:
    return _NO_LOADS.isdisjoint(words(head)) or meanings.is_per_period(head)


def _may_replace(header: Header, column: int, amount: int) -> bool:
    """The same amount for a plan, for a later year or for the way back; or the only one that is for a period."""
    head, own = header.row[column], header.row[amount]
    is_later = meanings.is_planned(head) or (any(map(meanings.is_year, words(head))) and bool(fit(head, "amount")))
    is_back = not _BACK.isdisjoint(words(head)) and (len(words(head)) == 1 or bool(fit(head, "amount")))
    if fit(head, "other") or _is_no_amount(head) or is_code(head) or not {"date", "week"}.isdisjoint(words(head)[-1:]):
        return False
    return (is_later and not meanings.is_planned(own)) or is_back or (meanings.is_period(head) and len(words(own)) == 1)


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


def _hinted_sizes(header: Header, figures: Figures, role: str, amounts: list[int], others: list[int]) -> list[int]:
    """A lone word such as `Cart` or `Capacity` has many meanings. Unless its figures agree, it gets only a warning."""
    found = []
    for column in others:
        head, own = header.row[column], figures.values[column]
        if not meanings.hints_at_load(head) or figures.are_serials(column) or min(own, default=0) < 1:
            continue
        if len(words(head)) > 1 or len({*own}) == 1 or _divides(figures, column, amounts):
            found.append(column)
        else:
            doubt = f"the amounts are NOT divided by {header.label(column)!r}, which may be the pieces in one load."
            header.warn(doubt, {role: amounts, "per_load": [column]})
            header.taken.append(column)
    return found


def load_column(header: Header, figures: Figures, role: str, amounts: list[int]) -> list[int]:
    """Pieces are no moves where a column gives the pieces in a load. A lot may or may not travel as one load."""
    head, others = header.row, [column for column in figures.columns if column in header.free()]
    if any(meanings.counts_moves(head[column]) for column in amounts):
        # `Pallets` are no trips beside `Pallets per trip`.
        carried = words(head[amounts[0]])[:1]
        others = [c for c in others if meanings.is_load_size(head[c]) and words(head[c])[:2] == [*carried, "per"]]
        return [header.required("per_load", others)] if others else []
    by_mass = any(meanings.is_mass(head[column]) for column in amounts)
    sizes = [c for c in others if meanings.is_load_size(head[c]) and meanings.is_mass(head[c]) == by_mass]
    if sizes:
        return [header.required("per_load", sizes)]
    lots = [c for c in others if meanings.may_be_load_size(head[c]) and not _numbers_loads(header, figures, c)]
    lots += _hinted_sizes(header, figures, role, amounts, [column for column in others if column not in lots])
    doubts = [column for column in lots if len({*figures.values[column]} - {0}) > 1]
    unknown = [c for c in others if _is_unknown(header, figures, c) and _NO_LOADS.isdisjoint(words(head[c]))]
    doubts += [column for column in unknown if column not in doubts and _divides(figures, column, amounts)]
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
