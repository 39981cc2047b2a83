"""Venus and the four giants, of which only clouds are seen; and Saturn's rings."""

import numpy as np

from spacesim.rotation.vectors import AnyArray
from spacesim.sol import facts
from spacesim.sol.textures.painting import Oval, SphereMap, direction, latitudes
from spacesim.world.arrays import channels, floats, seeded_random, smoothstep, to_bytes
from spacesim.world.generated.noise import octaves, spectral
from spacesim.world.generated.surfaces import add_vortex
from spacesim.world.schema import rgb

# The colour at each latitude.
JUPITER = {
    -90: "#7c7874",
    -58: "#9c9080",
    -44: "#b8a68c",
    -38: "#dccdb2",
    -33: "#b8987a",  # the south temperate belt
    -28: "#e6dcc6",
    -22: "#eee4d0",
    -19: "#ac7c5a",  # the south equatorial belt
    -14: "#c09670",
    -9: "#a87856",
    -6: "#eadcc2",  # the equatorial zone
    0: "#e2c8a2",
    6: "#f0e8d6",
    8: "#9e7054",  # the north equatorial belt
    13: "#a86e4a",
    18: "#b48460",
    21: "#eee6d2",
    24: "#e6d6ba",
    26: "#b89070",  # the north temperate belt
    30: "#c8ac8c",
    34: "#e2d6be",
    39: "#b8a084",
    44: "#cabaa0",
    58: "#9c9080",
    90: "#7c7874",
}
SATURN = {
    -90: "#8c8674",
    -65: "#b4a682",
    -48: "#ccb88c",
    -36: "#c4aa7c",
    -26: "#dcc494",
    -17: "#ccae7c",
    -9: "#ecd8a8",
    0: "#f0deb0",
    9: "#ecd8a8",
    17: "#ceb07e",
    26: "#dec696",
    36: "#c8b082",
    44: "#d4c094",
    62: "#b4aa88",
    76: "#9c9c88",
    79: "#78847c",
    90: "#6c7874",
}
URANUS = {
    -90: "#c4e4e4",
    -45: "#b0dce0",
    -20: "#a0d2dc",
    20: "#a0d2dc",
    45: "#b0dce0",
    90: "#cce8e6",
}
NEPTUNE = {
    -90: "#5c8cd8",
    -70: "#6498e0",
    -58: "#4874c8",
    -42: "#5c90e0",
    -10: "#5488dc",
    15: "#5080d4",
    35: "#6094e0",
    90: "#4c78c8",
}
VENUS = {
    -90: "#f4eedc",
    -55: "#eee2c2",
    0: "#e8d8b0",
    55: "#eee2c2",
    90: "#f4eedc",
}
RED_SPOT = Oval(-22.5, 0, 5.2, 7.5)  # it drifts in longitude, and here it stays on the meridian
# The share of the light that each ring stops, and its colour.
RING_LOOKS = {
    facts.C_RING: (0.36, "#b0a28e"),
    facts.B_RING: (0.93, "#e0ccaa"),
    facts.CASSINI_DIVISION: (0.1, "#80786c"),
    facts.A_RING: (0.68, "#c8baa2"),
    facts.ENCKE_GAP: (0.05, "#80786c"),
}


def _bands(surface: SphereMap, colors: dict[int, str], winds: AnyArray, stormy: float) -> None:
    """Paint each point as the latitude from which the winds have brought it."""
    streaks = octaves(winds * floats(1, 3.5, 1), surface.rng, 2.6, 0.64)
    latitude = latitudes(winds) + stormy * streaks
    table = np.array([rgb(color) for color in colors.values()])
    surface.color = channels(*(np.interp(latitude, list(colors), c).astype("f") for c in table.T))
    stripes = spectral(surface.rng, (1024,), 40, 5, 0.6)
    fine = np.interp(latitude, np.linspace(-90, 90, len(stripes)), stripes)
    surface.shade(0.012 * (1 + stormy) * fine + 0.016 * stormy * streaks)


