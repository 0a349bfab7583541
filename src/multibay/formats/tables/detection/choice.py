"""Which of a file's sheets and tables is the one that is wanted."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from multibay.formats.tables.description import Source
from multibay.formats.tables.question import Question
from multibay.formats.tables.shelf import Shelf
from multibay.formats.tables.table import Table, Unrecognised, listed
from multibay.support.errors import InputError

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Candidate(Generic[_Result]):
    """A table of the right kind. One with a fault still counts: a typo must not hand the choice to an old copy."""

    table: Table
    outcome: _Result | InputError

    def result(self) -> _Result:
        if isinstance(self.outcome, InputError):
            raise self.outcome
        return self.outcome


def candidates(shelf: Shelf, source: Source, read: Callable[[Table], _Result], titles: str) -> list[Candidate[_Result]]:
    """Where there is none, the refusal is that of the first table whose title matches `titles`."""
    refusals: list[InputError] = []
    tables = shelf.tables(source)
    for attempt in (tables, shelf.tables(source, whole_sheets=True) if any(t.source.range for t in tables) else []):
        found = []
        for table in sorted(attempt, key=lambda table: not is_titled(table, titles)):
            try:
                found.append(Candidate[_Result](table, read(table)))
            except Unrecognised as refusal:
                refusals.append(refusal)
            except InputError as fault:
                found.append(Candidate[_Result](table, fault))
        if found:
            return found
    where = f" at {source.range}" if source.range else ""
    raise refusals[0] if refusals else InputError(f"{source.path} is empty{where}.")


def is_titled(table: Table, titles: str) -> bool:
    return re.search(titles, table.sheet or table.source.path.stem, re.IGNORECASE) is not None


def best(found: Sequence[Candidate[_Result]], rank: Callable[[Candidate[_Result]], object]) -> list[Candidate[_Result]]:
    if len(found) < 2:
        return list(found)
    ranks = list(map(rank, found))
    top = max(ranks)  # type: ignore[type-var]
    return [candidate for candidate, own in zip(found, ranks, strict=True) if own == top]


def only(found: Sequence[Candidate[_Result]]) -> _Result:
    """The result of the one table that is left, or a question."""
    sources = [candidate.table.source for candidate in found]
    if len(found) == 1:
        return found[0].result()
    keys = {"file": "written", "sheet": "sheet", "range": "range"}
    key = next((key for key, name in keys.items() if len({getattr(each, name) for each in sources}) > 1), "range")
    titles = (
        " ".join(str(part) for part in (each.written * (key == "file"), each.sheet, each.range) if part)
        for each in sources
    )
    where, kind = f"{sources[0].path}: " * (key != "file"), {"range": "tables at"}.get(key, f"{key}s")
    doubt = (
        f"{where}the {kind} {listed(titles)} could each hold the {sources[0].key}. If all do, join them in one table."
    )
    raise Question(doubt, f"{key}: ...", sources)


def warn_of_rival(chosen: Table, other: Table, what: str) -> None:
    """Where only titles and headers spoke for one table, the other may be the newer one."""
    place = (
        f"sheet {other.sheet!r}"
        if other.sheet and other.sheet != chosen.sheet
        else f"the table in {other.source.path.name}"
    )
    chosen.note(
        f"warning: {place} at {other.extent(other.rows)} could hold the {what} too, with other figures. To read it, "
        f"write `{other.source.line()}`. To keep this one, name its `sheet` or `range`."
    )
