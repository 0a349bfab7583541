"""The proof by sets: tables on ever finer grids, each over the sets that the one before left alive, and the search."""

import copy
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from multibay.methods.contract import StopReason
from multibay.methods.exact.ruled import branch
from multibay.methods.exact.ruled.grid import Grid, cells_around, grid_of
from multibay.methods.exact.ruled.ledger import Ledger, Stopped
from multibay.methods.exact.ruled.plant import Plant, Splits, on_sides, plant_of, spans_of, splits_of
from multibay.methods.exact.ruled.stands import Floor
from multibay.methods.exact.ruled.table import Forward, Table, sweep_back, sweep_forward
from multibay.problem.instance import Instance

_STEPS = (1, 2, 4, 8, 16, 32)  # to the greatest half width
_CHEAP_TABLE = 2 * 10**7  # values; the first table is the finest of the first three that is no larger
_BYTES_PER_VALUE = 16  # a table, and the forward sweep over it
_SLICE = 10**6  # about so many values are worked on between two looks at the monitor
_NODES_PER_SET = 1.0
_FEW_SPLITS = 1000  # so many are proved one by one sooner than a finer table for all is made
_WORTHWHILE = 0.15  # the share of the gap that a finer table must close to be searched with


@dataclass
class _Search:
    grid: Grid
    table: Table
    tree: branch.Tree
    root_bound: float = 0.0


def prove_by_sets(floor: Floor, ledger: Ledger, memory: int) -> None:
    """Return once no layout lies below the cutoff, or raise `Stopped`."""
    if plant := plant_of(floor, ledger.check):
        proof = _Proof(floor, plant, ledger, memory)
        proof.run(list(proof.grids()))


@cache
def load_set_kernels() -> None:
    """Compile or load the kernels, by calling each on a plant of one department with nothing to do."""
    floor = Floor(Instance("one", 1, 1, 1, 1, 1, ("A",), (1,), ()))
    plant = plant_of(floor, lambda: None)
    assert plant
    grid, _ = grid_of(plant, 1, False)
    cells, nothing, ready = np.zeros(2, np.int32), np.zeros(0, np.int64), np.zeros(0)
    table = Table(np.full(2, -1), cells, cells, ready)
    sweep_back(plant, grid, table, nothing, ready)
    sweep_forward(plant, grid, table, nothing, ready, Forward(ready, cells, cells), 0.0)
    branch.explore(plant, grid, table, branch.tree_of(plant, grid, splits_of(floor, plant), False), 0.0, 0)


