"""The chart's names: of the Sun, the planets and the moons, and of the brightest stars."""

import math
from collections.abc import Iterator

from spacesim.flight.simulation import Simulation
from spacesim.hud.drawing.colors import DIM, TEXT_COLOR, Color
from spacesim.hud.panels.markers import BodyLink, Label, Markers, overlaps
from spacesim.render.frustum import Occluder
from spacesim.rotation.vectors import Vector, dot, length, scale, subtract
from spacesim.world.bodies import Planet, Sun
from spacesim.world.frame import Frame

SIZE = 13
FAR = 1e15  # as good as the distance of any star
ABOVE = 9  # points from a point of light up to its name
ASIDE = 18  # the same to a name that has moved aside. That clears the crosshair


def chart_labels(markers: Markers, sim: Simulation, frame: Frame) -> list[Label]:
    """Return the names that are in view and not behind a body, the largest body's first."""
    canvas, camera = markers.canvas, markers.camera
    balls = [body for body in sim.bodies_in(frame) if isinstance(body, Planet | Sun)]
    cones = [Occluder.of(subtract(b.position, camera.position), b.radius, 0.0) for b in balls]
    labels = []
    for rank, (name, offset, radius, color, link) in enumerate(_named(sim, frame, camera.position)):
        x, y, within, ahead = markers.place(offset)
        if within and ahead and not any(cone and _hides(cone, offset, radius) for cone in cones):
            size = radius / math.sqrt(max(dot(offset, offset) - radius**2, 1.0))
            points = size / camera.pixel_angle / canvas.scale
            top = markers.y + y - points - ABOVE
            label = Label(rank, markers.middle(x, name, SIZE), top, name, color, SIZE, link=link)
            labels.append(_with_other_places(label, markers, markers.x + x, markers.y + y, points))
    return labels


def _with_other_places(label: Label, markers: Markers, x: float, y: float, radius: float) -> Label:
    """Let the name of a body at x and y also stand higher, below it, or to either side."""
    box, gap = label.box(markers.canvas), radius + ASIDE
    across, beside = gap + (box[2] - box[0]) / 2, y + SIZE / 3
    places = (
        (x, y - gap - SIZE / 3),
        (x, y + gap + SIZE),
        (x + across, beside),
        (x - across, beside),
    )
    under_crosshair = markers.crosshair is not None and overlaps(box, markers.crosshair[None])
    moves_aside = markers.canvas.look.labels_give_way or under_crosshair
    return label._replace(other_places=places, moves_aside=moves_aside)


def _named(
    sim: Simulation, frame: Frame, eye: Vector
) -> Iterator[tuple[str, Vector, float, Color, BodyLink | None]]:
    """Yield each name, with its body's offset from the eye, its radius, its colour and any link."""
    if sim.scene.is_true_scale:
        for n, body in sorted(enumerate(sim.bodies_in(frame)), key=lambda pair: -pair[1].extent):
            if n != sim.targets.index:  # which has its name already
                offset = subtract(body.position, eye)
                yield body.title, offset, body.focus()[1], TEXT_COLOR, BodyLink(n)
    if sim.scene.sky == "real":
        from spacesim.sol import stars

        for name, direction in stars.named().items():
            yield name, scale(direction, FAR), 0.0, DIM, None


def _hides(cone: Occluder, offset: Vector, radius: float) -> bool:
    along = dot(cone.direction, offset)
    return along > cone.cosine * length(offset) and along - radius > cone.distance
