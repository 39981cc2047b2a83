"""What a flight or a path needs to be played: its scenes, and for a bare path a fitted grid."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacesim.flight.plan import Flight
from spacesim.flight.player import Player
from spacesim.flight.simulation import Simulation
from spacesim.flight.ticks import TICK_RATE
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation.formulas import quaternion_matrix
from spacesim.world.bodies import Grid
from spacesim.world.scene import Scene


class Scenario(NamedTuple):
    flight: Flight
    scenes: Sequence[Scene]
    route: Trajectory | None = None

    def player(self) -> Player:
        """A player at the start."""
        return Player(Simulation(self.flight, self.scenes, self.route), self.flight.step)

    def poses(self, fps: float | None = None) -> Trajectory:
        """The camera's poses: a path's own, or a flight's at every tick, or at `fps`."""
        poses = self.route or self._fly()
        return poses.resampled(fps, self.flight.interpolation) if fps else poses

    def _fly(self) -> Trajectory:
        player = self.player()
        table = np.empty((round(self.flight.duration * TICK_RATE) + 1, 7))
        for tick, row in enumerate(table):
            player.run(tick)
            row[:] = *player.sim.ship.motion.position, *player.sim.ship.orientation
        return Trajectory(np.arange(len(table)) / TICK_RATE, table[:, :3], table[:, 3:])


def grid_scene(route: Trajectory) -> Scene:
    """A floor under a path, fitted to its size and place."""
    low, high = route.positions.min(axis=0), route.positions.max(axis=0)
    size = float(np.clip(np.linalg.norm(high - low) or 1.0, 1e-3, 1e11))
    # Files do not say which way is up. Take the axis that the camera's top was nearest to.
    top = np.mean(quaternion_matrix(tuple(route.orientations.T))[1], axis=1)
    axis = np.eye(3)[np.abs(top).argmax()] * math.copysign(1, top[np.abs(top).argmax()])
    spacing = 10.0 ** round(math.log10(size / 8))
    centre = (low + high) / 2
    floor = centre - axis * (abs(axis @ (high - low)) / 2 + size / 2)
    position = np.round(floor / spacing) * spacing
    grid = Grid(
        position=tuple(position.tolist()),
        axis=tuple(axis.tolist()),
        radius=8 * size,
        spacing=spacing,
    )
    return Scene(speed=size / 4, dust=False, body=(grid,))
