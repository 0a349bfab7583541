import select
import tempfile
from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import pytest

import multibay
from multibay import InputError
from multibay.methods.contract import Options, StopReason
from multibay.methods.milp import driver, solvers
from multibay.methods.milp.flexible import ByPosition, InOrder
from multibay.methods.milp.paper import PaperModel
from multibay.methods.milp.solvers import cbc
from multibay.methods.milp.solvers.task import Ending
from multibay.placement.bays import place
from multibay.solving.tracker import Tracker
from tests.methods.milp.cases import every_solver, run
from tests.oracle import FOUR, optimum

FIFTEEN = multibay.generate(15, bays=3)
# Three departments of which no two share a bay, and two bays.
CROWDED = replace(FOUR, length=15.0, areas=(60.0, 60.0, 60.0, 1.0))


@every_solver
def test_it_proves_the_optimum_in_silence_and_leaves_no_file(solver, capfd, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    record = multibay.solve(FOUR, "milp", 30, seed=2**32 - 1, solver=solver, threads=2)
    assert (record.status, record.stop_reason, record.cost, record.bound) == ("optimal", "proved", 8.5, 8.5)
    assert capfd.readouterr().out == ""
    assert not list(tmp_path.iterdir())


@every_solver
@pytest.mark.parametrize("method", ["milp", "milp-paper", "milp-bap"])
def test_it_proves_infeasibility(method, solver):
    assert run(CROWDED, method, solver=solver)[0].infeasible


@every_solver
@pytest.mark.parametrize("excess", [0, 1e-6, 1e-5, 1e-4])
@pytest.mark.parametrize("method", ["milp", "milp-paper"])
def test_a_bay_overfull_by_a_hair_is_not_let_through(method, excess, solver):
    instance = replace(FOUR, sides=1, length=30.0, areas=(100.0, 20.0, 80.0 + excess, 60.0))
    record = multibay.solve(instance, method, solver=solver)
    assert (record.status, record.cost) == ("optimal", pytest.approx(optimum(instance)))


@every_solver
@pytest.mark.parametrize("seconds", [0.05, 0.4])
def test_a_time_limit_is_neither_a_proof_nor_infeasibility(seconds, solver):
    record = multibay.solve(FIFTEEN, "milp-paper", 10, solver=solver, time_limit=seconds)
    assert (record.status, record.stop_reason) in (("feasible", "time"), ("unknown", "time"))
    assert record.cost is None or record.model_objective > (record.bound or 0)


@every_solver
def test_finds_are_reported_during_the_solve_and_a_request_stops_it(solver):
    def stop_at_first_find(tracker):
        # CBC reports only bounds as it goes.
        if tracker.layout or (solver == "cbc" and tracker.bound):
            tracker.requested_stop = StopReason.TERMINATED

    outcome, tracker = run(FIFTEEN, "milp", 10, stop_at_first_find, solver=solver)
    assert outcome.stop_reason == "terminated"
    assert not tracker.proven


@every_solver
def test_a_poor_start_is_not_mistaken_for_the_optimum(solver):
    start = place(FOUR.with_flexibility(30), [[[0], [1, 3]], [[2]]])
    record = multibay.solve(FOUR, "milp", 30, solver=solver, start=start)
    assert record.trace[0][1] > 8.5
    assert (record.cost, record.bound) == (8.5, 8.5)


@pytest.mark.parametrize("kind", [ByPosition, InOrder, PaperModel])
@pytest.mark.parametrize("seed", range(4))
def test_a_start_is_a_solution_of_the_model(kind, seed):
    plant = multibay.generate(7, seed=seed, fill=0.6).with_flexibility(10 * seed)
    record = multibay.solve(plant, "tabu", seed=seed, stop="1n")
    model = kind(plant)
    model.build()
    start = model.start(record.layout)
    for variable in model.problem.variables():
        if variable.cat == "Integer":
            model.problem.addConstraint(variable == start[variable.name])
    assert driver.solve_built(model, Options(), Tracker(plant, None)).model_objective <= record.cost + 1e-6


@pytest.mark.parametrize("solver", ["cplex", "gurobi"])
def test_a_model_past_the_licence_is_refused_before_the_solve(solver):
    pytest.importorskip(solvers.SOLVERS[solver].package)
    if solvers.require(solver).size_limit() is None:
        pytest.skip("this licence has no limit")
    with pytest.raises(InputError, match="licence"):
        driver.prepare(PaperModel, multibay.generate(40), Options(solver=solver))


def test_an_unknown_or_missing_solver_is_refused(monkeypatch):
    with pytest.raises(InputError, match="Did you mean 'gurobi'"):
        solvers.require("gurobbi")
    monkeypatch.setattr(solvers, "find_spec", lambda package: None)
    with pytest.raises(InputError, match="pip install pyscipopt"):
        solvers.require("scip")


@pytest.mark.parametrize("through", ["solve", "MilpModel"])
def test_a_cbc_that_heeds_nothing_is_ended_at_the_time_limit(through, tmp_path, monkeypatch):
    """The clock is a fake that moves 0.05 s each time that the adapter looks at the program."""
    program, now, waiting = tmp_path / "cbc", [0.0], select.select
    program.write_text("#!/bin/sh\ntrap '' INT\nexec sleep 60\n")
    program.chmod(0o755)

    def look(readers, *_):
        now[0] += 0.05
        return waiting(readers, [], [], 0.002)

    clock = SimpleNamespace(monotonic=lambda: now[0], perf_counter=lambda: now[0])
    monkeypatch.setattr(cbc, "_program", lambda: str(program))
    monkeypatch.setattr(cbc, "select", SimpleNamespace(select=look))
    monkeypatch.setattr(cbc, "time", clock)
    monkeypatch.setattr("multibay.solving.tracker.time", clock)
    solve = multibay.MilpModel(FOUR).solve if through == "MilpModel" else partial(multibay.solve, FOUR, "milp")
    assert solve(solver="cbc", time_limit=4).status == "unknown"
    assert 4 <= now[0] <= 4.4


def test_a_solver_gets_only_the_time_that_is_left_once_it_has_the_model(monkeypatch):
    tracker, model, given = Tracker(FOUR, 100), InOrder(FOUR), []

    def slow_to_load(task):
        tracker.set_clock(60)
        given.append(task.seconds)
        return Ending.TIME

    model.build()
    monkeypatch.setitem(solvers.SOLVERS, "highs", replace(solvers.SOLVERS["highs"], solve=slow_to_load))
    driver.solve_built(model, Options(), tracker)
    assert given[0] <= 40
