"""Ctrl-C and SIGTERM as requests to stop, which leave a run the time to save what it has."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from multibay.methods.contract import StopReason

_REASONS = {
    signal.SIGINT: StopReason.INTERRUPTED,
    signal.SIGHUP: StopReason.INTERRUPTED,
    signal.SIGTERM: StopReason.TERMINATED,
}


@contextmanager
def stop_on_signals(request_stop: Callable[[StopReason], None], *numbers: signal.Signals) -> Iterator[None]:
    """Call `request_stop` for these signals, or for all that ask a process to end. Only the main thread can listen."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    # nohup ignores hang-ups on purpose.
    wanted = [n for n in numbers or _REASONS if n != signal.SIGHUP or signal.getsignal(n) != signal.SIG_IGN]
    previous = {n: signal.signal(n, lambda number, _: request_stop(_REASONS[signal.Signals(number)])) for n in wanted}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
