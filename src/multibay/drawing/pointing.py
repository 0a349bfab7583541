"""What the page shows when a department is pointed at, and where in the drawing each one lies."""

import heapq
from collections import defaultdict
from typing import Any

from multibay.drawing.plan import Plan
from multibay.drawing.scene import Scene, Way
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
    ways: dict[str, list[Way]] = defaultdict(list)
    for way in scene.ways():
        ways[way.one].append(way)
        ways[way.other].append(way)
    return {
        "title": "" if plan.before is None else "before" if scene is plan.before else "after",
        "strips": [
            {"left": strip.left, "right": strip.right, "aisles": {k: strip.lanes(k).middle[1] for k in strip.aisles}}
            for strip in strips
        ],
        "departments": [
            _place(scene, strips, name) | _flows(plan, name, ways[name]) if name in scene.bay_of else None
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


def _flows(plan: Plan, name: str, ways: list[Way]) -> dict[str, Any]:
    units, shown = plan.instance.units, heapq.nlargest(_MOST_FLOWS, ways, key=lambda way: way.amount)
    total = f"{flow_text(sum(way.amount for way in ways), units)} with {counted(len(ways), 'department')}"
    heaviest = f"; the {len(shown)} heaviest" if len(shown) < len(ways) else ""
    return {
        "total": f"{total}, both directions added{heaviest}" if ways else "none",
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
