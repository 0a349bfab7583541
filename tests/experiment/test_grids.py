"""Grids, outside methods and imported runs, from the config to the records."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest
import yaml

from multibay import InputError, read_record
from multibay.experiment.forecast import Forecast, work_ahead
from multibay.experiment.job import Job
from multibay.experiment.plan import Plan
from multibay.experiment.status import experiment_status
from multibay.experiment.typed import overrides_from
from multibay.experiment.worker import Worker
from multibay.formats.instance import write_instance
from multibay.formats.record import write_record
from multibay.solving.run import Run
from tests.experiment.scripts import MINE, write_mine
from tests.oracle import FOUR


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_instance(FOUR, Path("four.yaml"))
    write_mine(Path("lab"))


def plan_of(*methods, **keys):
    config = {"instances": ["four.yaml"], "flexibility": 30, "methods": list(methods), **keys}
    Path("lab/study.yaml").write_text(yaml.safe_dump(config))
    return Plan([Path("lab/study.yaml")], {})


def work(plan, meanwhile=lambda: None):
    """Do what the workflow would, and return the records that the config asks for."""
    plan.begin(forced=False)
    meanwhile()
    for job in plan.jobs.values():
        assert Worker(Job.from_json(job.to_json()), plan.folder, threads=1).work()
    return [read_record(plan.folder.record(run_id)) for run_id in plan.run_ids]


def new_labels(plan):
    return [job.label for job in plan.new_runs(forced=False).values()]


def test_a_grid_is_the_product_of_its_lists_and_its_points_keep_their_records(add_method):
    def solve(instance, options, monitor, *, a=0, b=None):
        pass

    grid = {"method": add_method(solve), "time_limit": [1, "2s"], "options": {"a": [1, 2], "b": [[3, 4]]}}
    records = work(plan_of(grid))
    points = [(record.options["time_limit"], record.options["a"], record.options["b"]) for record in records]
    assert sorted(points) == [(1, 1, [3, 4]), (1, 2, [3, 4]), (2, 1, [3, 4]), (2, 2, [3, 4])]
    assert {record.label for record in records} == {"scripted"}
    assert len(new_labels(plan_of(grid | {"time_limit": [1, 3]}))) == 2

    work(plan_of(grid | {"time_limit": 1}))
    assert [len(list(Path("results/study", kind).rglob("*.json"))) for kind in ("runs", "superseded")] == [2, 2]
    assert new_labels(plan_of(grid)) == [] and work(plan_of(grid)) == records


def test_limits_that_the_cap_makes_equal_are_one_run():
    plan = plan_of({"method": "search", "time_limit": [1, 10, 100]}, cap=5)
    assert [job.options["time_limit"] for job in plan.jobs.values()] == [1, 5]


def test_an_option_means_the_same_beside_the_method_and_under_options():
    options = {"tabu": {"stop": ["10n", "20n"], "time_limit": "1m"}, "milp": {"solver": "HiGHS", "warm_start": True}}
    beside = plan_of(*({"method": name, **given} for name, given in options.items()))
    under = plan_of(*({"method": name, "options": given} for name, given in options.items()))
    assert beside.run_ids == under.run_ids and len(under.jobs) == 2


def test_a_method_that_gains_an_option_keeps_its_records(add_method):
    before = plan_of(add_method(lambda instance, options, monitor: None)).run_ids
    assert plan_of(add_method(lambda instance, options, monitor, *, tenure=7: None)).run_ids == before


def test_editing_a_method_or_a_module_that_it_imports_solves_its_runs_again_and_no_others():
    methods = "mine.py", {"method": "tabu", "stop": "10n"}
    mine, _ = work(plan_of(*methods))
    assert (mine.label, mine.cost, mine.details["mark"]) == ("mine", 8.5, "beside")
    shutil.copytree("lab", "moved")
    assert new_labels(plan_of("moved/mine.py", methods[1])) == []
    Path("lab/helper.py").write_text("SIDES = [[[2, 1], [3]], [[0]]]")
    assert new_labels(plan_of(*methods)) == ["mine"]


@pytest.mark.parametrize("edit", [lambda: Path("lab/helper.py").write_text("SIDES = ["), Path("lab/mine.py").unlink])
def test_a_job_runs_a_method_as_it_was_when_the_experiment_began(edit):
    (record,) = work(plan_of({"method": "mine.py:solve", "options": {"rounds": 3}}), meanwhile=edit)
    assert (record.method, record.cost, record.iterations) == ("lab/mine.py:solve", 8.5, 3)
    assert record.details["mark"] == "beside"


def test_an_edit_in_the_moment_that_a_run_starts_does_not_count(monkeypatch):
    prepare = Run.prepare

    def edit_first(run):
        Path("lab/mine.py").write_text(MINE.replace("iterations=rounds", "iterations=99"))
        return prepare(run)

    monkeypatch.setattr(Run, "prepare", edit_first)
    assert [record.iterations for record in work(plan_of("mine.py"))] == [1]


def test_a_command_beside_the_config_takes_a_grid_and_is_solved_again_when_edited():
    script = Path("lab/theirs.sh")
    script.write_text("""#!/bin/sh\necho '{"bound": '$1'}'\n""")
    script.chmod(0o755)
    entry = {"command": ["./theirs.sh", "{level}"], "options": {"level": [1, 2], "supports": ["place", "apart"]}}
    records = work(plan_of(entry), meanwhile=lambda: script.write_text("#!/bin/sh\nexit 1\n"))
    assert [(record.label, record.bound) for record in records] == [("theirs", 1), ("theirs", 2)]
    assert records[0].options["command"] == ["lab/theirs.sh", "{level}"]
    assert new_labels(plan_of(entry)) == ["theirs"] * 2
    assert new_labels(plan_of({"command": [sys.executable, "mine.py"]})) == ["mine"]


