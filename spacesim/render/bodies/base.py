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
    waits: bool = False  # as in Quality

    def seconds(self, body: Body) -> float:
        """Return the time at which a body is drawn."""
        return self.clocks.get(id(body), self.frame.seconds)

    @property
    def zoom(self) -> float:
        """The pixels that are drawn for one pixel of a picture 720 high."""
        return self.camera.viewport[3] / 720

    @property
    def star_zoom(self) -> float:
        """The `zoom` for stars, which has a floor so that they stay visible in a small picture."""
        return max(self.zoom, 0.7 * self.samples)

    @property
    def is_draft(self) -> bool:
        """Whether this frame is shown only in motion, and so may leave out fine detail."""
        return self.samples == 1 and not self.exact

    @property
    def smooths_fractals(self) -> bool:
        """Whether their outlines are soft. That is also the quicker way to draw them."""
        return self.frame.look.soft_fractal_edges or not self.exact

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
        """Start what must be made in the background. This runs before any body is drawn."""

    def draw_points(self, state: RenderState, first: float, last: float) -> None:
        """Draw the body's points, from one share of them to another. Their order is random."""

    def draw_opaque(self, state: RenderState, pixels: float) -> None:
        """Draw the opaque parts. `pixels` is the apparent size of `reach`."""

    def draw_transparent(self, state: RenderState, pixels: float) -> None:
        pass

    def draw_unsorted(self, state: RenderState) -> None:
        """Draw what lies both before and behind other bodies, and so cannot be sorted."""

    def motion_bounds(self, state: RenderState) -> MotionBounds | None:
        """Return where and how fast the body moves in the picture, or None if it is still."""
        return None

    def dispose(self) -> None:
        """Free the OpenGL objects that are this body's own."""


def spun(axes: Rows, angle: float) -> Rows:
    """Return axes turned about their own y."""
    x, y, z = axes
    c, s = math.cos(angle), math.sin(angle)
    return add(scale(x, c), z, -s), y, add(scale(z, c), x, s)


def linear(color: str) -> tuple[float, ...]:
    """Return a colour as the light that the shaders' `display` turns back into it, nearly."""
    return tuple(part * part for part in rgb(color))


@contextmanager
def double_sided_without_depth() -> Iterator[None]:
    """Within the block, draw both sides of each face and write no depth."""
    GL.glDepthMask(False)
    GL.glDisable(GL.GL_CULL_FACE)
    yield
    GL.glEnable(GL.GL_CULL_FACE)
    GL.glDepthMask(True)
