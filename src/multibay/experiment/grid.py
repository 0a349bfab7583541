"""The options of a method entry, where a list is a grid, to the settings of each point of that grid."""

import itertools
import json
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from multibay.experiment.config import NOT_IN_EXPERIMENTS
from multibay.methods.registry import COMMON_OPTIONS, Method
from multibay.solving.options import OPTION_FIELDS, checked_options, method_for
from multibay.support.errors import InputError

_DAY = 86400.0
_MOST_POINTS = 10_000
# The longest of several stopping rules outlasts the others together, so a third worker would stand idle.
_WORKERS = 2


class Point(NamedTuple):
    """The fields of a `Job` that its options decide."""

    options: dict[str, Any]
    stops: tuple[str | None, ...]
    threads: int


def points(name: str, given: Mapping[str, Any], fixed: Mapping[str, Any], cap: float | None) -> list[Point]:
    """`fixed` holds what is no grid though it is a list: a command's arguments."""
    method = method_for(name, fixed)
    if fixed and "supports" in given:  # a list of features, and no grid
        given = {**given, "supports": [given["supports"]]}
    axes = {option: _values(option, value) for option, value in given.items()}
    if math.prod(map(len, axes.values())) > _MOST_POINTS:
        raise InputError(f"the grid has more than {_MOST_POINTS:,} points. Use fewer values.")
    first = {option: values[0] for option, values in axes.items()} | dict(fixed)
    checked = {option: _checked(name, first, option, values) for option, values in axes.items()}
    # The stopping rules of one seed share a job, which spares all but one of them the start of a process.
    stops = checked.get("stop", []) if method.built_in else []
    if stops:
        del axes["stop"]
    found = {}
    for values in itertools.product(*axes.values()):
        point = _point(
            method, _settings(name, method.built_in, dict(zip(axes, values, strict=True)), fixed), stops, cap
        )
        found[json.dumps(point.options, sort_keys=True)] = point  # `cap` can make two limits one
    return list(found.values())


def most_seconds(method: Method, options: Mapping[str, Any]) -> float | None:
    """How long a run may take; None for one that ends by counting."""
    counts = method.built_in and "iterations" in options
    return options.get("time_limit") or (None if counts else method.unlimited_seconds)


def _values(option: str, value: Any) -> list[Any]:
    if option in NOT_IN_EXPERIMENTS:
        raise InputError(f"{option}: an experiment does not take this option. {NOT_IN_EXPERIMENTS[option]}")
    if value == []:
        raise InputError(f"{option}: the list is empty. Give at least one value.")
    return value if isinstance(value, list) else [value]


def _checked(name: str, first: Mapping[str, Any], option: str, values: list[Any]) -> list[Any]:
    checked: list[Any] = []
    for value in values:
        if (parsed := checked_options(name, {**first, option: value}).get(option)) in checked:
            raise InputError(f"{option}: {value} is listed twice. Remove one.")
        checked.append(parsed)
    return checked


def _settings(name: str, built_in: bool, given: dict[str, Any], fixed: Mapping[str, Any]) -> dict[str, Any]:
    """A method's own options stay as written, since what it parses them to need not be JSON.

    Their defaults stay out, so a method can gain an option without any job's key changing.
    """
    checked = checked_options(name, given | dict(fixed))
    if built_in and (solver := checked.get("solver")):
        from multibay.methods.milp.solvers import require

        try:
            require(solver)
        except InputError as error:
            raise InputError(f"solver: {error}") from None
    parsed = OPTION_FIELDS if built_in else COMMON_OPTIONS
    own = {option: value for option, value in given.items() if option in checked and option not in parsed}
    return {option: value for option, value in checked.items() if option in parsed} | own


def _point(method: Method, options: dict[str, Any], stops: list[str], cap: float | None) -> Point:
    if time_limit := _time_limit(method, options, cap):
        options["time_limit"] = time_limit
    default_stop = options.pop("stop", None) if method.built_in else None
    rules = tuple(stops or [default_stop])
    threads = options.pop("threads", min(len(rules), _WORKERS))
    if threads > 1 and not default_stop:
        options["threads"] = threads
    return Point(options, rules, threads)


def _time_limit(method: Method, options: dict[str, Any], cap: float | None) -> float | None:
    """A run that ends by counting has no limit unless it is given one, so `cap` leaves it, and its record, alone.

    An outside method always gets one: it may not end when it says that it does.
    """
    limit, most = options.get("time_limit"), most_seconds(method, options)
    if limit is None and not method.built_in:
        limit = min(most or _DAY, _DAY)
    elif limit is None and most is not None and most > min(cap or _DAY, _DAY):
        limit = _DAY
    return min(limit, cap) if limit and cap else limit
