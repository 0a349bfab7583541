"""Columns that name departments beside those of a route or a pair: further steps, alternatives, or neither."""

import re
from dataclasses import replace
from itertools import pairwise

from multibay.formats.names import Names, folded
from multibay.formats.tables.description import Source
from multibay.formats.tables.header import Header
from multibay.formats.tables.question import Question
from multibay.formats.tables.vocabulary import fit

_ALTERNATIVE = re.compile(r"\balt\b|alternat|backup|ausweich|ersatz|\boption|대체|替代|代替")
_ENDS = re.compile(r"\b(?:start|first|begin\w*|end|last|final|finish|anfang|ende)\b")


def question_steps(header: Header, names: Names, steps: list[int]) -> None:
    """Where each step has a column. One that is headed as no step is in doubt next to the steps, or among them."""
    head = header.row
    numbers = {column: re.findall("[0-9]+", head[column]) for column in steps}
    twins = [c for before, c in pairwise(sorted(steps)) if numbers[c] and numbers[c] == numbers[before]]
    twins = [column for column in twins if head[column] != head[column - 1] and len({*map(str, numbers.values())}) > 1]
    others = _naming(header, names)
    offered = sorted({*twins, *(c for c in (*steps, *others) if _says_alternative(head[c]) and c > min(steps))})
    if offered:
        rest = [column for column in steps if column not in offered]
        readings = [
            header.source_with({"steps": rest, "alternative": offered}),
            header.source_with({"steps": sorted({*steps, *offered})}),
            _without(header, offered, header.source_with({"steps": rest})),
        ]
        raise _question(
            header, offered[0], "Are they alternatives to the step before, further steps, or neither?", readings
        )
    inside = [column for column in others if min(steps) < column < max(steps)]
    ends = [c for c in others if _ENDS.search(folded(head[c])) or fit(head[c], "from") == 2 or fit(head[c], "to") == 2]
    if doubts := sorted({*inside, *ends}):
        readings = [
            header.source_with({"steps": sorted({*steps, *doubts})}),
            _without(header, doubts, header.source_with({"steps": steps})),
        ]
        raise _question(header, doubts[0], "Are they steps of the routes?", readings)
    _warn(header, others)


def question_second_place(header: Header, names: Names, place: int) -> None:
    """Where each step has a row. A column that repeats its department under another label is no second one."""
    rows = header.sample
    others = [
        c
        for c in _naming(header, names)
        if any(row[c] and names.find(row[c]) != names.find(row[place]) for row in rows)
    ]
    unused = header.source_with({"department": [place]})
    for column in others:
        if _says_alternative(header.row[column]):
            readings = [header.source_with({"department": [place], "alternative": [column]})]
            raise _question(header, column, "Are they alternatives?", [*readings, _without(header, [column], unused)])
        if sum(row[column] == below[place] for row, below in pairwise(rows)) >= len(rows) / 2:
            readings = [header.source_with({"from": [place], "to": [column]}, shape="pairs")]
            raise _question(header, column, "Is each row a move?", [*readings, _without(header, [column], unused)])
    _warn(header, others)


def question_stops(header: Header, names: Names, source: int, target: int) -> None:
    """In a list of pairs, a department between the two ends may be one that the flow goes through."""
    rows, ends = header.sample, (source, target)
    stops = [
        column
        for column in _naming(header, names)
        if min(ends) < column < max(ends) or folded(header.row[column]) == "via"
        if any(row[column] and names.find(row[column]) not in [names.find(row[end]) for end in ends] for row in rows)
    ]
    if stops:
        readings = [
            header.source_with({"steps": [source, *stops, target]}, shape="routings"),
            _without(header, stops, header.table.source),
        ]
        raise _question(header, stops[0], "Does the flow go through them?", readings)


def _naming(header: Header, names: Names) -> list[int]:
    return [column for column in header.free() if header.holds_names(column, names)]


def _says_alternative(head: str) -> bool:
    return _ALTERNATIVE.search(folded(head)) is not None


def _without(header: Header, columns: list[int], source: Source) -> Source:
    return replace(source, ignore=(*source.ignore, *map(header.reference, columns)))


def _question(header: Header, column: int, doubt: str, readings: list[Source]) -> Question:
    cell = header.table.cell(header.row, column)
    return Question(f"{cell}: {header.origin(column)} names departments too. {doubt}", "columns: {...}", readings)


def _warn(header: Header, columns: list[int]) -> None:
    for column in columns:
        header.table.note(
            f"warning: {header.origin(column)} names departments, but is NOT read as steps or as alternatives. Name it "
            "under `columns` as one of the `steps` or as `alternative`, or list it under `ignore`."
        )
