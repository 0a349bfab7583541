import itertools
import random

import pytest

from multibay import Instance, check
from multibay.placement.bays import place, rows_of
from tests.oracle import FOUR, optimum, placed_cost


@pytest.mark.parametrize("seed", range(200))
def test_placement_meets_the_linear_program(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 14)
    areas = tuple(round(rng.uniform(1, 9), rng.choice((0, 0, 2))) for _ in range(size))
    density = rng.random()
    flows = tuple(
        (i, j, rng.randint(1, 9)) for i, j in itertools.combinations(range(size), 2) if rng.random() < density
    )
    split = rng.randint(0, size)
    rows = [[(i,) for i in range(split)], [(i,) for i in range(split, size)]]
    length = max(sum(areas[:split]), sum(areas[split:])) + rng.choice((-1, 0, 0.5, 3, 100))
    instance = Instance("row", max(length, 1), 1, 2, 1, 9, tuple(map(str, range(size))), areas, flows)

    layout, expected = place(instance, rows), placed_cost(instance, rows)

    if expected is None:
        assert layout is None
    else:
        assert check(instance, layout).cost == pytest.approx(expected, rel=1e-6, abs=1e-5)
        assert rows_of(instance, layout) == [[list(bay) for bay in row] for row in rows]


def test_an_overfull_bay_gives_no_layout():
    assert place(FOUR, [[[0, 1]], [[2], [3]]]) is None


def test_the_best_layout_of_the_four_department_plant_costs_8_5():
    layout = place(FOUR.with_flexibility(30), [[[3], [2, 1]], [[0]]])
    assert check(FOUR, layout, 30).cost == 8.5 == pytest.approx(optimum(FOUR, 30))
