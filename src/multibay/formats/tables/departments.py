"""The departments of a plant: the table is chosen, described and read."""

import re

from multibay.formats.names import folded
from multibay.formats.tables.detection.choice import Candidate, best, candidates, is_titled, only, warn_of_rival
from multibay.formats.tables.detection.floor import Floor
from multibay.formats.tables.detection.lists import describe_departments, is_headed_as_areas, list_header, mentioned
from multibay.formats.tables.header import Header
from multibay.formats.tables.named_values import NamedValues, read_named_values
from multibay.formats.tables.rule_table import rules_header
from multibay.formats.tables.shelf import Shelf
from multibay.formats.tables.table import Source, Table, Unrecognised
from multibay.formats.tables.vocabulary import fit
from multibay.support.errors import InputError

_TITLES = "dep|area|부서|면적"
_MENTIONING_ROWS = 300
_IN_ROUTES = re.compile(r"\s*(?:-*>|[;,|/\u2192]|\s-\s)\s*")


def read_departments(shelf: Shelf, source: Source, floor: Floor, flows: Source | set[str]) -> NamedValues:
    """`flows` is their table, or the names that the instance file lists. Those are evidence of what a department is."""
    known: dict[str, set[str]] = {}

    def mentions(table: Table) -> set[str]:
        if table.origin not in known:
            known[table.origin] = _texts(shelf, flows, table.origin) if isinstance(flows, Source) else flows
        return known[table.origin]

    def read(table: Table) -> NamedValues:
        if rules_header(table):
            raise Unrecognised(f"{table} holds rules, not departments.")
        described = describe_departments(list_header(table, "department", "area"), floor, lambda: mentions(table))
        return read_named_values(Header.described(described), "department")

    def rank(found: Candidate[NamedValues]) -> tuple[int, ...]:
        if (header := _header(found.table)) is None:
            return (0,)
        texts = list(filter(header.is_text, header.used[:20])) or header.used[:1]
        is_named = any(mentioned(header, column, lambda: mentions(found.table)) >= 0.5 for column in texts)
        is_headed, is_list = is_headed_as_areas(header), _has_distinct_names(header, texts)
        fills = isinstance(found.outcome, InputError) or not floor.rules_out(sum(found.outcome.values))
        return is_headed or is_list, is_named, is_headed + is_titled(found.table, _TITLES), is_headed, is_list, fills

    found = candidates(shelf, source, read, _TITLES)
    rivals = best(found, rank)
    chosen = only(rivals + [each for each in found if each not in rivals and _continues(each.table, rivals[0].table)])
    for other in found:
        if isinstance(other.outcome, NamedValues) and _is_other_version(other.outcome, chosen, floor):
            warn_of_rival(rivals[0].table, other.table, "areas")
    return chosen


def _is_other_version(other: NamedValues, chosen: NamedValues, floor: Floor) -> bool:
    """The same departments, with other figures that could be their areas."""
    shared = sum(name in chosen.names for name in other.names.names)
    is_list = other.header is not None and not any(fit(head, "amount") == 2 for head in other.header.row.cells)
    fits = floor.is_filled_by(sum(other.values)) or bool(other.header and is_headed_as_areas(other.header))
    return is_list and fits and shared > 0.8 * chosen.names.size and sorted(other.values) != sorted(chosen.values)


def _header(table: Table) -> Header | None:
    try:
        return list_header(table, "department", "area")
    except InputError:
        return None


def _has_distinct_names(header: Header, columns: list[int]) -> bool:
    """Unlike a list of pairs or of steps, which names each department again and again or in two columns."""
    cells = [[row[column] for row in header.sample if row[column]] for column in columns]
    shared = len(cells) > 1 and len({*cells[0]} & {*cells[1]}) > len(cells[0]) / 2
    return not shared and any(len({*own}) > 0.8 * len(header.sample) for own in cells)


def _continues(table: Table, chosen: Table) -> bool:
    """A list with the same header on the same sheet may be the other half."""
    heads = [[text for text in header.row.cells if text] for each in (table, chosen) if (header := _header(each))]
    return str(table) == str(chosen) and len(heads) == 2 and heads[0] == heads[1]


def _texts(shelf: Shelf, source: Source, own: str) -> set[str]:
    tables = (table for table in shelf.tables(source) if table.origin != own)
    cells = {text for table in tables for row in table.rows[:_MENTIONING_ROWS] for text in row.cells if text}
    parts = {part for text in cells if len(text) < 2000 for part in (text, *_IN_ROUTES.split(text), *text.split("-"))}
    return set(map(folded, parts))
