"""A camera's move through key poses."""

import numpy as np
from numpy.typing import ArrayLike

from spacesim.rotation import IDENTITY
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.splines import Interpolation


class Trajectory(Keyframes):
    """A smooth camera move through N key poses.

    Args:
        times: N increasing times, in seconds.
        positions: N positions, as an (N, 3) array.
        orientations: N rotations from world to camera, as `camera.orientation` gives them. Each is
            a `Quaternion` or four numbers w, x, y, z, of any norm but zero and of either sign.
        rest: Whether the move starts and ends at rest.
    """

    _zoom: Keyframes | None = None  # keys whose x is the field of view

    def set_fovs(self, times: ArrayLike, fovs: ArrayLike) -> None:
        """Give the move a vertical field of view, in degrees, at each of some times."""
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
        """Return the field of view so many seconds in, or None if the move has none."""
        if not self._zoom:
            return None
        position, _ = self._zoom.pose(seconds + (self.times[0] - self._zoom.times[0]), "nlerp")
        return float(position[0])

    def resampled(self, fps: float, method: Interpolation = "squad") -> "Trajectory":
        """Return the same move with `fps` keys a second. `method` is as for `sample`."""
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
