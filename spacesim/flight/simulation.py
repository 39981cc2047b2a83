"""A ship in a scene. Each part owns its state and its actions; this joins them."""

from collections.abc import Sequence

from msgspec.structs import replace

from spacesim.defaults import SHOT_SIZE
from spacesim.flight.actions import ActionHandlers
from spacesim.flight.control.input_state import NO_MOUSE, Inputs, MouseMotion
from spacesim.flight.control.navigator import Mode
from spacesim.flight.lab.lab import Lab
from spacesim.flight.notices import Notices
from spacesim.flight.parts.course import Course
from spacesim.flight.parts.date_clock import DateClock
from spacesim.flight.parts.fractals import Fractals
from spacesim.flight.parts.modes import Modes
from spacesim.flight.parts.overview import ASPECT
from spacesim.flight.parts.ship import Ship
from spacesim.flight.parts.targets import Targets
from spacesim.flight.parts.tours import Tours
from spacesim.flight.parts.views import Views
from spacesim.flight.steps import Flight
from spacesim.flight.ticks import TICK_RATE
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation.vectors import ZERO
from spacesim.world import dates
from spacesim.world.bodies import AnyBody
from spacesim.world.frame import Frame
from spacesim.world.scene import Scene


class Simulation:
    """All the state of a flight, which advances tick by tick.

    `scenes` are the flight's own, and then those that `next_scene` visits. The action
    `solar_system` adds one more, which `next_scene` leaves out.
    """

    def __init__(
        self, flight: Flight, scenes: Sequence[Scene], opened_path: Trajectory | None = None
    ):
        self.flight, self._toured = flight, len(scenes)
        first = replace(scenes[0], speed=flight.speed) if flight.speed else scenes[0]
        self._at_start = [first, *scenes[1:]]
        self.scenes = [first, *scenes[1:]]  # as they now stand
        self.ticks = 0
        self.shot_size = flight.size or SHOT_SIZE  # as the steps so far have set it
        self.notices = Notices()
        self.lab = Lab(flight.camera, flight.precision, flight.mistake, self.notices)
        self.ship = Ship(self.lab, self.notices)
        self.tours = Tours(self.scenes, opened_path, flight.interpolation, self.ship, self.notices)
        self.targets = Targets(self.ship, self.notices)
        self.modes = Modes(self.ship, self.lab, self.targets, self.notices)
        self.views = Views(flight, self.ship, self.lab, self.notices)
        date = dates.parse(flight.date) if flight.date else 0.0
        self.date_clock = DateClock(self.scenes, date, self.ship, self.targets, self.notices)
        self.handlers: ActionHandlers = {
            "reset": self._reset,
            "next_scene": self._next_scene,
            "solar_system": self._to_solar_system,
            "to_lock": self._to_lock,
        }
        parts = self.notices, self.lab, self.ship, self.tours, self.targets, self.modes, self.views
        for part in parts:
            self.handlers |= part.action_handlers()
        self._enter(0, flight.mode)
        if opened_path:
            self.ship.follow(opened_path, flight.interpolation)

    def _enter(self, index: int, mode: Mode) -> None:
        """Start afresh in one of the scenes."""
        self.scene_index, self.scenes[index] = index, self._at_start[index]
        start = (self.flight.start if index == 0 else None) or self.scene.start
        self.bodies = list(self.scene.body)  # with the fractals as they are now tuned
        self.date_clock.enter(index)
        self.ship.enter(self.scene, start, self.scene.cruise(start.position), self.flight.fov)
        self.tours.enter(index)
        self.targets.enter(self.bodies)
        self.modes.enter(mode, self.flight.target if index == 0 else None)
        self.views.restart()
        self.course = Course(self.scene)
        self.fractals = Fractals(self.bodies, self.ship, self.targets)

    def _reset(self) -> None:
        best = self.course.best
        self._enter(self.scene_index, self.modes.mode)
        self.course.best = best

    def _next_scene(self) -> None:
        index = self.scene_index + 1 if self.scene_index + 1 < self._toured else 0
        self._enter(index, self.flight.mode if index == 0 else "free")

    def _to_solar_system(self) -> None:
        from spacesim.sol.system import solar_system

        scene = solar_system(self.date_clock.date)
        self._at_start[self._toured :] = self.scenes[self._toured :] = [scene]
        self._enter(self._toured, "free")

    def _to_lock(self) -> None:
        self.ship.to_lock()
        self.views.sky_grid = True

    @property
    def scene(self) -> Scene:
        return self.scenes[self.scene_index]

    @property
    def seconds(self) -> float:
        return self.ticks / TICK_RATE

    def press(self, action: str) -> None:
        self.handlers[action]()
        self.modes.after_press(action)
        self.notices.update(0)

    def tick(self, inputs: Inputs, share: float) -> None:
        """Advance by 1/120 s, with `share` of the inputs' turn, pan and dolly."""
        self.ticks += 1
        self.date_clock.tick(inputs.hold)
        start = self.ship.motion.position
        self.modes.before_tick(inputs)
        self.ship.tick(inputs, share, self.seconds)
        self.views.tick()
        self.fractals.tick(inputs.hold)
        if self.ship.autopilot:
            self.course.abandon()
        else:
            self.course.advance(start, self.ship.motion.position, self.seconds)
        self.notices.update(1)

    def skip(self, ticks: int) -> None:
        """Skip up to so many ticks without input, where the result does not depend on them."""
        skipped = self.ship.skip(ticks, leave=self.views.memory)
        self.ticks += skipped
        self.notices.update(skipped)

    def bodies_in(self, frame: Frame) -> Sequence[AnyBody]:
        """Return the bodies where a frame has them, which is between two ticks while time runs."""
        return self.bodies if frame.scene is self.scene else frame.scene.body

    def frame(self, alpha: float = 1.0, mouse: MouseMotion = NO_MOUSE) -> Frame:
        """Return what to draw at `alpha` of the way through the latest tick."""
        is_overview = self.views.view == "overview"
        trajectory = self.tours.trajectory if self.notices.hud or is_overview else None
        scene, panes = self.scene, self.views.panes(alpha, mouse, self.tours.trajectory)
        if not trajectory:  # a trajectory holds for one date only, and would be left behind
            scene, panes = self.date_clock.between_ticks(alpha, panes)
        return Frame(
            scene=scene,
            panes=panes,
            fov=self.ship.driver.fov_between(alpha),
            seconds=max(0.0, (self.ticks - 1 + alpha) / TICK_RATE),
            fractals=self.fractals.between_ticks(alpha),
            highlighted=self.course.next_index,
            trajectory=trajectory,
            velocity=ZERO if is_overview else self.ship.motion.velocity,
            cruise=self.ship.motion.first_cruise,
            sky_grid=self.views.sky_grid,
            aspect=ASPECT if is_overview else 0.0,
            chart=self.views.chart,
        )
