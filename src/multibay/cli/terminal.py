"""Printing that survives any terminal or pipe, and the progress line of a long solve."""

import ctypes
import io
import json
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache
from typing import Any, TextIO

_QUIET_SECONDS = 0.5
_CLEAR_LINE = "\r\x1b[K"


def harden_streams() -> None:
    """Give a closed stream somewhere to go, and spell out the letters that a terminal cannot print."""
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), "r" if name == "stdin" else "w"))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


class _Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        remark(f"warning: {record.getMessage()}")


@cache
def show_warnings() -> None:
    """Print what the library logs."""
    logging.getLogger("multibay").addHandler(_Warnings(logging.WARNING))


def say(text: str) -> None:
    """Print a result."""
    _write(sys.stdout, text + "\n")


def say_json(content: dict[str, Any]) -> None:
    say(json.dumps(content))


def remark(text: str) -> None:
    """Print what is no part of the result."""
    _write(sys.stderr, text + "\n")


@cache
def announce_compilation() -> None:
    """Says it once, however often it is called."""
    clear = _CLEAR_LINE if _live_terminal() else ""
    remark(f"{clear}Compiling for this machine. That happens once, and may take a minute.")


def _live_terminal() -> bool:
    return sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def _write(stream: TextIO, text: str) -> None:
    try:
        stream.write(text)
        stream.flush()
    except BrokenPipeError:
        # The reader has left, as `head` does. That changes neither the files nor the exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def output_diverted() -> Iterator[None]:
    """Send to standard error whatever is printed meanwhile, by Python or by a solver's C library."""
    kept = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)


class Progress:
    """One line on standard error that rewrites itself. It shows on a terminal only, and not for a quick solve."""

    def __init__(self) -> None:
        self._shown = False

    def show(self, seconds: float, cost: float | None, bound: float | None) -> None:
        if seconds < _QUIET_SECONDS or not _live_terminal():
            return
        parts = [f"{seconds:.1f} s", "no layout yet" if cost is None else f"best cost {cost:,.7g}"]
        parts.append("no bound yet" if bound is None else f"bound {bound:,.7g}")
        if cost and bound is not None:
            parts.append(f"gap {max(0, cost - bound) / cost:.1%}")
        # A line that wraps cannot be rewritten.
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        _write(sys.stderr, _CLEAR_LINE + "   ".join([*parts, "Ctrl-C keeps the best"])[: columns - 1])
        self._shown = True

    def clear(self) -> None:
        if self._shown:
            _write(sys.stderr, _CLEAR_LINE)
