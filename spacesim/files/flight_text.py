"""Writes a flight or one of its steps as TOML."""

import re

import msgspec
import tomli_w

from spacesim.flight.steps import Flight, Step

_FIELDS = msgspec.structs.fields(Step)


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


def check_limits(table: Flight | Step) -> None:
    """Raise ValueError if a flight or a step has a value that no flight file may have."""
    try:
        msgspec.convert(msgspec.to_builtins(table, enc_hook=float), type(table))
    except msgspec.ValidationError as error:
        cause, _, key = str(error).replace("`", "").partition(" - at $.")
        raise ValueError(f"`{key}` is beyond what a flight can hold. {cause}") from None


def has_shots(flight: bytes) -> bool:
    """Return whether a flight's bytes name a shot. This works for a faulty flight too."""
    return bool(re.search(rb"""(?i)shot["']?[^=\w\n]*=""", flight.replace(b"\0", b"")))
