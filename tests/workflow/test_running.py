"""What a user of `multibay run`, `multibay status` and `run_experiment` sees."""

import os
import pty
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from multibay import InputError
from multibay.datasets.catalogue import entries
from multibay.experiment.running import run_experiment
from tests.experiment.scripts import wait_until, write_mine

FINISHED = Path(__file__).parents[1] / "fixtures/finished-by-release-1"


def multibay(folder, *arguments):
    command = [sys.executable, "-m", "multibay", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def test_a_study_of_outside_methods_prints_little_and_its_folder_stands_alone(study, tmp_path):
    write_mine(study.folder)
    study.write("broken.py", "def solve(instance, options, monitor):\n    print('so far')\n    return 1 / 0\n")
    study.write("theirs.csv", "instance,flexibility,seed,seconds,cost\nfour,30,1,2,9\n")
    methods = [{"method": "mine.py", "options": {"rounds": [1, 2]}}, "broken.py", {"results": "theirs.csv"}]
    study.configure(flexibility=30, methods=methods)
    lines = study.run("--cores", "2", "--config", "name=3.10").splitlines()

    results = study.folder / "results/3.10"
    headline = (results / "headline.txt").read_text().splitlines()
    assert lines[-len(headline) - 1 :] == [*headline, "The report: results/3.10/report.html"]
    assert len(lines) <= 12 + len(headline) and "results/3.10: 4 of 4 runs done (1 failed)" in "".join(lines)
    (failure,) = (line for line in lines if line.startswith("failed: ZeroDivisionError"))
    log = (study.folder / failure.rpartition("(")[2].rstrip(")")).read_text()
    assert "so far" in log and "return 1 / 0" in log
    assert "Finished jobid" in (results / "logs/snakemake.log").read_text()

    moved = results.rename(tmp_path / "published")
    shutil.rmtree(study.folder)
    table = (moved / "runs.csv").read_text()
    (moved / "runs.csv").unlink()
    subprocess.run([sys.executable, "-m", "multibay.report", "summary", moved], cwd=tmp_path, check=True)
    assert (moved / "runs.csv").read_text() == table and "theirs" in table


def test_a_terminal_gets_a_bar_and_status_follows_from_another(study):
    write_mine(study.folder)
    study.configure(
        flexibility=30, seeds=2, methods=[{"method": "mine.py", "time_limit": "1h", "options": {"wait": True}}]
    )
    screen, terminal = pty.openpty()
    os.set_blocking(screen, False)
    workflow = study.start("--cores", "1", stderr=terminal, env=os.environ | {"TERM": "xterm", "COLUMNS": "100"})
    shown = bytearray()

    def shows(text):
        with suppress(BlockingIOError):
            shown.extend(os.read(screen, 65536))
        return text in shown

    try:
        wait_until(lambda: shows(b"up to 2 h left") and study.files("checkpoints"), seconds=600)
        status = multibay(study.folder, "status")
    finally:
        os.killpg(workflow.pid, signal.SIGINT)
    wait_until(lambda: shows(b"The same command resumes"))
    assert workflow.wait() == 1 and b"0/2" in shown and b"error" not in shown
    assert status.splitlines()[0] == "results/study: 0 of 2 runs done, 1 running, 1 left."
    assert status.splitlines()[-1].split() == ["four", "30%", "8.5", "mine", "no"]
    assert "0 running, 2 left" in multibay(study.folder, "status", "results/study")


def test_a_step_that_fails_is_named_with_its_reason(study):
    study.configure(instances=["vC10"], methods=["exact"], data_dir="data")
    (damaged,) = (study.folder / "data" / file.path for file in entries()["vC10"].files)
    damaged.parent.mkdir(parents=True)
    damaged.write_text("cut short")
    output = study.run("--omit-from", "compile", status=1)
    assert "error in a download job" in output and "is not the file that the catalogue lists" in output
    assert len(output.splitlines()) <= 6 and "results/study/logs/snakemake.log" in output


def test_the_library_runs_an_experiment_and_returns_its_folder(study, monkeypatch, capfd):
    monkeypatch.chdir(study.folder)
    study.configure(methods=[{"method": "search", "time_limit": 0.1, "threads": 2}])
    with pytest.raises(InputError, match="seeds: write a whole number"):
        run_experiment("study.yaml", seeds=0)
    folder = run_experiment("study.yaml", cores=1, name="2024_01", seeds=[7], arguments=["--until", "solve"])
    assert folder == Path("results/2024_01") and len(list(folder.glob("runs/four/search/flex0-seed7.*"))) == 1
    assert "warning: search asks for more threads than --cores allows, and gets 1" in capfd.readouterr().err


def test_a_folder_that_release_1_finished_stays_finished(tmp_path):
    """Release 1 wrote the fixture. Only the names of the host and the system in its records were replaced."""
    folder = shutil.copytree(FINISHED, tmp_path / "upgraded")
    records = {path: path.read_bytes() for path in folder.rglob("runs/**/*.json")}
    assert len(records) == 10 and "10 of 10 runs done" in multibay(folder, "status")
    assert "kept: 0 of 10 runs are new." in multibay(
        folder, "run", "--configfile", "kept.yaml", "-n", "--show-snakemake"
    )
    multibay(folder, "run", "--configfile", "kept.yaml", "--until", "summary")
    assert {path: path.read_bytes() for path in folder.rglob("runs/**/*.json")} == records
    assert not (folder / "results/kept/logs/plant").exists()
    assert len((folder / "results/kept/runs.csv").read_text().splitlines()) == 11
