"""Writing a flight as it is flown."""

import os
from pathlib import Path

import msgspec
import tomli_w
from msgspec.structs import replace

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk import blaming, replacing
from spacesim.flight.plan import TICK_RATE, Flight, Step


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


class Recorder:
    """Adds whole steps to the end of a file, which is thus a flight whenever the program ends."""

    def __init__(self, path: Path, flight: Flight) -> None:
        self.path = path
        self.shots = 0
        self._pending: list[Step] = []
        self._seconds = 0.0
        with replacing(path) as draft:
            draft.write_bytes(flight_text(flight).encode())

    def add(self, step: Step) -> None:
        """Take a step, joining it to the last if the controls have not changed."""
        self._seconds += step.seconds or 0.0
        self.shots += step.shot is not None
        last = self._pending[-1] if self._pending else None
        steady = last and last.seconds and step.seconds and not any(step.turn)
        if steady and last and replace(last, seconds=step.seconds) == step:
            ticks = round(((last.seconds or 0) + (step.seconds or 0)) * TICK_RATE)
            self._pending[-1] = replace(step, seconds=ticks / TICK_RATE)
        else:
            self._pending.append(step)

    def flush(self) -> None:
        """Write what is new. After a failure the file is as it was, and the steps are kept."""
        data = "".join(map(step_text, self._pending)).encode()
        with blaming(self.path), self.path.open("rb+", buffering=0) as file:
            size = file.seek(0, os.SEEK_END)
            if size + len(data) > limits.TOML_BYTES or self._seconds > limits.SECONDS - 1:
                self._pending.clear()
                self._seconds = limits.SECONDS
                raise UserError(f"{self.path}: the recording has reached a flight's limit and ends")
            try:
                while data:
                    data = data[file.write(data) :]
            except OSError:
                file.truncate(size)
                raise
        self._pending.clear()
