"""What flies the ship. A person does by default, and the folder pilots/ has all the others."""

from typing import TYPE_CHECKING

from spacesim.control.input_state import Inputs

if TYPE_CHECKING:
    from spacesim.flight.ship.ship import Ship


class Pilot:
    """Sets the ship's `Motion` tick by tick. The defaults are those of an autopilot."""

    is_automatic = True  # any steering takes the ship from it, and its runs are not timed
    turns_by_spin = True  # about the ship's own axes, so the Euler camera is left for it
    sets_the_pose = False  # directly, so that no obstacle and no experiment of the lab interferes
    holds_the_ship = False  # another pilot must wait until this one has finished
    is_docking = False
    destination: int | None = None  # the index of a body that it heads for while the date runs

    def __init__(self, ship: "Ship") -> None:
        self.ship = ship

    def fly(self, inputs: Inputs, share: float) -> bool:
        """Fly one tick, with `share` of the inputs' mouse. Return whether that was the last."""
        raise NotImplementedError

    def take_over(self) -> None:
        """Start to fly, from the motion that the pilot before has left."""

    def let_go(self) -> None:
        """Stop flying, and leave the motion to the next pilot."""

    def on_jump(self) -> None:
        """Take note that the cameras have changed without a turn."""

    def skip(self, ticks: int, leave: int) -> int:
        """Skip up to so many ticks on which no later one depends, and return how many.

        The last `leave` of them must still be flown.
        """
        return 0


class Person(Pilot):
    """Flies by the inputs, which come from the devices or from the steps of a flight."""

    is_automatic = turns_by_spin = False

    def fly(self, inputs: Inputs, share: float) -> bool:
        self.ship.driver.tick(inputs, share, self.ship.surroundings.solids)
        return False

    def take_over(self) -> None:
        self.ship.controls.fading_spin = self.ship.motion.spin

    def let_go(self) -> None:
        self.ship.motion.spin = self.ship.controls.rates()
        self.ship.controls.release()
        self.ship.driver.transition = None
