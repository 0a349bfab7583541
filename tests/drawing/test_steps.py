"""The workbook's moves, carried out one by one on a floor that shares no code with their ordering."""

import random
from dataclasses import replace
from functools import cache

import pytest

from multibay import Bay, Layout, generate
from multibay.datasets.random_rules import random_layout, ruled_case
from multibay.drawing.steps import steps_of
from tests.drawing.plans import by_head, layout_of, plan_of, plant_of, sheets_of


def fits(plant, places, name):
    """Whether, all along a department's place, the depths of those who stand there fit the floor."""
    side, start, width = places[name]
    beside = {other: place for other, place in places.items() if place[0] == side}
    points = [start + 1e-4, *(s + 1e-4 for _, s, _ in beside.values() if start < s < start + width - 2e-4)]
    depths = [
        sum(plant.depth_of(plant.index[other], w) for other, (_, s, w) in beside.items() if s < point < s + w)
        for point in points
    ]
    return max(depths) <= plant.depth * (1 + 1e-6)


def places_in(layout):
    return {name: (bay.side, bay.start, bay.width) for bay in layout.bays for name in bay.departments}


def replay(plan):
    """Returns the rows of the sheet Moves."""
    sheets, plant, places = sheets_of(plan), plan.instance, places_in(plan.saving.layout)
    bays = {(bay["side"], bay["bay"]): (bay["side"], bay["start"], bay["width"]) for bay in by_head(sheets["Bays"])}
    rows = by_head(sheets["Moves"])
    assert [row["step"] for row in rows] == list(range(1, len(rows) + 1))
    for row in rows:
        name = row["department"]
        was = places.pop(name, None)
        assert (row["from side"], row["from centre"]) == (
            pytest.approx((was[0], was[1] + was[2] / 2)) if was else (None, None)
        )
        if row["to bay"] is not None:
            places[name] = bays[row["to side"], row["to bay"]]
            assert fits(plant, places, name), row
    for name, place in places_in(plan.layout).items():
        assert places[name] == pytest.approx(place), name
    assert {row["department"] for row in rows} >= plan.movers
    return rows


def random_plan(size, seed, fill=0.85):
    rng = random.Random(seed)
    plant = generate(size, sides=rng.choice((1, 2)), fill=fill, seed=seed).with_flexibility(rng.choice((0, 0, 20, 40)))
    while not all(layouts := [random_layout(plant, rng), random_layout(plant, rng)]):
        plant = replace(plant, length=plant.length + 3)
    return plan_of(plant, *layouts)


@pytest.mark.parametrize("size", [4, 9, 25, 60])
def test_each_step_goes_into_free_space_and_the_last_gives_the_new_layout(size):
    actions = {row["action"] for seed in range(5) for row in replay(random_plan(size, seed))}
    assert actions >= ({"move", "shift", "park", "return"} if size > 4 else {"move"})


@pytest.mark.parametrize("seed", range(6))
def test_least_depths_and_a_present_layout_that_breaks_them_are_allowed_for(seed):
    case = ruled_case(14, seed, kinds=("size", "apart"), rules=6)
    bare = replace(case.instance, rules=(), length=case.instance.length + 20)
    replay(plan_of(case.instance, case.hidden, random_layout(bare, random.Random(seed))))


def needs_parking(plan):
    old, new = places_in(plan.saving.layout), places_in(plan.layout)

    @cache
    def can_finish(left):
        places = {name: old[name] if name in left else new[name] for name in new}
        return not left or any(
            fits(plan.instance, places | {name: new[name]}, name) and can_finish(left - {name}) for name in left
        )

    return not can_finish(frozenset(name for name in new if old[name] != new[name]))


def test_a_small_plant_parks_only_where_no_order_does_without():
    plans = [random_plan(8, seed, fill=0.7) for seed in range(60)]
    parks = [any(step.action == "park" for step in steps_of(plan)) for plan in plans]
    assert parks == list(map(needs_parking, plans))
    assert 0 < sum(parks) < len(parks)


SWAP = plant_of({"A": 100, "B": 60, "C": 30}, [("A", "C", 1)], sides=1)


@pytest.mark.parametrize(("area", "waits_in"), [(30, "Store"), (50, None)])
def test_a_swap_parks_one_in_a_bay_with_room_or_else_outside(area, waits_in):
    plant = replace(SWAP, areas=(100, 60, area))
    present = layout_of((1, 0, "B", "West"), (1, 10, "A", "East"), (1, 20, "C", "Store"))
    rows = replay(plan_of(plant, layout_of((1, 0, "A"), (1, 10, "B"), (1, 20, "C")), present))
    assert [(row["department"], row["action"], row["from bay"], row["to bay"]) for row in rows] == [
        ("B", "park", "West", waits_in),
        ("A", "move", "East", "West"),
        ("B", "return", waits_in, "East"),
    ]
    assert "until step 3" in rows[0]["note"]


def test_nobody_is_parked_beside_a_department_that_it_must_keep_apart_from():
    plant = replace(SWAP, rules=[{"apart": [["B"], ["C"]]}])
    present = layout_of((1, 0, "B"), (1, 10, "A"), (1, 20, "C"))
    rows = replay(plan_of(plant, layout_of((1, 0, "A"), (1, 10, "B"), (1, 20, "C")), present))
    assert rows[0]["to bay"] is None and "outside the bays" in rows[0]["note"]


def test_the_gone_leave_first_walls_shift_in_order_and_the_new_come_last():
    plant = plant_of({"A": 100, "B": 100, "N": 20}, [], sides=1, width=(10, 12))
    present = layout_of((1, 0, "A"), (1, 10, "B"), (1, 20, ["Old"]))
    rows = replay(plan_of(plant, Layout((Bay(1, 0, 12, ("A", "N")), Bay(1, 12, 10, ("B",)))), present))
    steps = [(row["action"], row["department"]) for row in rows]
    assert steps == [("remove", "Old"), ("shift", "B"), ("shift", "A"), ("install", "N")]


def test_a_bay_keeps_its_number_when_an_earlier_one_is_given_up():
    present = layout_of((1, 0, "C"), (1, 10, "A"), (1, 20, "B"))
    rows = replay(plan_of(SWAP, layout_of((1, 10, "A"), (1, 20, "BC")), present))
    assert [(row["from bay"], row["to bay"]) for row in rows] == [(1, 3)]


def test_two_that_are_parked_at_once_do_not_both_get_the_room_for_one():
    plant = plant_of(dict(zip("ABCDEFGHS", (50, 50, 40, 30, 30, 45, 28, 27, 50), strict=True)), [], sides=1)
    present = layout_of((1, 0, "AB"), (1, 10, "FHG"), (1, 20, "CED"), (1, 30, "S"))
    rows = replay(plan_of(plant, layout_of((1, 0, "CED"), (1, 10, "AB"), (1, 20, "FHG"), (1, 30, "S")), present))
    assert [row["to bay"] for row in rows if row["action"] == "park"] == [4, None]
