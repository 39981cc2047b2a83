"""The marks over the view itself: the crosshair, the velocity marker, the target and labels."""

import cmath
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spacesim import limits
from spacesim.flight.simulation import Simulation
from spacesim.hud.drawing.canvas import Canvas, chain, circle
from spacesim.hud.drawing.colors import GOLD, GREEN, TEXT_COLOR, Color, faded
from spacesim.hud.panels.goal import goal
from spacesim.hud.units import RealUnits, units_of
from spacesim.render.camera import RenderCamera
from spacesim.rotation.vectors import ZERO, AnyArray, Array, Vector, add, length, subtract
from spacesim.world.bodies import Body
from spacesim.world.frame import Frame, Pane

LABEL_SIZE, CAPTION_SIZE = 16, 13
AIM = 30  # the ship's radii ahead of it, at which the chase view's crosshair stands
SPOKES = np.array([(1, 0), (-1, 0), (0, -1), (0, 1)])[:, None]
CROSSHAIR_BOX = np.array([-15, -15, 15, 15])
PROGRADE = np.vstack([circle(6, 14), SPOKES[:3] * [[6], [12]]])
RETROGRADE = np.vstack([circle(6, 14), [[(-4, -4), (4, 4)], [(-4, 4), (4, -4)]]])
DIAGONALS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])
BRACKETS = np.array([[(0, 0), (-9, 0)], [(0, 0), (0, -9)]])[None] * DIAGONALS[:, None, None]


def _crosshair(canvas: Canvas, x: float, y: float) -> None:
    canvas.lines(SPOKES * [[7], [14]] + (x, y), (0, 0, 0, 0.5), 3.4)
    canvas.lines(SPOKES * [[7], [14]] + (x, y), TEXT_COLOR, 1.5)


def _brackets(canvas: Canvas, half: int, color: Color) -> None:
    canvas.outlined(DIAGONALS[:, None, None] * half + BRACKETS, color, 1.6)


def _arrow(canvas: Canvas, degrees: int, color: Color) -> None:
    tips = np.array([-11 + 8j, 0, -11 - 8j]) * cmath.rect(1, math.radians(degrees))
    canvas.outlined(chain(np.column_stack([tips.real, tips.imag])), color, 2.4)


def _velocity(canvas: Canvas, ahead: bool, strength: float) -> None:
    canvas.outlined(PROGRADE if ahead else RETROGRADE, faded(GREEN, strength))


class BodyLink(NamedTuple):
    """What a click on a body's name stands for."""

    body: int  # its index in the scene


class Label(NamedTuple):
    """A name, and its place on the canvas."""

    rank: float  # where two meet, the lower stays
    x: float
    y: float
    text: str
    color: Color = TEXT_COLOR
    size: float = LABEL_SIZE
    # If an instrument covers the label: its other places, and whether it should try them at once.
    other_places: tuple[tuple[float, float], ...] = ()
    moves_aside: bool = False
    link: BodyLink | None = None

    def box(self, canvas: Canvas) -> Array:
        """Return the label's left, top, right and bottom."""
        half = (len(self.text) + 1) * canvas.advance(self.size) / 2
        return np.array([self.x - half, self.y - self.size, self.x + half, self.y + self.size / 3])

    def draw(self, canvas: Canvas) -> None:
        canvas.label(self.x, self.y, self.text, self.color, self.size, 0.5)
        if self.link:
            left, top, right, bottom = self.box(canvas).tolist()
            canvas.link(left, top, right - left, bottom - top, self.link)


