"""An instance as the kernels see it: arrays, in units of its own."""

from typing import NamedTuple

import numpy as np

from multibay.problem.instance import FIT_TOLERANCE, Instance
from multibay.support.jit import bare_inlined


class Plant(NamedTuple):
    """Lengths are in widest bays and flows in heaviest flows, so that the user's units change nothing."""

    needs: np.ndarray  # the width that each department takes up
    flows: np.ndarray  # symmetric
    partners: np.ndarray  # department i has flow with partners[first_partner[i]:first_partner[i + 1]]
    amounts: np.ndarray  # those flows
    first_partner: np.ndarray
    overload: float  # no move overfills a bay by more: the largest need
    narrowest: float
    length: float
    sides: int
    most_per_bay: int
    most_per_side: int


# The most that a bay holds, and the longest side as a share of the floor. The margin leaves room for `_rounded`.
FULL = 1 + FIT_TOLERANCE / 2


def plant_of(instance: Instance) -> Plant:
    unit, size = instance.widest_bay, instance.size
    pairs = np.array(list(instance.pair_flows), np.int64).reshape(-1, 2)
    amounts = np.fromiter(instance.pair_flows.values(), float)
    amounts = np.tile(_rounded(amounts / amounts.max(initial=0)), 2)
    sources, partners = np.concatenate((pairs, pairs[:, ::-1])).T
    flows = np.zeros((size, size))
    flows[sources, partners] = amounts
    by_source = np.argsort(sources * size + partners)
    narrowest, length = _rounded(np.array([instance.min_width, instance.length]) / unit)
    needs = _rounded(np.array(instance.areas) / instance.depth / unit)
    return Plant(
        needs=needs,
        flows=flows,
        partners=partners[by_source].astype(np.uint32),
        amounts=amounts[by_source],
        first_partner=np.searchsorted(sources[by_source], np.arange(size + 1)).astype(np.uint32),
        overload=float(needs.max()),
        narrowest=float(narrowest),
        # Bays of one width gain nothing from the end of the floor that is too short for another.
        length=float(instance.most_bays_per_side if narrowest == 1 else min(length, size)),
        sides=int(instance.sides),
        most_per_bay=int(instance.most_per_bay),
        most_per_side=int(instance.most_bays_per_side),
    )


@bare_inlined
def width_for(plant: Plant, load: float) -> float:
    return min(max(load, plant.narrowest), 1.0)


@bare_inlined
def overrun_of(plant: Plant, extent: float) -> float:
    """How far a side's bays pass the end of the floor."""
    return extent - plant.length if extent > plant.length * FULL else 0.0


def _rounded(values: np.ndarray) -> np.ndarray:
    """Drop the last bits, which are all that a change of units leaves behind."""
    fractions, exponents = np.frexp(values)
    return np.ldexp(np.round(fractions * 2.0**36), exponents - 36)
