"""The state of a `FlyController`'s parts as plain values, for a pickle or to undo an update.

The keys below are stored in users' pickles, so they never change. If an attribute is renamed, only
the right-hand side changes. A key that an older pickle lacks leaves its attribute at the default.
"""

from copy import copy
from typing import Any

from spacesim.camera import MatrixCamera
from spacesim.control.driver import CameraDriver, CameraState
from spacesim.control.input_state import Inputs, InputState
from spacesim.control.ticks import FixedTimestep
from spacesim.control.transition import Transition

# For each key: the part that owns the value, and its attribute there.
ATTRIBUTES = {
    "target": ("driver", "target"),
    "reported_velocity": ("navigator", "reported_velocity"),
    "fading_velocity": ("navigator", "fading_velocity"),
    "rows": ("driver", "rows"),
    "travel": ("driver", "travel"),
    "is_blocked": ("driver", "is_blocked"),
    "position": ("motion", "position"),
    "velocity": ("motion", "velocity"),
    "cruise": ("controls", "cruise"),
    "first_cruise": ("controls", "first_cruise"),
    "assist": ("controls", "assist"),
    "glide": ("controls", "glide"),
    "control_levels": ("controls", "levels"),
    "levelling_speed": ("leveller", "speed"),
    "is_level": ("leveller", "settled"),
    "fov_degrees": ("zoom", "fov"),
    "fov_before": ("zoom", "fov_before"),
    "zoom_level": ("zoom", "level"),
    "max_dt": ("timestep", "longest_frame"),
    "alpha": ("timestep", "alpha"),
    "enabled": ("input", "enabled"),
    "down": ("input", "down"),
    "taps": ("input", "taps"),
    "presses": ("input", "presses"),
    "pending_look": ("input", "pending_look"),
    "pending_pan": ("input", "pending_pan"),
    "pending_dolly": ("input", "pending_dolly"),
    "pending_wheel": ("input", "pending_wheel"),
    "toward": ("input", "toward"),
}
# For each further key, its field of the `DriverSettings`.
SETTINGS = {
    "unit_up": "up",
    "distance_range": "distance_range",
    "pitch_range": "pitch_range",
    "fine_aim": "fine_aim",
}
# What a controller had in version 1.1, which pickled its attributes as they were.
OLD_ATTRIBUTES = "_helm", "pilot", "_timestep", "_constrain", "_up", "_fov", "_record", "_shoot"


def _parts(driver: CameraDriver, inputs: InputState, timestep: FixedTimestep) -> dict[str, object]:
    return {
        "driver": driver,
        "navigator": driver.navigator,
        "motion": driver.motion,
        "controls": driver.controls,
        "leveller": driver.leveller,
        "zoom": driver.zoom,
        "timestep": timestep,
        "input": inputs,
    }


def save_state(driver: CameraDriver, inputs: InputState, timestep: FixedTimestep) -> dict[str, Any]:
    """Return the parts' state, in values that later changes to the parts do not touch."""
    parts = _parts(driver, inputs, timestep)
    state = {key: getattr(driver.settings, field) for key, field in SETTINGS.items()}
    for key, (part, name) in ATTRIBUTES.items():
        if hasattr(parts[part], name):  # each mode's navigator has its own attributes
            state[key] = copy(getattr(parts[part], name))
    state["mode"] = driver.mode
    state["tick_start"] = {name: tuple(start) for name, start in driver.tick_start.items()}
    state["latest_mouse"] = tuple(inputs.latest_mouse)
    state["transition"] = tuple(driver.transition or ())
    return state


def load_state(
    state: dict[str, Any], driver: CameraDriver, inputs: InputState, timestep: FixedTimestep
) -> None:
    """Put the parts into a state that `save_state` returned."""
    driver.set(mode=state["mode"])
    driver.configure(**{field: state[key] for key, field in SETTINGS.items() if key in state})
    parts = _parts(driver, inputs, timestep)
    for key, (part, name) in ATTRIBUTES.items():
        if key in state:
            setattr(parts[part], name, state[key])
    inputs.latest_mouse = Inputs(*state["latest_mouse"])
    driver.transition = Transition(*state["transition"]) if state.get("transition") else None
    driver.tick_start = {name: CameraState(*start) for name, start in state["tick_start"].items()}


def upgraded_state(old: dict[str, Any]) -> dict[str, Any]:
    """Return today's state for the attributes that version 1.1 pickled."""
    helm, pilot, timestep = old["_helm"], old["pilot"], old["_timestep"]
    motion, navigator, trail = helm.motion, helm.navigator, helm.trail
    camera_before = MatrixCamera()
    camera_before._a = trail._old_rows  # not through `set_matrix`, since it may have overflowed
    return {
        "camera": helm.grip.camera,
        "constrain": old["_constrain"],
        "up": old["_up"],
        "fov": old["_fov"],
        "rows": trail.rows,
        "travel": trail._travel,
        "latest_mouse": (),
        "other_attributes": {name: old[name] for name in old if name not in OLD_ATTRIBUTES},
        "tick_start": {"camera": (camera_before, trail._old_position, navigator.target)},
        "mode": navigator.mode,
        "unit_up": navigator.up,
        "target": navigator.target,
        "reported_velocity": navigator._reported,
        "fading_velocity": navigator._fading,
        "position": motion.position,
        "velocity": motion.velocity,
        "cruise": motion.cruise,
        "first_cruise": motion.first_cruise,
        "assist": motion.assist,
        "glide": motion.glide,
        "control_levels": motion._levels,
        "levelling_speed": navigator.leveller._speed,
        "is_level": navigator.leveller.settled,
        "fov_degrees": navigator.zoom.fov,
        "fov_before": navigator.zoom._before,
        "zoom_level": navigator.zoom._level,
        "max_dt": timestep._longest_frame,
        "alpha": timestep.alpha,
        "enabled": pilot._enabled,
        "down": pilot._down,
        "taps": pilot._taps,
        "presses": pilot._presses,
        "pending_look": (pilot._pitch, pilot._yaw),
        "pending_pan": pilot._pan,
        "pending_dolly": pilot._dolly,
        "pending_wheel": pilot._wheel,
    }
