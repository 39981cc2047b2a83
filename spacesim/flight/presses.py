"""What each one-shot action does to the simulation."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from spacesim.camera import PRECISIONS, EulerCamera, Precision
from spacesim.flight.goto import GoTo
from spacesim.flight.simulation import Simulation
from spacesim.flight.tour import PathFollower, Waypoint
from spacesim.limits import SPEED_RANGE
from spacesim.rotation.splines import INTERPOLATIONS
from spacesim.world.bodies import Gate

T = TypeVar("T")
Press = Callable[[Simulation], None]
PRESSES: dict[str, Press] = {}
SPEED_STEP = 2**0.5


def press(sim: Simulation, action: str) -> None:
    PRESSES[action](sim)
    if not sim.notice:  # once ended, it does not come back
        sim.say("")


def _action(function: Press) -> Press:
    PRESSES[function.__name__.lstrip("_")] = function
    return function


def _after(choices: Sequence[T], present: T) -> T:
    return choices[(choices.index(present) + 1) % len(choices)]


# Flying


def _throttle(sim: Simulation, factor: float) -> None:
    wanted = sim.motion.cruise * factor
    sim.motion.cruise = max(sim.cruise / SPEED_RANGE, min(sim.cruise * SPEED_RANGE, wanted))
    sim.say(f"Cruising speed {sim.motion.cruise:.4g}", lambda: sim.motion.cruise)


@_action
def _faster(sim: Simulation) -> None:
    _throttle(sim, SPEED_STEP)


@_action
def _slower(sim: Simulation) -> None:
    _throttle(sim, 1 / SPEED_STEP)


@_action
def _flight_assist(sim: Simulation) -> None:
    sim.motion.assist = not sim.motion.assist
    text = "Flight assist on" if sim.motion.assist else "Flight assist off: {brake} stops you"
    sim.say(text, lambda: sim.motion.assist)


@_action
def _reset(sim: Simulation) -> None:
    best = sim.course.best
    sim.enter(sim.scene_index, sim.rig.precision)
    sim.course.best = best


@_action
def _next_scene(sim: Simulation) -> None:
    sim.enter((sim.scene_index + 1) % len(sim.scenes), sim.rig.precision)


@_action
def _help(sim: Simulation) -> None:
    sim.help = not sim.help


@_action
def _hud(sim: Simulation) -> None:
    sim.hud = not sim.hud


# The lab


def _remount(sim: Simulation, precision: Precision) -> None:
    sim.mount((sim.rig.euler or sim.rig.quaternion).orientation, precision)


@_action
def _toggle_camera(sim: Simulation) -> None:
    sim.camera = "matrix" if sim.camera == "quaternion" else "quaternion"
    sim.rig.euler = None
    hint = "Matrix camera. Hold {soak} to make it drift, or press {lab} for the lab."
    sim.say(hint if sim.camera == "matrix" and not sim.lab else "", lambda: sim.camera)


@_action
def _euler(sim: Simulation) -> None:
    if sim.camera == "euler":
        sim.camera, sim.rig.euler = "quaternion", None
    else:
        sim.rig.euler = EulerCamera(precision=sim.rig.precision, orientation=sim.orientation)
        sim.camera = "euler"
        sim.say(
            "Euler camera. Pitch to 90° with {pitch_up}, then try yaw and roll.", lambda: sim.camera
        )
    sim.cut()


@_action
def _lab(sim: Simulation) -> None:
    sim.lab = not sim.lab
    _remount(sim, "float16" if sim.lab else sim.flight.precision)
    sim.say("Same ship, same turns. Fly, or hold {soak}, and watch them part." * sim.lab)


@_action
def _precision(sim: Simulation) -> None:
    _remount(sim, _after(list(PRECISIONS), sim.rig.precision))
    sim.say(f"Fresh cameras in {sim.rig.precision}")


@_action
def _reset_cameras(sim: Simulation) -> None:
    _remount(sim, sim.rig.precision)
    sim.say("Both cameras reset")


@_action
def _orthonormalize(sim: Simulation) -> None:
    if sim.rig.diverged_after is not None:  # there is nothing left to square up
        _reset_cameras(sim)
        return
    sim.rig.matrix.orthonormalize()
    sim.rig.sample(now=True)
    sim.cut()
    sim.say(
        "Matrix re-orthonormalised: its shape is back, its heading error stays", lambda: sim.rig
    )


# Tours


def _count_waypoints(sim: Simulation) -> None:
    count = len(sim.waypoints)
    hint = ". {tour} plays the tour, {save_tour} saves it." if count > 1 else ""
    sim.say(f"{count} waypoint{'s' * (count != 1)}{hint}", lambda: sim.scene_index)


@_action
def _waypoint(sim: Simulation) -> None:
    sim.waypoints.append(Waypoint(sim.motion.position, sim.orientation))
    _count_waypoints(sim)


@_action
def _undo_waypoint(sim: Simulation) -> None:
    if sim.waypoints:
        sim.waypoints.pop()
        _count_waypoints(sim)


@_action
def _tour(sim: Simulation) -> None:
    if isinstance(sim.autopilot, PathFollower):
        sim.autopilot = None
    elif sim.route and sim.route.duration:
        sim.ride(sim.route)
        sim.say("")
    else:
        sim.say("A tour needs two waypoints: {waypoint} drops one", lambda: sim.scene_index)


@_action
def _interpolation(sim: Simulation) -> None:
    sim.interpolation = _after(INTERPOLATIONS, sim.interpolation)
    sim.say(f"Tours turn by {sim.interpolation.upper()}")


# Targets


@_action
def _next_target(sim: Simulation) -> None:
    """Each body in turn, then none. A course is one target: its first gate."""
    first = sim.course.gates[:1]
    stops = [n for n, b in enumerate(sim.bodies) if not isinstance(b, Gate) or b is first[0]]
    sim.target = _after([None, *stops], sim.target)


@_action
def _go_to(sim: Simulation) -> None:
    if sim.target is None:
        sim.say("No target: {next_target} picks one", lambda: sim.target)
        return
    if sim.camera == "euler":  # three angles cannot turn about the ship's own axes
        sim.camera = "quaternion"
        _remount(sim, sim.rig.precision)
    motion = sim.motion
    motion.spin = motion.rates()
    motion.release()
    body = sim.bodies[sim.target]
    sim.autopilot = GoTo(body, sim.scene, motion.position, sim.flight.fov, sim.solids)
