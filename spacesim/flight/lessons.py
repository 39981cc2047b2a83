"""The lessons, in the order of their digits."""

from typing import NamedTuple


class Lesson(NamedTuple):
    """A built-in flight, with its title and its line in the list."""

    flight: str | None  # None for flight school, which takes place in the pilot's own flight
    title: str
    about: str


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
        None, "Flight school", "You fly this one: from the first key to the course and the dock."
    ),
)
