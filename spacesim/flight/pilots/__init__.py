"""Every pilot but the person. Read face.py first: it only turns the ship to its target.

An action with `starts_a_pilot` calls `start` in the file that has the action's name.

    to_a_body.py       flies to a body, as a person would
    interplanetary.py  does that over the distances of the solar system
    go_to.py           starts one of those two
    dock.py            flies into a station's port
    berth.py           holds the ship there
    follower.py        carries the ship along a tour or a path
"""

from functools import partial
from importlib import import_module

from spacesim.control.actions import ACTIONS, ActionHandlers
from spacesim.flight.ship.ship import Ship
from spacesim.flight.ship.targets import Targets


def pilot_handlers(ship: Ship, targets: Targets) -> ActionHandlers:
    """Return the handler of each action that starts a pilot."""
    return {
        name: partial(import_module(f"{__name__}.{name}").start, ship, targets)
        for name, action in ACTIONS.items()
        if action.starts_a_pilot
    }
