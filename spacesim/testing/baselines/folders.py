"""Finds the flights to test, and the folders of their baselines."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from spacesim.errors import UserError, unknown
from spacesim.files.disk.reading import find, normalized_name
from spacesim.files.flights import open_flight
from spacesim.flight.playable import PlayableFlight
from spacesim.flight.steps import check_file_name
from spacesim.testing.shots import locate_flight
from spacesim.types import FileName


class FlightUnderTest(NamedTuple):
    """A flight's file, what it holds, and the folder of its baselines."""

    path: Path
    playable: PlayableFlight
    folder: Path

    @property
    def is_in_empty_scene(self) -> bool:
        """Whether the flight has no scene to show, as is so for a recording of a user's program."""
        return normalized_name(self.playable.flight.scene) == "empty"

    def baseline(self, shot: str) -> Path:
        return find(self.folder / f"{shot}.png")

    def orphans(self) -> list[Path]:
        """Return the baselines that belong to no shot, as a renamed shot leaves one."""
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


def flights_to_check(
    names: Sequence[FileName], baselines: FileName | None, variant: str | None
) -> list[FlightUnderTest]:
    """Open all the flights, so that a bad file is found before any is drawn."""
    if not names:
        raise UserError("no flight is given, so there is nothing to check")
    if variant is not None:
        check_file_name("variant", variant)
    flights: dict[Path, FlightUnderTest] = {}
    for path, start in dict(map(locate_flight, names)).items():
        playable = open_flight(str(path)).playable
        if not playable.flight.shots:
            raise UserError(f"{path}: no step takes a `shot`, so there is nothing to check")
        name = (path.stem.strip(".") or "_") + (f"@{variant}" if variant else "")
        folder = find((start / baselines if baselines else path.parent / "baselines") / name)
        if folder in flights:
            raise UserError(f"{path}: another flight of this name also keeps its shots in {folder}")
        flights[folder] = FlightUnderTest(path, playable, folder)
    return list(flights.values())


def refuse_unknown_shots(flights: Sequence[FlightUnderTest], shots: Collection[str]) -> None:
    known = dict.fromkeys(name for flight in flights for name in flight.playable.flight.shots)
    for shot in shots:
        if shot not in known:
            files = ", ".join(str(flight.path) for flight in flights)
            raise UserError(f"{files}: {unknown('shot', shot, known)}")
