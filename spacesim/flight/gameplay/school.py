"""The exercises of flight school. Each counts what the ship does, by whatever device."""

import math
from typing import TYPE_CHECKING

from spacesim.control.input_state import Inputs
from spacesim.control.ticks import TICK
from spacesim.flight.gameplay.training import Exercise, Progress, Training
from spacesim.rotation.vectors import apply, length
from spacesim.world.bodies import Gate, Station

if TYPE_CHECKING:
    from spacesim.flight.simulation import Simulation

RIGHT, UP, BACK = 0, 1, 2  # the ship's axes. It pitches, yaws and rolls about them
BRAKES_FROM, HAS_STOPPED = 0.1, 0.03  # shares of the cruising speed


def _prepare(sim: "Simulation") -> bool:
    """Start in the first scene that has gates and a station, and make the world solid."""
    for index, scene in enumerate(sim.surroundings.at_start):
        if {Gate, Station} <= set(map(type, scene.body)):
            sim.surroundings.is_solid = True
            sim.lab.leave()
            sim.enter(index, "free")
            sim.views.choose("cockpit")
            sim.notices.hud, sim.notices.help = True, False
            sim.notices.say("")
            return True
    sim.notices.say("Flight school needs a scene with gates and a station")
    return False


def _moving_along(axis: int) -> Progress:
    """Count the way along an axis under thrust, in seconds at the cruising speed."""

    def progress(sim: "Simulation", inputs: Inputs, done: float) -> float:
        controls = sim.ship.controls
        speed = apply(sim.lab.axes(), sim.ship.motion.velocity)[axis] / controls.cruise
        return abs(speed) * TICK if controls.levels[axis] else 0.0

    return progress


def _turning_about(axis: int) -> Progress:
    """Count the radians that the ship turns about an axis."""

    def progress(sim: "Simulation", inputs: Inputs, done: float) -> float:
        return abs(sim.ship.motion.spin[axis] * TICK + math.radians(inputs.turn[axis]))

    return progress


def _braking(sim: "Simulation", inputs: Inputs, done: float) -> float:
    """Count half for braking while the ship moves, and the other half once it has stopped."""
    speed = length(sim.ship.motion.velocity) / sim.ship.controls.cruise
    if not done:
        return 0.5 if "brake" in inputs.hold and speed > BRAKES_FROM else 0.0
    return 0.5 if speed < HAS_STOPPED else 0.0


def _passed_a_gate(sim: "Simulation", *_: object) -> bool:
    return sim.course.passed > 0


def _passed_every_gate(sim: "Simulation", *_: object) -> bool:
    return sim.course.passed == len(sim.course.gates)


def _is_docked(sim: "Simulation", *_: object) -> bool:
    return sim.docking.berth is not None and sim.docking.berth.is_docked


EXERCISES = (
    Exercise("thrust", "Hold {forward} to fly forward.", _moving_along(BACK), 0.6),
    Exercise(
        "yaw", "Hold {yaw_left} or {yaw_right} to turn.", _turning_about(UP), math.radians(45)
    ),
    Exercise(
        "pitch",
        "Hold {pitch_up} or {pitch_down} to lift or drop the nose.",
        _turning_about(RIGHT),
        math.radians(35),
    ),
    Exercise("brake", "Get moving with {forward} or {back}, and then stop with {brake}.", _braking),
    Exercise("slide", "Hold {left} or {right} to slide sideways.", _moving_along(RIGHT), 0.5),
    Exercise("lift", "Hold {up} or {down} to slide up or down.", _moving_along(UP), 0.5),
    Exercise(
        "roll", "Hold {roll_left} or {roll_right} to roll.", _turning_about(BACK), math.radians(90)
    ),
    Exercise(
        "gate",
        "Turn to the green marker, and fly through its gate.",
        _passed_a_gate,
        leads_to="gate",
    ),
    Exercise(
        "course",
        "Follow the marker through every gate. A short tap turns finely.",
        _passed_every_gate,
        leads_to="gate",
    ),
    Exercise(
        "dock",
        "Follow the marker to the port, and do what the instrument says.",
        _is_docked,
        leads_to="port",
    ),
)
FAREWELL = (
    "You have finished flight school. Next, see why the camera is a quaternion: "
    "back out with {back}, press {lab} for the drift lab, and hold {soak}."
)
FLIGHT_SCHOOL = Training(_prepare, EXERCISES, FAREWELL)
