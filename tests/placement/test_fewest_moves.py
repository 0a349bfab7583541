import random
from dataclasses import replace

import pytest

from multibay import Bay, Instance, Layout, check, generate
from multibay.placement.bays import place
from multibay.placement.fewest_moves import least_moving, movers
from multibay.problem.depths import bays_by_department

PLANT = Instance(
    "p", 50.0, 10.0, 2, 10.0, 10.0, tuple("ABCDEF"), (50.0,) * 6, ((0, 1, 1.0), (1, 2, 2.0), (2, 3, 3.0), (3, 4, 4.0))
)


def layout(*bays):
    return Layout(tuple(Bay(side, start, 10.0, tuple(names)) for side, start, names in bays))


PRESENT = layout((1, 10, "AB"), (2, 10, "C"), (1, 20, "D"), (2, 20, "EF"))


def who_moves(plant, present, new, flexibility=0):
    arranged = least_moving(plant.with_flexibility(flexibility), present, new)
    assert check(plant, arranged, flexibility).cost == pytest.approx(check(plant, new, flexibility).cost, rel=1e-10)
    return sorted(movers(bays_by_department(present), arranged))


@pytest.mark.parametrize(
    "same",
    [
        pytest.param(layout((1, 10, "D"), (2, 10, "EF"), (1, 20, "AB"), (2, 20, "C")), id="mirrored"),
        pytest.param(layout((1, 30, "AB"), (2, 30, "C"), (1, 40, "D"), (2, 40, "EF")), id="shifted"),
        pytest.param(layout((2, 0, "AB"), (1, 0, "C"), (1, 10, "D"), (2, 10, "EF")), id="half turned over"),
        pytest.param(layout((1, 0, "AC"), (2, 0, "B"), (1, 10, "DE"), (2, 10, "F")), id="exchanged across the spine"),
        pytest.param(layout((1, 0, "AB"), (2, 0, "CF"), (1, 10, "D"), (2, 10, "E")), id="F has no flow"),
    ],
)
def test_an_arrangement_of_the_present_layout_moves_nobody(same):
    assert movers(bays_by_department(PRESENT), same)
    assert who_moves(PLANT, PRESENT, same) == []


def test_a_real_move_counts_even_in_a_mirror_image():
    assert who_moves(PLANT, PRESENT, layout((1, 0, "EF"), (2, 0, "CD"), (2, 10, "AB"))) == ["C"]


def test_a_bay_that_only_gets_another_number_has_not_moved():
    present = layout((1, 0, "A"), (1, 10, "B"), (1, 20, "CD"), (1, 30, "EF"))
    assert who_moves(PLANT, present, layout((1, 0, "AB"), (1, 10, "CD"), (1, 20, "EF"))) == ["A"]


def test_a_one_sided_floor_is_never_turned_over():
    present, new = (
        layout((1, 0, "AB"), (1, 10, "CD"), (1, 20, "EF")),
        layout((1, 0, "EF"), (1, 10, "CD"), (1, 20, "AB")),
    )
    assert who_moves(replace(PLANT, sides=1), present, new) == []


def random_layout(plant, rng):
    bays = [[]]
    for i in rng.sample(range(plant.size), plant.size):
        if sum(plant.areas[j] for j in [*bays[-1], i]) > plant.capacity or len(bays[-1]) == plant.most_per_bay:
            bays.append([])
        bays[-1].append(i)
    return place(plant, [bays[side :: plant.sides] for side in range(plant.sides)])


@pytest.mark.parametrize("seed", range(40))
def test_arranging_keeps_the_cost_and_never_moves_more(seed):
    rng = random.Random(seed)
    plant = generate(rng.randint(8, 30), sides=rng.choice((1, 2, 2)), seed=seed)
    plant = replace(plant, length=4 * plant.length, flows=plant.flows[::3], max_departments=rng.choice((None, 3)))
    flexibility = rng.choice((0, 0, 15, 30))
    present, new = (random_layout(plant.with_flexibility(flexibility), rng) for _ in range(2))
    assert len(who_moves(plant, present, new, flexibility)) <= len(movers(bays_by_department(present), new))
    mirror = Layout(
        tuple(replace(bay, side=plant.sides + 1 - bay.side, start=plant.length - bay.end) for bay in present.bays)
    )
    assert who_moves(plant, present, mirror, flexibility) == []
