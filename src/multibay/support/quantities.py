"""Durations, sizes of memory and stopping rules, as users write them."""

import math
import re
from numbers import Integral
from typing import Any

from multibay.support.errors import InputError

_SECONDS = {"": 1, "ms": 1e-3, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
_BYTES = {"": 1, "mb": 10**6, "gb": 10**9, "tb": 10**12, "m": 2**20, "g": 2**30, "mib": 2**20, "gib": 2**30}
_LEAST_MEMORY = 10**6


def parse_duration(value: str | float) -> float:
    """Seconds, from a number or from text such as 90s, 10m or 24h."""
    seconds = _with_unit(value, _SECONDS)
    if not 0 < seconds < math.inf:
        raise InputError(f"{value!r} is no duration: write seconds above 0, or add a unit, as in 90s, 10m or 24h.")
    return seconds


def parse_memory(value: str | float) -> int:
    """Bytes, from a number or from text such as 500MB or 8GB."""
    size = _with_unit(value, _BYTES)
    if not _LEAST_MEMORY <= size < math.inf:
        raise InputError(f"{value!r} is no amount of memory: write it with a unit, as in 500MB or 8GB.")
    return int(size)


def parse_stop(value: str) -> str:
    """A tabu stopping rule in its plain spelling, such as 500n."""
    match = re.fullmatch(r"\s*([0-9]{1,9})\s*\*?\s*n\s*", str(value), re.IGNORECASE)
    if not match or int(match[1]) == 0:
        raise InputError(f"{value!r} is no stopping rule: write a whole number above 0 and then n, as in 500n.")
    return f"{int(match[1])}n"


def whole_number(value: Any, least: int, most: int) -> int:
    if isinstance(value, str) and re.fullmatch(r"\s*[0-9]{1,20}\s*", value):
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"write a whole number from {least} to {most:,}, not {value!r}.")
    return int(value)


def _with_unit(value: str | float, units: dict[str, float] | dict[str, int]) -> float:
    match = re.fullmatch(r"([0-9.]+(?:e[+-]?[0-9]+)?)\s*([a-z]*)", str(value).strip().lower())
    try:
        return float(match[1]) * units[match[2]] if match else math.nan
    except (KeyError, ValueError):
        return math.nan
