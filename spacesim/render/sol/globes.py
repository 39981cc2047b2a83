"""A real planet or moon: a flattened ball with its shadows, or from afar a point of light."""

import math
from collections.abc import Sequence
from typing import Any

from OpenGL import GL

from spacesim.render.bodies.base import Drawing, RenderState, double_sided_without_depth, linear
from spacesim.render.bodies.spheres import draw_sphere_proxy, grain_share, ground_pixels, ring_disc
from spacesim.render.bodies.surface_maps import TEXELS, GeneratedMaps
from spacesim.render.cache import GpuCache
from spacesim.render.camera import RenderCamera
from spacesim.render.gpu import Mesh, Texture, defines, switch
from spacesim.rotation.vectors import ZERO, Vector, apply, dot, scale, subtract, unit
from spacesim.sol import light, stars
from spacesim.sol.facts import SUN_RADIUS
from spacesim.sol.system import Globe
from spacesim.sol.textures import maps
from spacesim.sol.textures.cloudy import saturns_rings
from spacesim.sol.textures.earth import FINE_SIDE
from spacesim.world.generated.cache import LazyArray
from spacesim.world.generated.surfaces import NEAR_SIDES
from spacesim.world.mesh import vertices
from spacesim.world.scene import Scene
from spacesim.world.schema import rgb

SHELL = 1.022  # radii at which the air ends
# As its radius shrinks between these pixels, the point comes in; and then the disc goes.
POINT_COMES, DISC_GOES = (4.0, 1.3), (1.3, 0.7)
QUICK_DETAIL = 0.5  # of a large map in a moving frame, as that is slow to read
FORGOTTEN = 22  # the radius in pixels under which a body's large maps are freed
FAINTEST = 0.004  # of a point, as stars.vert takes it
# What is left of the sunlight in an umbra. Earth's air bends red light onto the Moon.
UMBRA, MOONS_UMBRA = (0.004, 0.004, 0.004), (0.11, 0.022, 0.007)


def _progress(value: float, span: tuple[float, float]) -> float:
    """Return how far a value is through a span, from 0 at its start to 1 at its end."""
    start, end = span
    return min(1.0, max(0.0, (value - start) / (end - start)))


def _one_point() -> Mesh:
    return Mesh(vertices([ZERO]), GL.GL_POINTS)


class EarthMaps(GeneratedMaps):
    """Earth's maps, which go finer than the others since the Blue Marble has the detail."""

    fineness = FINE_SIDE / NEAR_SIDES[0]

    def __init__(self, gpu: GpuCache) -> None:
        super().__init__(gpu, maps.body_maps, "Earth")
        self._fine = LazyArray(maps.fine_earth)

    def texture(self, pixels: float, wait: bool) -> Texture | None:
        usual = super().texture(pixels, wait)
        if TEXELS * pixels <= NEAR_SIDES[0] or NEAR_SIDES[0] not in self._textures:
            return usual
        if FINE_SIDE not in self._textures and (faces := self._fine.get(wait)) is not None:
            self._textures[FINE_SIDE] = Texture.of("surface", faces)
            self._fine.forget()
        return self._textures.get(FINE_SIDE, usual)

    def forget_near(self) -> None:
        self._fine.forget()
        super().forget_near()


