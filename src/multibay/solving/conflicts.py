"""Where a plant has no layout: a smallest set of its rules that cannot hold together."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from multibay.methods.contract import StopReason
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.problem.parts import with_departments, without_travel
from multibay.solving.in_process import in_process
from multibay.solving.run import Run

_TRIAL_SHARE = 0.1  # of the time for all trials
_Demands = frozenset[int]


@dataclass(frozen=True)
class Conflict:
    """No layout keeps all of `rules`: that is proven. `smallest` says that no set of fewer conflicts."""

    rules: tuple[str, ...]
    smallest: bool

    def __str__(self) -> str:
        if len(self.rules) == 1:
            head = "This rule cannot hold on this floor:"
        else:
            doubt = "" if self.smallest else " (a smaller such set may exist)"
            head = f"These {len(self.rules)} rules cannot hold together on this floor{doubt}:"
        return "\n".join([head, *(f"  - {rule}" for rule in self.rules), "Drop or loosen one, or enlarge the floor."])


class _OutOfTime(Exception):
    pass


def find_conflict(instance: Instance, seconds: float, known_infeasible: bool) -> Conflict | None:
    """None if the floor is too small whatever the rules, or if no conflict was proven in the time."""
    trials = _Trials(instance, seconds)
    best = trials.everything if known_infeasible else None
    smallest = False
    try:
        for best in _ever_smaller(trials):  # noqa: B007
            pass
        smallest = best is not None and trials.all_decided
    except _OutOfTime:
        pass
    return Conflict(tuple(trials.words[k] for k in sorted(best)), smallest) if best else None


def _ever_smaller(trials: "_Trials") -> Iterator[_Demands]:
    """Add demands until no layout is found, take out each that is not needed for that, then try all smaller sets."""
    suspects: _Demands = frozenset()
    while not trials.fails(suspects):
        broken = min((each for each in trials.broken_sets if not each & suspects), key=len)
        if not broken:
            return
        suspects |= {min(broken)}
    for k in sorted(suspects):
        if trials.proven(suspects):
            yield suspects
        if trials.fails(suspects - {k}):
            suspects -= {k}
    if trials.proven(suspects):
        yield suspects
    for size in range(1, len(suspects)):
        for subset in map(frozenset, combinations(trials.everything, size)):
            if trials.fails(subset) and trials.proven(subset):
                yield subset
                return


class _Trials:
    """Runs without flows under some of the demands, which are the rules and then the cap on moves."""

    def __init__(self, instance: Instance, seconds: float) -> None:
        self._plant, self._rules = without_travel(instance), instance.all_rules
        self.words = [str(rule) for rule in self._rules]
        if instance.relocation and (most := instance.relocation.max_moves) is not None:
            self.words.append(f"at most {most} of the departments may move")
        self.everything = frozenset(range(len(self.words)))
        self.broken_sets: list[_Demands] = []  # for each layout found, the demands that it breaks
        self._failed: dict[_Demands, bool] = {}  # whether that is proven
        self._each, self._deadline = seconds * _TRIAL_SHARE, time.monotonic() + seconds

    @property
    def all_decided(self) -> bool:
        return all(self._failed.values())

    def proven(self, demands: _Demands) -> bool:
        return self._failed.get(demands, False)

    def fails(self, demands: _Demands) -> bool:
        """Whether no layout is found that keeps these demands."""
        if time.monotonic() > self._deadline:
            raise _OutOfTime
        if demands not in self._failed and all(broken & demands for broken in self.broken_sets):
            self._try(demands)
        return demands in self._failed

    def _try(self, demands: _Demands) -> None:
        rules = tuple(rule for k, rule in enumerate(self._rules) if k in demands)
        relocation = self._plant.relocation if len(self._rules) in demands else None
        plant = replace(self._plant, rules=rules, max_departments=None, relocation=relocation)
        # Departments that no rule names only make it harder, and without them a proof is in reach at any size.
        named = {name for rule in rules for name in rule.departments}
        for part in [with_departments(plant, named), plant] if 0 < len(named) < plant.size else [plant]:
            layout, infeasible = self._solve(part)
            if infeasible:
                break
        if layout:
            self.broken_sets.append(self._broken_by(layout) - demands)
        else:
            self._failed[demands] = infeasible

    def _solve(self, plant: Instance) -> tuple[Layout | None, bool]:
        began = time.monotonic()
        record = in_process(Run.checked(plant, "auto", 0, 1, time_limit=self._each, threads=1))
        self._deadline += max(0.0, time.monotonic() - began - self._each)  # compiling does not count
        if record.stop_reason == StopReason.INTERRUPTED:
            raise _OutOfTime
        return record.layout, record.status == "infeasible"

    def _broken_by(self, layout: Layout) -> _Demands:
        broken = {k for k, rule in enumerate(self._rules) if any(rule.violations(self._plant, layout))}
        relocation = self._plant.relocation
        if relocation and relocation.max_moves is not None:
            too_many = len(relocation.movers(layout, self._plant.length)) > relocation.max_moves
            broken |= {len(self._rules)} if too_many else set()
        return frozenset(broken)
