"""The date of the solar system, which stands still until the pilot runs it."""

from collections.abc import Collection
from functools import lru_cache

from spacesim.flight.actions import direction
from spacesim.flight.notices import Notices
from spacesim.flight.parts.ship import Ship
from spacesim.flight.parts.targets import Targets
from spacesim.flight.ticks import TICK
from spacesim.rotation.vectors import subtract
from spacesim.world import dates
from spacesim.world.frame import Pane
from spacesim.world.scene import Scene

# Seconds of the date in a second of the flight: a minute at first, and at most five years.
FIRST_RATE, TOP_RATE = 60.0, 5 * 365.25 * dates.DAY
GROWTH = 1.008  # in a tick. That is an hour a second after 4 s, a day after 8, and a year after 14


Panes = tuple[Pane, ...]


@lru_cache(maxsize=1)  # a paused view must get the same scene each time, or it would never rest
def _at_date(scene: Scene, date: float) -> Scene:
    return scene.at_date(date)


class DateClock:
    """Changes the date, which replaces the present scene in `scenes` with a new one.

    Outside the solar system it only keeps the date, for when the ship goes there.
    """

    def __init__(
        self, scenes: list[Scene], date: float, ship: Ship, targets: Targets, notices: Notices
    ) -> None:
        self.date = date
        self._scenes, self._ship, self._targets, self._say = scenes, ship, targets, notices.say

    def enter(self, index: int) -> None:
        self._index = index
        self.rate = 0.0  # of the keys; negative is towards the past
        self._nearest: int | None = None  # the body that the ship keeps to while time runs
        self._ran = False
        # The date before the latest tick, and the body that the ship followed in it.
        self._latest: tuple[float, int] | None = None
        if (date := self._scenes[index].date) is not None:
            self.date = date

    def tick(self, held: Collection[str]) -> None:
        """Run the date for one tick while `earlier` or `later` is held, ever faster."""
        sign = direction(("later", "earlier"), held)
        if sign and self._scenes[self._index].date is None:
            self._say("Time runs in the solar system: {solar_system} goes there")
        elif sign:
            self.rate = sign * min(TOP_RATE, max(FIRST_RATE, sign * self.rate * GROWTH))
            self.set(self.date + self.rate * TICK)
        else:
            self.rate = 0.0
        if not self._ran:
            self._nearest = self._latest = None
        self._ran = False

    def approach(self, date: float, ticks: int) -> None:
        """Go one tick's share of the way to a date that is due in so many ticks."""
        self.set(self.date + (date - self.date) / ticks if ticks > 1 else date)

    def jump(self, date: float) -> None:
        self.set(date)
        self._nearest = self._latest = None

    def set(self, date: float) -> None:
        """Change the date, and move the ship along with the body that it follows."""
        self.date = max(dates.FIRST, min(dates.LAST, date))
        old = self._scenes[self._index]
        if old.date is None or old.date == self.date:
            return
        new = self._scenes[self._index] = old.at_date(self.date)
        followed = self._followed_body(old)
        self._ship.move_with_bodies(
            new, subtract(new.body[followed].position, old.body[followed].position)
        )
        self._targets.bodies[:] = new.body
        self._ran, self._latest = True, (old.date, followed)

    def between_ticks(self, alpha: float, panes: Panes) -> tuple[Scene, Panes]:
        """Return the scene at `alpha` of the way through the tick, and the panes moved with it."""
        scene = self._scenes[self._index]
        if not (self._latest and alpha < 1):
            return scene, panes
        date_before, followed = self._latest
        earlier = _at_date(scene, self.date + (date_before - self.date) * (1 - alpha))
        offset = subtract(earlier.body[followed].position, scene.body[followed].position)
        return earlier, tuple(pane.moved(offset) for pane in panes)

    def _followed_body(self, scene: Scene) -> int:
        """Return the body that the ship moves with. One that passes by does not take over."""
        if self._targets.index is not None:
            return self._targets.index
        if self._nearest is None:
            driver = self._ship.driver
            place = driver.target if driver.mode == "orbit" else driver.motion.position
            nearest = scene.nearest_surface(place)
            assert nearest  # as every scene with a date has one
            self._nearest = nearest.body
        return self._nearest
