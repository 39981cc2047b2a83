"""Writes a flight as it is flown."""

import os
import re
import sys
from contextlib import suppress
from io import FileIO
from itertools import chain, count
from pathlib import Path

import msgspec
import tomli_w
from msgspec.structs import replace

from spacesim import limits
from spacesim.control.ticks import TICK_RATE
from spacesim.errors import UserError
from spacesim.files.disk.locks import lock
from spacesim.files.disk.writing import (
    atomic_write,
    in_use_error,
    make_folder,
    refuse_if_protected,
    reporting_write_errors,
    unique_path,
)
from spacesim.flight.steps import Flight, Step, check_file_name
from spacesim.resources import user_folder
from spacesim.types import Size

FLUSH_SECONDS = 1.0
_SETTINGS = (
    *("speed", "glide", "fov", "size", "mode", "up", "target"),
    *("distance_range", "pitch_range", "fine_aim"),
)


def table_text(values: dict[str, object]) -> str:
    """Return one line for each key. tomli_w would give each item of a list a line of its own."""

    def as_toml(value: object) -> str:
        if isinstance(value, list | tuple):
            return f"[{', '.join(map(as_toml, value))}]"
        if isinstance(value, msgspec.Struct):
            keys = msgspec.to_builtins(value).items()
            return f"{{ {', '.join(f'{key} = {as_toml(one)}' for key, one in keys)} }}"
        return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")

    return "".join(f"{key} = {as_toml(value)}\n" for key, value in values.items())


def step_text(step: Step) -> str:
    values = {f.name: getattr(step, f.name) for f in _FIELDS if getattr(step, f.name) != f.default}
    return "\n[[step]]\n" + table_text(values)


def flight_text(flight: Flight) -> str:
    """Return a flight file. The settings are spelt out, so that it does not depend on defaults."""
    settings = msgspec.structs.asdict(flight)
    del settings["start"], settings["step"]
    text = table_text({key: value for key, value in settings.items() if value is not None})
    if flight.start:
        text += "\n[start]\n" + table_text(msgspec.to_builtins(flight.start))
    return text + "".join(map(step_text, flight.step))


_FIELDS = msgspec.structs.fields(Step)


def check_limits(table: Flight | Step) -> None:
    """Raise ValueError if a flight or a step has a value that no flight file may have."""
    try:
        msgspec.convert(msgspec.to_builtins(table, enc_hook=float), type(table))
    except msgspec.ValidationError as error:
        cause, _, key = str(error).replace("`", "").partition(" - at $.")
        raise ValueError(f"`{key}` is beyond what a flight can hold. {cause}") from None


def _open_locked(path: Path) -> FileIO:
    """Open or create a file, as its one owner."""
    refuse_if_protected(path)
    path.touch()
    file = FileIO(path, "r+")
    if not lock(file):
        file.close()
        raise in_use_error(path)
    return file


def _replace_end(file: FileIO, start: int, data: bytes) -> None:
    """Put `data` in place of all from `start` on. A failure leaves the file as it was."""
    file.seek(start)
    before = file.read()
    try:
        file.seek(start)
        rest = data.ljust(len(before), b"\n")  # no old digit may show through, even for a moment
        while rest:
            rest = rest[file.write(rest) :]
        file.truncate(start + len(data))
    except OSError:
        file.seek(start)
        file.write(before)
        file.truncate()
        raise


def has_shots(flight: bytes) -> bool:
    """Return whether a flight's bytes name a shot. This works for a faulty flight too."""
    return bool(re.search(rb"""(?i)shot["']?[^=\w\n]*=""", flight.replace(b"\0", b"")))


def _keep_under_free_name(path: Path, flight: bytes) -> Path:
    with unique_path(path.parent, path.stem, ".toml") as free, atomic_write(free) as draft:
        draft.write_bytes(flight)
    return free


def _is_eventful(step: Step) -> bool:
    """Return whether a step does more than let time pass, or set what any program sets up."""
    settings = dict.fromkeys(_SETTINGS)
    is_placed_at_once = step.move_to and not step.move_to.seconds  # as by a `fit` at the start
    return not is_placed_at_once and replace(step, seconds=0.0, **settings) != Step(seconds=0.0)


