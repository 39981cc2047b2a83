"""Where the bodies are and how they are turned, by astronomy-engine. Dates are as in dates.py."""

import math
from functools import lru_cache

import astronomy
import numpy as np
from astronomy import KM_PER_AU, Body

from spacesim.rotation.formulas import Rows
from spacesim.rotation.matrices import facing
from spacesim.rotation.vectors import ZERO, Array, Vector, add, cross, scale, unit
from spacesim.sol.facts import FACTS
from spacesim.world.dates import DAY

PLANETS = [name for name, facts in FACTS.items() if facts.parent == "Sun"]
# astronomy-engine has no axes for these. In degrees, from the IAU's report on rotational elements:
# the pole's right ascension and declination, the spin at the epoch, and that of a day.
JUPITERS_MOONS = {
    "Io": (268.05, 64.50, 200.39, 203.4889538),
    "Europa": (268.08, 64.51, 36.022, 101.3747235),
    "Ganymede": (268.20, 64.57, 44.064, 50.3176081),
    "Callisto": (268.72, 64.83, 259.51, 21.5710715),
}
ORBIT_POINTS = 193


def _km(vector: astronomy.Vector) -> Vector:
    return vector.x * KM_PER_AU, vector.y * KM_PER_AU, vector.z * KM_PER_AU


def positions(date: float) -> dict[str, Vector]:
    """Return every body's position in whole kilometres, so no flight depends on a last bit."""
    time = astronomy.Time(date / DAY)
    exact = {name: _from_the_sun(name, time) for name in PLANETS}
    exact["Moon"] = add(exact["Earth"], _km(astronomy.GeoMoon(time)))
    moons = astronomy.JupiterMoons(time)
    for name in JUPITERS_MOONS:
        exact[name] = add(exact["Jupiter"], _km(getattr(moons, name.lower())))
    whole = {name: (round(x, 0), round(y, 0), round(z, 0)) for name, (x, y, z) in exact.items()}
    return {"Sun": ZERO, **whole}


def _from_the_sun(name: str, time: astronomy.Time) -> Vector:
    if name != "Pluto":
        return _km(astronomy.HelioVector(Body[name], time))
    # It takes as long as all the planets, and in half a day its path bends by only kilometres.
    day = round(time.ut)
    position, velocity = _pluto_on(day)
    return add(position, velocity, time.ut - day)


@lru_cache(maxsize=1)
def _pluto_on(day: int) -> tuple[Vector, Vector]:
    return _state("Pluto", astronomy.Time(day))


def _state(name: str, time: astronomy.Time) -> tuple[Vector, Vector]:
    """Return a body's position and its velocity in a day, both from its parent."""
    if name in JUPITERS_MOONS:
        state = getattr(astronomy.JupiterMoons(time), name.lower())
    elif name == "Moon":
        state = astronomy.GeoMoonState(time)
    else:
        state = astronomy.HelioState(Body[name], time)
    return _km(state), scale((state.vx, state.vy, state.vz), KM_PER_AU)


def _pole_and_spin(name: str, time: astronomy.Time) -> tuple[Vector, float]:
    """Return the IAU's elements: the north pole, and the degrees by which the body has turned."""
    if name not in JUPITERS_MOONS:
        axis = astronomy.RotationAxis(Body[name], time)
        return unit(_km(axis.north)), axis.spin
    ascension, declination, spin, a_day = JUPITERS_MOONS[name]
    pole = astronomy.VectorFromSphere(astronomy.Spherical(declination, ascension, 1), time)
    return unit(_km(pole)), spin + a_day * time.tt


def axes(name: str, date: float) -> Rows:
    """Return a body's own x, y and z: towards 90° east, its north pole, and its prime meridian."""
    time = astronomy.Time(date / DAY)
    if name == "Earth":  # whose pole is too near the frame's own for the rule below
        north = _km(astronomy.ObserverVector(time, astronomy.Observer(90, 0), False))
        meridian = _km(astronomy.ObserverVector(time, astronomy.Observer(0, 0), False))
    else:
        # The meridian lies `spin` east of where the body's equator rises through the frame's.
        north, spin = _pole_and_spin(name, time)
        node, angle = unit(cross((0.0, 0.0, 1.0), north)), math.radians(spin)
        meridian = add(scale(node, math.cos(angle)), cross(north, node), math.sin(angle))
    return facing(scale(meridian, -1), north)


def orbit(name: str, date: float) -> Array:
    """Return the ellipse that a body is on at this moment, as offsets from the body.

    The points are closest together there, so that the line is smooth from close by too.
    """
    r, v = map(np.array, _state(name, astronomy.Time(date / DAY)))
    gravity = astronomy.MassProduct(Body[FACTS[name].parent])
    if name == "Moon":  # the only one that is heavy enough to count
        gravity += astronomy.MassProduct(Body.Moon)
    gravity *= KM_PER_AU**3
    distance = np.linalg.norm(r)
    semi_major = 1 / (2 / distance - v @ v / gravity)  # the vis-viva equation

    # Lagrange's f and g give the place after any change of the eccentric anomaly.
    steps = np.linspace(-1, 1, ORBIT_POINTS)
    anomaly = math.pi * steps * np.abs(steps)
    versine = 1 - np.cos(anomaly)
    f = 1 - semi_major / distance * versine
    g = semi_major * (r @ v) / gravity * versine
    g += distance * math.sqrt(semi_major / gravity) * np.sin(anomaly)
    return np.asarray(np.outer(f - 1, r) + np.outer(g, v))
