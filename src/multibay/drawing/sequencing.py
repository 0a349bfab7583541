"""Ordering moves between places of limited room, and parking a department where they block each other."""

import random
from collections.abc import Iterator
from typing import Literal, NamedTuple

Action = Literal["remove", "move", "shift", "park", "return", "install"]
_MOST_ATTEMPTS, _WORK = 60, 60_000


class Footprint(NamedTuple):
    """The cells of the floor that a department covers, and the depth that it takes in each."""

    cells: range
    depth: float


NOWHERE = Footprint(range(0), 0.0)


class Job(NamedTuple):
    """`moves` is false for a department that only follows the walls of its bay."""

    name: str
    old: Footprint
    new: Footprint
    moves: bool


def occupy(loads: list[float], footprint: Footprint, sign: int = 1) -> None:
    for cell in footprint.cells:
        loads[cell] += sign * footprint.depth


def least_parking(jobs: list[Job], loads: list[float], limit: float) -> list[tuple[Action, str]]:
    """The best of several attempts, which break ties in different ways."""

    def parked(order: list[tuple[Action, str]]) -> int:
        return sum(action == "park" for action, _ in order)

    best, shuffler = list(_Attempt(jobs, loads, limit).order()), random.Random(0)
    for _ in range(min(_MOST_ATTEMPTS, _WORK // (1 + len(jobs) ** 2))):
        if not parked(best):
            break
        best = min(best, list(_Attempt(shuffler.sample(jobs, len(jobs)), loads, limit).order()), key=parked)
    return best


class _Attempt:
    """One greedy pass. It ends, since the new layout is valid: were all others parked, each would fit."""

    def __init__(self, jobs: list[Job], loads: list[float], limit: float) -> None:
        self._waiting, self._loads, self._limit = {job.name: job for job in jobs}, loads.copy(), limit
        self._parked: set[str] = set()
        self._coming = [0.0] * len(loads)  # the depth that is yet to arrive in each cell
        self._heading_for: list[list[str]] = [[] for _ in loads]
        for job in jobs:
            occupy(self._coming, job.new)
            for cell in job.new.cells:
                self._heading_for[cell].append(job.name)

    def order(self) -> Iterator[tuple[Action, str]]:
        while self._waiting:
            waiting = list(self._waiting.values())
            standing = [job for job in waiting if job.name not in self._parked]
            if harmless := list(filter(self._is_in_nobodys_way, waiting)) if standing else waiting:
                yield from map(self._carry_out, harmless)
            elif fitting := list(filter(self._fits, standing)):
                yield self._carry_out(next(filter(self._unblocked_by, fitting), fitting[0]))
            else:
                job = max(standing, key=lambda job: (self._unblocked_by(job), job.moves))
                occupy(self._loads, job.old, -1)
                self._parked.add(job.name)
                yield "park", job.name

    def _fits(self, job: Job, depth: list[float] | None = None) -> bool:
        own = NOWHERE if job.name in self._parked else job.old
        return all(
            self._loads[cell] - own.depth * (cell in own.cells) + (depth[cell] if depth else job.new.depth)
            <= self._limit
            for cell in job.new.cells
        )

    def _is_in_nobodys_way(self, job: Job) -> bool:
        """Its new place has room for all that are still to come there."""
        return self._fits(job, self._coming)

    def _unblocked_by(self, job: Job) -> int:
        """How many could go once this one has left, and cannot now."""
        names = {name for cell in job.old.cells for name in self._heading_for[cell]} - self._parked - {job.name}
        blocked = [other for name in names if (other := self._waiting.get(name)) and not self._fits(other)]
        occupy(self._loads, job.old, -1)
        freed = sum(map(self._fits, blocked))
        occupy(self._loads, job.old)
        return freed

    def _carry_out(self, job: Job) -> tuple[Action, str]:
        del self._waiting[job.name]
        occupy(self._loads, job.new)
        occupy(self._coming, job.new, -1)
        if job.name in self._parked:
            return "return", job.name
        occupy(self._loads, job.old, -1)
        return "move" if job.moves else "shift", job.name
