"""What the terminal and the workbook say, against figures worked out by hand."""

import re
from dataclasses import replace

import pytest

from multibay import check, read_layout
from multibay.drawing.instructions import instructions
from multibay.drawing.summary import run_summary
from multibay.drawing.workbook import workbook_of
from multibay.formats.saving import RuleCost
from multibay.problem.replicas import Replicas
from multibay.problem.travel import Travel, Units
from tests.drawing.plans import by_head, layout_of, plan_of, plant_of, sheets_of

# A's centre is 1 from the spine. B's is 1 from it too, or 9 behind C.
PLANT = plant_of({"A": 20, "B": 20, "C": 80}, [("A", "B", 100)])
PRESENT = layout_of((1, 0, "A", "West"), (1, 20, "BC", "East"))  # 2,000 along and 200 inside
BEHIND = layout_of((1, 10, "A"), (1, 20, "CB"))  # 1,000 along and 1,000 inside
FACING = layout_of((2, 20, "A"), (1, 20, "BC"))  # 100 across and 200 inside


def said(*arguments, **fields):
    plan = plan_of(*arguments, **fields)
    return re.sub(" +", " ", run_summary(plan.record, plan))


def test_the_three_parts_and_their_totals_are_given_without_a_baseline():
    text = said(PLANT, FACING)
    assert "spine 1 0\nacross the spine 0 100\ninside the bays 0 200\ntotal distance, along and inside 200\n" in text


def test_the_terminal_and_the_workbook_give_them_before_and_after_with_their_weights():
    plant = replace(PLANT, travel=Travel(spine=2, crossing=3, inside=0.5))
    assert sheets_of(plan_of(plant, FACING, PRESENT))["Travel"][1:] == [
        ("along the spine", 2, 2000, 0, -1),
        ("across the spine", 3, 0, 100, None),
        ("inside the bays", 0.5, 200, 200, 0),
        ("total distance, along and inside", None, 2200, 200, pytest.approx(-10 / 11)),
        ("cost, the weighted total", None, 4100, 400, pytest.approx(-37 / 41)),
    ]
    text = said(plant, FACING, PRESENT)
    assert "cost, the weighted total 4,100 400 -90.2%" in text
    assert "7.5% of the saving along the spine is lost in crossing it." in text


def test_a_saving_that_is_lost_inside_the_bays_is_called_lost():
    assert "80.0% of the saving along the spine is lost inside the bays" in said(PLANT, BEHIND, PRESENT)
    deep = replace(PLANT, depth=20, areas=(20, 20, 180))
    assert "is lost inside the bays: the total distance rises by 36.4%." in said(deep, BEHIND, PRESENT)
    assert "lost inside" not in said(PLANT, FACING, PRESENT)
    assert "If a crossing is as long as 20, the saving is lost." in said(PLANT, FACING, PRESENT)


@pytest.mark.parametrize(
    ("units", "figures", "assumed"),
    [
        (Units("m", "week", 0.5, "EUR"), {"as km a week": 2.2, "as EUR a year": 57_200}, "52 weeks a year"),
        (Units("ft", "day"), {"as km a week": 3.3528}, "5 working days a week"),
        (Units("mi", "hour"), {"as km a week": 141_622.272}, "40 working hours a week"),
        (Units("km", "month", 2), {"as km a week": 507.6923077, "as money a year": 52_800}, "2 per km"),
        (Units("yd", "year", 1), {"as km a week": 0.03868615, "as money a year": 2200}, "52 weeks a year"),
        (Units("cm", "shift"), {"as km a week": 0.11}, "5 shifts a week"),
        (Units("mm"), {"as km for the flows given": 0.0022}, "one loaded trip"),
    ],
)
def test_units_give_kilometres_a_week_and_money_a_year(units, figures, assumed):
    plant = replace(PLANT, units=units)
    rows = by_head(sheets_of(plan_of(plant, FACING, PRESENT))["Travel"])
    assert {row["travel"]: row["before"] for row in rows if row["travel"].startswith("as ")} == pytest.approx(figures)
    assert assumed in said(plant, FACING, PRESENT)


def test_the_bound_is_told_as_the_most_that_can_be_saved_under_the_cap_and_the_price():
    assert "No layout costs less than 500, so none saves more than 75.0%." in said(PLANT, BEHIND, PRESENT, bound=500)
    text = said(PLANT, BEHIND, PRESENT, max_moves=1, move_cost=300, bound=600)
    assert "cost 1,000; with the price of the moves 1,300, not proven optimal for at most 1 move (gap 53.8%" in text
    assert (
        "No layout that moves at most 1 department costs less than 600 with the price of its moves, "
        "so none saves more than 70.0% net of that price."
    ) in text
    assert "The price of the moves is 300, which leaves 700 of the saving." in text


