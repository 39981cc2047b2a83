"""Waypoints that are not yet saved, kept in the user's data folder in case the program dies.

Beside each such tour lies a marker, which its owner holds locked. A marker that nobody holds was
left by a program that did not end well.
"""

from contextlib import suppress
from pathlib import Path

from spacesim.files.disk.locks import in_use, lock
from spacesim.files.disk.writing import make_folder, reporting_write_errors, unique_path
from spacesim.files.paths.tum import SceneSettings, write_path
from spacesim.flight.trajectory import Trajectory
from spacesim.resources import user_folder

MARKER = ".unsaved"


class Autosave:
    """The automatic copy of one scene's tour."""

    def __init__(self) -> None:
        folder = user_folder("data")
        make_folder(folder)
        with unique_path(folder, "tour", ".tum") as self.path, reporting_write_errors(self.path):
            self._marker = self.path.with_suffix(MARKER).open("wb")
            lock(self._marker)

    def write(self, tour: Trajectory, scene_settings: SceneSettings) -> None:
        write_path(self.path, tour, scene_settings)

    def close(self, keep: bool) -> None:
        self._marker.close()
        with suppress(OSError):
            if not keep:
                self.path.unlink()
            self.path.with_suffix(MARKER).unlink()


def left_behind() -> list[Path]:
    """Return the tours of programs that died. Each is returned only once, and stays on disk."""
    tours = []
    with suppress(OSError):
        for marker in sorted(user_folder("data").glob(f"tour-*{MARKER}")):
            if not in_use(marker):
                with suppress(OSError):
                    if (tour := marker.with_suffix(".tum")).stat().st_size:
                        tours.append(tour)
                marker.unlink()
    return tours
