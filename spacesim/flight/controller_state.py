"""The state of a `FlyController`'s parts as plain values, for a pickle or to undo an update.

The keys below are stored in users' pickles, so they never change. If an attribute is renamed, only
the right-hand side changes. A key that an older pickle lacks leaves its attribute at the default.
"""

from copy import copy
from typing import Any

from spacesim.flight.control.driver import CameraDriver, CameraState
from spacesim.flight.control.input_state import Inputs, InputState
from spacesim.flight.control.transition import Transition
from spacesim.flight.ticks import FixedTimestep

# For each key: the part that owns the value, and its attribute there.
ATTRIBUTES = {
    "mode": ("driver", "mode"),
    "unit_up": ("driver", "up"),
    "target": ("driver", "target"),
    "reported_velocity": ("driver", "reported_velocity"),
    "fading_velocity": ("driver", "fading_velocity"),
    "distance_range": ("driver", "distance_range"),
    "fine_aim": ("driver", "fine_aim"),
    "rows": ("driver", "rows"),
    "travel": ("driver", "travel"),
    "is_blocked": ("driver", "is_blocked"),
    "position": ("motion", "position"),
    "velocity": ("motion", "velocity"),
    "cruise": ("motion", "cruise"),
    "first_cruise": ("motion", "first_cruise"),
    "assist": ("motion", "assist"),
    "glide": ("motion", "glide"),
    "control_levels": ("motion", "levels"),
    "levelling_speed": ("leveller", "speed"),
    "pitch_range": ("leveller", "pitch_range"),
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


def _parts(driver: CameraDriver, inputs: InputState, timestep: FixedTimestep) -> dict[str, object]:
    return {
        "driver": driver,
        "motion": driver.motion,
        "leveller": driver.leveller,
        "zoom": driver.zoom,
        "timestep": timestep,
        "input": inputs,
    }


def save_state(driver: CameraDriver, inputs: InputState, timestep: FixedTimestep) -> dict[str, Any]:
    """Return the parts' state, in values that later changes to the parts do not touch."""
    parts = _parts(driver, inputs, timestep)
    state = {key: copy(getattr(parts[part], name)) for key, (part, name) in ATTRIBUTES.items()}
    state["tick_start"] = {name: tuple(start) for name, start in driver.tick_start.items()}
    state["latest_mouse"] = tuple(inputs.latest_mouse)
    state["transition"] = tuple(driver.transition or ())
    return state


def load_state(
    state: dict[str, Any], driver: CameraDriver, inputs: InputState, timestep: FixedTimestep
) -> None:
    """Put the parts into a state that `save_state` returned."""
    parts = _parts(driver, inputs, timestep)
    for key, (part, name) in ATTRIBUTES.items():
        if key in state:
            setattr(parts[part], name, state[key])
    inputs.latest_mouse = Inputs(*state["latest_mouse"])
    driver.transition = Transition(*state["transition"]) if state.get("transition") else None
    driver.tick_start = {name: CameraState(*start) for name, start in state["tick_start"].items()}
