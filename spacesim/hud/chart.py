"""The chart's names: of the Sun, the planets and the moons, and of the brightest stars."""

import math
from collections.abc import Iterator

from spacesim.flight.simulation import Simulation
from spacesim.hud.canvas import DIM, INK, Canvas, Color
from spacesim.hud.sights import Label, Sights
from spacesim.render.frustum import Occluder
from spacesim.render.lens import Lens
from spacesim.rotation.vectors import Vector, dot, length, scale, subtract
from spacesim.world.bodies import Planet, Sun
from spacesim.world.frame import Frame
from spacesim.world.scene import SolarSystem

SIZE = 13
FAR = 1e15  # as good as the distance of any star
ABOVE = 9  # points from a point of light up to its name


def chart_labels(canvas: Canvas, sim: Simulation, frame: Frame, lens: Lens) -> list[Label]:
    """Those that are in view and not behind a body. Where two meet, the larger body's stays."""
    sights = Sights(canvas, lens)
    balls = [body for body in sim.bodies_in(frame) if isinstance(body, Planet | Sun)]
    cones = [Occluder.of(subtract(b.position, lens.position), b.radius, 0.0) for b in balls]
    labels = []
    for rank, (name, offset, radius, color) in enumerate(_named(sim, frame, lens.position)):
        x, y, within, ahead = sights.place(offset)
        if within and ahead and not any(cone and _hides(cone, offset, radius) for cone in cones):
            size = radius / math.sqrt(max(dot(offset, offset) - radius**2, 1.0))
            top = sights.y + y - size / lens.pixel / canvas.scale - ABOVE
            labels.append(Label(rank, sights.middle(x, name, SIZE), top, name, color, SIZE))
    return labels


def _named(
    sim: Simulation, frame: Frame, eye: Vector
) -> Iterator[tuple[str, Vector, float, Color]]:
    """Each name, with the way from the eye to its bearer and the radius of that."""
    if isinstance(sim.scene, SolarSystem):
        for n, body in sorted(enumerate(sim.bodies_in(frame)), key=lambda pair: -pair[1].extent):
            if n != sim.targets.index:  # which has its name already
                yield body.title, subtract(body.position, eye), body.focus()[1], INK
    if sim.scene.sky == "real":
        from spacesim.sol import stars

        for name, direction in stars.named().items():
            yield name, scale(direction, FAR), 0.0, DIM


def _hides(cone: Occluder, offset: Vector, radius: float) -> bool:
    along = dot(cone.direction, offset)
    return along > cone.cosine * length(offset) and along - radius > cone.distance
