"""The contract of a method, tried on small plants: what `multibay test-method` runs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

from multibay.datasets.generator import generate
from multibay.formats.record import Record
from multibay.methods.contract import StopReason
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout
from multibay.problem.relocation import Relocation
from multibay.problem.replicas import Replicas
from multibay.problem.rules import Apart, Blocked, Place, Size, Together
from multibay.problem.travel import Travel
from multibay.solving.options import method_for
from multibay.solving.run import Run
from multibay.solving.supervisor import OVERRUN, supervised
from multibay.solving.tracker import OPTIMALITY_TOLERANCE, noise
from multibay.support.errors import Unsupported

_LATE_SECONDS = 1.5
_REFERENCE_MOVES = 200_000


@dataclass(frozen=True)
class Finding:
    """One test of a method.

    Args:
        name: What was tried.
        result: `ok`, `fault`, or `skipped` where the method declines the plant or the test cannot tell.
        detail: What went wrong, or why it was skipped.
    """

    name: str
    result: Literal["ok", "fault", "skipped"]
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.result:8}{self.name}" + (f": {self.detail}" if self.detail else "")


def check_method(method: str | Callable[..., Any], time_limit: float | str = 1, **options: Any) -> Iterator[Finding]:
    """Run a method on small plants, and compare what it claims with layouts that the checker has passed.

    Args:
        method: As for `solve`; or `"command"`, with the arguments in the option `command`.
        time_limit: The time for each of about a dozen runs.
        **options: The method's own options.
    """

    def run(plant: Instance, flexibility: int = 0) -> Record:
        return supervised(Run.checked(plant, method, flexibility, 1, time_limit=time_limit, **options))

    found_any = False
    for name, plant, flexibility in _cases(method_for(method, options).supports):
        try:
            record = run(plant, flexibility)
        except Unsupported as reason:
            yield Finding(name, "skipped", str(reason))
            continue
        found_any |= record.layout is not None and plant.size > 1
        fault = _misconduct(record) or _false_claim(record, plant, flexibility)
        yield (
            Finding(name, "fault", fault) if fault else Finding(name, "ok", "" if record.layout else "no layout found")
        )
        if record.message == OVERRUN:  # each further run would wait to be killed
            return
    yield Finding("finds a layout", "ok") if found_any else Finding("finds a layout", "fault", "it offered none.")
    try:
        yield _repeatability(*(run(_roomy(generate(14, seed=4))) for _ in range(2)))
    except Unsupported as reason:
        yield Finding("the same seed gives the same layout", "skipped", str(reason))


def _roomy(plant: Instance) -> Instance:
    """With room for a bay for each department on one side, so that the simplest method finds a layout."""
    return replace(plant, length=plant.size * plant.max_width)


def _cases(supports: frozenset[str]) -> Iterator[tuple[str, Instance, int]]:
    tight = generate(5, bays=2, fill=0.75, seed=3)
    roomy = _roomy(tight)
    yield "a roomy floor", roomy, 0
    yield "a tight floor", tight, 0
    yield "one side", _roomy(generate(5, sides=1, seed=2)), 0
    yield "flexible widths", replace(tight, length=30.0), 20
    yield "one department a bay", replace(roomy, max_departments=1), 0
    yield "one department", generate(1, sides=1), 0
    yield (
        "no flows, and names in any script",
        replace(roomy, flows=(), departments=("검사", "007", "a b", 'x"', "é")),
        0,
    )
    yield "30 departments", _roomy(generate(30, seed=5)), 0
    for feature, plant in feature_cases().items():
        if feature in supports:
            yield f"the feature `{feature}`", plant, 0


def feature_cases() -> dict[str, Instance]:
    """For each feature, a small plant that has it and has a layout."""
    roomy = _roomy(generate(5, bays=2, fill=0.75, seed=3))
    a, b, c, d, _ = names = roomy.departments
    present = Layout(tuple(Bay(1, 10.0 * k, 10.0, (name,)) for k, name in enumerate(names)))
    featured: dict[str, dict[str, Any]] = {
        "place": {"rules": (Place((a,), side=2, at=25.0),)},
        "blocked": {"rules": (Blocked((5.0, 12.0)),)},
        "together": {"rules": (Together((a, b)),), "depth": 2 * roomy.depth},
        "apart": {"rules": (Apart(((a,), (b,)), 20.0),)},
        "size": {"rules": (Size((c,), min_width=12.0),), "max_width": 13.0},
        "spine": {"travel": Travel(spine=0.5)},
        "crossing": {"travel": Travel(crossing=4.0)},
        "inside": {"travel": Travel(inside=1.0)},
        "ends": {"travel": Travel(inside=1.0, ends=2)},
        "replicas": {"replicas": (Replicas("Group", (c, d)),), "group_flows": ((0, 5, 9.0), (5, 1, 9.0))},
        "moves": {"relocation": Relocation(present, 2, (3.0,) * 5)},
    }
    return {feature: replace(roomy, **changes) for feature, changes in featured.items()}


def _misconduct(record: Record) -> str | None:
    if record.status == "failed":
        return record.message or "it failed."
    if count := record.details.get("invalid_layouts"):
        return f"{count} of its layouts were not valid. In the first, {record.details['first_invalid']}"
    if record.message == OVERRUN or record.seconds > record.options["time_limit"] + _LATE_SECONDS:
        return "it ran past its time limit. Call monitor.stop_reason() often, and return when it gives a reason."
    return None


def _false_claim(record: Record, plant: Instance, flexibility: int) -> str | None:
    if not record.bound and record.status != "infeasible":
        return None
    best = supervised(Run.checked(plant, "search", flexibility, 1, iterations=_REFERENCE_MOVES)).objective
    if best is None:
        return None
    if record.status == "infeasible":
        return f"it claims that no layout exists, but one costs {best:.10g}."
    if (record.bound or 0.0) > best * (1 + OPTIMALITY_TOLERANCE) + noise(plant):
        return f"it claims the bound {record.bound:.10g}, but a layout costs {best:.10g}."
    return None


def _repeatability(first: Record, second: Record) -> Finding:
    name = "the same seed gives the same layout"
    if fault := _misconduct(first) or _misconduct(second):
        return Finding(name, "fault", fault)
    if first.layout and first.layout == second.layout:
        return Finding(name, "ok")
    if StopReason.TIME in (first.stop_reason, second.stop_reason) or not (first.layout or second.layout):
        return Finding(name, "skipped", "it ran to the time limit or found no layout, so two runs cannot be compared.")
    costs = f"two runs gave different layouts, of cost {first.cost} and {second.cost}"
    return Finding(name, "fault", f"{costs}. Seed every random choice with options.seed.")
