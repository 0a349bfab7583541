"""The registry of methods, and the one place that decides whether a method can take an instance."""

from functools import cache
from pathlib import Path

from multibay.methods.method import COMMON_OPTIONS as COMMON_OPTIONS
from multibay.methods.method import Method as Method
from multibay.problem.instance import Instance
from multibay.support.errors import InputError, suggestion

ENTRY_POINTS = "multibay.methods"

METHODS = {
    "milp-paper": Method("milp_paper"),
    "milp-bap": Method("milp_bap"),
    "milp": Method("milp"),
    "tabu": Method("tabu"),
    "search": Method("search"),
    "exact": Method("exact"),
    "auto": Method("auto"),
}


def method_named(name: str) -> Method:
    """A built-in method, one in FILE.py or FILE.py:function, or one that an installed package offers."""
    if name in METHODS:
        return METHODS[name]
    from multibay.methods.outside.target import file_fingerprint, split_target

    source, function = split_target(name)
    if source.endswith(".py"):
        file = Path(source).expanduser()
        if not file.exists():
            hint = suggestion(file.name, [other.name for other in file.parent.glob("*.py")])
            raise InputError(f"{source}: no such file.{hint}")
        return _outside(name, f"{file.resolve()}:{function}", file_fingerprint(file))
    if target := installed_methods().get(name):
        return _outside(name, target, None)
    known = [*METHODS, *installed_methods()]
    raise InputError(f"unknown method {name!r}.{suggestion(name, known)} Choose from {', '.join(known)}, or FILE.py.")


def installed_methods() -> dict[str, str]:
    """The methods of other packages, as module:function."""
    from importlib.metadata import entry_points

    return {entry.name: f"{entry.module}:{entry.attr or 'solve'}" for entry in entry_points(group=ENTRY_POINTS)}


@cache
def _outside(name: str, target: str, fingerprint: str | None) -> Method:
    """Describing a method starts a process, so it is done once for each state of its file."""
    from multibay.methods.outside.target import TargetMethod

    return TargetMethod(name, target, fingerprint)


def skip_reason(name: str, method: Method, instance: Instance) -> str | None:
    """Why the method must skip this instance, and which methods take it."""
    if not (refusal := method.refusal(name, instance)):
        return None
    able = [other for other, entry in METHODS.items() if instance.features <= entry.supports]
    return f"{refusal} Methods that do: {', '.join(able)}." if able else refusal
