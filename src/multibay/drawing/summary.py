"""The few lines that a planner reads in the terminal."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import starmap

from rich.cells import cell_len

from multibay.drawing import findings
from multibay.drawing.curve import curve_texts, points_of
from multibay.drawing.plan import Plan
from multibay.drawing.travel_table import travel_rows, travel_texts
from multibay.drawing.units import assumptions
from multibay.formats.record import Record
from multibay.problem.depths import fullness
from multibay.problem.instance import Instance
from multibay.problem.replicas import SplitFlow
from multibay.support.wording import counted, listed, number, printable, shortened

_MOST_BAYS, _MOST_LINES, _MOST_NAMES = 16, 10, 6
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
_ORDERS = {"exact": "in the best order", "present": "in their present order, where they stay"}
_WITHOUT_LAYOUT = {"infeasible": "no layout exists", "failed": "the run failed, and left no layout"}


def run_summary(record: Record, plan: Plan | None) -> str:
    """The result of a run; `plan` is None where it has no layout."""
    failure = _WITHOUT_LAYOUT.get(record.status, "no layout was found, though one may exist")
    if record.outside and record.status == "infeasible":
        failure += ", by the method's own claim"
    ending = _ENDINGS.get(record.stop_reason, f" ({record.stop_reason})")
    lines = [plan.headline if plan else f"{printable(record.instance)}: {failure}", *filter(None, [record.message])]
    if plan is None and record.status == "infeasible":
        fix = "Try a higher --flexibility, a larger floor, or splitting large departments."
        return "\n".join(lines if record.message else [*lines, fix])
    lines.append(f"Method {record.method} ran for {record.seconds:,.2f} s{ending}.")
    if plan is None:
        return "\n".join(lines)
    order = _ORDERS.get(record.within_bay_method or "", "in an order from local search")
    return "\n".join(
        [
            *lines,
            *findings.bound_meaning(plan),
            *layout_lines(plan, order),
            *saving_lines(plan),
            *_rule_cost_lines(plan),
        ]
    )


def layout_lines(plan: Plan, order: str) -> list[str]:
    """The bays, and the travel unless `saving_lines` has it. `order` says where the order in the bays comes from."""
    instance = plan.instance
    taken = sum(instance.areas) / (instance.sides * instance.length * instance.depth)
    bays = counted(len(plan.layout.bays), "bay")
    travel = ["", *_travel_lines(plan, compared=False)] if plan.saving is None else []
    return [
        f"{counted(instance.size, 'department')} in {bays}, on {taken:.0%} of the floor. In a bay they stand {order}.",
        "",
        *(_bay_table(plan) if len(plan.layout.bays) <= _MOST_BAYS else _side_lines(plan)),
        *_split_lines(plan),
        *travel,
    ]


def saving_lines(plan: Plan) -> list[str]:
    """The plan against its baseline, if it has one: who moves, and the travel before and after."""
    if not (plan.saving and plan.before):
        return []
    before, after = plan.before, plan.after
    moves = [
        f"{shortened(name, 40)}: {before.place(before.bay_of[name])} -> {after.place(after.bay_of[name])}"
        for name in (move.department for move in plan.saving.moves)
    ]
    return [
        "",
        plan.saving_line + (":" if moves else "."),
        *_first_of(moves, "the record and the workbook of --out list them all"),
        *findings.changed_departments(plan, _MOST_NAMES),
        *_broken_rule_lines(plan),
        "",
        *_travel_lines(plan, compared=True),
        *findings.price_meaning(plan),
        *findings.losses(plan),
    ]


def curve_lines(records: Sequence[Record], instance: Instance) -> list[str]:
    """What each cap on moves saves."""
    points = points_of(records, instance)
    plans = [point.plan for point in points if point.plan and point.plan.saving]
    lines = [f"{printable(instance.name)}: saving against moves", "", *_aligned(curve_texts(points), left={-1})]
    if plans and (saving := plans[-1].saving):
        lines[0] += f", from a present cost of {number(saving.cost)}"
        lines += ["", "Distance saved includes travel inside the bays. A new order inside a bay is no move."]
        if saving.new:
            lines.append(
                f"Both leave out the flows of {counted(len(saving.new), 'new department')}; the cost has them."
            )
    return lines


def _travel_lines(plan: Plan, compared: bool) -> list[str]:
    return [*_aligned(travel_texts(travel_rows(plan, compared)), left={0}), *assumptions(plan.instance.units)]


def _broken_rule_lines(plan: Plan) -> list[str]:
    broken = _first_of(findings.broken_rules(plan), "the record lists them all")
    return (
        [
            "The present layout breaks these rules, and the new one keeps them:",
            *broken,
            *findings.fewest_moves(plan, _MOST_NAMES),
        ]
        if broken
        else []
    )


def _rule_cost_lines(plan: Plan) -> list[str]:
    rows = findings.rule_cost_texts(plan)
    return ["", "What each rule costs, were it alone dropped:", *_aligned(rows, left={-2, -1})] if rows else []


def _split_lines(plan: Plan) -> list[str]:
    """The flows that name a group of replicas, the heaviest first, and who carries them."""
    parts: dict[tuple[str, str], list[SplitFlow]] = defaultdict(list)
    for part in sorted(plan.after.split, key=lambda part: -part.amount):
        parts[part.source_group, part.target_group].append(part)
    lines = [
        f"{shortened(source, 30)} -> {shortened(target, 30)}: {listed(map(_carrier, carried), 4)}"
        for (source, target), carried in sorted(parts.items(), key=lambda flow: -sum(part.amount for part in flow[1]))
    ]
    shown = _first_of(lines, "the record and the workbook of --out give the whole split", _MOST_NAMES)
    return ["", "The flows of replicas are split so:", *shown] if lines else []


def _carrier(part: SplitFlow) -> str:
    source = f" from {shortened(part.source, 30)}" if part.source != part.source_group else ""
    target = f" to {shortened(part.target, 30)}" if part.target != part.target_group else ""
    return f"{number(part.amount, 4)}{source}{target}"


def _first_of(lines: list[str], rest: str, most: int = _MOST_LINES) -> list[str]:
    more = [f"and {len(lines) - most:,} more; {rest}."] if len(lines) > most else []
    return [f"  {line}" for line in (*lines[:most], *more)]


def _aligned(rows: Sequence[Sequence[str]], left: Collection[int]) -> list[str]:
    """Columns stand to the right, but those of `left`. A table of rich's would add 60 ms of imports to each solve."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    flush_left = {k % len(widths) for k in left}

    def padded(k: int, text: str) -> str:
        room = " " * (widths[k] - cell_len(text))
        return text + room if k in flush_left else room + text

    return ["  ".join(starmap(padded, enumerate(row))).rstrip() for row in rows]


def _bay_table(plan: Plan) -> list[str]:
    rows = [("side", "bay", "start", "width", "full", "departments, from the spine outwards")]
    for bay, name in plan.after.bay_names.items():
        place = str(bay.side), shortened(name, 20), f"{bay.start:.6g}", f"{bay.width:.6g}"
        rows.append((*place, f"{fullness(plan.instance, bay):.0%}", _some_of(bay.departments)))
    return _aligned(rows, left={-1})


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
