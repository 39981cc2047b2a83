"""The action `go_to`, which starts the autopilot that suits the scene's distances."""

from spacesim.flight.pilots.interplanetary import InterplanetaryGoTo
from spacesim.flight.pilots.to_a_body import GoTo
from spacesim.flight.ship.ship import Ship
from spacesim.flight.ship.targets import Targets


def start(ship: Ship, targets: Targets) -> None:
    if not targets.body:
        targets.ask_for_one()
    elif ship.surroundings.scene.is_true_scale:
        ship.hand_over(InterplanetaryGoTo(ship, targets.body))
    else:
        ship.hand_over(GoTo(ship, targets.body))
