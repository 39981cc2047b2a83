"""Draws a frame: a scene from one or two cameras."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from typing import NamedTuple

from OpenGL import GL
from PIL import Image, features

from spacesim.render.bodies.base import Clocks, RenderState
from spacesim.render.bodies.julia import JuliaLayer
from spacesim.render.cache import GpuCache
from spacesim.render.camera import Box, cameras_of, overlap
from spacesim.render.models.clouds import CloudLayer, points_in_sight
from spacesim.render.motion_bounds import MovingBody
from spacesim.render.scene import Layers, SceneDrawing, fractals_in_sight
from spacesim.render.targets import KeptPicture, RenderTarget, scissored
from spacesim.types import Size
from spacesim.world.frame import Frame
from spacesim.world.mesh import disc_proxy
from spacesim.world.scene import Scene

SUPERSAMPLED_UP_TO = 3840 * 2160  # pixels


class Quality(NamedTuple):
    """How much work goes into a picture."""

    samples: int = 2  # drawn along each side of a pixel: the antialiasing of straight edges
    coarseness: float = 0.5  # pixels between a fractal's rays; never less than between samples
    exact: bool = False  # it takes no shortcut that can change a pixel
    cloud_share: float = 1.0  # of a cloud's points. Fewer are drawn larger
    waits: bool = False  # for each texture that is still being made

    def spacing(self, samples: int) -> float:
        """Return the pixels between a fractal's rays, when drawn `samples` times as large."""
        return max(1, self.coarseness * samples)


BEST = Quality(exact=True, waits=True)
QUICK = Quality(samples=1, coarseness=4, waits=True)  # as the window moves at `--quality low`
NO_CLOCKS: Clocks = {}


def _times(box: Box, factor: int) -> Box:
    return box[0] * factor, box[1] * factor, box[2] * factor, box[3] * factor


def _new_drawing(scene: Scene, gpu: GpuCache) -> SceneDrawing:
    if scene.is_true_scale:
        from spacesim.render.sol.system import SolarSystemDrawing

        return SolarSystemDrawing(scene, gpu)
    return SceneDrawing(scene, gpu)


