"""An answer: bays along the spine, and the departments in them."""

from dataclasses import dataclass, field

from multibay.support.serial import omitting_defaults

# Relative, so that units do not matter; loose enough for a layout written with seven or eight digits.
TOLERANCE = 1e-7


@dataclass(frozen=True)
class Bay:
    """A strip of floor that reaches from the spine to the floor's depth.

    Args:
        side: 1 or 2.
        start: Where it begins along the spine.
        width: Its extent along the spine.
        departments: Names, from the spine outwards.
        label: The planner's own name for it, if any. Two bays that differ only in this are equal.
    """

    side: int
    start: float
    width: float
    departments: tuple[str, ...]
    label: str | None = field(default=None, compare=False)

    __get_pydantic_core_schema__ = omitting_defaults("label")

    @property
    def centre(self) -> float:
        """Its middle along the spine, from which travel is measured."""
        return self.start + self.width / 2

    @property
    def end(self) -> float:
        """Where it ends along the spine."""
        return self.start + self.width

    @property
    def description(self) -> str:
        """How a message names it."""
        return (
            f"bay {self.label} on side {self.side}" if self.label else f"the bay at {self.start:g} on side {self.side}"
        )


@dataclass(frozen=True)
class Layout:
    """Where every department stands.

    Args:
        bays: The bays of both sides, in any order.
    """

    bays: tuple[Bay, ...]

    def side(self, side: int) -> list[Bay]:
        """The bays of one side, in their order along the spine.

        Args:
            side: 1 or 2.
        """
        return sorted((bay for bay in self.bays if bay.side == side), key=lambda bay: bay.start)
