"""The planner's own names for bays, where a layout's table has them beside the bays' numbers."""

from collections import Counter
from collections.abc import Mapping

from multibay.formats.tables.table import Row, Table

_Key = tuple[int, str]  # a bay's side and number


def voted_labels(table: Table, bays: Mapping[_Key, list[Row]], column: int, start: int | None) -> dict[_Key, str]:
    """A row that was moved to another bay keeps its old label, and those who stayed outvote it."""
    everywhere = Counter((side, row[column]) for (side, _), rows in bays.items() for row in rows)
    claims = []
    for key, rows in bays.items():
        _refuse_move_by_label(table, rows, column, start)
        votes = Counter(row[column] for row in rows)
        claims += [(-count, everywhere[key[0], label], key, label) for label, count in votes.items()]
    labels: dict[_Key, str] = {}
    owners: dict[tuple[int, str], _Key] = {}
    for *_, key, label in sorted(claims):
        owner = owners.get((key[0], label))
        if owner and label:
            _refuse_label_in_two_places(table, [*bays[owner], *bays[key]], label, column, start)
        elif key not in labels:
            labels[key], owners[key[0], label] = str(label), key
    return {key: label for key, label in labels.items() if label}


def _refuse_move_by_label(table: Table, rows: list[Row], column: int, start: int | None) -> None:
    """Rows with one bay and one start have not been moved, so a label that differs was changed in the hope of that."""
    first: dict[str, Row] = {}
    for row in rows:
        if row[start] and row[column] and first.setdefault(row[start], row)[column] != row[column]:
            raise _no_move(table, row, first[row[start]], column)


def _refuse_label_in_two_places(table: Table, rows: list[Row], label: str, column: int, start: int | None) -> None:
    first, *others = (row for row in rows if row[column] == label)
    for row in others:
        if row[start] and first[start] and row[start] != first[start]:
            raise _no_move(table, row, first, column)


def _no_move(table: Table, row: Row, other: Row, column: int) -> Exception:
    return table.cell(row, column).error(
        f"the labels and the bays of this row and of row {other.number} disagree. "
        "To move a department, change its side and bay: its label follows."
    )
