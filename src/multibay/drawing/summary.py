"""The few lines that a planner reads in the terminal."""

from collections.abc import Sequence

from multibay.drawing.curve import points_of
from multibay.drawing.plan import Plan
from multibay.formats.record import Record
from multibay.formats.saving import Move, Place
from multibay.problem.cost import within_bay_cost
from multibay.problem.depths import fullness, numbered_bays
from multibay.problem.instance import Instance
from multibay.support.wording import counted, number, printable, shortened

_MOST_BAYS, _MOST_MOVES = 16, 10
_NAMES_WIDTH = 56
_ENDINGS = {
    "proved": "",
    "model_solved": ", when its model was solved",
    "no_improvement": ", until it stopped improving",
    "iterations": ", to its last iteration",
    "time": ", to its time limit",
    "memory": ", to its memory limit",
    "out_of_reach": "; a proof is out of reach",
    "interrupted": ", until it was interrupted",
    "terminated": ", until it was terminated",
    "crashed": ", until it broke",
}
_WITHOUT_LAYOUT = {"infeasible": "no layout exists", "failed": "the run failed, and left no layout"}


def run_summary(record: Record, plan: Plan | None) -> str:
    """The result of a run; `plan` is None where it has no layout."""
    failure = _WITHOUT_LAYOUT.get(record.status, "no layout was found, though one may exist")
    ending = _ENDINGS.get(record.stop_reason, f" ({record.stop_reason})")
    lines = [plan.headline if plan else f"{printable(record.instance)}: {failure}", *filter(None, [record.message])]
    if plan is None and record.status == "infeasible":
        cure = "Try a higher --flexibility, a larger floor, or splitting large departments."
        return "\n".join(lines if record.message else [*lines, cure])
    lines.append(f"Method {record.method} ran for {record.seconds:,.2f} s{ending}.")
    if plan is None:
        return "\n".join(lines)
    order = "in the best order" if record.within_bay_method == "exact" else "in an order from local search"
    return "\n".join([*lines, *layout_lines(plan, order), *saving_lines(plan)])


def layout_lines(plan: Plan, order: str) -> list[str]:
    """The bays and how full they are. `order` says where the order inside them comes from."""
    instance = plan.instance
    taken = sum(instance.areas) / (instance.sides * instance.length * instance.depth)
    bays = counted(len(plan.layout.bays), "bay")
    return [
        f"{counted(instance.size, 'department')} in {bays}, on {taken:.0%} of the floor.",
        f"Travel inside the bays costs {number(within_bay_cost(instance, plan.layout))} more, {order}.",
        "",
        *(_bay_table(plan) if len(plan.layout.bays) <= _MOST_BAYS else _side_lines(plan)),
    ]


def _bay_table(plan: Plan) -> list[str]:
    rows = [("side", "bay", "start", "width", "full")]
    names = ["departments, from the spine outwards"]
    for bay, count in numbered_bays(plan.layout).items():
        rows.append(
            (str(bay.side), str(count), f"{bay.start:.6g}", f"{bay.width:.6g}", f"{fullness(plan.instance, bay):.0%}")
        )
        names.append(_some_of(bay.departments))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([*map(str.rjust, row, widths), last]) for row, last in zip(rows, names, strict=True)]


def _some_of(names: tuple[str, ...]) -> str:
    shown = [shortened(name, _NAMES_WIDTH // 2) for name in names]
    while len(shown) > 1 and len(", ".join(shown)) > _NAMES_WIDTH:
        shown.pop()
    return ", ".join(shown) + (f" and {len(names) - len(shown)} more" if len(shown) < len(names) else "")


def _side_lines(plan: Plan) -> list[str]:
    lines = []
    for side in (1, 2):
        if bays := plan.layout.side(side):
            shares = sorted({round(100 * fullness(plan.instance, bay)) for bay in bays})
            full = f"{shares[0]}% to {shares[-1]}%" if len(shares) > 1 else f"all {shares[0]}%"
            extent = f"from {bays[0].start:.6g} to {bays[-1].end:.6g}"
            lines.append(f"Side {side}: {counted(len(bays), 'bay')} {extent}, {full} full.")
    return lines


def saving_lines(plan: Plan) -> list[str]:
    if plan.saving is None:
        return []
    moves = plan.saving.moves
    lines = ["", plan.saving_line + (":" if moves else "."), *map(_move_line, moves[:_MOST_MOVES])]
    if len(moves) > _MOST_MOVES:
        lines.append(f"  and {len(moves) - _MOST_MOVES:,} more; the record and the workbook of --out list them all.")
    return lines


def _move_line(move: Move) -> str:
    return f"  {shortened(move.department, 40)}: {_place(move.before)} -> {_place(move.after)}"


def _place(place: Place) -> str:
    return f"side {place.side} bay {place.bay} (at {place.centre:.6g})"


def curve_lines(records: Sequence[Record], instance: Instance) -> list[str]:
    """What each cap on moves saves."""
    return [
        f"At most {point.cap}: {point.plan.saving_line if point.plan and point.plan.saving else point.record.status}"
        for point in points_of(records, instance)
    ]
