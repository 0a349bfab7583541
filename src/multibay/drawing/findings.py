"""What a planner should know about a result, in sentences that the terminal, the page and the workbook share."""

from multibay.drawing.plan import Plan, cap_of
from multibay.drawing.travel_table import total_distance
from multibay.drawing.units import length_text
from multibay.support.wording import counted, listed, number, percentage, printable, shortened

_NOTICEABLE = 0.005  # of a saving
_LONGEST_CROSSING = 2  # in depths of a bay; no real one is longer
_ROUNDING = 1e-9


def losses(plan: Plan) -> list[str]:
    """Where a saving along the spine is paid for with other travel."""
    if plan.saving is None:
        return []
    (before, after), weights = plan.compared_travel, plan.instance.travel
    saved = before.spine - after.spine
    if saved <= _ROUNDING * before.spine:
        return []
    left, crossings = total_distance(before) - total_distance(after), after.crossing - before.crossing
    found = []
    if (lost := 1 - left / saved) >= 1 - _ROUNDING:
        rise = -100 * left / total_distance(before)
        total = f"rises by {percentage(rise)}" if rise > _ROUNDING else "stays the same"
        found.append(f"The saving along the spine is lost inside the bays: the total distance {total}.")
    elif lost >= _NOTICEABLE:
        fall = percentage(100 * left / total_distance(before))
        found.append(
            f"{percentage(100 * lost)} of the saving along the spine is lost inside the bays: "
            f"the total distance falls by {fall}."
        )
    if found and not weights.inside:
        found[0] += " To count that travel in the cost, add `travel: {inside: 1}` to the plant."
    if crossings > _ROUNDING * before.crossing:
        found += _lost_in_crossings(plan, crossings, saved, left)
    return found


def _lost_in_crossings(plan: Plan, crossings: float, saved: float, left: float) -> list[str]:
    weights = plan.instance.travel
    if not weights.crossing:
        rise = f"The flow across the spine rises by {number(crossings, 4)}, which the cost does not count."
        if left <= 0:
            return [rise]
        even = left / crossings
        warning = f"{rise} If a crossing is as long as {length_text(even, plan.instance.units, 3)}, the saving is lost."
        return [warning] if even <= _LONGEST_CROSSING * plan.instance.depth else []
    lost = weights.crossing * crossings / (weights.spine * saved) if weights.spine else 0.0
    share = "All" if lost >= 1 else percentage(100 * lost)
    return [f"{share} of the saving along the spine is lost in crossing it."] if lost >= _NOTICEABLE else []


def bound_meaning(plan: Plan) -> list[str]:
    """How much better any layout could be. A bound is of the objective, under the cap and the rules."""
    record, saving = plan.record, plan.saving
    if record is None or (record.bound is None and record.status != "optimal"):
        return []
    cap = cap_of(record)
    limits = ["keeps the rules"] * bool(plan.instance.rules)
    limits += [] if cap is None else [f"moves at most {counted(cap, 'department')}"]
    subject = "By the method's own claim, which is not checked, no layout" if record.outside else "No layout"
    subject += f" that {' and '.join(limits)}" if limits else ""
    priced = " with the price of its moves" if plan.price is not None else ""
    if record.status == "optimal":
        return [f"{subject} costs less{priced}."] if saving or limits else []
    if not record.bound or record.gap is None:
        return []
    sentence = f"{subject} costs less than {number(record.bound)}{priced}, so none "
    if saving and not saving.new and record.bound < saving.cost:
        most = percentage(100 * (1 - record.bound / saving.cost))
        sentence += f"saves more than {most}{' net of that price' if priced else ''}."
    else:
        most = percentage(100 * record.gap)
        sentence += f"beats this one by more than {most}."
    if most == percentage(100):
        return ["The bound is too weak to limit what a better layout could save."]
    return [f"{sentence} That is a limit, not a forecast: the bound may be weak." if record.gap > 0.1 else sentence]


def price_meaning(plan: Plan) -> list[str]:
    if not (plan.saving and plan.price):
        return []
    net = plan.saving.saving - plan.price
    outcome = f"leaves {number(net)} of the saving" if net >= 0 else f"leaves a loss of {number(-net)}"
    return [f"The price of the moves is {number(plan.price)}, which {outcome}."]


def changed_departments(plan: Plan, most: int) -> list[str]:
    """Who is new or gone, and who has work to do without counting as a move. Each list has at most `most` names."""
    if not (plan.saving and plan.before):
        return []
    found = []
    if new := plan.saving.new:
        found.append(f"New, and not counted as moves: {_names(new, most)}. {_flows_left_out(plan, new)}")
    if gone := plan.saving.gone:
        found.append(f"Gone, and left out of both layouts: {_names(gone, most)}.")
    if reordered := _reordered(plan):
        found.append(f"Staying in their bay, but in another order, which is no move: {_names(reordered, most)}.")
    return found


def _flows_left_out(plan: Plan, new: list[str]) -> str:
    groups = [set(group.members) for group in plan.instance.replicas]
    if any(members & set(new) and members - set(new) for members in groups):
        return (
            "The saving leaves out the flows that name them, but counts those of a group of replicas that they join, "
            f"before and after; with all flows the new layout costs {number(plan.cost)}."
        )
    return f"The saving leaves out their flows, before and after; with them the new layout costs {number(plan.cost)}."


def broken_rules(plan: Plan) -> list[str]:
    """How the present layout breaks each rule that it breaks."""
    return [f"{each.rule}: {printable(each.message)}" for each in plan.saving.violations] if plan.saving else []


def fewest_moves(plan: Plan, most: int) -> list[str]:
    """What it takes at least to fix the rules that the present layout breaks."""
    if plan.saving is None or (names := plan.saving.fewest_moves) is None:
        return []
    if not names:
        return ["They can be fixed without a move."]
    proof = "Fewer cannot" if plan.saving.fewest_moves_proven else "Fewer may do; none were found"
    return [f"Moving {counted(len(names), 'department')} can fix them: {_names(names, most)}. {proof}."]


def rule_cost_head(plan: Plan) -> str:
    return "saved if dropped" if plan.price is None else "cost + price of moves saved if dropped"


def rule_cost_texts(plan: Plan) -> list[tuple[str, ...]]:
    """The head and a row for each rule, the dearest first, if the run asked what the rules cost."""
    rows = [
        (
            number(each.saving),
            percentage(each.saving_percent),
            "proven" if each.proven else "estimate",
            printable(each.rule),
        )
        for each in plan.rule_costs
    ]
    return [(rule_cost_head(plan), "share", "proof", "rule"), *rows] if rows else []


def _reordered(plan: Plan) -> list[str]:
    """Those that stay and change their order among the others that stay with them."""
    assert plan.before
    found = []
    for bay in plan.before.layout.bays:
        staying = [name for name in bay.departments if name not in plan.movers]
        for home in dict.fromkeys(plan.after.bay_of[name] for name in staying):
            was = [name for name in staying if name in home.departments]
            now = [name for name in home.departments if name in was]
            found += [name for name, other in zip(was, now, strict=True) if name != other]
    return found


def _names(names: list[str], most: int) -> str:
    return listed([shortened(name, 40) for name in names], most)
