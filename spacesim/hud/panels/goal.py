"""The marker that leads the way through the course, and the flash of a hit."""

from spacesim.flight.simulation import Simulation
from spacesim.flight.solid.port import APPROACH_HEIGHT, Port
from spacesim.hud.drawing.canvas import Canvas
from spacesim.hud.drawing.colors import RED, faded
from spacesim.rotation.vectors import Vector, add, dot, subtract, unit
from spacesim.world.bodies import Body, Gate, Marker

LEAD_IN = 4.0  # a gate's radii before it, to which a ship behind the gate is led
FLASH_SECONDS, FLASH_BANDS = 0.6, 12
FLASH_WIDTH = 0.12  # of the picture's height, for the hardest hit


def _to_gate(gate: Gate, text: str, ship: Vector) -> tuple[Body, str]:
    if dot(gate.facing, subtract(ship, gate.position)) <= 0:
        return gate, text
    before = add(gate.position, unit(gate.facing), -LEAD_IN * gate.radius)
    return Marker(position=before, radius=gate.radius / 4), f"Turn here for {text.lower()}"


def _to_port(port: Port, ship: Vector) -> tuple[Body, str]:
    if port.is_in_cone(ship):
        return Marker(position=port.mouth, radius=port.size / 8), "Port"
    return Marker(position=port.on_axis(APPROACH_HEIGHT), radius=port.size / 16), "Port's approach"


def goal(sim: Simulation, invites: bool) -> tuple[Body, str] | None:
    """Return what the green marker should lead to, with its words.

    With `invites` it leads to the first gate, whenever the pilot has nothing else to do.
    """
    course, ship, exercise = sim.course, sim.ship, sim.trainer.exercise
    here, gate = ship.motion.position, course.next_gate
    if not sim.look.leads_round_gates:
        return (gate, f"Gate {course.passed + 1}") if gate and course.running else None
    if course.port and (course.heads_for_port or (exercise and exercise.leads_to == "port")):
        return None if sim.docking.port else _to_port(course.port, here)
    if gate and course.running:
        return _to_gate(gate, f"Gate {course.passed + 1}", here)
    if exercise:
        invites = exercise.leads_to == "gate"
    elif sim.targets.body or sim.lab.in_use or ship.autopilot or sim.docking.port:
        invites = False
    return _to_gate(gate, "The first gate", here) if gate and invites else None


def draw_flash(canvas: Canvas, sim: Simulation) -> None:
    """Redden the picture's edges just after a hit, more widely the harder it was."""
    left = 1 - (sim.seconds - sim.impacts.at) / FLASH_SECONDS
    if left <= 0:
        return
    color = faded(RED, 0.6 * left / FLASH_BANDS)
    for band in range(1, FLASH_BANDS + 1):
        width = FLASH_WIDTH * canvas.height * sim.impacts.strength * (band / FLASH_BANDS) ** 2
        canvas.box(0, 0, canvas.width, width, color)
        canvas.box(0, canvas.height - width, canvas.width, width, color)
        canvas.box(0, 0, width, canvas.height, color)
        canvas.box(canvas.width - width, 0, width, canvas.height, color)
