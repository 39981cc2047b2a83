"""A flight: where it starts, and its steps. A pilot at the keys makes the same steps."""

import re
from typing import Annotated, Literal

from msgspec import Meta

from spacesim import editions, limits
from spacesim.camera import Precision
from spacesim.camera.mistakes import Mistake
from spacesim.control.actions import ACTIONS
from spacesim.control.input_state import CENTRED, NO_PAN, Inputs
from spacesim.control.mode import Mode
from spacesim.control.ticks import TICK_RATE
from spacesim.defaults import FOV_DEGREES
from spacesim.rotation.splines import Interpolation
from spacesim.rotation.vectors import ZERO, Vector
from spacesim.world import schema
from spacesim.world.scene import Sky
from spacesim.world.schema import UPS, Length, Point, Pose, Seconds, Text, TomlTable, Up, not_zero

CameraName = Literal["quaternion", "matrix", "euler"]
CAMERAS: tuple[CameraName, ...] = ("quaternion", "matrix", "euler")
View = Literal["cockpit", "chase", "overview"]
VIEWS: tuple[View, ...] = ("cockpit", "chase", "overview")
ActionName = Annotated[str, Meta(title="action", extra={"choices": tuple(ACTIONS)})]
Side = Annotated[int, Meta(ge=1, le=limits.IMAGE_SIDE)]
Pixels = Annotated[int, Meta(ge=0, le=limits.IMAGE_SIDE)]
Degrees = Annotated[float, Meta(ge=-limits.TURN_DEGREES, le=limits.TURN_DEGREES)]
Fov = Annotated[float, Meta(ge=limits.LEAST_FOV, le=limits.FOV)]
Glide = Annotated[float, Meta(ge=0, le=limits.GLIDE_SECONDS)]
Pan = Annotated[float, Meta(ge=-limits.PAN, le=limits.PAN)]
Dolly = Annotated[float, Meta(ge=1 / limits.DOLLY, le=limits.DOLLY)]
Date = Annotated[str, Meta(title="date")]  # ISO 8601
Distance = Annotated[float, Meta(ge=0, le=limits.SIZE)]
Pitch = Annotated[float, Meta(ge=-90, le=90)]
TimeRate = Annotated[float, Meta(ge=-limits.TIME_RATE, le=limits.TIME_RATE)]
Throw = Annotated[float, Meta(ge=-1, le=1)]
Throws = tuple[Throw, Throw, Throw, Throw, Throw, Throw]  # right, up, forward, pitch, yaw, roll

_NO_PLAIN_FILE_NAME = re.compile(
    r"""
    [\x00-\x1f/\\:*?"<>|]                        # leads out of the folder, or a system forbids it
    | ^\. | ^$                                   # hidden, or empty
    | \.(actual|diff)$                           # what `check` calls its own pictures
    | ^(con|prn|aux|nul|com\d|lpt\d)(\.|$)       # Windows' devices
    """,
    re.IGNORECASE | re.VERBOSE,
)


def check_file_name(what: str, name: str) -> None:
    """Raise ValueError unless a name is a plain file name on every system."""
    most = limits.SHOT_NAME_BYTES
    if _NO_PLAIN_FILE_NAME.search(name) or len(name.encode()) > most:
        raise ValueError(
            f"`{what}` must be a plain file name of up to {most} bytes, not {name[:80]!r}"
        )


def _check_kind(action: str, key: str) -> None:
    kind = ACTIONS[action].kind
    if kind == "window":
        raise ValueError(f"{action!r} works in the window only, not in a flight")
    if kind != key:
        raise ValueError(f"{action!r} belongs under `{kind}`, not `{key}`")


def _check_ranges(
    distances: tuple[float, float] | None, pitches: tuple[float, float] | None
) -> None:
    for key, values in (("distance_range", distances), ("pitch_range", pitches)):
        if values and values[0] > values[1]:
            raise ValueError(f"`{key}` is the least value, and then the most")
    if distances and distances[1] < limits.LEAST_SIZE:
        raise ValueError(f"`distance_range` must reach at least {limits.LEAST_SIZE:g}")


class MoveTo(TomlTable, frozen=True):
    """A step's `move_to`: an eased move to a place, from which the camera faces a target."""

    position: Point
    target: Point
    up: Point | None = None  # for a mode that may roll; without it, the world's
    seconds: Seconds = 0.5

    def __post_init__(self) -> None:
        not_zero(up=self.up)
        if self.position == self.target:
            raise ValueError("`target` is the same point as `position`")


