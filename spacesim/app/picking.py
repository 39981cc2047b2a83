"""Picking: a click on a body or its name selects it, and a double click goes there.

A click must also capture the mouse for looking round. So a click that selects a body leaves the
mouse free, and any other click captures it. A click on a body that fills the view does both.
"""

import math
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from pyglet.window import mouse as buttons

from spacesim.desktop.window import Place
from spacesim.flight.ship.targets import reference_to
from spacesim.flight.steps import Step
from spacesim.hud.panels.markers import BodyLink
from spacesim.render.camera import RenderCamera, cameras_of
from spacesim.rotation.vectors import Vector, angle_between, length, subtract
from spacesim.world.bodies import Belt, Body, Grid, Marker, Planet, Sun

if TYPE_CHECKING:
    from spacesim.app.loop import App

DOUBLE_CLICK_SECONDS = 0.4
# Shares of the window's height.
LEAST_RADIUS = 0.016  # within which a click hits a body, however small it looks
SAME_PLACE = 0.006  # by which the pointer may move in a click, or between two


class Hit(NamedTuple):
    """A body near a ray. Angles are in radians."""

    body: int  # its index
    off: float  # from the ray to its centre
    size: float  # from its centre to its edge
    distance: float
    blocks: bool  # the ray meets its opaque ball


def _hit(index: int, body: Body, eye: Vector, ray: Vector) -> Hit | None:
    """Return how a body lies to a ray, or None if it is all round the eye or mostly empty."""
    offset = subtract(body.anchor, eye)
    distance, ball = length(offset), body.radius if isinstance(body, Planet | Sun | Marker) else 0.0
    radius = body.extent if body.extent < distance else ball  # which leaves out a planet's rings
    if isinstance(body, Belt | Grid) or not 0 < radius < distance:
        return None
    off = angle_between(offset, ray)
    return Hit(index, off, math.asin(radius / distance), distance, off < math.asin(ball / distance))


def body_on_ray(bodies: Sequence[Body], camera: RenderCamera, ray: Vector) -> Hit | None:
    """Return the body that a click along a ray most likely means.

    That is the smallest one that the click hits and that no ball hides. Of two points of light in
    the same place, it is the larger: Jupiter, and not one of its moons.
    """
    view_height = camera.pixel_angle * camera.viewport[3]
    least, same_place = LEAST_RADIUS * view_height, SAME_PLACE * view_height
    near = (_hit(index, body, camera.position, ray) for index, body in enumerate(bodies))
    hits = [hit for hit in near if hit and hit.off < max(hit.size, least)]
    furthest = min((hit.distance for hit in hits if hit.blocks), default=math.inf)
    seen = [hit for hit in hits if hit.distance <= furthest]
    if points := [hit for hit in seen if hit.size < least]:
        nearest = min(hit.off for hit in points)
        return max((hit for hit in points if hit.off < nearest + same_place), key=lambda h: h.size)
    return min(seen, key=lambda hit: hit.size, default=None)


class Click(NamedTuple):
    """A press of the left button."""

    at: float  # on the performance counter
    pointer: Place
    body: int | None  # the index of the one that it hit


def _is_at(click: Click, pointer: Place) -> bool:
    return math.dist(click.pointer, pointer) <= SAME_PLACE


class Picking:
    """Turns the left button's clicks into steps that select a body or go to it."""

    def __init__(self, app: "App") -> None:
        self._app = app
        self._latest: Click | None = None
        self._waits_for_release = False  # in orbit, where a press may begin a drag
        app.window.system.listen(
            on_mouse_press=self.on_mouse_press,
            on_mouse_drag=self.on_mouse_drag,
            on_mouse_release=self.on_mouse_release,
        )

    def on_mouse_press(self, x: float, y: float, button: int, *_: int) -> bool:
        """Handle a press, and return True if it must not capture the mouse."""
        app, sim = self._app, self._app.flight.sim
        first = self._latest  # which may be the first of a double click
        self._latest, self._waits_for_release = None, False
        if button != buttons.LEFT or app.lessons.playing or sim.notices.help:
            return False
        now, pointer = time.perf_counter(), self._app.window.place_of(x, y)
        is_captured = app.window.system.mouse_captured
        if first and self._completes_double_click(first, now, pointer):
            app.flight.take_controls()
            app.flight.perform(Step(press="go_to"))
            app.on_input()
            return True

        body, fills_view = self._body_at(app.hud.crosshair if is_captured else pointer)
        self._latest = Click(now, pointer, body)
        if sim.ship.driver.orbits:
            self._waits_for_release = True
            return False
        is_new = body not in (None, sim.targets.index)
        if is_new or is_captured:
            self._select(body)
        return is_new and not fills_view

    def _completes_double_click(self, first: Click, now: float, pointer: Place) -> bool:
        is_on_target = first.body is not None and first.body == self._app.flight.sim.targets.index
        has_stayed = self._app.window.system.mouse_captured or _is_at(first, pointer)
        return is_on_target and has_stayed and now < first.at + DOUBLE_CLICK_SECONDS

    def on_mouse_drag(self, x: float, y: float, *_: float) -> None:
        click = self._latest
        if self._waits_for_release and click and not _is_at(click, self._app.window.place_of(x, y)):
            self._latest = None

    def on_mouse_release(self, *_: float) -> None:
        if self._waits_for_release and self._latest:
            self._select(self._latest.body)
        self._waits_for_release = False

    def _select(self, body: int | None) -> None:
        flight = self._app.flight
        bodies = flight.sim.surroundings.bodies
        is_gone = body is not None and body >= len(bodies)  # a key has just changed the scene
        if body != flight.sim.targets.index and not is_gone:
            flight.perform(Step(select="" if body is None else reference_to(bodies, body)))
            self._app.on_input()

    def _body_at(self, place: Place) -> tuple[int | None, bool]:
        """Return the index of the body at a place, if any, and whether that body fills the view."""
        if isinstance(link := self._app.hud.link_at(*place), BodyLink):
            return link.body, False
        sim, size = self._app.flight.sim, self._app.window.get_framebuffer_size()
        frame = sim.frame()
        x, y = place[0] * size[0], (0.5 - place[1]) * size[1]
        for camera in filter(None, cameras_of(frame, size)):
            left, _, width, _ = camera.viewport
            if left <= x < left + width:
                ray = camera.ray(x - left - width / 2, y)
                if hit := body_on_ray(sim.bodies_in(frame), camera, ray):
                    return hit.body, 2 * hit.size > math.radians(camera.fov)
        return None, False
