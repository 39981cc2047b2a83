"""Markers, suns and planets: ray-cast spheres, exact in outline at any size."""

import math
from collections.abc import Sequence
from typing import Any

from OpenGL import GL

from spacesim.render.bodies import base
from spacesim.render.bodies.base import Drawing, RenderState, linear, spun
from spacesim.render.bodies.surface_maps import GeneratedMaps, PictureMaps, SurfaceMaps
from spacesim.render.cache import GpuCache
from spacesim.render.camera import RenderCamera
from spacesim.render.gpu import Mesh, Texture, defines
from spacesim.render.motion_bounds import MotionBounds, around_ball, seen_rate
from spacesim.rotation.vectors import Vector, apply, length, scale, subtract
from spacesim.world.bodies import MappedPlanet, Marker, Planet, Sun
from spacesim.world.generated.surfaces import NEAR_SIDES, ring_profile, surface_maps
from spacesim.world.mesh import disc_proxy, lathe, sphere_proxy
from spacesim.world.scene import Scene
from spacesim.world.schema import rgb

SHELL = 1.045  # radii at which an atmosphere ends
GLOW = 9.0  # and a sun's glow


def draw_sphere_proxy(
    gpu: GpuCache,
    state: RenderState,
    shader: Sequence[str],
    eye: Vector,
    reach: float,
    uniforms: dict[str, Any],
) -> None:
    """Run a fragment shader, given by its name and its defines, over a ball's part of the picture.

    The proxy geometry is a disc, since pixels along an edge are shaded twice and a disc has few
    edges. Without `round_halos` an exact picture has a polyhedron. That shows, because a planet's
    halo hides a belt's points as far out as its proxy goes.
    """
    distance, pixel = length(eye), state.camera.pixel_angle
    size, large = reach + 2 * pixel * distance, reach > 90 * pixel * distance
    is_inside = distance < 1.05 * size  # from where only a polyhedron's far side can be seen
    if is_inside or (state.exact and not state.frame.look.round_halos):
        gpu.program("place", *shader).use(size=size, **uniforms)
        GL.glCullFace(GL.GL_FRONT)
        gpu.mesh(sphere_proxy, 2 if large else 1).draw()
        GL.glCullFace(GL.GL_BACK)
    else:
        size /= math.sqrt(1 - (size / distance) ** 2)  # the width of the cone from the eye
        program = gpu.program("disc", *shader, "DISC")
        program.use(size=size, toward=scale(eye, 1 / distance), **uniforms)
        GL.glDisable(GL.GL_CULL_FACE)
        gpu.mesh(disc_proxy, 16 if large else 8).draw()
        GL.glEnable(GL.GL_CULL_FACE)


def _plain_ball(body: Marker | Sun, eye: Vector) -> dict[str, Any]:
    """Return the uniforms for a ball of one colour."""
    return {"eye": scale(eye, 1 / body.radius), "radius": body.radius, "tint": rgb(body.color)}


class MarkerDrawing(Drawing[Marker]):
    """An unlit ball of one colour."""

    def draw_transparent(self, state: RenderState, pixels: float) -> None:
        body, eye = self.body, state.camera.load_modelview(self.body.position)
        draw_sphere_proxy(self.gpu, state, ["marker"], eye, body.radius, _plain_ball(body, eye))


class SunDrawing(Drawing[Sun]):
    """A bright ball within its glow."""

    def __init__(self, body: Sun, scene: Scene, gpu: GpuCache) -> None:
        super().__init__(body, scene, gpu)
        self.reach = GLOW * body.radius

    def draw_transparent(self, state: RenderState, pixels: float) -> None:
        body, eye = self.body, state.camera.load_modelview(self.body.position)
        near = length(eye) < 12 * body.radius
        if near:
            self.gpu.grain.bind()
        shader = ["sun", f"GLOW {GLOW}", *defines(NEAR=near)]
        GL.glDepthMask(False)
        draw_sphere_proxy(self.gpu, state, shader, eye, self.reach, _plain_ball(body, eye))
        GL.glDepthMask(True)


def ring_disc(inner: float, outer: float) -> Mesh:
    return Mesh(lathe([(outer / math.cos(math.pi / 48), 0, 1), (inner, 0, 1)], 48, 1))


def ground_pixels(planet: Planet, camera: RenderCamera) -> float:
    """Return the planet's radius in pixels, at the scale of the nearest ground."""
    height = max(math.dist(planet.position, camera.position) - planet.radius, planet.radius * 1e-3)
    return planet.radius / (height * camera.pixel_angle)


def grain_share(ground: float, samples: int) -> float:
    """Return how strongly the grain shows. It comes in as a generated map's texels appear."""
    return min(1.0, max(0.0, ground / samples / NEAR_SIDES[0] - 1.3))


class PlanetDrawing(Drawing[Planet]):
    """A lit ball with its air and rings. Its map is as fine as its size in the picture needs."""

    def __init__(self, body: Planet, scene: Scene, gpu: GpuCache) -> None:
        super().__init__(body, scene, gpu)
        self._axes = body.axes()
        self._shell = body.radius * (SHELL if body.atmosphere else 1.0)
        self.reach = max(self.reach, self._shell)
        self._air = linear(body.atmosphere or "#000000")
        surface = "MAPPED" if body.map else body.surface.upper()
        self._defines = [surface, f"SHELL {SHELL}", *defines(AIR=body.atmosphere, RINGS=body.rings)]
        self._maps: SurfaceMaps
        if isinstance(body, MappedPlanet):
            self._maps = PictureMaps(body.image.texels)
        else:
            self._maps = GeneratedMaps(gpu, surface_maps, body.surface, body.seed)
        self._rings: tuple[Mesh, Texture] | None = None
        if body.rings:
            profile = Texture.of("ring_profile", ring_profile(body.seed))
            self._rings = ring_disc(*body.rings), profile

    def prepare(self, state: RenderState) -> None:
        self._maps.prepare(ground_pixels(self.body, state.camera))

    def draw_transparent(self, state: RenderState, pixels: float) -> None:
        body, camera = self.body, state.camera
        axes = spun(self._axes, body.angle(state.seconds(body)))
        eye = camera.load_modelview(body.position, axes)
        shared: dict[str, Any] = {
            "eye": scale(eye, 1 / body.radius),
            "sun": apply(axes, self.sun),
            "radius": body.radius,
            "rings": body.rings or (1.0, 1.0),
        }
        ground = ground_pixels(body, camera)
        near = 0.0 if body.map else grain_share(ground, state.samples)
        if not (surface := self._maps.texture(ground, state.waits)):
            return
        surface.bind()
        if near:
            self.gpu.grain.bind()
        if self._rings:
            self._rings[1].bind()
        shader = ["planet", *self._defines, *defines(NEAR=near > 0)]
        uniforms = shared | {"air": self._air, "pixel": camera.pixel_angle, "near": near}
        draw_sphere_proxy(self.gpu, state, shader, eye, self._shell, uniforms)
        if self._rings:
            self.gpu.program("place", "rings").use(size=body.radius, opacity=1.0, **shared)
            with base.double_sided_without_depth():
                self._rings[0].draw()

    def motion_bounds(self, state: RenderState) -> MotionBounds | None:
        body = self.body
        offset = subtract(body.position, state.camera.position)
        return MotionBounds(
            around_ball(offset, body.radius), seen_rate(offset, body.radius, body.spin)
        )

    def dispose(self) -> None:
        for part in (self._maps, *(self._rings or ())):
            part.dispose()