class Markers:
    """Marks places of the world in one pane's part of the canvas."""

    def __init__(self, canvas: Canvas, camera: RenderCamera, floor: float) -> None:
        """Start on a pane. No caption goes below `floor`, where the messages are."""
        self.canvas, self.camera, self._floor = canvas, camera, floor
        self.crosshair: Array | None = None  # its box, once it is drawn
        left, _, width, height = (side / canvas.scale for side in camera.viewport)
        self.half_width, self.half_height = width / 2, height / 2
        self.x, self.y = left + self.half_width, self.half_height  # the pane's centre
        self.lowest = self.half_height - 40  # for a target's name

    def place(self, direction: tuple[float, float, float]) -> tuple[float, float, bool, bool]:
        """Return a direction's x and y from the centre, and whether it is in the pane and ahead."""
        x, y, ahead = self.camera.project(direction)
        x, y = x / self.canvas.scale, -y / self.canvas.scale
        return x, y, abs(x) < self.half_width - 12 and abs(y) < self.half_height - 12, ahead

    def caption(
        self, x: float, y: float, text: str, color: Color, link: BodyLink | None = None
    ) -> None:
        baseline = min(self.y + y, self._floor - CAPTION_SIZE / 2 - 4)
        middle = self.middle(x, text, CAPTION_SIZE)
        Label(0, middle, baseline, text, color, CAPTION_SIZE, link=link).draw(self.canvas)

    def middle(self, x: float, text: str, size: float) -> float:
        """Return where on the canvas to centre a text, so that it stays within the pane."""
        room = max(0.0, self.half_width - len(text) * self.canvas.advance(size) / 2 - 6)
        return self.x + max(-room, min(room, x))

    def label(self, body: Body, index: int) -> Label | None:
        """Return a body's name above it, if it is in view."""
        offset = subtract(body.anchor, self.camera.position)
        x, y, within, ahead = self.place(offset)
        if not (within and ahead):
            return None
        text = body.title[: limits.LABEL_CHARACTERS]
        above = body.extent / length(offset) / self.camera.pixel_angle / self.canvas.scale
        if above > self.canvas.height + LABEL_SIZE:  # from very near, it is far above the picture
            return None
        middle, baseline = self.middle(x, text, LABEL_SIZE), self.y + (y - above - 8)
        return Label(length(offset), middle, baseline, text, link=BodyLink(index))

    def mark_body(
        self,
        body: Body,
        text: str,
        color: Color,
        ship: Vector,
        format_length: Callable[[float], str],
        link: BodyLink | None = None,
    ) -> None:
        """Draw brackets round a body, or an arrow towards it, and its distance from the ship."""
        centre, radius = body.focus()
        offset = subtract(centre, self.camera.position)
        distance = length(offset)
        text = f"{text[: limits.LABEL_CHARACTERS]}  {format_length(math.dist(centre, ship))}"
        x, y, within, ahead = self.place(offset)
        if within and ahead:
            size = radius / math.sqrt(max(distance**2 - radius**2, 1e-6 * radius**2))
            points = size / self.camera.pixel_angle / self.canvas.scale
            half = max(13.0, min(points + 6, 0.66 * self.half_height))
            self.canvas.cached_at(self.x + x, self.y + y, _brackets, round(half), color)
            below = y + half + 18
            self.caption(x, below if below < self.lowest else y - half - 9, text, color, link)
            return
        self.point_towards(x, y, text, color, link)

    def point_towards(
        self, x: float, y: float, text: str, color: Color, link: BodyLink | None = None
    ) -> None:
        """Draw an arrow near the pane's edge, towards a place that is out of view."""
        toward = complex(x, y) / abs(complex(x, y)) if x or y else 1 + 0j
        tip = complex(toward.real * self.half_width * 0.8, toward.imag * self.half_height * 0.62)
        degrees = round(math.degrees(cmath.phase(toward)))
        self.canvas.cached_at(self.x + tip.real, self.y + tip.imag, _arrow, degrees, color)
        self.caption(tip.real, tip.imag + (30 if toward.imag < 0.5 else -24), text, color, link)


def _draw_heading(markers: Markers, sim: Simulation, pane: Pane) -> None:
    """Mark where the nose points, and where the ship is going."""
    canvas, motion, controls = markers.canvas, sim.ship.motion, sim.ship.controls
    if ship := pane.ship:
        aim = add(subtract(ship.position, pane.position), ship.axes[2].tolist(), -AIM * ship.radius)
        x, y, within, ahead = markers.place(aim)
        if within and ahead:
            canvas.cached_at(markers.x + x, markers.y + y, _crosshair, 0, 0)
            markers.crosshair = CROSSHAIR_BOX + (markers.x + x, markers.y + y) * 2
    else:
        canvas.cached(_crosshair, markers.x, markers.y)
        markers.crosshair = CROSSHAIR_BOX + (markers.x, markers.y) * 2
    if motion.velocity != ZERO:
        x, y, within, ahead = markers.place(motion.velocity)
        strength = min(1.0, 8 * length(motion.velocity) / controls.cruise)
        if within:  # flying backwards, it marks where the ship comes from
            side = 1 if ahead else -1
            canvas.cached_at(
                markers.x + side * x, markers.y + side * y, _velocity, ahead, round(strength, 1)
            )
        if not ((within and ahead) or controls.assist) and canvas.look.points_to_velocity:
            markers.point_towards(x, y, "velocity", faded(GREEN, round(strength, 1)))


