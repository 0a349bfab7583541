import os
import re
from dataclasses import replace
from pathlib import Path

import pytest

from multibay import InputError
from multibay.experiment import allocation
from multibay.experiment.plan import Plan
from multibay.formats.instance import write_instance
from multibay.support.resources import bundled
from tests.oracle import FOUR

BASE = "instances: [four.yaml]\nmethods: [{method: tabu, stop: [10n, 100n]}, {method: exact, time_limit: 1m}, milp]\n"


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_instance(FOUR, Path("four.yaml"))


def plan_of(text=BASE, **overrides):
    Path("study.yaml").write_text(text)
    return Plan([Path("study.yaml")], overrides)


def records(plan):
    return set(plan.manifest["records"])


def methods_changed(plan, before):
    return {Path(path).parent.name for path in records(plan) - records(before)}


def test_a_config_stands_alone_and_is_named_after_its_file():
    plan = plan_of()
    assert plan.folder.path == Path("results/study")
    assert {(job.source.name, job.flexibility, job.seed) for job in plan.jobs.values()} == {("four", 0, 1)}
    assert not Path("results").exists()


def test_an_entry_narrows_instances_seeds_and_flexibility():
    plan = plan_of("""
instances: [four.yaml, MB15, {generate: {departments: 9, fill: 0.98}, name: nine}]
flexibility: [0, 10]
seeds: 3
methods:
  - {method: search}
  - {method: search, label: few, seeds: [7], flexibility: 10, instances: [./four.yaml, nine]}
""")
    few = [(job.source.name, job.flexibility, job.seed) for job in plan.jobs.values() if job.label == "few"]
    assert few == [("four", 10, 7), ("nine", 10, 7)]
    assert len(plan.jobs) == 3 * 2 * 3 + 2


def test_cap_renames_only_the_runs_whose_limit_it_lowers():
    assert methods_changed(plan_of(cap="48h"), plan_of()) == set()
    assert methods_changed(plan_of(cap="5m"), plan_of()) == {"milp"}
    assert methods_changed(plan_of(cap="5s"), plan_of()) == {"milp", "exact"}
    assert [job.options.get("time_limit") for job in plan_of().jobs.values()] == [None, 60, 86400]


def test_records_follow_content_not_files_spelling_or_workers():
    before = plan_of()
    Path("moved.yaml").write_text("# a comment\n" + Path("four.yaml").read_text())
    respelt = BASE.replace("four", "moved").replace("1m", "60").replace("100n]", "100 n], threads: 7")
    assert records(plan_of(respelt)) == records(before)
    write_instance(replace(FOUR, length=21.0), Path("four.yaml"))
    assert records(plan_of()).isdisjoint(records(before))


def test_any_printable_name_gets_a_file_of_its_own_inside_the_results():
    names = ["a b", "a_b", "a-b", "a/b", "공장", "창고", "50%_a", "$x$", "</script>", "{x}", "-x", "x" * 200]
    plan = plan_of(instances=[{"generate": {"departments": 4}, "name": name} for name in names], methods=["exact"])
    folders = {Path(path).parts[1] for path in records(plan)}
    assert len(folders) == len(names)
    assert all(re.fullmatch(r"\w[\w-]*", folder, re.ASCII) for folder in folders)


