import csv
import json
import os
import shutil
import signal
from pathlib import Path

import psutil
import pytest

from multibay import solve
from tests.experiment.scripts import gone, wait_until
from tests.oracle import FOUR
from tests.public import DATA, needs_data

ODD_NAME = "공장 {x} 50%_a $x$ </script>'"


def test_an_experiment_from_config_to_report_and_what_a_change_solves(study):
    instances = ["four.yaml", {"generate": {"departments": 5}, "name": ODD_NAME}]
    tabu = {"method": "tabu", "stop": ["10n", "20n"]}
    others = [{"method": name, "instances": ["four"], "seeds": 1} for name in ("exact", "milp-bap")]
    study.configure(instances=instances, flexibility=30, seeds=[1], methods=[tabu, *others])
    study.run()
    results = study.folder / "results/study"
    assert all((results / name).stat().st_size for name in ("report.html", "summary.md", "summary.tex", "summary.csv"))
    rows = {(row["instance"], row["method"], row["stop"]): row for row in study.rows()}
    assert len(rows) == 6 and (ODD_NAME, "tabu", "20n") in rows
    assert (rows["four", "exact", ""]["status"], float(rows["four", "exact", ""]["cost"])) == ("optimal", 8.5)
    assert rows["four", "milp-bap", ""]["stop_reason"] == "skipped"
    in_workflow = next(r for r in study.records() if (r.instance, r.stop) == ("four", "20n"))
    assert in_workflow.layout == solve(FOUR, "tabu", 30, stop="20n").layout

    study.run("--report", "snakemake.html")
    assert "summary.csv" in (study.folder / "snakemake.html").read_text()

    study.folder = study.folder.rename(study.folder.with_name("moved"))
    shutil.rmtree(study.folder / ".snakemake")
    (study.folder / "four.yaml").touch()
    assert "Solving" not in study.run("--dry-run", "--cores", "1")

    before = {path: path.stat().st_mtime_ns for path in study.files()}
    study.configure(instances=instances, flexibility=30, seeds=[2], methods=[others[0], tabu | {"stop": "10n"}])
    study.run("--until", "summary")
    assert {path: path.stat().st_mtime_ns for path in before} == before
    assert len(study.files()) == len(before) + 2
    assert sorted((row["method"], row["seed"]) for row in study.rows()) == [("exact", "1"), *[("tabu", "2")] * 2]

    redone = study.run("--dry-run", "--forcerun", "html")
    assert "Drawing the figures" in redone and "Solving" not in redone


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL], ids=["ctrl-c", "kill-9"])
def test_the_same_command_finishes_an_experiment_that_was_cut_off(study, number):
    study.configure(instances=["instances/synthetic-40.yaml"], methods=[{"method": "search", "time_limit": 4}])
    snakemake = study.start("--until", "solve")
    wait_until(lambda: study.files("checkpoints"), seconds=300)
    processes = psutil.Process(snakemake.pid).children(recursive=True)
    # A terminal signals the whole group; `kill -9` hits Snakemake alone, and its jobs must notice.
    (os.killpg if number == signal.SIGINT else os.kill)(snakemake.pid, number)
    snakemake.communicate()
    assert wait_until(lambda: all(gone(process.pid) for process in processes))
    (checkpoint,) = study.records("checkpoints")
    assert not study.files()

    if number == signal.SIGKILL:
        study.run("--unlock")
    study.run("--until", "solve")
    (record,) = study.records()
    assert record.resumed and record.stop_reason == "time" and record.cost <= checkpoint.cost


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("instances: [four.yaml]\nmethods: [tabu]\nseed: 2", "study.yaml: unknown key 'seed'"),
        ("instances: [four.yaml", "study.yaml"),
        ("- four.yaml", "study.yaml: a config holds keys and values"),
    ],
)
def test_a_wrong_config_exits_2_with_one_message_before_any_job(study, text, message):
    (study.folder / "study.yaml").write_text(text)
    output = study.run(status=2)
    assert message in output.splitlines()[-1] and "Traceback" not in output
    assert not (study.folder / "results").exists()


@needs_data
def test_a_public_plant_from_data_dir_meets_its_proven_optimum(study):
    study.configure(instances=["vC10"], flexibility=10, methods=["exact"], data_dir=str(DATA))
    study.run("--until", "solve")
    with (DATA / "plants.csv").open() as file:
        known = next(row for row in csv.DictReader(file) if (row["name"], row["flexibility"]) == ("vC10", "10"))
    (record,) = study.records()
    assert (record.status, record.cost) == ("optimal", pytest.approx(float(known["cost"])))


def test_a_run_that_is_open_again_is_solved_though_the_report_is_done(study):
    study.configure(seeds=5, methods=[{"method": "tabu", "stop": "10n"}])
    study.run()
    failed, stale, deleted, terminated, _ = paths = study.files()
    for path, change in ((failed, {"status": "failed"}), (stale, {"code_hash": "other"})):
        path.write_text(json.dumps(json.loads(path.read_text()) | change))

    for redo, count in {"failed": 1, "stale": 1, "all": 5}.items():
        assert study.run("--dry-run", "--config", f"redo={redo}").count("Solving") == count
    checkpoint = Path(str(terminated).replace("/runs/", "/checkpoints/"))
    checkpoint.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(terminated, checkpoint)
    deleted.unlink()
    assert study.run("--dry-run").count("Solving") == 2
    before = {path: path.stat().st_mtime_ns for path in study.files()}
    study.run("--until", "summary", "--config", "redo=failed")
    assert [path for path in paths if path.stat().st_mtime_ns != before.get(path)] == [failed, deleted, terminated]
    assert [row["resumed"] for row in study.rows()].count("True") == 1
