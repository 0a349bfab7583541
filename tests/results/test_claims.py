import pytest

from multibay.results.claims import claims
from tests.report.made_up import run, study_of


def tabu(cost, stop="500n", seeds=range(20), **fields):
    return [run("tabu", cost, stop=stop, seed=seed, **{"size": 11, "seconds": 0.1} | fields) for seed in seeds]


def milp(cost, bound, seconds, size=11, cases=1, **fields):
    return [run("milp-paper", cost, bound, seconds=seconds, size=size, flexibility=p, **fields) for p in range(cases)]


def exact(cost, **fields):
    return [run("exact", cost, cost, size=11, **fields)]


TWO = range(2)


@pytest.mark.parametrize(
    ("number", "records", "verdict"),
    [
        (1, milp(10, 10, 100) + tabu(10, seeds=[30]) + tabu(12), "held"),
        (1, milp(10, 10, 100) + tabu(10, seeds=TWO), "cannot decide"),
        (1, milp(10, 10, 100) + tabu(11), "did not hold"),
        (1, milp(10, 10, 100) + tabu(11, seeds=range(12)), "cannot decide"),
        (1, milp(10, 10, 100) + tabu(11, "10n"), "cannot decide"),
        (1, milp(10, 10, 100) + tabu(11, stop_reason="time"), "not tested"),
        (1, milp(10, 10, 100, cpu_seconds=10) + tabu(10), "cannot decide"),
        (1, milp(10, 10, 2) + tabu(10), "did not hold"),
        (1, milp(12, 5, 100) + tabu(10) + exact(10), "held"),
        (1, milp(12, 5, 100) + tabu(10) + exact(10, outside=True), "not tested"),
        (1, milp(12, 5, 2) + tabu(10) + exact(10), "cannot decide"),
        (2, milp(12, 5, 120, size=15, cases=4), "held"),
        (2, milp(12, 5, 120, size=15), "cannot decide"),
        (2, milp(12, 5, 120, size=15, cases=4, cpu_seconds=30), "cannot decide"),
        (2, milp(12, 12, 1, size=15), "did not hold"),
        (2, milp(12, 11, 120, size=15, stop_reason="model_solved"), "did not hold"),
        (2, milp(12, 5, 4, size=15, cases=4), "cannot decide"),
        (2, milp(12, 5, 120, size=15, stop_reason="terminated"), "not tested"),
        (2, milp(12, 5, 120), "not tested"),
        (3, tabu(10) + tabu(9, flexibility=30), "held"),
        (3, exact(10) + tabu(9, seeds=TWO, flexibility=30), "held"),
        (3, tabu(10, seeds=TWO) + tabu(9, seeds=TWO, flexibility=30), "cannot decide"),
        (3, tabu(10) + tabu(10, flexibility=30), "did not hold"),
        (3, exact(10) + tabu(10, seeds=TWO, flexibility=30), "cannot decide"),
        (3, tabu(0) + tabu(0, flexibility=30), "not tested"),
        (3, tabu(10), "not tested"),
        (4, tabu(10) + tabu(10, "1000n"), "held"),
        (4, tabu(10, seeds=TWO) + tabu(10, "1000n", TWO), "cannot decide"),
        (4, tabu(10, seeds=TWO) + tabu(9, "1000n", TWO), "cannot decide"),
        (4, tabu(10) + tabu(9, "1000n"), "did not hold"),
        (4, tabu(None) + tabu(9, "1000n"), "did not hold"),
        (4, tabu(12) + tabu(11, "1000n") + tabu(10, seeds=[30]) + tabu(10, "1000n", [30]), "did not hold"),
        (4, tabu(10) + tabu(10, "1000n", stop_reason="time"), "not tested"),
        (
            4,
            tabu(10, seeds=range(21)) + tabu(10, "1000n") + tabu(10, "1000n", [20], stop_reason="time"),
            "cannot decide",
        ),
        (4, tabu(10) + tabu(12, "100n"), "not tested"),
    ],
)
def test_each_verdict_follows_from_the_runs(tmp_path, number, records, verdict):
    assert claims(study_of(tmp_path, *records))[number - 1].verdict == verdict


def test_a_claim_that_held_under_a_short_limit_says_so(tmp_path):
    evidence = claims(study_of(tmp_path, *milp(20, 5, 120, size=15, cases=4)))[1].evidence
    assert "gaps of 75.0%" in evidence and "2 min only" in evidence
