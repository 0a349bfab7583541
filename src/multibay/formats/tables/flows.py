"""The flows of a plant: the table is chosen, described and read."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from multibay.formats.names import Names, folded
from multibay.formats.tables.chart import Flows, read_chart, read_matrix
from multibay.formats.tables.detection.choice import Candidate, best, candidates, is_titled, only, warn_of_rival
from multibay.formats.tables.detection.distances import (
    behaves_like_distances,
    half_like_distances,
    says_flows,
    titles_of,
)
from multibay.formats.tables.detection.legend import question_legend
from multibay.formats.tables.detection.lists import describe_volumes, list_header, mentioned
from multibay.formats.tables.detection.number_style import Habits
from multibay.formats.tables.detection.shape import describe_flows
from multibay.formats.tables.detection.volumes import doubt_own_volumes, lists_orders
from multibay.formats.tables.header import Header, headers
from multibay.formats.tables.named_values import NamedValues, read_named_values
from multibay.formats.tables.pairs import read_pairs
from multibay.formats.tables.periods import refuse_mixed_periods
from multibay.formats.tables.routings import read_routings
from multibay.formats.tables.rule_table import rules_header
from multibay.formats.tables.shelf import Shelf
from multibay.formats.tables.table import Source, Table, Unrecognised, listed
from multibay.formats.tables.unlike_rows import refuse_unlike_rows
from multibay.formats.tables.vocabulary import fit
from multibay.problem.rules import Rule
from multibay.support.errors import InputError

_TITLES = "flow|from|chart|rout|물동|흐름"
_VOLUME_TITLES = "volume|demand|product|order"
_READERS = {"chart": read_chart, "matrix": read_matrix, "pairs": read_pairs}


class FlowTable(NamedTuple):
    flows: Flows
    rules: list[Rule]
    names: Names  # with a group for each set of alternatives
    header: Header
    volumes: Table | None = None

    @property
    def description(self) -> Source:
        volumes = replace(self.volumes.source, parent=None) if self.volumes else None
        return replace(self.header.table.source, volumes=volumes)


def read_flows(shelf: Shelf, source: Source, names: Names, habits: Habits, departments: str = "") -> FlowTable:
    """`departments` is the origin of their table, which is not that of the volumes."""

    def read(table: Table) -> FlowTable:
        if rules_header(table) and not source.shape:
            raise Unrecognised(f"{table} holds rules, not flows.")
        header = Header.described(describe_flows(table, names, habits))
        volumes = _volumes(shelf, header, table.source, departments)
        return _applied(header, names.copy(), volumes)

    found = candidates(shelf, source, read, _TITLES)
    rivals = best(found, _rank)
    flows = [rival.outcome.flows for rival in rivals if isinstance(rival.outcome, FlowTable)]
    are_alike = len(flows) == len(rivals) and all(own == flows[0] for own in flows[1:])
    chosen = only(rivals[:1] if are_alike else rivals)
    for other in found:
        if _is_spent(other) and other not in rivals:
            shelf.remarks[other.table.origin] = "(taken for distances or costs)"
        elif isinstance(other.outcome, FlowTable) and other.outcome.rules:
            shelf.remarks[other.table.origin] = "(closeness ratings, whose X is therefore no rule)"
        elif isinstance(other.outcome, FlowTable) and other not in rivals and _is_rival(other.outcome, chosen):
            warn_of_rival(chosen.header.table, other.table, "flows")
    if chosen.description.ratings and not source.ratings:
        question_legend(shelf.tables(replace(source, range=None), whole_sheets=True), chosen.header.table)
    if not source.shape:
        _refuse_distances(rivals[0], chosen)
    return chosen


def _is_rival(other: FlowTable, chosen: FlowTable) -> bool:
    return not other.description.ratings and any(other.flows.values()) and other.flows != chosen.flows


def flows_in(table: Table, names: Names, volumes: NamedValues | None = None) -> Flows:
    """The flows in one table that is already at hand."""
    return _applied(Header.described(describe_flows(table, names, {})), names, volumes).flows


def _applied(header: Header, names: Names, volumes: NamedValues | None) -> FlowTable:
    table, shape = header.table, header.table.source.shape or ""
    flows, rules = _READERS[shape](header, names) if shape in _READERS else (read_routings(header, names, volumes), [])
    if shape in ("pairs", "routings"):
        refuse_mixed_periods(header, names)
        refuse_unlike_rows(header, names)
        header.note_ignored()
    linked = {end for ends, amount in flows.items() if amount for end in ends}
    served = {name for end in linked for name in names.members(names.names[end], table)}
    if idle := [name for name in names.names[: names.size] if name not in served]:
        table.note(f"no flow to or from {listed(idle)}.")
    return FlowTable(flows, rules, names, header, volumes.header.table if volumes and volumes.header else None)


def _volumes(shelf: Shelf, header: Header, routings: Source, departments: str) -> NamedValues | None:
    """From the table that the description names. Routings with none of their own may have a neighbour with some."""
    table, source = header.table, header.table.source
    has_own = source.volumes is None and "volume" in source.columns
    if source.shape != "routings" or ("volume" in routings.columns and has_own):
        return None
    products = {folded(row[c]) for c in header.columns("product") for row in table.rows[header.index + 1 :]} - {""}

    def is_theirs(own: Header) -> bool:
        return any(mentioned(own, column, lambda: products) >= 0.5 for column in own.used[:20])

    def read(other: Table) -> NamedValues:
        own = list_header(other, "product", "volume")
        if source.volumes is None and (other.origin in (table.origin, departments) or not is_theirs(own)):
            raise Unrecognised(f"{other} has no volumes for these products.")
        values = read_named_values(own := Header.described(describe_volumes(own, lambda: products)), "product")
        refuse_mixed_periods(own, values.names)
        refuse_unlike_rows(own, values.names)
        own.note_ignored()
        return values

    def rank(found: Candidate[NamedValues]) -> tuple[bool, ...]:
        own = list(headers(found.table))[:3]
        has_quantity = any(each.fitting("volume", each.is_numeric) for each in own)
        return (
            found.table.origin != table.origin,
            any(map(is_theirs, own)),
            has_quantity,
            is_titled(found.table, _VOLUME_TITLES) or lists_orders(found.outcome),
        )

    wanted = replace(source.volumes or shelf.neighbours(source, "volumes"), parent=routings)
    if has_own:
        with suppress(Unrecognised):
            doubt_own_volumes(header, routings, candidates(shelf, wanted, read, _VOLUME_TITLES))
        return None
    try:
        volumes = only(best(candidates(shelf, wanted, read, _VOLUME_TITLES), rank))
    except Unrecognised as refusal:
        if source.volumes:
            raise InputError(str(refusal)) from None
        cure = routings.cure("head a column 'volume'", volumes=Source(source.path, written="FILE"))
        kind = InputError if any(fit(text, "product") for text in header.row.cells) else Unrecognised
        raise kind(f"{table.cell(header.row, 0)}: these routings have no volumes. {cure}") from None
    if volumes.header and "per_load" in source.columns and "per_load" in volumes.header.table.source.columns:
        cure = "Name one of the two columns under `ignore`."
        raise InputError(f"{table}: both the routings and their volumes give the size of a load. {cure}")
    return volumes


def _titles(found: Candidate[FlowTable]) -> list[str]:
    if isinstance(found.outcome, FlowTable):
        return titles_of(found.outcome.header)
    if (top := next(headers(found.table), None)) is None:
        return []
    # A list that could not be read is one of distances only if no column speaks of flows or is of unknown meaning.
    figures = [top.row[column] for column in top.used[:20] if top.is_numeric(column)]
    caption, *others = titles_of(top)
    return [figures[0] if figures and all(says_flows(head) is False for head in figures) else caption, *others]


def _says(found: Candidate[FlowTable]) -> bool | None:
    """What the nearest title that tells says. A list's own header for its amounts is nearer than any."""
    if isinstance(found.outcome, FlowTable):
        source = found.outcome.header.table.source
        if source.shape == "routings" or source.ratings or fit(str(source.columns.get("amount", "")), "amount"):
            return True
    return next((says for title in _titles(found) if (says := says_flows(title)) is not None), None)


