"""A camera's move through key poses."""

import numpy as np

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

    def resampled(self, fps: float, method: Interpolation = "squad") -> "Trajectory":
        """The same move with `fps` keys a second. `method` is as for `sample`."""
        if not 0 < fps < np.inf:
            raise ValueError(f"fps must be positive and finite, not {fps}")
        times = self.times[0] + np.arange(int(self.duration * fps + 1e-6) + 1) / fps
        if (np.diff(times) <= 0).any():
            raise ValueError(
                f"times as large as {times[0]:g} s have too few digits for {fps:g} keys a second"
            )
        return Trajectory(times, *self.sample(times - self.times[0], method))
