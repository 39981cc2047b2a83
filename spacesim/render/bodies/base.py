"""What the drawing of every body has in common."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Generic, NamedTuple, TypeVar

from OpenGL import GL

from spacesim.render.cache import GpuCache
from spacesim.render.camera import RenderCamera
from spacesim.render.frustum import Occluder
from spacesim.render.motion_bounds import MotionBounds
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import add, scale
from spacesim.world.bodies import Body
from spacesim.world.frame import Frame, OwnShip
from spacesim.world.scene import Scene
from spacesim.world.schema import rgb

SMALLEST = 0.15  # pixels
B = TypeVar("B", bound=Body)
Clocks = Mapping[int, float]  # by their id, the bodies that are drawn at a time of their own


class RenderState(NamedTuple):
    """One pane of one frame."""

    camera: RenderCamera
    frame: Frame
    ship: OwnShip | None
    highlighted: Body | None
    samples: int  # pixels drawn along each side of one pixel shown
    exact: bool  # as in Quality
    clocks: Clocks
    occluder: Occluder | None = None  # the planet that hides the most
    cloud_share: float = 1.0  # as in Quality

    def seconds(self, body: Body) -> float:
        """The time at which a body is drawn."""
        return self.clocks.get(id(body), self.frame.seconds)

    @property
    def zoom(self) -> float:
        """Pixels drawn for one pixel of a picture 720 high."""
        return self.camera.viewport[3] / 720

    @property
    def star_zoom(self) -> float:
        """The same for stars, which stay visible in a small picture."""
        return max(self.zoom, 0.7 * self.samples)

    @property
    def is_draft(self) -> bool:
        """Whether this is a passing frame, which may give up what does not show in motion."""
        return self.samples == 1 and not self.exact

    @property
    def point_margin(self) -> float:
        """The most pixels that a point is drawn from its centre. The brightest stars set it."""
        return 11 * max(self.zoom, self.samples)


class Drawing(Generic[B]):
    """Draws one body. Opaque parts come first, near to far; then transparent ones, far to near."""

    least_pixels = SMALLEST  # if its reach looks smaller, it is left out

    def __init__(self, body: B, scene: Scene, gpu: GpuCache) -> None:
        self.body, self.gpu = body, gpu
        self.sun = scene.light(body.anchor)
        self.reach = body.extent  # of all that is drawn

    def prepare(self, state: RenderState) -> None:
        """Before any body is drawn, near to far: start what must be made in the background."""

    def draw_points(self, state: RenderState, first: float, last: float) -> None:
        """Those of its clouds, from one share of them to another. They are in a random order."""

    def draw_opaque(self, state: RenderState, pixels: float) -> None:
        """`pixels` is the apparent size of `reach`."""

    def draw_transparent(self, state: RenderState, pixels: float) -> None:
        pass

    def draw_unsorted(self, state: RenderState) -> None:
        """What lies both before and behind other bodies, and so has no place in that order."""

    def motion_bounds(self, state: RenderState) -> MotionBounds | None:
        """If its look depends on the time."""
        return None

    def dispose(self) -> None:
        """Free the OpenGL objects that are this body's own."""


def spun(axes: Rows, angle: float) -> Rows:
    """Axes turned about their own y."""
    x, y, z = axes
    c, s = math.cos(angle), math.sin(angle)
    return add(scale(x, c), z, -s), y, add(scale(z, c), x, s)


def linear(color: str) -> tuple[float, ...]:
    """A colour as the light that the shaders' `display` turns back into it, nearly."""
    return tuple(part * part for part in rgb(color))


@contextmanager
def double_sided_without_depth() -> Iterator[None]:
    """For what is seen from both sides and hides nothing behind it."""
    GL.glDepthMask(False)
    GL.glDisable(GL.GL_CULL_FACE)
    yield
    GL.glEnable(GL.GL_CULL_FACE)
    GL.glDepthMask(True)
