"""A method that is a function of this process."""

import hashlib
import inspect
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from types import SimpleNamespace
from typing import Any

from multibay.methods.contract import Monitor, Options, Outcome
from multibay.methods.method import COMMON_OPTIONS, FEATURES, Method
from multibay.methods.outside.guard import guarded
from multibay.problem.instance import Instance
from multibay.support.errors import InputError, suggestion

_DECLARATIONS = ("prepare", "SUPPORTS", "UNLIMITED_SECONDS")


class FunctionMethod(Method):
    """The other names of the contract are attributes of the function, or else of its module."""

    built_in = False

    def __init__(self, function: Callable[..., Any], name: str = "") -> None:
        module = sys.modules.get(getattr(function, "__module__", ""))
        super().__init__(name or f"{getattr(module, '__name__', '')}:{getattr(function, '__name__', 'solve')}")
        found = {key: getattr(home, key) for home in (module, function) for key in _DECLARATIONS if hasattr(home, key)}
        if not _takes(found.get("prepare"), 2):  # a helper of the user's that happens to have this name
            found.pop("prepare", None)
        self._loaded = SimpleNamespace(solve=function, **found)
        self._refuse_breaches()

    def load(self) -> Any:
        return self._loaded

    @property
    def fingerprint(self) -> str:
        text = self.module
        with suppress(OSError, TypeError):
            text = inspect.getsource(self._loaded.solve)
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    def solve(self, instance: Instance, options: Options, monitor: Monitor, own: Mapping[str, Any]) -> Outcome:
        run = super().solve
        return guarded(instance, monitor, lambda guard: run(instance, options, guard, own))

    def _refuse_breaches(self) -> None:
        if not _takes(self._loaded.solve, 3):
            raise InputError(f"{self.module}: a method begins `def solve(instance, options, monitor, *, ...)`.")
        if clash := next((name for name in self.parameters if name in COMMON_OPTIONS), None):
            raise InputError(f"{self.module}: every method has `{clash}`. Remove the parameter; read options.{clash}.")
        if isinstance(getattr(self._loaded, "SUPPORTS", ()), str):
            raise InputError(f'{self.module}: SUPPORTS must be a set of features, as in {{"together", "apart"}}.')
        for feature in sorted(map(str, self.supports - FEATURES.keys())):
            hint = suggestion(feature, FEATURES) or f" The features are {', '.join(FEATURES)}."
            raise InputError(f"{self.module}: SUPPORTS lists {feature!r}, which is no feature.{hint}")


def _takes(function: Any, positional: int) -> bool:
    try:
        signature = inspect.signature(function)
        keywords = {name: None for name, each in signature.parameters.items() if each.kind is each.KEYWORD_ONLY}
        signature.bind(*[None] * positional, **keywords)
    except (TypeError, ValueError):
        return False
    return True
