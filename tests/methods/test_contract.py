"""What holds for every method in the table. A new method is covered as soon as it has its line."""

from dataclasses import replace

import pytest

from multibay import check, generate, solve
from multibay.methods.registry import METHODS
from multibay.support.errors import Unsupported
from tests.oracle import optimum, random_case

every_method = pytest.mark.parametrize("method", METHODS)
PLANT = generate(5, bays=2, fill=0.75, seed=3)


def run(instance, method, flexibility=0, **options):
    if "iterations" in METHODS[method].options:
        options["iterations"] = 50_000
    try:
        return solve(instance, method, flexibility, **options)
    except Unsupported as reason:
        pytest.skip(str(reason))


@every_method
@pytest.mark.parametrize("seed", range(12))
def test_a_record_claims_nothing_that_enumeration_denies(method, seed):
    instance, flexibility = random_case(seed, (3, 4))
    best = optimum(instance, flexibility)

    record = run(instance, method, flexibility)

    if best is None:
        assert record.status in ("infeasible", "unknown")
        assert record.layout is record.cost is None
        return
    assert record.status in ("optimal", "feasible", "unknown")
    assert (record.bound or 0) <= best + 1e-5
    if record.layout:
        assert record.cost == check(instance, record.layout, flexibility).cost >= best - 1e-5
    if record.status == "optimal":
        assert record.cost == pytest.approx(best, abs=1e-5)


@every_method
def test_the_same_seed_gives_the_same_cost(method):
    assert run(PLANT, method, seed=7).cost == run(PLANT, method, seed=7).cost


@every_method
def test_the_answer_is_never_worse_than_the_start(method):
    start = solve(PLANT, "exact")
    assert run(PLANT, method, start=start.layout).cost == pytest.approx(start.cost)


@every_method
@pytest.mark.parametrize(("lengths", "flows"), [(1e-3, 1), (1e6, 1), (1, 1e-3), (1, 1e6)])
def test_units_scale_the_cost_and_change_nothing_else(method, lengths, flows):
    flexibility = 0 if method == "milp-bap" else 20
    scaled = replace(
        PLANT,
        length=PLANT.length * lengths,
        depth=PLANT.depth * lengths,
        min_width=PLANT.min_width * lengths,
        max_width=PLANT.max_width * lengths,
        areas=tuple(area * lengths**2 for area in PLANT.areas),
        flows=tuple((i, j, amount * flows) for i, j, amount in PLANT.flows),
    )

    plain, record = run(PLANT, method, flexibility), run(scaled, method, flexibility)

    assert record.status == plain.status
    assert record.cost == pytest.approx(plain.cost * lengths * flows, rel=1e-6)


@pytest.mark.parametrize("method", ["exact", "milp", "search"])
def test_the_order_of_the_departments_does_not_matter(method):
    last = PLANT.size - 1
    turned = replace(
        PLANT,
        departments=PLANT.departments[::-1],
        areas=PLANT.areas[::-1],
        flows=tuple((last - i, last - j, amount) for i, j, amount in PLANT.flows),
    )
    assert run(turned, method, 10).cost == pytest.approx(optimum(PLANT, 10), rel=1e-6)
