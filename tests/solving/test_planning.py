"""A planner's questions through the library, against enumeration."""

from dataclasses import replace
from itertools import combinations

import pytest

from multibay import Bay, InputError, Layout, Replicas, check, generate, saving, solve, solve_moves
from multibay.problem.relocation import Relocation
from tests.oracle import FOUR
from tests.oracle_rules import optimum, random_ruled_case

PLANT = replace(FOUR, length=30.0)
PRESENT = Layout(
    (Bay(1, 0, 10, ("A",), "North"), Bay(2, 0, 10, ("B",)), Bay(1, 20, 10, ("C",), "South"), Bay(2, 20, 10, ("D",)))
)


def test_the_curve_is_the_optimum_under_each_cap():
    records = solve_moves(PLANT, PRESENT, [3, 0, 1, 2])
    assert [record.options["max_moves"] for record in records] == [0, 1, 2, 3]
    for cap, record in enumerate(records):
        assert record.cost == pytest.approx(optimum(replace(PLANT, relocation=Relocation(PRESENT, cap))))
        assert record.status == "optimal" and len(record.baseline.moves) <= cap
        assert record.baseline.saving == pytest.approx(180 - record.cost)


@pytest.mark.parametrize(
    ("own", "move_cost", "prices"),
    [
        ((), 45, (45,) * 4),
        ((1000, None, None, 1000), 7, (1000, 7, 7, 1000)),
        ((1000, 1, 1, 1000), None, (1000, 1, 1, 1000)),
    ],
)
def test_the_objective_adds_the_price_of_each_move(own, move_cost, prices):
    record = solve(replace(PLANT, move_costs=own), baseline=PRESENT, move_cost=move_cost)
    paid = sum(prices[PLANT.index[move.department]] for move in record.baseline.moves)
    assert record.cost == check(PLANT, record.layout).cost
    assert record.objective == record.cost + paid and record.baseline.price == paid > 0
    assert record.bound == pytest.approx(optimum(replace(PLANT, relocation=Relocation(PRESENT, None, prices))))


def test_no_move_changes_nothing_even_inside_the_bays():
    present = Layout((Bay(1, 0, 10, ("A",)), Bay(1, 20, 10, ("B", "D")), Bay(2, 0, 10, ("C",))))
    plant = replace(PLANT, flows=((0, 3, 5),))
    record = solve(plant, baseline=present, max_moves=0)
    assert (record.layout, record.travel) == (present, record.baseline.travel)
    assert (record.within_bay_cost, record.within_bay_method) == (5 * (5 + 5), "present")


def test_a_broken_rule_is_named_and_fixed_with_the_fewest_moves():
    plant = replace(PLANT, rules=[{"together": ["B", "D"]}])
    baseline = solve(plant, baseline=PRESENT).baseline
    assert [violation.rule for violation in baseline.violations] == ["together"]
    assert (len(baseline.fewest_moves), baseline.fewest_moves_proven) == (1, True)

    refused = solve(plant, baseline=PRESENT, max_moves=0)
    assert refused.status == "infeasible"
    assert len(refused.details["conflict"]) == 2
    assert "B and D together" in refused.message and "Allow 1 to move" in refused.message


@pytest.mark.parametrize("seed", range(40))
def test_a_conflict_is_a_smallest_set_without_a_layout(seed):
    plant = replace(random_ruled_case(seed, (3, 4)), relocation=None, max_departments=None)
    record = solve(plant)
    if optimum(plant) is not None or optimum(replace(plant, rules=())) is None:
        assert "conflict" not in record.details
        return
    named = tuple({str(rule): rule for rule in plant.rules}[words] for words in record.details["conflict"])
    assert optimum(replace(plant, rules=named)) is None
    assert all(optimum(replace(plant, rules=fewer)) is not None for fewer in combinations(plant.rules, len(named) - 1))


def test_a_conflict_among_a_few_is_proved_in_a_large_plant():
    rules = [
        {"place": ["D01"], "between": [0, 20]},
        {"together": ["D05", "D06"]},
        {"place": ["D02"], "between": [0, 30]},
        {"blocked": [50, 52], "side": 1},
        {"apart": [["D01"], ["D02"]], "distance": 25},
    ]
    plant = replace(generate(60, fill=0.5), rules=rules)
    record = solve(plant, "search", time_limit=0.5)
    assert record.status == "infeasible"
    assert list(record.details["conflict"]) == [str(plant.rules[k]) for k in (0, 2, 4)]


def test_a_rule_costs_what_dropping_it_alone_saves():
    plant = replace(PLANT, rules=[{"apart": [["A"], ["D"]], "distance": 20}, {"place": ["B"], "side": 1}])
    costs = solve(plant, rule_costs=True).rule_costs
    expected = [optimum(plant) - optimum(replace(plant, rules=(other,))) for other in plant.rules[::-1]]
    assert [cost.saving for cost in costs] == pytest.approx(expected) and expected[0] > 0
    assert all(cost.proven for cost in costs)


def test_labels_stay_and_new_and_gone_departments_are_named():
    present = Layout((replace(PRESENT.bays[0], departments=("A", "Old")), *PRESENT.bays[2:]))
    new = Layout((Bay(1, 0, 10, ("A",)), Bay(1, 20, 10, ("B", "D")), Bay(2, 0, 10, ("C",))))
    plant = replace(PLANT, replicas=(Replicas("G", ("B", "C")),), group_flows=((3, 4, 0.0),))
    compared = saving(plant, new, present)
    assert (compared.new, compared.gone, compared.cost, compared.saving) == (["B"], ["Old"], 120, 20)
    assert [(move.department, move.before.label, move.after.label) for move in compared.moves] == [
        ("C", "South", None),
        ("D", None, "South"),
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"max_moves": 2}, "baseline"),
        ({"baseline": PRESENT, "max_moves": -1}, "max_moves: write a whole number"),
        ({"baseline": PRESENT, "move_cost": -1}, "move_cost"),
        ({"baseline": PRESENT, "max_moves": 1, "method": "tabu"}, "tabu does not support"),
        ({"baseline": Layout(PRESENT.bays * 2)}, "placed 2 times"),
        ({"baseline": Layout((Bay(1, 0, 10, ("X",)),))}, "another plant's"),
    ],
)
def test_a_wrong_question_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(PLANT, **arguments)