def test_lists_from_the_command_line_arrive_as_text():
    plan = plan_of(flexibility=["0", "10"], seeds=["4"], methods=[{"method": "milp", "warm_start": "true"}])
    assert [(job.flexibility, job.seed, job.options["warm_start"]) for job in plan.jobs.values()] == [
        (0, 4, True),
        (10, 4, True),
    ]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("seed: 3", "unknown key 'seed'. Did you mean 'seeds'?"),
        ("seeds: 0", "seeds: write a whole number"),
        ("seeds: [1, 1]", "seeds: 1 is listed twice"),
        ("seeds: 1\nseeds: 2", "seeds"),
        ("flexibility: [0, 0.1]", "flexibility item 2: flexibility is a whole percent, not a fraction: write 10"),
        ("flexibility: []", "flexibility: the list is empty"),
        ("cap: soon", "cap: 'soon' is no duration"),
        ("redo: yes please", "redo: write 'failed', 'stale' or 'all'"),
        ("format: 2", "this is format 2"),
        ("name: ../out", "name: '../out' would escape the results folder"),
        ("name: a/b", "name: 'a/b' cannot name a folder"),
        ("instances: [four.yaml, ./four.yaml]", "instances item 2: two instances are named 'four'"),
        ("instances: [MB51]", "instances item 1: 'MB51' is neither a file nor a name in the catalogue"),
        ("instances: [{generate: {departments: 4}, name: ../x}]", "would escape"),
        ("instances: [{generate: {departmens: 4}}]", "generate: unknown key 'departmens'"),
        ("instances: [{generate: {departments: 4, fill: 98}}]", "instances item 1: fill is the share"),
        ("methods: [{method: tabuu}]", "methods item 1, method: unknown method 'tabuu'"),
        ("methods: [{time_limit: 3}]", "methods item 1, method: this key is missing"),
        ("methods: [{method: tabu, stops: 10n}]", "methods item 1: unknown key 'stops'"),
        ("methods: [{method: tabu, stop: [10n, 500]}]", "methods item 1, stop item 2:"),
        ("methods: [{method: exact, stop: 10n}]", "methods item 1: stop: exact does not take"),
        ("methods: [{method: exact, time_limit: .inf}]", "time_limit: '.inf' is no duration"),
        ("methods: [{method: milp, solver: glpk}]", "solver: unknown solver 'glpk'"),
        ("methods: [{method: exact, label: ../../x}]", "label: '../../x' would escape"),
        ("methods: [{method: exact, instances: [five]}]", "instances: 'five' is not among"),
        ("methods: [exact, {method: exact, time_limit: 2}]", "methods item 2: an earlier item runs 'exact' too"),
    ],
)
def test_a_wrong_config_names_the_file_and_the_key(line, message):
    others = [other for other in BASE.splitlines() if other.partition(":")[0] != line.partition(":")[0]]
    with pytest.raises(InputError, match=rf"study\.yaml.*{re.escape(message)}"):
        plan_of("\n".join([*others, line]))


def test_a_missing_solver_is_found_before_any_job(monkeypatch):
    monkeypatch.setattr("multibay.methods.milp.solvers.find_spec", lambda package: None)
    with pytest.raises(InputError, match="--config: methods item 1: solver: the solver gurobi is not installed"):
        plan_of(methods=[{"method": "milp", "solver": "gurobi"}])


def test_a_results_folder_that_cannot_be_written_is_found_before_any_job(monkeypatch):
    Path("results").touch()
    with pytest.raises(InputError, match="results is not a folder"):
        plan_of()
    Path("results").unlink()
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(InputError, match="may not be written to"):
        plan_of()


def test_the_default_config_has_every_method_and_flexibility():
    plan = Plan([], {})
    assert set(plan.methods) == {"milp-paper", "milp-bap", "milp", "tabu", "search", "exact", "auto"}
    assert {job.flexibility for job in plan.jobs.values()} == {0, 10, 20, 30}


def test_the_papers_protocol_asks_a_scheduler_for_a_day_and_a_margin():
    jobs = Plan([bundled("config/paper.yaml")], {}).jobs.values()
    milps, tabus = ([job for job in jobs if job.method == method] for method in ("milp-paper", "tabu"))
    assert (len(milps), sum(len(job.stops) for job in tabus)) == (12, 1280)
    assert all(24 * 60 < allocation.minutes(job) <= 25 * 60 and not allocation.group(job) for job in milps)
    assert all(allocation.group(job) for job in tabus)


@pytest.mark.parametrize("config", sorted(bundled("config").glob("*.yaml")), ids=lambda path: path.name)
def test_every_bundled_config_is_valid(config):
    assert Plan([config], {}).jobs
