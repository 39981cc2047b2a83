"""Keeps what a flight leaves behind: its recording, screenshots and tours."""

import sys
from pathlib import Path

from msgspec.structs import replace
from PIL import Image

from spacesim.errors import UserError
from spacesim.files.disk import fresh, make_folder
from spacesim.files.pictures import write_png
from spacesim.files.recording import Recorder
from spacesim.files.shows import Opened, scene_reference
from spacesim.files.tum import write_path
from spacesim.flight.plan import Step
from spacesim.flight.simulation import Simulation
from spacesim.folders import user_folder

FLUSH_SECONDS = 1.0


class Keeper:
    def __init__(self, opened: Opened, record: Path | None, size: tuple[int, int]) -> None:
        self._scene_files = opened.scene_files
        self._recorder: Recorder | None = None
        self._flushed = 0.0
        self._unsaved: set[int] = set()  # scenes in which the pilot has changed the waypoints
        if record and (scene := opened.scene_files[0]):
            start = opened.show.scenes[0].start
            flight = replace(
                opened.show.flight, scene=scene_reference(scene, record), size=size, start=start
            )
            self._recorder = Recorder(record, flight)

    def note(self, step: Step, sim: Simulation) -> None:
        """A step that the pilot has made."""
        if step.press in ("waypoint", "undo_waypoint"):
            self._unsaved.add(sim.scene_index)
        if self._recorder:
            self._recorder.add(step)

    def flush(self, now: float) -> None:
        if self._recorder and now - self._flushed > FLUSH_SECONDS:
            self._flushed = now
            self._recorder.flush()

    def screenshot(self, image: Image.Image) -> str:
        shot = ""
        if self._recorder:
            self._recorder.add(Step(shot=(name := f"shot-{self._recorder.shots + 1}")))
            shot = f", and added {name} to the recording"
        with fresh(Path.cwd(), "spacesim", ".png") as path:
            write_png(path, image)
        return f"Saved {path.name}{shot}"

    def save_tour(self, sim: Simulation) -> str:
        if not sim.waypoints:
            return "There is no tour to save: {waypoint} drops a waypoint"
        return f"Saved {self._write_tour(sim, sim.scene_index, Path.cwd()).name}"

    def _write_tour(self, sim: Simulation, index: int, folder: Path) -> Path:
        scene = self._scene_files[index]
        with fresh(folder, "tour", ".tum") as path:
            write_path(path, sim.tour(index), scene_reference(scene, path) if scene else None)
        self._unsaved.discard(index)
        return path

    def close(self, sim: Simulation) -> None:
        """Save whatever is not yet saved, and say where. One failure does not stop the rest."""
        try:
            self._close_recording(sim)
        finally:
            for index in sorted(self._unsaved):
                if sim.tours[index]:
                    print(f"Unsaved waypoints are in {self._rescue(sim, index)}", flush=True)

    def _rescue(self, sim: Simulation, index: int) -> Path:
        try:
            return self._write_tour(sim, index, Path.cwd())
        except (UserError, OSError):
            folder = user_folder("data")
            make_folder(folder)
            return self._write_tour(sim, index, folder)

    def _close_recording(self, sim: Simulation) -> None:
        if not (recorder := self._recorder):
            return
        recorder.flush()
        self._recorder = None
        print(f"Recorded {sim.seconds:.1f} s in {recorder.path}. The flight ended at")
        print(f"position = {list(sim.motion.position)}\norientation = {list(sim.orientation)}")
        if recorder.shots:
            print(f"To make its shots a test: spacesim check {recorder.path} --update")
        sys.stdout.flush()
