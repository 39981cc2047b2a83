"""What a flight or a path needs to be played: its scenes, and for a bare path a fitted grid."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from spacesim.control.ticks import TICK_RATE
from spacesim.editions import Look
from spacesim.flight.player import Player
from spacesim.flight.simulation import SCENE_ACTIONS, Simulation
from spacesim.flight.steps import Flight
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation.vectors import Array, Vector, vector
from spacesim.world.bodies import Grid
from spacesim.world.scene import Scene


class PlayableFlight(NamedTuple):
    """A flight, the scenes that it may visit, and its trajectory if it came from a path."""

    flight: Flight
    scenes: Sequence[Scene]
    trajectory: Trajectory | None = None

    def player(self, look: Look | None = None) -> Player:
        """Return a player at the start. Its frames have `look`, or else the flight's own."""
        return Player(Simulation(self.flight, self.scenes, self.trajectory, look), self.flight.step)

    def faulty_selection(self) -> tuple[int, str] | None:
        """Return the index of the first step whose `select` finds no body, and the cause."""
        steps = self.flight.step
        if all(step.select is None for step in steps):
            return None
        # Which bodies there are depends only on the scene, so no other step need be played.
        sim = Simulation(replace(self.flight, solid=False), self.scenes)
        for index, step in enumerate(steps):
            try:
                sim.targets.select("" if step.select is None else step.select)
            except ValueError as error:
                return index, str(error)
            if step.press in SCENE_ACTIONS:
                sim.press(step.press)
        return None

    def only_shots(self, names: Collection[str]) -> "PlayableFlight":
        """Return the same flight as far as the last of these shots, and without the others."""
        steps = [
            replace(step, shot=None, ignore=()) if step.shot and step.shot not in names else step
            for step in self.flight.step
        ]
        while steps and not steps[-1].shot:
            steps.pop()
        return self._replace(flight=replace(self.flight, step=tuple(steps)))

    def poses(self) -> Trajectory:
        """Return the camera's poses: a path's own, or a flight's at every tick."""
        if self.trajectory:
            return self.trajectory
        player = self.player()
        ship, table = player.sim.ship, np.empty((round(self.flight.duration * TICK_RATE) + 1, 8))
        for tick, row in enumerate(table):
            player.run(tick)
            row[:] = *ship.motion.position, *ship.orientation, ship.fov
        times, fovs = np.arange(len(table)) / TICK_RATE, table[:, 7]
        poses = Trajectory(times, table[:, :3], table[:, 3:7])
        changes = np.flatnonzero(np.diff(fovs))  # each between a tick and the next
        keys = np.unique([0, *changes, *(changes + 1)])
        poses.set_fovs(times[keys], fovs[keys])
        return poses


def grid_scene(trajectory: Trajectory, up: Vector) -> Scene:
    """Return a floor just under a path, fitted to its size and place."""
    axes: Array = np.array(Grid(axis=up).axes())
    places = trajectory.positions @ axes.T
    low, high = places.min(axis=0), places.max(axis=0)
    size = float(np.clip(np.linalg.norm(high - low) or 1.0, 1e-3, 1e11))
    spacing = 10.0 ** round(math.log10(size / 20))
    centre = np.round((low + high) / 2 / spacing) * spacing
    centre[1] = low[1] - max(size / 40, (high[1] - low[1]) / 2)
    position = vector(centre @ axes, "the floor")
    grid = Grid(position=position, axis=up, radius=4 * size, spacing=spacing)
    return Scene(speed=size / 4, dust=False, up=up, body=(grid,))
