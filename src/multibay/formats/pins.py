"""Which bays of an edited table keep their places, and the rules that hold the others to the gaps between them."""

from multibay.formats.tables.assignment import ListedBay
from multibay.problem.instance import Instance
from multibay.problem.layout import TOLERANCE, Bay
from multibay.problem.rules.positions import Place

_Run = list[tuple[ListedBay, Bay]]  # bays as the table lists them, and where it says that they stand


def pinned_bays(bays: _Run, instance: Instance) -> list[Bay]:
    """The most bays that can stay where the table has them, and leave room for the others in their order."""
    return [bay for side in (1, 2) for _, bay in _staying([each for each in bays if each[1].side == side], instance)]


def pinning_rules(bays: list[ListedBay], pinned: list[Bay], instance: Instance) -> tuple[Place, ...]:
    stands = {bay.departments[0]: bay for bay in pinned}
    rules = []
    for i, bay in enumerate(bays):
        if (name := bay.departments[0]) in stands:
            rules.append(Place((name,), at=stands[name].centre))
            continue
        before, after = (
            [
                stands[other.departments[0]]
                for other in part
                if other.side == bay.side and other.departments[0] in stands
            ]
            for part in (bays[:i], bays[i:])
        )
        gap = before[-1].end if before else 0.0, after[0].start if after else instance.length
        rules.append(Place((name,), between=gap))
    return tuple(rules)


def _staying(side: _Run, instance: Instance) -> _Run:
    slack = TOLERANCE * instance.length
    least = [instance.width_needed(instance.index[name] for name in bay.departments) for _, bay in side]
    best: dict[int, _Run] = {-1: []}  # by the last bay that stays

    def best_before(stop: int, start: float) -> _Run | None:
        ends = {last: run[-1][1].end if run else 0.0 for last, run in best.items()}
        fitting = (best[last] for last, end in ends.items() if end + sum(least[last + 1 : stop]) <= start + slack)
        return max(fitting, key=_evidence, default=None)

    for i, (listed, bay) in enumerate(side):
        has_start = any(start is not None for start, _ in listed.spans)
        if has_start and least[i] <= bay.width + slack and (run := best_before(i, bay.start)) is not None:
            best[i] = [*run, side[i]]
    return best_before(len(side), instance.length) or []


def _evidence(run: _Run) -> tuple[int, ...]:
    """Of two bays that claim one place, the one that was there has the number that the place had, and a whole one."""
    return (
        len(run),
        sum(listed.label == str(number) for number, (listed, _) in enumerate(run, 1)),
        sum(listed.label.isdigit() for listed, _ in run),
        sum(listed.spans.count((bay.start, bay.width)) for listed, bay in run),
    )
