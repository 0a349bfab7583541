"""Assignment tables: the side and bay of each department, and perhaps where the bays stand."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby

from multibay.formats import numbers
from multibay.formats.gone import present_names
from multibay.formats.names import Names, folded
from multibay.formats.tables.amounts import Amounts
from multibay.formats.tables.bay_labels import voted_labels
from multibay.formats.tables.detection.number_style import shown_mark
from multibay.formats.tables.header import Header, headers
from multibay.formats.tables.rows import body
from multibay.formats.tables.table import Row, Table, Unrecognised
from multibay.formats.tables.vocabulary import fit, is_total
from multibay.problem.instance import Instance, whole_percent
from multibay.problem.layout import Layout
from multibay.support.errors import InputError

_SIDES = {
    **dict.fromkeys(("a", "left", "l", "top", "upper", "north", "n", "west", "w", "좌", "좌측", "상"), 1),
    **dict.fromkeys(("b", "right", "r", "bottom", "lower", "south", "s", "east", "e", "우", "우측", "하"), 2),
}
_DETAILS = ("start", "width", "position", "flexibility")


@dataclass
class ListedBay:
    """A bay as the table tells it. Each of its rows gives a start and a width, or leaves them blank."""

    side: int
    label: str  # in one spelling, for matching and ordering
    written: str
    departments: list[str] = field(default_factory=list)
    own_label: str | None = None
    labels: list[str] = field(default_factory=list)  # of its rows, like `spans`
    row: int = 0  # the first that names it
    spans: list[tuple[float | None, float | None]] = field(default_factory=list)


@dataclass(frozen=True)
class Assignment:
    bays: list[ListedBay]  # by side, and then in the order of their labels
    flexibility: int | None
    areas: dict[str, float]  # those that the table repeats
    notes: tuple[str, ...] = ()

    @property
    def is_in_order_of_rows(self) -> bool:
        """Whether nothing but the order of the rows says which bay comes after which."""
        unplaced = any(start is None for bay in self.bays for start, _ in bay.spans)
        return unplaced and not _labels_have_order(self.bays)


def read_assignment(table: Table, instance: Instance, *, keep_gone: bool = False) -> Assignment:
    """With `keep_gone`, a name that the instance lacks is a department that is gone, unless it looks misspelt."""
    header = next((h for h in headers(table) if h.fitting("bay") and h.fitting("bay") != _name_columns(h)), None)
    if header is None:
        raise Unrecognised(f"{table}: found no layout. A table needs the columns department, side and bay.")
    names = Names(instance.departments)
    details = {role: header.exactly(role) for role in _DETAILS}
    label_column = header.exactly("label") if header.fitting("bay") != header.fitting("label") else None
    side_column = header.required("side") if instance.sides == 2 else header.optional("side")
    bay_column, name_column = header.required("bay"), header.required("department", _name_columns(header)[:1])
    rows = [
        row for row in body(header, names.__contains__) if row[name_column] in names or not _is_extra(row, name_column)
    ]
    if not rows:
        raise table.cell(header.row, name_column).error("no department follows the header.")
    amounts = _amounts(table, (row[column] for row in rows for column in details.values()))

    def detail(row: Row, role: str) -> float | None:
        column = details[role]
        if column is None or numbers.is_blank(row[column]):
            return None
        value = amounts.number(row, column, f"the {role}", percent=role == "flexibility")
        numbers.in_range(value if role == "width" else abs(value), table.cell(row, column), role, zero=role != "width")
        return value

    bays: dict[tuple[int, str], ListedBay] = {}
    positions: dict[str, float] = defaultdict(float)
    members: dict[tuple[int, str], list[Row]] = defaultdict(list)
    listed = [(row[name_column], table.cell(row, name_column)) for row in rows]
    departments = present_names(listed, names) if keep_gone else [names.department(*each) for each in listed]
    for row, department in zip(rows, departments, strict=True):
        side, label = side_in(table, row, side_column), _label(table, row, bay_column)
        bay = bays.setdefault((side, label), ListedBay(side, label, str(row[bay_column]), row=row.number))
        members[side, label].append(row)
        bay.labels.append(str(row[label_column]))
        bay.departments.append(department)
        bay.spans.append((detail(row, "start"), detail(row, "width")))
        positions[department] = place if (place := detail(row, "position")) is not None else len(rows)
    for bay in bays.values():
        bay.departments.sort(key=positions.__getitem__)
    stated = {value: row for row in rows if (value := detail(row, "flexibility")) is not None}
    ordered, flexibility = _in_order(list(bays.values())), _flexibility(table, stated, details["flexibility"] or 0)
    notes: list[str] = []
    if label_column is not None:
        _refuse_label_as_bay(table, members, bay_column, label_column, is_own=flexibility is not None)
        for key, label in voted_labels(table, members, label_column, details["start"]).items():
            bays[key].own_label = label
        notes = _numbers_like_labels(ordered)
    elif not _is_plain_numbering(ordered, flexibility):
        for bay in ordered:
            bay.own_label = bay.written
    return Assignment(ordered, flexibility, _areas(header, rows, departments), tuple(notes))


def _refuse_label_as_bay(
    table: Table, members: dict[tuple[int, str], list[Row]], bay_column: int, label_column: int, *, is_own: bool
) -> None:
    """A label typed in place of a bay's number would make a new bay. Moved rows keep old labels, so it is no key."""
    numbered = {key for key in members if numbers.is_number(key[1])}
    holders: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for key, rows in members.items():
        for row in rows:
            holders[_spelt(row[label_column])].append(key)
    for (side, bay), rows in members.items():
        meant = [key for key in holders.get(bay, ()) if key in numbered and key != (side, bay)]
        if (side, bay) in numbered:
            # Labels may be numbers too. One that continues the side's numbering is the number of a bay.
            near = [str(int(bay) - step) for step in (1, 2)] if bay.isdecimal() else ["0"]
            is_label = bool(meant) and not any(each == "0" or (side, each) in numbered for each in near)
        else:
            is_label = bool(meant) or (is_own and bay in holders)
        if is_label:
            where = max(meant, key=lambda key: (key[0] == side, meant.count(key)), default=None)
            hint = f": that label stands beside side {where[0]}, bay {where[1]}" if where else ""
            raise table.cell(rows[0], bay_column).error(
                f"{rows[0][bay_column]!r} is a bay's label, and this column takes its number. Write the number{hint}."
            )


