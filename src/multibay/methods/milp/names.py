"""Names that stay apart. PuLP turns spaces and signs into `_`, and tells variables and constraints apart by name."""

import re
from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager

import pulp

_LONGEST = 90  # PuLP writes no name past 100 characters
# What a reader of LP files would take for a number or a keyword.
_RESERVED = re.compile(
    r"\d|inf|nan|e(\d|$)|(obj|rhs|bnd|name|rows|columns|ranges|bounds?|st|subject|such|free|end|endata|sos|semis?"
    r"|(min|max)(imi[sz]e|imum)?|bin(ary|aries)?|gen(erals?)?|int(egers?)?)$",
    re.IGNORECASE,
)


class Problem(pulp.LpProblem):
    """A constraint whose name is taken gets a number after it, where PuLP would refuse it."""

    def addConstraint(self, constraint: pulp.LpConstraint, name: str | None = None) -> None:
        if isinstance(constraint, pulp.LpConstraint) and (name or constraint.name):
            constraint.name = name or constraint.name
            name = _unused(constraint.name, self._constraints)
        super().addConstraint(constraint, name)


def separate(problem: pulp.LpProblem, own: Iterable[pulp.LpVariable]) -> None:
    """Put a number after the name of each variable that shares one. Those in `own` keep theirs."""
    holders = {variable.name: variable for variable in own}
    variables = problem.variables()
    taken = {*holders, *(variable.name for variable in variables)}
    for variable in variables:
        if holders.setdefault(variable.name, variable) is not variable:
            variable.name = _unused(variable.name, taken)
            taken.add(variable.name)


@contextmanager
def fit_for_files(problem: pulp.LpProblem) -> Iterator[pulp.LpProblem]:
    """The problem under distinct names that every reader of LP and MPS files takes."""
    variables, constraints = list(problem.variables()), problem.constraints()
    names = [variable.name for variable in variables]
    copy = pulp.LpProblem(problem.name)
    try:
        for variable, name in zip(variables, _plain(names), strict=True):
            variable.name = name
        copy.setObjective(problem.objective.copy())
        rows = _plain([constraint.name or f"_C{row}" for row, constraint in enumerate(constraints, 1)])
        for constraint, name in zip(constraints, rows, strict=True):
            copy.addConstraint(constraint.copy(), name)
        yield copy
    finally:
        for variable, name in zip(variables, names, strict=True):
            variable.name = name


def _plain(names: list[str]) -> Iterator[str]:
    taken, given = set(names), set()
    for name in names:
        plain = re.sub(r"\W", "_", name, flags=re.ASCII)[:_LONGEST]
        plain = f"_{plain}" if _RESERVED.match(plain) else plain
        plain = _unused(plain, taken) if plain != name or plain in given else plain
        taken.add(plain)
        given.add(plain)
        yield plain


def _unused(name: str, taken: Container[str]) -> str:
    number, numbered = 1, name
    while numbered in taken:
        number += 1
        numbered = f"{name}_{number}"
    return numbered
