"""A present layout whose departments are not quite those of the plant: some are new, and some are gone."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches

from multibay.formats import limits
from multibay.formats.names import Names, checked_name, folded
from multibay.problem.instance import Instance
from multibay.problem.replicas import split_by_shares
from multibay.support.errors import InputError

_ALIKE = 0.75


def present_names(written: Sequence[tuple[str, object]], names: Names) -> list[str]:
    """Each name, given with its place in the file, as the plant spells it. One that the plant lacks stays as it is."""
    placed = {names.find(text) for text, _ in written}
    if placed == {None}:
        names.index(*written[0])  # the layout of another plant
    new = {folded(name): name for i, name in enumerate(names.names) if i not in placed}
    for text, where in written:
        if text not in names and (meant := _meant(folded(text), list(new))):
            raise InputError(
                f"{where}: unknown department {text!r}. Did you mean {new[meant]!r}, which this layout lacks? "
                f"If so, correct it. If {text!r} is gone and {new[meant]!r} is new, write '{text} (gone)'."
            )
    return [
        names.department(text, where) if text in names else checked_name(str(text), where, "the department")
        for text, where in written
    ]


def _meant(text: str, new: list[str]) -> str | None:
    """The new name that `text` may be a slip for. Lathe 2 is no slip for Lathe 3: machines come and go by number."""
    if text.endswith("(gone)"):
        return None
    rivals = [name for name in new if _numbers(name) == _numbers(text) or not (_numbers(name) and _numbers(text))]
    nested = [name for name in rivals if len(min(name, text, key=len)) > 3 and (name in text or text in name)]
    shuffled = [name for name in rivals if sorted(name) == sorted(text)]
    return next(iter(get_close_matches(text, rivals, 1, _ALIKE) or nested or shuffled), None)


def _numbers(text: str) -> list[int]:
    return [int(digits) for digits in re.findall("[0-9]+", text)]


def as_it_stands(instance: Instance, present: Sequence[str], areas: Mapping[str, float]) -> Instance:
    """The plant with just the `present` departments, so that their bays can be given widths and places."""
    index = {name: i for i, name in enumerate(dict.fromkeys(present))}
    if index.keys() == instance.index.keys():
        return instance
    known = {**areas, **dict(zip(instance.departments, instance.areas, strict=True))}
    ends = [index.get(name, -1) for name in instance.departments]
    flows = [(ends[i], ends[j], amount) for i, j, amount in instance.with_split(split_by_shares(instance)).flows]
    return replace(
        instance,
        departments=tuple(index),
        areas=tuple(max(known.get(name, 0.0), limits.SMALLEST) for name in index),
        flows=tuple(flow for flow in flows if min(flow[:2]) >= 0),
        rules=tuple(rule for rule in instance.rules if all(name in index for name in rule.departments)),
        replicas=(),
        group_flows=(),
        relocation=None,
        move_costs=(),
    )
