"""The ship, which carries the lab's cameras and is flown by the pilot or by an autopilot."""

from collections.abc import Callable

from spacesim.control.actions import ActionHandlers, do_nothing
from spacesim.control.collision import SURFACE, Sphere, end_of_move, pushed_out
from spacesim.control.driver import CameraDriver
from spacesim.control.input_state import NO_MOUSE, Inputs, MouseMotion
from spacesim.control.motion import Motion
from spacesim.control.ticks import TICK
from spacesim.editions import Rules
from spacesim.flight.lab.lab import Lab
from spacesim.flight.notices import Notices
from spacesim.flight.pilots.dock import Berth, Dock
from spacesim.flight.pilots.face import Face
from spacesim.flight.pilots.follower import TrajectoryFollower
from spacesim.flight.pilots.go_to import GoTo
from spacesim.flight.pilots.interplanetary import InterplanetaryGoTo
from spacesim.flight.ship.cruise import LocalCruise
from spacesim.flight.solid.collider import Collider, Contact
from spacesim.flight.solid.port import Port
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation import Quaternion
from spacesim.rotation.formulas import Quat
from spacesim.rotation.splines import Interpolation
from spacesim.rotation.vectors import ZERO, Vector, add, scale, subtract
from spacesim.world.bodies import Body, Planet, Sun
from spacesim.world.frame import Pane
from spacesim.world.scene import Scene
from spacesim.world.schema import Pose

SHIP_RADIUS = 0.08  # in seconds at the scene's cruising speed


def _solids_of(scene: Scene) -> list[Sphere]:
    return [(b.position, b.radius * SURFACE) for b in scene.body if isinstance(b, Planet | Sun)]


