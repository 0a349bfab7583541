import json

import pytest

from multibay import InputError
from multibay.methods.registry import METHODS
from multibay.results.table import read_results
from tests.report.made_up import folder_of, run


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
    runs = read_results(folder_of(tmp_path, run(instance_hash="aaaaaaaa"), run(instance_hash="bbbbbbbb"))).runs
    assert list(runs.instance) == ["plant #aaaaaa", "plant #bbbbbb"]


@pytest.mark.parametrize(
    ("file", "content", "words"),
    [("notes.txt", "", "no records"), ("experiment.json", "[1]", "damaged"), ("runs/a.json", '{"format', "a.json")],
)
def test_a_folder_without_a_readable_record_is_refused(tmp_path, file, content, words):
    (folder_of(tmp_path) / file).write_text(content)
    with pytest.raises(InputError, match=words):
        read_results(tmp_path)
