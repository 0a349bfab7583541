"""Whether any layout exists, flows aside: a dynamic program for the shortest row of bays that holds each set."""

import numpy as np

from multibay.methods.exact.sets import TOP_LEVEL, Choices, Plant, list_bays, load_of, new_choices, width_of
from multibay.methods.exact.team import Team
from multibay.problem.instance import FIT_TOLERANCE
from multibay.support.jit import compiled

_SLICE_BAYS = 20_000_000


def pack(plant: Plant, bays: int, team: Team) -> list[list[int]] | None:
    """The masks of each side's bays in some layout, or None if there is no layout."""
    sets = 1 << len(plant.loads)
    lengths, levels = np.full(sets, np.inf), np.full(sets, TOP_LEVEL, np.uint8)
    last_bays = np.zeros(sets, np.uint32)
    lengths[0] = 0.0
    choices, step = new_choices(bays), max(1, _SLICE_BAYS // bays)
    for start in range(1, sets, step):
        team.check()
        _shortest_rows(plant, start, min(start + step, sets), levels, choices, lengths, last_bays)
    fits = lengths <= plant.length * (1 + FIT_TOLERANCE)
    # Reversing the array pairs each set with its complement.
    first_side = sets - 1 - int(np.argmax(fits[::-1] & fits)) if plant.sides == 2 else sets - 1
    if not (fits[first_side] and fits[sets - 1 - first_side]):
        return None
    rows: list[list[int]] = []
    for mask in (first_side, sets - 1 - first_side):
        rows.append([])
        while mask:
            rows[-1].append(int(last_bays[mask]))
            mask ^= rows[-1][-1]
    return rows


@compiled
def _shortest_rows(
    plant: Plant, start: int, end: int, levels: np.ndarray, choices: Choices, lengths: np.ndarray, last_bays: np.ndarray
) -> None:
    """The order of a row's bays does not matter, so its last bay may be the one with the largest department."""
    for mask in range(start, end):
        largest = mask & -mask
        if load_of(plant, mask) <= plant.room / plant.sides and load_of(plant, largest) <= plant.capacity:
            for k in range(list_bays(plant, mask, largest, levels, choices)):
                length = lengths[choices.rests[k]] + width_of(plant, choices.loads[k])
                if length < lengths[mask]:
                    lengths[mask], last_bays[mask] = length, mask ^ choices.rests[k]
