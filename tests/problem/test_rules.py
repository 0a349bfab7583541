"""The checker on one layout whose figures can be had by hand."""

import math
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from multibay import Bay, InputError, Instance, Layout, Record, Travel, Units, check
from multibay.problem.relocation import Relocation

PLANT = Instance("p", 40, 10, 2, 8, 12, tuple("ABCD"), (60, 20, 80, 50), ((0, 1, 1), (0, 2, 2), (2, 3, 3), (3, 1, 4)))
LAYOUT = Layout((Bay(1, 0, 10, ("A", "B")), Bay(1, 20, 10, ("C",)), Bay(2, 5, 10, ("D",))))


def broken(layout=LAYOUT, **changes):
    return [violation.rule for violation in check(replace(PLANT, **changes), layout).violations]


def with_bay(number, **changes):
    return Layout(tuple(replace(bay, **changes) if k == number else bay for k, bay in enumerate(LAYOUT.bays)))


@pytest.mark.parametrize(
    ("kept", "just_broken", "named"),
    [
        ({"place": ["A"], "side": 1}, {"side": 2}, "A"),
        ({"place": ["C"], "at": 25}, {"at": 25.001}, "C"),
        ({"place": ["D"], "between": [5, 15]}, {"between": [5.001, 15]}, "D"),
        ({"place": ["D"], "between": [5, 15], "side": 2}, {"between": [5, 14.999]}, "D"),
        ({"blocked": [15, 20]}, {"blocked": [14.999, 20]}, "D"),
        ({"blocked": [15, 20]}, {"blocked": [15, 20.001]}, "C"),
        ({"blocked": [10, 20], "side": 1}, {"side": 2}, "D"),
        ({"together": ["A", "B"]}, {"together": ["A", "B", "D"]}, "D"),
        ({"apart": [["A", "B"], ["C"], ["D"]]}, {"apart": [["A"], ["C"], ["D", "B"]]}, "B"),
        ({"apart": [["C"], ["D"]], "distance": 15}, {"distance": 15.001}, "D"),
        ({"size": ["C"], "min_width": 10}, {"min_width": 10.001}, "C"),
        ({"size": ["B"], "min_depth": 4}, {"min_depth": 4.001}, "B"),
        ({"max_departments": 2}, {"max_departments": 1}, None),
    ],
)
def test_each_rule_holds_up_to_its_limit_and_names_who_breaks_it(kept, just_broken, named):
    assert broken(rules=[kept]) == []
    (violation,) = check(replace(PLANT, rules=[kept | just_broken]), LAYOUT).violations
    assert violation.rule == next(iter(kept))
    assert named is None or repr(named) in violation.message


@pytest.mark.parametrize(
    ("layout", "rule"),
    [
        (with_bay(1, side=3), "side"),
        (with_bay(2, width=7.999), "width"),
        (with_bay(1, width=12.001), "width"),
        (with_bay(1, start=30.001), "floor"),
        (with_bay(0, start=-0.001), "floor"),
        (with_bay(2, start=math.nan), "floor"),
        (with_bay(1, start=9.999), "overlap"),
        (with_bay(2, departments=("D", "E")), "unknown"),
        (with_bay(2, departments=("D", "B")), "repeated"),
        (with_bay(0, departments=("A",)), "missing"),
    ],
)
def test_the_floors_own_rules(layout, rule):
    assert broken(layout) == [rule]


def test_capacity_and_the_count_of_a_bay():
    assert broken(areas=(80, 20, 80, 50)) == []
    assert broken(areas=(80.001, 20, 80, 50)) == ["capacity"]
    assert broken(max_departments=1) == ["max_departments"]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"togther": ["A", "B"]}, "Did you mean 'together'"),
        ({"together": ["A", "E"]}, "'E', which is no department"),
        ({"together": ["A"]}, "at least two"),
        ({"place": ["A"]}, "needs `side`, `at` or `between`"),
        ({"place": ["A"], "at": 5, "between": [0, 10]}, "not both"),
        ({"place": ["A"], "sied": 1}, "Did you mean 'side'"),
        ({"place": ["A"], "side": 3}, "1 or 2"),
        ({"blocked": [9, 3]}, "from a lesser position"),
        ({"blocked": [0, math.nan]}, "a number of at least 0"),
        ({"apart": [["A"], ["A", "B"]]}, "apart from itself"),
        ({"size": ["A"]}, "`min_width` or `min_depth`"),
        ({"size": ["A"], "together": ["A", "B"]}, "exactly one"),
    ],
)
def test_a_wrong_rule_says_how_to_write_it(entry, message):
    with pytest.raises(InputError, match=re.escape(message)):
        replace(PLANT, rules=[entry])


def test_a_department_stays_only_with_its_side_and_centre():
    plant = replace(PLANT, relocation=Relocation(LAYOUT, 1, (1, 10, 100, 1000)))
    assert check(plant, with_bay(1, start=21, width=8)).objective == check(PLANT, LAYOUT).cost
    for moved in (with_bay(1, start=20.01), with_bay(1, side=2)):
        assert check(plant, moved).objective == check(PLANT, moved).cost + 100
    assert [violation.rule for violation in check(plant, with_bay(0, start=1)).violations] == ["max_moves"]


FEATURED = [
    {"rules": [{"together": ["A", "B"]}]},
    {"rules": [{"place": ["A"], "at": 5}]},
    {"rules": [{"place": ["A"], "at": 6}]},
    {"travel": Travel(crossing=1)},
    {"travel": Travel(inside=1, ends=2)},
    {"relocation": Relocation(LAYOUT, 1)},
    {"relocation": Relocation(LAYOUT, 2)},
    {"relocation": Relocation(with_bay(0, start=1), 2)},
]


def test_the_digest_covers_each_feature_and_nothing_else():
    assert len({PLANT.digest, *(replace(PLANT, **changes).digest for changes in FEATURED)}) == len(FEATURED) + 1
    assert replace(PLANT, units=Units("m"), name="q", notes=("read",)).digest == PLANT.digest


@pytest.mark.parametrize("changes", FEATURED)
def test_a_record_keeps_a_plant_whole(changes):
    record = Record(instance="p", method="m", status="unknown", stop_reason="time", plant=replace(PLANT, **changes))
    assert Record.model_validate_json(record.model_dump_json()).plant == record.plant != PLANT


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(1, 60), st.integers(0, 13), st.integers(0, 8)), min_size=1, max_size=4))
def test_the_width_needed_is_the_least_that_the_checker_passes(sizes):
    names = tuple("ABCD"[: len(sizes)])
    rules = [{"size": [name], "min_width": w, "min_depth": d} for name, (_, w, d) in zip(names, sizes, strict=True)]
    plant = Instance("p", 40, 10, 1, 1, 12, names, [area for area, _, _ in sizes], (), rules=rules)

    def fits(width):
        return check(plant, Layout((Bay(1, 0, width, names),))).valid

    width = plant.width_needed(range(plant.size))
    assert not fits(12) if width == math.inf else fits(width) and not fits(width * 0.999)