class Recorder:
    """Adds whole steps to the end of a file, which is thus a flight whenever the program ends.

    It holds the file open and locked, so the file may be renamed, and nobody else records into it.
    An earlier flight in the file stays there until something happens in this one. If the earlier
    flight has no shots, it then becomes NAME.bak. If it has shots, a test may depend on its name.
    So this flight goes under a free name, and the two change places only if this one gets a shot.
    """

    def __init__(self, path: Path, flight: Flight) -> None:
        check_limits(flight)
        self.path = path
        self.shots: list[str] = []  # their names
        self._size = flight.size  # of the next shot
        self._messages: list[str] = []
        self._steps: list[Step] = []  # the last one that was written, and those that were not
        self._wanted_path: Path | None = None  # while an earlier flight with shots keeps that name
        self._seconds = 0.0
        self._eventful = self._begun = self._full = False
        with reporting_write_errors(path):
            self._settings = flight_text(flight).encode()
            self._start = len(self._settings)  # of the last step, which is rewritten as it grows
            self._file = _open_locked(path)
            try:
                if not self._file.read(1):
                    self._begin()
            except BaseException:
                self._file.close()
                raise

    def take_messages(self) -> str:
        """Return the messages since the last call, which say where earlier flights have gone."""
        news, self._messages = "\n".join(self._messages), []
        return news

    def _begin(self) -> None:
        """Make the file this flight's."""
        if not self._is_named(self.path):  # the earlier flight has been moved away meanwhile
            file = _open_locked(self.path)
            self._file.close()
            self._file = file
        self._file.seek(0)
        earlier = self._file.read()
        if has_shots(earlier) and not self.shots:
            wanted = self.path
            self._move_to(wanted.parent)
            self._wanted_path = wanted
            return
        self._keep(self.path, earlier)
        _replace_end(self._file, 0, self._settings)
        self._begun = True

    def _take_wanted_path(self, wanted: Path) -> None:
        """Move this flight from its free name to the wanted one, now that it has a shot too."""
        free = self._present_name()
        file = _open_locked(wanted)
        try:
            self._keep(wanted, file.read())
            self._file.seek(0)
            _replace_end(file, 0, self._file.read())
        except BaseException:
            file.close()
            raise
        is_still_ours = self._is_named(free)
        self._file.close()
        self._file, self.path = file, wanted
        if is_still_ours:
            free.unlink()

    def _keep(self, path: Path, earlier: bytes) -> None:
        """Save the `earlier` contents of `path` under another name."""
        if not earlier:
            return
        if has_shots(earlier):
            free = _keep_under_free_name(path, earlier)
            self._messages.append(f"The flight with shots that was in {path} is now {free}")
            return
        backup = path.with_name(f"{path.name}.bak")
        if backup.is_file() and has_shots(older := backup.read_bytes()):
            free = _keep_under_free_name(path, older)
            self._messages.append(f"The flight with shots that was in {backup} is now {free}")
        with atomic_write(backup) as draft:
            draft.write_bytes(earlier)

    def add(self, step: Step) -> None:
        """Take a step, joining it to the last if the controls have not changed."""
        if self._full:
            return
        check_limits(step)
        self._seconds += step.seconds or 0.0
        if step.shot:
            self.shots.append(step.shot)
        self._eventful = self._eventful or _is_eventful(step)
        last = self._steps[-1] if self._steps else Step()
        steady = not (step.inputs.has_mouse or any(step.orbit)) and last.seconds and step.seconds
        if steady and replace(last, seconds=step.seconds) == step:
            ticks = round(sum(s.seconds or 0 for s in (last, step)) * TICK_RATE)
            self._steps[-1] = replace(step, seconds=ticks / TICK_RATE)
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
        self.add(Step(size=size if size != self._size else None, shot=name))
        self._size = size
        return name

    def flush(self) -> None:
        """Write what is new, in one call. A failure leaves the file as it was, and the steps."""
        if not (self._begun or self._eventful):
            return
        with reporting_write_errors(self.path):
            if not self._begun:
                self._begin()
            if os.fstat(self._file.fileno()).st_nlink == 0:  # deleted, or saved over by an editor
                self._move_to(self.path.parent)
            if self._full or not self._steps:
                return
            *earlier, last = (step_text(step).encode() for step in self._steps)
            data = b"".join([*earlier, last])
            if self._start + len(data) > limits.FLIGHT_BYTES or self._seconds > limits.SECONDS - 1:
                self._full = True
                raise UserError(f"{self.path}: the recording has reached a flight's limit and ends")
            _replace_end(self._file, self._start, data)
        self._steps, self._start = self._steps[-1:], self._start + len(data) - len(last)
        if self._wanted_path and self.shots:
            wanted, self._wanted_path = self._wanted_path, None
            try:
                with reporting_write_errors(wanted):
                    self._take_wanted_path(wanted)
            except UserError as error:
                self._messages.append(f"The recording stays in {self.path}. {error}")

    def close(self) -> Path | None:
        """Finish the file, in the user's data folder if its own disk fails.

        Return where it is, or None if nothing happened and an earlier flight was left alone.
        """
        try:
            try:
                self.flush()
            except UserError:
                if not self._full:
                    make_folder(user_folder("data"))
                    self._move_to(user_folder("data"))
                    self.flush()
            if not self._begun:
                self._messages.append(
                    f"Nothing happened in this flight, so {self.path} is as it was"
                )
                return None
            if self._wanted_path:
                self._messages.append(
                    f"{self._wanted_path} has shots and this flight has none, so that file is as "
                    f"it was, and this flight is in {self._present_name()}"
                )
            with suppress(OSError):
                os.fsync(self._file.fileno())
            return self._present_name()
        finally:
            self._file.close()

    def _move_to(self, folder: Path) -> None:
        """Continue in a copy of the file, under a new name in `folder`."""
        self._file.seek(0)
        with unique_path(folder, self.path.stem, ".toml") as path, reporting_write_errors(path):
            path.write_bytes(self._file.read() if self._begun else self._settings)
            file = _open_locked(path)
        self._file.close()
        self._file, self.path, self._begun = file, path, True

    def _is_named(self, path: Path) -> bool:
        with suppress(OSError):
            return os.path.samestat(os.fstat(self._file.fileno()), path.stat())
        return False

    def _present_name(self) -> Path:
        """Return the file's name, which may have changed. Only Linux tells it directly."""
        names = [self.path]
        if sys.platform == "linux":
            names.append(Path(os.path.realpath(f"/proc/self/fd/{self._file.fileno()}")))
        with suppress(OSError):
            return next(filter(self._is_named, chain(names, self.path.parent.glob("*"))), self.path)
        return self.path
