"""The workflow, and the steps that its rules call.

python -m multibay.experiment run ARGUMENT...
python -m multibay.experiment compile JOB...
python -m multibay.experiment fetch FILE TARGET [DATA_DIR]
python -m multibay.experiment solve FOLDER JOB THREADS STAMP
"""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from multibay.support.errors import InputError

_INTERRUPTED = 130


def run(*arguments: str) -> None:
    from multibay.experiment.launch import launch

    sys.exit(launch(list(arguments)))


def compile_kernels(*jobs: str) -> None:
    """Fill numba's cache once, or every job would compile the same kernels side by side."""
    from multibay.datasets.generator import generate
    from multibay.experiment.job import Job
    from multibay.placement.bays import place
    from multibay.placement.ordering import MOST_EXACT, order_bays
    from multibay.problem.layout import Bay, Layout
    from multibay.solving.run import Run

    for job in map(Job.from_json, jobs):
        with suppress(Exception):  # a method's own jobs will record what is wrong with it, and the others must run
            plant = generate(**job.source.recipe) if job.source.recipe else job.source.load()
            Run.checked(plant, job.method, job.flexibility, 1, **job.options).prepare()
    place(generate(2, bays=1, sides=1), [[[0, 1]]])
    for size in (2, MOST_EXACT + 1):
        plant = generate(size, bays=1, sides=1)
        order_bays(plant, Layout((Bay(1, 0.0, plant.length, plant.departments),)))


def fetch(file: str, target: str, data_dir: str = "") -> None:
    from multibay.datasets import catalogue

    catalogue.fetch(file, Path(target), Path(data_dir) if data_dir else None)


def solve(folder: str, job: str, threads: str, stamp: str) -> None:
    from multibay.solving.startup import load_numba_quickly

    load_numba_quickly()
    from multibay.experiment.folder import Folder
    from multibay.experiment.job import Job
    from multibay.experiment.worker import Worker

    if not Worker(Job.from_json(job), Folder(Path(folder)), int(threads)).work():
        sys.exit(_INTERRUPTED)
    # Snakemake passes over a newer input whose content is the same as before.
    Path(stamp).write_text(f"{time.time()}\n")


def main(step: str, *arguments: str) -> None:
    steps: dict[str, Callable[..., None]] = {"run": run, "compile": compile_kernels, "fetch": fetch, "solve": solve}
    try:
        steps[step](*arguments)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


if __name__ == "__main__":
    main(*sys.argv[1:])
