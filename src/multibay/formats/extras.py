"""The optional keys of an instance file: replicas, rules, travel, units and the prices of moves."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

from multibay.formats.names import Names, checked_name
from multibay.formats.node import Node
from multibay.problem.replicas import Replicas
from multibay.problem.rules import Rule
from multibay.problem.travel import Travel, Units
from multibay.support.errors import InputError

LENGTHS = ("mm", "cm", "m", "km", "in", "ft", "yd", "mi")
PERIODS = ("hour", "shift", "day", "week", "month", "year")


@contextmanager
def located(where: object) -> Iterator[None]:
    """The classes of the problem judge their own values, but do not know where those were written."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def add_replicas(node: Node, names: Names) -> None:
    """Make each group known to `names`, so that flows and rules can name it."""
    if not isinstance(node.value, dict):
        raise node.error("replicas must map each group to its departments, as in {Etch: [Etch1, Etch2]}.")
    for written, group in node.value.items():
        name = checked_name(written, group, "a group's name")
        if names.has_exactly(name):
            raise group.error(f"{name!r} is the name of a department or of another group. Rename the group.")
        if isinstance(group.value, dict):
            members = [names.department(checked_name(text, at, "a member"), at) for text, at in group.value.items()]
            shares = [share.size("a share", zero=True) for share in group.value.values()]
        else:
            members = [names.department(item.name("a member"), item) for item in group.items(f"the group {name!r}")]
            shares = []
        with located(group):
            names.add_group(Replicas(name, tuple(members), tuple(shares)))


def read_rule(node: Node, names: Names, sides: int) -> Rule:
    if not isinstance(node.value, dict):
        raise node.error("a rule must be a mapping, as in {together: [Etch, Strip]}.")
    written = {key.strip().lower(): value for key, value in node.value.items() if not value.is_null}
    kind = next((Rule.KINDS[key] for key in written if key in Rule.KINDS), None)
    types = {field.name: field.type for field in fields(kind)} if kind else {}
    entry = {key: _value(value, key, types[key], names) if key in types else None for key, value in written.items()}
    return checked_rule(entry, node, sides)


def checked_rule(entry: dict[str, Any], where: object, sides: int) -> Rule:
    with located(where):
        rule = Rule.read(entry)
        if entry.get("side", 1) > sides:
            raise InputError("the rule names side 2, but the floor has one side. Remove `side`, or set `sides: 2`.")
    return rule


def _value(node: Node, key: str, kind: object, names: Names) -> Any:
    """The rule's own field says what is a name, so that 007 stays one."""
    items = node.value if isinstance(node.value, list) else [node]
    if kind == tuple[tuple[str, ...], ...]:
        return [_value(item, key, tuple[str, ...], names) for item in items]
    if kind == tuple[str, ...]:
        return [member for item in items for member in names.members(item.name(f"a department of {key}"), item)]
    return [item.number(key) for item in items] if isinstance(node.value, list) else node.number(key)


def read_travel(node: Node) -> Travel:
    given = node.fields("travel", (), ("spine", "crossing", "inside", "ends"))
    ends = given.pop("ends").whole("travel.ends") if "ends" in given else 1
    weights = {key: weight.size(f"travel.{key}", zero=True) for key, weight in given.items()}
    with located(node):
        return Travel(**weights, ends=ends)


def read_units(node: Node) -> Units:
    given = node.fields("units", (), ("length", "period", "cost_per_length", "currency"))
    price = given.get("cost_per_length")
    return Units(
        given["length"].choice("units.length", LENGTHS) if "length" in given else None,
        given["period"].choice("units.period", PERIODS) if "period" in given else None,
        price.size("units.cost_per_length", zero=True) if price else None,
        given["currency"].name("units.currency") if "currency" in given else None,
    )


def read_move_costs(node: Node, names: Names) -> dict[str, float]:
    if not isinstance(node.value, dict):
        raise node.error("move_costs must map departments to the price of moving each, as in {Press: 9000}.")
    return {
        member: price.size(f"the price of moving {written!r}", zero=True)
        for written, price in node.value.items()
        for member in names.members(checked_name(written, price, "a department's name"), price)
    }