def _numbers_like_labels(bays: list[ListedBay]) -> list[str]:
    """Where labels are small numbers too, a row that was moved may have been given the one for the other."""
    notes = []
    labelled = {(bay.side, _spelt(bay.own_label)): bay for bay in bays if bay.own_label}
    for bay in bays:
        meant = labelled.get((bay.side, bay.label), bay)
        is_stray = len({*bay.labels}) > 1 or not bay.own_label
        if meant is not bay and (is_stray or is_out_of_turn(bay, bays)):
            notes.append(
                f"{bay.written} in the column of bays is read as the number of a bay on side {bay.side}. If you meant "
                f"the bay with the label {meant.own_label}, write its number, {meant.written}."
            )
    return notes


def is_out_of_turn(bay: ListedBay, bays: list[ListedBay]) -> bool:
    """multibay lists bays in their order, so one that stands elsewhere in the table comes of an edit."""

    def crossed(own: ListedBay) -> list[ListedBay]:
        place = bays.index(own)
        return [other for i, other in enumerate(bays) if (i - place) * (other.row - own.row) < 0]

    others = crossed(bay)
    return bool(others) and len(others) >= len(crossed(others[0]))


def _amounts(table: Table, texts: Iterable[str]) -> Amounts:
    return Amounts(table.described_by(table.source.with_keys(decimal=shown_mark(table, set(texts)))))


