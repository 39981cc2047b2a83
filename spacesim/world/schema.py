"""The types of the values in scene and flight files, with their ranges."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from spacesim import limits
from spacesim.rotation import IDENTITY, Quaternion
from spacesim.rotation.matrices import facing, matrix_quaternion
from spacesim.rotation.vectors import ZERO, Vector, subtract

Coordinate = Annotated[float, Meta(ge=-limits.COORDINATE, le=limits.COORDINATE)]
Point = tuple[Coordinate, Coordinate, Coordinate]
Four = tuple[Coordinate, Coordinate, Coordinate, Coordinate]
Length = Annotated[float, Meta(ge=limits.LEAST_SIZE, le=limits.SIZE)]
Seconds = Annotated[float, Meta(ge=0, le=limits.SECONDS)]
Seed = Annotated[int, Meta(ge=0, le=2**32)]
HexColor = Annotated[str, Meta(pattern="^#[0-9a-fA-F]{6}$")]
Text = Annotated[str, Meta(max_length=400)]
Up = Literal["x", "y", "z", "-x", "-y", "-z"]
UPS: dict[str, Vector] = {
    "x": (1.0, 0.0, 0.0),
    "y": (0.0, 1.0, 0.0),
    "z": (0.0, 0.0, 1.0),
    "-x": (-1.0, 0.0, 0.0),
    "-y": (0.0, -1.0, 0.0),
    "-z": (0.0, 0.0, -1.0),
}


class TomlTable(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """The base of every typed table of a TOML file."""


def rgb(color: str) -> tuple[float, float, float]:
    """Convert "#rrggbb" to three numbers from 0 to 1."""
    red, green, blue = bytes.fromhex(color[1:])
    return red / 255, green / 255, blue / 255


def not_zero(**values: tuple[float, ...] | None) -> None:
    for name, value in values.items():
        if value is not None and not any(value):
            raise ValueError(f"`{name}` must not be zero")


class Pose(TomlTable, frozen=True):
    """A place, and either a point to face or an orientation as `camera.orientation`."""

    position: Point = ZERO
    look_at: Point | None = None
    up: Point = (0.0, 1.0, 0.0)
    orientation: Four | None = None

    def __post_init__(self) -> None:
        not_zero(up=self.up, orientation=self.orientation)
        if self.look_at is not None and self.orientation is not None:
            raise ValueError("give `look_at` or `orientation`, not both")
        if self.look_at == self.position:
            raise ValueError("`look_at` is the same point as `position`")

    def attitude(self) -> Quaternion:
        if self.look_at is not None:
            rows = facing(subtract(self.look_at, self.position), self.up)
            return Quaternion(*matrix_quaternion(rows))
        return Quaternion(*self.orientation).normalized() if self.orientation else IDENTITY