class Step(TomlTable, frozen=True):
    """One [[step]] of a flight. Its keys take effect in this order."""

    caption: Text | None = None
    date: Date | None = None  # reached evenly over the step
    time_rate: TimeRate | None = None
    position: Point | None = None
    orientation: schema.Four | None = None
    select: Text | int | None = None  # a body's name, its number from 1, or "" for no target
    mode: Mode | None = None
    up: Point | None = None
    target: Point | None = None
    distance_range: tuple[Distance, Distance] | None = None
    pitch_range: tuple[Pitch, Pitch] | None = None
    fine_aim: bool | None = None
    move_to: MoveTo | None = None
    velocity: Point | None = None
    speed: Length | None = None
    glide: Glide | None = None
    fov: Fov | None = None
    size: tuple[Side, Side] | None = None
    view: View | None = None
    precision: Precision | None = None
    mistake: Mistake | None = None
    interpolation: Interpolation | None = None
    press: ActionName | None = None
    hold: tuple[ActionName, ...] = ()
    stick: Throws = CENTRED
    turn: tuple[Degrees, Degrees, Degrees] = ZERO  # pitch, yaw, roll, spread over the step
    pan: tuple[Pan, Pan] = NO_PAN
    dolly: Dolly = 1.0
    toward: Point | None = None
    orbit: tuple[Degrees, Degrees] = (0.0, 0.0)  # the overview's pitch and yaw, spread too
    seconds: Seconds | None = None
    shot: str | None = None
    ignore: tuple[tuple[Pixels, Pixels, Pixels, Pixels], ...] = ()  # x, y, width and height

    def __post_init__(self) -> None:
        not_zero(orientation=self.orientation, up=self.up, toward=self.toward)
        _check_ranges(self.distance_range, self.pitch_range)
        for name in self.hold:
            _check_kind(name, "hold")
        if self.press:
            _check_kind(self.press, "press")
        if self.seconds is None and (self.hold or any(self.stick)):
            raise ValueError("`seconds` is missing: say how long to hold")
        if self.shot is not None:
            check_file_name("shot", self.shot)
        elif self.ignore:
            raise ValueError("`ignore` belongs in the step that takes its `shot`")

    @classmethod
    def of(cls, inputs: Inputs, ticks: int) -> "Step":
        return cls(**inputs._asdict(), seconds=ticks / TICK_RATE)

    @property
    def inputs(self) -> Inputs:
        return Inputs(self.hold, self.stick, self.turn, self.pan, self.dolly, self.toward)


class Flight(TomlTable, frozen=True):
    """A flight file. docs/flights.md explains each key."""

    format: int = 1
    edition: int = editions.FIRST.number
    scene: str = "system"
    up: Up | Point | None = None
    sky: Sky | None = None
    date: Date | None = None
    time_rate: TimeRate = 0.0
    speed: Length | None = None
    mode: Mode = "free"
    target: Point | None = None
    distance_range: tuple[Distance, Distance] | None = None
    pitch_range: tuple[Pitch, Pitch] | None = None
    camera: CameraName = "quaternion"
    precision: Precision = "float32"
    interpolation: Interpolation = "squad"
    view: View = "cockpit"
    mistake: Mistake = "none"
    fov: Fov = FOV_DEGREES
    size: tuple[Side, Side] | None = None
    hud: bool = False
    solid: bool = False
    fine_aim: bool = False
    start: Pose | None = None
    step: tuple[Step, ...] = ()

    def __post_init__(self) -> None:
        editions.edition(self.edition)
        not_zero(up=self.up_vector)
        _check_ranges(self.distance_range, self.pitch_range)
        if self.duration > limits.SECONDS:
            raise ValueError(
                f"the steps last {self.duration:,.0f} s; the limit is {limits.SECONDS:,} s"
            )
        seen: dict[str, int] = {}
        for number, step in enumerate(self.step, 1):
            # Names that differ in case alone are one file on macOS and Windows.
            if step.shot and (first := seen.setdefault(step.shot.casefold(), number)) != number:
                raise ValueError(f"steps {first} and {number} both take the shot {step.shot!r}")

    @property
    def rules(self) -> editions.Rules:
        return editions.edition(self.edition).rules

    @property
    def look(self) -> editions.Look:
        return editions.edition(self.edition).look

    @property
    def up_vector(self) -> Vector | None:
        return UPS[self.up] if isinstance(self.up, str) else self.up

    @property
    def shots(self) -> dict[str, Step]:
        """Each shot's name, and the step that takes it."""
        return {step.shot: step for step in self.step if step.shot}

    @property
    def duration(self) -> float:
        return sum(step.seconds or 0.0 for step in self.step)
