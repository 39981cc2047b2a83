"""The ship: one `Motion`, the lab's cameras that follow its turns, and one pilot at a time."""

from spacesim.control.actions import do_nothing
from spacesim.control.between_ticks import pose_between
from spacesim.control.collision import end_of_move, pushed_out
from spacesim.control.driver import CameraDriver
from spacesim.control.input_state import NO_MOUSE, Inputs, MouseMotion
from spacesim.control.orbits import Trackball
from spacesim.control.settings import DriverSettings
from spacesim.control.ticks import TICK
from spacesim.flight.lab.lab import Lab
from spacesim.flight.notices import Notices
from spacesim.flight.ship.cruise import LocalCruise
from spacesim.flight.ship.pilot import Person, Pilot
from spacesim.flight.solid.collider import Collider, Contact
from spacesim.flight.steps import Flight
from spacesim.flight.surroundings import SHIP_RADIUS, Surroundings
from spacesim.rotation import Quaternion
from spacesim.rotation.formulas import Quat
from spacesim.rotation.vectors import ZERO, Vector, add, scale, unit
from spacesim.world.frame import Pane


class Ship:
    """Gives each tick to its pilot, and then keeps the move clear of obstacles."""

    def __init__(
        self, flight: Flight, surroundings: Surroundings, lab: Lab, notices: Notices
    ) -> None:
        self.surroundings, self.lab, self.notices = surroundings, lab, notices
        self._flight = flight
        self._first_settings = DriverSettings(fine_aim=flight.fine_aim, rules=flight.rules)
        self.person = Person(self)
        self.pilot: Pilot = self.person
        self._next_pilot: Pilot = self.person  # who flies when the pilot has finished
        self.on_placed = do_nothing  # called when the ship is put somewhere
        self.now = 0.0  # the time of the latest tick
        lab.on_jump = self.jumped

    def enter(self) -> None:
        """Start at rest in the present scene."""
        flight, scene, is_own = (
            self._flight,
            self.surroundings.scene,
            self.surroundings.is_own_scene,
        )
        start = flight.start if is_own and flight.start else scene.start
        cruise, settings = scene.cruise(start.position), self._first_settings
        settings = settings._replace(up=unit(scene.up))
        self.driver = CameraDriver(self.lab, start.position, cruise, flight.fov, settings)
        if is_own:
            self.driver.set_ranges(flight.distance_range, flight.pitch_range)
        self.motion, self.controls = self.driver.motion, self.driver.controls
        self.cruise = LocalCruise(self.driver, self.surroundings)
        self.contact: Contact | None = None  # with an obstacle, in the latest tick
        self.hand_over(self.person, by_force=True)
        self.lab.install_cameras(start.attitude(), self.lab.precision)
        self.on_placed()

    @property
    def orientation(self) -> Quaternion:
        """The orientation of the piloted camera, as a unit quaternion."""
        return self.lab.camera.orientation.normalized()

    @property
    def fov(self) -> float:
        """The vertical field of view, in degrees."""
        return self.driver.fov

    @property
    def radius(self) -> float:
        """The ship's size, which is set by the cruising speed."""
        if self.surroundings.scene.is_true_scale:
            return SHIP_RADIUS * self.cruise.speed
        return self.surroundings.ship_radius

    def set_fine_aim(self, fine_aim: bool) -> None:
        self.driver.configure(fine_aim=fine_aim)
        if self._flight.rules.keeps_fine_aim:
            self._first_settings = self._first_settings._replace(fine_aim=fine_aim)

    # Who flies

    def hand_over(self, pilot: Pilot, by_force: bool = False) -> None:
        """Let a pilot fly. Unless `by_force`, it waits for one that holds the ship to finish."""
        if pilot.turns_by_spin:
            self.lab.leave_euler()
        self._next_pilot = pilot
        if by_force or not self.pilot.holds_the_ship:
            self._change_pilot()

    def _change_pilot(self) -> None:
        before, self.pilot = self.pilot, self._next_pilot
        self._next_pilot = self.person
        if self.pilot is not before:
            before.let_go()
            self.pilot.take_over()

    @property
    def autopilot(self) -> Pilot | None:
        """The automatic pilot that is flying or is waiting to, if there is one."""
        pilot = self._next_pilot if self.pilot.holds_the_ship else self.pilot
        return pilot if pilot.is_automatic else None

    # One tick

    def tick(self, inputs: Inputs, share: float, now: float) -> None:
        """Advance by one tick, with `share` of the inputs' turn, pan and dolly."""
        self.driver.begin_tick(inputs.hold)
        self.now, self.contact, start = now, None, self.motion.position
        if self.pilot.is_automatic and inputs.steers:
            self.hand_over(self.person)
        pilot = self.pilot
        if pilot.fly(inputs, share):
            self._change_pilot()
        if not pilot.sets_the_pose:
            self.lab.run_experiments("soak" in inputs.hold, now)
            if collider := self.surroundings.collider:
                self._collide(collider, start)
        self.cruise.follow(with_velocity=self.controls.assist and self._is_flown_by_thrust)

    @property
    def _is_flown_by_thrust(self) -> bool:
        return not (self.autopilot or self.driver.orbits)

    def turn_by_spin(self) -> None:
        """Turn the cameras by one tick of the motion's spin. In a level mode they stay level."""
        self.driver.navigator.steer(scale(self.motion.spin, TICK))

    def _collide(self, collider: Collider, start: Vector) -> None:
        """Correct the move that has just been made from `start`, if it meets an obstacle."""
        motion, navigator = self.motion, self.driver.navigator
        position, motion.velocity, self.contact = collider.move(
            start, motion.position, motion.velocity, self.now
        )
        if position != motion.position:
            self.driver.place(end_of_move(start, position, self.surroundings.solids))
        if self.contact and isinstance(navigator, Trackball) and not self.autopilot:
            # An orbit has no velocity of its own, so it stops short and does not bounce.
            self.contact = self.contact._replace(speed=0.0)
            navigator.report_velocity(start)

    def between_ticks(self, alpha: float, mouse: MouseMotion) -> tuple[Pane, ...]:
        """Return the cockpit's panes at `alpha` of the way through the latest tick."""
        driver, solids, panes = self.driver, self.surroundings.solids, []
        if self.pilot.holds_the_ship or (self.contact and driver.orbits):
            mouse = NO_MOUSE  # the next tick will not follow it
        for name, end in driver.states().items():
            start = driver.tick_start.get(name)
            if driver.tick_start and not start:  # this camera was not shown then
                start = next(iter(driver.tick_start.values()))._replace(camera=None)
            panes.append(Pane(name, *pose_between(driver, start, end, alpha, mouse, solids)))
        return tuple(panes)

    # Changes that take no time

    def place(self, position: Vector | None, orientation: Quat | None) -> None:
        """Jump to a position, an orientation or both. The ship keeps its velocity and spin."""
        self.hand_over(self.person, by_force=True)
        if orientation:
            self.lab.install_cameras(Quaternion(*orientation), self.lab.precision)
        self.driver.place(position or self.motion.position, turned=orientation is not None)
        self.cruise.follow()
        self.jumped()
        self.on_placed()

    def move_to(self, position: Vector, target: Vector, top: Vector | None, seconds: float) -> None:
        self.hand_over(self.person, by_force=True)
        self.driver.move_to(position, target, top, seconds)

    def move_with_bodies(self, offset: Vector) -> None:
        """Move the ship by `offset` along with a body, since the date has changed."""
        position = add(self.motion.position, offset)
        self.motion.position = pushed_out(position, self.surroundings.solids)
        self.driver.target = add(self.driver.target, offset)
        self.cruise.follow()
        self.jumped()

    def at_once(self, inputs: Inputs) -> None:
        """Apply the inputs' turn, pan and dolly, with no time passing."""
        if self.pilot.holds_the_ship:
            return
        start, solids = self.motion.position, self.surroundings.solids
        self.driver.at_once(inputs, solids)
        if (collider := self.surroundings.collider) and start != self.motion.position:
            move = collider.move(start, self.motion.position, ZERO, self.now)
            self.driver.place(end_of_move(start, move.position, solids))
        self.cruise.follow()
        self.jumped()

    def stop_spinning(self) -> None:
        """End any autopilot, and all turning but that of the keys."""
        self.hand_over(self.person)
        self.motion.spin = self.controls.fading_spin = ZERO

    def halt(self) -> None:
        """Stop all motion at once."""
        self.hand_over(self.person)
        self.driver.stop()
        self.driver.zoom.stop()
        self.jumped()

    def jumped(self) -> None:
        """Report a change that is no motion, so that nothing is drawn between the two poses."""
        self.pilot.on_jump()
        self.driver.jumped()
