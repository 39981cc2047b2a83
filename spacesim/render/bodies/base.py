"""What the drawing of every body has in common."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Generic, NamedTuple, TypeVar

from OpenGL import GL

from spacesim.flight.simulation import Simulation
from spacesim.render.kit import Kit
from spacesim.render.lens import Lens
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import add, scale
from spacesim.world.bodies import Body
from spacesim.world.fields import rgb
from spacesim.world.scene import Scene

B = TypeVar("B", bound=Body)


class Moment(NamedTuple):
    """One pane of one frame."""

    lens: Lens
    sim: Simulation
    seconds: float
    samples: int  # pixels drawn along each side of one pixel shown
    patient: bool  # whether to wait for textures that are still being made

    @property
    def zoom(self) -> float:
        """Pixels drawn for one pixel of a picture 720 high."""
        return self.lens.viewport[3] / 720


class Drawing(Generic[B]):
    """A body's share of OpenGL. `solid` parts come first; `clear` ones then blend, far to near."""

    def __init__(self, body: B, scene: Scene, kit: Kit) -> None:
        self.body, self.kit = body, kit
        self.sun = scene.light(body.position)
        self.reach = body.extent  # of all that is drawn

    def solid(self, moment: Moment, pixels: float) -> None:
        """`pixels` is the apparent size of `reach`."""

    def clear(self, moment: Moment, pixels: float) -> None:
        pass

    def last(self, moment: Moment) -> None:
        """What lies both before and behind other bodies, and so has no place in that order."""

    def delete(self) -> None:
        """Give back what is not the kit's."""


def spun(axes: Rows, angle: float) -> Rows:
    """Axes turned about their own y."""
    x, y, z = axes
    c, s = math.cos(angle), math.sin(angle)
    return add(scale(x, c), z, -s), y, add(scale(z, c), x, s)


def linear(color: str) -> tuple[float, ...]:
    """A colour as the light that the shaders' `display` turns back into it, nearly."""
    return tuple(part * part for part in rgb(color))


@contextmanager
def veil() -> Iterator[None]:
    """For what is seen from both sides and hides nothing behind it."""
    GL.glDepthMask(False)
    GL.glDisable(GL.GL_CULL_FACE)
    yield
    GL.glEnable(GL.GL_CULL_FACE)
    GL.glDepthMask(True)
