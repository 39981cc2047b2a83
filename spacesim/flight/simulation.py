"""A ship in a scene. Each part owns its state and its actions; this joins them."""

from collections.abc import Sequence

from spacesim.control.input_state import NO_MOUSE, Inputs, MouseMotion
from spacesim.control.mode import Mode
from spacesim.control.ticks import TICK_RATE
from spacesim.defaults import SHOT_SIZE
from spacesim.editions import Look
from spacesim.flight.gameplay.course import Course, Race
from spacesim.flight.gameplay.date_clock import DateClock
from spacesim.flight.gameplay.docking import Docking
from spacesim.flight.gameplay.fractals import Fractals
from spacesim.flight.gameplay.impacts import Impacts
from spacesim.flight.gameplay.modes import Modes
from spacesim.flight.gameplay.scene_changes import SceneChanges
from spacesim.flight.gameplay.tours import Tours
from spacesim.flight.gameplay.training import Trainer
from spacesim.flight.lab.lab import Lab
from spacesim.flight.lessons import TRAININGS
from spacesim.flight.notices import Notices
from spacesim.flight.pilots import pilot_handlers
from spacesim.flight.ship.cruise import Throttle
from spacesim.flight.ship.ship import Ship
from spacesim.flight.ship.targets import Targets
from spacesim.flight.steps import Flight
from spacesim.flight.surroundings import Surroundings
from spacesim.flight.trajectory import Trajectory
from spacesim.flight.views.overview import ASPECT
from spacesim.flight.views.views import Views
from spacesim.rotation.vectors import ZERO
from spacesim.world import dates
from spacesim.world.bodies import AnyBody
from spacesim.world.frame import Frame
from spacesim.world.scene import Scene

SCENE_ACTIONS = ("next_scene", "solar_system", *TRAININGS)  # those that may change the scene


class Simulation:
    """All the state of a flight, which advances tick by tick.

    Its frames have `look`, or else the look of the flight's edition.
    """

    def __init__(
        self,
        flight: Flight,
        scenes: Sequence[Scene],
        opened_path: Trajectory | None = None,
        look: Look | None = None,
    ) -> None:
        self.flight, self.ticks = flight, 0
        self._look = look or flight.look
        self._solid_look = self._look.in_a_solid_world()
        self.shot_size = flight.size or SHOT_SIZE  # as the steps so far have set it

        self.notices = Notices()
        self.surroundings = Surroundings(flight, scenes)
        self.lab = Lab(flight.camera, flight.precision, flight.mistake, self.notices)
        self.ship = ship = Ship(flight, self.surroundings, self.lab, self.notices)
        self.targets = Targets(self.surroundings, self.notices)
        self.views = Views(flight, ship)
        self.tours = Tours(ship, opened_path, flight.interpolation)
        self.modes = Modes(ship, self.targets, self.tours)
        self.impacts = Impacts(self.notices)
        self.docking = Docking(ship, self.views, self.impacts)
        self.race = Race(flight.rules, ship, self.docking, self.impacts)
        self.fractals = Fractals(ship, self.targets)
        self.trainer = Trainer(self, TRAININGS)
        date = dates.parse(flight.date) if flight.date else 0.0
        self.date_clock = DateClock(date, flight.rules, ship, self.targets, self.tours)

        self.handlers = pilot_handlers(ship, self.targets)
        parts = self.notices, self.lab, self.targets, self.views, self.tours, self.modes
        for part in (*parts, self.trainer, Throttle(ship), SceneChanges(self)):
            self.handlers |= part.action_handlers()

        self.enter(0, flight.mode)
        if flight.time_rate:
            self.date_clock.set_rate(flight.time_rate)
        if opened_path:
            self.tours.play(opened_path)

    def enter(self, index: int, mode: Mode, is_reset: bool = False) -> None:
        """Start afresh in one of the scenes."""
        self.surroundings.enter(index)
        self.date_clock.enter()
        self.ship.enter()
        self.targets.select("")
        self.modes.enter(mode, self.flight.target if self.surroundings.is_own_scene else None)
        self.views.restart()
        self.impacts.enter()
        self.docking.enter()
        self.race.enter(is_reset)
        self.fractals.enter()
        if not is_reset:
            self.trainer.leave()

    @property
    def scene(self) -> Scene:
        return self.surroundings.scene

    @property
    def course(self) -> Course:
        return self.race.course

    @property
    def look(self) -> Look:
        return self._solid_look if self.surroundings.is_solid else self._look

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
        self.race.before_tick()
        self.modes.before_tick(inputs)
        self.ship.tick(inputs, share, self.seconds)
        self.docking.tick(inputs)
        self.views.tick()
        self.fractals.tick(inputs.hold)
        self.race.after_tick()
        self.trainer.tick(inputs, share)
        self.notices.update(1)

    def skip(self, ticks: int) -> None:
        """Skip up to so many ticks without input, where the result does not depend on them."""
        if self.date_clock.is_running:
            return
        skipped = self.ship.pilot.skip(ticks, leave=self.views.memory)
        self.ticks += skipped
        self.ship.now = self.seconds
        self.notices.update(skipped)

    def bodies_in(self, frame: Frame) -> Sequence[AnyBody]:
        """Return the bodies where a frame has them, which is between two ticks while time runs."""
        return self.surroundings.bodies if frame.scene is self.scene else frame.scene.body

    def frame(self, alpha: float = 1.0, mouse: MouseMotion = NO_MOUSE) -> Frame:
        """Return what to draw at `alpha` of the way through the latest tick."""
        is_overview = self.views.view == "overview"
        scene = self.date_clock.scene_between_ticks(alpha)
        frame = Frame(
            scene=self.scene,
            panes=self.views.panes(alpha, mouse, self.tours.trajectory if is_overview else None),
            fov=self.ship.driver.fov_between(alpha),
            seconds=max(0.0, (self.ticks - 1 + alpha) / TICK_RATE),
            fractals=self.fractals.between_ticks(alpha),
            highlighted=self.course.next_index,
            trajectory=self.tours.trajectory_in(scene) if self.notices.hud or is_overview else None,
            velocity=ZERO if is_overview else self.ship.motion.velocity,
            cruise=self.ship.cruise.first_cruise_in_the_open,
            sky_grid=self.views.sky_grid,
            aspect=ASPECT if is_overview else 0.0,
            chart=self.views.chart,
            look=self.look,
            followed=self.date_clock.followed,
        )
        return frame.with_scene(scene)