class Ship:
    """The pilot's ship: its motion, who is flying it, and its pose between two ticks."""

    driver: CameraDriver

    def __init__(self, lab: Lab, notices: Notices, fine_aim: bool, rules: Rules) -> None:
        self._rules = rules
        self._lab, self._say, self._fine_aim = lab, notices.say, fine_aim
        self.on_placed = do_nothing  # called when it is put somewhere
        self.now = 0.0  # the time of the latest tick
        lab.on_jump = self.jumped

    def enter(self, scene: Scene, start: Pose, fov: float, solid: bool) -> None:
        if self._rules.keeps_fine_aim and hasattr(self, "driver"):
            self._fine_aim = self.driver.fine_aim
        self.motion = Motion(start.position, scene.cruise(start.position))
        self.driver = CameraDriver(self._lab, self.motion, fov, scene.up, ZERO)
        self.driver.fine_aim, self.driver.rules = self._fine_aim, self._rules
        self.autopilot: GoTo | Face | TrajectoryFollower | None = None
        self.scene, self.solids = scene, _solids_of(scene)
        self.collider = Collider(scene, self.radius) if solid and not scene.is_true_scale else None
        self.contact: Contact | None = None  # with an obstacle, in the latest tick
        self.berth: Berth | None = None
        self.cruise = LocalCruise(self.motion, self.collider.ports if self.collider else ())
        self._lab.install_cameras(start.attitude(), self._lab.camera_set.precision)
        self.on_placed()

    @property
    def orientation(self) -> Quaternion:
        """The orientation of the piloted camera, as a unit quaternion."""
        return self._lab.camera.orientation.normalized()

    @property
    def fov(self) -> float:
        """The vertical field of view, in degrees."""
        return self.driver.fov

    @property
    def follower(self) -> TrajectoryFollower | None:
        return self.autopilot if isinstance(self.autopilot, TrajectoryFollower) else None

    @property
    def radius(self) -> float:
        """The ship's size, which is set by the scene's cruising speed."""
        scene = self.scene
        cruise = self.cruise.speed if scene.is_true_scale else scene.cruise(scene.start.position)
        return SHIP_RADIUS * cruise

    def move_with_bodies(self, scene: Scene, offset: Vector, keep_tour: bool) -> None:
        """Move the ship by `offset` along with a body, since the date has changed."""
        self.scene, self.solids = scene, _solids_of(scene)
        if isinstance(self.autopilot, InterplanetaryGoTo):
            self.autopilot.follow_bodies(scene, self.solids)
        elif self.follower and keep_tour:
            self.follower.scene = scene
        elif self.follower:
            self.autopilot = None
        self.motion.position = pushed_out(add(self.motion.position, offset), self.solids)
        self.driver.target = add(self.driver.target, offset)
        self.cruise.follow(self.scene)
        self.jumped()

    # Autopilots

    def follow(self, trajectory: Trajectory, interpolation: Interpolation) -> None:
        """Jump to the start of a trajectory and follow it."""
        self.berth = self.driver.transition = None
        self.autopilot = TrajectoryFollower(
            trajectory, self._lab.camera_set, interpolation, self.scene
        )
        self.motion.release()
        self.autopilot.place(self.driver, self._lab.camera_set)
        self._lab.easing = None
        self.driver.jumped()
        self.cruise.follow(self.scene)
        self.on_placed()

    def go_to(self, body: Body) -> None:
        self.give_up_controls()
        may_roll = self.driver.mode == "free"
        start = self.motion.position
        kind = InterplanetaryGoTo if self.scene.is_true_scale else GoTo
        hulls = self.collider.craft if self.collider else ()
        self.autopilot = kind(body, self.scene, start, self.fov, self.solids, may_roll, hulls)

    def face(self, centre: Callable[[], Vector]) -> None:
        """Turn to a place, and meanwhile coast or slow down as with no key held."""
        self.give_up_controls()
        self.autopilot = Face(centre)

    def move_to(self, position: Vector, target: Vector, top: Vector | None, seconds: float) -> None:
        self.autopilot = self.berth = None
        self.driver.move_to(position, target, top, seconds)

    def dock_at(self, port: Port) -> None:
        assert self.collider
        self.give_up_controls()
        start, hulls = self.motion.position, self.collider.craft
        self.autopilot = Dock(port, self.scene, start, self.solids, hulls, self.now)

    def give_up_controls(self) -> None:
        """Let an autopilot or a berth go on from the present rates of turn."""
        self._lab.leave_euler()  # three angles cannot turn about the ship's own axes
        self.driver.transition = None
        self.motion.spin = self.motion.rates()
        self.motion.release()

    def to_lock(self) -> None:
        self.autopilot, self.motion.spin = None, ZERO
        self._lab.start_easing_to_lock()

    # Time

    def tick(self, inputs: Inputs, share: float, now: float) -> None:
        """Advance by one tick, with `share` of the inputs' turn, pan and dolly."""
        self.driver.begin_tick(inputs.hold)
        self.now, self.contact, start = now, None, self.motion.position
        if self.berth:
            self._lie_in_berth(self.berth)
        elif self.collider and (not self.follower or inputs.steers):
            self._fly(inputs, share, now)
            self._collide(self.collider, start)
        else:
            self._fly(inputs, share, now)
        is_manual = not self.autopilot and not self.driver.orbits
        self.cruise.follow(self.scene, with_velocity=is_manual and self.motion.assist)

    def _fly(self, inputs: Inputs, share: float, now: float) -> None:
        """Move the ship by one tick, by the autopilot if one is flying and else by the inputs."""
        camera_set = self._lab.camera_set
        if self.autopilot and inputs.steers:
            self.autopilot = None
        if follower := self.follower:
            follower.ticks += 1
            follower.place(self.driver, camera_set)
            if follower.finished:
                self.autopilot = None
            return
        if isinstance(self.autopilot, GoTo):
            self._fly_there(self.autopilot)
        elif isinstance(self.autopilot, Face):
            self._turn_there(self.autopilot)
        else:
            self.driver.tick(inputs, share, self.solids)
        self._lab.ease()
        if "soak" in inputs.hold:
            self._lab.soak(now)
        camera_set.sample()

    def _fly_there(self, autopilot: GoTo) -> None:
        motion = self.motion
        if autopilot.control(motion, self._lab.axes()):
            self.autopilot, motion.velocity = None, ZERO
        elif self.collider:
            self._keep_clear(self.collider, autopilot)
        motion.advance(autopilot.slowing_solids)
        self.driver.steer(scale(motion.rates(), TICK))

    def _turn_there(self, autopilot: Face) -> None:
        motion, axes = self.motion, self._lab.axes()
        if self.driver.orbits or autopilot.control(motion, axes, self.fov):  # an orbit turns itself
            self.autopilot, motion.spin = None, ZERO
        motion.coast(axes, self.solids)
        self.driver.steer(scale(motion.rates(), TICK))

    def _lie_in_berth(self, berth: Berth) -> None:
        if berth.control(self.motion, self._lab.axes(), self.now):
            self.berth = None
        self.driver.steer(scale(self.motion.rates(), TICK))
        self._lab.camera_set.sample()

    def _keep_clear(self, collider: Collider, autopilot: GoTo) -> None:
        """Slow an autopilot near obstacles, and stop it if it cannot get past them."""
        motion = self.motion
        motion.velocity = collider.cushioned(
            motion.position, motion.velocity, self.now, autopilot.may_touch
        )
        if autopilot.is_blocked:
            self.autopilot, motion.velocity = None, ZERO
            self._say("The autopilot has stopped, since its way is blocked")

    def _collide(self, collider: Collider, start: Vector) -> None:
        """Correct the move that has just been made from `start`, if it meets an obstacle."""
        motion = self.motion
        position, velocity, self.contact = collider.move(
            start, motion.position, motion.velocity, self.now
        )
        if position != motion.position:
            self.driver.place(end_of_move(start, position, self.solids))
        if self.contact and self.driver.orbits and not self.autopilot:
            # An orbit has no velocity of its own, so it stops short and does not bounce.
            self.contact = self.contact._replace(speed=0.0)
            velocity = scale(subtract(motion.position, start), 1 / TICK)
            self.driver.reported_velocity = velocity
        motion.velocity = velocity

    def skip(self, ticks: int, leave: int) -> int:
        """Skip up to so many ticks of a trajectory, and return how many were skipped.

        There no tick depends on the one before. The last `leave` ticks are never skipped.
        """
        if not (follower := self.follower):
            return 0
        ticks = max(0, min(ticks, follower.last_tick - follower.ticks) - 2 - leave)
        follower.ticks += ticks
        return ticks

    def place(self, position: Vector | None, orientation: Quat | None) -> None:
        """Jump to a position, an orientation or both. The ship keeps its velocity and spin."""
        self.autopilot = self.berth = None
        if orientation:
            self._lab.install_cameras(Quaternion(*orientation), self._lab.camera_set.precision)
        self.driver.place(position or self.motion.position, turned=orientation is not None)
        self.cruise.follow(self.scene)
        self.jumped()
        self.on_placed()

    def halt(self) -> None:
        """Stop all motion at once."""
        self.autopilot, self.motion.velocity, self.motion.spin = None, ZERO, ZERO
        self.motion.release()
        self.driver.transition = None
        self.driver.zoom.stop()
        self.jumped()

    def at_once(self, inputs: Inputs) -> None:
        """Apply the inputs' turn, pan and dolly, with no time passing."""
        if self.berth:
            return
        start = self.motion.position
        self.driver.at_once(inputs, self.solids)
        if self.collider and start != self.motion.position:
            move = self.collider.move(start, self.motion.position, ZERO, self.now)
            self.driver.place(end_of_move(start, move.position, self.solids))
        self.cruise.follow(self.scene)
        self.jumped()

    def jumped(self) -> None:
        """Report a change that is no motion, so that nothing is drawn between the two poses."""
        if self.follower:
            self.follower.matrix_error = self._lab.camera_set.matrix_error()
        self.driver.jumped()

    def between_ticks(self, alpha: float, mouse: MouseMotion) -> tuple[Pane, ...]:
        """Return the cockpit's panes at `alpha` of the offset through the latest tick."""
        driver, panes = self.driver, []
        if self.berth or (self.contact and driver.orbits):
            mouse = NO_MOUSE  # the next tick will not follow it
        for name, end in driver.states().items():
            start = driver.tick_start.get(name)
            if driver.tick_start and not start:  # this camera was not shown then
                start = next(iter(driver.tick_start.values()))._replace(camera=None)
            panes.append(Pane(name, *driver.pose_between(start, end, alpha, mouse, self.solids)))
        return tuple(panes)

    # Actions

    def action_handlers(self) -> ActionHandlers:
        return {"faster": self._faster, "slower": self._slower, "flight_assist": self._assist}

    def _faster(self) -> None:
        self.motion.faster()
        self._tell_speed()

    def _slower(self) -> None:
        self.motion.slower()
        self._tell_speed()

    def _tell_speed(self) -> None:
        if self.scene.is_true_scale:
            self._say(f"Cruising at {self.motion.throttle:.3g} times the usual speed")
        else:
            self._say(f"Cruising speed {self.motion.cruise:.4g}", lambda: self.motion.cruise)

    def _assist(self) -> None:
        self.motion.flight_assist()
        text = "Flight assist on" if self.motion.assist else "Flight assist off: {brake} stops you"
        self._say(text, lambda: self.motion.assist)