def test_an_installed_method_runs_under_its_own_name(monkeypatch):
    Path("lab/lab-1.dist-info").mkdir()
    Path("lab/lab-1.dist-info/METADATA").write_text("Name: lab\nVersion: 1\n")
    Path("lab/lab-1.dist-info/entry_points.txt").write_text("[multibay.methods]\nof-a-package = mine:solve\n")
    monkeypatch.syspath_prepend("lab")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(Path("lab").resolve()), *sys.path[1:]]))
    assert [(record.label, record.cost) for record in work(plan_of("of-a-package"))] == [("of-a-package", 8.5)]


@pytest.mark.parametrize("body", ["import os; os._exit(3)", "import os; os.kill(os.getpid(), 2)", "import missing"])
def test_a_method_that_cannot_even_be_imported_gets_a_failed_record(body):
    Path("lab/mine.py").write_text(body)
    assert [record.status for record in work(plan_of("mine.py"))] == ["failed"]


def test_imported_runs_are_copied_in_and_follow_their_file():
    header = "instance,flexibility,seed,seconds,cost\n"
    Path("lab/theirs.csv").write_text(header + "four,30,1,2,9\nfour,30,2,2,1\n")
    records = work(plan_of({"results": "theirs.csv"}), meanwhile=Path("lab/theirs.csv").unlink)
    assert [(record.label, record.seed, record.cost) for record in records] == [("theirs", 1, 9), ("theirs", 2, 1)]
    assert experiment_status().best == {}  # a bare cost is unchecked

    Path("lab/theirs.csv").write_text(header + "four,30,1,2,10\n")
    assert [record.cost for record in work(plan_of({"results": "theirs.csv"}))] == [10]
    with pytest.raises(InputError, match="methods item 2: an earlier item runs 'theirs' too"):
        plan_of({"results": "theirs.csv"}, {"method": "search", "label": "theirs"})


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"method": "mien.py"}, "method: mien.py: no such file"),
        ({"method": "mine.py", "rounds": 3}, "unknown key 'rounds'."),
        ({"method": "mine.py", "options": {"round": 3}}, "round: there is no such option. Did you mean 'rounds'?"),
        ({"method": "mine.py", "options": {"rounds": [1, "many"]}}, "rounds: give"),
        ({"method": "search", "time_limit": [60, "1m"]}, "time_limit: 1m is listed twice"),
        ({"method": "search", "time_limit": []}, "time_limit: the list is empty"),
        ({"method": "search", "time_limit": 1, "options": {"time_limit": 2}}, "time_limit is given twice"),
        ({"method": "search", "options": {"seed": [1, 2]}}, "Use `seeds`"),
        ({"method": "search", "options": [1]}, "options: write a valid dictionary"),
        ({"method": "search", "results": "a.csv"}, "the item has method and results"),
        ({"command": "./solver {instance}"}, "command: write a list of arguments"),
        ({"command": ["./solver", {"instance": None}]}, "put a placeholder in quotes"),
        ({"command": ["./solver"]}, "./solver: no such file"),
        ({"results": "a.csv"}, "a.csv: no such file"),
        ({"results": "a.csv", "seeds": 2}, "seeds: runs that were made elsewhere take only a `label`"),
    ],
)
def test_a_wrong_entry_names_its_place_and_the_fix(entry, message):
    with pytest.raises(InputError, match=rf"study\.yaml: methods item 1.*{re.escape(message)}"):
        plan_of(entry)


