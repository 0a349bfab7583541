"""The proof for one department a bay: an exact sweep from both ends, over the states that the table leaves alive."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from multibay.methods.contract import Monitor, StopReason
from multibay.methods.exact.dense.shapes import Singles
from multibay.methods.exact.dense.single_states import Entries, Layer, StatePlant, extend, meet
from multibay.methods.exact.dense.single_table import relaxed_costs
from multibay.methods.exact.team import Halt, Team
from multibay.placement.bays import place

_BETTER = 1 - 3e-7
# States multiply quickly with the aim, so the passes before the last cost little, and each gives a bound.
_AIM_RATIO = 0.98
_MOST_AIMS = 60
_SETS_PER_SLICE = 1000

# Departments in the order of their centres, each with its side.
_Bays = list[tuple[int, int]]


def load_kernels(shape: Singles) -> None:
    """Run the kernels on the plant's first two departments."""
    team, pair = Team(lambda: None, 1), replace(shape, members=shape.members[:2], halves=shape.halves[:2])
    _Pass(_plant_of(pair, pair.flows, team)[0], np.inf, team, 10**6).cheapest()


def close_gap(shape: Singles, monitor: Monitor, team: Team, memory: int) -> None:
    """`memory` is the bytes that the states may take."""
    _offer(shape, monitor, [(i, i % shape.instance.sides) for i in range(len(shape.members))])
    team.check()
    # Flows that add up to 1 suit single precision, whatever their unit.
    flows, unit = shape.flows / shape.flows.sum(), shape.flows.sum() * shape.step
    plant, rounding = _plant_of(shape, flows, team)
    monitor.prove(max(0.0, (float(plant.table[-1]) - rounding) * unit))
    for planned in _aims(monitor.bound or 0.0, monitor.cost):
        aim = min(planned, monitor.cost)
        value, bays = _Pass(plant, aim / unit + 2 * rounding, team, memory).cheapest()
        if value * unit < monitor.cost * _BETTER:
            _offer(shape, monitor, bays)
        # A pass sees every layout up to its aim, and only some of the others.
        if (bound := min(aim, value * unit)) >= monitor.cost * _BETTER:
            monitor.prove(monitor.cost)
            return
        monitor.prove(bound)


def _plant_of(shape: Singles, flows: np.ndarray, team: Team) -> tuple[StatePlant, float]:
    table, rounding = relaxed_costs(shape, flows, team)
    return StatePlant(flows, np.array(shape.halves), shape.instance.sides, shape.reach, table), rounding


def _aims(bound: float, cost: float) -> Iterator[float]:
    return (aim for count in range(_MOST_AIMS, -1, -1) if (aim := cost * _AIM_RATIO**count) > bound)


class _Pass:
    """The live states for one cutoff, layer by layer. The mirror symmetry lets them serve both ends."""

    def __init__(self, plant: StatePlant, cutoff: float, team: Team, memory: int) -> None:
        self._plant, self._cutoff, self._team, self._memory = plant, cutoff, team, memory
        self._size, self._lanes = len(plant.flows), 2 * plant.reach + 1
        self._scratch = [self._blank(_SETS_PER_SLICE * self._size) for _ in range(team.threads)]
        # While nothing is placed the cut is 0, so the first bay is free to stand anywhere.
        self._layers = [_layer_of([self._blank(1)])]
        while len(self._layers) < self._size and len((layer := self._extended(self._layers[-1])).sets):
            self._layers.append(layer)
            self._memory -= sum(field.nbytes for field in layer)

    def cheapest(self) -> tuple[float, _Bays]:
        """The cheapest layout whose two ends both live."""
        meetings = [(np.inf, 0, 0, 0, 0, 0)]

        def meet_slice(task: tuple[int, int, int], _worker: int) -> None:
            size, first, last = task
            facing = self._layers[self._size - 1 - size]
            meetings.append((*meet(self._plant, self._layers[size], first, last, facing), size))

        sizes = range(self._size - len(self._layers), (self._size + 1) // 2)
        self._team.share(meet_slice, [(size, *span) for size in sizes for span in _spans(self._layers[size])])
        cost, k, middle, backward, onward, size = min(meetings)
        if cost == np.inf:
            return cost, []
        placed = int(self._layers[size].sets[k])
        rest = 2**self._size - 1 - placed - 2**middle
        return cost, [*self._follow(placed, backward)[::-1], (middle, 0), *self._follow(rest, onward)]

    def _follow(self, placed: int, trail: int) -> _Bays:
        """The bays of a set, from the middle to its end of the floor."""
        bays, side = [], 0
        while placed:
            layer, (source, turn) = self._layers[placed.bit_count()], divmod(trail, 2)
            member, lane = divmod(source, self._lanes)
            entry = layer.starts[np.searchsorted(layer.sets, placed)] + member
            latest, side = int(layer.latest[entry]), side ^ turn
            bays.append((latest, side))
            placed, trail = placed - 2**latest, int(layer.trails[entry, lane])
        return bays

    def _extended(self, layer: Layer) -> Layer:
        parts: dict[int, Entries] = {}
        taken: list[int] = []

        def extend_slice(span: tuple[int, int], worker: int) -> None:
            count = extend(self._plant, layer, *span, self._cutoff, self._scratch[worker])
            parts[span[0]] = part = Entries(*(field[:count].copy() for field in self._scratch[worker]))
            taken.append(sum(field.nbytes for field in part))
            # Sorting them takes twice as much again.
            if 3 * sum(taken) > self._memory:
                raise Halt(StopReason.MEMORY, "The proof's states outgrew the memory limit. Raise --memory-limit.")

        self._team.share(extend_slice, _spans(layer))
        return _layer_of([parts[first] for first in sorted(parts)])

    def _blank(self, count: int) -> Entries:
        rows = (count, self._lanes)
        return Entries(np.zeros(count, np.int64), np.zeros(count, np.int8), np.zeros(rows), np.zeros(rows, np.uint16))


def _spans(layer: Layer) -> list[tuple[int, int]]:
    count = len(layer.sets)
    return [(first, min(first + _SETS_PER_SLICE, count)) for first in range(0, count, _SETS_PER_SLICE)]


def _layer_of(parts: list[Entries]) -> Layer:
    sets, *others = zip(*parts, strict=True)
    order = np.argsort(joined := np.concatenate(sets), kind="stable")
    starts = np.flatnonzero(np.diff(joined[order], prepend=-1, append=-1))
    return Layer(joined[order[starts[:-1]]], starts, *(np.concatenate(field)[order] for field in others))


def _offer(shape: Singles, monitor: Monitor, bays: _Bays) -> None:
    rows = [[[shape.members[i]] for i, own in bays if own == side] for side in range(shape.instance.sides)]
    rows[0] += [[i] for i in shape.idle]
    monitor.offer(place(shape.instance, rows))
