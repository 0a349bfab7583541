"""The floor as the model sees it under rules and moves: how much of it an optimum needs, and the places named on it."""

import math
from collections import defaultdict
from dataclasses import replace

from multibay.problem.instance import FIT_TOLERANCE, Instance
from multibay.problem.layout import TOLERANCE
from multibay.problem.rules import Apart, Blocked, Place


def needs_room(instance: Instance) -> bool:
    """Whether an optimum may need gaps across both sides, or bays wider than their areas ask."""
    return instance.names_a_place or bool(instance.least_sizes or _named(instance)[2])


def shortened(instance: Instance) -> Instance:
    """The plant without the width and length that no optimum needs, whatever its rules.

    Past the last named place, a step between successive centres that is longer than the widest bay and than every
    distance that a rule asks for can be closed up at no cost.
    """
    widest = max(instance.min_width, instance.widest_bay)
    if not instance.least_sizes:
        widest = max(instance.min_width, min(widest, math.fsum(instance.areas) / instance.depth))
    edges, centres, distances = _named(instance)
    last = max([0.0, *(position for position in edges + centres if position < instance.length)])
    needed = last + widest + instance.size * max([widest, *distances])
    return replace(instance, max_width=widest, length=min(instance.length, needed))


def on_grid(instance: Instance) -> bool:
    """Whether every place and distance that is named suits bays of the least width, side by side from the start."""
    edges, centres, distances = _named(instance)
    width = instance.min_width
    lengths = [*edges, *distances, *(centre - width / 2 for centre in centres)]
    return all(abs(math.remainder(length, width)) <= FIT_TOLERANCE * width for length in lengths)


def _named(instance: Instance) -> tuple[list[float], list[float], list[float]]:
    """The edges of stretches, the centres, and the distances."""
    edges: list[float] = []
    centres, distances = [centre for _, centre in settled_homes(instance).values()], []
    for rule in instance.rules:
        if isinstance(rule, Place):
            edges += rule.between or ()
            centres += [] if rule.at is None else [rule.at]
        elif isinstance(rule, Blocked):
            edges += rule.blocked
        elif isinstance(rule, Apart) and rule.distance:
            distances.append(rule.distance)
    return edges, centres, distances


def settled_homes(instance: Instance) -> dict[int, tuple[int, float]]:
    """The present side and centre of each department that has them.

    Bays written with seven or eight digits may overlap by a hair. The checker allows that and a solver would not, so
    such a centre is moved by that hair.
    """
    bays = defaultdict(list)
    for name, bay in instance.relocation.homes.items() if instance.relocation else ():
        if name in instance.index:
            bays[bay.side, bay.centre].append(instance.index[name])
    homes: dict[int, tuple[int, float]] = {}
    slack = TOLERANCE * instance.length
    for side in {side for side, _ in bays}:
        written = sorted(centre for s, centre in bays if s == side)
        halves = [min(instance.width_needed(bays[side, centre]), instance.max_width) / 2 for centre in written]
        centres = list(written)
        for direction, edge in ((1, 0.0), (-1, instance.length)):
            for k in range(len(centres))[::direction]:
                # A gap that is a hair short of whole bays is widened too.
                shortfall = (halves[k] - direction * (centres[k] - edge)) % instance.min_width
                if abs(centres[k] + direction * shortfall - written[k]) < slack and shortfall < slack:
                    centres[k] += direction * shortfall
                edge = centres[k] + direction * halves[k]
        homes |= {i: (side, new) for old, new in zip(written, centres, strict=True) for i in bays[side, old]}
    return dict(sorted(homes.items()))
