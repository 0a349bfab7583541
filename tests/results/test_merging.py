import shutil

import pytest

from multibay import InputError
from multibay.experiment.folder import Folder
from multibay.results.best_known import Known, write_best_known
from multibay.results.merging import merge
from multibay.results.study import read_study
from tests.oracle import FOUR
from tests.report.made_up import BEST, POOR, folder_of, four, line, run


def merged(tmp_path, first, second):
    merge([folder_of(tmp_path / "a", *first), folder_of(tmp_path / "b", *second)], tmp_path / "out")
    return read_study(tmp_path / "out")


def mine(cost, code, **fields):
    return run("mine.py", cost, label="mine", outside=True, code_hash=code, **fields)


@pytest.mark.parametrize(
    ("first", "second", "series", "words"),
    [
        ([run(cost=10)], [run(cost=11, seed=2)], ["tabu", "tabu"], None),
        ([run(cost=10)], [run(cost=10, seconds=2)], ["tabu"], "Counted once: 1 run"),
        ([run(cost=10)], [run(cost=11)], ["tabu (a)", "tabu (b)"], "different results"),
        ([mine(10, "x")], [mine(10, "y", seed=2)], ["mine (a)", "mine (b)"], "different code"),
        ([run(machine={"cpu": "old"})], [run(seed=2, machine={"cpu": "new"})], ["tabu"] * 2, "differ (old and new)"),
        ([run()], [run("search", plant=line(length=99.0))], None, "differ in content: plant"),
        ([run()], [run("search"), run("search", instance="more", size=3)], None, "not all of them have more"),
    ],
)
def test_labels_repeats_and_warnings(tmp_path, first, second, series, words):
    study = merged(tmp_path, first, second)
    assert series is None or list(study.runs.series) == series
    assert words in study.warnings[0] if words else not study.warnings


def test_a_merged_folder_stands_alone(tmp_path):
    Folder(tmp_path / "a").save_plant(FOUR)
    known = Known(
        instance="four", flexibility=30, cost=8.5, status="proven", source="x", instance_hash=FOUR.digest, layout=BEST
    )
    write_best_known({("four", 30): known}, tmp_path / "a/best-known.csv")
    merged(tmp_path, [four(POOR, 50).model_copy(update={"plant": None})], [four(POOR, 50, method="tabu")])
    (tmp_path / "out").rename(tmp_path / "moved")
    for source in "ab":
        shutil.rmtree(tmp_path / source)
    runs = read_study(tmp_path / "moved").runs
    assert (list(runs.experiment), set(runs.best_known), runs.unchecked.any()) == (["b", "a"], {8.5}, False)


def test_a_merge_replaces_an_earlier_merge_and_nothing_else(tmp_path):
    merged(tmp_path, [run()], [run("search")])
    merge([tmp_path / "a"], tmp_path / "out")
    assert len(list((tmp_path / "out/runs").rglob("*.json"))) == 1
    for sources, out, words in (("a", "b", "other files"), ("ab", "a", "overlaps"), ("a", ".", "overlaps")):
        with pytest.raises(InputError, match=words):
            merge([tmp_path / source for source in sources], tmp_path / out)
