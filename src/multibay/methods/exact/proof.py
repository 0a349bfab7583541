"""The course of a proof: ever finer tables over ever fewer sets, until the search over real layouts ends."""

import math
from contextlib import suppress

import numpy as np

from multibay.methods.contract import Monitor
from multibay.methods.exact.branch import FINISHED, FOUND, bays_of, explore, new_path
from multibay.methods.exact.grid import Grid, grid_for, limits_of
from multibay.methods.exact.packing import pack
from multibay.methods.exact.reach import FIRST_GRID_STEPS, bay_widths
from multibay.methods.exact.sets import members_of, new_choices, plant_of
from multibay.methods.exact.sweep import Sweep, Sweeper
from multibay.methods.exact.team import Team
from multibay.placement.bays import place
from multibay.problem.instance import Instance

# A layout must be better by this share to count as better. It lets a bound that ties the best cost end the proof.
_BETTER = 1 - 3e-7
_FINER_GRID_STEPS = (15, 31, 63, 127, 255, 511)
_PRICED_GRID_STEPS = 31
# Prices on length, in units of the best cost over the floor's length.
_PRICES = np.array([0, 0.25, 0.75, 2.0])
# The search aims at these shares of the gap in turn, so the bound rises as it goes and the best layouts come first.
_GAP_SHARES = (0.25, 0.5, 0.75, 1.0)
_SLICE_WORK = 50_000
_WORK_PER_VALUE = 1 / 64


class _Closed(Exception):
    pass


class _OverBudget(Exception):
    pass


def load_kernels() -> None:
    """Compile or load every kernel, by one pass and one search on a plant of one department."""
    instance = Instance("tiny", 1.0, 1.0, 1, 1.0, 1.0, ("A",), (1.0,), ())
    plant, team = plant_of(instance), Team(lambda: None, 1)
    grid = grid_for(plant, bay_widths(instance), 1, _PRICES[:1], 1.0)
    table = Sweeper(plant, 1, team, 1000).first(grid).table
    explore(plant, grid, table, new_path(plant, grid, 1), new_choices(1), (1.0, limits_of(plant, grid, 1.0)), (0, 1), 1)
    pack(plant, 1, team)


class Proof:
    """Methods raise `Halt` when the monitor says stop."""

    def __init__(self, instance: Instance, monitor: Monitor, threads: int, row_memory: int) -> None:
        self._instance, self._monitor, self._row_memory = instance, monitor, row_memory
        self._plant, self._widths, self._team = (
            plant_of(instance),
            bay_widths(instance),
            Team(monitor.stop_reason, threads),
        )
        self._work = 0

    def find_any_layout(self) -> bool:
        """Offer some layout; False proves that there is none."""
        rows = pack(self._plant, len(self._widths), self._team) if len(self._widths) else None
        if rows:
            self._offer(rows)
        return rows is not None

    def close_gap(self) -> None:
        """Improve the monitor's layout and bound until they meet."""
        with suppress(_Closed):
            self._prove(0.0)
            sweeper = Sweeper(self._plant, len(self._widths), self._team, self._row_memory)
            sweep = self._report(sweeper.first(self._grid(FIRST_GRID_STEPS, _PRICES[:1])))
            sweep = self._report(sweeper.reverse(sweep))
            prices = _PRICES * self._monitor.cost / self._plant.length
            for steps in _FINER_GRID_STEPS:
                # On a coarse grid, rounding takes more from a price than the price brings.
                priced = prices if steps >= _PRICED_GRID_STEPS else prices[:1]
                grid = self._grid(steps, priced)
                if grid.step == sweep.grid.step and len(grid.prices) <= len(sweep.grid.prices):
                    continue
                if 2 * 4 * sweep.live * grid.row_size > self._row_memory:
                    break
                # Search for a part of the time that the finer table would take, since either may be the quicker way.
                self._search(sweep, budget=sweep.live * grid.row_size * _WORK_PER_VALUE)
                # The search may have lowered the cutoff, which the grid's scale holds. At 0 nothing is left to prove.
                self._prove(0.0)
                sweep = self._report(sweeper.regrid(self._grid(steps, priced), sweep))
                sweep = self._report(sweeper.reverse(sweep))
                if len(grid.prices) > 1:
                    best = sweep.bounds.max()
                    prices = grid.prices[(grid.prices == 0) | (sweep.bounds >= 2 * best - self._monitor.cost)]
            self._search(sweep, budget=math.inf)

    def _grid(self, steps: int, prices: np.ndarray) -> Grid:
        return grid_for(self._plant, self._widths, steps, prices, self._monitor.cost * _BETTER)

    def _report(self, sweep: Sweep) -> Sweep:
        self._prove(sweep.bounds.max())
        return sweep

    def _prove(self, bound: float) -> None:
        """No layout is both below `bound` and better than the best."""
        best = self._monitor.cost
        if bound >= best * _BETTER:
            self._monitor.prove(best)
            raise _Closed
        self._monitor.prove(bound)
        self._team.check()

    def _search(self, sweep: Sweep, budget: float) -> None:
        floor, work_limit = self._monitor.bound or 0.0, self._work + budget
        with suppress(_OverBudget):
            for share in _GAP_SHARES:
                target = floor + share * (self._monitor.cost - floor)
                self._exhaust(sweep, target, work_limit)
                self._prove(target)

    def _exhaust(self, sweep: Sweep, target: float, work_limit: float) -> None:
        """Find the best layout below `target`, if there is one."""
        plant, grid, team = self._plant, sweep.grid, self._team
        parts = 1 if team.threads == 1 else 4 * team.threads

        def search_part(part: int, _worker: int) -> None:
            path, choices = new_path(plant, grid, min(sweep.live, len(self._widths))), new_choices(len(self._widths))
            result = None
            while result != FINISHED:
                team.check()
                if self._work > work_limit:
                    raise _OverBudget
                cutoff = min(target, self._monitor.cost * _BETTER)
                goal, path.state[1] = (cutoff, limits_of(plant, grid, cutoff)), 0
                result = explore(plant, grid, sweep.table, path, choices, goal, (part, parts), _SLICE_WORK)
                self._work += int(path.state[1])
                if result == FOUND:
                    self._offer(bays_of(path))

        team.share(search_part, range(parts))

    def _offer(self, rows: list[list[int]]) -> None:
        groups = [[members_of(self._plant, mask) for mask in row] for row in rows]
        self._monitor.offer(place(self._instance, groups))
