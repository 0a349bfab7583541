"""The order in which to carry out the moves, so that each department goes into space that is free by then.

A department takes its bay's whole width and a depth, and those in a bay may close ranks. So a state can be built if, at
every point along each side, the depths of all that stand there add up to no more than the floor's. That holds for old
and new bays that overlap in part, too.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from multibay.drawing.plan import Plan
from multibay.drawing.sequencing import NOWHERE, Action, Footprint, Job, least_parking, occupy
from multibay.problem.layout import TOLERANCE, Bay
from multibay.problem.rules import Apart, Size


@dataclass(frozen=True)
class Step:
    """`source` and `target` are None outside the bays, where a parked department waits if no bay has room.

    `shift` is for a department that stays in a bay whose walls move, `install` for a new one, and `remove` for one that
    is gone.
    """

    action: Action
    department: str
    source: Bay | None
    target: Bay | None


class _Floor:
    """Each side cut at every wall of both layouts, into cells that the same departments cover throughout."""

    def __init__(self, plan: Plan, bays: list[Bay]) -> None:
        self._instance, slack = plan.instance, 2 * TOLERANCE * plan.instance.length
        self.limit = plan.instance.depth * (1 + 2 * TOLERANCE)
        walls = sorted({(bay.side, wall) for bay in bays for wall in (bay.start, bay.end)})
        cuts = [
            (side, (low + high) / 2)
            for (side, low), (other, high) in pairwise(walls)
            if side == other and high - low > slack
        ]
        self.size = len(cuts)
        self._cells = {}
        for bay in bays:
            covered = [k for k, (side, middle) in enumerate(cuts) if side == bay.side and bay.start < middle < bay.end]
            self._cells[bay] = range(covered[0], covered[-1] + 1) if covered else range(0)

    def footprint(self, name: str, bay: Bay | None) -> Footprint:
        if bay is None:
            return NOWHERE
        return Footprint(self._cells[bay], self._instance.depth_of(self._instance.index[name], bay.width))

    def loads(self, homes: dict[str, Bay]) -> list[float]:
        """The depth that is taken in each cell."""
        loads = [0.0] * self.size
        for name, bay in homes.items():
            occupy(loads, self.footprint(name, bay))
        return loads


def steps_of(plan: Plan) -> list[Step]:
    """From the present layout to the new one. It parks few departments; the fewest is a hard problem of its own."""
    if not (plan.saving and plan.before):
        return []
    old, new = plan.before.bay_of, plan.after.bay_of
    floor = _Floor(plan, [*plan.before.layout.bays, *plan.layout.bays])
    jobs = [
        Job(name, floor.footprint(name, old[name]), floor.footprint(name, new[name]), name in plan.movers)
        for name in old
    ]
    jobs = [job for job in jobs if job.moves or job.old.cells != job.new.cells]
    steps = [Step("remove", name, None, None) for name in plan.saving.gone]
    steps += [
        Step(action, name, None if action == "return" else old[name], None if action == "park" else new[name])
        for action, name in least_parking(jobs, floor.loads(old), floor.limit)
    ]
    steps += [Step("install", name, None, new[name]) for name in plan.saving.new]
    return _with_parking_places(steps, plan, floor)


def _with_parking_places(steps: list[Step], plan: Plan, floor: _Floor) -> list[Step]:
    """Let each parked department wait in the nearest bay that has room for it all the while, if there is one."""
    loads, steps = _loads_by_step(steps, plan, floor), steps.copy()
    returns = {step.department: k for k, step in enumerate(steps) if step.action == "return"}
    choosy = {name for rule in plan.instance.rules if isinstance(rule, Apart | Size) for name in rule.departments}
    for k, step in enumerate(steps):
        if step.action != "park" or (name := step.department) in choosy:
            continue
        meanwhile, home = loads[k + 1 : returns[name] + 1], plan.after.bay_of[name]
        fullest = meanwhile.max(axis=0).tolist()
        for bay in sorted(plan.layout.bays, key=lambda bay: (bay != home, abs(bay.centre - home.centre))):
            cells, depth = floor.footprint(name, bay)
            if all(fullest[cell] + depth <= floor.limit for cell in cells):
                meanwhile[:, cells.start : cells.stop] += depth
                steps[k], steps[returns[name]] = replace(step, target=bay), Step("return", name, bay, home)
                break
    return _without_idle_returns(steps, plan)


def _loads_by_step(steps: list[Step], plan: Plan, floor: _Floor) -> np.ndarray:
    """Row k has the depth that is taken in each cell after k steps."""
    assert plan.before
    changes = np.zeros((len(steps) + 1, floor.size))
    changes[0] = floor.loads(plan.before.bay_of)
    for k, step in enumerate(steps, 1):
        for bay, sign in ((step.source, -1), (step.target, 1)):
            cells, depth = floor.footprint(step.department, bay)
            changes[k, cells.start : cells.stop] += sign * depth
    return changes.cumsum(axis=0)


def _without_idle_returns(steps: list[Step], plan: Plan) -> list[Step]:
    """To wait in one's own new bay is to have arrived."""
    arrived = {step.department for step in steps if step.action == "return" and step.source == step.target}
    return [
        replace(step, action="move" if step.department in plan.movers else "shift")
        if step.department in arrived
        else step
        for step in steps
        if not (step.department in arrived and step.action == "return")
    ]
