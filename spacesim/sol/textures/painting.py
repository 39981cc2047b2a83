"""Paints on a sphere, by latitude and longitude."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from spacesim.rotation.vectors import AnyArray
from spacesim.world.arrays import channels, dot, floats, mix, normalized, seeded_random, smoothstep
from spacesim.world.generated.noise import Patch, cube, octaves, patches
from spacesim.world.generated.surfaces import eastward_slope
from spacesim.world.schema import rgb

MARGIN = 9.0  # degrees beyond an oval to which its soft and ragged edge may reach


class Oval(NamedTuple):
    """A feature's place, and half of its height and of its width."""

    north: float
    east: float
    high: float
    wide: float
    tilt: float = 0.0  # anticlockwise


class RayCrater(NamedTuple):
    """A young crater, and how far its bright rays reach."""

    north: float
    east: float
    radius: float
    reach: float


def direction(north: float, east: float) -> AnyArray:
    latitude, longitude = math.radians(north), math.radians(east)
    flat = math.cos(latitude)
    return floats(flat * math.sin(longitude), math.sin(latitude), flat * math.cos(longitude))


def latitudes(points: AnyArray) -> AnyArray:
    return np.asarray(np.degrees(np.arcsin(np.clip(points[..., 1], -1, 1))))


class SphereMap:
    """A body's map while it is being painted: a colour and a height at each point."""

    def __init__(self, side: int, seed: int, ground: str) -> None:
        self.side, self.rng = side, seeded_random(seed, 11)
        self.points = normalized(cube(side))
        self.latitude = latitudes(self.points)
        self.color = channels(*(np.full_like(self.latitude, part) for part in rgb(ground)))
        self.height = np.zeros_like(self.latitude)  # in radii

    def noise(self, lowest: float, gain: float, count: int = 9) -> AnyArray:
        return octaves(self.points, self.rng, lowest, gain, count)

    def paint(self, color: str, share: Any) -> None:
        """Lay a colour on, by a share from 0 to 1 at each point."""
        for channel, part in zip(np.moveaxis(self.color, -1, 0), rgb(color), strict=True):
            channel[:] = mix(channel, part, np.clip(share, 0, 1))

    def shade(self, change: AnyArray) -> None:
        """Brighten each point by a share, or darken it."""
        self.color *= 1 + change[..., None]

    def _around(
        self, north: float, east: float, reach: float
    ) -> Iterator[tuple[Patch, AnyArray, AnyArray]]:
        """Yield the patches near a place, with each point's degrees east and north of it."""
        centre, upward = direction(north, east), direction(north + 90, east)
        for _, patch in patches(self.side, centre[None], np.radians([min(reach, 85.0)])):
            points = self.points[patch]
            x, y = dot(points, np.cross(upward, centre)), dot(points, upward)
            sine = np.hypot(x, y) + 1e-9
            stretch = np.degrees(np.arctan2(sine, dot(points, centre))) / sine
            yield patch, x * stretch, y * stretch

    def depth_in(self, ovals: Mapping[str, Oval]) -> AnyArray:
        """Return about how many degrees each point lies within any oval. Outside is negative."""
        depth = np.full_like(self.latitude, -MARGIN)
        for oval in ovals.values():
            cos, sin = math.cos(math.radians(oval.tilt)), math.sin(math.radians(oval.tilt))
            least, most = sorted((oval.high, oval.wide))
            for patch, x, y in self._around(oval.north, oval.east, most + MARGIN):
                r = np.hypot((x * cos + y * sin) / oval.wide, (y * cos - x * sin) / oval.high)
                inside = np.minimum((1 - r) * least, most - np.hypot(x, y))
                depth[patch] = np.maximum(depth[patch], inside)
        return np.asarray(depth)

    def within(self, ovals: Mapping[str, Oval], soft: float, ragged: Any = 0.0) -> AnyArray:
        """Return 1 within the ovals and 0 outside, with a `soft` edge that `ragged` moves."""
        depth = self.depth_in(ovals)
        in_reach = smoothstep(-MARGIN, -MARGIN / 2, depth)
        return np.asarray(smoothstep(-soft, soft, depth + ragged) * in_reach)

    def rays(self, craters: Mapping[str, RayCrater]) -> AnyArray:
        """Dig the craters, and return the brightness of their rays."""
        bright, bearings = np.zeros_like(self.latitude), np.linspace(-math.pi, math.pi, 97)
        for crater in craters.values():
            lengths = crater.reach * (0.2 + 0.8 * self.rng.uniform(0, 1, len(bearings)) ** 3)
            for patch, x, y in self._around(crater.north, crater.east, crater.reach):
                away = np.hypot(x, y)
                ray = np.interp(np.arctan2(y, x), bearings, lengths, period=math.tau)
                r = away / crater.radius
                bright[patch] += 0.55 * np.maximum(1 - away / ray, 0) + smoothstep(1.8, 0.8, r)
                bowl = 0.35 * np.exp(-((4 * (r - 1)) ** 2)) - smoothstep(1.0, 0.6, r)
                self.height[patch] += 0.1 * math.radians(crater.radius) * bowl
        return np.asarray(bright)

    def finished(self) -> AnyArray:
        """Return the map. Nothing more can be painted."""
        lean = eastward_slope(self.points, self.height)
        del self.points, self.height, self.latitude  # to make room
        return channels(*np.moveaxis(self.color, -1, 0), 0.5 + lean)
