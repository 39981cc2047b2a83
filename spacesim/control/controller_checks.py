"""Checks of the arguments that a `FlyController` takes. Each raises ValueError for a bad one."""

import math
from collections.abc import Iterable
from contextlib import suppress

from numpy.typing import ArrayLike

from spacesim import limits
from spacesim.camera import Camera, EulerCamera
from spacesim.control.mode import Mode
from spacesim.control.zoom import in_degrees
from spacesim.rotation.vectors import Vector, vector


def replayable(camera: Camera, mode: Mode, fov: float) -> None:
    """Raise ValueError for what a controller allows but a flight file does not."""
    if mode != "free" and isinstance(camera, EulerCamera):
        raise ValueError("an EulerCamera can be recorded in free flight only")
    within("a recording's fov, in degrees,", in_degrees(fov), limits.LEAST_FOV, limits.FOV)


def checked_camera(camera: Camera) -> Camera:
    if isinstance(camera, type) or not hasattr(camera, "rows"):
        raise ValueError(f"camera must be a camera, such as QuaternionCamera(), not {camera!r}")
    return camera


def number(name: str, value: float) -> float:
    if not isinstance(value, str | bytes):
        with suppress(TypeError, ValueError, OverflowError):
            return float(value)
    raise ValueError(f"{name} must be a number, not {value!r}")


def within(name: str, value: float, least: float, most: float) -> float:
    if not least <= number(name, value) <= most:
        raise ValueError(f"{name} must be from {least:g} to {most:g}, not {value}")
    return float(value)


def point(name: str, value: ArrayLike) -> Vector:
    most = limits.COORDINATE
    x, y, z = (within(name, part, -most, most) for part in vector(value, name))
    return x, y, z


def pair(name: str, values: Iterable[float], least: float, most: float) -> tuple[float, float]:
    """Return a range whose two ends are in order, and within limits."""
    try:
        first, second = values
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be the least and the most, not {values!r}") from None
    first, second = within(name, first, least, most), within(name, second, least, most)
    if first > second:
        raise ValueError(f"{name} must have the least before the most, not {values!r}")
    return first, second


def distance_range(values: Iterable[float]) -> tuple[float, float]:
    least, most = pair("distance_range", values, 0, math.inf)
    within("the least of distance_range", least, 0, limits.SIZE)
    within("the most of distance_range", most, limits.LEAST_SIZE, math.inf)
    return least, most
