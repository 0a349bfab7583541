"""A method's own options, which are the keyword-only parameters of its `solve`."""

import inspect
import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Any, get_args, get_origin

from multibay.support.errors import InputError

REQUIRED = inspect.Parameter.empty


class Untyped(str):
    """Text from the command line, which may spell a number, a truth value or a list."""


@dataclass(frozen=True)
class Option:
    """What `Annotated[int, Option(...)]` says about a method's option. `Annotated[int, "help"]` will also do.

    Args:
        help: One sentence for `--help` and the manual.
        parse: Takes the value as a user gave it, perhaps as text, and returns it checked, or raises `InputError`.
            Without it, the value must fit the parameter's type.
        flag: The placeholder of a flag of its own, such as `N`, for an option of a built-in method that needs one.
            Every option can be given with `--option NAME=VALUE`.
    """

    help: str = ""
    parse: Callable[[Any], Any] | None = None
    flag: str | None = None


@dataclass(frozen=True)
class Parameter:
    """One option of one method."""

    name: str
    default: Any
    kind: Any = Any
    option: Option = Option()

    def checked(self, value: Any) -> Any:
        if self.option.parse:
            try:
                return self.option.parse(value)
            except (TypeError, ValueError) as error:
                raise InputError(str(error)) from None
        if self.kind is Any:
            return _guessed(value)
        from pydantic import ConfigDict, TypeAdapter, ValidationError

        settings = ConfigDict(coerce_numbers_to_str=True, arbitrary_types_allowed=True)
        adapter: TypeAdapter[Any] = TypeAdapter(list[self.kind], config=settings)  # type: ignore[name-defined]
        try:
            return adapter.validate_python([value])[0]
        except ValidationError as error:
            with suppress(ValidationError):
                return adapter.validate_python([_guessed(value)])[0]
            wanted = error.errors()[-1]["msg"].replace("Input should be", "give").partition(", unable")[0]
            raise InputError(f"{wanted}, not {value!r:.80}.") from None


def parameters_of(solve: Callable[..., Any]) -> dict[str, Parameter]:
    """The options of a method, in the order of its signature."""
    found = inspect.signature(solve).parameters.values()
    scope = getattr(inspect.unwrap(solve), "__globals__", {})
    return {each.name: _parameter(each, scope) for each in found if each.kind is each.KEYWORD_ONLY}


def _parameter(declared: inspect.Parameter, scope: dict[str, Any]) -> Parameter:
    kind, option = declared.annotation, Option()
    if isinstance(kind, str):  # a postponed annotation, which may name a type that is imported for checkers only
        try:
            kind = eval(kind, scope)
        except Exception:
            kind = REQUIRED
    if kind is REQUIRED:
        kinds: dict[type, Any] = {bool: bool, str: str, float: float, int: int | float}
        kind = kinds.get(type(declared.default), Any)
    elif get_origin(kind) is Annotated:
        plain, *notes = get_args(kind)
        said = [note if isinstance(note, Option) else Option(note) for note in notes if isinstance(note, Option | str)]
        option = said[0] if said else option
        kind = plain if len(said) == len(notes) else kind
    return Parameter(declared.name, declared.default, kind, option)


def as_given(value: Any) -> Any:
    """The `parse` of an option that is checked later, or not at all."""
    return value


def _guessed(value: Any) -> Any:
    if not isinstance(value, Untyped):
        return value
    with suppress(ValueError):
        return json.loads(value)
    return str(value)
