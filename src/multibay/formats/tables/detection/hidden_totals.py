"""Rows that total the areas under a label of unknown meaning. They add up, and they have no flows of their own."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

from multibay.formats.names import folded
from multibay.formats.tables.detection.floor import Floor
from multibay.formats.tables.named_values import NamedValues
from multibay.formats.tables.question import Question

_Flows = Sequence[tuple[int, int, float]]
_BEYOND_CHANCE = 4  # rows whose sum another department's area would hardly be


def hidden_totals(departments: NamedValues, flows: _Flows, served: set[str], floor: Floor) -> tuple[str, ...]:
    """Their names. `served` are the departments that rules and groups name, and which are therefore real."""
    header, names, areas = departments.header, departments.names.names, departments.values
    if header is None:
        return ()
    real = {folded(name) for name in (*header.table.source.keep, *served)}
    sums = _sums(areas, lambda i: folded(names[i]) not in real and not _has_own_flows(i, flows))
    last = len(areas) - 1
    if not sums and last >= _BEYOND_CHANCE and 0.8 < areas[last] / sum(areas[:last]) < 1.25:
        stale = folded(names[last]) not in real and not _has_own_flows(last, flows)
        sums = {last: 0} if stale else {}
    if not sums:
        return ()
    linked = {end for flow in flows for end in flow[:2]} - {*sums}
    is_telling = len(linked) >= 0.6 * (len(areas) - len(sums))
    found = tuple(names[i] for i in sums)
    if all(count and areas[i] > 2 * floor.bay for i, count in sums.items()) or len(sums) > 2:
        return found
    if len(sums) == 1 and 0 < (lone := min(sums)) < last and areas[lone] <= floor.bay:
        if sums[lone] < _BEYOND_CHANCE:  # a subtotal seldom comes alone
            header.table.note(
                f"{found[0]!r} has the area of the rows above it. If it is a total, list it under `totals`."
            )
            return ()
    elif is_telling and any(count >= _BEYOND_CHANCE or (count and areas[i] > floor.bay) for i, count in sums.items()):
        return found
    if not is_telling and max(sums.values()) < _BEYOND_CHANCE - 1:
        return ()
    source, first = header.table.source, next(iter(sums))
    row = next(row for row in departments.rows if names[first] in row.cells)
    raise Question(
        f"{header.table.cell(row, row.cells.index(names[first]))}: {names[first]!r} has no flows, and its area is "
        f"{'' if sums[first] else 'near '}the sum of other rows. Is it a total, or a department?",
        "totals: [...]",
        [source.with_keys(totals=(*source.totals, *found)), source.with_keys(keep=(*source.keep, *found))],
    )


def _sums(areas: Sequence[float], is_idle: Callable[[int], bool]) -> dict[int, int]:
    """Each idle row that adds up those since the last such row, or all above, or all others; and how many."""
    if len(areas) > 2 and _adds_up(areas[0], sum(areas[1:]), len(areas) - 1) and is_idle(0):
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
