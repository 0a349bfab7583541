"""The arrays that the kernels work on. Lengths along the spine are in widest bays, and depths in floor depths.

Outside the kernels a layout is a plan: a `PLAN` record for each department.
"""

from typing import NamedTuple

import numpy as np


def _record(floats: str, integers: str = "", **others: object) -> np.dtype:
    fields = [*((name, "f8") for name in floats.split()), *((name, "i4") for name in integers.split())]
    return np.dtype([*fields, *others.items()], align=True)


# The faults that a state may have, each at a price of its own.
OVERFULL, MISFIT, CLASH, CLOSE, RESTLESS = range(5)
FAULTS = 5

FLOOR = _record(
    # `slack`: positions that differ by less are the same. `step`: what a fault that is counted, not measured, weighs.
    "length narrowest spine crossing inside slack step",
    "sides ends most_per_bay most_bays most_moves has_homes has_distances has_depths",
)
DEPARTMENT = _record(
    # `need`: the width that its area takes. `low` to `last_centre`: its zone.
    "need min_width min_depth low high first_centre last_centre home_centre price",
    # `sides`: a bit for each that is allowed. `home_side`: -1 if it is new. `mate`: the next in the ring of those
    # that must share its bay.
    "sides home_side mate first_rival end_rival",
)
LINK = _record("amount", other="u4")
PLAN = _record("centre width", "bay seat side")
# `weight`: 1, or a half while it differs from the present spot, since a link between two such is met twice.
SPOT = _record("centre depth weight", "bay side")
BAY = _record(
    # `first` and `last`: the centres that its members and its stretch of floor allow. `astray`: how far it is outside.
    "centre width load first last astray overfull price",
    # `glued`: no gap parts it from the bay before it on its side.
    "side count stayers movers wrong_side glued",
)
TALLY = _record(
    "cost overlap best_cost trial_cost trial_overlap",
    # `reach`: bays in use, and those that the trial opens. `touched` and `changed`: the lengths of those lists.
    "used reach touched changed movers trial_movers",
)


class Site(NamedTuple):
    """An instance."""

    floor: np.ndarray  # one record
    departments: np.ndarray
    links: np.ndarray  # department i has flow with links[first_link[i]:first_link[i + 1]]
    first_link: np.ndarray
    rivals: np.ndarray  # links to those that must be apart, with the distance as the amount
    stretches: np.ndarray  # [side, k]: the two ends of a stretch that is not blocked


class Draft(NamedTuple):
    """A layout that may have faults. `order` lists the bays in use by centre, and then the free ones."""

    spots: np.ndarray
    bays: np.ndarray
    seats: np.ndarray  # [bay, seat]: its departments from the spine outwards
    order: np.ndarray


class State(NamedTuple):
    """Between moves, `trial` equals `now`. A move edits `trial`, and lists each bay that it edits in `touched`."""

    now: Draft
    trial: Draft
    ranks: np.ndarray  # each bay's index in `now.order`
    touched: np.ndarray
    is_touched: np.ndarray
    changed: np.ndarray  # the departments whose spots differ
    row: np.ndarray  # scratch: the bays of one side
    bounds: np.ndarray  # scratch, [bay]: its earliest and latest centre
    faults: np.ndarray  # rows: now, trial, the price of each, and how much of each an epoch saw
    tally: np.ndarray  # one record
    dice: np.ndarray
    plan: np.ndarray  # the layout between epochs
    best: np.ndarray  # the plan of tally.best_cost


NOW, TRIAL, PRICE, SEEN = range(4)


def new_state(site: Site, seed: int) -> State:
    size = len(site.departments)
    # A move may open bays before it closes others.
    bays = int(site.floor[0]["most_bays"]) + 4
    now, trial = (
        Draft(np.zeros(size, SPOT), np.zeros(bays, BAY), np.zeros((bays, size), np.uint32), np.zeros(bays, np.uint32))
        for _ in range(2)
    )
    return State(
        now=now,
        trial=trial,
        ranks=np.zeros(bays, np.int32),
        touched=np.zeros(bays, np.uint32),
        is_touched=np.zeros(bays, np.bool_),
        changed=np.zeros(size, np.uint32),
        row=np.zeros(bays, np.uint32),
        bounds=np.zeros((bays, 2)),
        faults=np.zeros((4, FAULTS)),
        tally=np.zeros(1, TALLY),
        dice=np.array([seed], np.uint64),
        plan=np.zeros(size, PLAN),
        best=np.zeros(size, PLAN),
    )
