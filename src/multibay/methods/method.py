"""A method as the rest of the package sees it: its options, the features that it supports, and its code."""

import inspect
import math
from collections.abc import Callable, Mapping
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

from multibay.methods.contract import Monitor, Options, Outcome
from multibay.methods.option import Parameter, parameters_of
from multibay.methods.released import SAME_BEHAVIOUR
from multibay.problem.instance import Instance
from multibay.problem.rules import Rule
from multibay.support.behaviour import behaviour_fingerprint

COMMON_OPTIONS = ("seed", "threads", "time_limit", "memory_limit", "start")
# Each feature that an instance can have, in words.
FEATURES = {
    **{kind: f"`{kind}` rules" for kind in Rule.KINDS},
    "spine": "a weight on travel along the spine",
    "crossing": "a price for crossing the spine",
    "inside": "travel inside the bays",
    "ends": "an aisle at both ends of the bays",
    "replicas": "replicas",
    "moves": "a cap or a price on moves",
}
# `place` and the checker see to this one, so a method need know nothing of it.
ALWAYS_SUPPORTED = frozenset({"max_departments"})


class Method:
    """A module under `multibay.methods`, whose `solve`, `SUPPORTS` and `UNLIMITED_SECONDS` declare all the rest.

    A module that declares nothing may be described by the other arguments. `options` are then defaults for fields of
    `Options`.
    """

    built_in = True
    isolated = False  # even preparing it happens in a process of its own

    def __init__(
        self,
        module: str,
        summary: str = "",
        options: Mapping[str, Any] | None = None,
        unlimited_seconds: float | None = math.inf,
    ) -> None:
        self.module = module
        self._summary, self._defaults, self._unlimited_seconds = summary, dict(options or {}), unlimited_seconds

    def load(self) -> Any:
        """The module. A built-in one imports its kernels only when it is prepared."""
        return import_module(f"multibay.methods.{self.module}")

    @property
    def summary(self) -> str:
        return self._summary or (inspect.getdoc(self.load().solve) or "").partition("\n")[0].rstrip(".")

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        described = {name: Parameter(name, default) for name, default in self._defaults.items()}
        return described | _keywords(self.load().solve)

    @property
    def options(self) -> dict[str, Any]:
        """Its own options, with their defaults."""
        return {name: parameter.default for name, parameter in self.parameters.items()}

    @property
    def takes_any_option(self) -> bool:
        return False

    @property
    def supports(self) -> frozenset[str]:
        """The features of an instance that it takes into account."""
        return ALWAYS_SUPPORTED.union(getattr(self.load(), "SUPPORTS", ()))

    @property
    def unlimited_seconds(self) -> float | None:
        """How long it may run without a time limit; None for a method that ends by counting."""
        return getattr(self.load(), "UNLIMITED_SECONDS", self._unlimited_seconds)

    @property
    def fingerprint(self) -> str:
        """A hash of what the method's code does, by which a report knows a stale record."""
        return behaviour_fingerprint(f"multibay.methods.{self.module}")

    @property
    def files(self) -> list[Path]:
        """The user's own files that the fingerprint covers."""
        return []

    def is_current(self, code_hash: str | None) -> bool:
        """Whether the code that wrote this hash into a record behaves as today's does."""
        return self.fingerprint in (code_hash, SAME_BEHAVIOUR.get(code_hash or ""))

    def refusal(self, name: str, instance: Instance) -> str | None:
        """Why it must not run on this instance, or None if it supports every feature that the instance uses."""
        missing = [words for feature, words in FEATURES.items() if feature in instance.features - self.supports]
        if not missing:
            return None
        advice = "" if self.built_in else " If it does, list them in SUPPORTS in its module."
        return f"{instance.name} has {', '.join(missing)}, which {name} does not support.{advice}"

    def prepare(self, instance: Instance, options: Options, own: Mapping[str, Any]) -> None:
        if prepare := getattr(self.load(), "prepare", None):
            prepare(instance, options, **_taken_by(prepare, self.options | dict(own)))

    def solve(self, instance: Instance, options: Options, monitor: Monitor, own: Mapping[str, Any]) -> Outcome | None:
        solve = self.load().solve
        return solve(instance, options, monitor, **_taken_by(solve, own))


def _keywords(function: Callable[..., Any] | None) -> dict[str, Parameter]:
    return parameters_of(function) if function else {}


def _taken_by(function: Callable[..., Any], values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: values[name] for name in _keywords(function) if name in values}
