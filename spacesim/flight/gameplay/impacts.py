"""Counts the ship's hits, and tells the pilot of each."""

import math

from spacesim.flight.notices import Notices, as_plain_text
from spacesim.flight.solid.collider import FASTEST_BOUNCE, RESTITUTION, Contact

SAME_BUMP = 0.75  # seconds within which further hits belong to one bump
SOFTEST = 0.25  # the strength of the softest hit


class Impacts:
    """The latest hit, and the number of bumps since the flight began."""

    def __init__(self, notices: Notices) -> None:
        self._say = notices.say
        self.bumps = 0
        self.enter()

    def enter(self) -> None:
        self.at = -math.inf  # the time of the latest hit
        self.strength = 0.0  # from SOFTEST to 1

    def report(self, contact: Contact, now: float, text: str = "") -> None:
        """Count a hit, and show `text` or else what was hit and how hard."""
        is_new, self.at = now > self.at + SAME_BUMP, now
        if not is_new:
            return
        self.bumps += 1
        hardest = FASTEST_BOUNCE / RESTITUTION * contact.obstacle.clearance
        self.strength = max(SOFTEST, min(1.0, contact.speed / hardest))
        name = as_plain_text(contact.obstacle.name)
        self._say(text or f"Bump: you hit {name} at {contact.speed:.3g} units a second")
