"""The lessons, in the order of their digits."""

from typing import NamedTuple

from spacesim.flight.gameplay.school import FLIGHT_SCHOOL
from spacesim.flight.gameplay.training import Training


class Lesson(NamedTuple):
    """A built-in flight to watch, or else exercises in the pilot's own flight."""

    name: str  # of the flight, or of the action that starts the exercises
    title: str
    about: str
    training: Training | None = None


LESSONS = (
    Lesson(
        "method",
        "The method",
        "A camera's own axes are the rows of its matrix. The order of turns matters.",
    ),
    Lesson(
        "mistakes",
        "Three classic mistakes",
        "Rotating first, turning about the world's axes, and never normalising.",
    ),
    Lesson(
        "drift",
        "Why a matrix drifts",
        "Rounding errors squash a matrix, and leave a quaternion its shape.",
    ),
    Lesson("gimbal-lock", "Gimbal lock", "Three angles lose a degree of freedom at the pole."),
    Lesson("interpolation", "Interpolation", "NLERP, SLERP and SQUAD turn through the same keys."),
    Lesson("eclipse", "An eclipse", "The Moon's shadow crosses America on 8 April 2024."),
    Lesson(
        "docking", "Docking", "The autopilot lines up with a turning station, and matches its roll."
    ),
    Lesson(
        "school",
        "Flight school",
        "You fly this one: from the first key to the course and the dock.",
        FLIGHT_SCHOOL,
    ),
)
TRAININGS = {lesson.name: lesson.training for lesson in LESSONS if lesson.training}
