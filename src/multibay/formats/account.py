"""Tables of rules, and the account of what an instance's files held: what was read, and what was left unused."""

from collections.abc import Iterator, Sequence

from multibay.formats.contents import Contents
from multibay.formats.names import folded
from multibay.formats.tables.detection.rule_columns import heads_stretches, looks_like_rules
from multibay.formats.tables.rule_table import read_rule_table, rules_header
from multibay.formats.tables.shelf import Shelf
from multibay.formats.tables.table import Source, Table


def add_rule_tables(shelf: Shelf, contents: Contents, named: Sequence[Source], sides: int) -> list[Table]:
    """Read the tables that `rules` names, or else those that stand beside the departments and the flows."""
    tables = []
    for source in named:
        own = shelf.tables(source)
        tables += [table for table in own if rules_header(table)] or own[:1]
    if not named:
        tables = [table for table in _others(shelf, contents) if rules_header(table)]
    for table in tables:
        contents.rules += read_rule_table(table, contents.names, sides, contents.unit)
    return tables


def _others(shelf: Shelf, contents: Contents, used: Sequence[Table] = ()) -> Iterator[Table]:
    """The rest of the same files, but for the sheets under `ignore`."""
    seen = {table.origin for table in (*contents.tables, *used)}
    ignored = {folded(name) for table in contents.tables for name in table.source.ignore}
    for table in contents.tables:
        for other in shelf.tables(shelf.neighbours(table.source, "rules")):
            if other.origin not in seen and folded(other.sheet or "") not in ignored:
                seen.add(other.origin)
                yield other


def account(shelf: Shelf, contents: Contents, rule_tables: Sequence[Table]) -> list[str]:
    tables, notes = [*contents.tables, *rule_tables], []
    for table in tables:
        if table.beyond:
            table.note(f"not used, below the range: rows {table.beyond[0].number} to {table.beyond[-1].number}.")
        notes += table.notes
    for other in _others(shelf, contents, rule_tables):
        titles = [other.sheet or "", *(text for row in other.rows[:2] for text in row.cells[:9])]
        if (
            rules_header(other)
            or heads_stretches(titles)
            or any(looks_like_rules(title) for title in titles if len(title) < 40)
        ):
            other.notes.clear()
            other.note(
                f"warning: the cells {other.extent(other.rows)} look like rules, but are NOT applied. A table of rules "
                "has the columns 'rule' and 'departments', and `rules: {file: ..., sheet: ...}` names it. The price "
                "of a move is a column 'move cost' of the departments table."
            )
            notes += other.notes
    return [*notes, *shelf.unused({table.origin for table in tables})]
