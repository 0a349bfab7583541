"""What stands between an outside method and the record: its offers and its outcome, made plain and honest."""

import json
import sys
import traceback
from collections.abc import Callable
from dataclasses import replace
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from multibay.methods.contract import Monitor, Outcome, StopReason
from multibay.methods.relay import Relay
from multibay.problem.checker import violations
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout
from multibay.support.errors import Unsupported

_LONGEST_MESSAGE, _LONGEST_DETAILS = 1000, 100_000
_PACKAGE = str(Path(__file__).parents[2])
# Only the monitor can know these.
_NOT_ITS_TO_SAY = {StopReason.PROVED, StopReason.INTERRUPTED, StopReason.TERMINATED}


class Overrun(BaseException):
    """Raised inside a function that runs past its time. It is no `Exception`, which the function might catch."""


class Guard(Relay):
    """Copies each layout, times it by its arrival, and keeps count of those that break a rule."""

    def __init__(self, instance: Instance, monitor: Monitor) -> None:
        super().__init__(monitor)
        self._instance = instance
        self.rejected, self.first_fault = 0, ""

    def offer(self, layout: Layout | None, found_at: float | None = None) -> bool:
        if layout is None:
            return False
        if not isinstance(layout, Layout):
            raise TypeError(f"monitor.offer takes a Layout, as multibay.place returns it, not {layout!r:.80}")
        plain = Layout(tuple(map(_plain_bay, layout.bays)))
        if super().offer(plain):
            return True
        if broken := next(violations(self._instance, plain), None):
            self.reject(broken.message)
        return False

    def reject(self, fault: str) -> None:
        self.rejected, self.first_fault = self.rejected + 1, self.first_fault or _encodable(fault[:_LONGEST_MESSAGE])

    def prove(self, bound: float) -> None:
        super().prove(float(bound))


def _plain_bay(bay: Bay) -> Bay:
    side = int(bay.side) if bay.side in (1, 2) else 0
    return Bay(side, float(bay.start), float(bay.width), tuple(map(str, bay.departments)))


def guarded(instance: Instance, monitor: Monitor, solve: Callable[[Guard], Any]) -> Outcome:
    """Run an outside method to an outcome that a record can hold, whatever it returns or raises."""
    guard = Guard(instance, monitor)
    try:
        outcome = _honest(solve(guard), guard)
    except (Unsupported, MemoryError, KeyboardInterrupt, Overrun):
        raise
    except BaseException as error:
        outcome = crashed(error)
    if not guard.rejected:
        return outcome
    fault = f"{guard.rejected:,} of the layouts that it offered were not valid. In the first, {guard.first_fault}"
    details = outcome.details | {"invalid_layouts": guard.rejected, "first_invalid": guard.first_fault}
    return replace(outcome, message=outcome.message or fault, details=details)


def crashed(error: BaseException) -> Outcome:
    """The user's part of the traceback goes to the log and the record, and its last line is the message."""
    frames = error.__traceback__
    while frames and frames.tb_next and frames.tb_frame.f_code.co_filename.startswith((_PACKAGE, "<frozen")):
        frames = frames.tb_next
    text = _encodable("".join(traceback.format_exception(type(error), error, frames))[-_LONGEST_DETAILS:])
    print(text, end="", file=sys.stderr, flush=True)
    message = f"{type(error).__name__}: {' '.join(str(error).split())}".removesuffix(": ")
    return Outcome(StopReason.CRASHED, message=_encodable(message[:_LONGEST_MESSAGE]), details={"traceback": text})


def _honest(returned: Any, guard: Guard) -> Outcome:
    if isinstance(returned, Layout):
        guard.offer(returned)
    elif not isinstance(returned, Outcome | None):
        raise TypeError(f"a method returns None or an Outcome, not {returned!r:.80}. Pass layouts to monitor.offer")
    true_reason = guard.stop_reason() or StopReason.ITERATIONS
    if not isinstance(returned, Outcome):
        return Outcome(true_reason)
    reason, infeasible = StopReason(returned.stop_reason), bool(returned.infeasible)
    believed = reason not in _NOT_ITS_TO_SAY or (infeasible and reason is StopReason.PROVED)
    value = returned.model_objective
    return Outcome(
        reason if believed else true_reason,
        infeasible,
        None if returned.message is None else _encodable(str(returned.message)[:_LONGEST_MESSAGE]),
        int(returned.iterations) if isinstance(returned.iterations, Integral) else None,
        float(value) if isinstance(value, Real) else None,
        _plain_details(returned.details),
    )


def _plain_details(details: Any) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        return getattr(value, "tolist", value.__repr__)()

    text = json.dumps(dict(details), skipkeys=True, ensure_ascii=False, default=plain)
    if len(text) > _LONGEST_DETAILS:
        return {"left_out": "The details were too long to keep."}
    return json.loads(text.encode(errors="replace"))


def _encodable(text: str) -> str:
    """A file name in another encoding leaves characters that no record can hold."""
    return text.encode(errors="backslashreplace").decode()
