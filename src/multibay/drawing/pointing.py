"""What the page shows when a department is pointed at, and where in the drawing each one lies."""

import heapq
from collections import defaultdict
from typing import Any

from multibay.drawing.plan import Plan
from multibay.drawing.scene import Scene
from multibay.drawing.sheet import Sheet
from multibay.drawing.strip import Strip
from multibay.drawing.units import area_text, flow_text, length_text
from multibay.support.wording import counted, printable

_MOST_FLOWS = 10
_TRACK = 0.88  # of a bay's width: flows are drawn there, clear of the names


def pointing_data(plan: Plan, sheet: Sheet) -> dict[str, Any]:
    """Departments go by their index in the plant, so that no name is a key."""
    instance, rules = plan.instance, defaultdict(list)
    for rule in instance.rules:
        for name in rule.departments:
            rules[name].append(f"Rule: {printable(str(rule))}")
    return {
        "departments": [
            {
                "name": printable(name),
                "facts": [f"Area {area_text(area, instance.units)}", _whereabouts(plan, name), *rules[name]],
            }
            for name, area in zip(instance.departments, instance.areas, strict=True)
        ],
        "panels": [_panel(plan, scene, strips) for scene, strips in zip(sheet.scenes, sheet.strips, strict=True)],
    }


def _whereabouts(plan: Plan, name: str) -> str:
    now = plan.after.place(plan.after.bay_of[name])
    if plan.before is None:
        return f"In {now}"
    if name not in plan.before.bay_of:
        return f"New, in {now}"
    if name in plan.movers:
        return f"Moves from {plan.before.place(plan.before.bay_of[name])} to {now}"
    return f"Stays in {now}"


def _panel(plan: Plan, scene: Scene, strips: list[Strip]) -> dict[str, Any]:
    names, partners = scene.plant.departments, defaultdict[str, dict[str, float]](dict)
    for (i, j), amount in scene.instance.pair_flows.items():
        partners[names[i]][names[j]] = partners[names[j]][names[i]] = amount
    return {
        "title": "" if plan.before is None else "before" if scene is plan.before else "after",
        "strips": [
            {"left": strip.left, "right": strip.right, "aisles": {k: strip.lanes(k).middle[1] for k in strip.aisles}}
            for strip in strips
        ],
        "departments": [
            _place(scene, strips, name) | _flows(plan, scene, name, partners[name]) if name in scene.bay_of else None
            for name in plan.instance.departments
        ],
    }


def _place(scene: Scene, strips: list[Strip], name: str) -> dict[str, Any]:
    bay, span = scene.bay_of[name], scene.spans[name]
    home = next(k for k, strip in enumerate(strips) if strip.owns(bay))
    boxes = [strip.box(bay, span) for strip in strips if strip.shows(bay.start, bay.end)]
    return {
        "boxes": [[round(value, 2) for value in (box.left, box.top, box.width, box.height)] for box in boxes],
        "strip": home,
        "x": round(strips[home].x(bay.start + _TRACK * bay.width), 2),
        "y": round(strips[home].y(bay.side, span.centre), 2),
    }


def _flows(plan: Plan, scene: Scene, name: str, partners: dict[str, float]) -> dict[str, Any]:
    units, others = plan.instance.units, heapq.nlargest(_MOST_FLOWS, partners, key=partners.__getitem__)
    shown = [way for other in others if (way := scene.way(name, other))]
    total = f"{flow_text(sum(partners.values()), units)} with {counted(len(partners), 'department')}"
    heaviest = f"; the {len(shown)} heaviest" if len(shown) < len(partners) else ""
    return {
        "total": f"{total}, both directions added{heaviest}" if partners else "none",
        "flows": [
            {
                "other": plan.instance.index[way.other if way.one == name else way.one],
                "share": round(way.amount / shown[0].amount, 3),
                "aisle": way.aisle,
                "texts": [flow_text(way.amount, units), length_text(way.along + way.inside, units, 3)],
            }
            for way in shown
        ],
    }
