import json

import pytest

from multibay import InputError
from multibay.methods.registry import METHODS
from multibay.results.table import read_results
from tests.report.made_up import folder_of, line, run


def test_a_series_is_a_label_and_a_stopping_rule_in_numeric_order(tmp_path):
    records = [run("search", label="quick"), run(stop="1000n"), run(stop="500n"), run("milp"), run("a-plugin")]
    runs = read_results(folder_of(tmp_path, *records)).runs
    assert list(runs.series) == ["milp", "tabu 500n", "tabu 1000n", "quick", "a-plugin"]


def test_only_the_records_that_the_experiment_lists_are_read(tmp_path):
    folder_of(tmp_path, run(cost=1), run(cost=2))
    wanted = f"runs/{max((tmp_path / 'runs').iterdir()).name}"
    (tmp_path / "experiment.json").write_text(
        json.dumps({"name": "x", "config": {}, "records": [wanted, "runs/gone.json"]})
    )
    results = read_results(tmp_path)
    assert (results.name, list(results.runs.cost), list(results.unreadable)) == ("x", [2], ["runs/gone.json"])


def test_a_record_is_stale_if_other_code_made_it(tmp_path):
    hashes = [METHODS["tabu"].fingerprint, "other", None]
    runs = read_results(folder_of(tmp_path, *(run(seed=i, code_hash=h) for i, h in enumerate(hashes)))).runs
    assert list(runs.stale) == [False, True, False]


def test_two_plants_of_one_name_stay_apart(tmp_path):
    plants = sorted([line(), line(length=99.0)], key=lambda plant: plant.digest)
    results = read_results(folder_of(tmp_path, *(run(plant=plant) for plant in plants)))
    assert list(results.runs.instance) == [f"plant #{plant.digest[:6]}" for plant in plants]
    assert "differ in content" in results.warnings[0]


@pytest.mark.parametrize(
    ("reason", "series"),
    [
        ("no_improvement", "tabu 500n"),
        *((reason, "tabu 500n (cut short)") for reason in ("time", "memory", "terminated")),
    ],
)
def test_a_stopping_rule_that_was_not_reached_is_marked(tmp_path, reason, series):
    assert read_results(folder_of(tmp_path, run(cost=1, stop="500n", stop_reason=reason))).runs.series.item() == series


@pytest.mark.parametrize(
    ("method", "fields", "low"),
    [
        ("tabu", {"seconds": 10, "cpu_seconds": 9.5}, False),
        ("tabu", {"seconds": 10, "cpu_seconds": 5}, True),
        ("tabu", {"seconds": 0.05, "cpu_seconds": 0.001}, False),
        ("tabu", {"seconds": 10}, False),
        ("milp", {"seconds": 10, "cpu_seconds": 2, "resumed": True, "details": {"resumed_at": 8}}, False),
        ("milp", {"seconds": 10, "cpu_seconds": 0.5, "resumed": True, "details": {"resumed_at": 8}}, True),
        ("milp", {"seconds": 10, "cpu_seconds": 11, "options": {"threads": 4}}, False),
        ("search", {"seconds": 10, "cpu_seconds": 11, "options": {"threads": 4}}, True),
        ("search", {"seconds": 10, "cpu_seconds": 38, "options": {"threads": 4}}, False),
    ],
)
def test_a_run_that_lacked_the_processor_is_flagged(tmp_path, method, fields, low):
    assert read_results(folder_of(tmp_path, run(method, 1, **fields))).runs.low_cpu.item() == low


@pytest.mark.parametrize(
    ("file", "content", "words"),
    [
        ("notes.txt", "", "no records"),
        ("experiment.json", "[1]", "damaged"),
        ("experiment.json", '{"name": "x", "records": ["../a.json"]}', "outside"),
        ("runs/a.json", '{"format', "a.json"),
    ],
)
def test_a_folder_without_a_readable_record_is_refused(tmp_path, file, content, words):
    (folder_of(tmp_path) / file).write_text(content)
    with pytest.raises(InputError, match=words):
        read_results(tmp_path)
