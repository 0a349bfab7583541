"""The computer under a run: what it allows, what the run used, and what a record says about it."""

import os
import platform
import re
import resource
import sys
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import psutil

from multibay.version import __version__

_LAST_SHARE = 0.04
_CONTAINER_MEMORY = Path("/sys/fs/cgroup/memory.max")


def allowed_cores() -> int:
    """The cores of this process's allocation, which may be fewer than the node's."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return int(min(cores, _from_slurm("SLURM_CPUS_PER_TASK")))


def allowed_memory() -> int:
    """Bytes: the least of the machine's memory, its container's and its Slurm allocation's."""
    memory = min(psutil.virtual_memory().total, _from_slurm("SLURM_MEM_PER_NODE") * 2**20)
    with suppress(OSError, ValueError):
        memory = min(memory, int(_CONTAINER_MEMORY.read_text()))
    return int(memory)


def about_to_run_out(own_bytes: int) -> bool:
    """Whether a run of this size should give way, before the system kills one of the runs that share the machine."""
    memory = psutil.virtual_memory()
    return memory.available < _LAST_SHARE * memory.total < own_bytes


def _from_slurm(variable: str) -> float:
    value = os.environ.get(variable, "")
    return (value.isdigit() and int(value)) or float("inf")


def cpu_seconds() -> float:
    """The CPU time of this process, and of the solver processes that it has waited for."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def peak_memory(usage: resource.struct_rusage) -> int:
    """Bytes. macOS counts them so, and Linux in kibibytes."""
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


@cache
def versions(solver: str | None) -> dict[str, str]:
    found = {"multibay": __version__, "python": platform.python_version()}
    packages = ["numba", "numpy"]
    if solver:
        from multibay.methods.milp.solvers import SOLVERS

        packages += ["pulp", SOLVERS[solver].package] if solver in SOLVERS else []
    for package in packages:
        with suppress(metadata.PackageNotFoundError):
            found[package] = metadata.version(package)
    return found


def description() -> dict[str, Any]:
    return {
        "host": platform.node(),
        "system": f"{platform.system()} {platform.release()} {platform.machine()}",
        "cpu": _processor(),
        "cores": allowed_cores(),
        "memory_gb": round(allowed_memory() / 1e9, 1),
    }


@cache
def _processor() -> str:
    with suppress(OSError):
        if model := re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE):
            return model[1]
    return platform.machine()