class GlobeDrawing(Drawing[Globe]):
    """Draws a planet or a moon. `body` and `neighbours` are replaced when the date changes."""

    least_pixels = 0.0

    def __init__(self, body: Globe, scene: Scene, gpu: GpuCache) -> None:
        super().__init__(body, scene, gpu)
        self.neighbours: Sequence[Globe] = ()
        name, facts = body.name, body.facts
        self._shell = body.radius * (SHELL if facts.air else 1.0)
        self.reach = max(self.reach, self._shell)
        self._maps = EarthMaps(gpu) if name == "Earth" else GeneratedMaps(gpu, maps.body_maps, name)
        self._defines = defines(
            EARTH=name == "Earth",
            GROUND=name in maps.GROUNDS,
            FLATTENED=facts.flattening > 0.01,
            AIR=facts.air,
            RINGS=body.rings,
        )
        self._rings: tuple[Mesh, Texture] | None = None
        if body.rings:
            self._rings = ring_disc(*body.rings), Texture.of("ring_profile", saturns_rings())

    def prepare(self, state: RenderState) -> None:
        self._maps.prepare(ground_pixels(self.body, state.camera))

    def free_unused_maps(self, camera: RenderCamera) -> None:
        """Free the large maps once the ship has left. All the bodies' would fill the memory."""
        if ground_pixels(self.body, camera) < FORGOTTEN:
            self._maps.forget_near()

    def draw_transparent(self, state: RenderState, pixels: float) -> None:
        shown = pixels * self.body.radius / self.reach / state.samples
        disc, point = 1 - _progress(shown, DISC_GOES), _progress(shown, POINT_COMES)
        if disc:
            GL.glDepthMask(not point)  # a point is hidden by every disc but its own
            self._draw_disc(state, disc)
            GL.glDepthMask(True)
        if point:
            self._draw_point(state, point)

    def _draw_point(self, state: RenderState, opacity: float) -> None:
        """Draw the body as a point of light, as bright as its magnitude."""
        body, camera = self.body, state.camera
        direction = unit(subtract(body.position, camera.position))
        if state.occluder and dot(direction, state.occluder.direction) > state.occluder.cosine:
            return  # behind a large disc, or lost in its light
        magnitude = light.magnitude(body, camera.position)
        if body.facts.parent != "Sun":  # it may be eclipsed
            share = light.sunlight(body.position, light.casters(body, self.neighbours))
            magnitude -= 2.5 * math.log10(max(share, 1e-4))
        brightness = stars.brightness(magnitude)
        if brightness <= FAINTEST:
            return
        camera.load_modelview(body.position)
        self.gpu.program("stars", "stars", "PLANET").use(
            viewport=camera.viewport,
            pixels=state.star_zoom,
            shine=(*rgb(body.facts.color), brightness),
            opacity=opacity,
        )
        with double_sided_without_depth():
            self.gpu.shared(_one_point).draw()

    def _draw_disc(self, state: RenderState, opacity: float) -> None:
        """Draw the body as a ray-cast ellipsoid, with its rings and any shadows on it."""
        body, camera = self.body, state.camera
        ground = ground_pixels(body, camera)
        detail = QUICK_DETAIL if state.is_draft and ground > NEAR_SIDES[1] else 1.0
        if not (surface := self._maps.texture(ground * detail, state.waits)):
            return
        surface.bind()
        if near := grain_share(ground / self._maps.fineness, state.samples):
            self.gpu.grain.bind()
        if self._rings:
            self._rings[1].bind()

        squash, (x, y, z) = 1 - body.facts.flattening, body.axes()
        stretched = x, scale(y, 1 / squash), z  # to the frame in which it is a sphere
        camera.load_modelview(body.position, (x, scale(y, squash), z))
        eye = apply(stretched, subtract(camera.position, body.position))
        to_sun = scale(body.position, -1)
        shared: dict[str, Any] = {
            "eye": scale(eye, 1 / body.radius),
            "radius": body.radius,
            "rings": body.rings or (1.0, 1.0),
            "opacity": opacity,
        }
        uniforms = shared | {
            "sun": unit(apply(body.axes(), to_sun)),
            "air": linear(body.facts.air or "#000000"),
            "squash": squash,
            "pixel": camera.pixel_angle,
            "near": near,
        }
        # Bodies are drawn from far to near. So a moving frame needs depth only for other things.
        frame = state.frame
        depth = not state.is_draft or any((self._rings, state.ship, frame.trajectory, frame.chart))
        shader = ["globe", f"SHELL {SHELL}", *self._defines, *defines(NEAR=near, DEPTH=depth)]
        if casters := light.casters(body, self.neighbours):
            shader.append(f"CASTERS {len(casters)}")
            uniforms |= self._shadows(casters)
        ring_uniforms = shared | {"size": body.radius, "sun": unit(apply(stretched, to_sun))}
        self._draw_rings(ring_uniforms, "HIDE_SKY")
        switch(GL.GL_DEPTH_TEST, depth)
        draw_sphere_proxy(self.gpu, state, shader, eye, self._shell, uniforms)
        GL.glEnable(GL.GL_DEPTH_TEST)
        self._draw_rings(ring_uniforms)

    def _draw_rings(self, uniforms: dict[str, Any], *variant: str) -> None:
        if self._rings:
            self.gpu.program("place", "rings", *variant).use(**uniforms)
            with double_sided_without_depth():
                self._rings[0].draw()

    def _shadows(self, casters: list[Globe]) -> dict[str, Any]:
        """Return the uniforms for an eclipse."""
        body = self.body

        def ball(centre: Vector, radius: float) -> tuple[float, ...]:
            place = apply(body.axes(), subtract(centre, body.position))
            return *scale(place, 1 / body.radius), radius / body.radius

        balls = {
            f"caster{n}": ball(caster.position, light.limb_radius(caster, body.position))
            for n, caster in enumerate(casters)
        }
        umbra = MOONS_UMBRA if body.name == "Moon" else UMBRA
        return balls | {"sun_ball": ball(ZERO, SUN_RADIUS), "umbra": umbra}

    def dispose(self) -> None:
        for part in (self._maps, *(self._rings or ())):
            part.dispose()
