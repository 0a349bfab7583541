from dataclasses import astuple, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from multibay import Bay, Instance, Layout, Replicas, Travel, check
from multibay.problem.replicas import split_by_shares
from tests.problem.test_rules import LAYOUT, PLANT

# Depths of the centres: A 3, B 7, C 4, D 2.5. Centres along the spine: A and B 5, C 25, D 10.
SPINE = 2 * 20 + 3 * 15 + 4 * 5
INSIDE = 1 * 4 + 2 * 7 + 3 * 6.5 + 4 * 9.5


def test_the_three_parts_and_their_weighted_sum():
    assert check(PLANT, LAYOUT).cost == SPINE
    verdict = check(replace(PLANT, travel=Travel(2, 10, 0.5)), LAYOUT)
    assert astuple(verdict.travel) == (SPINE, 7, INSIDE)
    assert verdict.cost == verdict.objective == 2 * SPINE + 70 + INSIDE / 2


def test_the_far_aisle_serves_two_bays_of_one_side_when_it_is_shorter():
    flows = ((1, 2, 1), (0, 2, 10), (1, 3, 100))
    far = replace(PLANT, areas=(60, 20, 80, 100), flows=flows, travel=Travel(inside=1, ends=2))
    assert check(far, LAYOUT).travel.inside == (20 - 11) + 10 * 7 + 100 * 12


def test_a_least_depth_pushes_the_others_outwards():
    plant = replace(PLANT, flows=((1, 2, 1),), rules=[{"size": ["A"], "min_depth": 8}])
    assert check(plant, LAYOUT).travel.inside == 9 + 4


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(st.permutations(range(7)), st.lists(st.integers(1, 9), min_size=9, max_size=9))
def test_replicas_cost_what_a_plain_linear_program_gives(places, numbers):
    groups = {7: {2: numbers[0], 3: numbers[1]}, 8: {4: 1, 5: 2, 6: 3}}
    flows = tuple(zip((0, 1, 7, 8, 8, 7, 8), (7, 7, 8, 7, 0, 1, 8), numbers[2:], strict=True))
    replicas = (Replicas("G", ("C", "D"), numbers[:2]), Replicas("H", ("E", "F", "I")))
    plant = Instance(
        "p", 7, 3, 1, 1, 1, tuple("ABCDEFI"), (1, 1, 1, 1, 1, 2, 3), (), replicas=replicas, group_flows=flows
    )
    layout = Layout(tuple(Bay(1, place, 1, (name,)) for place, name in zip(places, plant.departments, strict=True)))

    ways = [(k, i, j) for k, (s, t, _) in enumerate(flows) for i in groups.get(s, [s]) for j in groups.get(t, [t])]
    rows = [([way[0] == k for way in ways], flow[2]) for k, flow in enumerate(flows)]
    for group, shares in groups.items():
        for end in (0, 1):
            total = sum(flow[2] for flow in flows if flow[end] == group) / sum(shares.values())
            rows += [([way[1 + end] == member for way in ways], total * share) for member, share in shares.items()]
    prices = [abs(places[i] - places[j]) for _, i, j in ways]
    expected = linprog(prices, A_eq=np.array([row for row, _ in rows], float), b_eq=[total for _, total in rows]).fun

    verdict = check(plant, layout)
    assert verdict.cost == pytest.approx(expected)
    assert check(plant.with_split(verdict.split), layout).cost == verdict.cost
    assert verdict.cost <= check(plant.with_split(split_by_shares(plant)), layout).cost * (1 + 1e-9)
