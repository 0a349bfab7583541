"""Solving, as the library offers it."""

import logging
import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from multibay.formats.layout import read_baseline
from multibay.formats.record import Record
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.solving.in_process import in_process
from multibay.solving.planning import Question
from multibay.solving.run import Run as Run
from multibay.solving.run import require_instance

_log = logging.getLogger(__name__)


def solve(
    instance: Instance,
    method: str | os.PathLike[str] | Callable[..., Any] | Sequence[str] = "auto",
    flexibility: int = 0,
    seed: int = 1,
    *,
    baseline: Layout | str | os.PathLike[str] | None = None,
    max_moves: int | None = None,
    move_cost: float | None = None,
    rule_costs: bool = False,
    **options: Any,
) -> Record:
    """Lay out a plant. Ctrl-C returns the best layout so far.

    A built-in method or a function runs in your process; a file, an entry point or a command in one of its own.

    Args:
        instance: The plant.
        method: A built-in method's or an entry point's name, `FILE.py`, `FILE.py:function`, a function, or a command
            as a list of arguments.
        flexibility: The whole percent by which bays may be narrower or wider than the plant says.
        seed: The seed of the random choices.
        baseline: The present layout, or its file. The record's `baseline` then holds the saving and the moves.
        max_moves: The most departments that may move from the baseline.
        move_cost: The price of a move, for each department that has none of its own. It adds to `objective`.
        rule_costs: Solve again without each rule, and put what that saves into the record's `rule_costs`.
        **options: `time_limit` (seconds, or text such as `"10m"`), `memory_limit` (bytes, or text such as `"8GB"`),
            `threads`, `start` (a valid layout, than which the answer is never worse), and the method's own options.

    Raises:
        InputError: An argument is wrong.
        Unsupported: The method cannot take this plant.
    """
    question = _question(instance, method, flexibility, seed, options, baseline, move_cost)
    record = question.answer(max_moves)
    if rule_costs:
        record.rule_costs = question.rule_costs(record, max_moves)
    return record


def solve_moves(
    instance: Instance,
    baseline: Layout | str | os.PathLike[str],
    moves: Iterable[int],
    method: str | os.PathLike[str] | Callable[..., Any] = "auto",
    flexibility: int = 0,
    seed: int = 1,
    *,
    move_cost: float | None = None,
    **options: Any,
) -> list[Record]:
    """The best layout for each of several caps on moves: the curve of saving against moves.

    Args:
        instance: The plant.
        baseline: The present layout, or its file.
        moves: The caps. The records come in their rising order, and none is worse than the one before it.
        method: As for `solve`.
        flexibility: As for `solve`.
        seed: As for `solve`.
        move_cost: As for `solve`.
        **options: As for `solve`. The time limit holds for each cap.
    """
    return _question(instance, method, flexibility, seed, options, baseline, move_cost).curve(moves)


def _question(
    instance: Instance,
    method: Any,
    flexibility: int,
    seed: int,
    options: dict[str, Any],
    baseline: Any,
    move_cost: float | None,
) -> Question:
    require_instance(instance)
    if isinstance(baseline, str | os.PathLike):
        baseline, notes = read_baseline(baseline, instance, flexibility)
        for note in notes:
            _log.warning("%s", note)
    if isinstance(method, list | tuple):
        method, options = "command", options | {"command": method}
    elif method == "auto" and "command" in options:
        method = "command"
    method = os.fspath(method) if isinstance(method, os.PathLike) else method
    return Question(in_process, instance, method, flexibility, seed, options, baseline, move_cost)
