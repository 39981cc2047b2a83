"""A ship in a scene. Each part owns its state and its actions; this joins them."""

from collections.abc import Sequence

from msgspec.structs import replace

from spacesim.control.actions import ActionHandlers
from spacesim.control.input_state import NO_MOUSE, Inputs, MouseMotion
from spacesim.control.mode import Mode
from spacesim.control.ticks import TICK_RATE
from spacesim.defaults import SHOT_SIZE
from spacesim.editions import Look
from spacesim.flight.gameplay.course import Course
from spacesim.flight.gameplay.date_clock import DateClock
from spacesim.flight.gameplay.docking import Docking
from spacesim.flight.gameplay.fractals import Fractals
from spacesim.flight.gameplay.impacts import Impacts
from spacesim.flight.gameplay.modes import Modes
from spacesim.flight.gameplay.school import School
from spacesim.flight.gameplay.tours import Tours
from spacesim.flight.lab.lab import Lab
from spacesim.flight.notices import Notices
from spacesim.flight.ship.ship import Ship
from spacesim.flight.ship.targets import Targets
from spacesim.flight.steps import Flight
from spacesim.flight.trajectory import Trajectory
from spacesim.flight.views.overview import ASPECT
from spacesim.flight.views.views import Views
from spacesim.rotation.vectors import ZERO, Vector
from spacesim.world import dates
from spacesim.world.bodies import AnyBody, Gate, Station
from spacesim.world.frame import Frame
from spacesim.world.scene import Scene

SCENE_ACTIONS = ("next_scene", "solar_system", "school")  # those that may change the scene


