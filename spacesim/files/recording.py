"""Writes a flight as it is flown.

Whole steps are added to the end of a file, which is thus a flight whenever the program ends. An
earlier flight in that file is never lost:

- It stays as it is until something happens in the new flight.
- If it has no shots, it then becomes NAME.bak.
- If it has shots, a test may depend on its name. So the new flight goes under a free name, and the
  two change places only if the new one gets a shot too.
"""

from enum import Enum, auto
from itertools import count
from pathlib import Path

from msgspec.structs import replace

from spacesim import limits
from spacesim.control.ticks import TICK_RATE
from spacesim.errors import UserError
from spacesim.files.disk import writing
from spacesim.files.disk.locked_file import LockedFile
from spacesim.files.disk.writing import atomic_write, reporting_write_errors, unique_path
from spacesim.files.flight_text import check_limits, flight_text, has_shots, step_text
from spacesim.flight.steps import Flight, Step, check_file_name
from spacesim.resources import user_folder
from spacesim.types import Size

FLUSH_SECONDS = 1.0
_SETTINGS = (
    *("speed", "glide", "fov", "size", "mode", "up", "target"),
    *("distance_range", "pitch_range", "fine_aim"),
)


class State(Enum):
    """How far a recording has got. It goes through these in order, and may start at WRITING."""

    WAITING = auto()  # the file has an earlier flight, and nothing has happened in this one
    DUE = auto()  # something has happened, so the next flush makes room for this flight
    WRITING = auto()
    FULL = auto()  # the flight has reached a limit, and takes no more steps


def _is_eventful(step: Step) -> bool:
    """Return whether a step does more than let time pass, or set what any program sets up."""
    settings = dict.fromkeys(_SETTINGS)
    is_placed_at_once = step.move_to and not step.move_to.seconds  # as by a `fit` at the start
    return not is_placed_at_once and replace(step, seconds=0.0, **settings) != Step(seconds=0.0)


def _joined(last: Step, step: Step) -> Step | None:
    """Return two steps as one, if they differ in nothing but their length."""
    is_spread = step.inputs.has_mouse or any(step.orbit)  # over the step, whatever its length
    if is_spread or not (last.seconds and step.seconds):
        return None
    ticks = round((last.seconds + step.seconds) * TICK_RATE)
    is_alike = replace(last, seconds=step.seconds) == step
    return replace(step, seconds=ticks / TICK_RATE) if is_alike else None


