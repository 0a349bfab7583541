"""An instance as the text of a file that holds all of it."""

import json
import re
from dataclasses import asdict
from typing import Any

from multibay.formats import numbers
from multibay.problem.instance import Instance
from multibay.problem.travel import Travel

_READ_AS_TEXT = re.compile(r"(?!(y|n|yes|no|on|off|true|false|null)$)[^\W\d_][\w.-]*( [\w.-]+)*", re.IGNORECASE)
_LINE_FOR_EACH = ("departments", "flows", "replicas", "rules", "move_costs")


def instance_text(instance: Instance, comment: str = "") -> str:
    """YAML with a line for each department, flow and rule, which any YAML reader takes the same way.

    Args:
        instance: The plant.
        comment: Lines to stand above it.
    """
    content = _content(instance)
    if instance.min_width == instance.max_width:
        content["bays"]["width"] = instance.min_width
    lines = [f"# {line}".rstrip() for line in comment.splitlines()]
    for key, value in content.items():
        if key not in _LINE_FOR_EACH or not value:
            lines.append(f"{key}: {inline(value)}")
        elif isinstance(value, dict):
            lines += [f"{key}:", *(f"  {inline(name)}: {inline(member)}" for name, member in value.items())]
        else:
            lines += [f"{key}:", *(f"  - {inline(member)}" for member in value)]
    return "\n".join(lines) + "\n"


def instance_json(instance: Instance) -> str:
    """An instance file in JSON, with departments and flows inline and `bays.width` as [least, greatest].

    Args:
        instance: The plant.
    """
    return json.dumps(_content(instance), ensure_ascii=False) + "\n"


def _content(instance: Instance) -> dict[str, Any]:
    ends, most = instance.flow_ends, instance.max_departments
    prices = zip(instance.departments, instance.move_costs, strict=False)
    optional = {
        "replicas": {
            group.name: dict(zip(group.members, group.shares, strict=True)) if group.shares else group.members
            for group in instance.replicas
        },
        "rules": [rule.entry() for rule in instance.rules],
        "move_costs": {name: price for name, price in prices if price is not None},
        "travel": asdict(instance.travel) if instance.travel != Travel() else None,
        "units": {key: value for key, value in asdict(instance.units).items() if value is not None},
    }
    return {
        "name": instance.name,
        "floor": {"length": instance.length, "depth": instance.depth, "sides": instance.sides},
        "bays": {"width": [instance.min_width, instance.max_width]} | ({"max_departments": most} if most else {}),
        "departments": dict(zip(instance.departments, instance.areas, strict=True)),
        "flows": [(ends[i], ends[j], amount) for i, j, amount in (*instance.flows, *instance.group_flows)],
    } | {key: value for key, value in optional.items() if value}


def inline(value: object) -> str:
    """A value as YAML on one line."""
    if isinstance(value, str):
        return value if _READ_AS_TEXT.fullmatch(value) else json.dumps(value, ensure_ascii=False)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{inline(key)}: {inline(member)}" for key, member in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(inline, value)) + "]"
    if isinstance(value, bool):
        return str(value).lower()
    assert isinstance(value, int | float)
    return re.sub(r"^(\d+)e", r"\1.0e", numbers.plain(value))  # YAML 1.1 takes 1e-05 for text, but not 1.0e-05