def _areas(header: Header, rows: list[Row], departments: list[str]) -> dict[str, float]:
    column = next(iter(header.fitting("area", lambda c: header.is_numeric(c) and not fit(header.row[c], "bay"))), None)
    amounts = _amounts(header.table, (row[column] for row in rows))
    return {
        name: amounts.number(row, column, f"the area of {name!r}")
        for name, row in zip(departments, rows, strict=True)
        if column is not None and (numbers.is_number(row[column]) or row[column].startswith("="))
    }


def is_numbered_from_one(bays: list[ListedBay]) -> bool:
    sides = groupby(bays, key=lambda bay: bay.side)
    return all(bay.label == str(number) for _, side in sides for number, bay in enumerate(side, 1))


def _is_plain_numbering(bays: list[ListedBay], flexibility: int | None) -> bool:
    """multibay's own tables state a flexibility, and an edit may leave a gap in their numbers or put in a 2.5."""
    if flexibility is not None and all(numbers.is_number(bay.label) for bay in bays):
        return True
    return is_numbered_from_one(bays) and all(numbers.parse(bay.written) and bay.written[0] != "0" for bay in bays)


def _name_columns(header: Header) -> list[int]:
    return header.fitting("department") or header.fitting("name") or header.fitting("code")


def _is_extra(row: Row, name_column: int) -> bool:
    return is_total(row[name_column] or row[row.filled()[0]])


def side_in(table: Table, row: Row, column: int | None) -> int:
    if column is None:
        return 1
    text = folded(row[column]).replace("side", "").strip()
    if (number := numbers.parse(text.replace(",", "."))) is not None and 0 <= number < 1e6 and number.is_integer():
        return int(number)
    if text not in _SIDES:
        raise table.cell(row, column).error(f"the side must be 1 or 2, not {row[column]!r}.")
    return _SIDES[text]


def _label(table: Table, row: Row, column: int) -> str:
    if numbers.is_blank(row[column]):
        raise table.cell(row, column).error("the bay is missing. Number the bays of each side 1, 2, 3 along the spine.")
    if row[column].startswith("-") or row[column].lower() in ("nan", "inf") or len(row[column]) > 100:
        raise table.cell(row, column).error(f"the bay must be a number from 1 or a label, not {row[column][:60]!r}.")
    return _spelt(row[column])


def _spelt(text: str) -> str:
    label = re.sub(r"^bay\b|[.,]0+$| ", "", folded(text))
    return re.sub(r"(?<![0-9.,])0+(?=[0-9])", "", label)


def _labels_have_order(bays: list[ListedBay]) -> bool:
    return all(re.search("[0-9]", bay.label) or len(bay.label) == 1 for bay in bays)


def _in_order(bays: list[ListedBay]) -> list[ListedBay]:
    """Numbers and letters give the order, with A2 before A10 and 2.5 between 2 and 3. Words stay as listed."""
    if not _labels_have_order(bays):
        return sorted(bays, key=lambda bay: bay.side)

    def natural(bay: ListedBay) -> list[str | float]:
        parts = re.split(r"([0-9]+(?:[.,][0-9]$)?)", bay.label)
        return [bay.side, *(float(part.replace(",", ".")) if i % 2 else part for i, part in enumerate(parts))]

    return sorted(bays, key=natural)


def _flexibility(table: Table, stated: dict[float, Row], column: int) -> int | None:
    if not stated:
        return None
    value, row = stated.popitem()
    if stated:
        raise table.cell(row, column).error("the flexibility differs from row to row. Give one.")
    try:
        return whole_percent(value)
    except InputError as error:
        raise table.cell(row, column).error(str(error)) from None


def assignment_csv(layout: Layout) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    labelled = any(bay.label for bay in layout.bays)
    writer.writerow(("department", "side", "bay", "start", "width", *["label"] * labelled))
    for side in (1, 2):
        for number, bay in enumerate(layout.side(side), 1):
            span = numbers.plain(bay.start), numbers.plain(bay.width), *[bay.label or ""] * labelled
            writer.writerows((name, side, number, *span) for name in bay.departments)
    return text.getvalue()
