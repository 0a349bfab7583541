"""An audited record as a row of the table of runs."""

import json
import sys
from functools import cache
from typing import Any

import numpy as np

from multibay.formats.record import Record
from multibay.methods.contract import StopReason
from multibay.methods.registry import METHODS
from multibay.results.audit import Audit, is_outside
from multibay.results.series import option_text

_COPIED = [
    *("instance", "flexibility", "method", "seed", "stop", "status", "stop_reason", "bound", "model_objective"),
    *("within_bay_cost", "seconds", "seconds_to_best", "cpu_seconds", "peak_memory_mb", "iterations", "resumed"),
    *("message", "instance_hash", "code_hash"),
]
LIMITS = ("solver", "threads", "time_limit", "memory_limit")
NUMBERS = [
    *("cost", "travel_cost", "bound", "model_objective", "within_bay_cost", "seconds", "seconds_to_best"),
    *("attempt_seconds", "cpu_seconds", "peak_memory_mb", "departments", "threads", "time_limit", "memory_limit"),
    *("stop_factor", "iteration_limit", "iterations"),
]


def row_of(audit: Audit) -> dict[str, Any]:
    """`cost` is what methods minimise, so it includes any price of moves. `travel_cost` does not."""
    record = audit.record
    outside = is_outside(record)
    placed = sum(len(bay.departments) for bay in record.layout.bays) if record.layout else None
    options_key, options, texts, tuned = _options(None if outside else record.method, json.dumps(record.options))
    return {
        **{field: getattr(record, field) for field in _COPIED},
        **{option: options.get(option) for option in LIMITS},
        "cost": record.objective,
        "travel_cost": record.cost,
        "label": record.label or record.method,
        "departments": record.plant.size if record.plant else placed,
        "noise": audit.noise,
        "options": options,
        "option_texts": texts,
        "options_key": options_key,
        "tuned": tuned,
        "iteration_limit": options.get("iterations"),
        "stop_factor": None if outside else record.stop and record.stop.removesuffix("n"),
        "attempt_seconds": _attempt_seconds(record),
        "skipped": record.stop_reason == StopReason.SKIPPED,
        "outside": outside,
        "unchecked": audit.unchecked,
        "fault": " ".join(audit.faults),
        "stale": bool(not outside and record.code_hash and not METHODS[record.method].is_current(record.code_hash)),
        "machine": sys.intern(", ".join(f"{key} {value}" for key, value in record.machine.items())),
        "processor": sys.intern(str(record.machine.get("cpu", ""))),
        "versions": sys.intern(", ".join(f"{package} {version}" for package, version in record.versions.items())),
    }


def trace_of(record: Record) -> np.ndarray:
    """The trace, with the final cost and bound in it even if the record kept no history."""
    found = record.seconds if record.seconds_to_best is None else record.seconds_to_best
    points = [*record.trace, (found, record.objective, None), (record.seconds, record.objective, record.bound)]
    trace = np.array(sorted(points, key=lambda point: point[0]), dtype=float)
    trace[:, 1], trace[:, 2] = np.fmin.accumulate(trace[:, 1]), np.fmax.accumulate(trace[:, 2])
    return trace


@cache
def _options(built_in: str | None, stored: str) -> tuple[str, dict[str, Any], dict[str, str], bool]:
    """A key, the values, their texts, and whether any differs from a built-in method's default.

    A record that is older than an option ran with its default. The stopping rule has a column of its own.
    """
    defaults = METHODS[built_in].options if built_in else {}
    given = {"threads": 1} | defaults | json.loads(stored)
    if built_in:
        options = {name: value for name, value in given.items() if value is not None and name != "stop"}
    else:
        options = {"option_stop" if name == "stop" else name: value for name, value in given.items()}
    texts = {name: option_text(name, value) for name, value in options.items()}
    tuned = any(texts[name] != option_text(name, defaults[name]) for name in texts.keys() & defaults.keys())
    return json.dumps(texts, sort_keys=True), options, texts, tuned


def _attempt_seconds(record: Record) -> float | None:
    """The wall time that `cpu_seconds` speaks of. A resumed run's clock includes its earlier attempts."""
    if not record.resumed:
        return record.seconds
    began = record.details.get("resumed_at")
    return record.seconds - began if isinstance(began, int | float) else None
