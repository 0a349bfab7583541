"""The scale of a drawing, and the folding of a long floor into strips that stand one below another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from multibay.drawing.labels import scale_needed
from multibay.drawing.places import blocked_areas, zones
from multibay.drawing.scene import Scene
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay

# All in points.
_USUAL_WIDTH, _USUAL_HEIGHT = 640, 440
_WIDEST_UNFOLDED = 1000
_TALLEST, _LONGEST = 2400, 20_000
_LEAST_AREA, _AREA_A_DEPARTMENT, _GREATEST_AREA = 350_000, 6000, 5_000_000
_LEAST_BAY = 44
_AROUND_A_STRIP = 110
_PAGE_SHAPE = 1.5
_MOST_FOR_RULES = 5  # how many times as long a drawing may get to show blocked stretches and zones


@dataclass(frozen=True)
class View:
    """`scale` is points a unit of length. The floor is shown from the first cut to the last, folded at the others."""

    scale: float
    cuts: tuple[float, ...]
    sides: int


def view_of(instance: Instance, scenes: Sequence[Scene]) -> View:
    """One view for all these layouts, so that they can be compared by eye."""
    bays = [bay for scene in scenes for bay in scene.layout.bays]
    start, end = _shown(instance, bays)
    scale = _scale(instance, scenes, end - start)
    strips = _strip_count(
        (end - start) * scale, len(scenes) * (instance.sides * instance.depth * scale + _AROUND_A_STRIP)
    )
    step = (end - start) / strips
    cuts = (start, *(_cut_near(start + k * step, step / 6, bays) for k in range(1, strips)), end)
    return View(scale, cuts, max(instance.sides, *(bay.side for bay in bays)))


def _shown(instance: Instance, bays: list[Bay]) -> tuple[float, float]:
    """The whole floor, unless most of it is empty. A present layout may reach past its ends."""
    first, last = min(bay.start for bay in bays), max(bay.end for bay in bays)
    low, high = min(0.0, first), max(instance.length, last)
    ruled = [area for area in (*blocked_areas(instance), *zones(instance)) if area.end - area.start < instance.length]
    near, far = min([first, *(area.start for area in ruled)]), max([last, *(area.end for area in ruled)])
    if far - near < _MOST_FOR_RULES * (last - first):
        first, last = near, far
    if last - first > 0.6 * instance.length:
        return low, high
    margin = 0.06 * (last - first)
    return max(low, first - margin), min(high, last + margin)


def _scale(instance: Instance, scenes: Sequence[Scene], length: float) -> float:
    """Large enough for each name that can be had on a sheet of a size that suits the number of departments."""
    depth = instance.sides * instance.depth
    area = min(_GREATEST_AREA, max(_LEAST_AREA, _AREA_A_DEPARTMENT * instance.size))
    greatest = min(math.sqrt(area / (length * depth)), _TALLEST / depth, _LONGEST / length)
    needs = [min(greatest, _LEAST_BAY / instance.depth)]
    for scene in scenes:
        span = scene.spans
        for bay in scene.layout.bays:
            needs.append(min(greatest, _LEAST_BAY / bay.width))
            needs += [
                scale_needed(name, 0.85 * bay.width, span[name].far - span[name].near) for name in bay.departments
            ]
    return max(min(_USUAL_WIDTH / length, _USUAL_HEIGHT / depth), *(need for need in needs if need <= greatest))


def _strip_count(length: float, height: float) -> int:
    if length <= _WIDEST_UNFOLDED:
        return 1
    return max(1, min(round(math.sqrt(length / height / _PAGE_SHAPE)), int(length // _USUAL_WIDTH)))


def _cut_near(ideal: float, reach: float, bays: list[Bay]) -> float:
    """The place within reach that cuts through the fewest bays."""

    def bays_cut(place: float) -> int:
        return sum(abs(place - bay.centre) < 0.499 * bay.width for bay in bays)

    walls = [wall for bay in bays for wall in (bay.start, bay.end) if abs(wall - ideal) <= reach]
    return min([*walls, ideal], key=lambda place: (bays_cut(place), abs(place - ideal)))
