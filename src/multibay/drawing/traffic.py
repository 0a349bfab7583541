"""The strip beside an aisle that shows how much flow passes each point of it."""

from collections.abc import Sequence

from multibay.drawing.picture import MUTED, Paint, Picture, Text
from multibay.drawing.scene import SPINE, Scene
from multibay.drawing.strip import Strip
from multibay.support.wording import compact

TRAFFIC = Paint("#9aa9bd")
_BACKGROUND = Paint("#f7f9fb")
_FULL_HEIGHT, _LEAST_HEIGHT, _GAP = 26, 17, 3


class Traffic:
    """One scale for every aisle of every layout on a sheet: `peak` fills a strip."""

    def __init__(self, scenes: Sequence[Scene]) -> None:
        self._peaks: dict[int, float] = {}
        for aisle, stretches in (entry for scene in scenes for entry in scene.traffic.items()):
            self._peaks[aisle] = max([self._peaks.get(aisle, 0.0), *(each.traffic for each in stretches)])
        self.peak = max(self._peaks.values(), default=0.0)

    def height(self, aisle: int) -> float:
        peak = self._peaks.get(aisle)
        return max(_LEAST_HEIGHT, _FULL_HEIGHT * peak / self.peak + _GAP) if peak else 0.0

    def draw(self, picture: Picture, scene: Scene, strip: Strip) -> None:
        for aisle in filter(self.height, strip.aisles):
            band = strip.traffic(aisle)
            picture.boxes.append((band, _BACKGROUND))
            shown = [each for each in scene.traffic.get(aisle, ()) if strip.shows(each.start, each.end)]
            for start, end, traffic in shown:
                bar, height = band._replace(left=strip.x(start), right=strip.x(end)), _FULL_HEIGHT * traffic / self.peak
                grows_down = aisle in (SPINE, 2)  # away from its aisle
                bar = bar._replace(bottom=band.top + height) if grows_down else bar._replace(top=band.bottom - height)
                picture.boxes.append((bar, TRAFFIC))
            most = max((each.traffic for each in shown), default=0.0)
            label = f"Traffic\nup to {compact(most)}" if most else "No traffic"
            picture.texts.append(Text((strip.right + 5, band.middle[1]), label, 6.5, MUTED, "left"))
