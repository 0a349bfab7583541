from dataclasses import replace

import pytest

import multibay
from multibay.datasets.random_rules import ruled_case
from multibay.methods.contract import Options
from multibay.methods.milp import driver
from multibay.methods.milp.flexible import ByPosition, InOrder
from multibay.problem.travel import Travel
from multibay.solving.tracker import Tracker
from multibay.support.errors import Unsupported
from tests.methods.awkward_rules import AWKWARD
from tests.methods.milp.cases import every_solver, run
from tests.oracle import FOUR
from tests.oracle_rules import optimum, random_ruled_case


def assert_proves(plant, best, **settings):
    outcome, tracker = run(plant, "milp", **settings)
    assert outcome.infeasible == (best is None)
    if best is not None:
        assert tracker.proven
        assert tracker.cost == pytest.approx(best, rel=1e-6, abs=1e-5)


@pytest.mark.parametrize("seed", range(60))
def test_the_optimum_is_that_of_enumeration(seed):
    plant = random_ruled_case(seed, (3, 5))
    assert_proves(plant, optimum(plant))


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_cases(name):
    assert_proves(*AWKWARD[name])


@every_solver
def test_each_solver_keeps_the_rules(solver):
    for seed in range(4):
        plant = random_ruled_case(seed, (3, 5))
        assert_proves(plant, optimum(plant), solver=solver, threads=2)


@pytest.mark.parametrize("kind", [ByPosition, InOrder])
@pytest.mark.parametrize("seed", range(15))
def test_a_valid_layout_is_a_solution_of_the_model(kind, seed):
    case = ruled_case(8, seed, flexibility=10 + seed)
    model = kind(case.instance)
    model.build()
    start = model.start(case.hidden)
    for variable in model.problem.variables():
        if variable.cat == "Integer":
            model.problem.addConstraint(variable == start[variable.name])
    tracker = Tracker(case.instance, None)
    driver.solve_built(model, Options(), tracker)
    assert tracker.cost <= multibay.check(case.instance, case.hidden).objective + 1e-6


@pytest.mark.parametrize(
    ("method", "changes"),
    [
        ("milp", {"travel": Travel(inside=1)}),
        ("milp-paper", {"travel": Travel(crossing=1)}),
        ("milp-paper", {"rules": [{"together": ["B", "C"]}]}),
        ("milp-bap", {"rules": [{"blocked": [0, 1], "side": 1}]}),
    ],
)
def test_what_a_model_cannot_state_is_skipped(method, changes):
    with pytest.raises(Unsupported, match="does not support"):
        multibay.solve(replace(FOUR, **changes), method)
