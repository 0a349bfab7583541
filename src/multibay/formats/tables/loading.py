"""From a file to the one table in it that a reader wants."""

import re
from collections.abc import Callable
from typing import TypeVar

from multibay.formats.files import read_bytes
from multibay.formats.names import Names, tidy
from multibay.formats.tables.delimited import read_delimited
from multibay.formats.tables.table import Source, Table, Unrecognised, listed
from multibay.support.errors import InputError

_Result = TypeVar("_Result")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def is_workbook(raw: bytes) -> bool:
    return raw.startswith((b"PK\x03\x04", _OLD_OFFICE))


def read_table(source: Source, reader: Callable[[Table], _Result], likely_sheet: str) -> tuple[_Result, list[str]]:
    """What `reader` makes of the table, and the notes on it.

    Of a workbook it takes the sheet that the source names, or else the only one of the reader's kind, looking first at
    those whose title matches `likely_sheet`.
    """
    raw = read_bytes(source.path)
    if raw.startswith(_OLD_OFFICE):
        raise InputError(f"{source.path} is an old .xls workbook, or has a password. Save it as plain .xlsx or CSV.")
    if not is_workbook(raw):
        if source.sheet:
            raise InputError(f"{source.path} is no xlsx workbook, so it has no sheet {source.sheet!r}.")
        return _read(read_delimited(raw, source), reader)
    from multibay.formats.tables.workbook import Workbook

    book = Workbook(raw, source)
    if source.sheet:
        titles = Names([tidy(title) for title in book.sheets], kind="sheet")
        return _read(book.table(book.sheets[titles.index(source.sheet, source.path)]), reader)
    likely = [title for title in book.visible if re.search(likely_sheet, title, re.IGNORECASE)]
    refusals: list[InputError] = []
    for group in (likely, [title for title in book.visible if title not in likely]):
        if found := _only_sheet([book.table(title) for title in group], reader, refusals):
            return found
    raise refusals[0] if refusals else InputError(f"{source.path} is empty.")


def _read(table: Table, reader: Callable[[Table], _Result]) -> tuple[_Result, list[str]]:
    if not table.rows:
        raise Unrecognised(f"{table} is empty.")
    return reader(table), table.notes


def _only_sheet(
    tables: list[Table], reader: Callable[[Table], _Result], refusals: list[InputError]
) -> tuple[_Result, list[str]] | None:
    """A sheet of the right kind with a fault in it still counts: a typo must not hand the choice to an old copy."""
    outcomes: dict[str | None, tuple[_Result, list[str]] | InputError] = {}
    for table in tables:
        try:
            if table.rows:
                outcomes[table.sheet] = _read(table, reader)
        except Unrecognised as refusal:
            refusals.append(refusal)
        except InputError as fault:
            outcomes[table.sheet] = fault
    source = tables[0].source if tables else None
    if source and source.key and len(outcomes) > 1:
        cure = source.cure(f"sheet: {next(iter(outcomes))}", "keep one of them")
        raise InputError(f"{source.path}: the sheets {listed(outcomes)} could each hold the {source.key}. {cure}")
    outcome = next(iter(outcomes.values()), None)
    if isinstance(outcome, InputError):
        raise outcome
    return outcome
