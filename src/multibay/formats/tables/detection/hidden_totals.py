"""Rows that total the areas under a label of unknown meaning. They add up, and they have no flows of their own."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

from multibay.formats.names import folded
from multibay.formats.tables.detection.floor import Floor
from multibay.formats.tables.header import Header
from multibay.formats.tables.named_values import NamedValues
from multibay.formats.tables.question import Question
from multibay.formats.tables.vocabulary import is_summary, is_total

_Flows = Sequence[tuple[int, int, float]]
_BEYOND_CHANCE = 4  # rows whose sum another department's area would hardly be
_MOST_GROUPED = 200  # each row's test goes through all flows


def hidden_totals(departments: NamedValues, flows: _Flows, served: set[str], floor: Floor) -> tuple[str, ...]:
    """Their names. `served` are the departments that groups name, and which are therefore real."""
    header, names, areas = departments.header, departments.names.names, departments.values
    if header is None:
        return ()
    is_idle, last = _idleness(departments, header, flows, served), len(areas) - 1
    sums = next(filter(None, (_sums(column, is_idle) for column in (areas, *departments.factors))), {})
    if not sums and last >= _BEYOND_CHANCE and 0.8 < areas[last] / sum(areas[:last]) < 1.25 and is_idle(last):
        raise _question(departments, header, [last], "its area is near the sum of other rows")
    if not sums and (heads := _heads(areas, is_idle)):
        raise _question(departments, header, heads, "its area is the sum of the rows below it")
    if not sums:
        question_footnotes(departments, flows, served)
        return ()
    is_telling = len({end for flow in flows for end in flow[:2]} - {*sums}) >= 0.6 * (len(areas) - len(sums))
    is_too_large, most = all(areas[i] > floor.bay for i in sums), max(sums.values())
    is_lone_subtotal = len(sums) == 1 and 0 < min(sums) < last
    is_beyond_chance = (most >= _BEYOND_CHANCE and not is_lone_subtotal) or (len(sums) > 1 and last in sums)
    if len(sums) > 2 or (is_telling and (is_too_large or is_beyond_chance)):
        return tuple(names[i] for i in sums)
    if not is_too_large and most < _BEYOND_CHANCE and (is_lone_subtotal or not is_telling):
        header.table.note(f"{names[min(sums)]!r} has the area of other rows together. If it is a total, set `totals`.")
        return ()
    raise _question(departments, header, list(sums), "its area is the sum of other rows")


def _idleness(departments: NamedValues, header: Header, flows: _Flows, served: set[str]) -> Callable[[int], bool]:
    real = {folded(name) for name in (*header.table.source.keep, *served)}
    return lambda i: folded(departments.names.names[i]) not in real and not _has_own_flows(i, flows)


def _heads(areas: Sequence[float], is_idle: Callable[[int], bool]) -> list[int]:
    """Subtotals that stand above their rows, the first of them at the top, and perhaps the whole at either end."""
    if not 6 <= len(areas) <= _MOST_GROUPED or not is_idle(0):
        return []
    idle = [i for i in range(len(areas)) if is_idle(i)]
    groups = {i: areas[i + 1 : end] for i, end in pairwise([*idle, len(areas)])}
    heads = [i for i, own in groups.items() if _adds_up(areas[i], sum(own), len(own)) or [*own] == [areas[i]]]
    wholes = [i for i in idle if i not in heads and _adds_up(areas[i], sum(areas[h] for h in heads), len(heads))]
    return sorted(heads + wholes) if len(heads) > 1 else []


def question_footnotes(departments: NamedValues, flows: _Flows, served: set[str]) -> None:
    """Below the last total stand figures such as the hall's own area, and so may a mean with no total above it."""
    if (header := departments.header) is None or not flows:
        return
    is_idle = _idleness(departments, header, flows, served)
    rows, areas, column = departments.rows, departments.values, header.column("department") or 0
    named = {folded(name) for name in header.table.source.totals}
    kept = {row.number for row in rows}
    totals = (row for row in header.table.rows[header.index + 1 :] if row.number not in kept)
    end = max((row.number for row in totals if is_total(row[column]) or folded(row[column]) in named), default=math.inf)
    below = [i for i, row in enumerate(rows) if row.number > end]
    if 0 < len(below) < len(rows) and all(map(is_idle, below)):
        raise _question(departments, header, below, "it stands below the total")
    last = len(areas) - 1
    is_mean = last >= _BEYOND_CHANCE and math.isclose(areas[last], sum(areas[:last]) / last, rel_tol=0.001)
    if is_mean and (is_summary(rows[last][column]) or not areas[last].is_integer()) and is_idle(last):
        raise _question(departments, header, [last], "its area is the mean of the other rows")


def last_if_sum(departments: NamedValues) -> tuple[str, ...]:
    """The last row's name, if it adds up all the others."""
    columns = (departments.values, *departments.factors)
    adds_up = any(_adds_up(column[-1], sum(column[:-1]), len(column) - 1) for column in columns)
    return departments.names.names[-1:] if adds_up else ()


def _question(departments: NamedValues, header: Header, sums: list[int], why: str) -> Question:
    source, first, found = header.table.source, min(sums), tuple(departments.names.names[i] for i in sums)
    return Question(
        f"{header.table.cell(departments.rows[first], header.column('department') or 0)}: {found[0]!r} has no flows, "
        f"and {why}. Is it a total, or a department?",
        "totals: [...]",
        [source.with_keys(totals=(*source.totals, *found)), source.with_keys(keep=(*source.keep, *found))],
    )


def _sums(areas: Sequence[float], is_idle: Callable[[int], bool]) -> dict[int, int]:
    """Each idle row that adds up those since the last such row, or all above, or all others; and how many."""
    if len(areas) > 3 and _adds_up(areas[0], sum(areas[1:]), len(areas) - 1) and is_idle(0):
        return {0: len(areas) - 1}
    found: dict[int, int] = {}
    group = whole = (0.0, 0)
    for i, area in enumerate(areas):
        count = next((count for total, count in (whole, group) if _adds_up(area, total, count)), 0)
        count = count or int(bool(found) and group == (area, 1))  # among subtotals, that of a single row
        if count and is_idle(i):
            found[i], group = count, (0.0, 0)
        else:
            group, whole = (group[0] + area, group[1] + 1), (whole[0] + area, whole[1] + 1)
    return found


def _adds_up(area: float, total: float, count: int) -> bool:
    """Exactly, or as nearly as figures that are shown rounded do."""
    return count > 1 and abs(area - total) <= min(0.003 * total, 0.5 * math.sqrt(count))


def _has_own_flows(end: int, flows: _Flows) -> bool:
    """A chart's row and column of totals are flows too, but each is the sum of the others'."""
    own: dict[tuple[bool, int], float] = defaultdict(float)
    others: dict[tuple[bool, int], float] = defaultdict(float)
    for source, target, amount in flows:
        if end in (source, target):
            own[source == end, target if source == end else source] += amount
        else:
            others[True, target] += amount
            others[False, source] += amount
    return len(own) == 1 or not all(math.isclose(amount, others[key], rel_tol=0.005) for key, amount in own.items())
