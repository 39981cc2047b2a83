"""The state of a flight, and its fixed step."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from spacesim.camera import EulerCamera, Precision
from spacesim.flight.course import Course
from spacesim.flight.fractals import TUNING, tuned
from spacesim.flight.goto import GoTo
from spacesim.flight.motion import Motion
from spacesim.flight.plan import TICK, TICK_RATE, CameraName, Flight, Step
from spacesim.flight.rig import Rig
from spacesim.flight.soak import Soak
from spacesim.flight.tour import PathFollower, Waypoint, tour_through
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation import Quaternion
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import ZERO, Vector, add, length, subtract
from spacesim.world.bodies import Julia, Planet, Sun
from spacesim.world.frame import Frame, Pane
from spacesim.world.scene import Scene

SURFACE = 1.03  # radii from a planet's centre at which the ship stops
NOTICE_SECONDS = 5


class Simulation:
    """A ship in a scene. `scenes` are the flight's own, then those that `next_scene` visits."""

    def __init__(self, flight: Flight, scenes: Sequence[Scene], route: Trajectory | None = None):
        self.flight, self.scenes = flight, scenes
        self.ticks = 0
        self.camera: CameraName = flight.camera
        self.interpolation = flight.interpolation
        self.lab = self.help = False
        self.hud = True
        self.caption = ""
        self.soaked_at = -math.inf
        self.say("")
        self.tours: dict[int, list[Waypoint]] = {}
        self._path = route
        self._toured: tuple[object, Trajectory] | None = None
        self.enter(0, flight.precision)
        if route:
            self.ride(route)

    def enter(self, index: int, precision: Precision) -> None:
        """Start afresh in one of the scenes."""
        self.scene_index, self.scene = index, self.scenes[index]
        start = (self.flight.start if index == 0 else None) or self.scene.start
        self.bodies = list(self.scene.body)  # with the fractals as they are now tuned
        self.solids = [
            (body.position, body.radius * SURFACE)
            for body in self.bodies
            if isinstance(body, Planet | Sun)
        ]
        self.cruise = self.scene.cruise(start.position)
        self.motion = Motion(start.position, self.cruise)
        self.course = Course(self.scene)
        self.target: int | None = None
        self.autopilot: GoTo | PathFollower | None = None
        self._fractals = [n for n, body in enumerate(self.bodies) if isinstance(body, Julia)]
        self.mount(start.attitude(), precision)

    def mount(self, orientation: Quaternion, precision: Precision) -> None:
        """Fit fresh cameras."""
        self.rig, self._soak = Rig(orientation, precision), Soak()
        if self.camera == "euler":
            self.rig.euler = EulerCamera(precision=precision, orientation=orientation)
        self.cut()

    def cut(self) -> None:
        """After a change that is no motion: draw nothing between the old state and the new."""
        if isinstance(self.autopilot, PathFollower):
            self.autopilot.matrix_error = self.rig.matrix_error()
        self._before = self._snapshot()

    def ride(self, route: Trajectory) -> None:
        """Go to the start of a trajectory and follow it."""
        self.autopilot = PathFollower(route, self.rig)
        self.motion.release()
        self.autopilot.place(self.motion, self.rig, self.interpolation)
        self._before = self._snapshot()

    @property
    def seconds(self) -> float:
        return self.ticks / TICK_RATE

    @property
    def waypoints(self) -> list[Waypoint]:
        """Those of the present scene."""
        return self.tours.setdefault(self.scene_index, [])

    @property
    def route(self) -> Trajectory | None:
        """What is drawn and what `tour` plays: the waypoints' tour, or the path that was opened."""
        if not self.waypoints:
            return self._path if self.scene_index == 0 else None
        # Waypoints come and go only at the end, so the last one tells whether any have.
        if not self._toured or self._toured[0] is not self.waypoints[-1]:
            self._toured = self.waypoints[-1], self.tour(self.scene_index)
        return self._toured[1]

    def tour(self, index: int) -> Trajectory:
        """The move through a scene's waypoints, of which there must be some."""
        scene = self.scenes[index]
        return tour_through(self.tours[index], scene.cruise(scene.start.position))

    @property
    def piloted(self) -> CameraName:
        """The camera along whose axes the ship moves."""
        return "quaternion" if self.lab else self.camera

    @property
    def orientation(self) -> Quaternion:
        """That camera's, as a unit quaternion."""
        return (self.rig.camera(self.piloted) or self.rig.quaternion).orientation.normalized()

    @property
    def fractal(self) -> int | None:
        """Which body the fractal keys tune: the target, or else the nearest."""
        if self.target in self._fractals:
            return self.target
        here = self.motion.position
        return min(
            self._fractals,
            key=lambda n: length(subtract(self.bodies[n].position, here)),
            default=None,
        )

    def say(self, text: str, about: Callable[[], object] = tuple) -> None:
        """Show a notice for a while, or until what `about` gives has changed.

        `{action}` stands for the action's key.
        """
        self._notice = text, self.ticks + NOTICE_SECONDS * TICK_RATE, about, about()

    @property
    def notice(self) -> str:
        text, until, about, subject = self._notice
        return text if self.ticks < until and about() == subject else ""

    def turn(self, angles: Sequence[float]) -> None:
        """Pitch, then yaw, then roll."""
        for row, angle in enumerate(angles):
            if angle:
                self.rig.steer(row, angle)

    def tick(self, step: Step, share: float) -> None:
        """1/120 s of a step, with `share` of its `turn`."""
        self._before = self._snapshot()
        self.ticks += 1
        motion, start = self.motion, self.motion.position
        if self.autopilot and step.steers:
            self.autopilot = None
        if isinstance(self.autopilot, PathFollower):
            self.autopilot.ticks += 1
            self.autopilot.place(motion, self.rig, self.interpolation)
            if self.autopilot.finished:
                self.autopilot = None
        else:
            self._fly(step, share)
        if not TUNING.isdisjoint(step.hold) and (n := self.fractal) is not None:
            julia = self.bodies[n]
            assert isinstance(julia, Julia)
            self.bodies[n] = tuned(julia, step.hold)
        if self.autopilot:
            self.course.abandon()
        else:
            self.course.advance(start, motion.position, self.seconds)

    def _fly(self, step: Step, share: float) -> None:
        motion, axes = self.motion, self.rig.axes(self.piloted)
        if not isinstance(self.autopilot, GoTo):
            motion.control(step.hold, step.stick, axes)
        elif self.autopilot.control(motion, axes):
            self.autopilot, motion.velocity = None, ZERO
        motion.advance(self.solids)
        pairs = zip(motion.rates(), step.turn, strict=True)
        self.turn([rate * TICK + math.radians(degrees) * share for rate, degrees in pairs])
        if "soak" in step.hold:
            self._soak.tick(self.rig)
            self.soaked_at = self.seconds
        self.rig.sample()

    def skip(self, ticks: int) -> int:
        """Pass over up to so many ticks of a ride, where no tick depends on the one before."""
        if not isinstance(self.autopilot, PathFollower):
            return 0
        ticks = max(0, min(ticks, self.autopilot.last_tick - self.autopilot.ticks) - 2)
        self.ticks += ticks
        self.autopilot.ticks += ticks
        return ticks

    def _snapshot(self) -> tuple[Vector, dict[CameraName, Rows | None]]:
        names: tuple[CameraName, ...] = (self.camera,)
        if self.lab:
            names = ("quaternion", "euler" if self.camera == "euler" else "matrix")
        cameras = {name: self.rig.camera(name) for name in names}
        return self.motion.position, {n: c.rows() if c else None for n, c in cameras.items()}

    def frame(self, alpha: float = 1.0) -> Frame:
        """The picture at `alpha` of the way from the last tick but one to the last."""
        (old_position, old), (position, new) = self._before, self._snapshot()
        panes = []
        for name, rows in new.items():
            matrix = None if rows is None else np.array(rows, dtype=np.float64)
            if alpha < 1 and matrix is not None and old.get(name):
                back = np.array(old[name], dtype=np.float64) - matrix
                # Blending across a wide turn would squash the picture, as only drift may.
                if np.abs(back).max() < 0.1 * np.abs(matrix).max():
                    matrix += back * (1 - alpha)
            panes.append(Pane(name, matrix))
        return Frame(
            scene=self.scene,
            position=add(position, subtract(old_position, position), 1 - alpha),
            panes=tuple(panes),
            fov=self.flight.fov,
            seconds=max(0.0, (self.ticks - 1 + alpha) / TICK_RATE),
            fractals=tuple(body for body in self.bodies if isinstance(body, Julia)),
            highlighted=self.course.next_index,
            route=self.route if self.hud else None,
            velocity=self.motion.velocity,
            cruise=self.cruise,
        )
