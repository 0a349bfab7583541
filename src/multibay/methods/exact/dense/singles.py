"""The proof for one department a bay: an exact sweep over the states that the table of costs to go leaves alive."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from multibay.methods.contract import Monitor, StopReason
from multibay.methods.exact.dense.shapes import Singles
from multibay.methods.exact.dense.single_states import Entries, StatePlant, extend, new_entries
from multibay.methods.exact.dense.single_table import costs_to_go
from multibay.methods.exact.team import Halt, Team
from multibay.placement.bays import place

_BETTER = 1 - 3e-7
# States multiply quickly with the aim, so the passes before the last cost little, and each gives a bound.
_AIM_RATIO = 0.98
_MOST_AIMS = 60
_SETS_PER_SLICE = 1000


class _Trail(NamedTuple):
    """What a finished layer keeps."""

    order: np.ndarray
    latest: np.ndarray
    groups: np.ndarray
    trails: np.ndarray


def load_kernels(shape: Singles) -> None:
    """Run the kernels on the plant's first two departments."""
    team, pair = Team(lambda: None, 1), replace(shape, members=shape.members[:2], halves=shape.halves[:2])
    _cheapest(_plant_of(pair, pair.flows, team)[0], 0.0, team, 10**6)


def close_gap(shape: Singles, monitor: Monitor, team: Team, memory: int) -> None:
    """`memory` is the bytes that the states may take."""
    _offer(shape, monitor, [(i, i % shape.instance.sides) for i in range(len(shape.members))])
    team.check()
    # Flows that add up to 1 suit single precision, whatever their unit.
    flows, unit = shape.flows / shape.flows.sum(), shape.flows.sum() * shape.step
    plant, rounding = _plant_of(shape, flows, team)
    root = max(0.0, (float(plant.to_go[-1]) - rounding) * unit)
    monitor.prove(root)
    for aim in _aims(max(root, monitor.bound or 0.0), monitor.cost):
        team.check()
        value, bays = _cheapest(plant, aim / unit + rounding, team, memory)
        if value * unit < monitor.cost * _BETTER:
            _offer(shape, monitor, bays)
        # The cutoff's margin is for rounding, so a layout found within it may not be the cheapest.
        if (bound := min(aim, value * unit)) >= monitor.cost * _BETTER:
            monitor.prove(monitor.cost)
            return
        monitor.prove(bound)


def _plant_of(shape: Singles, flows: np.ndarray, team: Team) -> tuple[StatePlant, float]:
    to_go, rounding = costs_to_go(shape, flows, team)
    halves = np.array(shape.halves)
    return StatePlant(flows, halves, shape.instance.sides, shape.reach, shape.reach / 2, to_go), rounding


def _aims(bound: float, cost: float) -> Iterator[float]:
    return (aim for count in range(_MOST_AIMS, -1, -1) if (aim := cost * _AIM_RATIO**count) > bound)


def _cheapest(plant: StatePlant, cutoff: float, team: Team, memory: int) -> tuple[float, list[tuple[int, int]]]:
    """The cheapest layout that survives the cutoff: its cost, and each department with its side."""
    lanes = 2 * plant.reach + 1
    layer, kept = new_entries(1, lanes), []
    layer.values[:] = 0.0  # nothing is placed, so the cut is 0 and the first bay is free to stand anywhere
    for _ in range(len(plant.flows)):
        order = np.argsort(layer.sets, kind="stable")
        kept.append(_Trail(order, layer.latest, layer.groups, layer.trails))
        memory -= sum(part.nbytes for part in kept[-1])
        layer = _next_layer(plant, layer, order, cutoff, team, memory - layer.values.nbytes)
        if not len(layer.sets):
            return np.inf, []
    entry, lane = divmod(int(layer.values.argmin()), lanes)
    later: Entries | _Trail = layer
    bays, side = [], 0
    for earlier in kept[::-1]:
        bays.append((int(later.latest[entry]), side))
        source, turn = divmod(int(later.trails[entry, lane]), 2)
        member, lane = divmod(source, lanes)
        entry, side, later = earlier.order[later.groups[entry] + member], side ^ turn, earlier
    return float(layer.values.min()), bays[::-1]


def _next_layer(plant: StatePlant, layer: Entries, order: np.ndarray, cutoff: float, team: Team, room: int) -> Entries:
    starts = np.append(np.flatnonzero(np.diff(layer.sets[order], prepend=-1)), len(order))
    most = min(len(starts), _SETS_PER_SLICE) * len(plant.flows)
    scratch = [new_entries(most, layer.values.shape[1]) for _ in range(team.threads)]
    parts: dict[int, Entries] = {}
    sizes: list[int] = []

    def extend_slice(first: int, worker: int) -> None:
        count = extend(plant, layer, order, starts[first : first + _SETS_PER_SLICE + 1], cutoff, scratch[worker])
        parts[first] = Entries(*(field[:count].copy() for field in scratch[worker]))
        sizes.append(sum(field.nbytes for field in parts[first]))
        # Joining the parts takes as much again.
        if 2 * sum(sizes) > room:
            raise Halt(StopReason.MEMORY, "The proof's states outgrew the memory limit. Raise --memory-limit.")

    team.share(extend_slice, range(0, len(starts) - 1, _SETS_PER_SLICE))
    return Entries(*map(np.concatenate, zip(*(parts[first] for first in sorted(parts)), strict=True)))


def _offer(shape: Singles, monitor: Monitor, bays: list[tuple[int, int]]) -> None:
    rows = [[[shape.members[i]] for i, own in bays if own == side] for side in range(shape.instance.sides)]
    rows[0] += [[i] for i in shape.idle]
    monitor.offer(place(shape.instance, rows))
