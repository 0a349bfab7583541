"""Plants at the edges of what rules and moves mean, each with its optimum worked out on paper, or None."""

from dataclasses import replace

from multibay import Bay, Instance, Layout
from multibay.problem.relocation import Relocation
from multibay.problem.travel import Travel

# No two of these share a bay.
PAIR = Instance("pair", 100.0, 10.0, 1, 10.0, 10.0, ("A", "B"), (60.0, 60.0), ((0, 1, 1.0),))
SMALL = replace(PAIR, areas=(20.0, 20.0), max_width=30.0)
LONE = replace(PAIR, departments=("A",), areas=(60.0,), flows=())
THIRDS = Instance("thirds", 100.0, 3.0, 1, 100 / 3, 100 / 3, tuple("ABC"), (90.0,) * 3, ((0, 2, 3.0),))


def ruled(plant, *rules, **changes):
    return replace(plant, rules=rules, **changes)


def moving(plant, starts, cap=None, prices=(), side=1):
    bays = (Bay(side, start, plant.min_width, (name,)) for name, start in starts.items())
    return replace(plant, relocation=Relocation(Layout(tuple(bays)), cap, prices))


def at(name, centre):
    return {"place": [name], "at": centre}


AWKWARD = {
    "a distance needs a gap": (ruled(PAIR, {"apart": [["A"], ["B"]], "distance": 73}), 73),
    "a distance past the floor": (ruled(PAIR, {"apart": [["A"], ["B"]], "distance": 90.01}), None),
    "a distance across the spine": (ruled(PAIR, {"apart": [["A"], ["B"]], "distance": 3}, sides=2), 3),
    "a pin at the far end": (ruled(PAIR, at("A", 95)), 10),
    "a pin off the floor": (ruled(PAIR, at("A", 96)), None),
    "pins on a vast floor": (ruled(PAIR, at("A", 7), at("B", 5000.5), length=1e6), 4993.5),
    "two pins for one department": (ruled(PAIR, at("A", 20), at("A", 30)), None),
    "a side that is not there": (ruled(PAIR, {"place": ["A"], "side": 2}), None),
    "a pillar between": (ruled(PAIR, {"blocked": [12, 13.5]}, length=25.0), 11.5),
    "blocks that overlap and pass the end": (
        ruled(PAIR, {"blocked": [10, 60]}, {"blocked": [20, 89]}, {"blocked": [99, 200]}),
        89,
    ),
    "all blocked": (ruled(PAIR, {"blocked": [0, 100]}), None),
    "wider than its area asks": (ruled(SMALL, {"size": ["A"], "min_width": 25}, {"apart": [["A"], ["B"]]}), 17.5),
    "a depth that widens the bay": (ruled(SMALL, {"size": ["A"], "min_depth": 9.2}, length=25.0), 0),
    "a depth that parts them": (ruled(SMALL, {"size": ["A"], "min_depth": 9.2}, length=24.0), 10),
    "deeper than the floor": (ruled(SMALL, {"size": ["A"], "min_depth": 11}), None),
    "together and apart": (ruled(SMALL, {"together": ["A", "B"]}, {"apart": [["A"], ["B"]]}), None),
    "one department, pinned": (ruled(LONE, at("A", 42)), 0),
    "one department, pinned off its home": (moving(ruled(LONE, at("A", 42)), {"A": 0}, prices=(7,)), 7),
    "a cap that cannot fix a broken rule": (moving(ruled(PAIR, at("A", 42)), {"A": 0, "B": 10}, 0), None),
    "a cap that just can": (moving(ruled(PAIR, at("A", 42)), {"A": 0, "B": 10}, 1), 27),
    "a new department is free": (moving(PAIR, {"A": 47, "Gone": 57}, 0), 10),
    "a home off the floor": (moving(PAIR, {"A": 0, "B": 200}, prices=(1, 5)), 15),
    "a home on a side that is gone": (moving(PAIR, {"A": 0, "B": 10}, 1, side=2), None),
    "a move that does not pay": (moving(PAIR, {"A": 0, "B": 30}, prices=(21, 22)), 30),
    "thirds written with eight digits": (moving(THIRDS, {"A": 0, "B": 33.333332, "C": 66.666668}, 0), 200),
    "crossing alone": (replace(PAIR, sides=2, length=10.0, travel=Travel(spine=0, crossing=4)), 4),
    "crossing dearer than a bay": (replace(PAIR, sides=2, travel=Travel(crossing=11)), 10),
}
