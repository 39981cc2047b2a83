"""Feeds steps to a simulation. Live flight, replay, video and screenshot tests all go this way."""

import math
from collections import deque
from collections.abc import Iterable, Iterator

from spacesim.control.ticks import TICK_RATE, first_tick_from
from spacesim.flight.simulation import Simulation
from spacesim.flight.steps import Step
from spacesim.world import dates
from spacesim.world.frame import Frame


class Player:
    """A queue of steps, and the simulation that takes them."""

    def __init__(self, sim: Simulation, steps: Iterable[Step] = ()) -> None:
        self.sim = sim
        self._steps = deque(steps)
        self._planned = 0.0  # steps end on the tick nearest to their sum, so no error builds up
        self._span: range | None = None  # the ticks of the present step

    @property
    def finished(self) -> bool:
        return not self._steps

    def abandon(self) -> None:
        """Drop the steps that are left."""
        self._steps.clear()
        self._planned, self._span = self.sim.seconds, None

    def perform(self, step: Step) -> None:
        """Run one more step at once."""
        self._steps.append(step)
        self.run()

    def insert_step(self, step: Step) -> None:
        """Do a step that takes no time, without disturbing the step that is under way."""
        self._apply_keys(step, at_once=True)
        self._at_once(step)

    def _at_once(self, step: Step) -> None:
        if step.inputs.has_mouse:
            self.sim.ship.at_once(step.inputs)
        self.sim.views.overview.orbit(step.orbit)

    def run(self, until: float = math.inf) -> None:
        """Play on to a tick, or to the end."""
        for _ in self.shots(until):
            pass

    def shots(self, until: float = math.inf) -> Iterator[str]:
        """Play on, and pause at each shot to yield its name."""
        sim = self.sim
        while self._steps:
            step = self._steps[0]
            if self._span is None:
                self._span = self._begin(step)
            stop = int(min(self._span.stop, until))
            inputs, date = step.inputs, dates.parse(step.date) if step.date else None
            if not (inputs.hold or inputs.steers or any(step.orbit) or step.date):
                sim.skip(stop - sim.ticks)
            while sim.ticks < stop:
                if date is not None:
                    sim.date_clock.approach(date, self._span.stop - sim.ticks)
                sim.tick(inputs, 1 / len(self._span))
                sim.views.overview.tick(step.orbit, 1 / len(self._span))
            if sim.ticks < self._span.stop:
                return
            self._steps.popleft()
            self._span = None
            if step.shot:
                yield step.shot

    def _begin(self, step: Step) -> range:
        """Do what happens at the start of a step, and return the range of its ticks."""
        self._planned += step.seconds or 0.0
        span = range(self.sim.ticks, round(self._planned * TICK_RATE))
        self._apply_keys(step, at_once=not span)
        if not span:
            self._at_once(step)
        return span

    def _apply_keys(self, step: Step, at_once: bool) -> None:
        """Apply the keys of a step that take no time, in the order that `Step` gives."""
        self._apply_settings(step, at_once)
        self._apply_choices(step)
        if step.press:
            self.sim.press(step.press)

    def _apply_settings(self, step: Step, at_once: bool) -> None:
        sim, ship = self.sim, self.sim.ship
        if step.caption is not None:
            sim.notices.caption = step.caption
        if step.date and at_once:
            sim.date_clock.jump(dates.parse(step.date))
        if step.time_rate is not None:
            sim.date_clock.set_rate(step.time_rate)
        if step.position or step.orientation:
            ship.place(step.position, step.orientation)
        if step.select is not None:
            sim.targets.select(step.select)
            sim.modes.orbit_the_selection()
        if step.mode:
            sim.modes.choose(step.mode, step.target)
        if step.up or step.target:
            ship.driver.set(up=step.up, target=step.target)
        ship.driver.set_ranges(step.distance_range, step.pitch_range)
        if step.fine_aim is not None:
            ship.set_fine_aim(step.fine_aim)
        if move := step.move_to:
            ship.move_to(move.position, move.target, move.up, move.seconds)
        if step.velocity:
            ship.motion.velocity = step.velocity
        if step.speed:
            ship.cruise.set(step.speed)
        if step.glide is not None:
            ship.controls.glide = step.glide
        if step.fov:
            ship.driver.fov = step.fov
        if step.size:
            sim.shot_size = step.size

    def _apply_choices(self, step: Step) -> None:
        """Apply the keys that choose directly what the action of the same name steps through."""
        sim = self.sim
        if step.view:
            sim.views.change_to(step.view)
        if step.precision:
            sim.lab.choose_precision(step.precision)
        if step.mistake:
            sim.lab.choose_mistake(step.mistake)
            sim.modes.make_way_for_the_lab()
        if step.interpolation:
            sim.tours.choose_interpolation(step.interpolation)

    def frame_at(self, seconds: float) -> Frame:
        """Play on to a time, which may lie between two ticks, and return the frame there."""
        self.run(first_tick_from(seconds))
        behind = self.sim.ticks - seconds * TICK_RATE
        return self.sim.frame(1 - behind if behind > 1e-6 else 1.0)