@pytest.mark.parametrize("name", ["2024_01", "3.10", "007", "1e3", "true", "1.", "nan", "2024-01-05", "+5"])
def test_a_name_stays_as_typed_in_a_file_and_on_the_command_line(name):
    instances, methods = f"[{{generate: {{departments: 4}}, name: {name}}}]", f"[{{method: exact, label: {name}}}]"
    Path("study.yaml").write_text(f"name: {name}\ndata_dir: {name}\ninstances: {instances}\nmethods: {methods}")
    typed = [f"name={name}", f"data_dir={name}", f"instances={instances}", f"methods={methods}"]
    for plan in (Plan([Path("study.yaml")], {}), Plan([], overrides_from([*typed, "seeds=1", "flexibility=[0]"]))):
        (job,) = plan.jobs.values()
        assert {plan.folder.path.name, plan.config.data_dir, job.source.name, job.label} == {name}


def test_the_work_ahead_counts_new_runs_and_their_core_hours():
    methods = [{"method": "exact", "time_limit": ["1h", "30m"], "threads": 2}, {"method": "milp", "seeds": 1}]
    assert work_ahead(plan_of(*methods, seeds=2)) == "study: 5 of 5 runs are new. That takes at most 30 core-hours."
    tabu = {"method": "tabu", "stop": ["10n", "20n"]}
    work(plan_of(tabu))
    said = work_ahead(plan_of(tabu, {"method": "search", "time_limit": "15m"}, seeds=2))
    assert all(part in said for part in ("4 of 6 runs are new", "at most 0.5 core-hours", "2 runs have no time limit"))


def test_the_time_left_follows_the_limits_until_like_runs_have_ended():
    left = plan_of({"method": "exact", "time_limit": "1h"}, seeds=4).new_runs(forced=False)
    forecast, first = Forecast(cores=2), next(iter(left))
    assert forecast.seconds_left(left, {}) == pytest.approx(7200, abs=10)
    assert forecast.seconds_left({first: left[first]}, {first: 600}) == 3000
    assert forecast.rests_on_limits(left)
    forecast.learn(left.pop(first), 100)
    assert not forecast.rests_on_limits(left)
    assert forecast.seconds_left(left, {}) == pytest.approx(150, abs=10)
    for _ in range(3):
        forecast.learn(left[next(iter(left))], 100)
    assert forecast.seconds_left(left, {}, elapsed=220) == pytest.approx(3 * (100 + 10) / 2)


def test_status_tells_done_running_and_left_apart_and_trusts_no_stated_cost():
    plan = plan_of({"method": "tabu", "stop": "10n"}, seeds=4)
    honest, halved, *_ = work(plan)
    _, edited, running, left = plan.run_ids
    write_record(halved.model_copy(update={"cost": 1.0, "objective": 1.0}), plan.folder.record(edited))
    for run_id in (running, left):
        plan.folder.reopen(run_id)
    with plan.folder.solving(running):
        status = experiment_status("study")
    assert str(status) == "results/study: 2 of 4 runs done, 1 running, 1 left."
    assert (list(status.running), status.left, status.best) == ([running], [left], {("four", 30): honest})
    assert not experiment_status().running
    with pytest.raises(InputError, match="Did you mean 'results/study'"):
        experiment_status("results/studdy")
