"""Whether a table between departments holds distances or costs, and not flows."""

from collections.abc import Mapping
from itertools import combinations, permutations

from multibay.formats.tables.detection import meanings
from multibay.formats.tables.header import Header
from multibay.formats.tables.vocabulary import fit

_SAMPLE = 10  # departments


def titles_of(header: Header) -> list[str]:
    """The nearest first: a chart's corner and the lines above it, the sheet's name, and the file's."""
    table = header.table
    above = [*table.above, *table.rows[: max(header.index, 0)]][-3:]
    corner = header.row.cells[: header.used[0] + 1] if table.source.shape == "chart" else []
    caption = " ".join([*corner, *(text for row in above for text in row.cells[:50] if text)])
    return [caption, table.sheet or "", table.source.path.stem]


def says_flows(title: str) -> bool | None:
    """False if it speaks of distance, time or money, and None if it speaks of both or of neither."""
    spent = meanings.is_expense(title) or bool(meanings.length_unit(title))
    moved = meanings.counts_moves(title) or bool(fit(title, "amount"))
    if spent and moved and meanings.is_per_load(title):
        return False
    return None if spent == moved else moved


def behaves_like_distances(flows: Mapping[tuple[int, int], float], size: int) -> int:
    """How many departments show it, or 0: all pairs have a figure, the same both ways, and no detour is shorter."""
    ends = [
        end for end in range(min(size, 3 * _SAMPLE)) if any((end, j) in flows or (j, end) in flows for j in range(5))
    ]
    ends, way = ends[:_SAMPLE], {}
    for i, j in combinations(ends, 2):
        given = {flows[pair] for pair in ((i, j), (j, i)) if pair in flows}
        if len(given) != 1:
            return 0
        way[i, j] = way[j, i] = given.pop()
    if len(ends) < 3 or max(way.values()) < 2 * min(way.values()):
        return 0  # figures that are nearly alike keep the triangle inequality whatever they are
    return len(ends) * all(way[i, k] <= 1.02 * (way[i, j] + way[j, k]) for i, j, k in permutations(ends, 3))


def half_like_distances(flows: Mapping[tuple[int, int], float], size: int) -> str | None:
    """To save space, one chart may hold distances on one side of its diagonal and flows on the other."""
    pairs = list(combinations(range(min(size, _SAMPLE)), 2))
    above = {pair: flows[pair] for pair in pairs if flows.get(pair)}
    below = {pair: flows[pair[::-1]] for pair in pairs if flows.get(pair[::-1])}
    for where, half, other in (("above", above, below), ("below", below, above)):
        is_varied = len({*half.values()}) > len(half) / 2
        if is_varied and 1 < len(other) < 0.7 * len(half) and behaves_like_distances(half, min(size, _SAMPLE)) > 4:
            return f"{where} the diagonal"
    return None