class Recorder:
    """Takes steps by `add`, and writes them at each `flush` and at `close`."""

    def __init__(self, path: Path, flight: Flight) -> None:
        check_limits(flight)
        self.shots: list[str] = []  # their names
        self._shot_size = flight.size
        self._messages: list[str] = []
        self._steps: list[Step] = []  # the last one that was written, and those that were not
        self._seconds = 0.0
        self._state = State.WAITING
        self._wanted_path: Path | None = None  # while an earlier flight with shots keeps that name
        with reporting_write_errors(path):
            self._settings = flight_text(flight).encode()
            self._last_step_at = len(self._settings)  # that step is written again as it grows
            self._file = LockedFile(path)
            try:
                if not self._file.read():
                    self._begin()
            except BaseException:
                self._file.close()
                raise

    @property
    def path(self) -> Path:
        return self._file.path

    def take_messages(self) -> str:
        """Return the messages since the last call, which say where earlier flights have gone."""
        news = "\n".join(self._messages)
        self._messages.clear()
        return news

    def add(self, step: Step) -> None:
        """Take a step, and join it to the last if the controls have not changed."""
        if self._state is State.FULL:
            return
        check_limits(step)
        self._seconds += step.seconds or 0.0
        if step.shot:
            self.shots.append(step.shot)
        if self._state is State.WAITING and _is_eventful(step):
            self._state = State.DUE
        if self._steps and (joined := _joined(self._steps[-1], step)):
            self._steps[-1] = joined
        else:
            self._steps.append(step)

    def add_shot(self, size: Size, name: str | None = None) -> str:
        """Add a shot and return its name, by default shot-1, shot-2 and so on."""
        taken = {shot.strip().casefold() for shot in self.shots}  # as the file will be read
        if name is None:
            names = (f"shot-{n}" for n in count(len(self.shots) + 1))
            name = next(free for free in names if free not in taken)
        check_file_name("shot", name.strip())
        if name.strip().casefold() in taken:
            raise ValueError(f"the recording already has a shot {name!r}")
        self.add(Step(size=size if size != self._shot_size else None, shot=name))
        self._shot_size = size
        return name

    def flush(self) -> None:
        """Write what is new. A failure leaves the file as it was, and keeps the steps."""
        if self._state is State.WAITING:
            return
        with reporting_write_errors(self.path):
            if self._state is State.DUE:
                self._begin()
            if self._file.is_deleted:
                self._continue_in(self.path.parent)
            if self._state is State.FULL or not self._steps:
                return
            self._write_steps()
        if self._wanted_path and self.shots:
            self._take_wanted_path(self._wanted_path)

    def _write_steps(self) -> None:
        texts = [step_text(step).encode() for step in self._steps]
        end = self._last_step_at + sum(map(len, texts))
        if end > limits.FLIGHT_BYTES or self._seconds > limits.SECONDS - 1:
            self._state = State.FULL
            raise UserError(f"{self.path}: the recording has reached a flight's limit and ends")
        self._file.replace_end(self._last_step_at, b"".join(texts))
        self._last_step_at = end - len(texts[-1])
        del self._steps[:-1]

    def close(self) -> Path | None:
        """Finish the file, in the user's data folder if its own disk fails.

        Return where it is, or None if nothing happened and an earlier flight was left alone.
        """
        try:
            self._flush_anywhere()
            name = self._file.present_name()
        finally:
            self._file.close()
        if self._state is State.WAITING:
            self._messages.append(f"Nothing happened in this flight, so {self.path} is as it was")
            return None
        if self._wanted_path:
            self._messages.append(
                f"{self._wanted_path} has shots and this flight has none, so that file is as it "
                f"was, and this flight is in {name}"
            )
        return name

    def _flush_anywhere(self) -> None:
        try:
            self.flush()
        except UserError:
            if self._state is not State.FULL:
                writing.make_folder(user_folder("data"))
                self._continue_in(user_folder("data"))
                self.flush()

    # Which file the flight goes into

    def _begin(self) -> None:
        """Make room for this flight, and write its settings."""
        if not self._file.is_named(self.path):  # the earlier flight has been moved away meanwhile
            self._switch_to(LockedFile(self.path))
        path, earlier = self.path, self._file.read()
        if has_shots(earlier) and not self.shots:
            self._continue_in(path.parent)
            self._wanted_path = path
        else:
            self._keep_earlier(path, earlier)
            self._file.replace_end(0, self._settings)
            self._state = State.WRITING

    def _continue_in(self, folder: Path) -> None:
        """Go on in a copy of what has been written, under a free name in `folder`."""
        has_begun = self._state is not State.DUE
        with unique_path(folder, self.path.stem, ".toml") as path, reporting_write_errors(path):
            path.write_bytes(self._file.read() if has_begun else self._settings)
            self._switch_to(LockedFile(path))
        if not has_begun:
            self._state = State.WRITING

    def _take_wanted_path(self, wanted: Path) -> None:
        """Move this flight from its free name to the wanted one. That is tried only once."""
        self._wanted_path = None
        free = self._file.present_name()
        try:
            with reporting_write_errors(wanted):
                copy = self._copy_over(wanted)
                is_still_ours = self._file.is_named(free)
                self._switch_to(copy)
                if is_still_ours:
                    free.unlink()
        except UserError as error:
            self._messages.append(f"The recording stays in {self.path}. {error}")

    def _copy_over(self, path: Path) -> LockedFile:
        """Return the file at `path`, with this flight in place of the one that it had."""
        file = LockedFile(path)
        try:
            self._keep_earlier(path, file.read())
            file.replace_end(0, self._file.read())
        except BaseException:
            file.close()
            raise
        return file

    def _switch_to(self, file: LockedFile) -> None:
        self._file.close()
        self._file = file

    def _keep_earlier(self, path: Path, flight: bytes) -> None:
        """Save the flight that is in `path` under another name."""
        backup = path.with_name(f"{path.name}.bak")
        if has_shots(flight):
            self._keep_under_free_name(path, flight, was_in=path)
        elif flight:
            if backup.is_file() and has_shots(older := backup.read_bytes()):
                self._keep_under_free_name(path, older, was_in=backup)
            with atomic_write(backup) as draft:
                draft.write_bytes(flight)

    def _keep_under_free_name(self, path: Path, flight: bytes, was_in: Path) -> None:
        with unique_path(path.parent, path.stem, ".toml") as free, atomic_write(free) as draft:
            draft.write_bytes(flight)
        self._messages.append(f"The flight with shots that was in {was_in} is now {free}")
