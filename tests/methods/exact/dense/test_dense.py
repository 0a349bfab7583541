import csv
import itertools
import random
from dataclasses import replace

import pytest

from multibay import generate
from multibay.datasets import catalogue
from multibay.methods.contract import Options, StopReason
from multibay.methods.exact import dense
from multibay.methods.exact.dense import singles
from multibay.methods.exact.dense.shapes import shape_of
from multibay.methods.exact.team import Halt, Team
from multibay.problem.travel import Travel
from multibay.solving.tracker import Tracker
from tests.methods.exact.dense.checks import check_proof, equal_plant, plant, single_plant
from tests.public import DATA, needs_data


def dense_flows(size):
    rng = random.Random(size)
    return tuple((i, j, rng.randint(1, 9)) for i, j in itertools.combinations(range(size), 2))


EQUAL = plant([1] * 14, dense_flows(14), sides=1, length=14, depth=3)
SINGLE = plant(range(1, 13), dense_flows(12), sides=2, length=78, widths=(1, 12), most=1)


@pytest.mark.parametrize("kind", [equal_plant, single_plant])
@pytest.mark.parametrize("seed", range(60))
def test_the_proof_agrees_with_enumeration_and_the_general_prover(kind, seed):
    check_proof(kind(seed), seed)


@needs_data
def test_it_finds_every_published_optimum_of_up_to_20_departments():
    names = {(entry.files[0].path, entry.reading.rows): name for name, entry in catalogue.entries().items()}
    with (DATA / "published.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["status"] == "proven"]
    met = 0
    for row in rows:
        instance = catalogue.load(names[row["file"], int(row["rows"]) if row["family"] == "mreflp" else None], DATA)
        if instance.size <= 20:
            tracker = Tracker(instance, None)
            dense.prove(instance, Options(), tracker)
            assert tracker.cost == tracker.bound == float(row["cost"]), instance.name
            met += 1
    assert met > 40


@pytest.mark.parametrize(
    "instance",
    [
        generate(12),
        replace(EQUAL, length=6),  # the floor may bind
        replace(EQUAL, max_width=1.4),  # a fourth department widens a bay
        replace(EQUAL, areas=(0.5, 0.5, *EQUAL.areas[2:])),  # some sets of four fit
        replace(EQUAL, travel=Travel(spine=2)),
        replace(EQUAL, flows=()),
        replace(SINGLE, length=60),
        replace(SINGLE, max_departments=2),
        replace(SINGLE, max_width=11),  # no layout
        replace(SINGLE, areas=(1.001, *SINGLE.areas[1:]), length=80),  # on no grid
    ],
)
def test_it_leaves_other_plants_alone(instance):
    assert dense.applies(EQUAL, None)
    assert dense.applies(SINGLE, None)
    assert not dense.applies(instance, None)


def test_it_keeps_to_the_memory_limit():
    assert not dense.applies(plant([1] * 30, dense_flows(30), sides=1, length=30, depth=5), 2 * 10**9)
    tracker = Tracker(SINGLE, None)
    with pytest.raises(Halt, match="memory"):
        singles.close_gap(shape_of(SINGLE), tracker, Team(tracker.stop_reason, 1), 100_000)
    assert 0 < tracker.bound < tracker.cost


@pytest.mark.parametrize("instance", [EQUAL, SINGLE])
@pytest.mark.parametrize("calls", [0, 2, 5])
def test_an_interruption_leaves_a_layout_and_no_false_bound(instance, calls):
    dense.load_kernels(instance)
    whole, cut_short = Tracker(instance, None), Tracker(instance, None)
    dense.prove(instance, Options(), whole)
    answers = itertools.chain([None] * calls, itertools.repeat(StopReason.INTERRUPTED))
    cut_short.stop_reason = lambda: next(answers)
    assert dense.prove(instance, Options(), cut_short).stop_reason is StopReason.INTERRUPTED
    assert (cut_short.bound or 0) <= whole.cost <= cut_short.cost < float("inf")
