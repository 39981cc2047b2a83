"""Adaptive quality: how much detail the window gives up for speed while the view moves.

Three things cost time: supersampled edges, a fractal's rays and a cloud's points. The first two
form a list of levels, from the best to the quickest. Each level has a budget: the longest frame
time that is accepted before the next level down is preferred. The budgets grow down the list, since
a coarse picture is a greater loss than a few frames a second. `QualityLevels` steps along that list
as it measures frames. `PointBudget` adjusts the number of points separately.

A change of level is visible, so both hold their choice unless the load has clearly changed.
"""

from statistics import median

from spacesim.render.renderer import Quality

SOFTWARE = ("llvmpipe", "softpipe", "swrast", "software", "gdi generic", "basic render", "noop")
SMOOTH, PLAIN = Quality(2, 0.5), Quality(1, 1)
LOW = Quality(1, 4)
COARSER = (1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 12, 16)
FRACTAL_LEVELS = (SMOOTH, Quality(2, 1), PLAIN, *(Quality(1, n) for n in COARSER))
LEAST_RATE = 30  # frames a second
# The resolution of a fractal, in rows of rays.
FINE_ROWS = 540  # on a GPU it drops as low as this to hold the display's refresh rate
SOFTWARE_ROWS = 240  # a software renderer starts with this
COARSE_ROWS, COARSE_RATE = 160, 20  # it drops under so many rows only to hold this frame rate
FEWEST_ROWS = 90
SOFTWARE_POINTS, GPU_POINTS = 100_000, 2_000_000  # a cloud's first point budget
FEWEST_POINTS = 10_000
CLOUD_LOADS = (0.6, 0.85)  # the shares of a frame's time between which their number holds
POINT_GROWTH, DEEPEST_POINT_CUT = 1.1, 0.25  # factors on the point budget, in one frame

ROOM = 0.9  # the share of a frame's time that drawing may fill
FRAMES_TO_JUDGE = 9  # a level is judged by so many frames
SLOW_FRAMES_TO_JUDGE, SLOW_SECONDS = 3, 0.15  # or by fewer, if they have taken this long together
LATE, CLEARLY_LATE = 1.03, 1.2  # times the budget
CLEARLY_LIGHTER = 0.75  # times the work with which a level was kept
HEIGHT_STEP = 200  # pixels. Windows of about the same height share their levels


def is_software(renderer: str) -> bool:
    return any(name in renderer.lower() for name in SOFTWARE)


class QualityLevels:
    """Qualities from the best to the quickest, each with the seconds that a frame may take.

    It steps down while frames are late, and up while there seems to be room. Once it has found
    its level, only a clear change in the load moves it again.
    """

    def __init__(self, levels: list[Quality], budgets: list[float], start: int) -> None:
        self._levels, self._budgets, self._level = levels, budgets, start
        self._intervals: list[float] = []
        self._works: list[float] = []
        self._came_down = False
        self._settled_at: float | None = None  # the work with which it chose to stay at this level

    @property
    def quality(self) -> Quality:
        return self._levels[self._level]

    def record_frame(self, interval: float, work: float) -> None:
        """Take a frame's times into account, and change the level if enough frames say so.

        Under vertical sync only the `interval` shows a late frame, and only the `work` a quick one.
        """
        self._intervals.append(interval)
        self._works.append(work)
        enough = SLOW_FRAMES_TO_JUDGE if sum(self._intervals) > SLOW_SECONDS else FRAMES_TO_JUDGE
        if len(self._works) < enough:
            return
        intervals, work = sorted(self._intervals), median(self._works)
        self._intervals, self._works = [], []

        budget = self._budgets[self._level]
        if self._settled_at:  # only a clear change moves it
            late = median(intervals) > CLEARLY_LATE * budget
        else:
            late = intervals[-2] > LATE * budget
        if late and work > ROOM * budget:
            self._step(2 if work > 2 * budget else 1)
        elif self._has_room(work):
            self._step(-1)
        else:
            self._settled_at = self._settled_at or work

    def _has_room(self, work: float) -> bool:
        """Return whether the next better level fits. It costs up to the square of its fineness."""
        if not self._level:
            return False
        better, this = self._levels[self._level - 1], self.quality
        finer = max(better.samples / this.samples, this.coarseness / better.coarseness)
        if self._settled_at:
            worth_a_try = work < CLEARLY_LIGHTER * self._settled_at
        else:
            worth_a_try = not self._came_down
        return work * (finer if worth_a_try else finer**2) < ROOM * self._budgets[self._level - 1]

    def _step(self, down: int) -> None:
        self._level = min(self._level + down, len(self._levels) - 1)
        self._came_down, self._settled_at = down > 0, None


