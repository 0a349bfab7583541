"""How to read a table. The instance file gives a part, detection fills in the rest, and a reader applies it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, NamedTuple

from multibay.formats.instance_writing import inline
from multibay.formats.numbers import DecimalMark

_CELL = re.compile(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})")
_NO_KEYS = ("path", "key", "written", "parent")


class CellRange(NamedTuple):
    """Rows count from 1 and columns from 0. Without an end it reaches as far as the table does, and grows with it."""

    top: int
    left: int
    bottom: int | None = None
    right: int | None = None

    def __str__(self) -> str:
        end = "" if self.right is None else f":{column_letters(self.right)}{self.bottom}"
        return f"{column_letters(self.left)}{self.top}{end}"

    @classmethod
    def parse(cls, text: str) -> "CellRange | None":
        cells = [_CELL.fullmatch(part.strip()) for part in text.upper().split(":")]
        corners = [(int(cell[2]), _column_number(cell[1])) for cell in cells if cell]
        if (
            len(corners) != len(cells)
            or len(cells) > 2
            or any(a > b for a, b in zip(corners[0], corners[-1], strict=True))
        ):
            return None
        return cls(*(bound for corner in corners for bound in corner))


@dataclass(frozen=True)
class Source:
    """A table's file and its description. The fields from `sheet` to `volumes` are keys of the instance file."""

    path: Path
    key: str | None = None  # under which the instance file names it
    written: str = ""  # the path as the instance file gives it
    sheet: str | None = None
    range: CellRange | None = None
    header: bool | None = None
    across: bool = False
    encoding: str | None = None
    separator: str | None = None
    decimal: DecimalMark | None = None
    shape: str | None = None
    columns: Mapping[str, str | tuple[str, ...]] = field(default_factory=dict)
    scale: float | None = None
    ignore: tuple[str, ...] = ()
    totals: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    order: tuple[str, ...] = ()
    symmetric: str | None = None
    missing_rows: str | None = None
    ratings: Mapping[str, float] = field(default_factory=dict)
    skip: tuple[str, ...] = ()
    several: str | None = None
    repeats: str | None = None
    volumes: "Source | None" = None
    parent: "Source | None" = None  # of volumes: the routings that they belong to

    def entry(self) -> dict[str, Any]:
        """The mapping that an instance file would have."""
        values = {key.name: getattr(self, key.name) for key in fields(self) if key.name not in _NO_KEYS}
        values |= {
            "range": self.range and str(self.range),
            "volumes": self.volumes and self.volumes.entry(),
            "separator": "tab" if self.separator == "\t" else self.separator,
        }
        given = {key: value for key, value in values.items() if value or (key == "header" and value is False)}
        return {"file": self.written} | given

    @property
    def outermost(self) -> "Source":
        return replace(self.parent, volumes=replace(self, parent=None)) if self.parent else self

    def line(self) -> str:
        """As a line of the instance file."""
        return f"{self.outermost.key}: {inline(self.outermost.entry())}"

    def with_keys(self, **keys: Any) -> "Source":
        """With these keys set. Roles under `columns` join those that it has."""
        keys["columns"] = {**self.columns, **keys.get("columns", {})}
        return replace(self, **keys)

    def cure(self, otherwise: str, **keys: Any) -> str:
        """How to fix a fault: by keys where the table belongs to an instance file, or else in the table."""
        if self.key is None:
            return f"{otherwise[0].upper()}{otherwise[1:]}."
        return f"In the instance file write `{self.with_keys(**keys).line()}`, or {otherwise}."


def column_letters(column: int) -> str:
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1