class Renderer:
    """Draws frames. It belongs to the OpenGL context that is current when it is made."""

    def __init__(self) -> None:
        while GL.glGetError():  # pyglet asks a 2.1 context what only 3.0 can answer
            pass
        self.name = GL.glGetString(GL.GL_RENDERER).decode()
        self.gpu = GpuCache()
        self._largest = int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE))
        self._drawing: SceneDrawing | None = None
        self._image = RenderTarget()
        self._scratch = {1: RenderTarget(), 2: RenderTarget()}  # by their samples
        self._layers = [Layers(JuliaLayer(self.gpu), CloudLayer(self.gpu)) for _ in range(2)]
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)  # colours are premultiplied
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glEnable(GL.GL_VERTEX_PROGRAM_POINT_SIZE)
        GL.glDisable(GL.GL_DITHER)
        GL.glPixelStorei(GL.GL_PACK_ALIGNMENT, 1)
        GL.glPixelStorei(GL.GL_UNPACK_ALIGNMENT, 1)

    def _drawing_of(self, scene: Scene) -> SceneDrawing:
        """Return a scene's drawing. Only the latest scene stays on the GPU."""
        if self._drawing and not self._drawing.switch_to(scene):
            self._drawing.dispose()
            self._drawing = None
        self._drawing = self._drawing or _new_drawing(scene, self.gpu)
        return self._drawing

    def _samples(self, size: Size, quality: Quality) -> int:
        fits = size[0] * size[1] <= SUPERSAMPLED_UP_TO and 2 * max(size) <= self._largest
        return quality.samples if fits else 1

    def _panes(
        self, frame: Frame, size: Size, quality: Quality, clocks: Clocks = NO_CLOCKS
    ) -> Iterator[tuple[RenderState, Layers]]:
        """Yield the state and the layers of each pane in which there is something to see."""
        bodies, samples = self._drawing_of(frame.scene).scene.body, self._samples(size, quality)
        highlighted = None if frame.highlighted is None else bodies[frame.highlighted]
        for pane, camera, layers in zip(
            frame.panes, cameras_of(frame, size), self._layers, strict=False
        ):
            if camera:
                camera = camera.resized(_times(camera.viewport, samples))
                state = RenderState(
                    camera, frame, pane.ship, highlighted, samples, quality.exact, clocks
                )
                yield state._replace(cloud_share=quality.cloud_share, waits=quality.waits), layers

    def draw(self, frame: Frame, size: Size, quality: Quality = BEST, framebuffer: int = 0) -> None:
        if (samples := self._samples(size, quality)) == 1:
            self._draw(frame, size, quality, framebuffer)
        else:
            large = self._scratch_for(size, samples)
            self._draw(frame, size, quality, large.id)
            large.copy_to(framebuffer, (0, 0, *size), samples)

    def patch(
        self, picture: KeptPicture, box: Box, frame: Frame, quality: Quality, clocks: Clocks
    ) -> None:
        """Draw one box of a picture again."""
        samples = self._samples(picture.size, quality)
        scratch = self._scratch_for(picture.size, samples)
        self._draw(frame, picture.size, quality, scratch.id, _times(box, samples), clocks)
        picture.take(scratch, box, samples)

    def _scratch_for(self, size: Size, samples: int) -> RenderTarget:
        self._scratch[samples].bind((size[0] * samples, size[1] * samples))
        return self._scratch[samples]

    def _draw(
        self,
        frame: Frame,
        size: Size,
        quality: Quality,
        framebuffer: int,
        box: Box | None = None,
        clocks: Clocks = NO_CLOCKS,
    ) -> None:
        """Draw a frame, or one box of it, into a framebuffer with a pixel for each sample."""
        self.gpu.begin_frame()
        drawing, panes = self._drawing_of(frame.scene), []
        for state, layers in self._panes(frame, size, quality, clocks):
            if not box or overlap(box, state.camera.viewport):
                if fractals := fractals_in_sight(frame, state.camera):
                    layers.fractals.march(state, fractals, quality.spacing(state.samples), 1)
                if box:
                    state = state._replace(camera=state.camera.narrowed(box, state.point_margin))
                panes.append((state, fractals, layers))

        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
        with scissored(box) if box else nullcontext():
            GL.glClearColor(*drawing.background, 1)
            GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
            for pane in panes:
                drawing.draw(*pane)
        if error := GL.glGetError():
            raise RuntimeError(f"OpenGL error {error:#x}; SPACESIM_GL_DEBUG=1 shows the call")

    def draw_slow_layers(self, frame: Frame, size: Size, quality: Quality, share: float) -> bool:
        """Draw a share of the fractals and clouds ahead of `draw`. Return whether all is done."""
        done = True
        for state, layers in self._panes(frame, size, quality):
            if fractals := fractals_in_sight(frame, state.camera):
                done &= layers.fractals.march(
                    state, fractals, quality.spacing(state.samples), share
                )
            if points_in_sight(frame, state.camera):
                done &= layers.clouds.add(state, self._drawing_of(frame.scene).draw_points, share)
        return done

    def moving_bodies(self, frame: Frame, size: Size) -> dict[int, MovingBody]:
        """Return, by their id, the bodies whose look would change if only the time went on."""
        found: dict[int, MovingBody] = {}
        for state, _ in self._panes(frame, size, Quality(1)):
            for body, (outline, rate, until) in self._drawing_of(frame.scene).moving_parts(state):
                if box := state.camera.box_around(outline):
                    other_panes = found.get(id(body), MovingBody((), 0.0, until))
                    speed = max(other_panes.speed, rate / state.camera.pixel_angle)
                    found[id(body)] = MovingBody((*other_panes.boxes, box), speed, until)
        return found

    def blend_over(self, picture: KeptPicture, opacity: float) -> None:
        """Blend a picture over the bound framebuffer, which is of its size."""
        GL.glViewport(0, 0, *picture.size)
        for mode in (GL.GL_PROJECTION, GL.GL_MODELVIEW):
            GL.glMatrixMode(mode)
            GL.glLoadIdentity()
        picture.color.bind()
        self.gpu.program("place", "fade").use(size=2.0, opacity=opacity)
        GL.glEnable(GL.GL_BLEND)
        self.gpu.mesh(disc_proxy, 4).draw()
        GL.glDisable(GL.GL_BLEND)

    def image(
        self,
        frame: Frame,
        size: Size,
        draw_over: Callable[[], None] | None = None,
        is_quick: bool = False,
    ) -> Image.Image:
        """Return the frame at the best quality however long that takes, unless it `is_quick`."""
        self._image.bind(size)
        self.draw(frame, size, QUICK if is_quick else BEST, self._image.id)
        if draw_over:
            draw_over()
        data = GL.glReadPixels(0, 0, *size, GL.GL_RGB, GL.GL_UNSIGNED_BYTE)
        image = Image.frombytes("RGB", size, bytes(data), "raw", "RGB", 0, -1)
        version = GL.glGetString(GL.GL_VERSION).decode()
        image.info["Renderer"] = f"{self.name}, OpenGL {version}"
        image.info["FreeType"] = features.version("freetype2")
        return image
