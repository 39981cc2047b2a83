"""Poses at given times, and the smooth curve through them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from spacesim.rotation import splines
from spacesim.rotation.quaternion import Quaternion, QuaternionLike, finite
from spacesim.rotation.splines import INTERPOLATIONS, Interpolation
from spacesim.rotation.vectors import Array, finite_array

BATCH = 20_000  # samples worked out at once, which bounds the temporary arrays


class Keyframes:
    """Poses at given times. `spacesim.Trajectory` is its public form, and has its arguments."""

    def __init__(
        self,
        times: ArrayLike,
        positions: ArrayLike,
        orientations: ArrayLike | Sequence[QuaternionLike],
        rest: bool = False,
    ) -> None:
        self.times = finite_array(times, "times", (-1,))
        if len(self.times) == 0 or (np.diff(self.times) <= 0).any():
            raise ValueError("there must be at least one key, and times must increase")
        self.positions = finite_array(positions, "positions", (len(self.times), 3))
        keys = finite_array(orientations, "orientations", (len(self.times), 4))
        if not keys.any(axis=1).all():
            raise ValueError("the zero quaternion is no orientation")
        self.orientations = splines.unflipped(keys)
        self.rest = rest

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self.times)} keys over {self.duration:g} s>"

    @property
    def duration(self) -> float:
        """The seconds from the first key to the last."""
        return float(self.times[-1] - self.times[0])

    @cached_property
    def _tangents(self) -> tuple[Array, Array]:
        gaps = np.diff(self.times)[:, None]
        turns = splines.half_turn(self.orientations[:-1], self.orientations[1:])
        moves = np.diff(self.positions, axis=0)
        return splines.tangents(moves, gaps, self.rest), splines.tangents(turns, gaps, self.rest)

    def sample(self, seconds: ArrayLike, method: Interpolation = "squad") -> tuple[Array, Array]:
        """Return the (N, 3) positions and (N, 4) orientations at N times.

        Args:
            seconds: The times, counted from the first key. Outside the keys, the end keys hold.
            method: How to turn between two keys: "squad", "slerp" or "nlerp".
        """
        if method not in INTERPOLATIONS:
            raise ValueError(f"method must be one of {', '.join(INTERPOLATIONS)}, not {method!r}")
        at = np.clip(finite_array(seconds, "seconds", (-1,)), 0, self.duration)
        positions = np.tile(self.positions[0], (len(at), 1))
        orientations = np.tile(self.orientations[0], (len(at), 1))
        if len(self.times) > 1:
            for start in range(0, len(at), BATCH):
                part = slice(start, start + BATCH)
                positions[part], orientations[part] = self._between(at[part], method)
        return positions, orientations

    def _between(self, at: Array, method: Interpolation) -> tuple[Array, Array]:
        # Unix times have few digits left for fractions, so t is worked out from differences.
        i = np.clip(np.searchsorted(self.times, self.times[0] + at), 1, len(self.times) - 1) - 1
        gap = (self.times[i + 1] - self.times[i])[:, None]
        t = (at - (self.times[i] - self.times[0]))[:, None] / gap
        velocity, spin = self._tangents
        p, q = self.positions, self.orientations
        return (
            splines.hermite(p[i], p[i + 1], velocity[i] * gap, velocity[i + 1] * gap, t),
            splines.blend(method, q[i], q[i + 1], spin[i] * gap, spin[i + 1] * gap, t),
        )

    def pose(self, seconds: float, method: Interpolation = "squad") -> tuple[Array, Quaternion]:
        """Return the position and orientation at `seconds`. `method` is as for `sample`."""
        positions, orientations = self.sample([finite(seconds, "seconds")], method)
        return positions[0], Quaternion(*orientations[0])

    def angular_speed(self, seconds: ArrayLike, method: Interpolation = "squad") -> Array:
        """Return the angular speed at N times, in radians a second.

        It is a central difference over 0.2 ms. `seconds` and `method` are as for `sample`.
        """
        at = np.clip(finite_array(seconds, "seconds", (-1,)), 1e-4, self.duration - 1e-4)
        before, after = self.sample(at - 1e-4, method)[1], self.sample(at + 1e-4, method)[1]
        return splines.norms(splines.half_turn(before, after))[:, 0] / 1e-4
