"""The tables on one sheet. Empty rows and columns also occur inside a table, so a cut needs more than a gap."""

from multibay.formats import numbers
from multibay.formats.names import folded
from multibay.formats.tables.description import CellRange
from multibay.formats.tables.detection.lists import is_failed_number
from multibay.formats.tables.header import looks_numeric
from multibay.formats.tables.table import HEAD_ROWS, Row
from multibay.formats.tables.vocabulary import fit, may_be_total

_KEYS = ("department", "from", "product")
_ROLES = (*_KEYS, "name", "area", "to", "amount", "route", "side", "bay")
_MOST_TABLES, _MOST_TOUCHING_ROWS = 100, 500


def blocks(rows: list[Row], depth: int = 4) -> list[list[Row]]:
    """Tables below each other, and then beside each other, and so on. Cells keep their columns."""
    parts = _below(rows) if rows and depth else []
    if len(parts) == 1:
        parts = _beside(rows)
    return [rows] * bool(rows) if len(parts) < 2 else [block for part in parts for block in blocks(part, depth - 1)]


def cropped(rows: list[Row], cells: CellRange) -> list[Row]:
    rows = [row for row in rows if cells.top <= row.number <= (cells.bottom or row.number)]
    if cells.left or cells.right is not None:
        end = None if cells.right is None else cells.right + 1
        rows = [Row(row.number, [""] * cells.left + row.cells[cells.left : end]) for row in rows]
    return [row for row in rows if any(row.cells)]


def _below(rows: list[Row]) -> list[list[Row]]:
    starts, is_small = [0], len(rows) < _MOST_TOUCHING_ROWS
    for index in range(2, len(rows) - 1):
        is_apart = rows[index].number > rows[index - 1].number + 1
        if len(starts) < _MOST_TABLES and (is_apart or (is_small and _words_follow_figures(rows, index))):
            above = rows[starts[-1] : min(index, starts[-1] + HEAD_ROWS)]
            below = _without_titles(rows[index : index + HEAD_ROWS])
            if _begins_table(below, above) and (is_apart or _is_plainly_header(below, above)):
                starts.append(index)
    return [rows[start:end] for start, end in zip(starts, [*starts[1:], len(rows)], strict=True)]


def _words_follow_figures(rows: list[Row], index: int) -> bool:
    """The last row of a chart may hold its label alone."""
    is_after_figures = any(map(_has_numbers, rows[index - 2 : index]))
    return (
        is_after_figures and not _has_numbers(rows[index]) and (len(rows[index].filled()) > 1 or _is_title(rows, index))
    )


def _is_title(rows: list[Row], index: int) -> bool:
    label = rows[index][rows[index].filled()[0]]
    return not _has_numbers(rows[index + 1]) and not any(label in row.cells for row in (*rows[:3], rows[index + 1]))


def _is_plainly_header(rows: list[Row], above: list[Row]) -> bool:
    """With no gap above it, only a chart's head or the words of two roles will do, and not the same again."""
    head = rows[0]
    if any(head.cells == row.cells for row in above):
        return False
    roles = {role for role in _ROLES for text in head.cells if fit(text, role) == 2}
    return _heads_chart(head, rows[1:]) or (len(roles) > 1 and not roles.isdisjoint(_KEYS))


def _without_titles(rows: list[Row]) -> list[Row]:
    return [row for row in rows if len(row.cells) - row.cells.count("") > 1]


