"""The registry of methods, and the one place that decides whether a method can take an instance."""

from multibay.methods.method import Method as Method
from multibay.problem.instance import Instance
from multibay.problem.rules import Rule
from multibay.support.errors import InputError, suggestion

COMMON_OPTIONS = ("seed", "threads", "time_limit", "memory_limit", "start")

METHODS = {
    "milp-paper": Method("milp_paper"),
    "milp-bap": Method("milp_bap"),
    "milp": Method("milp"),
    "tabu": Method("tabu"),
    "search": Method("search"),
    "exact": Method("exact"),
    "auto": Method("auto"),
}
_FEATURE_WORDS = {
    "spine": "a weight on travel along the spine",
    "crossing": "a price for crossing the spine",
    "inside": "travel inside the bays",
    "ends": "an aisle at both ends of the bays",
    "replicas": "replicas",
    "moves": "a cap or a price on moves",
}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"unknown method {name!r}.{suggestion(name, METHODS)} Choose from {', '.join(METHODS)}.")
    return METHODS[name]


def skip_reason(name: str, method: Method, instance: Instance) -> str | None:
    """Why the method must not run on this instance, or None if it supports every feature that the instance uses."""
    missing = sorted(instance.features - method.supports)
    if not missing:
        return None
    words = [f"`{each}` rules" if each in Rule.KINDS else _FEATURE_WORDS[each] for each in missing]
    able = [other for other, entry in METHODS.items() if instance.features <= entry.supports]
    advice = f" Use {' or '.join(able)}." if able else ""
    if not method.built_in:
        advice += f" If it does, declare SUPPORTS = {sorted(instance.features)} in its module."
    return f"{name} does not support {' or '.join(words)}, which {instance.name} has.{advice}"
