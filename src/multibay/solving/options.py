"""The options of a run as users give them, and their checks."""

import os
from collections.abc import Callable, Mapping
from numbers import Integral
from pathlib import Path
from typing import Any, TypedDict

from multibay.methods.registry import COMMON_OPTIONS, METHODS, method_named
from multibay.problem.layout import Layout
from multibay.support.errors import InputError, suggestion
from multibay.support.quantities import parse_duration, parse_memory, parse_stop

MOST_THREADS = 1024
LARGEST_SEED = 2**32 - 1


class RunOptions(TypedDict, total=False):
    """The keyword options of `solve`. None leaves an option at its default."""

    time_limit: float | str | None  # seconds, or text such as "10m"
    memory_limit: int | str | None  # bytes, or text such as "8GB"
    threads: int | None
    start: Layout | None
    stop: str | None
    iterations: int | None
    solver: str | None
    warm_start: bool | None
    write_model: str | os.PathLike[str] | None


def checked_options(method: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """The method's defaults with the given options over them, in seconds and bytes, and without those that are None."""
    defaults = method_named(method).options
    checked = {name: value for name, value in defaults.items() if value is not None}
    for name, value in given.items():
        if name not in _CHECKS:
            raise InputError(f"{name}: there is no such option.{suggestion(name, _CHECKS)}")
        if value is None or (name == "warm_start" and value is False):
            continue
        if name not in COMMON_OPTIONS and name not in defaults:
            takers = ", ".join(other for other, entry in METHODS.items() if name in entry.options)
            raise InputError(f"{name}: {method} does not take this option. Leave it out, or use {takers}.")
        try:
            checked[name] = _CHECKS[name](value)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return checked


def whole_number(value: Any, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"write a whole number from {least} to {most:,}, not {value!r}.")
    return int(value)


def _of_kind(value: Any, kind: Any, wanted: str) -> Any:
    if not isinstance(value, kind):
        raise InputError(f"give {wanted}, not {value!r:.80}.")
    return value


_CHECKS: dict[str, Callable[[Any], Any]] = {
    "seed": lambda value: whole_number(value, 0, LARGEST_SEED),
    "threads": lambda value: whole_number(value, 1, MOST_THREADS),
    "iterations": lambda value: whole_number(value, 1, 10**18),
    "time_limit": parse_duration,
    "memory_limit": parse_memory,
    "stop": parse_stop,
    "start": lambda value: _of_kind(value, Layout, "a Layout"),
    "solver": lambda value: _of_kind(value, str, "a solver's name").strip().lower(),
    "warm_start": lambda value: _of_kind(value, bool, "true or false"),
    "write_model": lambda value: Path(_of_kind(value, str | os.PathLike, "a path")),
}
