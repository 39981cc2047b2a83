"""The pilot's target, and how it is chosen."""

from collections.abc import Sequence

from spacesim.control.actions import ActionHandlers, next_choice
from spacesim.errors import unknown
from spacesim.flight.notices import Notices
from spacesim.flight.surroundings import Surroundings
from spacesim.world.bodies import AnyBody, Body, Gate

# How a step's `select` names a body: by its name, or by its number in the scene, from 1.
BodyReference = str | int


def _named(bodies: Sequence[Body], name: str) -> list[int]:
    """Return the indices of the bodies that have a name, in any letter case."""
    return [n for n, body in enumerate(bodies) if body.name.casefold() == name.casefold()]


def reference_to(bodies: Sequence[Body], index: int) -> BodyReference:
    """Return a body's name, or its number if it has no name or shares it."""
    name = bodies[index].name
    survives_in_a_file = name and name.isprintable() and name == name.strip()  # a model's may not
    return name if survives_in_a_file and _named(bodies, name) == [index] else index + 1


def find_body(bodies: Sequence[Body], reference: BodyReference) -> int:
    """Return the index of the body that is meant. ValueError says why there is none."""
    if isinstance(reference, str):
        found = _named(bodies, reference)
        if len(found) == 1:
            return found[0]
        if found:
            raise ValueError(
                f"{len(found)} bodies are named {reference[:80]!r}; "
                f"select one by its number, such as {found[0] + 1}"
            )
        if not reference.isdecimal():
            raise ValueError(unknown("body", reference, {b.name: b for b in bodies if b.name}))
    if not 1 <= int(reference) <= len(bodies):
        raise ValueError(f"there is no body {reference}; the scene has {len(bodies)}, from 1 on")
    return int(reference) - 1


class Targets:
    """Which of the scene's bodies is the target, if any."""

    def __init__(self, surroundings: Surroundings, notices: Notices) -> None:
        self._surroundings, self._say = surroundings, notices.say
        self.index: int | None = None

    @property
    def bodies(self) -> Sequence[AnyBody]:
        return self._surroundings.bodies

    @property
    def body(self) -> Body | None:
        return None if self.index is None else self.bodies[self.index]

    @property
    def stops(self) -> list[int]:
        """The bodies that `next_target` visits. Of a course, only the first gate counts."""
        gates = [n for n, body in enumerate(self.bodies) if isinstance(body, Gate)]
        return sorted(set(range(len(self.bodies))) - set(gates[1:]))

    def select(self, reference: BodyReference) -> None:
        """Make a body the target. With an empty name, there is no target."""
        self.index = None if reference == "" else find_body(self.bodies, reference)

    def action_handlers(self) -> ActionHandlers:
        return {
            "next_target": lambda: self._step_through(backwards=False),
            "previous_target": lambda: self._step_through(backwards=True),
        }

    def _step_through(self, backwards: bool) -> None:
        """Select each body in turn, and then none."""
        selected = [] if self.index is None else [self.index]  # which may be a later gate
        order = sorted({*self.stops, *selected}, reverse=backwards)
        self.index = next_choice([None, *order], self.index)

    def ask_for_one(self) -> None:
        """Tell the pilot that an action needs a target."""
        self._say("No target: {next_target} picks one", lambda: self.index)
