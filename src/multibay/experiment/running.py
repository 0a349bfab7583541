"""Running an experiment, for the library and for `multibay run`."""

import json
import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from multibay.support.errors import InputError
from multibay.support.resources import bundled

SHOW_FLAG = "--show-snakemake"
_CONFIG_FLAGS = ("--configfile", "--configfiles")


class ExperimentError(RuntimeError):
    """An experiment was stopped, or one of its steps failed. A run that fails is no such case: it has a record."""


def run_experiment(
    config: str | os.PathLike[str] | None = None,
    cores: int | str = "all",
    *,
    profile: str | os.PathLike[str] | None = None,
    dry_run: bool = False,
    quiet: bool = False,
    arguments: Sequence[str] = (),
    **overrides: Any,
) -> Path:
    """Run an experiment in the working folder, as `multibay run` does, and return its results folder.

    Args:
        config: The config's file. By default, config/config.yaml.
        cores: How many of this machine's cores to use.
        profile: A Snakemake profile, such as profiles/slurm.
        dry_run: Only print what would be solved, and how long that can take.
        quiet: Show no progress.
        arguments: More arguments for Snakemake.
        overrides: Keys that replace the config's, such as `seeds=5` or `cap="2m"`.

    Raises:
        InputError: The config is wrong. No job has started.
        ExperimentError: The experiment did not finish. The same call resumes it.
    """
    from multibay.experiment.plan import Plan
    from multibay.experiment.typed import overrides_from

    files = [_own_or_bundled(os.fspath(config))] if config else []
    pairs = [
        f"{key}={'' if value is None else json.dumps(value, default=os.fspath)}" for key, value in overrides.items()
    ]
    folder = Plan(list(map(Path, files)), overrides_from(pairs)).folder.path
    profiles = [os.fspath(profile)] if profile else []
    flags = {"--cores": [str(cores)], "--configfile": files, "--config": pairs, "--profile": profiles}
    given = [part for flag, values in flags.items() if values for part in (flag, *values)]
    command, environment = workflow_command([*arguments, *given, *["--dry-run"] * dry_run, *["--quiet", "all"] * quiet])
    # In a process group of its own, it gets each Ctrl-C once, from here, whether a terminal or a notebook sent it.
    with subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, process_group=0) as workflow:
        try:
            workflow.wait()
        except KeyboardInterrupt:
            os.killpg(workflow.pid, signal.SIGINT)
            workflow.wait()
            raise
    if workflow.returncode:
        raise ExperimentError(f"the experiment did not finish. Its logs are in {folder / 'logs'}.")
    return folder


def workflow_command(arguments: list[str]) -> tuple[list[str], dict[str, str]]:
    """The command and the environment that run the workflow with these arguments of Snakemake's."""
    if not os.access(Path.cwd(), os.W_OK) and not any(a.startswith(("-d", "--directory")) for a in arguments):
        raise InputError(f"{Path.cwd()} cannot be written, so results/ cannot go there. Work in another folder.")
    environment = os.environ | _cache_home()
    if profile := environment.get("SNAKEMAKE_PROFILE"):
        environment["SNAKEMAKE_PROFILE"] = _own_or_bundled(profile)
    return [sys.executable, "-P", "-m", "multibay.experiment", "run", *_with_bundled_files(arguments)], environment


def _cache_home() -> dict[str, str]:
    """Snakemake does not start without a cache folder, and a container's home is often read-only."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser()
    with suppress(OSError):
        home.mkdir(parents=True, exist_ok=True)
    if os.access(home, os.W_OK):
        return {}
    from multibay.support.cache_folder import cache_folder

    return {"XDG_CACHE_HOME": str(cache_folder() or Path(".snakemake/cache").absolute())}


def _own_or_bundled(path: str) -> str:
    return str(bundled(path)) if not Path(path).exists() and bundled(path).exists() else path


def _with_bundled_files(arguments: list[str]) -> list[str]:
    """Also reads each config, because Snakemake would get to a broken one first, and answer with a traceback."""
    from multibay.formats.yaml_file import load_yaml

    resolved, flag = [], ""
    for argument in _split_at_equals(arguments):
        if argument.startswith("-"):
            flag = argument
        elif flag in (*_CONFIG_FLAGS, "--profile"):
            argument = _own_or_bundled(argument)
            if flag in _CONFIG_FLAGS and not isinstance(load_yaml(Path(argument)), dict):
                raise InputError(f"{argument}: a config holds keys and values, at least `instances` and `methods`.")
        resolved.append(argument)
    return resolved


def _split_at_equals(arguments: list[str]) -> list[str]:
    prefixes = tuple(f"{flag}=" for flag in (*_CONFIG_FLAGS, "--profile"))
    return [part for each in arguments for part in (each.split("=", 1) if each.startswith(prefixes) else [each])]
