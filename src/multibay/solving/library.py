"""`multibay.solve`."""

from typing import Any

from multibay.formats.record import Record
from multibay.problem.instance import Instance
from multibay.solving.in_process import in_process
from multibay.solving.run import Run


def solve(instance: Instance, method: Any = "auto", flexibility: int = 0, seed: int = 1, **options: Any) -> Record:
    return in_process(Run.checked(instance, method, flexibility, seed, **options))
