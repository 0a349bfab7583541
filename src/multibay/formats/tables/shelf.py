"""The files of one instance: each is loaded once, and what is left unused in it can be told."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from multibay.formats.tables.description import CellRange, Source
from multibay.formats.tables.detection.blocks import blocks, cropped
from multibay.formats.tables.loading import Book, open_book, titles_for
from multibay.formats.tables.table import Table
from multibay.support.errors import InputError

_File = tuple[Path, str | None, str | None]  # with its encoding and separator


class Shelf:
    """With `files`, a table that has no description yet is looked for in each of them."""

    def __init__(self, files: tuple[Source, ...] = ()) -> None:
        self._files = files
        self._books: dict[_File, Book] = {}
        self._sheets: dict[tuple[_File, str], tuple[Table, list[Table]]] = {}
        self.remarks: dict[str, str] = {}  # by a table's origin, why it was passed over

    def tables(self, source: Source, *, whole_sheets: bool = False) -> list[Table]:
        """The tables that a description could mean, each with the keys that single it out."""
        if not source.written and self._files:
            every = (replace(source, path=file.path, written=file.written) for file in self._files)
            return [table for each in every for table in self.tables(each, whole_sheets=whole_sheets)]
        found = []
        for title in titles_for(self._book(source), source):
            whole, parts = self._sheet(source, title)
            own = replace(source, sheet=title or None)
            if source.range:
                found += [_fresh(table, own) for table in _in_range(whole, parts, source.range)]
            elif len(parts) > 1 and not whole_sheets:
                found += [_fresh(part, replace(own, range=CellRange(*part.extent(part.rows)[:2]))) for part in parts]
            elif parts:
                found.append(_fresh(replace(whole, origin=parts[0].origin), own))
        return found

    def neighbours(self, source: Source, key: str) -> Source:
        """A description that leaves open which table of the same file, or of the shelf's files, is meant."""
        written = "" if self._files else source.written
        return Source(source.path, key, written, encoding=source.encoding, separator=source.separator)

    def unused(self, used: set[str]) -> Iterator[str]:
        """A note for each file that has sheets or tables besides those whose origins are `used`."""
        for file, book in self._books.items():
            left = []
            for title in book.sheets:
                sheet = f"sheet {title!r}" * bool(title) + " (hidden)" * (title not in book.visible)
                if (file, title) not in self._sheets:
                    left.append(sheet)
                    continue
                parts = self._sheets[file, title][1]
                for part in (part for part in parts if part.origin not in used):
                    cells = f"cells {part.extent(part.rows)}" * (len(parts) > 1 or not title)
                    left.append(" ".join(filter(None, (sheet, cells, self.remarks.get(part.origin)))))
            if left:
                yield f"{file[0].name}: not used: {', '.join(left)}."

    def _book(self, source: Source) -> Book:
        file = source.path, source.encoding, source.separator
        if file not in self._books:
            self._books[file] = open_book(source)
        return self._books[file]

    def _sheet(self, source: Source, title: str) -> tuple[Table, list[Table]]:
        key = (source.path, source.encoding, source.separator), title
        if key not in self._sheets:
            whole = self._book(source).table(title)
            parts = [replace(whole, rows=rows, origin=f"{whole} {i}") for i, rows in enumerate(blocks(whole.rows))]
            self._sheets[key] = whole, parts
        return self._sheets[key]


def _fresh(table: Table, source: Source) -> Table:
    return replace(table, source=source, notes=list(table.notes))


def _in_range(whole: Table, parts: list[Table], cells: CellRange) -> Iterator[Table]:
    """A range with an end is cut from the sheet. One without is cut from the table that begins or goes on there."""
    extents = [(part.extent(part.rows), part) for part in parts]
    reaching = [part for each, part in extents if (each.bottom or 0) >= cells.top and (each.right or 0) >= cells.left]
    if not reaching:
        return
    part = min(reaching, key=lambda part: _gap(part.extent(part.rows), cells))
    rows = cropped((whole if cells.bottom else part).rows, cells)
    if not rows:
        raise InputError(f"{whole}: the range {cells} is empty.")
    above = [row for row in part.rows if row.number < cells.top]
    yield replace(part, rows=rows, above=above, beyond=[row for row in part.rows if row.number > rows[-1].number])


def _gap(extent: CellRange, corner: CellRange) -> int:
    return max(0, extent.top - corner.top) + max(0, extent.left - corner.left)