def _begins_table(rows: list[Row], above: list[Row]) -> bool:
    """Whether the first row heads another table, which its cells show by being unlike those above them."""
    if len(rows) < 2 or (len(rows[0].cells) > 200 and _is_figures(rows[0].cells[1:9])):
        return False
    above = _without_titles(above)
    if len(above) < 3 - (len(above) == 2 and len(above[0].filled()) > 2 and _has_numbers(above[1])):
        return False
    head, cells = rows[0], [text for text in rows[0].cells if not numbers.is_blank(text)]
    if _heads_chart(head, rows[1:]):
        return True
    first = min(row.filled()[0] for row in above)
    if all(_is_figures(row.cells) for row in rows[:3]):
        return len(rows) > 2 and len(cells) > 2 and not _holds_numbers(above[1:], first)  # a matrix without labels
    known = {text for row in above[1:] for text in row.cells} | {*above[0].cells[first + 1 :]} & {head[first]}
    if _has_numbers(head) or len(cells) < 2 or head.cells == above[0].cells or may_be_total(cells[0]):
        return False
    if not known.isdisjoint(cells) or any(map(is_failed_number, cells[1:2])):
        return False
    clashes = (_holds_numbers(above[1:], c) or _holds_numbers(rows[1:6], c) for c in head.filled() if head[c] in cells)
    return any(clashes) or sum(any(fit(text, role) == 2 for role in _ROLES) for text in cells) > 1


def _heads_chart(head: Row, below: list[Row]) -> bool:
    column = below[0].filled()[0]
    heads, labels = [text for text in head.cells[column + 1 :] if text][:HEAD_ROWS], {row[column] for row in below}
    is_corner = not head[column] or not (looks_numeric(head[column]) or head[column] in labels)
    least = 3 if _has_numbers(head) or head[column] else 2
    return (
        is_corner
        and len({*heads}) == len(heads)
        and sum(text in labels for text in heads) >= max(least, 0.7 * len(heads))
    )


def _has_numbers(row: Row) -> bool:
    return any(map(looks_numeric, row.cells))


def _is_figures(cells: list[str]) -> bool:
    return all(numbers.is_blank(text) or looks_numeric(text) for text in cells)


def _holds_numbers(rows: list[Row], column: int) -> bool:
    texts = [row[column] for row in rows if not numbers.is_blank(row[column])]
    return 2 * sum(map(looks_numeric, texts)) > len(texts)


def _beside(rows: list[Row]) -> list[list[Row]]:
    wide = _without_titles(rows[: 4 * HEAD_ROWS])
    used = sorted({column for row in wide for column in row.filled()})
    for place in range(2, len(used) - 1):
        if used[place] > used[place - 1] + 1:
            gap = used[place] - 1
            left, right = cropped(rows, CellRange(1, 0, None, gap)), cropped(rows, CellRange(1, gap + 1))
            if _stands_alone(_without_titles(right[:HEAD_ROWS]), _without_titles(left[:HEAD_ROWS])):
                return [left, right]
    return [rows]


def _stands_alone(right: list[Row], left: list[Row]) -> bool:
    """Whether columns after an empty one are a table, with labels of their own, and not the rest of the same rows."""
    if len(right) < 2 or len(left) < 2:
        return False
    if _heads_chart(right[0], right[1:]):
        return True
    column = min(row.filled()[0] for row in right)
    same_rows = [row.number for row in right] == [row.number for row in left]
    keys = right[0].cells[column : column + 1 + (not same_rows)]  # an order's number may stand before its product
    is_keyed = any(fit(text, role) == 2 for text in keys for role in _KEYS)
    is_labelled = not _holds_numbers(right[1:], column) and sum(bool(row[column]) for row in right) > 0.8 * len(right)
    if not (is_keyed or is_labelled):
        return not same_rows and all(_is_figures(row.cells) for row in right) and len(right) == len(right[0].filled())
    if not same_rows or right[0].cells[column : column + 2] == [text for text in left[0].cells if text][:2]:
        return right[0].number != left[0].number or any(map(_has_numbers, right[1:])) or is_keyed
    names = {folded(text) for row in left[1:] for text in row.cells}
    repeats_names = sum(folded(row[column]) in names for row in right[1:]) > len(right) / 3
    return any(map(_has_numbers, right[1:])) and (
        repeats_names
        or (is_keyed and any(map(_has_numbers, left[1:])) and fit(left[0][left[0].filled()[0]], "department") > 0)
    )
