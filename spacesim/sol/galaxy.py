"""The Milky Way, painted from the places of its bright clouds and its dark lanes."""

import math
from collections.abc import Mapping

import astronomy
import numpy as np

from spacesim.rotation.matrices import facing
from spacesim.rotation.vectors import AnyArray, vector
from spacesim.world.arrays import floats, mix, seeded_random, smoothstep, to_bytes
from spacesim.world.generated import sky
from spacesim.world.generated.noise import spectral

_core, _, _pole = (vector(row, "an axis") for row in astronomy.Rotation_GAL_EQJ().rot)
PLANE = facing(_core, _pole)  # as sky.GALAXY

# Galactic longitude and latitude, the half-widths along each, all in degrees; and the strength.
STAR_CLOUDS = {
    "Sagittarius": (2, -4, 6, 3.5, 1.5),
    "Small Sagittarius": (12, -1, 1.5, 1, 0.9),
    "Scutum": (27, -2.5, 3.5, 2.5, 1.3),
    "Aquila": (45, -3, 8, 3, 0.5),
    "Cygnus": (72, 2.5, 9, 3, 1.2),
    "Cassiopeia": (115, -1, 14, 4, 0.4),
    "Carina": (287, -1, 7, 2.5, 1.5),
    "Centaurus": (308, 0, 8, 3, 0.6),
    "Norma": (329, -2.5, 5, 2.5, 0.9),
}
DUST_CLOUDS = {
    "the Great Rift, in Ophiuchus": (6, 4, 12, 2.5, 1.2),
    "in Serpens and Aquila": (27, 3.5, 13, 4, 2.2),
    "in Vulpecula": (52, 0.5, 14, 2, 1.4),
    "in Cygnus": (78, -1.5, 8, 2, 1.4),
    "the Northern Coalsack": (93, 3, 3, 4, 1.3),
    "Taurus": (165, -8, 14, 7, 0.9),
    "Vela": (268, 1, 6, 2.5, 1.0),
    "the Coalsack": (302, -1, 2.6, 2.4, 2.6),
    "Lupus and Scorpius": (340, 2.5, 14, 2.2, 1.0),
}


def real_milky_way() -> AnyArray:
    """Return a picture like `sky.milky_way`'s. Seen from within, longitude grows to the left."""
    rng = seeded_random(6)
    shape = round(2 * sky.BAND / sky.TEXEL), round(math.tau / sky.TEXEL)
    edge = math.degrees(sky.BAND)
    longitude = np.linspace(180, -180, shape[1], dtype=np.float32)
    latitude = np.linspace(-edge, edge, shape[0], dtype=np.float32)[:, None]

    def noise(longest: float, shortest: float, slope: float) -> AnyArray:
        return spectral(rng, shape, longest, shortest, slope)

    def clouds(table: Mapping[str, tuple[float, ...]]) -> AnyArray:
        total = np.zeros(shape, np.float32)
        for middle, height, wide, high, strength in table.values():
            along = np.exp(-((((longitude - middle + 180) % 360 - 180) / wide) ** 2))
            total += strength * along * np.exp(-(((latitude - height) / high) ** 2))
        return total

    def rgb(*color: float) -> AnyArray:
        return floats(*color)[:, None, None]

    inner = np.exp(1.3 * (np.cos(np.radians(longitude)) - 1))
    disc = np.exp(-(np.abs(latitude / (6.5 + 2 * inner)) ** 1.4)) * (0.42 + 0.6 * inner)
    disc = (disc + 0.55 * clouds(STAR_CLOUDS)) * np.exp(0.17 * noise(150, 2, 1.2))
    bulge = np.exp(-(((longitude / 14) ** 2 + (latitude / 10) ** 2) ** 0.75))
    lane = inner * np.exp(-((latitude / 1.6) ** 2))
    dust = (0.1 + 0.8 * lane + 0.8 * clouds(DUST_CLOUDS)) * np.exp(0.55 * noise(90, 2, 1.4))

    light = 0.24 * disc * mix(rgb(0.62, 0.72, 1.0), rgb(0.92, 0.86, 0.88), inner)
    light += bulge * rgb(0.3, 0.23, 0.14)
    light *= np.exp(-dust * rgb(0.8, 0.95, 1.1)) * (1 + 0.07 * noise(3, 1, 0.0))
    light = (1 - np.exp(-light)) * smoothstep(edge, 0.55 * edge, np.abs(latitude))
    return np.dstack([*to_bytes(light), np.full(shape, 255, dtype=np.uint8)])
