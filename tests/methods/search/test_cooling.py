"""What the moves keep up step by step must equal what is worked out afresh."""

from dataclasses import replace

import numpy as np
import pytest

from multibay import generate
from multibay.methods.search.cooling import cool
from multibay.methods.search.plant import FULL, plant_of
from multibay.methods.search.schedule import Schedule
from multibay.methods.search.starts import balanced_plan
from multibay.methods.search.state import new_state

PLANTS = {
    "fixed widths": generate(30),
    "one side": generate(25, sides=1).with_flexibility(30),
    "tight": generate(40, fill=0.98).with_flexibility(10),
    "odd length": replace(generate(20, fill=0.5), length=47.0),
    "two a bay": replace(generate(20), length=70.0, max_departments=2).with_flexibility(60),
    "one a bay": replace(generate(15), length=60.0, max_departments=1).with_flexibility(90),
}


@pytest.mark.parametrize("temperature", [0.05, 2.0])
@pytest.mark.parametrize("kind", PLANTS)
def test_running_totals_match_the_layout_after_many_moves(kind, temperature):
    plant = plant_of(PLANTS[kind])
    state = new_state(plant, 7)
    state.plan[:] = balanced_plan(plant)
    tally = state.tally[0]
    tally["overfull_price"] = tally["overrun_price"] = 5.0
    for _ in range(20):
        cool(plant, state, Schedule(temperature, temperature), 0.0, 1.0, 1, 1000)
        at, bays = state.now.centres[state.bay_of], state.now.order[: tally["used"]]
        assert tally["cost"] == pytest.approx((plant.flows * abs(at[:, None] - at)).sum() / 2)
        assert set(bays) == set(state.bay_of)
        assert np.bincount(state.bay_of).max() <= plant.most_per_bay
        loads = np.bincount(state.bay_of, plant.needs)[bays]
        widths, sides = state.now.shapes["width"][bays], state.now.shapes["side"][bays]
        assert widths == pytest.approx(loads.clip(plant.narrowest, 1))
        assert tally["overfull"] == (loads > FULL).sum()
        assert tally["overrun"] == pytest.approx((np.bincount(sides, widths) - plant.length).clip(0).sum(), abs=1e-8)
        for side in set(sides):
            centres, halves = state.now.centres[bays][sides == side], widths[sides == side] / 2
            assert (np.diff(centres) >= halves[1:] + halves[:-1] - 1e-9).all()
