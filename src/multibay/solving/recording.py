"""What a run found, as the fields of its record."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from multibay.formats.record import Status
from multibay.methods.contract import Outcome, StopReason
from multibay.placement.ordering import order_bays
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.solving.tracker import OPTIMALITY_TOLERANCE, Point, Tracker, noise, thinned

_ROUNDING = 1e-10


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu_seconds: float | None = None
    peak_bytes: int | None = None


def result_fields(tracker: Tracker, outcome: Outcome, usage: Usage, order: bool) -> dict[str, Any]:
    fault = _contradiction(tracker, outcome)
    steps = thinned(_in_order_of_time(tracker.trace))
    trace = [(t, cost, None if fault or b is None else min(b, tracker.cost)) for t, cost, b in steps]
    fields: dict[str, Any] = {
        "status": "failed" if fault else _status(tracker, outcome),
        "stop_reason": (StopReason.CRASHED if fault else outcome.stop_reason).value,
        "message": fault or outcome.message,
        "bound": trace[-1][2] if trace and not outcome.infeasible else None,
        "model_objective": outcome.model_objective,
        "iterations": outcome.iterations,
        "details": outcome.details,
        "trace": trace,
        "seconds": round(usage.seconds, 6),
        "cpu_seconds": usage.cpu_seconds and round(usage.cpu_seconds, 6),
        "peak_memory_mb": usage.peak_bytes and round(usage.peak_bytes / 1e6, 1),
    }
    if tracker.layout is None:
        return fields
    fields["seconds_to_best"] = round(tracker.seconds_to_best or 0, 6)
    fields |= layout_fields(tracker.instance, tracker.layout, order)
    if fields["bound"] is not None:  # ordering the bays can lower the cost, by rounding even past a bound that met it
        fields["bound"] = min(fields["bound"], fields["objective"])
    return fields


def layout_fields(instance: Instance, layout: Layout, order: bool = True) -> dict[str, Any]:
    """What a record says of a valid layout. `order` is stage 2: the best order inside each bay."""
    fields: dict[str, Any] = {}
    verdict = check(instance, layout)
    if order:
        ordering = order_bays(instance, layout)
        ordered, exact = check(instance, ordering.layout), False
        if ordered.cost is not None and verdict.cost is not None and ordered.cost <= verdict.cost * (1 + _ROUNDING):
            layout, verdict, exact = ordering.layout, ordered, ordering.exact
        assert verdict.travel
        fields = {"within_bay_cost": verdict.travel.inside, "within_bay_method": "exact" if exact else "local_search"}
    costs = {"cost": verdict.cost, "objective": verdict.objective, "travel": verdict.travel}
    return fields | costs | {"layout": layout, "split": list(verdict.split)}


def _in_order_of_time(trace: list[Point]) -> list[Point]:
    """A layout may be offered after a bound that came later than it was found."""
    if all(earlier[0] <= later[0] for earlier, later in pairwise(trace)):
        return trace
    steps = [
        (point[0], column, point[column])
        for before, point in pairwise([(0.0, None, None), *trace])
        for column in (1, 2)
        if point[column] != before[column]
    ]
    latest: dict[int, float | None] = {1: None, 2: None}
    ordered = []
    for seconds, column, value in sorted(steps, key=lambda step: step[0]):
        latest[column] = value
        ordered.append((seconds, latest[1], latest[2]))
    return ordered


def _status(tracker: Tracker, outcome: Outcome) -> Status:
    if outcome.stop_reason is StopReason.CRASHED:
        return "failed"
    if tracker.layout:
        return "optimal" if tracker.proven else "feasible"
    return "infeasible" if outcome.infeasible else "unknown"


def _contradiction(tracker: Tracker, outcome: Outcome) -> str | None:
    """The checker has passed the layout, so a proof that rules it out is wrong."""
    if tracker.layout is None:
        return None
    if outcome.infeasible:
        return f"The method called the plant infeasible, but a layout of cost {tracker.cost:.10g} is valid."
    highest = tracker.cost * (1 + OPTIMALITY_TOLERANCE) or noise(tracker.instance)
    if tracker.bound is not None and tracker.bound > highest:
        return f"The method's bound, {tracker.bound:.10g}, lies above the cost of a valid layout, {tracker.cost:.10g}."
    return None
