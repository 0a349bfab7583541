"""Options that are numbers within a range."""

from contextlib import suppress
from typing import Any

from multibay.methods.option import Option
from multibay.support.errors import InputError
from multibay.support.quantities import whole_number


def number(help: str, least: float, most: float) -> Option:
    def parse(value: Any) -> float:
        with suppress(TypeError, ValueError):
            if not isinstance(value, bool) and least <= float(value) <= most:
                return float(value)
        raise InputError(f"write a number from {least:g} to {most:g}, not {value!r:.80}.")

    return Option(help, parse)


def count(help: str, least: int, most: int, flag: str | None = None) -> Option:
    return Option(help, lambda value: whole_number(value, least, most), flag)
