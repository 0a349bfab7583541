"""A record held against its plant and against itself. Nothing is taken on trust that can be checked."""

import hashlib
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from multibay.experiment.folder import Folder
from multibay.formats.record import Record
from multibay.methods.registry import METHODS
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.solving.tracker import OPTIMALITY_TOLERANCE, noise

# A supervisor and its child keep a clock each.
_CLOCK_SECONDS, _CLOCK_SHARE = 0.25, 0.01


class Audit(NamedTuple):
    """`record` is what remains of the stored one: the checker's costs and, after a fault, no bound or trace."""

    record: Record
    faults: list[str]
    noise: float

    @property
    def unchecked(self) -> bool:
        """Whether it states a cost without the layout or the plant to check it on."""
        return self.record.cost is not None and not (self.record.layout and self.record.plant)


class _Worth(NamedTuple):
    cost: float | None
    objective: float | None
    within_bay_cost: float | None
    violation: str | None


def is_outside(record: Record) -> bool:
    """Whether the record comes from code that is not multibay's own, whose proofs are only claims."""
    return record.outside or record.method not in METHODS or not METHODS[record.method].built_in


def objective(record: Record) -> float | None:
    return record.cost if record.objective is None or record.cost is None else record.objective


class Auditor:
    """Hashes each plant once, and checks equal layouts once."""

    def __init__(self) -> None:
        self.plants: dict[str, Instance] = {}  # by hash
        self._noise: dict[str, float] = {}
        self._stored: dict[tuple[Path, str], Instance | None] = {}
        self._flexible: dict[tuple[str, int], Instance] = {}
        self._worths: dict[tuple[str, int, bytes], _Worth] = {}

    def audit(self, record: Record, folder: Path | None = None) -> Audit:
        """`folder` is the results folder, which holds the plants that are too large for a record."""
        plant, faults = self._plant(record, folder), []
        digest = record.instance_hash or (plant.digest if plant else None)
        record = record.model_copy(update={"plant": plant, "instance_hash": digest, "objective": objective(record)})
        if plant and plant.digest != digest:
            record.plant = None
            return Audit(_emptied(record), ["Its plant is not the one that its instance_hash names."], 0.0)
        tolerance = self._noise[plant.digest] if plant else 0.0
        if plant and record.layout:
            worth = self._worth(plant, record.layout, record.flexibility)
            if worth.violation:
                return Audit(_emptied(record), [f"Its layout is not valid: {worth.violation}"], tolerance)
            faults += _misstatements(record, worth, tolerance)
            record.cost, record.objective = worth.cost, worth.objective
            record.within_bay_cost = None if record.within_bay_cost is None else worth.within_bay_cost
        if faults := faults or list(_inconsistencies(record, tolerance)):
            _distrust(record)
        return Audit(record, faults, tolerance)

    def _plant(self, record: Record, folder: Path | None) -> Instance | None:
        plant, digest = record.plant, record.instance_hash
        if plant is None and folder and digest:
            if (folder, digest) not in self._stored:
                self._stored[folder, digest] = Folder(folder).plant(digest)
            plant = self._stored[folder, digest]
        if plant is None:
            return None
        if (known := self.plants.get(digest or "")) is plant or known == plant:
            return known
        if plant.digest not in self.plants:
            self.plants[plant.digest], self._noise[plant.digest] = plant, noise(plant)
        return plant

    def _worth(self, plant: Instance, layout: Layout, flexibility: int) -> _Worth:
        case = (plant.digest, flexibility)
        key = (*case, hashlib.sha256(repr(layout).encode()).digest())
        if key not in self._worths:
            if case not in self._flexible:
                self._flexible[case] = plant.with_flexibility(flexibility)
            verdict = check(self._flexible[case], layout)
            violation = verdict.violations[0].message if verdict.violations else None
            inside = verdict.travel.inside if verdict.travel else None
            self._worths[key] = _Worth(verdict.cost, verdict.objective, inside, violation)
        return self._worths[key]


def _misstatements(record: Record, worth: _Worth, tolerance: float) -> list[str]:
    for words, stated, true in (
        ("Its layout costs", record.cost, worth.cost),
        ("Its layout's objective is", record.objective, worth.objective),
    ):
        assert true is not None
        if stated is None or not math.isclose(stated, true, rel_tol=OPTIMALITY_TOLERANCE, abs_tol=tolerance):
            return [f"{words} {true:.10g}, not {'nothing' if stated is None else f'{stated:.10g}'} as it says."]
    return []


def _inconsistencies(record: Record, tolerance: float) -> Iterator[str]:
    """Where the status, the bound, the trace and the times disagree with the cost or with each other."""
    worth = math.inf if record.objective is None else record.objective
    least = worth * (1 - 2 * OPTIMALITY_TOLERANCE) - tolerance
    if record.status in ("optimal", "feasible") and record.cost is None:
        yield f"It says {record.status}, but has no layout."
    elif record.status == "optimal" and (record.bound is None or record.bound < least):
        yield "It says optimal, but has no bound that meets its cost."
    costs = [cost for _, cost, _ in record.trace if cost is not None]
    if costs and min(costs) < least:
        yield f"Its trace reaches a cost of {min(costs):.10g}, but it has no such layout."
    traced = max((bound for _, _, bound in record.trace if bound is not None), default=0.0)
    if record.trace and (record.bound or 0.0) > traced * (1 + OPTIMALITY_TOLERANCE) + tolerance:
        yield f"Its bound {record.bound:.10g} is higher than any in its trace."
    times = [record.seconds_to_best or 0.0, *(seconds for seconds, _, _ in record.trace)]
    if min(times) < 0 or max(times) > record.seconds * (1 + _CLOCK_SHARE) + _CLOCK_SECONDS:
        yield f"It found a layout or a bound outside the {record.seconds:.4g} s for which it says it ran."


def _emptied(record: Record) -> Record:
    record.cost = record.objective = record.within_bay_cost = record.layout = None
    record.status = "failed"
    _distrust(record)
    return record


def _distrust(record: Record) -> None:
    record.bound, record.trace, record.seconds_to_best = None, [], None
    if record.status != "failed":
        record.status = "unknown" if record.cost is None else "feasible"
