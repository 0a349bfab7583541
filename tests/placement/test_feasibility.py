import random
from dataclasses import replace

import pytest

from multibay.placement.feasibility import obstacle
from tests.oracle import FOUR, optimum, random_case


def plant(*areas, **changes):
    return replace(FOUR, departments=tuple("ABCDEFGH"[: len(areas)]), areas=areas, flows=(), **changes)


def cases():
    for seed in range(250):
        instance, flexibility = random_case(seed)
        yield replace(instance, flows=()).with_flexibility(flexibility)
        # Round numbers fill bays and floors exactly, which is where a careless proof goes wrong.
        rng = random.Random(seed)
        unit = rng.choice((1, 0.1, 1e-3, 1e6))
        areas = [rng.choice((2, 3, 4, 5, 6, 7, 10)) * unit for _ in range(rng.randint(2, 6))]
        sizes = {"length": rng.choice((1, 1.5, 2, 3)) * unit, "min_width": rng.choice((1, 0.5)) * unit}
        yield plant(*areas, **sizes, max_width=unit, sides=rng.randint(1, 2), max_departments=rng.choice((None, 1, 2)))


def test_an_obstacle_is_a_proof_and_most_impossible_plants_get_one():
    verdicts = [(obstacle(instance) is not None, optimum(instance) is None) for instance in cases()]
    assert (True, False) not in verdicts
    assert verdicts.count((True, True)) > 5 * verdicts.count((False, True)) > 0


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (plant(10, length=9), "at least 10 wide, and the floor is 9 long"),
        (plant(10, 130), "'B' (area 130) fits no bay"),
        (plant(90, 90, 90, 90, 90, length=29), "holds 400 (no whole bay fits the last 9 of its length): 50 is missing"),
        (plant(1, 1, 1, 1, 1, max_departments=1), "at most 1 to a bay, need at least 5 bays"),
        (plant(60, 60, 60, 60, 60), "at least 5 bays, and the floor has room for 4: at least 10 of length"),
        (plant(40, 40, 40, 40, 40, sides=1), "at least 3 bays"),
        (plant(90, 90, 10, sides=1, min_width=5, max_departments=1), "23 wide together"),
    ],
)
def test_the_reason_is_in_a_planners_words(instance, words):
    assert words in obstacle(instance)


def test_the_width_that_is_suggested_is_enough():
    shallow = replace(FOUR, length=99, depth=7.5)
    assert "allow bays 13.3334 wide" in obstacle(shallow)
    assert obstacle(replace(shallow, max_width=13.3334)) is None
