"""Snakemake in this process, so that signals reach it as they would without multibay, with its output in a log."""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path
from typing import IO, Any

from snakemake import cli
from snakemake.exceptions import print_exception
from snakemake.logging import logger

from multibay.experiment.display import Display
from multibay.experiment.running import SHOW_FLAG
from multibay.support.resources import bundled

# Whoever gives one of these wants to see what Snakemake prints.
_SHOWING = {SHOW_FLAG, "--verbose", "--debug", "--debug-dag", "--printshellcmds", "-p", "-np", "--show-failed-logs"}
_LOCAL_EXECUTORS = (None, "local", "dryrun", "touch")
_CHATTER = re.compile(rb"^(Using .* for setting default|Assuming unrestricted|The results go to ).*\n", re.MULTILINE)
_LAST_LINES = 15


def launch(arguments: list[str]) -> int:
    """Returns the exit status."""
    shown = not _SHOWING.isdisjoint(arguments)
    arguments = ["--snakefile", str(bundled("Snakefile")), *(each for each in arguments if each != SHOW_FLAG)]
    if shown:
        return 0 if _snakemake(arguments, None) else 1
    output = _Diversion()
    display = Display(output.terminal, output.send_to)
    logger.addFilter(display.overhear)
    try:
        succeeded = _snakemake(arguments, display)
    finally:
        display.stop()
        held = output.end()
        if not display.executing:  # --help, --dag, --unlock or a wrong config: what it printed is the answer
            for stream, text in zip((sys.stdout, sys.stderr), held, strict=False):
                stream.buffer.write(_CHATTER.sub(b"", text))
                stream.flush()
    if display.executing:
        os.chdir(display.workdir)
        display.conclude(succeeded, b"".join(held).decode(errors="replace").splitlines()[-_LAST_LINES:])
    return 0 if succeeded else 1


def _snakemake(arguments: list[str], display: Display | None) -> bool:
    try:
        parser, settings = cli.parse_args(arguments)
        _choose_cores(settings, arguments)
        if display:
            display.settings = settings
        return cli.args_to_api(settings, parser)
    except Exception as error:
        print_exception(error)
        return False


def _choose_cores(settings: Any, arguments: list[str]) -> None:
    """All of this machine's, unless the jobs run elsewhere: there `all` would cut their threads to the login node's.

    Only the parsed settings tell which it is, since a profile or SNAKEMAKE_PROFILE may name the executor.
    """
    said = re.findall(r"(?:^| )(?:--cores[= ]|-c ?)(\w+)", " ".join(arguments))
    if settings.executor not in _LOCAL_EXECUTORS:
        if said[-1:] == ["all"]:
            settings.cores = None
    elif settings.cores is None and settings.jobs is None:
        settings.cores = cli.parse_cores("all")


class _Diversion:
    """Holds what is written to standard output and error, by this process and its jobs, until there is a log."""

    def __init__(self) -> None:
        self.terminal = os.fdopen(os.dup(2), "w", errors="backslashreplace")
        self._kept = (os.dup(1), self.terminal.fileno())
        self._files: list[IO[bytes]] = [tempfile.TemporaryFile("a+b") for _ in self._kept]  # noqa: SIM115
        _redirect(*(file.fileno() for file in self._files))

    def send_to(self, log: Path) -> None:
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_bytes(b"")
        target = log.open("a+b", buffering=0)
        _redirect(target.fileno(), target.fileno())
        for file in self._files:
            file.seek(0)
            shutil.copyfileobj(file, target)
        self._files = [target]

    def end(self) -> list[bytes]:
        _redirect(*self._kept)
        for file in self._files:
            file.seek(0)
        return [file.read() for file in self._files]


def _redirect(output: int, errors: int) -> None:
    for stream, number, target in ((sys.stdout, 1, output), (sys.stderr, 2, errors)):
        stream.flush()
        os.dup2(target, number)
