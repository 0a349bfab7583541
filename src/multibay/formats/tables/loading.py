"""From a file of any kind to its sheets."""

import re
from collections.abc import Callable
from typing import Protocol, TypeVar

from multibay.formats.files import read_bytes
from multibay.formats.names import Names, tidy
from multibay.formats.tables.delimited import read_delimited
from multibay.formats.tables.table import Source, Table, Unrecognised
from multibay.support.errors import InputError

_Result = TypeVar("_Result")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OPEN_DOCUMENT = b"META-INF/manifest.xml"  # a name in its archive


class Book(Protocol):
    sheets: list[str]
    visible: list[str]

    def table(self, title: str) -> Table: ...


class _TextFile:
    """A book of one sheet with no title."""

    def __init__(self, raw: bytes, source: Source) -> None:
        self._table = read_delimited(raw, source)
        self.sheets = self.visible = [""]

    def table(self, title: str) -> Table:
        return self._table


def is_workbook(raw: bytes) -> bool:
    return raw.startswith((b"PK\x03\x04", _OLD_OFFICE))


def open_book(source: Source) -> Book:
    """A file is known by its content. Each library is slow to import, so only the one that it needs is."""
    raw = read_bytes(source.path)
    if not is_workbook(raw):
        return _TextFile(raw, source)
    if raw.startswith(_OLD_OFFICE):
        from multibay.formats.tables.xls import XlsWorkbook

        return XlsWorkbook(raw, source)
    if _OPEN_DOCUMENT in raw:
        from multibay.formats.tables.ods import OdsWorkbook

        return OdsWorkbook(raw, source)
    from multibay.formats.tables.workbook import Workbook

    return Workbook(raw, source)


def titles_for(book: Book, source: Source) -> list[str]:
    """The sheet that the source names, or else all that are visible."""
    if not source.sheet:
        return book.visible
    if book.sheets == [""]:
        raise InputError(f"{source.path} is no workbook, so it has no sheet {source.sheet!r}.")
    return [book.sheets[Names([tidy(title) for title in book.sheets], kind="sheet").index(source.sheet, source.path)]]


def read_table(source: Source, reader: Callable[[Table], _Result], likely_sheet: str) -> tuple[_Result, list[str]]:
    """What `reader` makes of the first sheet of its kind, and the notes on it. Titles that match come first."""
    book, refusals = open_book(source), []
    for title in sorted(titles_for(book, source), key=lambda title: not re.search(likely_sheet, title, re.IGNORECASE)):
        if (table := book.table(title)).rows:
            try:
                return reader(table), table.notes
            except Unrecognised as refusal:
                refusals.append(refusal)
    raise refusals[0] if refusals else InputError(f"{source.path} is empty.")
