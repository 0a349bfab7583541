"""One run to one record."""

import resource
import signal
from dataclasses import dataclass, replace
from typing import Any

from multibay.formats import limits
from multibay.formats.record import Record
from multibay.methods.contract import Options, Outcome, StopReason
from multibay.methods.registry import method_named, skip_reason
from multibay.placement.feasibility import obstacle
from multibay.problem.checker import check
from multibay.problem.instance import Instance, whole_percent
from multibay.solving import machine
from multibay.solving.options import OPTION_FIELDS, checked_options
from multibay.solving.recording import Usage, result_fields
from multibay.solving.signals import stop_on_signals
from multibay.solving.tracker import Tracker
from multibay.support.errors import InputError, Unsupported


def solve(instance: Instance, method: str = "auto", flexibility: int = 0, seed: int = 1, **options: Any) -> Record:
    """Lay out a plant in this process. Ctrl-C returns the best layout so far.

    Raises `InputError` for a wrong option, and its subclass `Unsupported` for a case that the method cannot express.
    """
    run = Run.checked(instance, method, flexibility, seed, **options)
    if settled := run.prepare():
        return run.record(run.tracker(), settled)
    tracker, cpu_before = run.tracker(), machine.cpu_seconds()

    def interrupt(reason: StopReason) -> None:
        if tracker.requested_stop:  # the second Ctrl-C does not wait for the method
            raise KeyboardInterrupt
        tracker.requested_stop = reason

    with stop_on_signals(interrupt, signal.SIGINT):
        outcome = run.execute(tracker)
    peak = machine.peak_memory(resource.getrusage(resource.RUSAGE_SELF))
    return run.record(tracker, outcome, Usage(tracker.elapsed, machine.cpu_seconds() - cpu_before, peak))


@dataclass(frozen=True)
class Run:
    """A method with its checked options on one plant, and the steps that take it to a record."""

    plant: Instance
    method: str
    flexibility: int
    settings: dict[str, Any]

    @classmethod
    def checked(cls, plant: Instance, method: str, flexibility: int, seed: int, **options: Any) -> "Run":
        if not isinstance(plant, Instance):
            raise InputError(f"solve takes an Instance, not {plant!r:.80}: call multibay.read(path) first.")
        settings = checked_options(method, {**options, "seed": seed})
        settings.setdefault("threads", machine.allowed_cores() if method == "auto" else 1)
        if "start" in settings and not (verdict := check(plant, settings["start"], flexibility)).valid:
            raise InputError(f"start: the layout is {verdict}")
        return cls(plant, method, whole_percent(flexibility), settings)

    @property
    def instance(self) -> Instance:
        return self.plant.with_flexibility(self.flexibility)

    @property
    def options(self) -> Options:
        return Options(**{name: value for name, value in self.settings.items() if name in OPTION_FIELDS})

    def prepare(self) -> Outcome | None:
        """Do what must not be timed. Returns the outcome where there is nothing left to solve."""
        method = method_named(self.method)
        if reason := skip_reason(self.method, method, self.instance):
            raise Unsupported(reason)
        if reason := obstacle(self.instance):
            return Outcome(StopReason.PROVED, infeasible=True, message=reason)
        method.prepare(self.instance, self.options, self.settings)
        return None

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
            outcome = method_named(self.method).solve(tracker.instance, options, tracker, self.settings)
            return outcome or Outcome(tracker.stop_reason() or StopReason.ITERATIONS)
        except KeyboardInterrupt:
            tracker.requested_stop = StopReason.INTERRUPTED
            return Outcome(StopReason.INTERRUPTED)
        except MemoryError:
            return Outcome(StopReason.MEMORY, message="The method could not get the memory that it asked for.")

    def record(self, tracker: Tracker, outcome: Outcome, usage: Usage | None = None, *, order: bool = True) -> Record:
        """`order` is stage 2, which a checkpoint does without."""
        options = self.options
        defaults = {name: value for name, value in method_named(self.method).options.items() if value is not None}
        return Record(
            instance=self.plant.name,
            flexibility=self.flexibility,
            method=self.method,
            seed=options.seed,
            stop=options.stop,
            options={k: v for k, v in (defaults | self.settings).items() if k not in ("seed", "start", "write_model")},
            instance_hash=self.plant.digest,
            code_hash=method_named(self.method).fingerprint,
            versions=machine.versions(options.solver),
            machine=machine.description(),
            plant=self.plant if len(self.plant.flows) <= limits.RECORDED_FLOWS else None,
            **result_fields(tracker, outcome, usage or Usage(tracker.elapsed), order),
        )
