"""One run to one record."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from pydantic_core import to_jsonable_python

from multibay.formats import limits
from multibay.formats.record import Record
from multibay.methods.contract import Options, Outcome, StopReason
from multibay.methods.registry import COMMON_OPTIONS, METHODS, Method, skip_reason
from multibay.placement.bays import place
from multibay.placement.feasibility import obstacle
from multibay.problem.checker import check
from multibay.problem.instance import Instance, whole_percent
from multibay.solving import machine
from multibay.solving.options import OPTION_FIELDS, checked_options, method_for
from multibay.solving.recording import Usage, result_fields
from multibay.solving.tracker import Tracker
from multibay.support.errors import InputError, Unsupported


@dataclass(frozen=True)
class Run:
    """A method with its checked options on one plant, and the steps that take it to a record."""

    plant: Instance
    method: str
    flexibility: int
    settings: dict[str, Any]
    entry: Method

    @classmethod
    def checked(cls, plant: Instance, method: Any, flexibility: int, seed: int, /, **options: Any) -> "Run":
        require_instance(plant)
        entry = method_for(method, options)
        name = method if isinstance(method, str) else entry.module
        settings = checked_options(name if name in METHODS else entry, {**options, "seed": seed})
        settings.setdefault("threads", machine.allowed_cores() if method == "auto" else 1)
        if "start" in settings and not (verdict := check(plant, settings["start"], flexibility)).valid:
            raise InputError(f"start: the layout is {verdict}")
        return cls(plant, name, whole_percent(flexibility), settings, entry)

    @cached_property
    def instance(self) -> Instance:
        return self.plant.with_flexibility(self.flexibility)

    @property
    def options(self) -> Options:
        known = OPTION_FIELDS if self.entry.built_in else COMMON_OPTIONS
        return Options(**{name: value for name, value in self.settings.items() if name in known})

    def refuse_unsupported(self) -> None:
        if reason := skip_reason(self.method, self.entry, self.instance):
            raise Unsupported(reason)

    def prepare(self) -> Outcome | None:
        """Do what must not be timed. Returns the outcome where there is nothing left to solve."""
        self.refuse_unsupported()
        if reason := obstacle(self.instance):
            return Outcome(StopReason.PROVED, infeasible=True, message=reason)
        if not self.entry.built_in and self.method != "command":
            place(Instance("tiny", 1, 1, 1, 1, 1, ("A",), (1,), ()), [[[0]]])  # it will want this kernel
        if not self.entry.isolated:
            self.prepare_method()
        return None

    def prepare_method(self) -> None:
        self.entry.prepare(self.instance, self.options, self.settings)

    def tracker(self, earlier: Record | None = None) -> Tracker:
        """Start the clock: at zero, or where the checkpoint of an earlier attempt left it."""
        tracker = Tracker(self.instance, self.options.time_limit)
        if earlier:
            for point in earlier.trace:
                tracker.adopt(point, earlier.layout)
            tracker.set_clock(earlier.seconds)
        tracker.offer(self.options.start)
        return tracker

    def execute(self, tracker: Tracker) -> Outcome:
        options = replace(self.options, start=tracker.layout)
        try:
            outcome = self.entry.solve(tracker.instance, options, tracker, self.settings)
            return outcome or Outcome(tracker.stop_reason() or StopReason.ITERATIONS)
        except KeyboardInterrupt:
            tracker.requested_stop = StopReason.INTERRUPTED
            return Outcome(StopReason.INTERRUPTED)
        except MemoryError:
            return Outcome(StopReason.MEMORY, message="The method could not get the memory that it asked for.")

    def record(self, tracker: Tracker, outcome: Outcome, usage: Usage | None = None, *, order: bool = True) -> Record:
        """`order` is stage 2, which a checkpoint does without."""
        options = self.options
        defaults = {name: value for name, value in self.entry.options.items() if value is not None}
        return Record(
            instance=self.plant.name,
            flexibility=self.flexibility,
            method=self.method,
            seed=options.seed,
            stop=options.stop,
            outside=not self.entry.built_in,
            options={
                k: _plain(v) for k, v in (defaults | self.settings).items() if k not in ("seed", "start", "write_model")
            },
            instance_hash=self.plant.digest,
            code_hash=self.entry.fingerprint,
            versions=machine.versions(options.solver),
            machine=machine.description(),
            plant=self.plant if len(self.plant.flows) <= limits.RECORDED_FLOWS else None,
            **result_fields(tracker, outcome, usage or Usage(tracker.elapsed), order),
        )


def require_instance(plant: object) -> None:
    if not isinstance(plant, Instance):
        raise InputError(f"solve takes an Instance, not {plant!r:.80}: call multibay.read(path) first.")


def _plain(value: Any) -> Any:
    """An option as JSON can hold it."""
    return to_jsonable_python(value, fallback=lambda other: getattr(other, "tolist", other.__repr__)())
