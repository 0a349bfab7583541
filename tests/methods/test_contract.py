"""What holds for every method in the registry. A new method is covered as soon as it has its line."""

from dataclasses import replace

import pytest

from multibay import Unsupported, check, generate, solve
from multibay.methods.method import FEATURES
from multibay.methods.registry import METHODS
from multibay.solving.method_test import feature_cases
from tests.oracle import optimum, random_case

every_method = pytest.mark.parametrize("method", METHODS)
PLANT = generate(5, bays=2, fill=0.75, seed=3)
PROVERS = {"milp", "exact", "auto"}
# The paper's methods cannot express every layout, so they owe a layout but not the best one.
OPTIMISERS = PROVERS | {"search"}


def run(instance, method, flexibility=0, **options):
    if "iterations" in METHODS[method].options:
        options.setdefault("iterations", 50_000)
    try:
        return solve(instance, method, flexibility, **options)
    except Unsupported as reason:
        assert method == "milp-bap"
        pytest.skip(str(reason))


@every_method
@pytest.mark.parametrize("seed", range(12))
def test_a_record_agrees_with_enumeration(method, seed):
    instance, flexibility = random_case(seed, (3, 4))
    best = optimum(instance, flexibility)

    record = run(instance, method, flexibility)

    if best is None:
        assert record.status in (["infeasible"] if method in PROVERS else ["infeasible", "unknown"])
        assert record.layout is record.cost is None
        return
    assert record.status in (["optimal"] if method in PROVERS else ["optimal", "feasible"])
    assert (record.bound or 0) <= best + 1e-5
    assert record.cost == check(instance, record.layout, flexibility).cost >= best - 1e-5
    if record.status == "optimal" or method in OPTIMISERS:
        assert record.cost == pytest.approx(best, abs=1e-5)


@every_method
def test_the_same_seed_gives_the_same_cost(method):
    first, second = (run(PLANT, method, seed=7) for _ in range(2))
    assert first.cost == second.cost is not None


@pytest.mark.parametrize(("method", "brief"), [("search", {"iterations": 3000}), ("tabu", {"stop": "1n"})])
def test_a_heuristic_follows_its_seed(method, brief):
    first, again, other = (run(generate(30), method, seed=seed, **brief).layout for seed in (7, 7, 8))
    assert first == again != other and other


@every_method
def test_a_method_without_time_returns_a_start_that_it_could_not_have_found(method):
    plant = generate(18, seed=2)
    start = solve(plant, "search", iterations=200_000)
    assert (run(plant, method, time_limit=1e-6).cost or float("inf")) > start.cost
    assert run(plant, method, time_limit=1e-6, start=start.layout).cost == start.cost


def test_search_builds_on_a_start_that_is_not_optimal():
    plant = generate(150, seed=2)
    start = solve(plant, "search", iterations=1_000_000)
    alone, helped = (run(plant, "search", seed=2, iterations=100_000, start=given) for given in (None, start.layout))
    assert helped.cost <= start.cost < alone.cost


@every_method
@pytest.mark.parametrize(("feature", "plant"), feature_cases().items())
def test_a_feature_is_kept_or_skipped_with_its_reason(method, feature, plant):
    assert feature in plant.features
    if not plant.features <= METHODS[method].supports:
        with pytest.raises(Unsupported, match=f"{method} does not support"):
            solve(plant, method)
        return
    record, found = (
        run(plant, method, time_limit=2 if "inside" in plant.features or plant.replicas else None),
        run(plant, "search"),
    )
    assert record.objective == check(plant, record.layout).objective == pytest.approx(found.objective)


def test_each_feature_has_its_case():
    assert {*feature_cases(), "max_departments"} == set(FEATURES)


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