class Simulation:
    """All the state of a flight, which advances tick by tick.

    `scenes` are the flight's own, and then those that `next_scene` visits. The action
    `solar_system` adds one more, which `next_scene` leaves out.
    """

    def __init__(
        self,
        flight: Flight,
        scenes: Sequence[Scene],
        opened_path: Trajectory | None = None,
        look: Look | None = None,
    ):
        self.flight, self._toured = flight, len(scenes)
        first = replace(scenes[0], speed=flight.speed) if flight.speed else scenes[0]
        self._at_start = [first, *scenes[1:]]
        self.scenes = [first, *scenes[1:]]  # as they now stand
        self.ticks = 0
        self.solid = flight.solid
        self._look = look or flight.look
        self.best_times: dict[str, float] = {}  # of the courses flown in a solid world
        self.shot_size = flight.size or SHOT_SIZE  # as the steps so far have set it
        self.notices = Notices()
        self.lab = Lab(flight.camera, flight.precision, flight.mistake, self.notices)
        self.ship = Ship(self.lab, self.notices, flight.fine_aim, flight.rules)
        self.tours = Tours(self.scenes, opened_path, flight.interpolation, self.ship, self.notices)
        self.targets = Targets(self.ship, self.notices)
        self.modes = Modes(self.ship, self.lab, self.targets, self.notices)
        self.views = Views(flight, self.ship, self.lab, self.notices)
        self.impacts = Impacts(self.notices)
        self.docking = Docking(
            self.ship, self.lab, self.modes, self.views, self.targets, self.impacts, self.notices
        )
        self.school = School(self.ship, self.lab)
        date = dates.parse(flight.date) if flight.date else 0.0
        self.date_clock = DateClock(
            self.scenes, date, self.ship, self.targets, self.notices, flight.rules
        )
        self.handlers: ActionHandlers = {
            "reset": self._reset,
            "next_scene": self._next_scene,
            "solar_system": self._to_solar_system,
            "to_lock": self._to_lock,
            "school": self._start_or_leave_school,
        }
        parts = self.notices, self.lab, self.ship, self.tours, self.targets, self.modes, self.views
        for part in (*parts, self.docking):
            self.handlers |= part.action_handlers()
        self._enter(0, flight.mode)
        if flight.time_rate:
            self.date_clock.set_rate(flight.time_rate)
        if opened_path:
            self.ship.follow(opened_path, flight.interpolation)

    def _enter(self, index: int, mode: Mode, again: bool = False) -> None:
        """Start afresh in one of the scenes."""
        self.scene_index, self.scenes[index] = index, self._at_start[index]
        start = (self.flight.start if index == 0 else None) or self.scene.start
        self.bodies = list(self.scene.body)  # with the fractals as they are now tuned
        self.date_clock.enter(index)
        self.ship.enter(self.scene, start, self.flight.fov, self.solid)
        if index == 0:
            self.ship.driver.set_ranges(self.flight.distance_range, self.flight.pitch_range)
        self.tours.enter(index)
        self.targets.enter(self.bodies)
        self.modes.enter(mode, self.flight.target if index == 0 else None)
        self.views.restart()
        self.impacts.enter()
        self.docking.enter()
        if not again:
            self.school.leave()
            if not self._scores_runs:
                self.best_times = {}
        ports = self.ship.collider.ports if self.ship.collider else ()
        self.course: Course = Course(self.scene, ports, self.best_times)
        self.fractals = Fractals(self.bodies, self.ship, self.targets)

    @property
    def _scores_runs(self) -> bool:
        return self.solid or self.flight.rules.scores_every_run

    def _reset(self) -> None:
        self._enter(self.scene_index, self.modes.mode, again=True)

    def _next_scene(self) -> None:
        index = self.scene_index + 1 if self.scene_index + 1 < self._toured else 0
        self._enter(index, self.flight.mode if index == 0 else "free")

    def _to_solar_system(self) -> None:
        from spacesim.sol.system import solar_system

        scene = solar_system(self.date_clock.date)
        self._at_start[self._toured :] = self.scenes[self._toured :] = [scene]
        self._enter(self._toured, "free")

    def _start_or_leave_school(self) -> None:
        """Start in the first scene that has gates and a station, and make the world solid."""
        if self.school.exercise:
            self.school.leave()
            return
        for index, scene in enumerate(self._at_start):
            if {Gate, Station} <= set(map(type, scene.body)):
                self.solid = True
                self.lab.leave()
                self._enter(index, "free")
                self.views.choose("cockpit")
                self.notices.hud, self.notices.help = True, False
                self.notices.say("")
                self.school.start()
                return
        self.notices.say("Flight school needs a scene with gates and a station")

    def _to_lock(self) -> None:
        self.ship.to_lock()
        self.views.sky_grid = True

    @property
    def scene(self) -> Scene:
        return self.scenes[self.scene_index]

    @property
    def look(self) -> Look:
        return self._look.in_a_solid_world() if self.solid else self._look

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
        start, was_on_autopilot = self.ship.motion.position, self.ship.autopilot is not None
        self.modes.before_tick(inputs)
        self.ship.tick(inputs, share, self.seconds)
        if self.solid:
            self.docking.tick(inputs)
        self.views.tick()
        self.fractals.tick(inputs.hold)
        self._time_the_run(start, was_on_autopilot)
        self.school.tick(inputs, share, self.course)
        self.notices.update(1)

    def _time_the_run(self, start: Vector, was_on_autopilot: bool) -> None:
        """Count the latest tick's move from `start` towards a run through the course."""
        ship, course = self.ship, self.course
        if ship.autopilot or (was_on_autopilot and ship.berth):
            course.abandon()
            return
        port, end = ship.berth.port if ship.berth else None, ship.motion.position
        has_ended = course.advance(start, end, self.seconds, self.impacts.bumps, port)
        if has_ended and self._scores_runs and not port:  # a port's instrument shows the result
            self.notices.say(course.result)

    def skip(self, ticks: int) -> None:
        """Skip up to so many ticks without input, where the result does not depend on them."""
        if self.date_clock.is_running:
            return
        skipped = self.ship.skip(ticks, leave=self.views.memory)
        self.ticks += skipped
        self.ship.now = self.seconds
        self.notices.update(skipped)

    def bodies_in(self, frame: Frame) -> Sequence[AnyBody]:
        """Return the bodies where a frame has them, which is between two ticks while time runs."""
        return self.bodies if frame.scene is self.scene else frame.scene.body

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
