"""Who drew a baseline, so that no other renderer and no other flight writes over it.

A baseline's PNG says in its notes which renderer drew it, for which flight, and in which test.
For a picture with no flight, the test's file stands in for the flight.
Files are named relative to the baseline's folder, so the notes hold in every checkout.
"""

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from spacesim.errors import UserError
from spacesim.files.disk.reading import normalized_name
from spacesim.files.disk.writing import file_identity
from spacesim.testing.baselines.folders import FlightUnderTest

OUR_RENDERER, USERS_RENDERER = "spacesim", "draw"  # the values of the note "Drawn by"
UNREADABLE_IMAGE = (OSError, SyntaxError, ValueError, Image.DecompressionBombError)


class PytestName(NamedTuple):
    """A test of pytest: its file, and its name there, such as "TestDoor::test_open[dark]"."""

    file: Path
    name: str

    def relative_to(self, folder: Path) -> str:
        """Return the test as a command line in `folder` would name it."""
        return f"{_relative(self.file, folder)}::{self.name}"

    @property
    def function(self) -> "PytestName":
        """The name that stands for this test with all of its parameters."""
        return self._replace(name=self.name.partition("[")[0])

    def exists(self) -> bool:
        """Return whether the file still mentions the test's function."""
        function = self.function.name.rpartition("::")[2]
        with suppress(OSError, ValueError):
            return f"def {function}(".encode() in self.file.read_bytes()
        return False


def _relative(file: Path, folder: Path) -> str:
    with suppress(ValueError):  # on Windows, the two may be on different drives
        file = Path(os.path.relpath(os.path.realpath(file), os.path.realpath(folder)))
    return file.as_posix()


def origin_notes(flight: FlightUnderTest, by_user: bool, test: PytestName | None) -> dict[str, str]:
    """Return the notes that say where a new baseline comes from."""
    notes = {
        "Drawn by": USERS_RENDERER if by_user else OUR_RENDERER,
        "Flight": _relative(flight.path, flight.folder),
    }
    if by_user and test:
        notes["Test"] = test.relative_to(flight.folder)
    return notes


def _notes_of(baseline: Path) -> dict[str, str] | None:
    """Return a baseline's notes without decoding its pixels, or None if it is no picture."""
    with suppress(*UNREADABLE_IMAGE), Image.open(baseline) as image:
        return {str(name): note for name, note in image.info.items() if isinstance(note, str)}
    return None


def _noted_file(baseline: Path, name: str) -> Path:
    return Path(os.path.realpath(baseline.parent / name))


def writing_test(baseline: Path) -> PytestName | None:
    """Return the test whose `draw` function wrote a baseline, if its notes name one."""
    file, _, name = (_notes_of(baseline) or {}).get("Test", "").partition("::")
    with suppress(ValueError):
        return PytestName(_noted_file(baseline, file), name) if name else None
    return None


def _noted_flight(baseline: Path) -> Path | None:
    name = (_notes_of(baseline) or {}).get("Flight")
    with suppress(ValueError):
        return _noted_file(baseline, name) if name else None
    return None


def is_users(baseline: Path, flight: FlightUnderTest) -> bool:
    """Return whether a user's `draw` function drew a baseline.

    A baseline from before version 1.2 does not say so. Our renderer left its name in those, or in
    the first release no note at all. A user's recording is always in the scene "empty".
    """
    if (notes := _notes_of(baseline)) is None:
        return False
    if "Drawn by" in notes:
        return notes["Drawn by"] == USERS_RENDERER
    if "Renderer" in notes:
        return False
    is_from_the_first_release = "Camera" not in notes
    return flight.is_in_empty_scene if is_from_the_first_release else True


def _is_ours(baseline: Path, new_image: Image.Image) -> bool:
    """Return whether our renderer drew a baseline that `new_image`, a user's, would replace."""
    notes = _notes_of(baseline) or {}
    if "Drawn by" in notes:
        return notes["Drawn by"] == OUR_RENDERER
    # A `draw` function that calls `snapshot` passes our renderer's name on.
    return "Renderer" in notes and "Renderer" not in new_image.info


def users_renderer(baseline: Path) -> str:
    """Return the words for who drew a baseline of the user's, with the test if that is known."""
    test = writing_test(baseline)
    where = f" in {test.relative_to(Path.cwd())}" if test else ""
    return f"your own `draw` function{where}"


def refuse_foreign_baselines(flight: FlightUnderTest, by_user: bool, image: Image.Image) -> None:
    """Raise UserError if any baseline of a flight is another renderer's or another flight's.

    `image` is the first picture that is about to be written. All of the flight's baselines count,
    since one folder with the pictures of two renderers could never pass.
    """
    for baseline in map(flight.baseline, flight.playable.flight.shots):
        if not by_user and is_users(baseline, flight):
            raise UserError(
                f"{baseline}: {users_renderer(baseline)} drew this baseline, so spacesim's "
                "renderer writes nothing. To renew it, run `pytest --spacesim-accept` on the test "
                "that passes `draw=`, and keep the flight out of `spacesim_flights`. To store "
                "spacesim's pictures, give --variant NAME, or first delete the baseline"
            )
        if by_user and _is_ours(baseline, image):
            raise UserError(
                f"{baseline}: spacesim's renderer drew this baseline, so your `draw` function "
                'writes nothing. Give your pictures a folder of their own with variant="mine", '
                f"or first delete {flight.folder}"
            )
        other = _noted_flight(baseline)
        if other and other.is_file() and file_identity(other) != file_identity(flight.path):
            raise UserError(
                f"{baseline}: this is a baseline of {other}, so {flight.path} writes nothing. "
                f"Rename one of the two flights, or first delete {flight.folder}"
            )


def folders_without_flight(flights: list[FlightUnderTest]) -> list[Path]:
    """Return the folders of baselines, beside those of `flights`, whose own flight is gone."""
    homes = {flight.path.parent for flight in flights}
    stems = {
        normalized_name(file.stem) for home in homes for file in _listing(home) if file.is_file()
    }
    stems |= {normalized_name(flight.folder.name) for flight in flights}
    found = []
    for root in dict.fromkeys(flight.folder.parent for flight in flights):
        for folder in _listing(root):
            names = normalized_name(folder.name), normalized_name(folder.name.rpartition("@")[0])
            if not stems.isdisjoint(names) or not (baselines := sorted(folder.glob("*.png"))):
                continue
            if noted := next(filter(None, map(_noted_flight, baselines)), None):
                is_gone = not noted.is_file()
            else:  # only the usual place tells where the flight would be
                is_gone = root.name == "baselines" and root.parent in homes
            if is_gone:
                found.append(folder)
    return found


def unused_variants(used: set[Path]) -> list[Path]:
    """Return the folders of the variants that lie beside the `used` folders of the same flights."""
    flights = {(folder.parent, normalized_name(folder.name.partition("@")[0])) for folder in used}
    return sorted(
        other
        for root, stem in flights
        for other in _listing(root)
        if normalized_name(other.name).startswith(f"{stem}@")
        and other.is_dir()
        and other not in used
    )


def unused_pictures(used: set[Path], names: set[str]) -> list[Path]:
    """Return the baselines that `assert_image` wrote into the `used` folders under other names."""
    known = set(map(normalized_name, names))
    return sorted(
        baseline
        for folder in used
        for baseline in _listing(folder)
        if normalized_name(baseline.stem) not in known
        and (_notes_of(baseline) or {}).get("Flight", "").endswith(".py")
    )


def _listing(folder: Path) -> list[Path]:
    with suppress(OSError):
        return sorted(folder.iterdir())
    return []
