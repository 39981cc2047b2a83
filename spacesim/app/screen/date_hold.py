"""Keeps the solar system's picture still until its running date has visibly changed it.

At a second a second, Earth in the opening view turns by a pixel in half a minute. Drawing every
frame for that would keep the processor busy for nothing.
"""

import math

import numpy as np

from spacesim.render.camera import cameras_of
from spacesim.rotation.vectors import angle_between, length, subtract
from spacesim.types import Size
from spacesim.world.bodies import Round
from spacesim.world.frame import Frame
from spacesim.world.scene import Scene

STEP = 1.0  # pixels of change, at the most, after which the picture is drawn again
JUMP = 4 * STEP
QUICK_SECONDS = 0.25  # if a step takes less than this, every frame is drawn
# Bounds on the speed of all that crosses a body's face: its spin, and the shadows of eclipses.
SPIN_RATE, LEAST_SPEED = 2.5e-4, 1.0  # radians a second, and kilometres a second


def pixels_of_change(frame: Frame, other: Scene, size: Size) -> float:
    """Return the most that anything in view moves between the frame's date and another scene's."""
    seconds, most = abs((frame.scene.date or 0.0) - (other.date or 0.0)), 0.0
    panes = zip(cameras_of(frame, size), cameras_of(frame.with_scene(other), size), strict=True)
    for camera, other_camera in panes:
        if not (camera and other_camera):
            continue
        for body, other_body in zip(frame.scene.body, other.body, strict=True):
            pixels = max(
                camera.radius_in_pixels(body.position, body.extent),
                other_camera.radius_in_pixels(other_body.position, body.extent),
            )
            if not pixels:
                continue
            way = subtract(body.position, camera.position)
            other_way = subtract(other_body.position, other_camera.position)
            change = angle_between(way, other_way) / camera.pixel_angle
            if pixels > 1 and isinstance(body, Round):  # a disc's size and face change too
                radius, distance = body.radius, length(way)
                across_face = seconds * max(LEAST_SPEED, SPIN_RATE * radius)
                change += across_face / max(distance - radius, 1.0) / camera.pixel_angle
                change += pixels * abs(1 - length(other_way) / max(distance, 1.0))
            most = max(most, change)
    return most


def _has_same_tour(frame: Frame, other: Frame) -> bool:
    """Return whether two frames show the same waypoints, though perhaps at different dates."""
    if not (frame.trajectory and other.trajectory):
        return frame.trajectory is other.trajectory
    return np.array_equal(frame.trajectory.orientations, other.trajectory.orientations)


def at_date_of(frame: Frame, earlier: Frame) -> Frame:
    """Return the frame as it would be if the date had stood still since an earlier frame."""
    return frame.with_scene(earlier.scene)._replace(trajectory=earlier.trajectory)


class DateHold:
    """Gives each frame the scene of an earlier one, for as long as the two would look the same."""

    def __init__(self) -> None:
        self._shown: Frame | None = None  # the latest frame that kept its own scene
        self._step_scene: Scene | None = None  # the scene at the latest step
        self._step_at = self._quick_until = -math.inf

    def apply(self, frame: Frame, size: Size, now: float) -> tuple[Frame, bool]:
        """Return the frame to draw, and whether its scene has just taken one slow step."""
        shown, step_scene = self._shown, self._step_scene
        if not (shown and step_scene and self._may_hold(frame, shown)):
            self._shown, self._step_scene = frame, frame.scene
            return frame, False
        pixels = pixels_of_change(frame, step_scene, size)
        if pixels >= STEP:
            if now < self._step_at + QUICK_SECONDS or pixels > JUMP:
                self._quick_until = now + QUICK_SECONDS
            self._step_scene, self._step_at = frame.scene, now
        is_quick = now < self._quick_until
        if is_quick or pixels >= STEP:
            self._shown = frame
            return frame, not is_quick
        return at_date_of(frame, shown), False

    @staticmethod
    def _may_hold(frame: Frame, shown: Frame) -> bool:
        is_same_world = shown.scene.is_true_scale and shown.scene.sky == frame.scene.sky
        return frame.followed is not None and is_same_world and _has_same_tour(frame, shown)
