"""multibay run: the workflow, from any folder."""

import os
import sys
from contextlib import suppress
from pathlib import Path

import typer

from multibay.support.errors import InputError
from multibay.support.resources import bundled

_CONFIG_FLAGS = ("--configfile", "--configfiles")
_SETS_CORES = ("-c", "-j", "--cores", "--jobs", "--profile", "--workflow-profile", "--executor")


def run(context: typer.Context) -> None:
    """Run an experiment in this folder, and write its report under results/.

    Every argument goes to Snakemake: --cores 2, --dry-run, --configfile config/paper.yaml, --config cap=5m.
    Configs, profiles and instances that this folder lacks are taken from those that come with multibay.
    """
    if context.args and context.args[0].endswith((".yaml", ".yml")):
        raise InputError(f"{context.args[0]}: name a config with its flag: multibay run --configfile {context.args[0]}")
    arguments = _with_bundled_files(context.args)
    if not any(argument.startswith(_SETS_CORES) for argument in arguments):
        arguments = ["--cores", "all", *arguments]
    if not os.access(Path.cwd(), os.W_OK) and not any(a.startswith(("-d", "--directory")) for a in arguments):
        raise InputError(f"{Path.cwd()} cannot be written, so results/ cannot go there. Work in another folder.")
    _ensure_cache_home()
    snakemake = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(bundled("Snakefile"))]
    # Taking over this process lets signals reach Snakemake as they would without multibay.
    os.execv(sys.executable, [*snakemake, *arguments])


def _ensure_cache_home() -> None:
    """Snakemake does not start without a cache folder, and a container's home is often read-only."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser()
    with suppress(OSError):
        home.mkdir(parents=True, exist_ok=True)
    if not os.access(home, os.W_OK):
        from multibay.support.cache_folder import cache_folder

        os.environ["XDG_CACHE_HOME"] = str(cache_folder() or Path(".snakemake/cache").absolute())


def _with_bundled_files(arguments: list[str]) -> list[str]:
    """Also reads each config, because Snakemake would get to a broken one first, and answer with a traceback."""
    from multibay.formats.yaml_file import load_yaml

    resolved, flag = [], ""
    for argument in _split_at_equals(arguments):
        if argument.startswith("-"):
            flag = argument
        elif flag in (*_CONFIG_FLAGS, "--profile"):
            if not Path(argument).exists() and bundled(argument).exists():
                argument = str(bundled(argument))
            if flag in _CONFIG_FLAGS and not isinstance(load_yaml(Path(argument)), dict):
                raise InputError(f"{argument}: a config holds keys and values, at least `instances` and `methods`.")
        resolved.append(argument)
    return resolved


def _split_at_equals(arguments: list[str]) -> list[str]:
    prefixes = tuple(f"{flag}=" for flag in (*_CONFIG_FLAGS, "--profile"))
    return [part for each in arguments for part in (each.split("=", 1) if each.startswith(prefixes) else [each])]
