"""The order inside the bays under least depths, a second aisle and replicas."""

import itertools
import random
from dataclasses import replace

import pytest

from multibay import Instance, check
from multibay.placement import ordering
from multibay.placement.ordering import order_bays
from multibay.problem.layout import Bay, Layout
from multibay.problem.replicas import Replicas
from multibay.problem.travel import Travel

LAYOUT = Layout((Bay(1, 0, 10, tuple("ABC")), Bay(1, 10, 10, tuple("DEF")), Bay(2, 5, 10, tuple("GH"))))


def plant(seed, kinds):
    rng = random.Random(seed)
    flows = [(*pair, rng.randint(1, 9)) for pair in itertools.combinations(range(8), 2) if rng.random() < 0.5]
    shared = {"replicas": [Replicas("R", ("A", "E"))], "group_flows": [(8, 1, 9), (8, 5, 12), (6, 8, 7)]}
    return Instance(
        *("orders", 20, 10, 2, 10, 10, tuple("ABCDEFGH"), [rng.randint(3, 30) for _ in range(8)], flows),
        rules=[{"size": list("ADG"), "min_depth": 4}] * ("depth" in kinds),
        travel=Travel(inside="inside" in kinds, ends=2 if "ends" in kinds else 1),
        **(shared if "replicas" in kinds else {}),
    )


def worth(instance, layout):
    verdict = check(instance, layout)
    return verdict.cost if instance.travel.inside else verdict.travel.inside


def best(instance):
    orders = [
        [replace(bay, departments=each) for each in itertools.permutations(bay.departments)] for bay in LAYOUT.bays
    ]
    return min(worth(instance, Layout(bays)) for bays in itertools.product(*orders))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kinds", ["depth", "ends", "depth ends inside", "replicas", "depth ends inside replicas"])
def test_the_order_is_the_best_of_all(kinds, seed):
    instance = plant(seed, kinds)
    found = order_bays(instance, LAYOUT)
    assert found.exact
    assert worth(instance, found.layout) == pytest.approx(best(instance))
    assert found.cost == check(instance, found.layout).travel.inside


@pytest.mark.parametrize("kinds", ["ends", "inside replicas", "ends inside replicas"])
def test_bays_that_depend_on_each_other_and_are_too_many_to_list_improve_but_are_not_called_exact(monkeypatch, kinds):
    monkeypatch.setattr(ordering, "_MOST_LISTED", 1)
    monkeypatch.setattr(ordering, "_MOST_SPLIT", 1)
    instance = plant(1, kinds)
    found = order_bays(instance, LAYOUT)
    assert not found.exact
    assert worth(instance, found.layout) < worth(instance, LAYOUT)
