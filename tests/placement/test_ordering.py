import itertools
import random

import pytest

from multibay import Bay, Instance, Layout, check
from multibay.placement import ordering
from multibay.placement.ordering import order_bays
from tests.oracle import FOUR


def plant_with_bays(seed, sizes):
    """A random plant, and a layout of it with bays of these many departments."""
    rng = random.Random(seed)
    names = [f"D{i}" for i in range(sum(sizes))]
    density = rng.choice((0.1, 0.4, 1.0))
    flows = tuple(
        (i, j, rng.uniform(1, 9)) for i, j in itertools.combinations(range(len(names)), 2) if rng.random() < density
    )
    areas = tuple(rng.uniform(1, 20) for _ in names)
    instance = Instance("p", 10.0 * len(sizes), 10.0 * max(sizes), 1, 2.0, 10.0, tuple(names), areas, flows)
    rest = iter(rng.sample(names, len(names)))
    bays = (Bay(1, 10.0 * k, rng.uniform(2, 10), tuple(itertools.islice(rest, size))) for k, size in enumerate(sizes))
    return instance, Layout(tuple(bays))


def bay_cost(instance, order, width):
    """One bay's share of the within-bay cost, straight from its definition."""
    centre, edge = {}, 0
    for i in map(instance.index.get, order):
        centre[i] = edge + instance.areas[i] / width / 2
        edge += instance.areas[i] / width
    return sum(amount * abs(centre.get(i, 0) - centre.get(j, 0)) for i, j, amount in instance.flows)


@pytest.mark.parametrize("seed", range(40))
def test_the_order_is_the_best_of_all_permutations(seed):
    instance, layout = plant_with_bays(seed, [1 + seed % 6, seed % 4, 3][: 1 + seed % 3])
    least = sum(
        min(bay_cost(instance, order, bay.width) for order in itertools.permutations(bay.departments))
        for bay in layout.bays
    )
    found = order_bays(instance, layout)
    assert found.exact
    assert found.cost == pytest.approx(least)
    assert sum(bay_cost(instance, bay.departments, bay.width) for bay in found.layout.bays) == pytest.approx(least)
    assert check(instance, found.layout) == check(instance, layout)


def test_a_case_worked_by_hand():
    layout = Layout((Bay(1, 1.5, 7, ("D",)), Bay(1, 8.5, 10, ("B", "C")), Bay(2, 0, 10, ("A",))))
    found = order_bays(FOUR, layout)
    assert found.layout.bays[1].departments == ("C", "B")
    assert found.cost == pytest.approx(1 * (5 + 4) + 5 * (5 + 30 / 7) + 3 * 5)


@pytest.mark.parametrize("seed", range(12))
def test_local_search_finds_what_the_subsets_prove(seed, monkeypatch):
    instance, layout = plant_with_bays(seed, [16, seed % 5])
    proven = order_bays(instance, layout)
    monkeypatch.setattr(ordering, "MOST_EXACT", 5)
    assert order_bays(instance, layout).cost == pytest.approx(proven.cost)


@pytest.mark.parametrize(("size", "exact"), [(20, True), (21, False), (150, False)])
def test_it_says_whether_the_order_is_proven_and_never_worsens_one(size, exact):
    instance, layout = plant_with_bays(1, [size, 2])
    found = order_bays(instance, layout)
    assert found.exact == exact
    assert check(instance, found.layout).valid
    assert found.cost < sum(bay_cost(instance, bay.departments, bay.width) for bay in layout.bays)
    assert order_bays(instance, layout) == found
    assert order_bays(instance, found.layout).cost <= found.cost * (1 + 1e-9)
