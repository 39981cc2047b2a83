"""Opens a `FlyController` that version 1.1 pickled. Nothing else uses this module.

Such a pickle names private classes in the package `spacesim.flight.flying`, which is gone. This
module stands in for the package and for each of its modules.
"""

import sys
from types import SimpleNamespace
from typing import Any

from spacesim.camera import MatrixCamera

Pilot = Helm = CameraGrip = Motion = Navigator = Leveller = Zoom = Trail = SimpleNamespace
for _module in ("pilot", "helm", "steering", "motion", "navigator", "levelling", "zoom", "trail"):
    sys.modules[f"{__name__}.{_module}"] = sys.modules[__name__]
OLD_ATTRIBUTES = "_helm", "pilot", "_timestep", "_constrain", "_up", "_fov", "_record", "_shoot"


def upgraded_state(old: dict[str, Any]) -> dict[str, Any]:
    """Return what `FlyController.__getstate__` would give today for the `old` attributes."""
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
