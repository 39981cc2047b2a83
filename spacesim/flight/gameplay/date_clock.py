"""The date of the solar system, which runs at a steady rate, or faster while a key winds it.

The ship moves along with one body, or that body would leave it behind at many kilometres a second.
"""

from collections.abc import Collection
from functools import lru_cache

from spacesim.control.actions import direction
from spacesim.control.ticks import TICK, TICK_RATE
from spacesim.editions import Rules
from spacesim.flight.gameplay.tours import Tours
from spacesim.flight.ship.ship import Ship
from spacesim.flight.ship.targets import Targets
from spacesim.rotation.vectors import Vector, subtract
from spacesim.world import dates
from spacesim.world.scene import Scene

# The keys' seconds of the date in a second of the flight: a minute at first, at most five years.
FIRST_RATE, TOP_RATE = 60.0, 5 * 365.25 * dates.DAY
GROWTH = 1.008  # in a tick. That is an hour a second after 4 s, a day after 8, and a year after 14
# Placing the bodies costs as much as five ticks. So at a steady rate the simulation's bodies may
# lag by this many seconds of the date. A frame always has them at the exact date.
MOST_LAG = 0.25


@lru_cache(maxsize=1)  # a paused view must get the same scene each time, or it would never rest
def _at_date(scene: Scene, date: float) -> Scene:
    return scene.at_date(date)


class DateClock:
    """Changes the date, and with it the places of the bodies and of the ship.

    Outside the solar system it only keeps the date and the rate, for when the ship goes there.
    """

    def __init__(
        self, date: float, rules: Rules, ship: Ship, targets: Targets, tours: Tours
    ) -> None:
        self.date = date
        self.time_rate = 0.0  # while no key winds the date; negative is towards the past
        self._stays_with_nearest = rules.stays_with_nearest_body
        self._ship, self._surroundings, self._say = ship, ship.surroundings, ship.notices.say
        self._targets, self._tours = targets, tours

    def enter(self) -> None:
        self.rate = self.time_rate  # at present, with any winding
        self.followed: int | None = None  # the body that the ship went along with in this tick
        self._nearest: int | None = None
        self._nearest_to: Vector | None = None  # the place for which that body was chosen
        self._ran = False  # the date has already changed in this tick
        if (date := self._surroundings.scene.date) is not None:
            self.date = date
        self._date_before = self.date  # at the start of the latest tick
        self._restart_count()

    @property
    def is_running(self) -> bool:
        """Whether the date changes by itself."""
        return self.time_rate != 0 and self._surroundings.scene.date is not None

    def set_rate(self, rate: float) -> None:
        """Let the date run at so many of its seconds in one second."""
        if self.followed is not None:
            self._move_bodies(self.followed)
        self.rate = self.time_rate = rate
        self._stays_with_nearest = True
        self._restart_count()

    def _restart_count(self) -> None:
        """Count the ticks of a steady run from now. Adding them up would add up their rounding."""
        self._counted_from, self._counted_ticks = self.date, 0

    def tick(self, held: Collection[str]) -> None:
        """Run the date for one tick. While `earlier` or `later` is held, it runs ever faster."""
        sign = direction(("later", "earlier"), held)
        if sign and self._surroundings.scene.date is None:
            self._say("Time runs in the solar system: {solar_system} goes there")
        elif sign:
            self.rate = sign * min(TOP_RATE, max(FIRST_RATE, sign * self.rate * GROWTH))
            self._run_to(self.date + self.rate * TICK, is_wound=True)
            self._restart_count()
        else:
            self.rate = self.time_rate
            if self.is_running and not self._ran:
                self._counted_ticks += 1
                seconds = self.time_rate * self._counted_ticks / TICK_RATE
                self._run_to(self._counted_from + seconds, most_lag=MOST_LAG)
        if not self._ran:
            self._nearest = self.followed = None
        self._ran = False

    def approach(self, date: float, ticks: int) -> None:
        """Go one tick's share of the way to a date that is due in so many ticks."""
        self._run_to(self.date + (date - self.date) / ticks if ticks > 1 else date)
        self._restart_count()

    def jump(self, date: float) -> None:
        self._run_to(date)
        self._restart_count()
        self._nearest = self.followed = None
        self._ran = False

    def _run_to(self, date: float, is_wound: bool = False, most_lag: float = 0.0) -> None:
        """Change the date, and move the ship along with the body that it follows."""
        before, self.date = self.date, max(dates.FIRST, min(dates.LAST, date))
        scene = self._surroundings.scene
        if scene.date is None or scene.date == self.date:
            return
        self.followed = self._body_to_follow(scene, is_wound)
        self._ran, self._date_before = True, before
        if abs(self.date - scene.date) >= most_lag:
            self._move_bodies(self.followed)

    def _move_bodies(self, followed: int) -> None:
        """Bring the scene to the date."""
        old = self._surroundings.scene
        if old.date == self.date:
            return
        self._surroundings.set_date(self.date)
        new = self._surroundings.scene
        offset = subtract(new.body[followed].position, old.body[followed].position)
        had_stayed = self._nearest_to == self._place()
        if not self._stays_with_nearest:
            self._tours.stop()
        self._ship.move_with_bodies(offset)
        if had_stayed:
            self._nearest_to = self._place()

    def scene_between_ticks(self, alpha: float) -> Scene:
        """Return the scene at the date that is `alpha` of the way through the latest tick."""
        scene = self._surroundings.scene
        date = self.date + (self._date_before - self.date) * (1 - alpha)
        return scene if self.followed is None or date == scene.date else _at_date(scene, date)

    def _body_to_follow(self, scene: Scene, is_wound: bool) -> int:
        """Return the body that the ship moves with: as a rule, the nearest one.

        It is chosen anew only when the ship has flown, so a moon that passes does not take over.
        """
        if self._targets.index is not None and (is_wound or not self._stays_with_nearest):
            return self._targets.index
        if self._stays_with_nearest:
            if (destination := self._ship.pilot.destination) is not None:
                self._nearest, self._nearest_to = destination, None
                return destination
            if self._nearest_to not in (None, self._place()):
                self._nearest = None
            self._nearest_to = self._place()
        if self._nearest is None:
            nearest = scene.nearest_surface(self._place())
            assert nearest  # as every scene with a date has one
            self._nearest = nearest.body
        return self._nearest

    def _place(self) -> Vector:
        """Return the ship's position, or in orbit the point that it goes round."""
        driver = self._ship.driver
        return driver.target if driver.orbits else driver.motion.position
