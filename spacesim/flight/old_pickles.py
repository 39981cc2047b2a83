"""Stands in for the modules that users' pickles of a `FlyController` name, and that have moved."""

import sys
from importlib import import_module
from types import SimpleNamespace

MOVED = {
    "FlyController": "spacesim.control.controller",
    "FixedTimestep": "spacesim.control.ticks",
    "do_nothing": "spacesim.control.actions",
}
# Private classes of version 1.1. `upgraded_state` needs only their attributes.
GONE = "Pilot", "Helm", "CameraGrip", "Motion", "Navigator", "Leveller", "Zoom", "Trail"
OLD_MODULES = (
    *("controller", "ticks", "actions", "flying", "flying.pilot", "flying.helm", "flying.steering"),
    *("flying.motion", "flying.navigator", "flying.levelling", "flying.zoom", "flying.trail"),
)


def take_old_names() -> None:
    """Make an import of any of the old modules give this one."""
    for name in OLD_MODULES:
        sys.modules[f"spacesim.flight.{name}"] = sys.modules[__name__]


def __getattr__(name: str) -> object:
    if name in MOVED:
        return getattr(import_module(MOVED[name]), name)
    if name in GONE:
        return SimpleNamespace
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
