"""Waypoints, and the tours through them."""

import math
from collections import defaultdict
from itertools import accumulate, pairwise
from typing import NamedTuple

from spacesim.control.actions import ActionHandlers, next_choice
from spacesim.defaults import FOV_DEGREES
from spacesim.errors import counted
from spacesim.flight.pilots.follower import TrajectoryFollower
from spacesim.flight.ship.ship import Ship
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation import Quaternion
from spacesim.rotation.splines import INTERPOLATIONS, Interpolation
from spacesim.rotation.vectors import Vector, add, length, subtract
from spacesim.world.scene import Scene

TOUR_TURN_RATE = math.radians(35)


class Waypoint(NamedTuple):
    """A pose that the pilot has marked."""

    position: Vector
    orientation: Quaternion
    fov: float = FOV_DEGREES
    # In the solar system: the index of the nearest body, and where that body then was.
    nearest_body: tuple[int, Vector] | None = None

    def moved_with(self, scene: Scene) -> "Waypoint":
        """Return the waypoint moved along with its nearest body, to the scene's date."""
        if not self.nearest_body:
            return self
        index, then = self.nearest_body
        offset = subtract(scene.body[index].position, then)
        return self._replace(position=add(self.position, offset))


def tour_through(waypoints: list[Waypoint], scene: Scene) -> Trajectory:
    """Return a trajectory through the waypoints, each leg timed by its length and its turn."""
    waypoints = [waypoint.moved_with(scene) for waypoint in waypoints]

    def seconds(a: Waypoint, b: Waypoint) -> float:
        cruise = scene.cruise_between(a.position, b.position)
        # The square root shortens long legs, so that a tour of the planets takes a few minutes.
        travel = 1.5 * math.sqrt(length(subtract(b.position, a.position)) / cruise)
        turn = a.orientation.angle_to(b.orientation) / TOUR_TURN_RATE
        return round(min(60.0, max(1.0, travel, turn)), 1)

    times = accumulate((seconds(a, b) for a, b in pairwise(waypoints)), initial=0.0)
    positions = [waypoint.position for waypoint in waypoints]
    orientations = [waypoint.orientation.wxyz for waypoint in waypoints]
    tour = Trajectory([round(time, 1) for time in times], positions, orientations, rest=True)
    tour.set_fovs(tour.times, [waypoint.fov for waypoint in waypoints])
    return tour


class Tours:
    """Keeps the waypoints of each scene. `opened_path` is the trajectory of a path file, if any."""

    def __init__(
        self, ship: Ship, opened_path: Trajectory | None, interpolation: Interpolation
    ) -> None:
        self.interpolation = interpolation
        self.waypoints_of: dict[int, list[Waypoint]] = defaultdict(list)  # by the scene's index
        self._ship, self._surroundings, self._say = ship, ship.surroundings, ship.notices.say
        self._opened_path = opened_path
        self._latest: tuple[Waypoint, Scene, Trajectory] | None = None

    @property
    def follower(self) -> TrajectoryFollower | None:
        """The ship's pilot, while it follows a trajectory."""
        return pilot if isinstance(pilot := self._ship.pilot, TrajectoryFollower) else None

    def play(self, trajectory: Trajectory) -> None:
        """Jump to the start of a trajectory and follow it."""
        follower = TrajectoryFollower(self._ship, trajectory, self.interpolation)
        self._ship.hand_over(follower, by_force=True)

    def stop(self) -> None:
        if self.follower:
            self._ship.hand_over(self._ship.person)

    @property
    def waypoints(self) -> list[Waypoint]:
        """The waypoints of the present scene."""
        return self.waypoints_of[self._surroundings.index]

    @property
    def trajectory(self) -> Trajectory | None:
        """The trajectory that is drawn and that `tour` plays: the tour, or else the opened path."""
        return self.trajectory_in(self._surroundings.scene)

    def trajectory_in(self, scene: Scene) -> Trajectory | None:
        """Return that trajectory in the present scene as it stands at some date."""
        if not self.waypoints:
            return self._opened_path if self._surroundings.is_own_scene else None
        # Waypoints come and go only at the end, so the last one tells whether any have.
        last = self.waypoints[-1]
        if not self._latest or self._latest[0] is not last or self._latest[1] is not scene:
            self._latest = last, scene, tour_through(self.waypoints, scene)
        return self._latest[2]

    def tour(self, scene_index: int) -> Trajectory:
        """Return the trajectory through a scene's waypoints, of which there must be some."""
        return tour_through(self.waypoints_of[scene_index], self._surroundings.scenes[scene_index])

    def action_handlers(self) -> ActionHandlers:
        return {
            "waypoint": self._add_waypoint,
            "undo_waypoint": self._undo_waypoint,
            "tour": self._play_or_stop,
            "interpolation": self._next_interpolation,
        }

    def _add_waypoint(self) -> None:
        ship, scene = self._ship, self._surroundings.scene
        position, nearest_body = ship.motion.position, None
        if nearest := scene.nearest_surface(position):
            nearest_body = nearest.body, scene.body[nearest.body].position
        self.waypoints.append(Waypoint(position, ship.orientation, ship.fov, nearest_body))
        self._count_waypoints()

    def _undo_waypoint(self) -> None:
        if self.waypoints:
            self.waypoints.pop()
            self._count_waypoints()

    def _count_waypoints(self) -> None:
        count = len(self.waypoints)
        hint = ". {tour} plays the tour, {save_tour} saves it." if count > 1 else ""
        self._say(counted(count, "waypoint") + hint, lambda: self._surroundings.index)

    def _play_or_stop(self) -> None:
        if self.follower:
            self.stop()
        elif self.trajectory and self.trajectory.duration:
            self.play(self.trajectory)
            self._say("")
        else:
            self._say(
                "A tour needs two waypoints: {waypoint} drops one", lambda: self._surroundings.index
            )

    def _next_interpolation(self) -> None:
        self.choose_interpolation(next_choice(INTERPOLATIONS, self.interpolation))

    def choose_interpolation(self, interpolation: Interpolation) -> None:
        self.interpolation = interpolation
        if follower := self.follower:
            follower.interpolation = self.interpolation
        self._say(f"Tours turn by {self.interpolation.upper()}")
