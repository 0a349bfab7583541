"""A part of a plant: some of its departments, or some of its demands."""

from collections.abc import Collection
from dataclasses import replace

from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.problem.replicas import Replicas
from multibay.problem.travel import Travel


def without_travel(instance: Instance) -> Instance:
    """The plant in which every valid layout costs 0, so that the first one found ends a run."""
    relocation = instance.relocation and replace(instance.relocation, prices=())
    return replace(instance, flows=(), replicas=(), group_flows=(), travel=Travel(), relocation=relocation)


def with_departments(instance: Instance, names: Collection[str]) -> Instance:
    """Only these departments, with the flows between them. Rules about others are dropped."""
    kept = [i for i, name in enumerate(instance.departments) if name in names]
    groups = {k: part for k, group in enumerate(instance.replicas, instance.size) if (part := _members(group, names))}
    number = {old: new for new, old in enumerate([*kept, *groups])}

    def picked(values: tuple) -> tuple:
        return tuple(values[i] for i in kept) if values else ()

    def between(flows: tuple[tuple[int, int, float], ...]) -> tuple[tuple[int, int, float], ...]:
        return tuple((number[i], number[j], amount) for i, j, amount in flows if i in number and j in number)

    return replace(
        instance,
        departments=picked(instance.departments),
        areas=picked(instance.areas),
        flows=between(instance.flows),
        group_flows=between(instance.group_flows),
        replicas=tuple(groups.values()),
        rules=tuple(rule for rule in instance.rules if all(name in names for name in rule.departments)),
        relocation=instance.relocation and replace(instance.relocation, prices=picked(instance.relocation.prices)),
        move_costs=picked(instance.move_costs),
    )


def with_flows_among(instance: Instance, names: Collection[str]) -> Instance:
    """All departments, but only the flows that `with_departments` keeps."""
    ends = {instance.index[name] for name in names}
    ends |= {k for k, group in enumerate(instance.replicas, instance.size) if _members(group, names)}
    flows, group_flows = (
        tuple(flow for flow in each if flow[0] in ends and flow[1] in ends)
        for each in (instance.flows, instance.group_flows)
    )
    return replace(instance, flows=flows, group_flows=group_flows)


def _members(group: Replicas, names: Collection[str]) -> Replicas | None:
    kept = [k for k, name in enumerate(group.members) if name in names and (not group.shares or group.shares[k])]
    shares = tuple(group.shares[k] for k in kept) if group.shares else ()
    return Replicas(group.name, tuple(group.members[k] for k in kept), shares) if kept else None


def layout_of_departments(layout: Layout, names: Collection[str]) -> Layout:
    """The layout without the other departments. A bay that is left empty stays, with its label."""
    return Layout(
        tuple(replace(bay, departments=tuple(filter(names.__contains__, bay.departments))) for bay in layout.bays)
    )
