"""A camera's move through key poses."""

import numpy as np
from numpy.typing import ArrayLike

from spacesim.rotation import IDENTITY
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.splines import Interpolation


class Trajectory(Keyframes):
    """A smooth camera move through N key poses.

    Its methods count time in seconds from the first key, whatever that key's own time is. The
    attribute `times` has the keys' own times, so `move.pose(time - move.times[0])` asks by those.

    Args:
        times: N increasing times, in seconds.
        positions: N positions, as an (N, 3) array.
        orientations: N rotations from world to camera, as `camera.orientation` gives them. Each is
            a `Quaternion` or four numbers w, x, y, z, of any norm but zero and of either sign.
        rest: Whether the move starts and ends at rest.

    Raises:
        ValueError: There is no key, the times do not increase, or an array has the wrong shape.

    >>> turns = [Quaternion.from_axis_angle((0, 1, 0), angle) for angle in (0, 0.25, 1)]
    >>> move = Trajectory([0, 1, 4], [(0, 0, 0), (1, 0, 0), (4, 0, 0)], turns)
    >>> camera = QuaternionCamera()
    >>> camera.position, camera.orientation = move.pose(2)
    >>> camera.position, camera.orientation.to_rotvec().round(9) + 0
    (array([2., 0., 0.]), array([0. , 0.5, 0. ]))
    """

    _zoom: Keyframes | None = None  # keys whose x is the field of view

    def set_fovs(self, times: ArrayLike, fovs: ArrayLike) -> None:
        """Make the move zoom, by giving it a vertical field of view at each of some times.

        Args:
            times: Increasing times, on the same clock as the times of the keys.
            fovs: The field of view at each time. It is in degrees, as in a path's file.
        """
        positions = np.outer(np.asarray(fovs), (1, 0, 0))
        self._zoom = Keyframes(times, positions, [IDENTITY] * len(positions), self.rest)

    def fovs(self) -> list[tuple[float, float]]:
        """Return the times that `set_fovs` was given, each with its field of view."""
        if not self._zoom:
            return []
        return list(
            zip(self._zoom.times.tolist(), self._zoom.positions[:, 0].tolist(), strict=True)
        )

    def fov_at(self, seconds: float) -> float | None:
        """Return the field of view in degrees after so many `seconds`, or None with no zoom."""
        if not self._zoom:
            return None
        position, _ = self._zoom.pose(seconds + (self.times[0] - self._zoom.times[0]), "nlerp")
        return float(position[0])

    def resampled(self, fps: float, method: Interpolation = "squad") -> "Trajectory":
        """Return the same move with keys at a steady rate.

        Args:
            fps: The keys a second.
            method: How to turn between two keys: "squad", "slerp" or "nlerp".

        Raises:
            ValueError: `fps` is not positive, or the times have too few digits for it.
        """
        if not 0 < fps < np.inf:
            raise ValueError(f"fps must be positive and finite, not {fps}")
        times = self.times[0] + np.arange(int(self.duration * fps + 1e-6) + 1) / fps
        if (np.diff(times) <= 0).any():
            raise ValueError(
                f"times as large as {times[0]:g} s have too few digits for {fps:g} keys a second"
            )
        resampled = Trajectory(times, *self.sample(times - self.times[0], method))
        resampled._zoom = self._zoom
        return resampled