def _draw_poles(markers: Markers) -> None:
    for name, up in (("+y", 1.0), ("-y", -1.0)):
        x, y, within, ahead = markers.place((0.0, up, 0.0))
        if within and ahead:
            markers.caption(x, y - 32, f"{name} pole", GOLD)


def draw_markers(
    markers: Markers, sim: Simulation, frame: Frame, pane: Pane, invites: bool
) -> list[Label]:
    """Draw one pane's marks. If there are many labels, draw none of them and return them.

    With `invites`, a marker leads to the course even before a run has begun.
    """
    canvas, here = markers.canvas, (pane.ship or pane).position
    most_labels = limits.FEW_LABELS if canvas.look.labels_give_way else limits.LABELS
    if sim.views.view == "chase":
        markers.lowest = 0.0  # the ship is there
    if sim.views.view != "overview":
        _draw_heading(markers, sim, pane)
    if sim.views.sky_grid:
        _draw_poles(markers)
    bodies = sim.bodies_in(frame)
    named = (markers.label(body, index) for index, body in enumerate(bodies) if body.label)
    labels = [label for label in named if label]
    crowded = len(labels) > most_labels
    if not crowded:
        for label in labels:
            label.draw(canvas)
    if sim.targets.index is not None:
        target, units = bodies[sim.targets.index], units_of(sim)
        # In the solar system the readouts have a height too, which is a smaller number.
        has_height = canvas.look.plain_readouts and isinstance(units, RealUnits)
        suffix = " to centre" if has_height else ""

        def to_centre(distance: float) -> str:
            return units.length(distance) + suffix

        markers.mark_body(target, target.title, GOLD, here, to_centre, BodyLink(sim.targets.index))
    if next_goal := goal(sim, invites):
        markers.mark_body(*next_goal, GREEN, here, units_of(sim).length)
    return labels if crowded else []


def overlaps(box: Array, others: AnyArray) -> bool:
    """Return whether a box meets any of (N, 4) others. Each is left, top, right and bottom."""
    return bool(((others[:, :2] < box[2:]) & (others[:, 2:] > box[:2])).all(axis=1).any())


def draw_where_free(canvas: Canvas, labels: list[Label]) -> None:
    """Draw the labels by their rank, each only where it lies clear of all that is drawn already.

    A label with other places keeps its first place free of the labels after it, even if an
    instrument covers a part of it. Otherwise a moon's name could stand over its planet.
    """
    instruments, reserved = canvas.boxes(), np.empty((0, 4))

    def is_free(label: Label) -> bool:
        box = label.box(canvas)
        return box[1] >= 0 and not overlaps(box, instruments) and not overlaps(box, reserved)

    def fits(label: Label) -> bool:
        left, _, right, bottom = label.box(canvas)
        return left >= 0 and right <= canvas.width and bottom <= canvas.height and is_free(label)

    labels = sorted(labels)
    for n, label in enumerate(labels):
        box, placed = label.box(canvas), label if is_free(label) else None
        if not placed and label.other_places and not overlaps(box, reserved):
            rivals = (other for other in labels[n + 1 :] if overlaps(box, other.box(canvas)[None]))
            if label.moves_aside or any(map(is_free, rivals)):
                moved = (label._replace(x=x, y=y) for x, y in label.other_places)
                placed = next(filter(fits, moved), None)
                reserved = np.vstack([reserved, box])
        if placed:
            placed.draw(canvas)
            reserved = np.vstack([reserved, placed.box(canvas)])
