"""Rules about places on the floor."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.problem.rules.base import Rule, length, names, side_number, spoken, stretch
from multibay.support.errors import InputError

if TYPE_CHECKING:
    from multibay.problem.instance import Instance


@dataclass(frozen=True)
class Place(Rule, kind="place"):
    """Departments stand on a side, with their bay's centre at a position, or with their bays within a stretch."""

    place: tuple[str, ...]
    side: int | None = None
    at: float | None = None
    between: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        between = None if self.between is None else stretch(self.between, "between")
        self._set(place=names(self.place, "place"), side=side_number(self.side))
        self._set(at=length(self.at, "at"), between=between)
        if self.at is not None and between:
            raise InputError("a place rule takes `at` or `between`, not both. Remove one.")
        if self.side is None and self.at is None and not between:
            raise InputError("a place rule needs `side`, `at` or `between`, as in {place: [Dock], side: 1, at: 5}.")

    @property
    def departments(self) -> tuple[str, ...]:
        return self.place

    @property
    def names_a_place(self) -> bool:
        return True

    def violations(self, instance: "Instance", layout: Layout) -> Iterator[str]:
        for bay in layout.bays:
            if not self._allows(bay, TOLERANCE * instance.length):
                extent = f"runs from {bay.start:.10g} to {bay.end:.10g}, with its centre at {bay.centre:.10g}"
                for name in filter(self.place.__contains__, bay.departments):
                    yield f"{name!r} must stand {self._where}, but its bay is on side {bay.side} and {extent}."

    def _allows(self, bay: Bay, slack: float) -> bool:
        low, high = self.between or (bay.start, bay.end)
        centred = self.at is None or abs(bay.centre - self.at) <= slack
        return self.side in (None, bay.side) and centred and bay.start >= low - slack and bay.end <= high + slack

    @property
    def _where(self) -> str:
        parts = [f"on side {self.side}"] if self.side else []
        if self.at is not None:
            parts.append(f"at {self.at:.10g}")
        if self.between:
            parts.append(f"between {self.between[0]:.10g} and {self.between[1]:.10g}")
        return " ".join(parts)

    def __str__(self) -> str:
        return f"place {spoken(self.place)} {self._where}"


@dataclass(frozen=True)
class Blocked(Rule, kind="blocked"):
    """No bay overlaps a stretch, on one side or on both."""

    blocked: tuple[float, float]
    side: int | None = None

    def __post_init__(self) -> None:
        self._set(blocked=stretch(self.blocked, "blocked"), side=side_number(self.side))

    @property
    def names_a_place(self) -> bool:
        return True

    def violations(self, instance: "Instance", layout: Layout) -> Iterator[str]:
        (low, high), slack = self.blocked, TOLERANCE * instance.length
        for bay in layout.bays:
            if self.side in (None, bay.side) and bay.end > low + slack and bay.start < high - slack:
                holding = f", with {spoken([*map(repr, bay.departments)])}," if bay.departments else ""
                yield f"{bay.description}{holding} overlaps the blocked stretch from {low:.10g} to {high:.10g}."

    def __str__(self) -> str:
        side = f" on side {self.side}" if self.side else ""
        return f"blocked from {self.blocked[0]:.10g} to {self.blocked[1]:.10g}{side}"