class _Proof:
    def __init__(self, floor: Floor, plant: Plant, ledger: Ledger, memory: int) -> None:
        self.floor, self.plant, self.ledger, self.memory = floor, plant, ledger, memory
        self.names_a_place = floor.instance.names_a_place
        self.splits = splits_of(floor, plant)
        self.low, self.high = spans_of(floor, plant)
        self.whole = True  # whether it covers every split, so that its bounds are the plant's

    def run(self, grids: list[Grid]) -> None:
        if not len(self.splits.cost):
            return
        chosen: _Search | None = None
        for grid in grids:
            held = chosen.table.values.nbytes if chosen else 0
            if self._sizes(grid).sum() * _BYTES_PER_VALUE + held > self.memory:
                break
            latest = _Search(grid, self._table(grid), branch.tree_of(self.plant, grid, self.splits, self.names_a_place))
            if latest.table.start[0] < 0 or self._explore(latest, 0):
                return
            latest.root_bound = branch.open_bound(latest.tree)
            if latest.root_bound >= self.ledger.cutoff:
                return
            if chosen is None or self._is_better(latest, chosen):
                chosen = latest
            elif self._crossing_matters():
                break
            if self._explore(chosen, _NODES_PER_SET * np.count_nonzero(latest.table.start >= 0)):
                return
            self._narrow(latest)
            del latest
            if self._crossing_matters() and self._open_splits(chosen) <= _FEW_SPLITS:
                break
        if chosen is None:
            raise Stopped(StopReason.OUT_OF_REACH, "The table of a proof under rules would pass the memory limit.")
        if self._crossing_matters():
            self._split_by_split(grids, self._least_without_crossing(chosen))
        else:
            self._explore(chosen, math.inf)

    def _crossing_matters(self) -> bool:
        return self.splits.cost[0] < self.splits.cost[-1] and self.ledger.cutoff < math.inf

    def _open_splits(self, search: _Search) -> int:
        return int(np.searchsorted(self.splits.cost, self.ledger.cutoff - self._least_without_crossing(search)))

    def _least_without_crossing(self, search: _Search) -> float:
        free = Splits(self.splits.second, np.zeros_like(self.splits.cost))
        tree = branch.tree_of(self.plant, search.grid, free, self.names_a_place)
        branch.explore(self.plant, search.grid, search.table, tree, math.inf, 0)
        return branch.open_bound(tree)

    def _split_by_split(self, grids: list[Grid], least_without_crossing: float) -> None:
        """With the sides given, crossing is a constant, and the tables know which bays can be."""
        for k, (second, crossing) in enumerate(zip(*self.splits, strict=True)):
            if crossing + least_without_crossing >= self.ledger.cutoff:
                return
            self.ledger.prove(crossing + least_without_crossing)
            if second & 1 and not self.names_a_place:  # the same as its complement
                continue
            part, sets = copy.copy(self), np.arange(len(self.low))
            part.plant, kept = on_sides(self.plant, int(second))
            part.splits = Splits(self.splits.second[k : k + 1], self.splits.cost[k : k + 1])
            part.low, part.high, part.whole, part.names_a_place = self.low.copy(), self.high.copy(), False, True
            for side in (second, self.plant.everyone ^ second):
                need = self.plant.need[sets & side] + self.plant.need[~sets & side]
                part.low[need > self.floor.instance.length + 3 * self.plant.slack] = math.inf
            part.run(
                [grid._replace(lane=grid.lane[kept], first=grid.first[kept], last=grid.last[kept]) for grid in grids]
            )

    def grids(self) -> Iterator[Grid]:
        grids = [grid_of(self.plant, steps, self.names_a_place) for steps in _STEPS]
        cheap = min(_CHEAP_TABLE, self.memory / _BYTES_PER_VALUE)
        first = max(k for k in range(3) if k == 0 or self._sizes(grids[k][0]).sum() <= cheap)
        least_loss = math.inf
        for grid, loss in grids[first:]:
            if loss < least_loss:
                least_loss = loss
                yield grid

    def _is_better(self, latest: _Search, chosen: _Search) -> bool:
        """A finer grid makes each node dearer, and helps little where the gap comes from crossing or the cap."""
        gap = min(self.ledger.cutoff, 2 * latest.root_bound) - chosen.root_bound
        return latest.root_bound - chosen.root_bound > _WORTHWHILE * gap

    def _sizes(self, grid: Grid) -> np.ndarray:
        """The length of each set's row."""
        first, last = cells_around(grid, self.low, self.high)
        cells = np.where(self.low <= self.high + 2 * self.plant.slack, np.maximum(1, last - first + 1), 0)
        return cells.astype(np.int64) * (grid.lanes * (2 * grid.overhang + 1))

    def _slices(self, grid: Grid, sets: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The sets, a few at a time, with room for a kernel to work in."""
        ready = np.empty(grid.lanes * grid.cells * (2 * grid.overhang + 1))
        count = 1 + _SLICE // (len(ready) + len(self.plant.members))
        for first in range(0, len(sets), count):
            self.ledger.check()
            yield np.ascontiguousarray(sets[first : first + count]), ready

    def _table(self, grid: Grid) -> Table:
        sizes, (first, last) = self._sizes(grid), cells_around(grid, self.low, self.high)
        start = np.where(sizes > 0, np.cumsum(sizes) - sizes, -1)
        table = Table(start, first, np.maximum(first, last), np.empty(sizes.sum()))
        table.values[len(table.values) - sizes[-1] :] = 0.0
        for sets, ready in self._slices(grid, np.flatnonzero(sizes[:-1])[::-1]):
            sweep_back(self.plant, grid, table, sets, ready)
        return table

    def _narrow(self, search: _Search) -> None:
        """Keep, of the sets and their spans, what lies on a relaxed layout below the cutoff."""
        grid, table = search.grid, search.table
        forward = Forward(np.empty(len(table.values)), np.zeros_like(table.first), np.full_like(table.last, -1))
        cutoff = self.ledger.cutoff - self.splits.cost[0]
        for sets, ready in self._slices(grid, np.flatnonzero(table.start >= 0)):
            sweep_forward(self.plant, grid, table, sets, ready, forward, cutoff)
        # A real centre lies less than a step from the cell that it was rounded to.
        low = np.where(forward.last < 0, math.inf, grid.origin + (forward.first - 1) * grid.step)
        high = np.where(forward.last == grid.cells - 1, math.inf, grid.origin + (forward.last + 1) * grid.step)
        self.low[1:], self.high[1:] = np.maximum(self.low, low)[1:], np.minimum(self.high, high)[1:]

    def _explore(self, search: _Search, nodes: float) -> bool:
        """Search for about so many nodes, and say whether the tree is finished."""
        tree, ledger = search.tree, self.ledger
        count = int(min(nodes, 1 + _SLICE // (tree.ready.shape[1] + len(self.plant.members) // 8)))
        while True:
            ledger.check()
            result = branch.explore(self.plant, search.grid, search.table, tree, ledger.cutoff, count)
            if result == branch.FINISHED:
                return True
            if result != branch.PAUSED:
                self._offer(tree, result)
                continue
            if self.whole:
                ledger.prove(branch.open_bound(tree))
            if (nodes := nodes - count) <= 0:
                return False

    def _offer(self, tree: branch.Tree, value: float) -> None:
        bays = []
        for stand in tree.nodes["stand"][1 : tree.depth[0] + 2]:
            units = [unit for u, unit in enumerate(self.floor.units) if self.plant.members[stand] >> u & 1]
            bays.append((int(self.plant.side[stand]), [i for unit in units for i in unit]))
        self.ledger.offer(self.floor.layout(bays, tree.lp.centre[1 : len(bays) + 1].tolist()), value)
