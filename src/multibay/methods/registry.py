"""The table of methods. A method's module loads only when it is used."""

import math
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, cast

from multibay.methods.contract import MethodModule
from multibay.support.errors import InputError, suggestion
from multibay.support.fingerprint import source_fingerprint

COMMON_OPTIONS = ("seed", "threads", "time_limit", "memory_limit", "start")


@dataclass(frozen=True)
class Method:
    """`options` are those that it takes beside the common ones, with their defaults.

    `unlimited_seconds` is how long it may run without a time limit; None for a method that ends by counting.
    """

    module: str
    summary: str
    options: dict[str, Any] = field(default_factory=dict)
    unlimited_seconds: float | None = math.inf

    def load(self) -> MethodModule:
        return cast(MethodModule, import_module(f"multibay.methods.{self.module}"))

    @property
    def fingerprint(self) -> str:
        """A hash of the method's code, by which a report knows a stale record."""
        return source_fingerprint(f"multibay.methods.{self.module}")


_MILP = {"solver": "highs", "write_model": None}
METHODS = {
    "milp-paper": Method("milp.paper", "the paper's FBAP and FBAP2", _MILP),
    "milp-bap": Method("milp.bap", "Meller's fixed bays; flexibility 0 only", _MILP),
    "milp": Method("milp.slots", "a MILP whose solutions are all real layouts", {**_MILP, "warm_start": False}),
    "tabu": Method("tabu", "the paper's tabu search", {"stop": "500n"}, unlimited_seconds=None),
    "search": Method("search", "the best heuristic", {"iterations": None}, unlimited_seconds=10),
    "exact": Method("exact", "the prover"),
    "auto": Method("auto", "search, then exact where it is in reach", unlimited_seconds=10),
}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"unknown method {name!r}.{suggestion(name, METHODS)} Choose from {', '.join(METHODS)}.")
    return METHODS[name]
