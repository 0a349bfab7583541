"""What `multibay run` shows in place of Snakemake's output. It follows the experiment by Snakemake's log records."""

import logging
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TextIO

from multibay.experiment.forecast import work_ahead
from multibay.experiment.plan import Plan
from multibay.experiment.progress import Progress, write_line
from multibay.experiment.running import SHOW_FLAG
from multibay.experiment.status import experiment_status
from multibay.experiment.submission import forces_solving
from multibay.support.wording import counted, shortened

_MOST_STEPS, _MOST_ERRORS, _MOST_FAILED = 20, 6, 3
_STOPPING = ("Terminating processes on user request", "Will exit after finishing currently running jobs")
# Snakemake's other words for a job that failed, which has a line of its own.
_REPEATS = re.compile(
    r"At least one job did not complete|Exiting because a job|^Error in group|^CalledProcessError", re.M
)


class Display:
    def __init__(self, terminal: TextIO, send_output_to: Callable[[Path], None]) -> None:
        self._terminal, self._send_output_to = terminal, send_output_to
        self.settings: Any = None  # Snakemake's parsed arguments
        self.executing, self.workdir = False, Path.cwd()
        self._plan: Plan | None = None
        self._progress: Progress | None = None
        self._log: Path | None = None
        self._steps: list[str] = []
        self._errors, self._stopping = 0, False

    def overhear(self, record: logging.LogRecord) -> bool:
        """A filter of Snakemake's logger that lets everything pass. Snakemake would remove a handler."""
        news, text = vars(record), str(record.msg)
        event = str(news.get("event"))
        self._plan = news.get("plan", self._plan)
        if event == "workflow_started":
            self.executing, self.workdir = True, Path.cwd()  # where --directory has led
        elif "local_cores" in news:
            self._begin(text, news["local_cores"])
        elif event == "job_info" and news["rule_msg"]:
            self._step(news["rule_name"], news["rule_msg"])
        elif text.startswith(_STOPPING) and not self._stopping:
            self._stopping = True
            self._say("Stopping. The jobs that are running finish or save their best layouts first.")
        elif "shown" in news:
            self._say(text)
        elif record.levelno >= logging.ERROR and self.executing and not _REPEATS.search(text):
            self._error(_job_error(news) if event == "job_error" else text.strip())
        return True

    def stop(self) -> None:
        if self._progress:
            self._progress.stop()
            self._progress = None

    def conclude(self, succeeded: bool, last_lines: list[str]) -> None:
        assert self._plan
        if not succeeded:
            self._explain_failure(last_lines)
        elif self.settings.dryrun:
            more = len(self._steps) - _MOST_STEPS
            lines = [*self._steps[:_MOST_STEPS], *[f"and {counted(more, 'more step')}"] * (more > 0)]
            for line in (*lines, work_ahead(self._plan, forces_solving(self.settings))):
                write_line(sys.stdout, line)
        else:
            self._show_results(self._plan)

    def _begin(self, summary: str, local_cores: int | None) -> None:
        assert self._plan
        self._log = self._plan.folder.path / "logs/snakemake.log"
        self._send_output_to(self._log)
        if self.settings.quiet is None or (self.settings.quiet and "all" not in map(str, self.settings.quiet)):
            self._say(summary)
            self._progress = Progress(self._plan, local_cores, self._terminal)

    def _step(self, rule: str, message: str) -> None:
        if self.settings.dryrun:
            self._steps.append(message)
        elif self._progress:
            self._progress.enter(rule, message)

    def _say(self, text: str) -> None:
        if self._progress:
            self._progress.say(text)
        else:
            write_line(self._terminal, text)

    def _error(self, text: str) -> None:
        if not self._stopping:  # else every job that it stopped would be one
            self._errors += 1
            if self._errors <= _MOST_ERRORS:
                self._say(text)

    def _explain_failure(self, last_lines: list[str]) -> None:
        if not (self._errors or self._stopping):
            self._say("\n".join(last_lines))
        if self._errors > _MOST_ERRORS:
            self._say(f"and {counted(self._errors - _MOST_ERRORS, 'more error')}")
        if self._plan and self._log:
            self._say(f"{experiment_status(self._plan.folder.path)} The same command resumes the experiment.")
        if not self._stopping:
            self._say(f"Snakemake's output is in {self._log}." if self._log else f"{SHOW_FLAG} shows more.")

    def _show_results(self, plan: Plan) -> None:
        folder = plan.folder
        if not folder.manifest:
            return
        status = experiment_status(folder.path)
        self._say(str(status) if self._log else f"{status} Nothing was solved again.")
        for run_id, why in list(status.failed.items())[:_MOST_FAILED]:
            where = folder.log(run_id) if folder.log(run_id).exists() else folder.record(run_id)
            self._say(f"failed: {shortened(why, 200)} ({where})")
        with suppress(OSError):
            listed_at, report = Path(plan.manifest_stamp).stat().st_mtime, folder.path / "report.html"
            if report.stat().st_mtime >= listed_at:  # not after --until solve
                for line in _lines(folder.path / "logs/summary.log"):
                    if line.startswith("warning:"):
                        self._say(line)
                path = Path(self.settings.directory or "", report)
                for line in (*_lines(folder.path / "headline.txt"), f"The report: {path}"):
                    write_line(sys.stdout, line)


def _job_error(news: dict[str, Any]) -> str:
    log = Path(news["log"][0]) if news["log"] else None
    reason = (_lines(log)[-1:] if log else []) or [news["rule_msg"] or "it ended without a message."]
    text = shortened(reason[0].removeprefix("error: "), 600)
    return f"error in a {news['rule_name']} job: {text}{f' ({log})' if log else ''}"


def _lines(file: Path) -> list[str]:
    with suppress(OSError):
        return file.read_text(encoding="utf-8", errors="replace").strip().splitlines()
    return []
