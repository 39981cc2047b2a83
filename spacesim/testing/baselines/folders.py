"""Finds the flights to test, and the folders of their baselines."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from spacesim.errors import UserError, unknown
from spacesim.files.disk.reading import find, normalized_name
from spacesim.files.disk.writing import file_identity
from spacesim.files.flights import open_flight
from spacesim.flight.flight_and_scenes import PlayableFlight
from spacesim.flight.steps import Flight, Step, check_file_name
from spacesim.testing.shots import locate_flight
from spacesim.types import FileName
from spacesim.world.scene import Scene


class FlightUnderTest(NamedTuple):
    """A flight's file, what it holds, and the folder of its baselines.

    A picture with no flight is checked as a flight of one shot. Its `path` is the test's file.
    """

    path: Path
    playable: PlayableFlight
    folder: Path
    is_picture: bool = False

    @property
    def is_in_empty_scene(self) -> bool:
        """Whether the flight has no scene to show, as is so for a recording of a user's program."""
        return normalized_name(self.playable.flight.scene) == "empty"

    def baseline(self, shot: str) -> Path:
        return find(self.folder / f"{shot}.png")

    def chosen_shots(self, wanted: Collection[str | Path]) -> list[str]:
        """Return the shots that are wanted, by name or by their baseline. If none is, all are."""
        baselines = {file_identity(one) for one in wanted if isinstance(one, Path)}
        return [
            shot
            for shot in self.playable.flight.shots
            if not wanted
            or shot in wanted
            or (baselines and file_identity(self.baseline(shot)) in baselines)
        ]

    def orphans(self) -> list[Path]:
        """Return the baselines that belong to no shot, as a renamed shot leaves one."""
        if self.is_picture:  # the others in its folder belong to other tests
            return []
        names = {normalized_name(name) for name in self.playable.flight.shots}
        with suppress(OSError):
            return sorted(
                path
                for path in self.folder.iterdir()
                if path.suffix.lower() == ".png"
                and normalized_name(path.stem) not in names
                and not re.search(r"^\.|\.(actual|diff)$", path.stem)
            )
        return []


def _folder_of(file: Path, baselines: Path | None, variant: str | None) -> Path:
    """Return the folder for the baselines of a flight's file, or of a test's."""
    if variant is not None:
        check_file_name("variant", variant)
    name = (file.stem.strip(".") or "_") + (f"@{variant}" if variant else "")
    return find((baselines or file.parent / "baselines") / name)


def picture_to_check(
    test: Path,
    name: str,
    ignore: Sequence[Sequence[int]],
    baselines: FileName | None,
    variant: str | None,
) -> FlightUnderTest:
    """Return a flight of one shot, which stands for a picture of a test."""
    if not isinstance(name, str):
        raise ValueError(f"`name` must be a text, not {name!r:.80}")
    check_file_name("name", name)
    rectangles = tuple((int(x), int(y), int(width), int(height)) for x, y, width, height in ignore)
    flight = Flight(scene="empty", step=(Step(shot=name, ignore=rectangles),))
    folder = _folder_of(test, test.parent / baselines if baselines else None, variant)
    return FlightUnderTest(test, PlayableFlight(flight, [Scene()]), folder, is_picture=True)


def flights_to_check(
    names: Sequence[FileName], baselines: FileName | None, variant: str | None
) -> list[FlightUnderTest]:
    """Open all the flights, so that a bad file is found before any is drawn."""
    if not names:
        raise UserError("no flight is given, so there is nothing to check")
    flights: dict[Path, FlightUnderTest] = {}
    for path, start in dict(map(locate_flight, names)).items():
        playable = open_flight(str(path)).playable
        if not playable.flight.shots:
            raise UserError(f"{path}: no step takes a `shot`, so there is nothing to check")
        folder = _folder_of(path, start / baselines if baselines else None, variant)
        if folder in flights:
            raise UserError(f"{path}: another flight of this name also keeps its shots in {folder}")
        flights[folder] = FlightUnderTest(path, playable, folder)
    return list(flights.values())


def refuse_unknown_shots(flights: Sequence[FlightUnderTest], shots: Collection[str | Path]) -> None:
    known = dict.fromkeys(name for flight in flights for name in flight.playable.flight.shots)
    for shot in shots:
        if shot not in known:
            files = ", ".join(str(flight.path) for flight in flights)
            raise UserError(f"{files}: {unknown('shot', str(shot), known)}")
