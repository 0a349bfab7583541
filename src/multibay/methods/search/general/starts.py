"""The first plan, where there is no valid layout to start from."""

from dataclasses import replace

from multibay.methods.search.general.encoding import Encoding
from multibay.methods.search.plant import plant_of
from multibay.methods.search.starts import balanced_plan, rows_in
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay


def first_bays(encoding: Encoding) -> list[Bay]:
    """The present bays, or else evenly filled ones, with new departments added and each cluster in one bay."""
    instance = encoding.instance
    bays = _present_bays(encoding) or _balanced_bays(encoding.by_shares)
    seat = {name: k for k, bay in enumerate(bays) for name in bay.departments if name in instance.index}
    members: list[list[int]] = [[] for _ in bays]
    homeless = []
    for cluster in encoding.demands.clusters:
        seats = [seat[name] for i in cluster if (name := instance.departments[i]) in seat]
        if seats:
            members[max(seats, key=seats.count)] += cluster
        else:
            homeless.append(cluster)
    for cluster in homeless:
        min(members, key=lambda group: sum(instance.areas[i] for i in group)).extend(cluster)
    return [
        replace(bay, departments=tuple(instance.departments[i] for i in group))
        for bay, group in zip(bays, members, strict=True)
    ]


def _present_bays(encoding: Encoding) -> list[Bay]:
    """Those that hold a department of the plant, and no more than the floor can take."""
    instance = encoding.instance
    homes = dict.fromkeys(home for home in encoding.demands.homes if home and 1 <= home.side <= instance.sides)
    return list(homes)[: int(encoding.site.floor[0]["most_bays"])]


def _balanced_bays(instance: Instance) -> list[Bay]:
    bays = []
    for side, row in enumerate(rows_in(balanced_plan(plant_of(instance))), 1):
        for place, group in enumerate(row):
            start = (place + 0.5) * instance.length / len(row) - instance.min_width / 2
            bays.append(Bay(side, start, instance.min_width, tuple(instance.departments[i] for i in group)))
    return bays
