"""The user's keys, for a program of any toolkit."""

from pathlib import Path

from spacesim.aliases import FileName
from spacesim.files.keys import controls_in_force
from spacesim.flight.controller import FLY_ACTIONS


def key_actions(keys: FileName | None = None) -> dict[str, str]:
    """Each key's action, such as {"W": "forward", "Shift": "boost", "F12": "screenshot", ...}.

    The keys are named as in a key file, by what a US keyboard has in their place. The actions are
    those that `FlyController.press` takes.

    Args:
        keys: A key file. By default it is the user's own, if there is one.

    Raises:
        UserError: The key file is wrong.
    """
    bindings = controls_in_force(None if keys is None else Path(keys)).keys
    return {key: action for action in FLY_ACTIONS for key in bindings.get(action, ())}
