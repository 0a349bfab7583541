"""What keeps a stranger's process from filling the disk, or from leaving others behind."""

import ctypes
import os
import threading
from contextlib import suppress

import psutil

_HEAD_BYTES, _TAIL_BYTES = 1_000_000, 64_000
_MARK = "MULTIBAY_RUN"
_PR_SET_CHILD_SUBREAPER = 36


class CappedLog:
    """A pipe to standard error that passes on the beginning and the end of all that is written to `inlet`."""

    def __init__(self) -> None:
        self._outlet, self.inlet = os.pipe()
        self._tail, self._total = b"", 0
        self._thread = threading.Thread(target=self._drain, daemon=True)

    def start(self) -> None:
        """Call it in the parent, after the fork."""
        os.close(self.inlet)
        self._thread.start()

    def close(self) -> None:
        self._thread.join(timeout=1)
        if (left_out := self._total - _HEAD_BYTES - len(self._tail)) > 0:
            _log(f"\n[{left_out:,} bytes of the method's output are left out here]\n".encode())
        _log(self._tail)

    def _drain(self) -> None:
        while chunk := os.read(self._outlet, 1 << 16):
            room = max(0, _HEAD_BYTES - self._total)
            _log(chunk[:room])
            self._tail = (self._tail + chunk[room:])[-_TAIL_BYTES:]
            self._total += len(chunk)
        os.close(self._outlet)


def _log(content: bytes) -> None:
    with suppress(OSError):
        while content:
            content = content[os.write(2, content) :]


def claim_descendants(mark: str) -> None:
    """In the solving process: adopt the orphans among its descendants, and mark the programs that it starts."""
    os.environ[_MARK] = mark
    with suppress(AttributeError):  # Linux only
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def marked(mark: str) -> list[psutil.Process]:
    """The programs that a solving process started, even if it died and they left its group."""
    found = []
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if process.environ().get(_MARK) == mark:
                found.append(process)
    return found
