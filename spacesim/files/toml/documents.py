"""Parses a TOML file into a typed table, or raises an error with the file, line and cause."""

import re
import tomllib
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar, cast

import msgspec
import numpy as np
from msgspec import inspect as types

from spacesim import editions, limits
from spacesim.errors import UserError
from spacesim.files.disk.reading import normalized_name, read_text
from spacesim.files.toml import hints, kinds
from spacesim.files.toml.normalizing import InvalidValue, Place, UnknownKey, normalizer_for

FORMAT = 1
T = TypeVar("T")

_KINDS = {"Flight": "flight", "Scene": "scene", "Controls": "key file"}
# A string in either kind of quotes, or a comment.
_STRINGS = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|\'[^\'\n]*\'?|#.*')
# A space that is not ASCII. Strings are matched too, as group 1, so that theirs can be kept.
_ODD_SPACES = re.compile(rf"({_STRINGS.pattern})|[\xa0\u2000-\u200b\u202f\u3000]")
# The length of a step, as a recording writes it.
_SECONDS = re.compile(r"\nseconds *= *(\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
# A [heading] or a [[heading]], with a gap for the pattern of its name.
_HEADING = r"\n[ \t]*\[\[?[ \t]*{}[ \t]*]"
# msgspec's words in its messages, and ours for them.
_WORDS = {
    " | null": "",
    "`float`": "a number",
    "`int`": "a whole number",
    "`str`": "text",
    "`null`": "null",
    "`bool`": "true or false",
    "`array`": "a list",
    "matching regex '^#[0-9a-fA-F]{6}$'": 'like "#ff8800"',
    "Object missing required field": "missing key",
    "Invalid enum value": "unknown value",
}


class Document:
    """One TOML file, which can be parsed and can find the line of a fault in it."""

    def __init__(self, path: Path, limit: int = limits.SCENE_BYTES, text: str | None = None):
        """Read the file, unless its `text` has already been read."""
        self.path = path
        self._text = read_text(path, limit) if text is None else text

    def parse(self, table_type: type[T]) -> T:
        """Return the file as a typed table, or raise UserError with the place of its fault."""
        wanted = _KINDS[table_type.__name__]
        table = self._table(wanted)
        if (found := kinds.kind_by_keys(set(map(normalized_name, table)), wanted)) != wanted:
            raise UserError(f"{self.path}: {kinds.wrong_kind(found, wanted)}")
        try:
            _check_format(table)
            if wanted == "flight":
                _check_edition(table)
            return msgspec.convert(normalizer_for(cast(Any, table_type))(table), table_type)
        except UnknownKey as fault:
            raise self.error(
                fault.place, _misplaced(table_type, fault.place) or fault.cause
            ) from None
        except InvalidValue as fault:
            raise self.error(fault.place, fault.cause) from None
        except msgspec.ValidationError as error:
            raise self.error(*_explain(error)) from None

    def _table(self, wanted: str) -> dict[str, Any]:
        """Parse the text into plain dicts and lists."""
        text = self._text
        # Parsing a long flight takes seconds, so its length is first added up from the text.
        if (
            len(text) > limits.SCENE_BYTES
            and sum(map(float, _SECONDS.findall(text))) > limits.SECONDS
        ):
            raise UserError(
                f"{self.path}: the steps last longer than the limit of {limits.SECONDS:,} s"
            )
        if not text.isascii():  # spaces pasted from a web page or a word processor
            text = _ODD_SPACES.sub(lambda match: match[1] or " ", text)
        try:
            self._check_size(_STRINGS.sub("s", text))
            return tomllib.loads(text)
        except (ValueError, UserError) as error:
            if other := kinds.not_toml(text, wanted):
                raise UserError(f"{self.path}: {other}") from None
            if isinstance(error, UserError):
                raise
            line, cause = hints.explain(text, str(error))
            raise UserError(f"{self.path}, line {line}: {cause}") from None

    def _check_size(self, bare: str) -> None:
        """Refuse before parsing what would take the parser long, or past Python's stack."""

        def refuse(place: int, cause: str) -> UserError:
            line = bare.count("\n", 0, place) + 1
            return UserError(f"{self.path}, line {line}: {cause}")

        too_deep = f"nested deeper than the limit of {limits.NESTING}"
        if dotted := re.search(rf"\.[ \t\w-]*+(?:\.[ \t\w-]*+){{{limits.NESTING - 1}}}", bare):
            raise refuse(dotted.start(), too_deep)
        bodies = re.finditer(r"\[\[\s*(?i:body)\s*]]", bare)
        if one_too_many := next(islice(bodies, limits.BODIES, None), None):
            raise refuse(one_too_many.start(), f"more bodies than the limit of {limits.BODIES:,}")
        if (place := _first_too_deep(bare)) is not None:
            raise refuse(place, too_deep)

    def error(self, place: Place, cause: str) -> UserError:
        """Return an error that names the file, a place's line and keys, and the cause."""
        words = "".join(f" {p + 1}" if isinstance(p, int) else f", {p}" for p in place)
        number, line = self._line(place)
        if hints.has_backslash(line):
            cause += f". Note that {hints.BACKSLASH}"
        where = f"{self.path}, line {number}" if number else str(self.path)
        return UserError(f"{where}{words}: {cause}")

    def _line(self, place: Place) -> tuple[int, str]:
        """Return the number and text of the line that says most about a place, or 0 if none does.

        tomllib keeps no positions, so this looks for the place's heading, and then for its key.
        """
        if not place:
            return 0, ""
        text, start = f"\n{self._text}\n", None
        keys = [re.escape(key) for key in place if isinstance(key, str)]
        index = place[1] if len(place) > 1 and isinstance(place[1], int) else 0
        headings = re.finditer(_HEADING.format(f"(?i:{keys[0]})"), text)
        if heading := next(islice(headings, index, None), None):
            start, keys = heading.start(), keys[1:]
        after = heading.end() if heading else 0
        following = re.compile(_HEADING.format(r"[A-Za-z][\w.]*")).search(text, after)
        if keys:
            key = re.compile(rf"\n[^\S\n]*[\"']?{keys[0]}[\"']?\s*[=.]", re.I)
            if found := key.search(text, after, following.start() if following else len(text)):
                start = found.start()
        if start is None:
            return 0, ""
        return text.count("\n", 0, start + 1), text[start + 1 : text.index("\n", start + 1)]


def _first_too_deep(text: str) -> int | None:
    """Return the place of the first bracket that passes the limit of nesting, if any."""
    # A loop in Python would take seconds for a long flight.
    change_of_depth = np.zeros(256, dtype=np.int8)  # for each byte
    change_of_depth[list(b"[{")] = 1
    change_of_depth[list(b"]}")] = -1
    changes = change_of_depth[np.frombuffer(text.encode("ascii", "replace"), dtype=np.uint8)]
    brackets = np.flatnonzero(changes)
    too_deep = brackets[np.cumsum(changes[brackets]) > limits.NESTING]
    return int(too_deep[0]) if len(too_deep) else None


def _check_format(table: dict[str, Any]) -> None:
    version = next(
        (value for key, value in table.items() if normalized_name(key) == "format"), FORMAT
    )
    if type(version) is not int or version < 1:
        raise InvalidValue(f"must be the number {FORMAT}, with no quotes", "format")
    if version > FORMAT:
        cause = f"format {version} is newer than this spacesim, which reads {FORMAT}; update it"
        raise InvalidValue(cause, "format")


def _check_edition(table: dict[str, Any]) -> None:
    """Refuse an unknown edition first, since it explains any unknown key in the flight."""
    for key, value in table.items():
        if normalized_name(key) == "edition":
            try:
                editions.edition(value)
            except ValueError as error:
                raise InvalidValue(str(error), "edition") from None


def _misplaced(table_type: type, place: Place) -> str | None:
    """Say where an unknown key belongs, if it is known elsewhere in this file or in another."""
    key, info = place[-1], types.type_info(table_type)
    assert isinstance(info, types.StructType)
    for field in info.fields:
        if field.name == key:
            return "this key belongs at the top of the file, above the first [heading]"
        if field.name != place[0] and key in _keys_in(field.type):
            heading = f"[[{field.name}]]" if field.name in ("step", "body") else f"[{field.name}]"
            return f"this key belongs under {heading}"
    owners = (kind for kind, keys in kinds.OWN_KEYS.items() if len(place) == 1 and key in keys)
    return next((f"this key belongs in a {kind}" for kind in owners), None)


def _keys_in(kind: types.Type) -> set[str]:
    """Return the keys that a table of some type may have."""
    match kind:
        case types.StructType():
            return {field.name for field in kind.fields} | {kind.tag_field or ""}
        case types.UnionType():
            return set().union(*map(_keys_in, kind.types))
        case types.VarTupleType():
            return _keys_in(kind.item_type)
        case types.DictType(key_type=types.Metadata(extra={"choices": choices})):
            return set(choices)
    return set()


def plain_message(error: msgspec.ValidationError, table: str = "a table") -> tuple[str, str]:
    """Return the cause, and its place as a JSON path. `table` is what the format calls one."""
    cause, _, path = str(error).partition(" - at `$")
    for jargon, plain in (*_WORDS.items(), ("`object`", table)):
        cause = cause.replace(jargon, plain)
    return cause[0].lower() + cause[1:], path.removesuffix("`")


def _explain(error: msgspec.ValidationError) -> tuple[Place, str]:
    cause, path = plain_message(error)
    parts = re.findall(r"\.(\w+)|\[(\d+)]", path)
    return tuple(key or int(index) for key, index in parts), cause
