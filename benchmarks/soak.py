"""A long run of milp-paper at 21 departments through the workflow, with kill -9 and a restart halfway.

    python benchmarks/soak.py --cap 1h

It prints a line a sample and a line a check, and exits with 1 if a check fails.
"""

import argparse
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from multibay import check, read_record
from multibay.formats.record import Record
from multibay.solving.supervisor import grace_after
from multibay.support.quantities import parse_duration

CONFIG = """name: soak
instances: [instances/synthetic-21.yaml]
flexibility: 10
methods: [{method: milp-paper, time_limit: 24h}]
"""
SAMPLES = 24
HEARTBEAT_SECONDS = 60  # what kill -9 may leave uncounted
MOST_TRACE_POINTS, MOST_FILE_BYTES, MOST_GROWTH_MB = 200, 100_000, 30


@dataclass
class Sample:
    attempt: int
    checkpoint: Record
    checkpoint_bytes: int
    log_bytes: int
    watcher_mb: float  # Snakemake and the job
    solver_mb: float  # which grows with the solver's search tree

    def __str__(self) -> str:
        run = self.checkpoint
        return (
            f"attempt {self.attempt}  clock {run.seconds:7.1f} s  cost {run.cost}  bound {run.bound}  "
            f"trace {len(run.trace)}  checkpoint {self.checkpoint_bytes} B  logs {self.log_bytes} B  "
            f"workflow {self.watcher_mb:.0f} MB  solver {self.solver_mb:.0f} MB"
        )


class Soak:
    def __init__(self, folder: Path, cap: float) -> None:
        self.folder, self.results, self.cap = folder, folder / "results/soak", cap
        self.samples: list[Sample] = []
        self.wall_seconds = 0.0  # during which a solving process lived
        self.cpu_seconds: dict[int, float] = {}
        (folder / "soak.yaml").write_text(CONFIG)

    def start(self, *arguments: str) -> psutil.Popen:
        command = [sys.executable, "-m", "multibay", "run", *arguments, "--cores", "1", "--configfile", "soak.yaml"]
        with (self.folder / "output.txt").open("a") as output:
            pipes = {"stdout": output, "stderr": subprocess.STDOUT}
            return psutil.Popen([*command, "--config", f"cap={self.cap}"], cwd=self.folder, **pipes)

    def follow(self, workflow: psutil.Popen, attempt: int, seconds: float) -> None:
        """Until the solver has run this long, or the workflow has ended."""
        solved, next_sample, before = 0.0, 0.0, time.monotonic()
        while workflow.poll() is None and solved < seconds:
            time.sleep(0.5)
            step, before = time.monotonic() - before, time.monotonic()
            with suppress(psutil.Error, OSError, ValueError):  # a process or the checkpoint went meanwhile
                if solver := _solver(workflow):
                    solved += step
                    self.cpu_seconds[attempt] = sum(solver.cpu_times()[:2])
                    if solved >= next_sample:
                        self.sample(attempt, workflow, solver)
                        next_sample = solved + self.cap / SAMPLES
        self.wall_seconds += solved

    def sample(self, attempt: int, workflow: psutil.Process, solver: psutil.Process) -> None:
        (file,) = self.results.glob("checkpoints/*/*/*.json")
        logs = sum(log.stat().st_size for log in self.results.glob("logs/**/*.log"))
        watchers, own = (sum(p.memory_info().rss for p in ps) / 1e6 for ps in ((workflow, solver.parent()), (solver,)))
        self.samples.append(Sample(attempt, read_record(file), file.stat().st_size, logs, watchers, own))
        print(self.samples[-1], flush=True)

    def run(self) -> dict[str, bool]:
        workflow = self.start()
        self.follow(workflow, 1, self.cap / 2)
        killed = [workflow, *workflow.children(recursive=True)]
        for process in killed:
            with suppress(psutil.NoSuchProcess):
                process.send_signal(signal.SIGKILL)
        workflow.wait()
        (at_kill,) = map(read_record, self.results.glob("checkpoints/*/*/*.json"))
        print(f"kill -9 at {self.wall_seconds:.1f} s; the checkpoint: {at_kill}", flush=True)
        self.start("--unlock").wait()
        workflow = self.start()
        self.follow(workflow, 2, 2 * self.cap)
        status = workflow.wait()
        (record,) = map(read_record, self.results.glob("runs/*/*/*.json"))
        print(f"the record: {record}")
        print(f"solving took {self.wall_seconds:.0f} s of wall time and {sum(self.cpu_seconds.values()):.0f} s of CPU")
        reported = status == 0 and (self.results / "report.html").exists()
        return {"the workflow ends with a report": reported} | self.checks(at_kill, record)

    def checks(self, at_kill: Record, record: Record) -> dict[str, bool]:
        history = [*(sample.checkpoint for sample in self.samples), at_kill, record]
        history.sort(key=lambda each: each.seconds)
        costs = [each.cost or float("inf") for each in history]
        bounds = [each.bound or 0.0 for each in history]
        late = grace_after(self.cap)
        attempts = [[sample for sample in self.samples if sample.attempt == number] for number in (1, 2)]
        valid = bool(record.plant and record.layout) and check(record.plant, record.layout, 10).cost == record.cost
        return {
            "the run resumes and stops at its limit": record.resumed and record.stop_reason == "time",
            "there was an incumbent and a bound to lose": None not in (at_kill.cost, at_kill.bound),
            "no incumbent is lost": valid and costs == sorted(costs, reverse=True),
            "no bound is lost": bounds == sorted(bounds),
            "the record's time is the cap": abs(record.seconds - self.cap) <= late,
            "both attempts add up to the cap": -late <= self.wall_seconds - self.cap <= HEARTBEAT_SECONDS + late,
            "the trace is bounded": all(len(each.trace) <= MOST_TRACE_POINTS for each in history),
            "the checkpoint is bounded": all(sample.checkpoint_bytes <= MOST_FILE_BYTES for sample in self.samples),
            "the logs are bounded": all(sample.log_bytes <= MOST_FILE_BYTES for sample in self.samples),
            "the workflow's memory is flat": all(
                each and each[-1].watcher_mb - each[0].watcher_mb <= MOST_GROWTH_MB for each in attempts
            ),
        }


def _solver(workflow: psutil.Process) -> psutil.Process | None:
    """The process that the job forked."""
    family = workflow.children(recursive=True)
    return next((p for p in family if "solve" in p.cmdline() and p.cmdline() == p.parent().cmdline()), None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--cap", type=parse_duration, default="1h")
    parser.add_argument("--folder", type=Path, help="an empty folder to work in; by default a new temporary one")
    arguments = parser.parse_args()
    folder = arguments.folder or Path(tempfile.mkdtemp(prefix="soak-"))
    folder.mkdir(parents=True, exist_ok=True)
    print(f"working in {folder}", flush=True)
    checks = Soak(folder, arguments.cap).run()
    for name, passed in checks.items():
        print(f"{'ok    ' if passed else 'FAILED'} {name}")
    print(f"verdict: {'passed' if all(checks.values()) else 'FAILED'}")
    sys.exit(not all(checks.values()))


if __name__ == "__main__":
    main()
