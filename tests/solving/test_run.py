import re
import signal
from dataclasses import replace

import pytest

from multibay import Bay, InputError, Layout, check, solve
from multibay.methods.contract import Outcome, StopReason
from multibay.solving import machine
from tests.experiment.scripts import BEST, POOR
from tests.oracle import FOUR


def offering(*layouts, bound=None, **outcome):
    def method(instance, options, monitor):
        for layout in layouts:
            monitor.offer(layout)
        if bound is not None:
            monitor.prove(bound)
        return Outcome(StopReason.ITERATIONS, **outcome)

    return method


def test_a_record_holds_the_best_layout_and_where_it_came_from(add_method):
    record = solve(FOUR, add_method(offering(POOR, BEST, POOR, bound=5)), 30, seed=7, time_limit="2m")
    assert (record.status, record.cost, record.bound, record.seed) == ("feasible", 8.5, 5, 7)
    assert check(FOUR, record.layout, 30).cost == 8.5
    assert [point[1:] for point in record.trace] == [(50, None), (8.5, None), (8.5, 5)]
    assert record.options == {"time_limit": 120, "threads": 1}
    assert record.within_bay_method == "exact" and record.within_bay_cost > 0
    assert record.instance_hash == FOUR.digest and record.peak_memory_mb > 10
    assert "numba" in record.versions and record.machine["cores"] >= 1


def test_a_bound_above_the_cost_by_rounding_is_a_proof(add_method):
    record = solve(FOUR, add_method(offering(BEST, bound=8.500001)), 30)
    assert (record.status, record.bound, record.trace[-1][2]) == ("optimal", 8.5, 8.5)


@pytest.mark.parametrize("claim", [{"bound": 8.6}, {"infeasible": True}])
def test_a_proof_that_a_valid_layout_refutes_fails_the_run(add_method, claim):
    record = solve(FOUR, add_method(offering(BEST, **claim)), 30)
    assert (record.status, record.cost, record.bound) == ("failed", 8.5, None)
    assert "valid" in record.message


def test_a_layout_that_breaks_a_rule_is_not_recorded(add_method):
    record = solve(FOUR, add_method(offering(BEST)), 0)
    assert (record.status, record.cost, record.layout) == ("unknown", None, None)


def test_an_impossible_plant_is_answered_without_the_method(add_method):
    record = solve(replace(FOUR, areas=(500.0, 20.0, 80.0, 60.0)), add_method(None, prepare=None))
    assert (record.status, record.stop_reason) == ("infeasible", "proved")
    assert "A" in record.message


def test_ctrl_c_returns_the_best_so_far(add_method):
    def method(instance, options, monitor):
        monitor.offer(POOR)
        signal.raise_signal(signal.SIGINT)
        return Outcome(monitor.stop_reason())

    record = solve(FOUR, add_method(method), 30)
    assert (record.status, record.stop_reason, record.cost) == ("feasible", "interrupted", 50)


def test_a_long_trace_is_thinned_but_keeps_its_ends_and_each_rare_step(add_method):
    def method(instance, options, monitor):
        monitor.offer(POOR)
        for step in range(1, 5001):
            monitor.prove(step / 1000)
            monitor.offer(BEST if step == 1234 else None)
        return Outcome(StopReason.TIME)

    record = solve(FOUR, add_method(method), 30)
    steps = [point[1:] for point in record.trace]
    assert len(steps) <= 200
    assert (steps[0], steps[-1]) == ((50, None), (8.5, 5.0)) and (8.5, 1.234) in steps


def test_a_layout_counts_from_when_it_was_found(add_method):
    def method(instance, options, monitor):
        monitor.offer(POOR, found_at=1e-6)
        monitor.prove(3)
        monitor.offer(BEST, found_at=2e-6)

    record = solve(FOUR, add_method(method), 30)
    assert record.seconds_to_best == 2e-6
    assert record.trace[:2] == [(1e-6, 50, None), (2e-6, 8.5, None)] and record.trace[2][1:] == (8.5, 3)


def test_cores_follow_a_slurm_allocation(monkeypatch):
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "1")
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "100")
    assert (machine.allowed_cores(), machine.allowed_memory()) == (1, 100 * 2**20)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ({"method": "serch"}, "Did you mean 'search'"),
        ({"method": "search", "stop": "10n"}, "search does not take this option. Leave it out, or use tabu"),
        ({"method": "tabu", "solver": "cbc"}, "solver: tabu does not take"),
        ({"timelimit": 3}, "Did you mean 'time_limit'"),
        ({"time_limit": -1}, "time_limit: -1 is no duration"),
        ({"time_limit": float("nan")}, "no duration"),
        ({"threads": 0}, "threads: write a whole number"),
        ({"seed": -1}, "seed: write a whole number"),
        ({"seed": 1.5}, "seed: write a whole number"),
        ({"flexibility": 0.1}, "write 10"),
        ({"start": Layout((Bay(1, 0, 10, ("A",)),))}, "start: the layout is not valid"),
    ],
)
def test_a_wrong_call_names_the_option(call, message):
    with pytest.raises(InputError, match=re.escape(message)):
        solve(FOUR, **call)