def _like_distances(found: Candidate[FlowTable]) -> int:
    own = found.outcome
    if not isinstance(own, FlowTable) or own.description.ratings or own.description.shape == "routings":
        return 0
    return behaves_like_distances(own.flows, own.names.size)


def _is_spent(found: Candidate[FlowTable]) -> bool:
    return _says(found) is False or (_like_distances(found) > 3 and not _says(found))


def _rank(found: Candidate[FlowTable]) -> tuple[bool, ...]:
    is_rated = isinstance(found.outcome, FlowTable) and bool(found.outcome.description.ratings)
    # `From-to` is also the title of distances, and those have a figure for every pair.
    own = found.outcome
    is_full = isinstance(own, FlowTable) and len(own.flows) >= own.names.size * (own.names.size - 1)
    is_titled_so = (is_titled(found.table, _TITLES) and not is_full) or bool(says_flows(found.table.sheet or ""))
    return _says(found) is not False, not _is_spent(found), not is_rated, is_titled_so


def _refuse_distances(found: Candidate[FlowTable], chosen: FlowTable) -> None:
    """The only table there is may still be the wrong one."""
    table, count = chosen.header.table, _like_distances(found)
    own_title = next((says for title in _titles(found)[:2] if (says := says_flows(title)) is not None), None)
    is_mirrored = count > 4 and not own_title and _is_mirrored(chosen.flows)
    if _says(found) is False or (is_mirrored and table.source.shape != "pairs"):
        why = "every pair has one, the same both ways, and no detour is shorter"
        why = why if _says(found) is not False else "its title says so"
        sure = found.table.source.with_keys(shape=table.source.shape).line()
        raise InputError(
            f"{table}: the figures in {chosen.header.extent} look like distances or costs, not flows: {why}. Name the "
            f"table of flows under `flows`; multibay works out the distances itself. If they are flows, write `{sure}`."
        )
    if table.source.shape != "pairs" and (half := half_like_distances(chosen.flows, chosen.names.size)):
        sure = found.table.source.with_keys(shape=table.source.shape).line()
        raise InputError(
            f"{table}: the figures {half} look like distances, unlike the other half: every pair has one, and no "
            f"detour is shorter. Clear that half. If they are flows, write `{sure}`."
        )
    if count > 3 and not own_title:
        table.notes.insert(0, f"{table.source.path.name}: check that these are flows: they behave like distances.")


def _is_mirrored(flows: Mapping[tuple[int, int], float]) -> bool:
    return all((j, i) in flows for i, j in islice(flows, 100))
