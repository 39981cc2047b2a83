"""Saves what a flight leaves behind: its recording, screenshots and tours."""

from functools import partial
from pathlib import Path

from msgspec.structs import replace
from PIL import Image

from spacesim.camera.projection import shot_size
from spacesim.command_lines import offered_command
from spacesim.errors import UserError
from spacesim.files.autosave import Autosave, left_behind
from spacesim.files.disk.writing import unique_path
from spacesim.files.flights import OpenedFlight, scene_reference
from spacesim.files.paths.tum import write_path
from spacesim.files.pictures import write_png
from spacesim.files.recording import FLUSH_SECONDS, Recorder
from spacesim.flight.simulation import Simulation
from spacesim.flight.steps import Step
from spacesim.types import Size


def tours_left_behind() -> str:
    """Return a message, if an earlier flight died with waypoints unsaved."""
    tours = ", ".join(map(str, left_behind()))
    return f"Unsaved waypoints from an earlier flight are in {tours}" if tours else ""


class FlightOutputs:
    """Keeps the recording and the copies of unsaved tours up to date, and saves what is asked."""

    def __init__(self, opened: OpenedFlight, record: Path | None, size: Size) -> None:
        self._opened = opened
        self._recorder: Recorder | None = None
        self._flushed = 0.0
        self._unsaved: set[int] = set()  # scenes in which the pilot has changed the waypoints
        self._changed: set[int] = set()  # those of them whose autosave is out of date
        self._autosaves: dict[int, Autosave] = {}
        if record and (scene := opened.scene_files[0]):
            start = opened.playable.flight.start or opened.playable.scenes[0].start
            flight = replace(
                opened.playable.flight,
                scene=scene_reference(scene, record),
                size=shot_size(size),
                start=start,
            )
            try:
                self._recorder = Recorder(record, flight)
            except ValueError as error:
                raise UserError(f"{record}: this flight cannot be recorded: {error}") from None

    def note(self, step: Step, sim: Simulation) -> None:
        """Record a step that the pilot has made, and notice any change to the waypoints."""
        if step.press in ("waypoint", "undo_waypoint"):
            self._unsaved.add(sim.surroundings.index)
            self._changed.add(sim.surroundings.index)
            self._flushed = 0.0  # which makes a flush due
        if self._recorder:
            self._recorder.add(step)

    def flush(self, sim: Simulation, now: float) -> str:
        """Bring the disk up to date, if that is due, and return any message for the pilot.

        What fails is tried again the next time.
        """
        if now - self._flushed > FLUSH_SECONDS:
            self._flushed = now
            try:
                for index in sorted(self._changed):
                    self._autosave(sim, index)
            finally:
                if self._recorder:
                    self._recorder.flush()
        return self._recorder.take_messages() if self._recorder else ""

    def _autosave(self, sim: Simulation, index: int) -> None:
        if not sim.tours.waypoints_of[index]:
            self._forget(index)
            return
        if index not in self._autosaves:
            self._autosaves[index] = Autosave()
        scene_settings = self._opened.scene_settings(index, sim.surroundings.scenes[index])
        self._autosaves[index].write(sim.tours.tour(index), scene_settings)
        self._changed.discard(index)

    def _forget(self, index: int, keep_autosave: bool = False) -> None:
        self._unsaved.discard(index)
        self._changed.discard(index)
        if autosave := self._autosaves.pop(index, None):
            autosave.close(keep_autosave)

    def screenshot(self, image: Image.Image, size: Size, of_the_flight: bool) -> str:
        """Save a screenshot, add a shot to any recording, and return a message.

        `size` is the window's size without the screen's scale, as a recording has it.
        """
        shot = ""
        if self._recorder and of_the_flight:
            shot = f", and added {self._recorder.add_shot(shot_size(size))} to the recording"
        with unique_path(Path(), "spacesim", ".png") as path:
            write_png(path, image)
        return f"Saved {path}{shot}"

    def save_tour(self, sim: Simulation, index: int) -> Path:
        """Write a scene's tour into the current folder."""
        with unique_path(Path(), "tour", ".tum") as path:
            scene_settings = self._opened.scene_settings(
                index, sim.surroundings.scenes[index], path
            )
            write_path(path, sim.tours.tour(index), scene_settings)
        self._forget(index)
        return path

    def close(self, sim: Simulation) -> None:
        """Save whatever is not yet saved, and then say where. One failure stops nothing else."""
        lines, failures = [], []
        tours = [partial(self._close_tour, sim, index) for index in sorted(self._unsaved)]
        for job in (partial(self._close_recording, sim), *tours):
            try:
                lines += job()
            except (UserError, OSError) as error:
                failures.append(str(error))
        for line in lines:
            print(line)
        if failures:
            raise UserError("\n".join(failures))

    def _close_tour(self, sim: Simulation, index: int) -> list[str]:
        """Save a scene's unsaved tour, or else keep its autosave. Return the lines to print."""
        if not sim.tours.waypoints_of[index]:
            self._forget(index)
            return []
        try:
            path = self.save_tour(sim, index).absolute()
        except (UserError, OSError):
            if index in self._changed:
                self._autosave(sim, index)
            path = self._autosaves[index].path
            self._forget(index, keep_autosave=True)
        return [f"Unsaved waypoints are in {path}"]

    def _close_recording(self, sim: Simulation) -> list[str]:
        """Finish the recording, and return the lines to print."""
        recorder, self._recorder = self._recorder, None
        if not recorder:
            return []
        path = recorder.close()
        lines = recorder.take_messages().splitlines()
        if not path:
            return lines
        lines += [
            f"Recorded {sim.seconds:.1f} s in {path}. The flight ended at",
            f"position = {list(sim.ship.motion.position)}",
            f"orientation = {list(sim.ship.orientation)}",
        ]
        if recorder.shots:
            command = offered_command("spacesim", "check", str(path), "--update")
            lines.append(f"To make its shots a test: {command}")
        return lines
