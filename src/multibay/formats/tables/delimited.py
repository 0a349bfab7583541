"""CSV and its kin, with whatever separator the spreadsheet chose."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from multibay.formats import limits, numbers
from multibay.formats.names import tidy
from multibay.formats.tables.table import HEAD_ROWS, Row, Source, Table
from multibay.formats.text import decode
from multibay.support.errors import InputError

# The comma comes last: it also stands inside numbers, names and titles, where the others seldom do.
_SEPARATORS = ("\t", ";", "|", ",")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)
_LONG_LINE = re.compile(f"^.{{{limits.LINE_LENGTH}}}.", re.MULTILINE)
_KEPT_AS_TEXT = re.compile(r'="(.*)"')  # how exports keep Excel from turning 007 into 7


def read_delimited(raw: bytes, source: Source) -> Table:
    text, code_page = decode(raw, source.path, source.encoding, source.cure("save it as UTF-8", encoding="NAME"))
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    separator = source.separator or (declared[1] if declared else _separator(text))
    if text.count("\n") > limits.ROWS or text.count(separator) > limits.CELLS:
        raise InputError(f"{source.path} passes the limit of {limits.ROWS:,} rows or {limits.CELLS:,} cells.")
    if long := _LONG_LINE.search(text):
        line = text.count("\n", 0, long.start()) + 1
        raise InputError(f"{source.path}, line {line} is longer than the limit of {limits.LINE_LENGTH:,} characters.")
    table = Table(source, _rows(text, separator, source), separator=separator, ends_mid_line=not text.endswith("\n"))
    if code_page:
        table.note(f"read as {code_page}. If names look wrong, save it as UTF-8.")
    return table


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in re.finditer(r".*\n|.+", text))


def _separator(text: str) -> str:
    """The one that sets numbers free on most lines; failing that, the one on most lines."""
    lines = [line[:4096] for line in islice(filter(str.strip, _lines(text)), 4 * HEAD_ROWS)]
    splits = {
        separator: [cells for line in lines if len(cells := next(csv.reader([line], delimiter=separator))) > 1]
        for separator in _SEPARATORS
    }
    with_numbers = {
        separator: sum(any(numbers.is_number(cell.strip()) for cell in cells) for cells in rows)
        for separator, rows in splits.items()
    }
    if 0 < with_numbers[","] == max(with_numbers.values()) and _is_comma_grid(lines, splits[","]):
        return ","
    if not any(splits.values()) and all(
        len(cells := line.split()) > 1 and all(map(numbers.is_number, cells)) for line in lines
    ):
        return " "  # a matrix, as papers print it
    votes = with_numbers if any(with_numbers.values()) else {mark: len(rows) for mark, rows in splits.items()}
    return next(separator for separator in _SEPARATORS if 2 * votes[separator] >= max(votes.values()))


def _is_comma_grid(lines: list[str], rows: list[list[str]]) -> bool:
    """Whether a header of commas alone fits every row, as it does above routes that are written 1;2;3."""
    even = len(rows) == len(lines) and all(len(cells) == len(rows[0]) > 2 for cells in rows)
    return even and not re.search("[\t;|]", lines[0])


def _rows(text: str, separator: str, source: Source) -> list[Row]:
    # Spaces round a quoted cell would hide its quotes, and a comma inside them would split it.
    mark = re.escape(separator)
    text = re.sub(f'"[ \u00a0]+(?={mark}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows, line = [], 1
    try:
        for cells in reader:
            if len(cells) > limits.COLUMNS:
                raise InputError(f"{source.path}, line {line}: more columns than the limit of {limits.COLUMNS:,}.")
            tidied = [cell if cell.isdigit() else _cell(cell) for cell in cells]
            if any(tidied):
                rows.append(Row(line, tidied))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{source.path}, line {line}: not valid CSV ({error}). Check the quotes, and that the file is whole."
        ) from None
    return rows


def _cell(text: str) -> str:
    text = tidy(text)
    kept = _KEPT_AS_TEXT.fullmatch(text) if text.startswith("=") else None
    return kept[1] if kept else text
