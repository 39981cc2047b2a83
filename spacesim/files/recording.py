"""Writing a flight as it is flown."""

import os
import sys
from contextlib import suppress
from io import FileIO
from itertools import chain
from pathlib import Path

import msgspec
import tomli_w
from msgspec.structs import replace

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.locks import lock
from spacesim.files.outputs import busy, fresh, make_folder, refuse_if_protected, replacing, writing
from spacesim.flight.plan import Flight, Step
from spacesim.flight.ticks import TICK_RATE
from spacesim.folders import user_folder

FLUSH_SECONDS = 1.0


def _table(values: dict[str, object]) -> str:
    """One line for each key. tomli_w would give each item of a list a line of its own."""

    def spell(value: object) -> str:
        if isinstance(value, list | tuple):
            return f"[{', '.join(map(spell, value))}]"
        return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")

    return "".join(f"{key} = {spell(value)}\n" for key, value in values.items())


def step_text(step: Step) -> str:
    values = {f.name: getattr(step, f.name) for f in _FIELDS if getattr(step, f.name) != f.default}
    return "\n[[step]]\n" + _table(values)


def flight_text(flight: Flight) -> str:
    """A flight file. The settings are spelt out, so that it does not depend on defaults."""
    settings = msgspec.structs.asdict(flight)
    del settings["start"], settings["step"]
    text = _table({key: value for key, value in settings.items() if value is not None})
    if flight.start:
        text += "\n[start]\n" + _table(msgspec.to_builtins(flight.start))
    return text + "".join(map(step_text, flight.step))


_FIELDS = msgspec.structs.fields(Step)


def _own(path: Path) -> FileIO:
    """Open or create a file, as its one owner."""
    refuse_if_protected(path)
    path.touch()
    file = FileIO(path, "r+")
    if not lock(file):
        file.close()
        raise busy(path)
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


class Recorder:
    """Adds whole steps to the end of a file, which is thus a flight whenever the program ends.

    It holds the file open and locked, so the file may be renamed, and nobody else records into it.
    What the file held before is kept as NAME.bak.
    """

    def __init__(self, path: Path, flight: Flight) -> None:
        self.path = path
        self.shots = 0
        self._steps: list[Step] = []  # the last one that was written, and those that were not
        self._seconds = 0.0
        self._full = False
        with writing(path):
            settings = flight_text(flight).encode()
            self._start = len(settings)  # of the last step, which is written again as it grows
            self._file = _own(path)
            try:
                if old := self._file.read():
                    with replacing(path.with_name(f"{path.name}.bak")) as draft:
                        draft.write_bytes(old)
                _replace_end(self._file, 0, settings)
            except BaseException:
                self._file.close()
                raise

    def add(self, step: Step) -> None:
        """Take a step, joining it to the last if the controls have not changed."""
        if self._full:
            return
        self._seconds += step.seconds or 0.0
        self.shots += step.shot is not None
        last = self._steps[-1] if self._steps else Step()
        steady = not any((*step.turn, *step.orbit)) and last.seconds and step.seconds
        if steady and replace(last, seconds=step.seconds) == step:
            ticks = round(sum(s.seconds or 0 for s in (last, step)) * TICK_RATE)
            self._steps[-1] = replace(step, seconds=ticks / TICK_RATE)
        else:
            self._steps.append(step)

    def add_shot(self) -> str:
        """Gives its name."""
        self.add(Step(shot=(name := f"shot-{self.shots + 1}")))
        return name

    def flush(self) -> None:
        """Write what is new, in one call. A failure leaves the file as it was, and the steps."""
        with writing(self.path):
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

    def close(self) -> Path:
        """Finish the file, in the user's data folder if its own disk fails. Gives where it is."""
        try:
            try:
                self.flush()
            except UserError:
                if not self._full:
                    make_folder(user_folder("data"))
                    self._move_to(user_folder("data"))
                    self.flush()
            with suppress(OSError):
                os.fsync(self._file.fileno())
            return self._present_name()
        finally:
            self._file.close()

    def _move_to(self, folder: Path) -> None:
        """Go on in a copy with a new name."""
        self._file.seek(0)
        with fresh(folder, self.path.stem, ".toml") as path, writing(path):
            path.write_bytes(self._file.read())
            file = _own(path)
        self._file.close()
        self._file, self.path = file, path

    def _present_name(self) -> Path:
        """The file's name, which may have changed. Linux tells it; elsewhere, look beside it."""
        own = os.fstat(self._file.fileno())
        names = [self.path]
        if sys.platform == "linux":
            names.append(Path(os.path.realpath(f"/proc/self/fd/{self._file.fileno()}")))
        with suppress(OSError):
            for path in chain(names, self.path.parent.glob("*")):
                with suppress(OSError):
                    if os.path.samestat(own, path.stat()):
                        return path
        return self.path
