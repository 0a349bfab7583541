import csv
from dataclasses import replace
from pathlib import Path

import pytest

import multibay
from multibay.datasets import catalogue
from multibay.results.best_known import TABLE, Known, read_best_known, write_best_known
from multibay.results.improving import improved
from tests.oracle import FOUR
from tests.public import DATA, needs_data
from tests.report.made_up import BEST, POOR, bare, folder_of, four

ROOT = Path(__file__).parents[2]
KEPT = read_best_known(ROOT / TABLE)


def recheck(instance):
    for known in (known for known in KEPT.values() if known.instance == instance.name):
        assert known.instance_hash == instance.digest
        if known.layout:
            assert multibay.check(instance, known.layout, known.flexibility).cost == pytest.approx(known.cost, rel=1e-9)


@pytest.mark.parametrize("path", sorted((ROOT / "instances").glob("*.yaml")), ids=lambda path: path.stem)
def test_each_committed_instance_has_layouts_that_cost_what_the_table_says(path):
    instance = multibay.read(path)
    assert all(KEPT[instance.name, flexibility].layout for flexibility in (0, 10, 20, 30))
    recheck(instance)


@needs_data
def test_the_layouts_of_public_instances_cost_what_the_table_says():
    for name in {known.instance for known in KEPT.values()} & set(catalogue.entries()):
        recheck(catalogue.load(name, DATA))


@needs_data
def test_the_published_values_are_all_kept_and_no_row_is_worse():
    with (DATA / "open.csv").open() as file:
        values = {
            (row["file"], row["rows"]): (
                float(row["best_known"]),
                "best-known",
                "/".join(["github.com", *row["url"].split("/")[3:5]]),
            )
            for row in csv.DictReader(file)
        }
    with (DATA / "published.csv").open() as file:
        values |= {
            (row["file"], row["rows"]): (float(row["cost"]), row["status"], row["source"])
            for row in csv.DictReader(file)
        }
    published = sorted(values.values())
    rows = [known for known in KEPT.values() if known.published_cost is not None]
    assert sorted((row.published_cost, row.published_status, row.published_source) for row in rows) == published
    assert all(row.cost <= row.published_cost + row.slack for row in rows)


def table_with(cost, status="best-known", flexibility=30, **fields):
    row = Known(
        instance="four",
        flexibility=flexibility,
        cost=cost,
        status=status,
        source="a paper",
        instance_hash=FOUR.digest,
        **fields,
    )
    return {("four", flexibility): row}


def test_a_better_layout_replaces_a_row_and_the_published_value_stays(tmp_path):
    results = folder_of(tmp_path / "results", four(POOR, 50), four(bound=8.5))
    table, changes = improved(table_with(9, published_cost=9), [results])
    write_best_known(table, tmp_path / "best.csv")
    known = read_best_known(tmp_path / "best.csv")["four", 30]
    assert (known.cost, known.status, known.layout, known.published_cost) == (8.5, "proven", BEST, 9)
    assert [str(change) for change in changes] == ["four at 30%: 8.5, proven (better than 9)"]
    assert improved(table, [results])[1] == []


def test_a_worse_layout_changes_nothing(tmp_path):
    assert improved(table_with(9), [folder_of(tmp_path, four(POOR, 50))])[1] == []


def test_a_rounded_optimum_takes_the_layout_that_meets_it(tmp_path):
    table, _ = improved(table_with(8.50004, "proven"), [folder_of(tmp_path, four())])
    assert (table["four", 30].cost, table["four", 30].status) == (8.5, "proven")


def test_a_bound_from_one_run_proves_the_layout_of_another(tmp_path):
    table, _ = improved({}, [folder_of(tmp_path, four(POOR, 50, bound=8.5), four())])
    assert (table["four", 30].status, table["four", 30].proof) == ("proven", "multibay exact")


def test_an_outside_method_adds_its_layout_but_no_proof_and_a_bare_cost_nothing(tmp_path):
    table, _ = improved({}, [folder_of(tmp_path, four(bound=8.5, outside=True, label="mine"), bare(1))])
    assert [(known.cost, known.status, known.source) for known in table.values()] == [(8.5, "best-known", "mine")]


@pytest.mark.parametrize(
    ("table", "records", "words"),
    [
        (table_with(9, "proven"), [four()], "contradicts the proven optimum 9"),
        (table_with(9, "proven", flexibility=40), [four()], "contradicts the proven optimum 9 at 40%"),
        (table_with(9), [four(POOR, 50, bound=10)], "contradicts the bound 10"),
        ({}, [four(), four(None, None, status="infeasible")], "no layout"),
        ({}, [four(cost=8)], "costs 8.5, not 8"),
        ({}, [four(instance_hash="0" * 64)], "instance_hash"),
        ({}, [four(flexibility=0)], "not valid"),
        (table_with(9), [four(plant=replace(FOUR, length=21.0))], "another name"),
    ],
)
def test_results_that_cannot_all_be_true_are_refused(tmp_path, table, records, words):
    with pytest.raises(multibay.InputError, match=words):
        improved(table, [folder_of(tmp_path, *records)])


def test_a_damaged_table_is_refused_with_its_line(tmp_path):
    write_best_known(table_with(9), path := tmp_path / "best.csv")
    path.write_text(path.read_text().replace("9.0", "nine"))
    with pytest.raises(multibay.InputError, match="line 2, cost"):
        read_best_known(path)
