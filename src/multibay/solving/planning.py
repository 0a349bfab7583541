"""A planner's question, which may take several runs: a baseline to fix, a curve of moves, the cost of each rule."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from multibay.formats.record import Record
from multibay.formats.saving import RuleCost
from multibay.methods.contract import StopReason
from multibay.problem.checker import check
from multibay.problem.cost import rounded
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.problem.parts import without_travel
from multibay.problem.relocation import Relocation
from multibay.problem.rules.base import spoken
from multibay.solving.baseline import against_baseline
from multibay.solving.conflicts import find_conflict
from multibay.solving.run import Run
from multibay.solving.saving import broken_rules, known_part, with_relocation
from multibay.support.errors import InputError
from multibay.support.quantities import parse_duration

# Each aside may take as long as the run's time limit, within these bounds.
_REPAIR_SECONDS, _CONFLICT_SECONDS = (1.0, 5.0), (10.0, 30.0)
_CUT_SHORT = (StopReason.INTERRUPTED, StopReason.TERMINATED)


@dataclass(frozen=True)
class Question:
    """`runner` takes a run to its record, in this process or in a supervised one."""

    runner: Callable[[Run], Record]
    plant: Instance
    method: Any
    flexibility: int
    seed: int
    options: dict[str, Any]
    present: Layout | None = None
    move_cost: float | None = None

    def answer(self, max_moves: int | None = None, earlier: Layout | None = None) -> Record:
        """The best layout under this cap, never worse than `earlier` or than the present one if they are valid."""
        plant = with_relocation(self.plant, self.present, max_moves, self.move_cost)
        record = self._solved(plant, earlier)
        moves = {"max_moves": max_moves, "move_cost": self.move_cost}
        record.options |= {name: value for name, value in moves.items() if value is not None}
        if record.layout is None:
            return self._explained(record, plant)
        if self.present is None:
            return record
        record = against_baseline(record, plant, self.present)
        if record.baseline and self._repair and self._repair.layout:
            record.baseline.fewest_moves = self._repair_moves
            record.baseline.fewest_moves_proven = self._repair.status == "optimal"
        return record

    def curve(self, caps: Iterable[int]) -> list[Record]:
        """Each point starts from the one before, so more moves are never worse. Ctrl-C ends the curve there."""
        caps = list(caps)
        if not caps:
            raise InputError("moves: list at least one number of moves, as in 0,1,2,5,10.")
        for cap in caps:
            with_relocation(self.plant, self.present, cap, self.move_cost)
        records: list[Record] = []
        for cap in sorted(set(caps)):
            records.append(self.answer(cap, records[-1].layout if records else None))
            if records[-1].stop_reason in _CUT_SHORT:
                break
        return records

    def rule_costs(self, record: Record, max_moves: int | None = None) -> list[RuleCost]:
        """What is saved if each rule alone is dropped. Each run starts from the record's layout."""
        if record.objective is None or record.stop_reason in _CUT_SHORT:
            return []
        plant = with_relocation(self.plant, self.present, max_moves, self.move_cost)
        freed = list(self._without_each_rule(plant, record.layout))
        # A run that keeps the dropped rule all the same has found a better layout, not a price of the rule.
        found = [check(plant, other.layout, self.flexibility).objective for _, other in freed if other.layout]
        best = min([record.objective, *(objective for objective in found if objective is not None)])
        savings = [
            rounded(max(0.0, best - (best if other.objective is None else other.objective))) for _, other in freed
        ]
        return [
            RuleCost(
                rule=words,
                saving=saved,
                saving_percent=100 * saved / best if best else 0.0,
                proven=record.status == other.status == "optimal" and not record.outside,
            )
            for (words, other), saved in zip(freed, savings, strict=True)
        ]

    def _without_each_rule(self, plant: Instance, start: Layout | None) -> Iterator[tuple[str, Record]]:
        rules = plant.all_rules
        for k, rule in enumerate(rules):
            record = self._solved(replace(plant, rules=rules[:k] + rules[k + 1 :], max_departments=None), start)
            if record.stop_reason in _CUT_SHORT:
                return
            yield str(rule), record

    def _solved(self, plant: Instance, earlier: Layout | None) -> Record:
        run = Run.checked(plant, self.method, self.flexibility, self.seed, **self.options)
        run.refuse_unsupported()
        starts = [run.options.start, earlier]
        if self.present:
            starts += [known_part(plant, self.present), self._repair.layout if self._repair else None]
        worth = {start: check(run.instance, start).objective for start in starts if start}
        valid = {start: objective for start, objective in worth.items() if objective is not None}
        start = {"start": min(valid, key=valid.__getitem__)} if valid else {}
        return self.runner(replace(run, settings=run.settings | start))

    @cached_property
    def _repair(self) -> Record | None:
        """A run whose objective is the number of moves, if the present layout breaks a rule."""
        if self.present is None or not broken_rules(self.plant.with_flexibility(self.flexibility), self.present):
            return None
        counting = Relocation(known_part(self.plant, self.present), None, (1.0,) * self.plant.size)
        plant = replace(without_travel(self.plant), relocation=counting)
        seconds = self._seconds_within(_REPAIR_SECONDS)
        return self.runner(Run.checked(plant, "auto", self.flexibility, self.seed, time_limit=seconds))

    @property
    def _repair_moves(self) -> list[str]:
        assert self.present and self._repair and self._repair.layout
        return Relocation(self.present).movers(self._repair.layout, self.plant.length)

    def _seconds_within(self, bounds: tuple[float, float]) -> float:
        limit = self.options.get("time_limit")
        return min(max(parse_duration(limit) if limit else math.inf, bounds[0]), bounds[1])

    def _explained(self, record: Record, plant: Instance) -> Record:
        """Say which rules leave no layout. A proof that some of them conflict also settles an open case."""
        if record.status == "failed" or record.outside or record.stop_reason in _CUT_SHORT:
            return record
        lines = [record.message]
        if plant.rules or plant.relocation:
            instance, seconds = plant.with_flexibility(self.flexibility), self._seconds_within(_CONFLICT_SECONDS)
            if conflict := find_conflict(instance, seconds, record.status == "infeasible"):
                lines = [str(conflict)]
                update = {"status": "infeasible", "stop_reason": StopReason.PROVED.value, "bound": None}
                record = record.model_copy(update=update | {"details": record.details | {"conflict": conflict.rules}})
        if self.present:
            broken = broken_rules(plant.with_flexibility(self.flexibility), self.present)
            lines += [f"The present layout breaks the rule `{each.rule}`: {each.message}" for each in broken[:10]]
        if self._repair and self._repair.layout and (moves := self._repair_moves):
            known = "the fewest that fix it" if self._repair.status == "optimal" else "the fewest found to fix it"
            lines.append(f"Allow {len(moves)} to move, {known}: {spoken(moves)}.")
        return record.model_copy(update={"message": "\n".join(filter(None, lines)) or None})
