"""The bodies of the solar system. The figures are those of NASA's planetary fact sheets."""

from typing import NamedTuple

SUN_RADIUS = 695_700.0


class Facts(NamedTuple):
    """What does not change about a planet or a moon."""

    radius: float  # at the equator
    flattening: float  # by this share the radius at the poles is less
    albedo: float  # geometric: how bright it is when full, beside a white disc of its size
    color: str  # from afar
    parent: str = "Sun"  # that it goes round
    air: str | None = None  # the colour of its haze


# In the order in which `next_target` visits them, after the Sun.
FACTS = {
    "Mercury": Facts(2440.5, 0.0009, 0.142, "#e6dcd0"),
    "Venus": Facts(6051.8, 0.0, 0.689, "#fff8e4", air="#e8dcb8"),
    "Earth": Facts(6378.137, 0.003353, 0.434, "#b4d0ff", air="#6fb0ff"),
    "Moon": Facts(1738.1, 0.0012, 0.12, "#f0eae0", parent="Earth"),
    "Mars": Facts(3396.2, 0.00589, 0.17, "#ffa870", air="#a8826c"),
    "Jupiter": Facts(71_492.0, 0.06487, 0.538, "#fff0d8"),
    "Io": Facts(1821.5, 0.0, 0.62, "#fff0a8", parent="Jupiter"),
    "Europa": Facts(1560.8, 0.0, 0.68, "#fff6e8", parent="Jupiter"),
    "Ganymede": Facts(2631.2, 0.0, 0.44, "#f0e4d4", parent="Jupiter"),
    "Callisto": Facts(2410.3, 0.0, 0.19, "#dcd0c0", parent="Jupiter"),
    "Saturn": Facts(60_268.0, 0.09796, 0.499, "#ffe8b4"),
    "Uranus": Facts(25_559.0, 0.02293, 0.488, "#c4f0f4"),
    "Neptune": Facts(24_764.0, 0.01708, 0.442, "#90b8ff"),
    "Pluto": Facts(1188.0, 0.0, 0.52, "#f4dcc0"),
}

# Saturn's rings, each from its inner to its outer radius.
C_RING = (74_658.0, 91_975.0)
B_RING = (91_975.0, 117_507.0)
CASSINI_DIVISION = (117_507.0, 122_340.0)
A_RING = (122_340.0, 136_780.0)
ENCKE_GAP = (133_423.0, 133_745.0)
RINGS = (74_000.0, 137_500.0)  # all of them, with a clear margin
