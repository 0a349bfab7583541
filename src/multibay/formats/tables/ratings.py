"""Closeness ratings: the letters of a REL chart, as flows and as rules."""

import re
from collections.abc import Iterable

from multibay.formats.names import Names
from multibay.formats.tables.table import Cell, Table
from multibay.problem.rules import Apart, Rule

# The scores that go with the letters in Muther's Systematic Layout Planning.
WEIGHTS = {"A": 4.0, "E": 3.0, "I": 2.0, "O": 1.0, "U": 0.0}
_REASONS = r"[0-9][0-9,;/ ]*"
_MEANINGS = r"(?:absolutely|especially|(?:un)?important|ordinary|undesirable|not desirable)[a-z ]*"
_RATING = re.compile(rf"(XX?|[AEIOU])(?: ?[-/(,:]? ?{_REASONS}\)?| ?[-(:=] ?{_MEANINGS}\)?)?", re.IGNORECASE)


def rating(text: str) -> str | None:
    return found[1][0].upper() if (found := _RATING.fullmatch(text)) else None


def read_ratings(
    table: Table, names: Names, cells: Iterable[tuple[int, int, Cell]]
) -> tuple[dict[tuple[int, int], float], list[Rule]]:
    """A rating belongs to a pair, so it counts once however often it is given. An X with no weight is a rule."""
    weights = {**WEIGHTS, **table.source.ratings}
    rated: dict[tuple[int, int], tuple[str, Cell]] = {}
    for one, other, cell in cells:
        if (letter := rating(text := cell.row[cell.column])) is None:
            raise cell.error(f"a closeness rating must be A, E, I, O, U or X, not {text[:60]!r}.")
        first, place = rated.setdefault((min(one, other), max(one, other)), (letter, cell))
        if first != letter:
            pair = f"{names.names[one]!r} and {names.names[other]!r}"
            raise cell.error(
                f"the closeness of {pair} is {letter} here but {first} in row {place.row.number}. Keep one."
            )
    flows = {pair: weights[letter] for pair, (letter, _) in rated.items() if weights.get(letter)}
    rules: list[Rule] = [
        Apart(tuple(names.members(names.names[end], cell) for end in pair))
        for pair, (letter, cell) in rated.items()
        if letter not in weights and pair[0] != pair[1]
    ]
    stated = ", ".join(f"{letter}: {weight:g}" for letter, weight in weights.items())
    table.note(
        f"{len(rated)} closeness ratings, each pair counted once with the weights `ratings: {{{stated}}}`, which that "
        f"key changes: {sum(flows.values()):.10g} in all. So the cost is a score, not travel."
        + (f" X is a rule: {'; '.join(map(str, rules))}." if rules else "")
    )
    return flows, rules
