"""What every kind of rule is."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import MISSING, dataclass, fields
from numbers import Real
from typing import TYPE_CHECKING, Any, ClassVar, Self

from multibay.problem.layout import Layout
from multibay.support.errors import InputError, suggestion

if TYPE_CHECKING:
    from multibay.problem.instance import Instance

_MOST_NAMED = 6


@dataclass(frozen=True)
class Rule(ABC):
    """A kind of rule is a frozen dataclass whose fields are its keys in a file. The first key names the kind.

    Its `__post_init__` takes names and numbers as a file spells them. The kind is also the feature that a method
    must support, and the `rule` of a violation.
    """

    KINDS: ClassVar[dict[str, type["Rule"]]] = {}
    kind: ClassVar[str]

    def __init_subclass__(cls, kind: str) -> None:
        cls.kind = kind
        Rule.KINDS[kind] = cls

    @property
    def departments(self) -> tuple[str, ...]:
        """Those that it names."""
        return ()

    @property
    def names_a_place(self) -> bool:
        """Whether a layout that keeps it may break it once mirrored, shifted or turned over the spine."""
        return False

    @abstractmethod
    def violations(self, instance: "Instance", layout: Layout) -> Iterator[str]:
        """How a layout breaks it, in a sentence each."""

    @abstractmethod
    def __str__(self) -> str:
        """The rule in a planner's words."""

    def entry(self) -> dict[str, Any]:
        """The rule as a file has it."""
        return {
            field.name: _listed(value) for field in fields(self) if (value := getattr(self, field.name)) is not None
        }

    @classmethod
    def read(cls, entry: "Mapping[str, Any] | Rule") -> "Rule":
        """The rule that a mapping such as `{"together": ["Etch", "Strip"]}` describes."""
        if isinstance(entry, Rule):
            return entry
        kinds = [key for key in entry if key in Rule.KINDS] if isinstance(entry, Mapping) else []
        if len(kinds) != 1:
            first = next(iter(entry), "") if isinstance(entry, Mapping) and not kinds else ""
            raise InputError(
                f"a rule has exactly one of the keys {', '.join(Rule.KINDS)}, as in {{together: [Etch, Strip]}}."
                + suggestion(str(first), Rule.KINDS)
            )
        return Rule.KINDS[kinds[0]]._from_keys(entry)

    @classmethod
    def _from_keys(cls, entry: Mapping[str, Any]) -> Self:
        keys = {field.name: field.default is MISSING for field in fields(cls)}
        for key in entry:
            if key not in keys:
                hint = suggestion(str(key), keys) or f" Its keys are {', '.join(keys)}."
                raise InputError(f"a {cls.kind} rule has no key {key!r}.{hint}")
        return cls(**entry)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        saving = core_schema.plain_serializer_function_ser_schema(Rule.entry)
        return core_schema.no_info_plain_validator_function(Rule.read, serialization=saving)

    def _set(self, **values: Any) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)


def _listed(value: Any) -> Any:
    return [_listed(item) for item in value] if isinstance(value, tuple) else value


def names(value: Any, key: str) -> tuple[str, ...]:
    """One name or a list of them, each once."""
    items = [value] if isinstance(value, str) else value
    if not (isinstance(items, Sequence) and items and all(isinstance(item, str) for item in items)):
        raise InputError(f"{key} must list departments by name, as in [Etch, Strip], not {value!r:.80}.")
    return tuple(dict.fromkeys(items))


def length(value: Any, key: str) -> float | None:
    """A finite number of at least 0, or None where the key is left out."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        raise InputError(f"{key} must be a number of at least 0, not {value!r:.80}.")
    return float(value)


def stretch(value: Any, key: str) -> tuple[float, float]:
    """Two positions along the spine, the lesser first."""
    if isinstance(value, str) or not isinstance(value, Sequence) or len(value) != 2 or None in value:
        raise InputError(f"{key} must be two positions along the spine, as in [20, 60], not {value!r:.80}.")
    low, high = (length(end, key) or 0.0 for end in value)
    if low >= high:
        raise InputError(f"{key} must run from a lesser position to a greater, not from {low:g} to {high:g}.")
    return low, high


def side_number(value: Any) -> int | None:
    if value is not None and (isinstance(value, bool) or value not in (1, 2)):
        raise InputError(f"side must be 1 or 2, not {value!r:.80}.")
    return None if value is None else int(value)


def spoken(departments: Sequence[str]) -> str:
    """'A', 'A and B', 'A, B and C', and for many 'A, B and 7 more'."""
    shown = list(departments)
    if len(shown) > _MOST_NAMED:
        shown[_MOST_NAMED - 1 :] = [f"{len(shown) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))
