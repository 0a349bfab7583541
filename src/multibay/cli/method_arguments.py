"""The arguments that choose a method and set its options. The flags come from the methods' signatures."""

import inspect
import shlex
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, Any, TypeVar

from typer import Option

from multibay.methods.option import Parameter, Untyped
from multibay.methods.registry import METHODS
from multibay.support.errors import InputError

Command = TypeVar("Command", bound=Callable[..., None])

METHODS_HELP = " ".join(f"{name}: {method.summary}." for name, method in METHODS.items())
OwnOptions = Annotated[
    list[str] | None,
    Option(
        "--option", metavar="NAME=VALUE", help="An option of the method; `multibay methods` lists them. Repeatable."
    ),
]
CommandLine = Annotated[
    str | None,
    Option(metavar="TEXT", help="A program as the method, as in './solver {instance} {seed}'. No shell runs it."),
]


def with_method_flags(command: Command) -> Command:
    """Give a command that takes `**flags` a flag for each built-in option that asks for one."""
    own = {name: each for method in METHODS.values() for name, each in method.parameters.items()}
    flags = [_flag(each) for each in own.values() if each.option.flag is not None]
    fixed = [each for each in inspect.signature(command).parameters.values() if each.kind is not each.VAR_KEYWORD]
    command.__signature__ = inspect.Signature([*fixed, *flags])  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in (*fixed, *flags)}
    return command


def _flag(own: Parameter) -> inspect.Parameter:
    name, switch = f"--{own.name.replace('_', '-')}", own.kind is bool
    text = own.option.help + (f" Default: {own.default}." if own.default else "")
    flag = Annotated[bool if switch else str | None, Option(name, metavar=own.option.flag or None, help=text)]  # type: ignore[valid-type]
    return inspect.Parameter(
        own.name, inspect.Parameter.KEYWORD_ONLY, default=False if switch else None, annotation=flag
    )


def chosen(
    method: str | None, command: str | None, pairs: list[str] | None, flags: Mapping[str, Any]
) -> tuple[str, dict[str, Any]]:
    """The method's name, and the options that the user gave."""
    options = {name: value for name, value in flags.items() if value is not None and value is not False}
    for pair in pairs or ():
        name, equals, value = pair.partition("=")
        if not equals or not (name := name.strip().replace("-", "_")):
            raise InputError(f"--option: write NAME=VALUE, as in rounds=5, not {pair!r}.")
        if name in options or name in ("seed", "start"):
            raise InputError(f"--option: {name} is given twice, or has a flag of its own. Remove it here.")
        options[name] = Untyped(value)
    if command is None:
        return method or "auto", options
    if method:
        raise InputError("--command is the method. Give it or a method's name, not both.")
    try:
        return "command", options | {"command": shlex.split(command)}
    except ValueError as error:
        raise InputError(f"--command: {str(error).lower()}. Check its quotes.") from None


@contextmanager
def named_as_flags(*names: str) -> Iterator[None]:
    """Report a wrong argument under the name that the user typed."""
    try:
        yield
    except InputError as error:
        name, _, fault = str(error).partition(":")
        raise InputError(f"--{name.replace('_', '-')}:{fault}") if name in names else error from None
