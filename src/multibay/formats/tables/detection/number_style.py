"""The decimal mark, where some number such as 1.200 depends on it."""

from collections.abc import Callable, Iterable, Mapping
from statistics import median

from multibay.formats import numbers
from multibay.formats.numbers import DecimalMark
from multibay.formats.tables.header import Header, without_unit
from multibay.formats.tables.named_values import TIMES
from multibay.formats.tables.question import Question
from multibay.formats.tables.table import Row, Stored, Table

# By separator, the decimal mark of the instance's other table: the same spreadsheet will have saved both.
Habits = Mapping[str | None, DecimalMark]


def written_texts(header: Header, columns: Iterable[int] | slice) -> set[str]:
    """The distinct cells below the header, without the numbers that a workbook stores as such."""
    texts: set[str] = set()
    wanted = columns if isinstance(columns, slice) else list(columns)
    for row in header.table.rows[header.index + 1 :]:
        cells = row.cells[wanted] if isinstance(wanted, slice) else [row[column] for column in wanted]
        texts.update(cells if header.table.separator else (text for text in cells if not isinstance(text, Stored)))
    return texts if isinstance(wanted, slice) else {part for text in texts for part in _numbers_in(text)}


def _numbers_in(text: str) -> list[str]:
    return TIMES.split(without_unit(text)[0].removesuffix("m").strip())


def shown_mark(table: Table, texts: set[str], habits: Habits | None = None) -> DecimalMark | None:
    """The mark that other numbers or the separator show. None if they show none, or both."""
    shown = numbers.marks_shown(text for text in texts if not isinstance(text, Stored))
    if shown:
        return next(iter(shown)) if len(shown) == 1 else None
    # A spreadsheet separates by commas only where the comma is not the decimal mark.
    return "." if table.separator == "," else (habits or {}).get(table.separator)


def decimal_mark(
    header: Header,
    columns: Iterable[int] | slice,
    what: str,
    habits: Habits,
    fits: Callable[[DecimalMark], bool] | None = None,
) -> DecimalMark | None:
    """The mark for the description, or None if no number depends on it. `fits` says whether areas fit the floor."""
    table, texts = header.table, written_texts(header, columns)
    ambiguous = {text for text in texts if ("." in text or "," in text) and numbers.is_ambiguous(text)}
    if not ambiguous:
        return table.source.decimal
    mark = table.source.decimal or shown_mark(table, texts, habits)
    if not table.source.decimal and table.separator == "," and not numbers.marks_shown(texts):
        mark = None if _is_doubtful(texts, ambiguous, fits) else mark
    if mark is None and table.source.key:
        raise _question(header, ambiguous, what, fits)
    if mark:
        example = min(ambiguous)
        table.note(f"{example} is read as {numbers.plain(numbers.parse(example, mark) or 0)}.")
    return mark


def _is_doubtful(texts: set[str], ambiguous: set[str], fits: Callable[[DecimalMark], bool] | None) -> bool:
    """Whether a file with commas between its columns may yet have points for thousands, as typed by hand."""
    if fits and (fits(".") != fits(",")):
        return fits(",")
    dotted = [text for text in ambiguous if "." in text]
    whole = [int(text) for text in texts if text.isascii() and text.isdigit() and len(text) < 10 and int(text)]
    if not dotted or any(number >= 1000 for number in whole):
        return False
    if not whole:
        return bool(fits and fits(","))
    return any(text.endswith("0") for text in dotted) or median(whole) > 20 * max(abs(float(text)) for text in dotted)


def _question(header: Header, ambiguous: set[str], what: str, fits: Callable[[DecimalMark], bool] | None) -> Question:
    def is_doubt(row: Row, column: int) -> bool:
        return not isinstance(row[column], Stored) and not ambiguous.isdisjoint(_numbers_in(row[column]))

    table = header.table
    row, column = next((row, c) for row in table.rows[header.index + 1 :] for c in row.filled() if is_doubt(row, c))
    text = min(ambiguous.intersection(_numbers_in(row[column])))
    point, comma = (numbers.plain(numbers.parse(text, mark) or 0) for mark in (".", ","))
    marks: list[DecimalMark] = [".", ","]
    return Question(
        f"{table.cell(row, column)}: {what} is ambiguous: {text} is {point} with a decimal point and {comma} with a "
        "decimal comma.",
        "decimal: ...",
        [table.source.with_keys(decimal=mark) for mark in [mark for mark in marks if fits and fits(mark)] or marks],
    )
