"""Parallel lanes for stretches that would otherwise be drawn over each other."""


class Lanes:
    def __init__(self) -> None:
        self._taken: list[list[tuple[float, float]]] = []

    def __len__(self) -> int:
        return len(self._taken)

    def take(self, start: float, end: float) -> int:
        """The first lane that is free from `start` to `end`, which then no longer is."""
        free = (k for k, lane in enumerate(self._taken) if all(end < first or last < start for first, last in lane))
        lane = next(free, len(self._taken))
        if lane == len(self._taken):
            self._taken.append([])
        self._taken[lane].append((start, end))
        return lane