class PointBudget:
    """How many of a cloud's points a moving frame can afford."""

    def __init__(self, points: float) -> None:
        self._points = points
        self._in_sight = 0

    def share_of(self, in_sight: int) -> float:
        self._in_sight = in_sight
        return min(1.0, self._points / max(in_sight, 1))

    def record_frame(self, work: float) -> None:
        """Cut the budget at once or raise it slowly. In between it holds, or the points shimmer."""
        load, drawn = work * LEAST_RATE, min(self._points, self._in_sight)
        if drawn > FEWEST_POINTS and load > CLOUD_LOADS[1]:
            cut = max(DEEPEST_POINT_CUT, sum(CLOUD_LOADS) / 2 / load)
            self._points = max(FEWEST_POINTS, drawn * cut)
        elif drawn < self._in_sight and load < CLOUD_LOADS[0]:
            self._points *= POINT_GROWTH


class AdaptiveQuality:
    """Chooses a quality for each kind of view. `setting` is the user's: low, high or auto."""

    def __init__(self, software: bool, refresh_rate: float, setting: str = "auto") -> None:
        self.software, self.refresh_rate, self._setting = software, refresh_rate, setting
        self._levels_by_view: dict[tuple[bool, int], QualityLevels] = {}  # for each kind of view
        self._latest: QualityLevels | None = None
        self._budget = PointBudget(SOFTWARE_POINTS if software else GPU_POINTS)

    def moving(self, fractals: bool, height: int, points: int = 0) -> Quality:
        """Return the quality for a moving view, by its fractals, its rows and its points."""
        kind = fractals, round(height / HEIGHT_STEP)
        if kind not in self._levels_by_view:
            self._levels_by_view[kind] = self._levels_for(fractals, height)
        self._latest = self._levels_by_view[kind]
        share = 1.0 if self._setting == "high" else self._budget.share_of(points)
        return self._latest.quality._replace(cloud_share=share)

    def at_rest(self, fractals: bool) -> Quality:
        """Return the best quality that is worth drawing while the view is still."""
        if self._setting == "low":
            return PLAIN
        return Quality(2, 1) if fractals and self.software and self._setting == "auto" else SMOOTH

    def record_frame(self, interval: float, work: float) -> None:
        """Note a moving frame's seconds since the one before, and the seconds of drawing it."""
        if self._latest:
            self._latest.record_frame(interval, work)
        self._budget.record_frame(work)

    def _levels_for(self, fractals: bool, height: int) -> QualityLevels:
        """Return the levels that suit this renderer, the user's setting and a kind of view."""
        levels = list(FRACTAL_LEVELS if fractals else (SMOOTH, PLAIN))
        if self._setting == "high":
            levels = [SMOOTH]
        elif self._setting == "low":
            levels = [LOW if fractals else PLAIN]
        elif self.software:
            levels = [level for level in levels if level.samples == 1]
        levels[1:] = [
            level for level in levels[1:] if level.coarseness <= max(1, height / FEWEST_ROWS)
        ]
        below = [*levels[1:], levels[-1]]
        budgets = [1 / self._rate_worth(lower, height) for lower in below]
        # A fractal starts coarse, as on a weak GPU the best level could take seconds a frame.
        rows = SOFTWARE_ROWS if self.software else FINE_ROWS
        fine_enough = sum(height / level.coarseness >= rows for level in levels)
        return QualityLevels(levels, budgets, max(0, fine_enough - 1) if fractals else 0)

    def _rate_worth(self, quality: Quality, height: int) -> float:
        """Return the frames a second for which it is worth stepping down to a quality."""
        rows = height / quality.coarseness
        if not self.software and (quality.coarseness <= 1 or rows >= FINE_ROWS):
            return self.refresh_rate
        return LEAST_RATE if rows >= COARSE_ROWS else COARSE_RATE
