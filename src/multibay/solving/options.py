"""The options of a run as users give them, and their checks."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

from multibay.methods.contract import Options
from multibay.methods.option import REQUIRED, as_given
from multibay.methods.registry import COMMON_OPTIONS, METHODS, Method, method_named
from multibay.problem.layout import Layout
from multibay.support.errors import InputError, suggestion
from multibay.support.quantities import parse_duration, parse_memory, whole_number

MOST_THREADS = 1024
LARGEST_SEED = 2**32 - 1


OPTION_FIELDS = frozenset(field.name for field in fields(Options))


def method_for(method: "str | Method | Callable[..., Any]", options: Mapping[str, Any]) -> Method:
    """The method that a name or a function stands for. The name `command` takes its arguments from the options."""
    if isinstance(method, Method):
        return method
    if method == "command":
        from multibay.solving.command import CommandMethod

        return CommandMethod(options.get("command"), options.get("supports"))
    if callable(method):
        from multibay.methods.outside.function import FunctionMethod

        return FunctionMethod(method)
    return method_named(str(method))


def checked_options(method: "str | Method", given: Mapping[str, Any]) -> dict[str, Any]:
    """The given options in seconds, bytes and their declared types. None stands for a built-in one's default.

    Of the method's defaults, it adds those that `Options` repeats. They have always been part of a job's name.
    """
    entry = method_for(method, given)
    method, parameters = method if isinstance(method, str) else entry.module, entry.parameters
    checks: dict[str, Callable[[Any], Any]] = dict.fromkeys(given if entry.takes_any_option else (), as_given)
    checks |= {name: parameter.checked for name, parameter in parameters.items()} | _COMMON_CHECKS
    defaults = {name: parameter.default for name, parameter in parameters.items()}
    repeated = defaults.keys() & OPTION_FIELDS if entry.built_in else ()
    checked = {name: value for name, value in defaults.items() if name in repeated and value is not None}
    for name, value in given.items():
        if name in OPTION_FIELDS and (value is None or (entry.built_in and name == "warm_start" and value is False)):
            continue
        if name not in checks:
            raise InputError(f"{name}: {_not_taken(method, name, checks)}")
        try:
            if value is not None or not entry.built_in:
                checked[name] = None if value is None else checks[name](value)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    for name, default in defaults.items():
        if default is REQUIRED and checked.get(name, REQUIRED) is REQUIRED:
            raise InputError(f"{name}: {method} has no default for this option. Give it a value.")
    return checked


def _not_taken(method: str, name: str, known: Mapping[str, Any]) -> str:
    if method in METHODS and (takers := [other for other, entry in METHODS.items() if name in entry.options]):
        return f"{method} does not take this option. Leave it out, or use {', '.join(takers)}."
    own = [each for each in known if each not in COMMON_OPTIONS]
    listing = f" The options of {method} are {', '.join(own)}." if own else f" {method} has none of its own."
    return f"there is no such option.{suggestion(name, known) or listing}"


def _layout(value: Any) -> Layout:
    if not isinstance(value, Layout):
        raise InputError(f"give a Layout, not {value!r:.80}.")
    return value


_COMMON_CHECKS: dict[str, Callable[[Any], Any]] = {
    "seed": lambda value: whole_number(value, 0, LARGEST_SEED),
    "threads": lambda value: whole_number(value, 1, MOST_THREADS),
    "time_limit": parse_duration,
    "memory_limit": parse_memory,
    "start": _layout,
}
