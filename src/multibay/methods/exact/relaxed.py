"""Easier plants whose optimum is a bound on that of a harder one, and the monitor that passes such bounds on."""

import math
import threading
from dataclasses import replace

from multibay.methods.contract import Monitor, StopReason
from multibay.methods.relay import Relay
from multibay.placement.bays import place, rows_of
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.problem.travel import Travel

_PROVED = 1 - 1e-7


def is_plain(instance: Instance) -> bool:
    """Whether the plant has nothing beyond the paper's problem and `max_departments`."""
    return instance.features <= {"max_departments"}


def plain_of(instance: Instance) -> Instance:
    """The plant without rules, moves, flows of replicas and weights.

    A layout of the plant is one of this too, and costs at least `travel.spine` times as much there as here.
    """
    most = instance.most_per_bay if instance.most_per_bay < instance.size else None
    return replace(
        instance,
        max_departments=most,
        rules=(),
        travel=Travel(),
        replicas=(),
        group_flows=(),
        relocation=None,
        move_costs=(),
    )


def core_of(instance: Instance) -> Instance:
    """A plain plant that has a flow, without its departments that have none.

    Such departments multiply the layouts of equal cost, which a proof would have to walk through.
    """
    position = {i: k for k, i in enumerate(sorted({i for pair in instance.pair_flows for i in pair}))}
    return replace(
        plain_of(instance),
        departments=tuple(instance.departments[i] for i in position),
        areas=tuple(instance.areas[i] for i in position),
        flows=tuple((position[i], position[j], amount) for (i, j), amount in instance.pair_flows.items()),
    )


def with_idle(instance: Instance, core_layout: Layout) -> Layout | None:
    """A layout of the core with the other departments added: where a bay has room, or else in new bays at the ends."""
    rows = rows_of(instance, core_layout)
    placed = {i for row in rows for bay in row for i in bay}

    def area(bay: list[int]) -> float:
        return sum(instance.areas[i] for i in bay)

    # Widening a bay of the core could cost something.
    rooms = [(bay, instance.width_for(area(bay)) * instance.depth) for row in rows for bay in row]
    for i in sorted(set(range(instance.size)) - placed, key=instance.areas.__getitem__, reverse=True):
        fitting = [(room - area(bay), bay) for bay, room in rooms if len(bay) < instance.most_per_bay]
        _, bay = min((each for each in fitting if each[0] >= instance.areas[i]), default=(0.0, []))
        if not bay:
            min(rows, key=lambda row: sum(instance.width_for(area(each)) for each in row)).append(bay)
            rooms.append((bay, instance.widest_bay * instance.depth))
        bay.append(i)
    return place(instance, rows)


class RelaxedMonitor(Relay):
    """The monitor of an easier plant, whose bounds times `weight` hold for the plant behind `monitor`.

    A layout of the easier plant lowers the cost to beat. It counts for the other only if that one's checker accepts it.
    """

    def __init__(self, monitor: Monitor, easier: Instance, weight: float = 1.0) -> None:
        super().__init__(monitor)
        self._easier, self._weight, self._lock = easier, weight, threading.Lock()
        self._layout: Layout | None = None
        self._cost = math.inf

    @property
    def layout(self) -> Layout | None:
        return self._layout

    @property
    def cost(self) -> float:
        return min(self._cost, self._monitor.cost / self._weight)

    @property
    def bound(self) -> float | None:
        """What is known of the harder plant: there is no use in proving less."""
        return None if self._monitor.bound is None else self._monitor.bound / self._weight

    def offer(self, layout: Layout | None, found_at: float | None = None) -> bool:
        cost = check(self._easier, layout).cost if layout else None
        if cost is None:
            return False
        self._monitor.offer(layout, found_at)
        with self._lock:
            if better := cost < self._cost:
                self._layout, self._cost = layout, cost
        return better

    def prove(self, bound: float) -> None:
        self._monitor.prove(bound * self._weight)

    def stop_reason(self) -> StopReason | None:
        """`PROVED` may speak of the easier plant alone."""
        solved = (self.bound or 0.0) >= self.cost * _PROVED
        return self._monitor.stop_reason() or (StopReason.PROVED if solved else None)
