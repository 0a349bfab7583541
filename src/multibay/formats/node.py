"""A value in a YAML file that knows its place, so that every message can name the line."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from multibay.formats import numbers
from multibay.formats.names import checked_name
from multibay.support.errors import InputError, suggestion

_NOT_FINITE = re.compile(r"[+-]?\.?(inf|infinity|nan)", re.IGNORECASE)
_NULLS = ("", "~", "null", "Null", "NULL")


@dataclass(slots=True)
class Node:
    """Scalars stay text until a reader asks for a number, so NA, 007 and No are names like any other."""

    value: "str | list[Node] | dict[str, Node]"
    path: Path
    line: int
    quoted: bool = False

    def __str__(self) -> str:
        return f"{self.path}, line {self.line}"

    @property
    def is_null(self) -> bool:
        return not self.quoted and self.value in _NULLS

    def error(self, message: str) -> InputError:
        return InputError(f"{self}: {message}")

    def fields(self, what: str, required: Collection[str], optional: Collection[str] = ()) -> dict[str, "Node"]:
        """The entries of a mapping with known keys, in any letter case. An optional one that is null is left out."""
        if not isinstance(self.value, dict):
            raise self.error(f"{what} must be a mapping with the keys {', '.join(required or optional)}.")
        known, found = [*required, *optional], {}
        for written, node in self.value.items():
            key = written.strip().lower()
            if key not in known:
                hint = suggestion(key, known) or f" Its keys are {', '.join(known)}."
                raise node.error(f"{what} has no key {written!r}.{hint}")
            if key in found:
                raise node.error(f"the key {key!r} is repeated. Keep one.")
            found[key] = node
        for key in required:
            if key not in found:
                raise self.error(f"{what} lacks the key {key!r}.")
        return {key: node for key, node in found.items() if key in required or not node.is_null}

    def items(self, what: str) -> list["Node"]:
        if not isinstance(self.value, list):
            raise self.error(f"{what} must be a list in [brackets], or one with a dash before each item.")
        return self.value

    def text(self, what: str) -> str:
        if not isinstance(self.value, str):
            raise self.error(f"{what} must be a single value. Quote it if it holds a colon or brackets.")
        return self.value

    def name(self, what: str) -> str:
        return checked_name(self.text(what), self, what)

    def choice(self, what: str, choices: Collection[str]) -> str:
        word = self.text(what).lower()
        if word not in choices:
            raise self.error(f"{what} must be one of {', '.join(map(repr, choices))}, not {word!r}.")
        return word

    def number(self, what: str) -> float:
        text = self.text(what).strip().replace("_", "")
        if "," in text and numbers.is_ambiguous(text):
            readings = " or ".join(text.replace(",", mark) for mark in ("", "."))
            raise self.error(f"{what} is {text}, which is ambiguous. Write {readings}.")
        for mark in (".", ","):
            if (value := numbers.parse(text, mark)) is not None:
                return value
        if not text:
            raise self.error(f"{what} is missing. Give a number; inside braces, write it without commas.")
        kind = "a finite number" if _NOT_FINITE.fullmatch(text) else "a number"
        raise self.error(f"{what} must be {kind}, not {text[:60]!r}.")

    def size(self, what: str, *, zero: bool = False) -> float:
        return numbers.in_range(self.number(what), self, what, zero=zero)

    def whole(self, what: str) -> int:
        value = self.number(what)
        if not value.is_integer():
            raise self.error(f"{what} must be a whole number, not {value:g}.")
        return int(value)
