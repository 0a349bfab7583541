"""The record of one run, and its JSON file."""

import os
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, NonNegativeFloat, ValidationError

from multibay.formats.files import save
from multibay.formats.json_file import load_json
from multibay.formats.limits import FORMAT, refuse_later_format
from multibay.formats.saving import RuleCost, Saving
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.problem.replicas import SplitFlow
from multibay.problem.travel import TravelParts
from multibay.support.errors import InputError

Status = Literal["optimal", "feasible", "infeasible", "unknown", "failed"]


class Record(BaseModel):
    """One run, as the library returns it and its JSON file holds it. The manual's page on the library lists its fields.

    `cost` comes from the checker, and `bound` holds for every layout of the instance. `print(record)` sums it up.
    """

    model_config = ConfigDict(extra="allow", protected_namespaces=())

    format: int = FORMAT
    instance: str
    flexibility: int = Field(default=0, ge=0, le=99)
    method: str
    label: str | None = None  # the method's name in an experiment
    outside: bool = False  # the method is not multibay's own, so its bound and its proof are only its claims
    seed: int = 1
    stop: str | None = None  # tabu's stopping rule
    status: Status
    stop_reason: str
    message: str | None = None
    cost: NonNegativeFloat | None = None
    objective: NonNegativeFloat | None = None  # `cost` and the price of the moves; `bound` and `status` speak of it
    bound: float | None = None
    travel: TravelParts | None = None
    split: list[SplitFlow] = []
    model_objective: float | None = None
    within_bay_cost: float | None = None
    within_bay_method: Literal["exact", "local_search", "present"] | None = None
    seconds: NonNegativeFloat = 0.0
    seconds_to_best: NonNegativeFloat | None = None
    cpu_seconds: float | None = None
    peak_memory_mb: float | None = None
    iterations: int | None = None
    resumed: bool = False  # it resumed from the checkpoint of a job that was killed
    layout: Layout | None = None
    baseline: Saving | None = None
    rule_costs: list[RuleCost] = []
    options: dict[str, Any] = {}
    details: dict[str, Any] = {}
    trace: list[tuple[float, float | None, float | None]] = []  # seconds, cost, bound
    instance_hash: str | None = None
    code_hash: str | None = None
    versions: dict[str, str] = {}
    machine: dict[str, Any] = {}
    plant: Instance | None = None  # before flexibility, so that a record alone can be drawn and checked

    @property
    def gap(self) -> float | None:
        """The share of the cost that the bound leaves open."""
        if self.cost is None or self.bound is None:
            return None
        worth = self.cost if self.objective is None else self.objective
        return (worth - self.bound) / worth if worth else 0.0

    def __str__(self) -> str:
        head = f"{self.instance}, flexibility {self.flexibility}%, {self.method}"
        if self.cost is None:
            result = f"{self.status}, no layout"
        elif self.status == "optimal":
            result = f"cost {self.cost:.10g}, {'optimal by its own claim' if self.outside else 'proven optimal'}"
        elif self.bound is None:
            result = f"cost {self.cost:.10g}, not proven"
        else:
            bound = f"{'claimed bound' if self.outside else 'bound'} {self.bound:.10g}"
            result = f"cost {self.cost:.10g}, not proven: {bound}, gap {self.gap:.2%}"
        return f"{head}: {result} ({self.seconds:.3g} s, {self.stop_reason})" + (
            f"\n{self.message}" if self.message else ""
        )


def read_record(path: str | os.PathLike[str]) -> Record:
    """Read the record of a run.

    Args:
        path: A JSON file that `--out` or an experiment wrote.
    """
    path = Path(path)
    data = load_json(path)
    if not isinstance(data, dict) or not data.keys() & {"format", "status"}:
        raise InputError(f"{path} is no record. A record is the JSON file that `multibay solve --out` writes.")
    refuse_later_format(data.get("format", FORMAT), path)
    try:
        return Record.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(map(str, first["loc"]))
        raise InputError(f"{path}, key {key}: {first['msg'].rstrip('.')}. The record is damaged.") from None


def write_record(record: Record, path: str | os.PathLike[str]) -> None:
    save(Path(path), record.model_dump_json().encode() + b"\n")
