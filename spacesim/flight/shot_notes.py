"""The viewpoint of a picture, as a note that its PNG file can keep."""

import json
import math
from typing import NamedTuple

from spacesim.flight.simulation import Simulation
from spacesim.rotation import Quaternion
from spacesim.rotation.vectors import Vector, vector


class Viewpoint(NamedTuple):
    """The camera's pose, and its vertical field of view in degrees."""

    position: Vector
    orientation: Quaternion
    fov: float

    @classmethod
    def of(cls, sim: Simulation) -> "Viewpoint":
        return cls(sim.ship.motion.position, sim.ship.orientation, sim.ship.fov)

    def text(self) -> str:
        return json.dumps(self._asdict() | {"orientation": self.orientation.wxyz})

    @classmethod
    def parse(cls, text: str) -> "Viewpoint | None":
        """Return the viewpoint in a note, or None if the note is missing or another program's."""
        try:
            note = json.loads(text)
            orientation, fov = Quaternion(*note["orientation"]).normalized(), float(note["fov"])
            position = vector(note["position"], "position")
        except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError):
            return None
        return cls(position, orientation, fov) if math.isfinite(fov) else None


def notes_on_a_shot(sim: Simulation) -> dict[str, str]:
    """Return the notes for a shot's image: its viewpoint and its caption."""
    return {"Camera": Viewpoint.of(sim).text(), "Caption": sim.notices.caption}