def test_an_outside_methods_proof_is_only_its_claim():
    text = said(PLANT, FACING, PRESENT, status="optimal", bound=0, outside=True)
    assert "proven" not in text and text.count("own claim") == 2


def test_new_and_gone_departments_are_named_and_left_out_of_the_saving_and_its_bound():
    plant = plant_of({"A": 20, "B": 20, "C": 80, "N": 50}, [("A", "B", 100), ("N", "A", 300)])
    present = layout_of((1, 0, ["A", "Old"]), (1, 20, "BC"))
    text = said(plant, layout_of((1, 0, "N"), (1, 10, "A"), (1, 20, "BC")), present, bound=1000)
    assert "Saves 50.0%, from 2,000 to 1,000; 1 of 3 departments moves" in text
    assert "moves: N." in text and "the new layout costs 4,000" in text and "layouts: Old." in text
    assert "none beats this one by more than 75.0%" in text


def test_a_broken_rule_is_named_and_fixing_it_may_cost_more():
    plan = plan_of(replace(PLANT, rules=[{"place": ["A"], "side": 1}]), PRESENT, FACING)
    plan.saving.fewest_moves, plan.saving.fewest_moves_proven = ["A"], True
    plan.record.rule_costs = [RuleCost(rule="place A on side 1", saving=2000, saving_percent=100, proven=False)]
    text = re.sub(" +", " ", run_summary(plan.record, plan))
    assert "Costs more, from 0 to 2,000" in text
    assert "place: 'A' must stand on side 1" in text and "Moving 1 department can fix them: A. Fewer cannot." in text
    assert "2,000 100.0% estimate place A on side 1" in text
    assert sheets_of(plan)["Rule costs"][1] == ("place A on side 1", 2000, 1, "estimate")


def test_a_new_order_inside_a_bay_is_owned_up_to():
    assert "in another order, which is no move: B and C." in said(PLANT, BEHIND, PRESENT)
    assert "another order" not in said(PLANT, FACING, PRESENT)


def test_the_planners_labels_are_used_and_come_back_from_the_workbook(tmp_path):
    assert "A: side 1 bay West (at 5) -> side 1 bay new-1 (at 15)" in said(PLANT, BEHIND, PRESENT)
    plan = plan_of(PLANT, BEHIND, PRESENT)
    (tmp_path / "layout.xlsx").write_bytes(workbook_of(plan, instructions(plan)))
    back, _ = read_layout(tmp_path / "layout.xlsx", PLANT)
    assert back == BEHIND and [bay.label for bay in back.bays] == ["new-1", "East"]
    again = plan_of(PLANT, layout_of((1, 0, "A"), (1, 20, "CB")), back)
    assert list(again.after.bay_names.values()) == ["new-2", "East"]


def test_the_split_is_given_and_the_workbooks_flows_add_up_to_the_cost():
    plant = replace(
        plant_of({"A": 50, "B": 50, "X": 50, "Y": 50}, [("A", "B", 1)], travel=Travel(2, 3, 1, ends=2)),
        replicas=[Replicas("G", ("X", "Y"))],
        group_flows=[(0, 4, 10), (1, 4, 10)],
    )
    layout = layout_of((1, 0, "XA"), (1, 30, "B"), (2, 30, "Y"))
    sheets = sheets_of(plan_of(plant, layout))
    assert sheets["Split"][1:] == [("A", "G", "A", "X", 10), ("B", "G", "B", "Y", 10)]
    assert sum(row["cost"] for row in by_head(sheets["Costliest flows"])) == check(plant, layout).cost == 200
    assert "A -> G: 10 to X" in said(plant, layout)


def test_a_bound_that_limits_nothing_is_called_too_weak():
    text = said(PLANT, BEHIND, PRESENT, bound=0.01)
    assert "too weak to limit" in text and "more than 100.0%" not in text


def test_under_a_price_a_rules_cost_includes_the_price_of_moves():
    plan = plan_of(PLANT, BEHIND, PRESENT, move_cost=300)
    plan.record.rule_costs = [RuleCost(rule="place A on side 1", saving=300, saving_percent=23, proven=False)]
    assert "cost + price of moves saved" in run_summary(plan.record, plan)
    assert "cost + price of moves saved" in sheets_of(plan)["Rule costs"][0][1]
