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
        self._steps: list[Step] = []  # those not yet written, after the last that was
        self._last = b""  # that one's text, which is written again as the step grows
        self._seconds = 0.0
        self._full = False
        with replacing(path) as draft:
            draft.write_bytes(flight_text(flight).encode())

    def add(self, step: Step) -> None:
        """Take a step, joining it to the last if the controls have not changed."""
        if self._full:
            return
        self._seconds += step.seconds or 0.0
        self.shots += step.shot is not None
        last = self._steps[-1] if self._steps else Step()
        steady = not any(step.turn) and last.seconds and step.seconds
        if steady and replace(last, seconds=step.seconds) == step:
            ticks = round(sum(s.seconds or 0 for s in (last, step)) * TICK_RATE)
            self._steps[-1] = replace(step, seconds=ticks / TICK_RATE)
        else:
            self._steps.append(step)

    def flush(self) -> None:
        """Write what is new, in one call. A failure leaves the file as it was, and the steps."""
        if self._full or not self._steps:
            return
        *earlier, last = (step_text(step).encode() for step in self._steps)
        data = b"".join([*earlier, last])
        with blaming(self.path), self.path.open("rb+", buffering=0) as file:
            start = file.seek(-len(self._last), os.SEEK_END)
            if start + len(data) > limits.FLIGHT_BYTES or self._seconds > limits.SECONDS - 1:
                self._full = True
                raise UserError(f"{self.path}: the recording has reached a flight's limit and ends")
            try:
                rest = data.ljust(len(self._last), b"\n")  # no old digit may show through
                while rest:
                    rest = rest[file.write(rest) :]
                file.truncate(start + len(data))
            except OSError:
                file.seek(start)
                file.write(self._last)
                file.truncate()
                raise
        self._steps, self._last = self._steps[-1:], last