def _calm(side: int, seed: int, colors: dict[int, str], stormy: float) -> SphereMap:
    surface = SphereMap(side, seed, "#000000")
    _bands(surface, colors, surface.points, stormy)
    return surface


def jupiter(side: int) -> AnyArray:
    surface = SphereMap(side, 9, "#000000")
    winds = surface.points.copy(order="K")
    for north in (-40, -33, -19, -8, 8, 18, 26, 39, 50, -52):  # eddies, where two winds meet
        for east in surface.rng.uniform(0, 360, 9):
            size, turn = surface.rng.uniform(0.02, 0.05), surface.rng.choice([-2.6, 2.6])
            add_vortex(winds, direction(north, east), size, turn)
    add_vortex(winds, direction(RED_SPOT.north, RED_SPOT.east), 0.13, 4.0)
    _bands(surface, JUPITER, winds, stormy=0.9)

    ovals = {str(east): Oval(-41, east, 1.3, 1.9) for east in range(20, 360, 47)}
    surface.paint("#f4f0e6", 0.85 * surface.within(ovals, soft=0.5))
    depth = surface.depth_in({"the Great Red Spot": RED_SPOT}) + 0.18 * surface.noise(9, 0.6)
    surface.paint("#f0e6d2", 0.9 * smoothstep(-1.9, -0.9, depth))
    surface.paint("#d08050", smoothstep(-0.4, 0.5, depth) * (0.92 + 0.08 * np.sin(4 * depth)))
    surface.paint("#bc5c38", 0.8 * smoothstep(1.5, 4.5, depth))
    return surface.finished()


def saturn(side: int) -> AnyArray:
    return _calm(side, 10, SATURN, stormy=0.16).finished()


def uranus(side: int) -> AnyArray:
    surface = _calm(side, 11, URANUS, stormy=0.1)
    surface.paint("#aad8de", 0.55)  # a haze hides nearly all
    return surface.finished()


def neptune(side: int) -> AnyArray:
    """Paint Neptune as Voyager 2 saw it in 1989."""
    surface = _calm(side, 12, NEPTUNE, stormy=0.3)
    wisps = octaves(surface.points * floats(1, 6, 1), surface.rng, 2, 0.6)
    spot = {"the Great Dark Spot": Oval(-20, 0, 6, 12)}
    surface.paint("#304c9c", 0.7 * surface.within(spot, soft=2.5, ragged=0.5 * wisps))
    clouds = {
        "its companion": Oval(-28, 2, 0.9, 10),
        "the Scooter": Oval(-42, 40, 1.2, 6),
        "northern cirrus": Oval(27, 170, 1.3, 24),
    }
    surface.paint("#f0f6ff", 0.6 * surface.within(clouds, soft=1.5, ragged=0.8 * wisps))
    return surface.finished()


def venus(side: int) -> AnyArray:
    surface = _calm(side, 13, VENUS, stormy=2.0)
    surface.paint("#f0e4c4", 0.72)  # in visible light it is nearly blank
    return surface.finished()


def saturns_rings() -> AnyArray:
    """Return the RGBA of Saturn's rings, from the inner edge of `facts.RINGS` to the outer."""
    count, rng = 2048, seeded_random(14)
    radii = np.interp(np.arange(count) + 0.5, (0, count), facts.RINGS)
    profile = np.zeros((count, 4))
    for (inner, outer), (opacity, color) in RING_LOOKS.items():
        profile[(inner <= radii) & (radii < outer)] = *rgb(color), opacity
    profile[:, :3] *= 0.8 + 0.2 * smoothstep(97_000, 105_000, radii)[:, None]
    profile[:, :3] *= 1 + 0.045 * spectral(rng, (count,), 200, 4, 0.7)[:, None]
    profile[:, 3] **= np.exp(0.16 * spectral(rng, (count,), 120, 3, 0.5))
    return to_bytes(profile)
