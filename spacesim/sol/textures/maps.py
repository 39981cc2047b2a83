"""Each body's maps, at the sides that the renderer asks for."""

from threading import Lock

from spacesim.rotation.vectors import AnyArray
from spacesim.sol.textures import cloudy, earth, moons, rocky
from spacesim.world.generated.cache import cached
from spacesim.world.generated.surfaces import FAR_SIDES, NEAR_SIDES, faces_of, mip_levels

GROUNDS = {
    "Mercury": rocky.mercury,
    "Moon": rocky.moon,
    "Mars": rocky.mars,
    "Pluto": rocky.pluto,
    "Io": moons.io,
    "Europa": moons.europa,
    "Ganymede": moons.ganymede,
    "Callisto": moons.callisto,
}
CLOUDS = {
    "Venus": cloudy.venus,
    "Jupiter": cloudy.jupiter,
    "Saturn": cloudy.saturn,
    "Uranus": cloudy.uranus,
    "Neptune": cloudy.neptune,
}
PAINTERS = {**GROUNDS, **CLOUDS, "Earth": earth.earth}
_one_at_a_time = Lock()  # a large map takes 150 MB to make


def body_maps(name: str, near: bool) -> AnyArray:
    """Return a body's maps in the form that `surface_maps` has for a generated planet."""
    if not near:
        return mip_levels(PAINTERS[name](FAR_SIDES[0]), FAR_SIDES)
    with _one_at_a_time:
        return mip_levels(PAINTERS[name](NEAR_SIDES[0]), NEAR_SIDES)


def fine_earth() -> AnyArray:
    clouds = faces_of(cached(body_maps, "Earth", True), NEAR_SIDES[0])[..., 3].copy()
    with _one_at_a_time:
        return earth.with_clouds(earth.FINE_SIDE, clouds)
