"""The editions, which let flying and drawing improve while stored flights and pictures stay.

A flight names its edition by a number, and `edition` turns that into two records. Other code reads
their fields and never the number. Each field names one difference, and is False in edition 1.
"""

from typing import NamedTuple


class Rules(NamedTuple):
    """How a flight is flown. Each comment says what happens without the rule."""

    # Until a `time_rate` is set, the ship goes along with its target and a new date ends a tour.
    stays_with_nearest_body: bool = False
    # A camera that enters an orbit with some velocity stops at once if any range is narrowed.
    always_coasts_into_orbit: bool = False
    # A level flight that starts steeper than the usual range of pitch eases into that range.
    starts_within_pitch_range: bool = False
    # A reset or a change of scene undoes a step's `fine_aim`.
    keeps_fine_aim: bool = False
    # Unless the world is solid, a run ends with no notice, and a new scene drops the best times.
    scores_every_run: bool = False
    # The first view of a bare model includes its stray points, however far off they lie.
    frames_without_outliers: bool = False


class Look(NamedTuple):
    """How a flight is drawn. Each comment says what the field adds."""

    # The scene
    stations_have_ports: bool = False  # a collar with a slot, and its lights
    soft_fractal_edges: bool = False  # a Julia set's outline is antialiased
    round_halos: bool = False  # a planet's halo hides no rocks beyond its own rim
    # The HUD
    leads_round_gates: bool = False  # the marker leads a ship behind a gate round to its front
    points_to_velocity: bool = False  # an arrow shows where a coasting ship is going
    backdrops: bool = False  # text and marks have a dark ground
    labels_give_way: bool = False  # to each other, to the instruments and to the messages
    panels_shrink: bool = False  # where together they would hide most of the picture
    plain_readouts: bool = False  # the words "above", "to centre" and "stopped"
    short_hints: bool = False  # the line of keys has seven at most, and leads with the menu

    def in_a_solid_world(self) -> "Look":
        """Return the look with what edition 1 has only in a solid world."""
        return self._replace(
            stations_have_ports=True, leads_round_gates=True, points_to_velocity=True
        )

    def in_the_window(self) -> "Look":
        """Return the look with what edition 1 has only in the window, as `bench` draws it."""
        return self._replace(
            points_to_velocity=True,
            backdrops=True,
            labels_give_way=True,
            panels_shrink=True,
            plain_readouts=True,
            short_hints=True,
        )


class Edition(NamedTuple):
    """An edition's number, its rules and its look."""

    number: int
    rules: Rules
    look: Look


FIRST = Edition(1, Rules(), Look())
LATEST = Edition(2, Rules(*(True for _ in Rules._fields)), Look(*(True for _ in Look._fields)))
EDITIONS = (FIRST, LATEST)


def edition(number: object) -> Edition:
    """Return the edition with a number. ValueError says why there is none."""
    if type(number) is not int or number < FIRST.number:
        raise ValueError(f"an edition is a whole number from 1 to {LATEST.number}, not {number!r}")
    if number > LATEST.number:
        raise ValueError(
            f"edition {number} is newer than this spacesim, whose latest is {LATEST.number}; "
            "update it"
        )
    return EDITIONS[number - 1]
